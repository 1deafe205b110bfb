package sieve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

func inSession(t testing.TB, work func(s *pari.Session)) {
	t.Helper()
	if err := pari.Do(t.Context(), func(s *pari.Session) error { work(s); return nil }); err != nil {
		t.Fatal(err)
	}
}

func randomPoly(random *rand.Rand, degree int, height int64) zx.Poly {
	c := make([]int64, degree+1)
	for i := range c {
		c[i] = (1 + random.Int64N(height)) * (1 - 2*random.Int64N(2))
	}
	return zx.Ints(c...)
}

func randomReduction(random *rand.Rand, genus int, p uint64) (G zx.Poly, r *reduction) {
	for r == nil || r.singular {
		G = randomPoly(random, 2*genus+2, 1e8)
		r = reduce(G, nil, p)
	}
	return G, r
}

func TestOrdersAgainstPARI(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	inSession(t, func(s *pari.Session) {
		for trial := range 120 {
			genus := 1 + trial%4
			primes := fp.Primes([]int{300, 200, 50, 14}[genus-1])[1:]
			_, r := randomReduction(random, genus, uint64(primes[random.IntN(len(primes))]))
			g := pari.Map(r.g, func(a uint64) pari.Gen { return s.Small(int(a)) })
			want := s.Call("(g, p)->2 * subst(hyperellcharpoly(g * Mod(1, p)), 'x, 1)", s.Poly(pari.X, g...), s.Small(int(r.p))).Int().Uint64()
			if !r.findOrder() || r.exact && r.order != want || want%r.order != 0 {
				t.Fatalf("%v modulo %d: the order is %d, not %d", r.g, r.p, want, r.order)
			}
		}
	})
}

// The points generate the group if p is not tiny, so their sums list it.
func TestSumsListTheGroup(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, size := range [][2]int{{1, 31}, {2, 13}, {2, 29}, {3, 11}} {
		_, r := randomReduction(random, size[0], uint64(size[1]))
		seen, all := map[class]bool{{}: true}, []class{{}}
		for i := 0; i < len(all) && len(all) < 1e4; i++ {
			for _, P := range r.points {
				if sum := r.add(all[i], r.classOf(r.pointPair(P))); !seen[sum] {
					seen[sum], all = true, append(all, sum)
				}
			}
		}
		if !r.countOrder() || uint64(len(all)) != r.order {
			t.Fatalf("%v modulo %d: the points generate %d classes of %d", r.g, r.p, len(all), r.order)
		}
		for range 3000 {
			a, b, c := all[random.IntN(len(all))], all[random.IntN(len(all))], all[random.IntN(len(all))]
			if r.add(r.add(a, b), c) != r.add(a, r.add(b, c)) || r.add(a, b) != r.classOf(r.sum(r.pair(a), r.pair(b))) ||
				r.add(r.add(a, a), r.negative(a)) != a {
				t.Fatalf("%v modulo %d: a law fails on %v, %v and %v", r.g, r.p, a, b, c)
			}
		}
	}
}

// Moving a point by p in z adds p·zⁱ/y to integral i, wherever it stands in a sum.
func TestTangentsAgainstTinyIntegrals(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for trial := range 200 {
		genus, p := 1+trial%4, []uint64{3, 5, 7, 31, 1009}[trial%5]
		G, r := randomReduction(random, genus, p)
		l := law{k: fp.New(p * p), p: p, genus: genus}
		l.g = l.recentre(G, r.centre)
		above := func(z, y uint64) pair {
			for l.k.Mul(y, y) != l.k.Eval(l.g, z) {
				y += p
			}
			return pair{u: fp.Poly{l.k.Neg(z), 1}, v: fp.Poly{y}}
		}
		there, back, want := pair{u: unit}, pair{u: unit}, make(fp.Poly, genus)
		for _, P := range r.points[:min(len(r.points), 5)] {
			z, y := P.words()
			if n := 1 + random.Uint64N(50); y != 0 {
				there = l.sum(there, multiple(n, above(z+p, y), pair{}, l.sum))
				back = l.sum(multiple(n, l.neg(above(z, y)), pair{}, l.sum), back)
				for i, term := genus-1, r.k.Mul(n, r.inverse(r.k.Add(y, y))); i >= 0; i, term = i-1, r.k.Mul(term, z) {
					want[i] = l.k.Add(want[i], p*term)
				}
			}
		}
		if sum := l.sum(there, back); len(sum.u) != 1 || !slices.Equal(sum.tangent, fp.Trim(want)) {
			t.Fatalf("%v modulo %d²: the sum is %v, and half the integrals are %v", G, p, sum, want)
		}
	}
}
