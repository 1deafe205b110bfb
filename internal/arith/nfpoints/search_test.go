package nfpoints

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

func over(tb testing.TB, k nf.Field, work func(*pari.Session, *parinf.Field)) {
	tb.Helper()
	nftest.WithPARI(tb, func(s *pari.Session) { work(s, parinf.New(s, k)) })
}

func TestFindsEachPlantedPointOnce(t *testing.T) {
	const height = 600
	random := rand.New(rand.NewPCG(1, 1))
	for _, k := range nftest.Fields {
		over(t, k, func(s *pari.Session, in *parinf.Field) {
			boxes := plan(k.Degree(), height)
			bound := boxes[len(boxes)-1].bound
			for trial := range 12 {
				c := make([]int, k.Degree())
				for i := range c {
					c[i] = []int{bound, -bound, random.IntN(2*bound+1) - bound}[random.IntN(3)]
				}
				x := combine(k, in.Basis(), c, 1+random.IntN(bound))
				f := nftest.Planted(random, k, 3+trial%4, 3, x, nftest.RandomElem(random, k, int64(trial%3)))
				count := 0
				for point := range Search(s, in, f, height) {
					if point.Infinite {
						continue
					}
					if !nf.Equal(k.Mul(point.Y, point.Y), k.Eval(f, point.X)) {
						t.Errorf("%s: %v is not on %s", nftest.Name(k), point, nf.FormatPoly(f, "x"))
					}
					if nf.Equal(point.X, x) {
						count++
					}
				}
				if count != 1 {
					t.Errorf("%s: found x = %s on %s %d times", nftest.Name(k), nf.Format(x), nf.FormatPoly(f, "x"), count)
				}
			}
		})
	}
}

func TestFindsInfinityAndLargeWeierstrassPoints(t *testing.T) {
	k, root := nftest.Field(-2, 0, 1), nftest.Elem(1000003, -999331)
	f := k.PolyMul(nf.Poly{nf.Neg(root), nf.Int64(1)}, nf.Ints(3, 1, 0, 0, 0, 2))
	over(t, k, func(s *pari.Session, in *parinf.Field) {
		points := slices.Collect(Search(s, in, f, 1))
		if !slices.ContainsFunc(points, func(p certificate.Point) bool { return p.Infinite && nf.Equal(p.Y, nftest.Elem(0, 1)) }) ||
			!slices.ContainsFunc(points, func(p certificate.Point) bool { return nf.Equal(p.X, root) }) {
			t.Errorf("got %v", points)
		}
	})
}

func TestWorkIsBoundedInEveryDegree(t *testing.T) {
	for degree, want := range map[int]box{2: {2, 360}, 4: {4, 24}, 30: {14, 1}} {
		if boxes := plan(degree, 10000); boxes[len(boxes)-1] != want {
			t.Errorf("degree %d: got %v, want %v last", degree, boxes, want)
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, k := range []nf.Field{nftest.Fields[0], nftest.Field(1, 0, 0, 0, 1)} {
		f := nftest.RandomPoly(rand.New(rand.NewPCG(1, 1)), k, 6, 3)
		b.Run(nftest.Name(k), func(b *testing.B) {
			over(b, k, func(s *pari.Session, in *parinf.Field) {
				for b.Loop() {
					for range Search(s, in, f, 10000) {
					}
				}
			})
		})
	}
}
