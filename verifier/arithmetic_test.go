package verifier

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/selmer"
)

func TestIrreducibleAgreesWithFactoring(t *testing.T) {
	r, c, found := rand.New(rand.NewPCG(1, 3)), unmetered(), 0
	for range 3000 {
		p := []int64{3, 5, 7, 73, 12479, 1<<31 - 1}[r.IntN(6)]
		f := sparsePoly(r, 1+r.IntN(9), p).Each(c.Mod, exact.FromInt(p))
		f = append(f, exact.One)
		if f.Degree() == 0 {
			continue
		}
		want := slices.Equal(factorMod(f, p)[0], f)
		if c.Irreducible(f, exact.FromInt(p)) != want {
			t.Fatalf("irreducible(%v, %d) is not %v", f, p, want)
		}
		if want {
			found++
		}
	}
	if found < 200 {
		t.Errorf("only %d were irreducible", found)
	}
}

// The resultant of Π(qᵢx − pᵢ) and ℓ is Π qᵢ^deg(ℓ)·ℓ(pᵢ/qᵢ).
func TestResultantOfSplitPolynomials(t *testing.T) {
	r, c := rand.New(rand.NewPCG(1, 4)), unmetered()
	for range 2000 {
		n := 1 + r.IntN(8)
		g, l, want := exact.PolyOf(1), sparsePoly(r, r.IntN(n), 6), exact.One
		for range n {
			factor := sparsePoly(r, 1, 3)
			g, want = c.MulPoly(g, factor), c.Mul(want, c.Eval(l, factor[0].Neg(), factor[1]))
		}
		got := exact.Zero
		if links := c.Euclid(g, l); links != nil {
			got = c.Resultant(links)
		}
		if got.Cmp(want) != 0 {
			t.Fatalf("Res(%v, %v) = %v, want %v", g, l, got, want)
		}
	}
}

func TestSquarefreeWhereEveryShortcutFails(t *testing.T) {
	c := unmetered()
	m := c.Mul(exact.FromInt(524287*1000003), exact.FromInt(1<<61-1))
	if f := (exact.Poly{exact.Zero, m, exact.Zero, exact.One}); !c.Squarefree(f) {
		t.Errorf("%v is squarefree", f)
	}
	// The repeated factor is constant modulo each prime.
	if f := c.MulPoly(c.MulPoly(exact.Poly{exact.One, m}, exact.Poly{exact.One, m}), exact.PolyOf(1, 1, 1)); c.Squarefree(f) {
		t.Errorf("%v is not squarefree", f)
	}
}

var someRationalPlaces = []int64{0, 2, 3, 5, 7}

func TestSymbolsAgreeWithMatrices(t *testing.T) {
	r, ones := rand.New(rand.NewPCG(1, 5)), uint64(0)
	for range 200 {
		g := smoothCurve(r, 3+r.IntN(4), 6)
		a, b := unitModulo(r, g, 6), unitModulo(r, g, 6)
		want := matrixSymbol(g, a, b)
		for _, p := range someRationalPlaces {
			l := localAt(g, p, []exact.Poly{a})
			got := selmer.PairGenerators(l, g, []exact.Chain{l.Euclid(g, b)})[0]
			if ones += got; got != want(p) {
				t.Fatalf("(%v, %v) modulo %v at %d is not %d", a, b, g, p, got)
			}
		}
	}
	if ones < 150 {
		t.Errorf("only %d symbols were not trivial", ones)
	}
}

func TestPairingAgreesWithMatrices(t *testing.T) {
	r, c, ones, zeros := rand.New(rand.NewPCG(1, 6)), unmetered(), uint64(0), 0
	for range 400 {
		g := smoothCurve(r, 3+r.IntN(4), 4)
		element, x := unitModulo(r, g, 4), exact.Fraction{Num: exact.FromInt(r.Int64N(5) - 2), Den: exact.FromInt([]int64{1, 1, -1, 2, -3}[r.IntN(5)])}
		y2 := new(big.Rat).Quo(ratOf(c.Eval(g, x.Num, x.Den)), ratOf(c.Pow(x.Den, g.Degree())))
		if y2.Sign() == 0 {
			continue
		}
		want := matrixSymbol(g, element, exact.Poly{c.Mul(x.Num, x.Den), c.Mul(x.Den, x.Den).Neg()})
		for _, p := range someRationalPlaces {
			if !textbookSquare(y2, p) {
				continue
			}
			l := localAt(g, p, []exact.Poly{element})
			if slices.ContainsFunc(l.Pairings[0].Links, func(k exact.Link) bool { return c.Eval(k.Next, x.Num, x.Den) == exact.Zero }) {
				zeros++
			}
			if ones += l.Value(x); l.Value(x) != want(p) {
				t.Fatalf("⟨%v, %v⟩ modulo %v at %d is not %d", element, x, g, p, l.Value(x))
			}
		}
	}
	if ones < 50 || zeros < 30 {
		t.Errorf("only %d values were not trivial, and %d samples were zeros of a remainder", ones, zeros)
	}
}
