package verifier

// This file computes the symbol (a, b) = Σ (a, b)_w of two units of Q[x]/(G),
// from the trace forms q_c(u) = Tr(c·u²/G′(θ)), by Lemma 9.

// A form is a diagonal quadratic form over one completion, by its entries.
type form []class

// traceForm diagonalizes q_ℓ up to hyperbolic planes: link i of the chain gives
// the entry (−1)ⁱ·content₀⋯contentᵢ·lc(aᵢ)·lc(aᵢ₊₁) if the degree falls by an odd
// number, and no entry otherwise.
func (l *local) traceForm(links chain) form {
	var q form
	scale, a := class(0), l.class(l.v, links[0].a.lead())
	for _, link := range links {
		scale ^= l.class(l.v, link.content)
		next := l.class(l.v, link.next.lead())
		if (link.a.degree()-link.next.degree())%2 == 1 {
			q = append(q, scale^a^next)
		}
		scale, a = scale^l.minusOne, next
	}
	return q
}

// symbol returns (a, b): the Hasse invariant of q₁ ⊥ −q_a ⊥ −q_b ⊥ q_ab, once
// hyperbolic planes have made its dimension a multiple of 8.
func (l *local) symbol(q1, qa, qb, qab form) (hasse uint64) {
	determinant, dimension := class(0), 0
	add := func(q form, scale class) {
		for _, entry := range q {
			hasse ^= hilbert(determinant, entry^scale, l.minusOne)
			determinant ^= entry ^ scale
		}
		dimension += len(q)
	}
	add(q1, 0)
	add(qa, l.minusOne)
	add(qb, l.minusOne)
	add(qab, 0)
	for dimension%8 != 0 {
		add(form{0, l.minusOne}, 0)
	}
	return hasse
}

// pairGenerators returns the value of each generator: bit i is its symbol with test i.
func (l *local) pairGenerators(g poly, generators []chain) []uint64 {
	q1 := l.traceForm(l.euclid(g, poly{one}))
	testForms := make([]form, len(l.pairings))
	for i, test := range l.pairings {
		testForms[i] = l.traceForm(test.links)
	}
	images := make([]uint64, len(generators))
	for j, generator := range generators {
		q := l.traceForm(generator)
		for i, test := range l.pairings {
			images[j] |= l.symbol(q1, testForms[i], q, l.productForm(g, test.links, generator)) << i
		}
	}
	return images
}

// productForm returns q_ab. The pseudo-remainder is ab times a square.
func (l *local) productForm(g poly, a, b chain) form {
	defer l.restore(l.memory)
	l.spend(600) // for allocation, which costs more than the arithmetic if a and b are short
	return l.traceForm(l.euclid(g, l.pseudoRem(l.mulPoly(l.elementOf(a), l.elementOf(b)), g)))
}
