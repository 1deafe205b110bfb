package selmer

import (
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

// This file computes the symbol (a, b) = Σ (a, b)_w of two units of Q[x]/(G),
// from the trace forms q_c(u) = Tr(c·u²/G′(θ)), by Lemma 9.

// TraceForm diagonalizes q_ℓ up to hyperbolic planes: link i of the chain gives
// the entry (−1)ⁱ·content₀⋯contentᵢ·lc(aᵢ)·lc(aᵢ₊₁) if the degree falls by an odd
// number, and no entry otherwise.
func TraceForm(l *rational.Local, links exact.Chain) (q []exact.Class) {
	scale, a := exact.Class(0), l.Class(l.V, links[0].A.Lead())
	for _, link := range links {
		scale ^= l.Class(l.V, link.Content)
		next := l.Class(l.V, link.Next.Lead())
		if (link.A.Degree()-link.Next.Degree())%2 == 1 {
			q = append(q, scale^a^next)
		}
		scale, a = scale^l.MinusOne, next
	}
	return q
}

// Hasse returns the symbol (a, b): the Hasse invariant of q₁ ⊥ −q_a ⊥ q_ab ⊥ −q_b,
// from those four forms in this order, once hyperbolic planes have made its
// dimension a multiple of 8. It serves at a place of any field.
func Hasse[C ~uint8 | ~uint64](hilbert func(a, b C) uint64, minusOne C, forms ...[]C) (invariant uint64) {
	var determinant, dimension C
	add := func(entry C) {
		invariant ^= hilbert(determinant, entry)
		determinant, dimension = determinant^entry, (dimension+1)%8
	}
	for i, form := range forms {
		for _, entry := range form {
			add(entry ^ C(i%2)*minusOne)
		}
	}
	for dimension != 0 {
		add(dimension % 2 * minusOne)
	}
	return invariant
}

// PairGenerators returns the value of each generator: bit i is its symbol with test i.
func PairGenerators(l *rational.Local, g exact.Poly, generators []exact.Chain) []uint64 {
	q1 := TraceForm(l, l.Euclid(g, exact.Poly{exact.One}))
	testForms := make([][]exact.Class, len(l.Pairings))
	for i, test := range l.Pairings {
		testForms[i] = TraceForm(l, test.Links)
	}
	symbol := func(a, b exact.Class) uint64 { return exact.Hilbert(a, b, l.MinusOne) }
	images := make([]uint64, len(generators))
	for j, generator := range generators {
		q := TraceForm(l, generator)
		for i, test := range l.Pairings {
			images[j] |= Hasse(symbol, l.MinusOne, q1, testForms[i], productForm(l, g, test.Links, generator), q) << i
		}
	}
	return images
}

// productForm returns q_ab. The pseudo-remainder is ab times a square.
func productForm(l *rational.Local, g exact.Poly, a, b exact.Chain) []exact.Class {
	defer l.Restore(l.Memory)
	l.Spend(600) // for allocation, which costs more than the arithmetic if a and b are short
	return TraceForm(l, l.Euclid(g, l.PseudoRem(l.MulPoly(l.ElementOf(a), l.ElementOf(b)), g)))
}
