package prover

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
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

const sectionNineQuartic = "-(2a+3)x^4 + (4a+6)x^3 - (18a+24)x^2 + (16a+24)x + 2a+4"

func TestOutcomesOverNumberFields(t *testing.T) {
	for _, c := range []struct {
		field, curve string
		outcome      Outcome
		place        string
	}{
		{"a^2-2", sectionNineQuartic, Descent, ""},
		{"a^2-2", "(" + sectionNineQuartic + ")*(10^40+121)^2/49", Descent, ""},
		{"2a^2-1", strings.ReplaceAll(sectionNineQuartic, "a", "*(2a)"), Descent, ""},
		{"a^2-3", "-32x^6 - 12x^4 + 20x^2 + 13", Local, "(13, "},
		{"a^2-2", "a*(x^6+x+5)", Local, "real (-2 < a < 0)"},
		{"a^2-2", "2x^6 + x + 2", Point, ""},
		{"a^3-a^2-2a-8", "y^2 + a*x*y = x^5 + 3", Point, ""},
		{"a^2+5", "y^2 + (x^3+a)*y = 3x^6 + x/2 - 3/2 + a", Point, ""},
	} {
		result := newWatched(Options{}).decide(t, known.CurveOver(c.field, c.curve))
		if result.Outcome != c.outcome || !strings.Contains(result.Place, c.place) {
			t.Errorf("%s over %s: %s at %q (%s), want %s at %q", c.curve, c.field, result.Outcome, result.Place, result.Reason, c.outcome, c.place)
		}
	}
}

func TestLocalObstructionAtAHugePrimeOfAField(t *testing.T) {
	// 2¹²⁷ − 1 splits in Q(√2), and −1 is no square modulo it.
	result := newWatched(Options{}).decide(t, known.CurveOver("a^2-2", "-(x^2+1)^2 + (2^127-1)*(2x^4+x+2)"))
	if !strings.HasPrefix(result.Place, "(170141183460469231731687303715884105727, ") {
		t.Errorf("got %s at %q", result.Outcome, result.Place)
	}
}

func TestFieldOfHighDegreeWithTwoInert(t *testing.T) {
	const field = "a^20+a^3+1"
	options := Options{SearchHeight: 10}
	if result := newWatched(options).decide(t, known.CurveOver(field, "-(x^2+1)^2 + 103*(x^4+x+a)")); !strings.HasPrefix(result.Place, "(103, ") {
		t.Errorf("got %s at %q", result.Outcome, result.Place)
	}
	if result := newWatched(options).decide(t, known.CurveOver(field, "3x^6+3x+3+9a")); !strings.Contains(result.Reason, "discs at the prime (2") {
		t.Errorf("got %s: %s", result.Outcome, result.Reason)
	}
}

func TestReducibleFieldIsAnError(t *testing.T) {
	curve := arith.Curve{Field: nftest.Elem(4, 0, 0, 0, 1), F: nf.Ints(1, 1, 0, 1)}
	if _, err := New(Options{}).Prove(t.Context(), curve); !errors.Is(err, parinf.ErrReducible) {
		t.Errorf("got %v", err)
	}
	if _, err := New(Options{}).Selmer(t.Context(), known.CurveOver("a^2-4", "x^3+1")); !errors.Is(err, parinf.ErrReducible) {
		t.Errorf("Selmer: got %v", err)
	}
}

func TestTimeoutOverAFieldIsUndecidedAndCancellingIsAnError(t *testing.T) {
	curve := known.CurveOver("a^2+7", "-(x^2+1)^2 + (2^521-1)*(2^607-1)*(2x^4+x+2)")
	result := newWatched(Options{Timeout: 200 * time.Millisecond, SearchHeight: 1}).decide(t, curve)
	if result.Outcome != Undecided || !result.TimedOut || !strings.Contains(result.Reason, "time ran out") {
		t.Errorf("got %+v", result)
	}
	ctx, cancel := context.WithCancel(t.Context())
	p := New(Options{Progress: func(string) { cancel() }})
	if _, err := p.Prove(ctx, curve); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSelmerRankOverAQuadraticField(t *testing.T) {
	p, positive := New(Options{SearchHeight: 10}), 0
	for _, e := range [][2]int{{-1, 0}, {-25, 0}, {0, -2}, {-7, 10}, {1, 2}, {-16, 16}} {
		// bounds returns PARI's lower bound on the rank of a twist, and the
		// dimension of its 2-Selmer group.
		bounds := func(d int) (rank, selmer int) {
			nftest.WithPARI(t, func(s *pari.Session) {
				curve := s.Call("ellinit", s.Vec(s.Small(e[0]*d*d), s.Small(e[1]*d*d*d)))
				rank = s.Call("ellrank", curve).At(0).Small()
				selmer = s.Call("ell2cover", curve).Len()
			})
			return rank, selmer
		}
		text := fmt.Sprintf("x^3+(%d)x+(%d)", e[0], e[1])
		rank, selmer := bounds(1)
		if size := len(mustSelmer(t, p, known.Curve(text)).Classes); size != 1<<selmer {
			t.Errorf("%s has %d classes, and PARI says 2^%d", text, size, selmer)
		}
		for _, d := range []int{-5, 10, -7, 2, 5} {
			twisted, _ := bounds(d)
			size := len(mustSelmer(t, p, known.CurveOver(fmt.Sprintf("a^2-(%d)", d), text)).Classes)
			if size < 1<<(rank+twisted) || size&(size-1) != 0 {
				t.Errorf("%s over Q(√%d) has %d classes, but the ranks are %d and %d", text, d, size, rank, twisted)
			}
			positive += min(rank, twisted, 1)
		}
	}
	if positive < 5 {
		t.Errorf("only %d cases had two positive ranks", positive)
	}
}

func TestSelmerExampleOverQSqrt2(t *testing.T) {
	curve := known.CurveOver("a^2-2", "x^3+(2-2a)x+(2-9a)")
	delta := known.CurveOver("a^2-2", "x^3+x^2+(8-4a)x+13-6a").F[:3]
	set, matches := mustSelmer(t, New(Options{}), curve), 0
	err := pari.Do(t.Context(), func(s *pari.Session) error {
		k := parinf.New(s, nf.New(curve.Field))
		for _, class := range set.Classes {
			// A generator of the cubic field is a square if x² − δ splits there, and
			// then its characteristic polynomial in x² is reducible.
			square := s.Call("(K, f, d)->#nffactor(K, subst(charpoly(Mod(d, f)), 'x, 'x^2))~ > 1",
				k.NF, k.Poly(curve.F), k.Poly(k.K.PolyMul(delta, class.Delta)))
			if square.Bool() && len(class.Points) == 0 {
				matches++
			}
		}
		return nil
	})
	if err != nil || matches != 1 {
		t.Errorf("the paper's class is in the set %d times (%v)", matches, err)
	}
	checkSelmerCertificate(t, set)

	quartic := known.CurveOver("a^2-2", "-(2a+3)x^4+(4a+6)x^3-(18a+24)x^2+(16a+24)x+2a+4")
	if set := mustSelmer(t, New(Options{}), quartic); len(set.Classes) > 0 || set.inner.Set.Insoluble {
		t.Errorf("the paper's quartic has %d classes, or no local points", len(set.Classes))
	} else {
		checkSelmerCertificate(t, set)
	}
}

func TestSelmerOverAFieldCanBeCertified(t *testing.T) {
	set := mustSelmer(t, New(Options{Certify: true}), known.CurveOver("a^2+5", "(x^2+5)(x^2+a)"))
	if proved := checkSelmerCertificate(t, set); len(set.Assumes) > 0 || slices.Contains(proved.Assumes, "GRH") {
		t.Errorf("the set assumes %v, and its certificate %v", set.Assumes, proved.Assumes)
	}
}

func TestTheSpanIsProvedOverAField(t *testing.T) {
	for _, test := range []struct {
		field, curve string
		grh          bool
	}{
		{"a^2+1", "x^3+a*x+1", false},
		{"a^2+21", "x^4+a*x+1", true},              // the class group of k has 2-rank 2
		{"a^2+105", "x^3+a*x^2-(2+a)x+1", false},   // the sieve finds no relations for k
		{"a^2+1", "(x-3-2a)(x^3+x)", false},        // 13 has one place in S, and one outside
		{"3a^2+a+2", "x^4/3+a/7x+1", true},         // nothing is integral
		{"a^3-a^2-2a-8", "(x^2+a)(x+1)", false},    // 2 divides every index
		{"a^2+5", "(x-1000)^4+a(x-1000)+1", false}, // far from reduced
	} {
		set := mustSelmer(t, New(Options{}), known.CurveOver(test.field, test.curve))
		if proved := checkSelmerCertificate(t, set); proved.Classes == 0 || len(proved.Assumes) > 0 != test.grh {
			t.Errorf("%s over %s: the %s claim assumes %v", test.curve, test.field, proved.Claim, proved.Assumes)
		}
	}
}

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
