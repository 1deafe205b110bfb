package prover

import (
	"fmt"
	"math/rand/v2"
	"syscall"
	"testing"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/known"
)

// processTime returns the CPU time that work takes.
func processTime(b *testing.B, work func()) time.Duration {
	now := func() time.Duration {
		var usage syscall.Rusage
		if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
			b.Fatal(err)
		}
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	start := now()
	work()
	return now() - start
}

// bnfinitTime returns the CPU time of bnfinit(·, 1) on reduced polynomials for
// the fields of A. Finding those polynomials is not counted.
func bnfinitTime(b *testing.B, curve arith.Curve) (total time.Duration) {
	nftest.WithPARI(b, func(s *pari.Session) {
		k := parinf.New(s, nf.New(curve.Field))
		fields := s.Call("(K, f)->[polredbest(rnfequation(K, h / pollead(h))) | h <- Vec(nffactor(K, f)[, 1])]",
			k.NF, k.Poly(k.K.CompleteSquare(curve.F, curve.H)))
		for _, field := range fields.Items() {
			total += processTime(b, func() { s.Call("bnfinit", field, s.Small(1)) })
		}
	})
	return total
}

// benchmarkSelmer reports the CPU time of Selmer beside that of bnfinit. It
// leaves out the curves with no local points, which need no class group.
func benchmarkSelmer(b *testing.B, curves []arith.Curve) {
	var ours, floor time.Duration
	count := 0
	for b.Loop() {
		for _, curve := range curves {
			var set SelmerSet
			if took := processTime(b, func() { set = mustSelmer(b, New(Options{}), curve) }); len(set.Assumes) > 0 {
				ours, floor, count = ours+took, floor+bnfinitTime(b, curve), count+1
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(count)/float64(b.N), "curves")
	b.ReportMetric(ours.Seconds()*1000/float64(count), "ms/curve")
	b.ReportMetric(float64(ours)/float64(floor), "selmer/bnfinit")
}

// BenchmarkSelmerOverQuadraticFields takes random sextics whose coefficients have
// coordinates up to a height, five over each of four fields.
func BenchmarkSelmerOverQuadraticFields(b *testing.B) {
	for _, height := range []int64{1, 2, 3} {
		var curves []arith.Curve
		for i, text := range []string{"a^2-2", "a^2+a+2", "a^2+1", "a^2-a-1"} {
			random, k := rand.New(rand.NewPCG(4, uint64(i))), nf.New(known.CurveOver(text, "x^3+1").Field)
			for len(curves) < 5*(i+1) {
				curve := arith.Curve{Field: k.Modulus()}
				for range 7 {
					curve.F = append(curve.F, nftest.RandomElem(random, k, height))
				}
				if len(curve.F[6]) > 0 && curve.Check() == nil {
					curves = append(curves, curve)
				}
			}
		}
		b.Run(fmt.Sprint("height=", height), func(b *testing.B) { benchmarkSelmer(b, curves) })
	}
}
