package relation

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// randomAlgebra returns the algebra of a random irreducible polynomial.
func randomAlgebra(s *pari.Session, random *rand.Rand, degree int, height int64) (*Algebra, pari.Gen) {
	for {
		g := zx.Make(degree + 1)
		for _, c := range g {
			c.SetInt64(random.Int64N(2*height+1) - height)
		}
		g, _ = zx.Primitive(append(g[:degree], big.NewInt(1+random.Int64N(height))))
		if f := s.IntPoly(pari.X, g); s.Call("polisirreducible", f).Bool() {
			discriminant := s.Call("poldisc", f)
			wild := s.Mul(s.Div(discriminant, s.Call("core", discriminant)), s.Int(new(big.Int).Lsh(zx.Lead(g), 1)))
			return New([]zx.Poly{g}, s.PrimeDivisors(wild.Int())), f
		}
	}
}

func TestResultantsAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	nftest.WithPARI(t, func(s *pari.Session) {
		wideOnes := 0
		for i := range 200 {
			a, g := randomAlgebra(s, random, 4+i%3, 300)
			l := make([]int64, 2+random.IntN(3))
			for j := range l {
				l[j] = random.Int64N(1<<(1+i%11)) - 1<<(i%11) | 1
			}
			want := s.Call("polresultant", g, s.IntPoly(pari.X, zx.Ints(l...))).Int()
			n, minus, ok := a.fields[0].resultant(l)
			got := new(big.Int).SetBits([]big.Word{big.Word(n.lo), big.Word(n.hi)})
			if !ok || got.CmpAbs(want) != 0 || minus != (want.Sign() < 0) {
				t.Errorf("Res(%s, %v) = %v, %v, %v; want %v", s.Text(g), l, got, minus, ok, want)
			}
			if n.hi != 0 {
				wideOnes++
			}
		}
		if wideOnes < 10 {
			t.Errorf("only %d resultants passed 64 bits", wideOnes)
		}
	})
}

// PARI confirms, in the maximal order, all that Products and Product promise.
func TestProductsAreUnramifiedAndKeepTheirClass(t *testing.T) {
	// Both work in K = Q(y), where y = lc(g)·θ.
	const odd = "(g, l, wild)->my(c = pollead(g), K = nfinit(subst(g, 'x, 'y / c) * c^(poldegree(g) - 1)), F = idealfactor(K, subst(l, 'x, 'y / c)));" +
		"#[i | i <- [1..#F~], F[i, 2] % 2 && !setsearch(wild, F[i, 1].p)]"
	const square = "(g, l)->my(c = pollead(g), T = subst(g, 'x, 'y / c) * c^(poldegree(g) - 1)); #nfroots(T, 'x^2 - Mod(subst(l, 'x, 'y / c), T))"
	random, check := rand.New(rand.NewPCG(5, 2)), func() {}
	nftest.WithPARI(t, func(s *pari.Session) {
		for i := range 8 {
			a, g := randomAlgebra(s, random, 4+2*(i%2), 12)
			for a.Grow(1, check) {
			}
			relations, products := a.Products(nil, check)
			if !a.Saturated() || len(products) < 6 {
				t.Fatalf("%s: %d products", s.Text(g), len(products))
			}
			product := slices.MaxFunc(products, func(u, v f2.Vec) int { return u.Weight() - v.Weight() })
			whole := s.Call("Mod", s.Small(1), g)
			var factors []*Relation
			for j := range product.Ones {
				factors = append(factors, relations[j])
				_, l := relations[j].Polys()
				whole = s.Mul(whole, s.IntPoly(pari.X, l))
			}
			small, denominator := a.fields[0].product(factors, check)
			l, lifted, wild := s.IntPoly(pari.X, zx.Scale(small, denominator)), s.Call("lift", whole), s.Vec(pari.Map(a.Wild(), s.Int)...)
			if !s.Call("issquare", s.Call("norm", whole)).Bool() || s.Call(odd, g, lifted, wild).Bool() ||
				!s.Call(square, g, s.Mul(l, lifted)).Bool() || zx.BitLen(small) > 60 {
				t.Errorf("%s: the product %s became %s", s.Text(g), s.Text(lifted), s.Text(l))
			}
		}
	})
}
