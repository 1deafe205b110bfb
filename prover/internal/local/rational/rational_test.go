package rational

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
)

func randomIntPoly(random *rand.Rand, degree int, height int64) zx.Poly {
	f := zx.Make(degree + 1)
	for i := range f {
		for f[i].SetInt64(random.Int64N(2*height+1) - height); i == degree && f[i].Sign() == 0; {
			f[i].SetInt64(1 + random.Int64N(height))
		}
	}
	return f
}

func resultant(s *pari.Session, f, g zx.Poly) *big.Int {
	return s.Call("polresultant", s.IntPoly(pari.X, f), s.IntPoly(pari.X, g)).Int()
}

// awkward returns a squarefree f of the given degree, often singular modulo p.
func awkward(s *pari.Session, random *rand.Rand, degree int, p int64) zx.Poly {
	for {
		f := randomIntPoly(random, degree, 9)
		if h := randomIntPoly(random, random.IntN(degree/2+1), 5); random.IntN(3) > 0 {
			f = zx.Add(zx.Scale(f, big.NewInt(p)), zx.Mul(zx.Mul(h, h), randomIntPoly(random, 0, 6)))
		}
		if random.IntN(4) == 0 {
			f = zx.Scale(f, big.NewInt(p))
		}
		if len(f) == degree+1 && resultant(s, f, zx.Derivative(f)).Sign() != 0 {
			return f
		}
	}
}

func TestRationalPairingObeysReciprocity(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	nftest.WithPARI(t, func(s *pari.Session) {
		minuses := 0
		for range 300 {
			f, l := awkward(s, random, 3+random.IntN(4), 2), randomIntPoly(random, random.IntN(4), 4)
			x := sample{big.NewInt(random.Int64N(7) - 3), big.NewInt(1 + random.Int64N(3))}
			support := new(big.Int).Mul(resultant(s, f, l), zx.EvalForm(f, x.a, x.b))
			if support.Sign() == 0 {
				continue
			}
			support.Mul(support, zx.Lead(f)).Mul(support, big.NewInt(6))
			count := 0
			for _, p := range append(s.PrimeDivisors(support), nil) {
				c := &Cover{place: NewPlace(s, p), samples: []sample{x}}
				c.PairChain(NewChain(f, l), func(int) { count++ })
			}
			if minuses += count; count%2 != 0 {
				t.Errorf("f = %v, l = %v, x = %v: the symbols have product −1", f, l, x)
			}
		}
		if minuses < 100 {
			t.Errorf("only %d symbols were −1", minuses)
		}
	})
}

// valuesOf returns the values that the samples of c take on the elements.
func valuesOf(c *Cover, elements []zx.Poly) []uint64 {
	values := make([]uint64, len(c.samples))
	for bit, l := range elements {
		c.PairChain(NewChain(c.f, l), func(i int) { values[i] |= 1 << bit })
	}
	return local.Values(ByPatch(c, values))
}

func TestRationalCoverMatchesEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	nftest.WithPARI(t, func(s *pari.Session) {
		for i := range 160 {
			p := []int64{2, 3, 5, 2, 7, 13, 101, 1009}[i%8]
			v, f := NewPlace(s, big.NewInt(p)), awkward(s, random, 3+random.IntN(4), p)
			var elements []zx.Poly
			for len(elements) < 8 {
				l := zx.Add(zx.Scale(randomIntPoly(random, 2, 9), v.p), randomIntPoly(random, 2, 2))
				if norm := resultant(s, f, l); norm.Sign() != 0 && len(l) == 3 && (len(f)%2 == 0 || v.class(norm) == 0) {
					elements = append(elements, l)
				}
			}
			cover, all := v.CoverInts(f), &Cover{place: v, f: f}
			candidates := slices.Clone(cover.samples)
			for a := range int64(1100) {
				candidates = append(candidates, sample{big.NewInt(a), one}, sample{one, big.NewInt(p * (a + 1))})
			}
			for j, x := range candidates {
				if y := zx.EvalForm(f, x.a, x.b); y.Sign() != 0 && v.class(y) == 0 {
					all.addPatch(x)
				} else if j < len(cover.samples) {
					t.Fatalf("f = %v at %d: the sample %v is no point", f, p, x)
				}
			}
			if got, want := valuesOf(cover, elements), valuesOf(all, elements); !slices.Equal(got, want) {
				t.Errorf("f = %v at %d: the cover gives %v, enumeration %v", f, p, got, want)
			}
		}
	})
}

func TestEachPositiveIntervalHasOneSample(t *testing.T) {
	nftest.WithPARI(t, func(s *pari.Session) {
		roots := [][2]int64{{-1 << 40, 1}, {-1, 1}, {0, 1}, {1, 2}, {1000001, 2000000}, {1, 1}, {2, 1}}
		for mask := range 1 << len(roots) {
			for _, sign := range []int64{1, -1} {
				f, count := zx.Ints(sign, 0, sign), 0
				for i, root := range roots {
					if mask>>i&1 == 1 {
						f, count = zx.Mul(f, zx.Ints(-root[0], root[1])), count+1
					}
				}
				if got, want := PositiveIntervals(s, f), (count+1+int(sign+1)/2)/2; len(got) != want {
					t.Errorf("f = %v: samples %v, want %d", f, got, want)
				}
			}
		}
	})
}

func TestLargePrimesWithoutPointsAreFound(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	nftest.WithPARI(t, func(s *pari.Session) {
		found := 0
		for i := range 200 {
			p := []int64{29, 10007, 1<<61 - 1}[i%3]
			f := awkward(s, random, 4+2*(i%2), p)
			if random.IntN(2) == 0 && f[0].Sign() != 0 {
				f = zx.Reverse(f, len(f)-1)
			}
			if NewPlace(s, big.NewInt(p)).CoverInts(f).Empty() {
				if found++; len(slices.Collect(NewCurve(s, f).LargeObstructions)) == 0 {
					t.Errorf("f = %v has no point at %d", f, p)
				}
			}
		}
		if found < 20 {
			t.Errorf("only %d curves had no points", found)
		}
	})
}
