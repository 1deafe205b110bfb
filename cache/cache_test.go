package cache

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/store"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/verifier"
)

const (
	withPoint = "x^6 + 3*x + 4"
	withNone  = "2*x^6 + x + 2"
)

// open returns a cache for which a warning fails the test.
func open(t *testing.T, dir string) *Cache {
	c := Open(dir, Options{Warn: func(err error) { t.Error("warning:", err) }})
	t.Cleanup(func() { must(t, c.Close()) })
	return c
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func proved(t *testing.T, curve arith.Curve, labels ...string) Entry {
	t.Helper()
	result, err := prover.New(prover.Options{SearchHeight: 100}).Prove(t.Context(), curve)
	if err != nil || result.Certificate == nil {
		t.Fatalf("%v: %+v, %v", curve, result, err)
	}
	return Entry{Curve: curve, Certificate: result.Certificate, Labels: labels, Outcome: Outcome(result.Outcome)}
}

func undecided(text string, height int, timeout time.Duration, labels ...string) Entry {
	return Entry{Curve: known.Curve(text), Labels: labels, Attempts: []Attempt{{Effort{SearchHeight: height}, timeout, "a reason"}}}
}

func put(t *testing.T, c *Cache, entries ...Entry) {
	t.Helper()
	for _, e := range entries {
		must(t, c.Put(t.Context(), e))
	}
	must(t, c.Flush(t.Context()))
}

// contents describes all entries, in a fixed order.
func contents(t *testing.T, c *Cache) (lines []string) {
	t.Helper()
	for e, err := range c.All(t.Context()) {
		must(t, errors.Join(err, e.Check()))
		line := fmt.Sprint(e.Curve, " ", e.Outcome, " ", e.Labels)
		for _, a := range e.Attempts {
			line += fmt.Sprint(" ", a.Effort.SearchHeight, "/", a.Timeout)
		}
		if e.Selmer != nil {
			line += fmt.Sprint(" size ", len(e.Selmer.Classes))
		}
		lines = append(lines, line)
	}
	slices.Sort(lines)
	return lines
}

func wantContents(t *testing.T, c *Cache, want ...string) {
	t.Helper()
	if got := contents(t, c); !slices.Equal(got, want) {
		t.Errorf("the cache holds\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// disguise returns another model of a curve, half the time with an h.
func disguise(r *rand.Rand, c arith.Curve) arith.Curve {
	var q nf.Field
	small := func() int64 { return r.Int64N(9) - 4 }
	for {
		a, b, cc, d, s := small(), small(), small(), small(), small()
		if a*d == b*cc || s == 0 {
			continue
		}
		f := q.Substitute(q.CompleteSquare(c.F, c.H), 2*c.Genus()+2, nf.Int64(a), nf.Int64(b), nf.Int64(cc), nf.Int64(d))
		f = q.PolyScale(f, q.Div(nf.Int64(s*s), nf.Int64(9)))
		if r.IntN(2) == 0 {
			return arith.Curve{F: f}
		}
		h := nf.Ints(small(), 1)
		return arith.Curve{F: nf.PolySub(f, q.PolyMul(h, h)), H: q.PolyScale(h, nf.Int64(2))}
	}
}

func TestACurveIsFoundUnderAnyModel(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	c := open(t, t.TempDir())
	for _, text := range []string{withPoint, withNone, "x^5 + 7", "-x^6 - 1", "3x^6 + 3x + 3*2", "2x^4 - 34", "[x^8+x+3, x^4+x]"} {
		stored := proved(t, disguise(r, known.Curve(text)), text)
		must(t, c.Put(t.Context(), stored))
		for range 10 {
			asked := disguise(r, known.Curve(text))
			e, err := c.Get(t.Context(), asked)
			must(t, err)
			statement, err := verifier.Verify(e.Certificate)
			must(t, err)
			if statement.CurveText() != asked.String() || e.Outcome != stored.Outcome || !e.Moved || !e.Recent || !slices.Equal(e.Labels, stored.Labels) {
				t.Fatalf("%v: got %+v, which proves: %s", asked, e, statement.Proved())
			}
		}
	}
	if _, err := c.Get(t.Context(), known.Curve("-2x^6 - x - 2")); err != ErrMiss {
		t.Errorf("a twist gives the error %v", err)
	}
}

func TestNothingIsStoredUnverified(t *testing.T) {
	c := open(t, t.TempDir())
	good := proved(t, known.Curve(withNone))
	for name, e := range map[string]Entry{
		"another curve":  {Curve: known.Curve(withPoint), Certificate: good.Certificate},
		"another field":  {Curve: known.CurveOver("a^2-2", withNone), Certificate: good.Certificate},
		"cut short":      {Curve: good.Curve, Certificate: good.Certificate[:len(good.Certificate)-1]},
		"no certificate": {Curve: good.Curve, Outcome: Descent},
		"a false size":   {Curve: good.Curve, Certificate: good.Certificate, Selmer: &SelmerSet{Classes: []SelmerClass{{Delta: nf.Ints(1)}}}},
	} {
		if c.Put(t.Context(), e) == nil {
			t.Errorf("%s: the entry is taken", name)
		}
	}
	wantContents(t, c)
}

func TestABadEntryIsAMissWithAWarningAndIsReplaced(t *testing.T) {
	curve := known.Curve(withPoint)
	m, foreign := modelOf(curve), proved(t, known.Curve(withNone)).Certificate
	lie, err := encoding.Marshal([]record{{model: m, Outcome: Descent, Certificate: foreign}})
	must(t, err)
	for _, value := range [][]byte{lie, []byte("rubbish")} {
		warnings := 0
		c := Open(t.TempDir(), Options{Warn: func(error) { warnings++ }})
		defer c.Close()
		key, _ := classKey(t.Context(), curve, m)
		_, err := c.store.Swap(t.Context(), []store.Swap{{Key: key, New: value}})
		must(t, err)
		for i, asked := range []arith.Curve{curve, known.Curve("x^6 - 3x + 4")} {
			if e, err := c.Get(t.Context(), asked); err != ErrMiss || warnings != i+1 {
				t.Errorf("%v: got %+v, error %v, %d warnings", asked, e, err, warnings)
			}
		}
		put(t, c, proved(t, curve))
		wantContents(t, c, withPoint+" point []")
	}
}

func TestAttemptsAddUpUntilADecisionReplacesThem(t *testing.T) {
	c := open(t, t.TempDir())
	put(t, c, undecided(withNone, 10, 0, "a"), undecided(withNone, 100, 0), undecided(withNone, 50, 0, "b"))
	put(t, c, undecided(withNone, 1000, time.Second), undecided(withNone, 1000, time.Minute))
	wantContents(t, c, withNone+" undecided [a b] 100/0s 1000/1m0s")
	put(t, c, proved(t, known.Curve("2x^6 - x + 2"), "c"), undecided(withNone, 5000, 0, "d"))
	wantContents(t, c, "2*x^6 - x + 2 descent [a b c d]")
}

func TestCovers(t *testing.T) {
	base := Effort{SearchHeight: 100, PrimeBound: 50}
	ended, timedOut := Attempt{Effort: base}, Attempt{Effort: base, Timeout: time.Minute}
	for _, test := range []struct {
		attempt Attempt
		effort  Effort
		timeout time.Duration
		want    bool
	}{
		{ended, base, 0, true},
		{ended, Effort{10, 5, false}, time.Hour, true},
		{ended, Effort{101, 50, false}, 0, false},
		{ended, Effort{100, 51, false}, 0, false},
		{ended, Effort{100, 0, false}, 0, false},
		{ended, Effort{100, 50, true}, 0, false},
		{Attempt{Effort: Effort{100, 0, false}}, base, 0, false},
		{timedOut, base, time.Minute, true},
		{timedOut, base, time.Hour, false},
		{timedOut, base, 0, false},
		{timedOut, Effort{10, 50, false}, time.Minute, false},
	} {
		if got := test.attempt.Covers(test.effort, test.timeout); got != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

func TestACurveKeepsFewModels(t *testing.T) {
	dir := t.TempDir()
	c := open(t, dir)
	for i := range 3 * maxModels {
		must(t, c.Put(t.Context(), proved(t, known.Curve(fmt.Sprintf("(x+%d)^5 + 1", i)), fmt.Sprint(i))))
	}
	must(t, c.Flush(t.Context()))
	put(t, open(t, dir), proved(t, known.Curve("(x-1)^5 + 1"), "late"))
	entries, labels := 0, 0
	for e, err := range c.All(t.Context()) {
		must(t, err)
		entries, labels = entries+1, labels+len(e.Labels)
	}
	if entries != maxModels || labels != 3*maxModels+1 {
		t.Errorf("%d entries with %d labels", entries, labels)
	}
}

func TestRemove(t *testing.T) {
	c := open(t, t.TempDir())
	put(t, c, sampleEntries(t)...)
	n, err := c.Remove(t.Context(), known.Curve("-2x^6 + 3x^4 + x^2 + 2"))
	if err != nil || n != 2 {
		t.Errorf("removed %d of a verdict and a Selmer set, error %v", n, err)
	}
	_, err = c.RemoveFunc(t.Context(), func(e Entry) bool { return e.Outcome != Descent })
	must(t, err)
	wantContents(t, c, withNone+" descent [first]")
	must(t, c.Clear(t.Context()))
	wantContents(t, c)
}

func TestPrefetchHidesNoLaterPut(t *testing.T) {
	c := open(t, t.TempDir())
	early, late := proved(t, known.Curve(withNone)), proved(t, known.Curve(withPoint))
	put(t, c, early)
	c.Prefetch(t.Context(), []arith.Curve{early.Curve, late.Curve})
	must(t, c.Put(t.Context(), late))
	for _, want := range []Entry{early, late, early} {
		if e, err := c.Get(t.Context(), want.Curve); err != nil || e.Outcome != want.Outcome {
			t.Errorf("%v: got %q, error %v", want.Curve, e.Outcome, err)
		}
	}
}
