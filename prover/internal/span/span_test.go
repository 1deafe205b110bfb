package span

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/known"
)

func inSession(t *testing.T, work func(*pari.Session)) {
	t.Helper()
	if err := pari.Do(t.Context(), func(s *pari.Session) error { work(s); return nil }); err != nil {
		t.Fatal(err)
	}
}

func poly(text string) zx.Poly { return zx.FromRats(known.Curve(text).F) }

// oracle returns, from PARI's class group: the dimension of L(2,S); the number of
// generators with an odd valuation outside S; and the dimension that the relations prove.
const oracle = `(g, S, X, R, M)->my(c = pollead(g), n = poldegree(g), T = subst(g, 'x, 'y / c) * c^(n - 1));
	my([T, r] = if(n > 1, polredbest(T, 1), ['y, -polcoef(T, 0)]), B = bnfinit(T, 1), K = B.nf, at = (u->subst(u, 'x, r / c)));
	my(above = concat([idealprimedec(K, p) | p <- S]), units = K.r1 + K.r2 + #above, even = #[d | d <- B.cyc, d % 2 == 0]);
	my(rank = if(even, matrank(Mod(Mat([bnfisprincipal(B, P, 0)[1..even] | P <- above]), 2)), 0));
	my(odd = (u->my(F = idealfactor(K, at(u))); [[F[i, 1].p, idealhnf(K, F[i, 1])] | i <- [1..#F~], F[i, 2] % 2 && !setsearch(S, F[i, 1].p)]));
	my(rows = apply(odd, R), columns = List(concat(concat([[]], rows))));
	forprime(p = 3, M, if(!setsearch(S, p), foreach(idealprimedec(K, p, logint(M, p)), P, listput(columns, [p, idealhnf(K, P)]))));
	columns = Set(Vec(columns)); my(V = matrix(#columns, #rows));
	for(j = 1, #rows, foreach(rows[j], P, V[setsearch(columns, P), j] = 1));
	[units + even - rank, #[u | u <- X, #odd(u)], units + #columns - matrank(Mod(V, 2))]`

// check compares a group and its claim with PARI's class groups.
func check(t *testing.T, s *pari.Session, g zx.Poly, options Options) *Group {
	t.Helper()
	group := Find(s, g, options)
	claim, err := group.Claim(s)
	if err != nil {
		t.Errorf("%v: %v", g, err)
		return group
	}
	polys := func(list []zx.Poly) pari.Gen {
		return s.Vec(pari.Map(list, func(f zx.Poly) pari.Gen { return s.IntPoly(pari.X, f) })...)
	}
	grh := false
	for i, f := range group.Fields {
		var relations []zx.Poly
		for _, r := range claim.Fields[i].Relations {
			relations = append(relations, zx.Ints(r...))
		}
		got := s.Call(oracle, s.IntPoly(pari.X, f.Poly), s.Vec(pari.Map(group.Primes, s.Int)...),
			polys(f.Generators), polys(relations), s.Small(int(claim.Fields[i].Bound))).Smalls()
		if dim := len(f.Generators); !slices.Equal(got, []int{dim, 0, dim}) {
			t.Errorf("%v, field %v: %d generators, but the dimension, the odd generators and the proved dimension are %v", g, f.Poly, dim, got)
		}
		alone := &Group{Primes: group.Primes, Fields: []Field{f}}
		last := len(f.Generators) - 1
		if log := alone.Logs([]zx.Poly{zx.Scale(zx.Mul(f.Generators[0], f.Generators[last]), big.NewInt(49))}); log[0].Key() != f2.Sum(f2.Unit(0), f2.Unit(last)).Key() {
			t.Errorf("%v, field %v: the product of the first and last generators has the logarithm %b", g, f.Poly, log[0])
		}
		grh = grh || claim.Fields[i].GRH
	}
	if grh != group.GRH {
		t.Errorf("%v: the group says that GRH is %v, and its claim does not", g, group.GRH)
	}
	return group
}

func TestAwkwardAlgebras(t *testing.T) {
	for _, test := range []struct {
		poly string
		grh  bool
	}{
		{"-2x^6+2x^5+x^4+2x^3-x^2-x-2", false},
		{"2x^6+x^5+2x^3-x^2+x-2", false},                     // an ideal of degree 2 outside the factor base
		{"(x^2+x+6)(x^2+x-3)(x^2+x+2)", false},               // a generator's content is a prime outside S
		{"x(2x-1)(x^2+5)(x^2-10)(x^2+14)", false},            // even class numbers
		{"(x^3-11)*1000003*4294967311", false},               // a twist by primes beyond a word's range
		{"(x^5+x+3)*(10^30+57)", false},                      // and beyond a word
		{"3(8x+1)^6+(8x+1)*6^5+5*6^6", false},                // not minimal
		{"2(5x+2)^6+(5x+2)(7x+3)^5+2(7x+3)^6", false},        // not reduced
		{"59049x^6-78732x^4-68526x^2+42849", true},           // an ideal of S outside T, with a class that is no square
		{"(x^2+5)(x^2+21)*(10^12+163)*(2^31+11)", false},     // and a large one
		{"x^8+1", false},                                     // roots of unity
		{"x^6-2*3^2*5^4*7", true},                            // subfields
		{"-6650x^4+3313x^3+3353x^2+3313x+6666", true},        // nearly a square, with a flat lattice
		{"(x^2+4*3*5*7*11*13*17*19*23)(x^2-1000003)", false}, // a class group of large 2-rank
		{"-98x^6-3x^5-5x^4-43x^3-10x^2+10x+27", true},
	} {
		inSession(t, func(s *pari.Session) {
			if group := check(t, s, poly(test.poly), Options{}); group.GRH != test.grh {
				t.Errorf("%s: GRH is %v", test.poly, group.GRH)
			}
		})
	}
}

func TestRandomAlgebras(t *testing.T) {
	random, count := rand.New(rand.NewPCG(12, 1)), 40
	if os.Getenv("TWOCOVER_LONG") != "" {
		count = 1000
	}
	for range count {
		g := zx.Ints(1 + random.Int64N(1<<random.IntN(40)))
		for len(g) < 5 {
			factor := zx.Make(2 + random.IntN(5))
			height := int64(2) << random.IntN(16/len(factor))
			for _, c := range factor {
				c.SetInt64(random.Int64N(2*height+1) - height)
			}
			if factor = zx.Trim(factor); len(factor) > 1 {
				g = zx.Mul(g, zx.Shift(factor, big.NewInt(random.Int64N(3)), big.NewInt(1+random.Int64N(2))))
			}
		}
		inSession(t, func(s *pari.Session) {
			if s.Call("issquarefree", s.IntPoly(pari.X, g)).Bool() {
				check(t, s, g, Options{})
			}
		})
	}
}

func TestCertifyInsists(t *testing.T) {
	inSession(t, func(s *pari.Session) {
		g := poly("5x^6-3x^5+4x^4+9x^3-7x^2+x+8")
		if !Find(s, g, Options{}).GRH {
			t.Fatal("the example is too small")
		}
		group := Find(s, g, Options{Certify: true})
		if claim, err := group.Claim(s); group.GRH || err != nil || claim.Fields[0].GRH || claim.Fields[0].Bound < 20000 {
			t.Errorf("GRH is %v, and the claim fails with %v", group.GRH, err)
		}
	})
}

// The multiplication table of this field does not fit machine words.
func TestPARIIsTheFallback(t *testing.T) {
	inSession(t, func(s *pari.Session) {
		check(t, s, poly("x(x^2+10^18+9)"), Options{})
	})
}

func TestTheCacheChangesNothing(t *testing.T) {
	describe := func(twist int64, cache *Cache) (text string) {
		inSession(t, func(s *pari.Session) {
			group := Find(s, zx.Scale(poly("7x^6-3x^5+4x^4+9x^3-7x^2+x+8"), big.NewInt(twist)), Options{Cache: cache})
			claim, err := group.Claim(s)
			if err != nil {
				t.Fatal(err)
			}
			text = fmt.Sprint(claim.Fields[0].Generators, claim.Fields[0].Relations)
		})
		return text
	}
	cache := new(Cache)
	for _, twist := range []int64{1009 * 13, -1, 13 * 4294967311, 1009} {
		if describe(twist, cache) != describe(twist, nil) {
			t.Errorf("the twist by %d depends on those before it", twist)
		}
	}
}
