package prover

import (
	"strings"
	"testing"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/testkit"
	"github.com/twocover/twocover/verifier"
)

// A watched prover notes whether a proof needed a class group.
type watched struct {
	*Prover
	fellBack bool
}

func newWatched(options Options) *watched {
	w := new(watched)
	options.Progress = func(stage string) { w.fellBack = w.fellBack || strings.HasPrefix(stage, "class groups") }
	if options.Timeout == 0 {
		options.Timeout = time.Minute
	}
	w.Prover = New(options)
	return w
}

// decide proves a curve, and checks that its certificate says the same.
func (w *watched) decide(t testing.TB, curve arith.Curve) Result {
	t.Helper()
	w.fellBack = false
	result, err := w.Prove(t.Context(), curve)
	if err != nil {
		t.Fatalf("%v: %v", curve, err)
	}
	if result.Outcome == Undecided {
		return result
	}
	statement, err := verifier.Verify(result.Certificate)
	if err != nil || (statement.Claim == verifier.Point) != (result.Outcome == Point) || arith.Curve(statement.Curve).String() != curve.String() {
		t.Fatalf("%v is %s, but the verifier says %+v, %v", curve, result.Outcome, statement, err)
	}
	return result
}

func TestProveFamilies(t *testing.T) {
	w := newWatched(Options{})
	for _, row := range known.Families() {
		if row.Outcome == "open" && !strings.Contains(row.Source, "quartic") {
			continue // these cost a class group: see TestLongProveOpenCurves
		}
		got := w.decide(t, row.Curve()).Outcome
		if string(got) != row.Outcome && (row.Outcome != "open" || got == Local || got == Descent) {
			t.Errorf("%s is %s, want %s", row.Text, got, row.Outcome)
		}
	}
}

func TestLongProveOpenCurves(t *testing.T) {
	testkit.Long(t)
	w := newWatched(Options{})
	for _, row := range known.Families() {
		if got := w.decide(t, row.Curve()); row.Outcome == "open" && got.Outcome != Point && !strings.Contains(got.Reason, "Selmer set has size") {
			t.Errorf("%s is %s (%s), but its set is not empty", row.Text, got.Outcome, got.Reason)
		}
	}
}

func TestProvePublishedCurvesWithEmptySets(t *testing.T) {
	w, count := newWatched(Options{}), 0
	for _, row := range known.Published() {
		if row.Size != 0 {
			continue
		}
		if count++; w.decide(t, row.Curve()).Outcome != Local && w.decide(t, row.Curve()).Outcome != Descent {
			t.Errorf("%s has no certificate", row.Text)
		}
		if row.Curve().Genus() >= 5 && w.fellBack {
			t.Errorf("%s needed a class group", row.Text)
		}
	}
	if count < 90 {
		t.Errorf("only %d rows", count)
	}
}

func TestProveTable1(t *testing.T) {
	w, late := newWatched(Options{}), 0
	for i, row := range known.Table1() {
		fallsLate := row.Outcome == "descent" && len(row.Detail) >= 4 && row.Detail[0] <= '9'
		if fallsLate {
			late++
		}
		if fallsLate || i%61 == 0 {
			if got := w.decide(t, row.Curve()).Outcome; string(got) != row.Outcome {
				t.Errorf("%s is %s, want %s", row.Text, got, row.Outcome)
			}
		}
	}
	if late != 5 {
		t.Errorf("%d curves fall at a prime above 1000, want 5", late)
	}
}

func TestRelationsAloneProveMostCurves(t *testing.T) {
	w := newWatched(Options{})
	for _, height := range []int{3, 10, 100, 1000} {
		rows, fallbacks := known.Bench(height), 0
		for _, row := range rows {
			if got := w.decide(t, row.Curve()).Outcome; got != Descent {
				t.Errorf("%s is %s", row.Text, got)
			}
			if w.fellBack {
				fallbacks++
				t.Log(row.Text)
			}
		}
		if fallbacks*20 > len(rows) {
			t.Errorf("height %d: %d of %d curves needed a class group", height, fallbacks, len(rows))
		}
	}
}

// Prove skips the good primes at which a sextic misses no class.
func TestUndecidedCurvesNameTheSizeOfTheirSet(t *testing.T) {
	w, count := newWatched(Options{}), 0
	for _, row := range known.Table1() {
		if row.Outcome != "undecided" {
			continue
		}
		if count++; count%30 == 0 {
			if reason := w.decide(t, row.Curve()).Reason; !strings.Contains(reason, "has size "+row.Detail+",") {
				t.Errorf("%s has size %s, but %q", row.Text, row.Detail, reason)
			}
		}
	}
	if count != 1492 {
		t.Errorf("%d undecided rows, want 1492", count)
	}
}
