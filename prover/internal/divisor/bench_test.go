package divisor

import (
	"fmt"
	"syscall"
	"testing"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor/scan"
	"github.com/twocover/twocover/prover/internal/divisor/xi"
)

func cpuSeconds(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

// BenchmarkGenerator is the whole search for the hard curve's generator.
func BenchmarkGenerator(b *testing.B) {
	inSession(b, func(s *pari.Session) {
		p := hardProblem(s)
		start := cpuSeconds(b)
		for b.Loop() {
			if len(New(s, *p).Run(1000)) != 1 {
				b.Fatal("no generator")
			}
		}
		b.ReportMetric((cpuSeconds(b)-start)*1e3/float64(b.N), "cpu-ms/op")
	})
}

// BenchmarkCandidates scans the shortest vectors in the lattice of that generator,
// on one core, and builds its tables each time.
func BenchmarkCandidates(b *testing.B) {
	for _, size := range []float64{8e6, 1e8, 4e9} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			inSession(b, func(s *pari.Session) {
				p := hardProblem(s)
				l := xi.New(s, p.G, p.Factors, p.Primes, [][]zx.Poly{p.Basis[0].Parts}).Lattices(s, f2.Unit(0), 5)[0]
				l = l.Refine(s).Lattice
				start, ticks := cpuSeconds(b), int64(0)
				for b.Loop() {
					for shell := scan.NewCurve(p.G).NewShell(&l.Lattice, 0, size, 1); !shell.Done(); {
						_, spent := shell.Next()
						ticks += spent
					}
				}
				seconds := cpuSeconds(b) - start
				b.ReportMetric(size*float64(b.N)/seconds/1e6, "million/cpu-s")
				b.ReportMetric(seconds*1e9/float64(ticks), "cpu-ns/tick")
			})
		})
	}
}
