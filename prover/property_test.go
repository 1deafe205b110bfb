package prover

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/testkit"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/search"
	"github.com/twocover/twocover/prover/internal/shrink"
)

// anotherModel returns another model of a curve over Q, by a change of x with entries
// of the given size, a rational scale of y, and half of the time a shift of y.
func anotherModel(random *rand.Rand, curve arith.Curve, bits int) arith.Curve {
	number := func() nf.Elem {
		n := new(big.Int)
		for n.BitLen() < bits {
			n.Lsh(n, 1).SetBit(n, 0, random.UintN(2))
		}
		return nf.Sub(nf.Int(n), nf.Int64(random.Int64N(5)))
	}
	k, r := nf.Q, nf.Q.CompleteSquare(curve.F, curve.H)
	a, b, c, d := number(), number(), number(), number()
	if nf.Equal(k.Mul(a, d), k.Mul(b, c)) {
		return anotherModel(random, curve, bits)
	}
	scale := nf.Rat(big.NewRat(1+random.Int64N(12), 1+random.Int64N(12)))
	r = k.PolyScale(k.Substitute(r, len(r)&^1, a, b, c, d), k.Mul(scale, scale))
	if random.IntN(2) == 0 {
		return arith.Curve{F: r}
	}
	h := nf.Ints(random.Int64N(3), random.Int64N(3), 1)
	return arith.Curve{F: k.PolyScale(nf.PolySub(r, k.PolyMul(h, h)), nf.Rat(big.NewRat(1, 4))), H: h}
}

func TestAChangeOfModelChangesNoOutcome(t *testing.T) {
	random, w, seen := rand.New(rand.NewPCG(4, 1)), newWatched(Options{Timeout: 20 * time.Second}), map[Outcome]int{}
	for i, row := range known.Families() {
		if open := row.Outcome == "open"; open && !strings.HasSuffix(row.Source, "height 10") || !open && i%3 != 0 {
			continue
		}
		want, other := w.decide(t, row.Curve()), anotherModel(random, row.Curve(), []int{1, 2, 5, 20, 300}[i%5])
		if got := w.decide(t, other); got.Outcome != want.Outcome || got.Place != want.Place {
			t.Errorf("%s is %s %s, but its model %v is %s %s %s", row.Text, want.Outcome, want.Place, other, got.Outcome, got.Place, got.Reason)
		}
		seen[want.Outcome]++
	}
	if len(seen) != 4 {
		t.Errorf("outcomes met: %v", seen)
	}
}

// The places of a field have several names, and a curve may fail at several.
func TestAChangeOfModelOverAFieldChangesNoOutcome(t *testing.T) {
	random, w, seen := rand.New(rand.NewPCG(4, 2)), newWatched(Options{SearchHeight: 300, Timeout: time.Minute}), map[Outcome]int{}
	curves := []arith.Curve{known.CurveOver("a^2-2", sectionNineQuartic), known.CurveOver("a^3-a^2-2a-8", "2x^4-34"), known.CurveOver("a^2-3", "-32x^6-12x^4+20x^2+13")}
	for i := range 24 {
		curve := known.CurveOver([]string{"a^2-2", "a^2+5", "a^2+3", "3a^2-5", "a^3-2", "a^2-a-1"}[i%6], "x^3+1")
		if curve.F = nftest.DensePoly(random, nf.New(curve.Field), 5+i/18*2, 2); curve.Check() == nil {
			curves = append(curves, curve)
		}
	}
	for i, curve := range curves {
		k, height := nf.New(curve.Field), []int64{999, 999, 30, 3}[i%4]
		entry := func() nf.Elem { return nftest.DensePoly(random, k, 1, height)[0] }
		a, b, c, d, scale := entry(), entry(), entry(), entry(), nftest.RandomNonZero(random, k, 5)
		if nf.Equal(k.Mul(a, d), k.Mul(b, c)) {
			continue
		}
		other := arith.Curve{Field: curve.Field, F: k.PolyScale(k.Substitute(curve.F, len(curve.F)&^1, a, b, c, d), k.Mul(scale, scale))}
		want, got := w.decide(t, curve), w.decide(t, other)
		if got.Outcome != want.Outcome {
			t.Errorf("%s over %s is %s, but its model %s is %s %s", curve, nftest.Name(k), want.Outcome, other, got.Outcome, got.Reason)
		}
		// Beyond the curve and the change, the proof is about as small as before.
		if own := len(other.String()); len(got.Certificate) > 2*len(want.Certificate)+own {
			t.Errorf("%s over %s has a certificate of %d bytes, and its model one of %d", curve, nftest.Name(k), len(want.Certificate), len(got.Certificate))
		}
		seen[want.Outcome]++
	}
	if seen[Point] == 0 || seen[Local] == 0 || seen[Descent] == 0 {
		t.Errorf("outcomes met: %v", seen)
	}
}

// The curves have each pair of parities of the degree, before and after reduction.
func TestASelmerSetOverAFieldIsFoundOnAReducedModel(t *testing.T) {
	random, p := rand.New(rand.NewPCG(4, 3)), New(Options{SearchHeight: 1})
	for i, test := range [][2]string{
		{"a^2-2", "3x^6+x+1"}, {"a^2-2", "x^3+(2-2a)x+(2-9a)"}, {"a^2+5", "x^5+a*x+3"}, {"3a^2-5", "(x^2+a)(x^2+2x+5)"},
		{"a^3+a+1", "3x^3+a*x+1"}, {"a^2+1", "(x^3+2x+3a)(x-7)(x^2+5)"},
	} {
		curve := known.CurveOver(test[0], test[1])
		k, want := nf.New(curve.Field), mustSelmer(t, p, curve)
		for _, affine := range []bool{false, true} {
			entry := func() nf.Elem { return nftest.DensePoly(random, k, 1, 999)[0] }
			m := certificate.Model{A: entry(), B: entry(), C: entry(), D: entry()}
			if affine {
				m.C = nil
			}
			other := arith.Curve{Field: curve.Field, F: k.Substitute(curve.F, len(curve.F)&^1, m.A, m.B, m.C, m.D)}
			got := mustSelmer(t, p, other)
			checkSelmerCertificate(t, got)
			data, _ := got.Certificate(t.Context())
			if cert, _ := certificate.Decode(data); len(got.Classes) != len(want.Classes) || cert.Selmer.Model == nil {
				t.Fatalf("curve %d has %d classes, and its model %v has %d, or no change", i, len(want.Classes), other, len(got.Classes))
			}
			// Points that the short search has missed show that the classes are written on the user's model.
			for _, class := range mustSelmer(t, New(Options{SearchHeight: 300}), curve).Classes {
				for _, point := range class.Points {
					checkClassAt(t, got, model.X{Infinite: point.Infinite, Value: point.X}.After(k, &m))
				}
			}
		}
	}
}

// checkClassAt checks that x − θ times the Delta of its class is a square, up to a scalar for even
// degree. At each prime of degree 1 of k, its characters at the roots are then all 1, or all equal.
func checkClassAt(t *testing.T, set SelmerSet, x model.X) {
	curve := set.inner.Curve
	if x.Infinite || len(curve.K.Eval(curve.G, x.Value)) == 0 {
		return
	}
	point, err := set.PointAt(t.Context(), x.Value, false)
	testkit.Must(t, err)
	index, err := set.ClassOf(t.Context(), point)
	testkit.Must(t, err)
	nftest.WithPARI(t, func(s *pari.Session) {
		k := parinf.New(s, curve.K)
		product := curve.K.PolyMul(set.Classes[index].Delta, nf.Poly{x.Value, nf.Int64(-1)})
		if !s.Call(`(K, g, d)->forprime(p = 10^9, 10^9 + 2000, foreach(polrootsmod(K.pol, p), r,
				my(at = f->subst(liftpol(f), 'y, r) * Mod(1, p), v = Set([issquare(subst(at(d), 'x, t)) | t <- polrootsmod(at(g))]));
				if(#v > 1 || v == [0] && poldegree(g) % 2, return(0)))); 1`, k.NF, k.Poly(curve.G), k.Poly(product)).Bool() {
			t.Errorf("on %v, x = %s has not the class %s", curve.Curve, nf.Format(x.Value), deltaTexts(set)[index])
		}
	})
}

func TestPointsOverAFieldOnLargeModelsAndInSubfields(t *testing.T) {
	for _, c := range [][3]string{
		{"a^2-2", "3(x-1000)^6+(x-1000)+1", "1000"},
		{"a^2-2", "3(x-1000a)^5+(x-1000a)+1", "1000*a"},
		{"a^4-2", "(113x-355)(x^3+a*x+5)+1", "355/113"},
		{"a^4-2", "(17x-20a^2-19)(x^3+a*x+5)+1", "20/17*a^2 + 19/17"},
	} {
		curve := known.CurveOver(c[0], c[1])
		var found []string
		nftest.WithPARI(t, func(s *pari.Session) {
			k, m := parinf.New(s, nf.New(curve.Field)), model.NewCurve(curve)
			g, change := shrink.Model(s, k, m.G)
			for _, x := range append(search.All(s, k, m, 1600), search.Moved(s, k, g, change, 100)...) {
				found = append(found, nf.Format(x.Value))
			}
		})
		if !slices.Contains(found, c[2]) {
			t.Errorf("%s over %s: found x = %v", c[1], c[0], found)
		}
	}
}

// The point is beyond the search, so the relations and the class group both get
// their chance to go wrong.
func TestAPlantedPointIsNeverDenied(t *testing.T) {
	random, w, undecided := rand.New(rand.NewPCG(4, 2)), newWatched(Options{SearchHeight: 1}), 0
	for range 60 {
		f := make([]int64, 5+2*random.IntN(2))
		for i := range f {
			f[i] = random.Int64N(7) - 3
		}
		g := nf.Ints(f...)
		x := nf.Rat(big.NewRat(2+random.Int64N(9), 11))
		curve := arith.Curve{F: nf.Q.PolyScale(g, nf.Q.Eval(g, x))}
		if curve.Check() != nil {
			continue
		}
		switch got := w.decide(t, curve).Outcome; got {
		case Local, Descent:
			t.Errorf("%v has a point at %s, but is %s", curve, nf.Format(x), got)
		case Undecided:
			undecided++
		}
	}
	if undecided < 15 {
		t.Errorf("only %d curves went through the descent", undecided)
	}
}

func TestTwistsThatShareRelationsKeepTheirOutcomes(t *testing.T) {
	g := known.Curve("14x^6-84x^5-57x^4-14x^3-50x^2-40x+51").F
	shared, descents := New(Options{}), make([]int, 2)
	var jobs sync.WaitGroup
	for job := range descents {
		jobs.Go(func() {
			for d := int64(job + 1); d < 60; d += 2 {
				curve := arith.Curve{F: nf.Q.PolyScale(g, nf.Int64(d))}
				alone, err := New(Options{}).Prove(t.Context(), curve)
				got, sharedErr := shared.Prove(t.Context(), curve)
				if err != nil || sharedErr != nil || got.Outcome != alone.Outcome {
					t.Errorf("twist %d: %s (%v) in a batch, %s (%v) alone", d, got.Outcome, sharedErr, alone.Outcome, err)
				}
				if got.Outcome == Descent {
					descents[job]++
				}
			}
		})
	}
	if jobs.Wait(); descents[0]+descents[1] < 10 {
		t.Errorf("%v descents", descents)
	}
}

func TestAPrimeBoundLeavesACurveUndecided(t *testing.T) {
	curve := known.Curve("-x^6+2x^5+3x^4-x^3+x^2+x-3")
	if got := newWatched(Options{PrimeBound: 72}).decide(t, curve); got.Outcome != Undecided || !strings.Contains(got.Reason, "above 72") {
		t.Errorf("got %+v", got)
	}
	if got := newWatched(Options{PrimeBound: 73}).decide(t, curve); got.Outcome != Descent {
		t.Errorf("got %+v", got)
	}
}

// hardNumber is the product of two primes of 60 and 68 digits.
const hardNumber = "(10^59+19)*(7^80+106)"

func TestTimeRunsOutWithAReason(t *testing.T) {
	curve := known.Curve(hardNumber + "*(x^6+x^5)*17^2+x^3+x+9*8+17")
	got, err := New(Options{Timeout: 300 * time.Millisecond, SearchHeight: 10}).Prove(t.Context(), curve)
	if err != nil || got.Outcome != Undecided || !got.TimedOut || !strings.Contains(got.Reason, "factoring") {
		t.Errorf("got %+v, %v", got, err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := New(Options{}).Prove(ctx, curve); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v once the context had ended", err)
	}
}

func TestHugeModelsAreDecided(t *testing.T) {
	var genus50, dense string
	for _, row := range known.Published() {
		if strings.HasPrefix(row.Text, "5*(x^102") {
			genus50 = row.Text
		}
	}
	for i := range 23 {
		dense += fmt.Sprintf("-(%d^1000+%d)*x^%d", 11-i%2, i, i)
	}
	moved := func(f, x string) string { return strings.ReplaceAll(f, "x", "("+x+")") }
	for text, want := range map[string]Outcome{
		"(" + hardNumber + ")^2*(2x^6+x+2)": Descent, // a large square is not factored
		"(2^89-1)*(x^4+1)":                  Local,   // at 2⁸⁹ − 1, which needs a proof: x⁴ + 1 has no root there

		"(10^250+7)^2*(2x^6+x+2)":                    Descent,
		moved("2x^6+x+2", "3^340*x+10^100"):          Descent,
		moved("3x^6+3x+5", "2^500*x+12345"):          Local,
		moved("(3x-1)*(2x^5+x+2)", "7^100*x+10^160"): Point,
		moved(genus50, "x+10^9"):                     Descent,
		moved(genus50, "1000003*x+10^9"):             Descent,
		dense:                                        Local,
	} {
		if got := newWatched(Options{}).decide(t, known.Curve(text)); got.Outcome != want {
			t.Errorf("%.60s is %s (%s), want %s", text, got.Outcome, got.Reason, want)
		}
	}
}
