//go:build cgo

package span

import (
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// randomAlgebra mixes degrees, factors, contents and orders that are not maximal.
func randomAlgebra(r *rand.Rand) exact.Poly {
	for c := unmetered(); ; {
		g := exact.PolyOf([]int64{1, 1, -1, 3, 10}[r.IntN(5)])
		for g.Degree() < 3 {
			degree := 1 + r.IntN(6)
			h := randomPoly(r, degree, []int64{9, 300, 20, 6, 3, 2}[degree-1])
			if r.IntN(4) == 0 && degree < 5 {
				h = c.Shift(h, exact.One, exact.FromInt(2+r.Int64N(4)))
			}
			g = c.MulPoly(g, h)
		}
		if c.Squarefree(g) && c.Resultant(c.Euclid(g, c.Derivative(g))).BitLen() < 100 {
			return g
		}
	}
}

// dimensions returns the verifier's upper bound for each field.
func dimensions(g exact.Poly, given *certificate.Span) (bounds []int) {
	for _, f := range checkSupport(unmetered(), given).checkFactors(g, given.Fields) {
		bounds = append(bounds, f.dimension)
	}
	return bounds
}

// A draft has as many generators as bnfinit finds. It must be accepted, and no
// subset of its relations may give a lower bound.
func TestDimensionIsThatOfPARI(t *testing.T) {
	r, trials, withClasses := rand.New(rand.NewPCG(1, 2)), 60, 0
	if os.Getenv("TWOCOVER_LONG") != "" {
		trials = 600
	}
	algebras := []exact.Poly{
		exact.PolyOf(0, 3*5*7*11*13+4, 0, 1), exact.PolyOf(-8, -2, -1, 1), // 2 divides every index
		exact.PolyOf(-113, 0, 0, 1), exact.PolyOf(1, 0, -10, 0, 1), exact.PolyOf(1, 0, 0, 1, 0, 0, 1),
		exact.PolyOf(-2, 0, 3, 0, 1, 0, 2), exact.PolyOf(1, 1, 9, 9), exact.PolyOf(1, 1, 3, 9), exact.PolyOf(1, 1, 3, 3),
	}
	for range trials {
		algebras = append(algebras, randomAlgebra(r))
	}
	for i, g := range algebras {
		given := draft(t, g, i%3 == 2, [][]int64{nil, nil, nil, {3}, {1<<31 + 11}}[i%5]...)
		var group *Group
		if e := exact.Try(func() { group = Check(exact.NewChecker(4000), g, given) }); e != nil {
			t.Errorf("%v: %v", g, e)
			continue
		}
		if group.GRH != (i%3 == 2) {
			t.Errorf("%v: GRH is %v", g, group.GRH)
		}
		if slices.ContainsFunc(group.Fields, func(f *Field) bool { return f.dimension > f.unitRank }) {
			withClasses++
		}
		checkCoordinates(t, r, group)
		for range 4 {
			for j := range given.Fields {
				given.Fields[j].Relations = slices.DeleteFunc(given.Fields[j].Relations, func([]int64) bool { return r.IntN(3) == 0 })
			}
			for j, bound := range dimensions(g, given) {
				if want := len(given.Fields[j].Generators); bound < want {
					t.Errorf("%v: field %d has the dimension %d, and the bound %d", g, j+1, want, bound)
				}
			}
		}
	}
	if withClasses < 2 {
		t.Errorf("only %d algebras have an S-class group of even order", withClasses)
	}
}

// checkCoordinates multiplies some of the basis, and asks which.
func checkCoordinates(t *testing.T, r *rand.Rand, group *Group) {
	c, want := unmetered(), new(big.Int)
	element, bit := exact.Poly(nil), 0
	for _, f := range group.Fields {
		term := exact.PolyOf(9 * 25)
		for _, generator := range f.Generators {
			if r.IntN(2) == 1 {
				term = c.MulPoly(term, generator)
				want.SetBit(want, bit, 1)
			}
			bit++
		}
		for _, other := range group.Fields {
			if other != f {
				term = c.MulPoly(term, c.MulPoly(other.Poly, other.Poly))
			}
		}
		element = c.AddPoly(element, term)
	}
	if got := group.Coordinates([]exact.Poly{exact.PolyOf(4), element}); got[0].Sign() != 0 || got[1].Cmp(want) != 0 {
		t.Errorf("the coordinates are %b, want 0 and %b", got, want)
	}
}

func TestFaultyBasesAreRejected(t *testing.T) {
	g, c := exact.PolyOf(-113, 0, 0, 1), unmetered()
	for name, test := range map[string]struct {
		kind   exact.Kind
		change func(*certificate.SpanField)
	}{
		"one left out": {kindSpan, func(f *certificate.SpanField) { f.Generators = f.Generators[1:] }},
		"one too many": {kindSpan, func(f *certificate.SpanField) { f.Generators = append(f.Generators, f.Generators[0]) }},
		"dependent": {kindSpan, func(f *certificate.SpanField) {
			f.Generators[0] = bigs(c.PseudoRem(c.MulPoly(fromBigs(f.Generators[1]), fromBigs(f.Generators[2])), g))
		}},
		"odd valuation": {kindValuation, func(f *certificate.SpanField) { f.Generators[0] = bigs(exact.PolyOf(-2, 1)) }},
		"high degree":   {exact.KindElement, func(f *certificate.SpanField) { f.Generators[0] = bigs(c.AddPoly(fromBigs(f.Generators[0]), g)) }},
		"embedded":      {kindAlgebra, func(f *certificate.SpanField) { f.Theta = certificate.Number{new(big.Rat), big.NewRat(1, 1)} }},
	} {
		given := draft(t, g, false)
		test.change(&given.Fields[0])
		if e := exact.Try(func() { Check(c, g, given) }); e == nil || e.Kind != test.kind {
			t.Errorf("%s: got %v, want %s", name, e, test.kind)
		}
	}
}
