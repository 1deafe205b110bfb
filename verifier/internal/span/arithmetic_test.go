package span

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/verifier/internal/exact"
)

func unmetered() *exact.Checker { return &exact.Checker{Work: 1 << 60, Memory: 1 << 60} }

func randomPoly(r *rand.Rand, degree int, height int64) exact.Poly {
	f := make(exact.Poly, degree+1)
	for i := range f {
		for f[i] = exact.FromInt(r.Int64N(2*height+1) - height); i == degree && f[i] == exact.Zero; {
			f[i] = exact.FromInt(1 + r.Int64N(height))
		}
	}
	return f
}

func bareField(h exact.Poly) *Field {
	f := &Field{Poly: h, support: &support{Checker: unmetered()}}
	f.squaredBits = f.squaredLength(h).BitLen()
	return f
}

func TestNormsAgreeWithEuclid(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		n, height := 1+r.IntN(9), int64(1)<<r.IntN(61)
		h, u := randomPoly(r, n, 1<<r.IntN(40)), randomPoly(r, r.IntN(n), height)
		if r.IntN(8) == 0 { // the first modulus
			u[u.Degree()], h[r.IntN(n+1)] = exact.FromInt(1<<31-1), exact.FromInt(1<<31-1)
		}
		f := bareField(h)
		if links := f.Euclid(h, u); links != nil && !equal(f.norm(whole(u)), f.Resultant(links).Abs()) {
			t.Fatalf("Res(%v, %v) is %v, want %v", h, u, f.norm(whole(u)), f.Resultant(links))
		}
	}
}

func TestFactorsAgreeWithTheProver(t *testing.T) {
	r, c := rand.New(rand.NewPCG(5, 6)), unmetered()
	for range 1500 {
		p := []uint64{3, 3, 5, 7, 101, 65537, 1<<31 - 1}[r.IntN(7)]
		f, square := randomPoly(r, 1+r.IntN(8), 1<<40), randomPoly(r, r.IntN(3), 9)
		k := wordField{c, p}
		a := k.reduce(c.MulPoly(f, c.MulPoly(square, square)))
		if a.degree() < 1 {
			continue
		}
		got, want := k.factors(k.monic(a)), fp.New(p).Factor(fp.Poly(a))
		if len(got) != len(want) || slices.ContainsFunc(want, func(w fp.Poly) bool {
			return !slices.ContainsFunc(got, func(g residues) bool { return slices.Equal(g, residues(w)) })
		}) {
			t.Fatalf("%v modulo %d has the factors %v, want %v", a, p, got, want)
		}
	}
}

func TestTrialDivision(t *testing.T) {
	f := bareField(exact.PolyOf(0, 1))
	for _, test := range []struct {
		powers []primePower
		ok     bool
	}{
		{nil, true},
		{[]primePower{{3, 50}, {5, 1}, {65521, 3}}, true},
		{[]primePower{{7, 2}, {11, 2}}, true},
		{[]primePower{{65521, 1}, {1<<31 - 1, 1}}, true},
		{[]primePower{{3, 1}, {65537, 2}}, true},
		{[]primePower{{3, 1}, {1000003, 4}}, true},
		{[]primePower{{65537, 1}, {65539, 1}}, false},
		{[]primePower{{65537, 2}, {65539, 2}}, false},
		{[]primePower{{1<<31 + 11, 1}}, false},
	} {
		n := exact.One
		for _, power := range test.powers {
			n = f.Mul(n, f.Pow(exact.FromInt(int64(power.p)), power.exponent))
		}
		if got, ok := f.factor(n); ok != test.ok || ok && !slices.Equal(got, test.powers) {
			t.Errorf("%v has the factors %v, %v", n, got, ok)
		}
	}
}

func TestLogarithmsAndRootsAreBounds(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for i := range uint64(200_000) {
		x := i + 1
		if i%2 == 1 {
			x = 1 + r.Uint64()>>(2+r.IntN(60))
		}
		below, above := logarithm(x)
		if log := math.Log(float64(x)) * (1 << logBits); float64(below) > log || float64(above) < log {
			t.Fatalf("log %d is %f, and not between %d and %d", x, log, below, above)
		}
		if want := new(big.Int).Sqrt(new(big.Int).SetUint64(x)).Int64() + 1; rootAbove(x) != want {
			t.Fatalf("rootAbove(%d) = %d, want %d", x, rootAbove(x), want)
		}
	}
}
