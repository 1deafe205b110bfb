package descent

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/known"
	localfield "github.com/twocover/twocover/prover/internal/local/field"
)

func testField(s *pari.Session, text string) *field {
	return newField(s, new(Cache).Base(s, s.Call("nfinit", s.RatPoly(pari.Y, nf.Lower(known.Curve(text).F)))).Open(s))
}

// testGroup returns A(2,S) for a curve with integer coordinates.
func testGroup(s *pari.Session, field, text string) (g *group, nodal []*big.Int) {
	given, cache := known.CurveOver(field, text), new(Cache)
	c := newCurve(s, localfield.NewBase(s, parinf.New(s, nf.New(given.Field))), given.F)
	set, nodal := c.badPrimes(c.factors(), cache)
	a, _ := c.newAlgebra(c.factors(), zx.Union(set.primes, nodal), cache)
	return newGroup(a, a.ground.enlarge(set), nil), nodal
}

func randomElement(random *rand.Rand, f *field) pari.Gen {
	column := make([]int, f.Degree)
	for i := range column {
		column[i] = random.IntN(64) - 32
	}
	column[0] |= 1 << 6
	return f.s.Col(pari.Map(column, f.s.Small)...)
}

func TestLocalClassesAreFaithfulHomomorphisms(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	// 2 is inert, totally ramified, split with index 2, and mixed.
	for _, text := range []string{"x^5+x^2+1", "x^6-2", "x^3-x^2-2x-8", "x^4+1", "x^6+2x^3+4x+12", "x^4+2x^3+3x^2+2x+3", "x^8-12"} {
		nftest.WithPARI(t, func(s *pari.Session) {
			f := testField(s, text)
			for _, c := range f.completionsOver([]*big.Int{big.NewInt(2), big.NewInt(3), big.NewInt(7)}) {
				if basis := localBasis([]*completion{c}); len(basis) != c.dim {
					t.Errorf("%s at %v: a basis of %d elements, want %d", text, c.p, len(basis), c.dim)
				}
				for range 20 {
					x, y := randomElement(random, f), randomElement(random, f)
					if c.class(f.Mul(x, y)).Key() != f2.Sum(c.class(x), c.class(y)).Key() {
						t.Fatalf("%s at %v: the class of %s·%s is not the sum", text, c.p, s.Text(x), s.Text(y))
					}
					if deep := s.Mul(x, s.Pow(s.Int(c.p), 64)); c.class(deep).Key() != c.class(x).Key() {
						t.Fatalf("%s at %v: a large square changes the class of %s", text, c.p, s.Text(x))
					}
					if s.Call("nfislocalpower", f.NF, c.prime, x, s.Small(2)).Bool() != c.class(x).IsZero() {
						t.Fatalf("%s at %v: PARI disagrees on whether %s is a square", text, c.p, s.Text(x))
					}
				}
			}
		})
	}
}

func TestReducingKeepsTheClassAndMakesItSmall(t *testing.T) {
	// The first has a regulator in the millions, and the others even class number.
	for _, text := range []string{"-98x^6-3x^5-5x^4-43x^3-10x^2+10x+27", "(x^2+5)(x^2-10)(x^2+14)", "x^3-11"} {
		nftest.WithPARI(t, func(s *pari.Session) {
			g, _ := testGroup(s, "", text)
			for i := range g.dim {
				x := g.reduced(f2.Unit(i))
				if bits := s.Call("exponent", s.Vec(x...)).Small(); g.log(x).Key() != f2.Unit(i).Key() || bits > 40 {
					t.Errorf("%s: generator %d reduces to %s", text, i, s.Text(s.Vec(x...)))
				}
			}
		})
	}
}

func TestSieveAgreesWithDiscs(t *testing.T) {
	random, struck, kept := rand.New(rand.NewPCG(3, 3)), 0, 0
	for _, test := range [][2]string{
		{"", "-x^6+2x^5+3x^4-x^3+x^2+x-3"}, {"", "3(x^2+1)(x^2-2)(x^2+x+2)"}, {"", "5x(x-1)(x^3-2)"}, {"", "2x^7+x+1"},
		{"a^2-2", "(x^2+a)(x-1)(ax^2+x+1)"}, {"2a^2+a+1", "(x^2+a)(x^2-3)(x^2+x+1)"},
	} {
		nftest.WithPARI(t, func(s *pari.Session) {
			g, nodal := testGroup(s, test[0], test[1])
			r := newRun(&Set{Bound: 60}, g, Options{})
			for range 12 {
				r.open = append(r.open, f2.Vec{random.Uint64N(1 << g.dim)})
			}
			fast := r.newSieve()
			for p := range primesUpTo(60) {
				prime := new(big.Int).SetUint64(p)
				if containsPrime(zx.Union(g.primes, nodal), prime) {
					continue
				}
				alive, ok := fast.survivors(p)
				for i, conditions := 0, g.conditions(prime, 60); ok && i < len(alive); i++ {
					if holdAll(conditions, r.open[i]) != alive[i] {
						t.Errorf("%v at %d: the sieve says %v", test, p, alive[i])
					} else if alive[i] {
						kept++
					} else {
						struck++
					}
				}
			}
		})
	}
	if struck < 50 || kept < 50 {
		t.Errorf("only %d classes were struck and %d kept", struck, kept)
	}
}

func TestGenusOneImagesStayWithinTheirBound(t *testing.T) {
	reached := 0
	for _, test := range [][2]string{
		{"", "x^3-25x"}, {"", "3x^3+x+9"}, {"", "x^4+1"}, {"", "(x^2+1)(x^2+9)"}, {"", "2x^4-34"}, {"", "x(x-3)(x^2+3)"},
		{"", "5x^4+42x^3-10x^2-45x+47"}, {"a^2+7", "x^3+ax+2"}, {"a^2-2", "x^4+ax+1"}, {"a^2-5", "(x^2+1)(x^2-3)"},
		// Here the points above 2 are sampled, and the discs are a second opinion.
		{"a^3+a+1", "x(x-1)(x+a)"}, {"a^3+a+1", "4x^3+1"}, {"a^3-2", "x(x^2+a)"}, {"a^3-2", "x^4+2x+4"}, {"a^3+a+1", "(x^2+1)(x^2+a)"},
	} {
		nftest.WithPARI(t, func(s *pari.Session) {
			g, _ := testGroup(s, test[0], test[1])
			for _, p := range cheapFirst(zx.Union(g.primes, []*big.Int{big.NewInt(3), big.NewInt(5)})) {
				for _, v := range g.ground.above(p) {
					c, cover := g.condition(v), g.cover(p, v.index)
					scalars := g.ignored(c.localAlgebra)
					var whole *flat
					for _, x := range slices.Concat(cover.Patches()...) {
						whole = whole.join(g.sampleClass(c.localAlgebra, scalars, x))
					}
					if got, want := c.allowed[0].directions.Dim(), whole.directions.Dim(); got != want {
						t.Errorf("%v at %v: stopped at dimension %d of %d", test, p, got, want)
					} else if got == g.cosetDim(c.localAlgebra) {
						reached++
					}
				}
			}
		})
	}
	if reached < 30 {
		t.Errorf("the bound was reached only %d times", reached)
	}
}
