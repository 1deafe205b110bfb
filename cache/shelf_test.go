package cache

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/verifier"
)

const (
	bySieve    = "-2*x^6 + 2*x^5 + x^4 + 2*x^3 - x^2 - x - 2"
	byChabauty = "x^5 - 14*x^4 + 65*x^3 - 112*x^2 + 60*x"
	byQuotient = "x^6 + 1"
	rankTwo    = "x^5 - x + 1"
)

var quick = prover.New(prover.Options{SearchHeight: 100})

func listed(t *testing.T, text string) Entry {
	t.Helper()
	list, err := quick.Points(t.Context(), known.Curve(text))
	if err != nil || !list.Complete {
		t.Fatalf("%s: %+v, %v", text, list, err)
	}
	return Entry{Curve: known.Curve(text), Certificate: list.Certificate}
}

// ranked returns an entry whose bounds are so much worse than they could be.
func ranked(t *testing.T, text string, below, above int, searches ...Search) Entry {
	t.Helper()
	bounds, err := quick.Rank(t.Context(), known.Curve(text))
	must(t, err)
	cert, err := certificate.Decode(bounds.Certificate)
	must(t, err)
	cert.Rank.Lower -= below
	cert.Rank.Upper += above
	data, err := certificate.Encode(cert)
	must(t, err)
	return Entry{Curve: known.Curve(text), Certificate: data, Rank: &RankNote{bounds.SelmerRank}, Searches: searches}
}

func searched(factor float64, certify bool) Search {
	return Search{Attempt{Effort: Effort{Certify: certify}, Reason: "a reason"}, factor}
}

func partial(text string, points ...[2]int64) Entry {
	e := Entry{Curve: known.Curve(text), Partial: new(PartialList), Searches: []Search{searched(1, false)}}
	for _, p := range points {
		e.Partial.Points = append(e.Partial.Points, certificate.Point{X: nf.Int64(p[0]), Y: nf.Int64(p[1])})
	}
	return e
}

func find(t *testing.T, c *Cache, text string, kind Outcome) Entry {
	t.Helper()
	e, err := c.Find(t.Context(), known.Curve(text), kind, false)
	must(t, err)
	return e
}

// scrambled returns a random model of a curve y² = f.
func scrambled(random *rand.Rand, curve arith.Curve) arith.Curve {
	k, small := nf.Q, func() int64 { return random.Int64N(7) - 3 }
	for {
		a, b, c, d := small(), small(), small(), small()
		if a*d == b*c {
			continue
		}
		m := iso.Model{A: nf.Int64(a), B: nf.Int64(b), C: nf.Int64(c), D: nf.Int64(d), Scale: k.Inv(nf.Int64(1 + random.Int64N(3)))}
		f, h := m.Polynomial(iso.Curve{F: curve.F}), nf.Ints(small(), 0, small())
		return arith.Curve{F: nf.PolySub(f, k.PolyMul(h, h)), H: nf.PolyAdd(h, h)}
	}
}

func TestListsAndRanksAreCarriedToAnyModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, test := range []struct {
		kind, outcome Outcome
		e             Entry
	}{
		{Sieve, Sieve, listed(t, bySieve)},
		{Points, Points, listed(t, byChabauty)},
		{Points, Points, listed(t, byQuotient)},
		{Points, Incomplete, partial(rankTwo, [2]int64{0, 1}, [2]int64{-1, -1})},
		{Rank, Rank, ranked(t, rankTwo, 0, 0)},
		{Rank, Rank, ranked(t, "-x^4 - 3", 0, 0)},
	} {
		c := open(t, t.TempDir())
		put(t, c, test.e)
		want := find(t, c, test.e.Curve.String(), test.kind)
		for range 8 {
			curve := scrambled(random, test.e.Curve)
			e, err := c.Find(t.Context(), curve, test.kind, true)
			must(t, err)
			got, s := e.Statement, want.Statement
			if e.Outcome != test.outcome || modelOf(e.Curve) != modelOf(curve) || got.Method != s.Method || len(got.Points) != len(s.Points) ||
				got.RankLower != s.RankLower || got.RankUpper != s.RankUpper || e.Partial != nil && len(e.Partial.Points) != 2 {
				t.Errorf("%v as %v: %+v", test.e.Curve, curve, e)
			}
			if _, err := c.Get(t.Context(), curve); !errors.Is(err, ErrMiss) {
				t.Errorf("Get answers for %v: %v", curve, err)
			}
		}
	}
}

func TestDivisorsAreCarriedToAnyModel(t *testing.T) {
	random, k, c := rand.New(rand.NewPCG(3, 4)), nf.Q, open(t, t.TempDir())
	put(t, c, ranked(t, rankTwo, 0, 0))
	for range 20 {
		curve := scrambled(random, known.Curve(rankTwo))
		e, err := c.Find(t.Context(), curve, Rank, false)
		must(t, err)
		cert, err := certificate.Decode(e.Certificate)
		must(t, err)
		for _, d := range cert.Rank.Descent.Divisors {
			u, v := (*iso.Model)(cert.Rank.Descent.Model).Divisor(iso.Curve{F: curve.F, H: curve.H}, d.U, d.V)
			if len(u) < 2 || len(u)%2 != len(d.U)%2 || len(k.PolyMod(nf.PolySub(k.PolyMul(v, nf.PolyAdd(v, curve.H)), curve.F), u)) > 0 {
				t.Errorf("on %v: [%s, %s]", curve, nf.FormatPoly(u, "x"), nf.FormatPoly(v, "x"))
			}
		}
	}
}

func TestABetterResultReplacesAWorseOne(t *testing.T) {
	c := open(t, t.TempDir())
	bounds := func() string {
		e := find(t, c, rankTwo, Rank)
		return fmt.Sprint(e.Statement.RankLower, e.Statement.RankUpper, len(e.Searches), len(contents(t, c)))
	}
	for _, step := range []struct {
		e    Entry
		want string // the bounds, the searches and the entries
	}{
		{Entry{Curve: known.Curve(rankTwo), Rank: &RankNote{-1}, Searches: []Search{searched(1, false)}}, "0 0 1 1"},
		{ranked(t, rankTwo, 2, 1, searched(2, false)), "0 3 1 1"},
		{ranked(t, rankTwo, 1, 1, searched(1, true)), "1 3 2 1"},
		{ranked(t, rankTwo, 2, 1, searched(3, false)), "1 3 2 1"},
		{ranked(t, "-x^5 + x + 1", 0, 0), "2 2 0 1"},
		{ranked(t, rankTwo, 1, 0, searched(9, false)), "2 2 0 1"},
	} {
		if put(t, c, step.e); bounds() != step.want {
			t.Errorf("got %s, want %s", bounds(), step.want)
		}
	}

	c = open(t, t.TempDir())
	put(t, c, partial(byQuotient, [2]int64{0, 1}), partial(byQuotient, [2]int64{0, -1}, [2]int64{0, 1}))
	if e := find(t, c, byQuotient, Points); len(e.Partial.Points) != 2 {
		t.Errorf("the lists do not add up: %+v", e.Partial)
	}
	put(t, c, listed(t, byQuotient), partial(byQuotient))
	wantContents(t, c, byQuotient+" points []")
	if _, err := c.Find(t.Context(), known.Curve(byQuotient), Sieve, false); !errors.Is(err, ErrMiss) {
		t.Errorf("a list passes for a verdict of the sieve: %v", err)
	}
}

func TestAResultWithoutGRHReplacesOneWithIt(t *testing.T) {
	const curve = "3*x^6 + x + 1" // whose Minkowski bound is large enough to pass under GRH too
	sure := ranked(t, curve, 0, 0)
	cert, err := certificate.Decode(sure.Certificate)
	must(t, err)
	doubtful := sure
	cert.Rank.Descent.Span.Fields[0].GRH = true
	doubtful.Certificate, err = certificate.Encode(cert)
	must(t, err)
	c := open(t, t.TempDir())
	put(t, c, doubtful)
	if e := find(t, c, curve, Rank); !slices.Equal(e.Statement.Assumes, []string{"GRH"}) {
		t.Fatalf("it assumes %v", e.Statement.Assumes)
	}
	if _, err := c.Find(t.Context(), sure.Curve, Rank, true); !errors.Is(err, ErrMiss) {
		t.Errorf("certify gets a result under GRH: %v", err)
	}
	put(t, c, sure, doubtful)
	if wantContents(t, c, curve+" rank []"); !bytes.Equal(find(t, c, curve, Rank).Certificate, sure.Certificate) {
		t.Error("the result under GRH has stayed")
	}
}

func TestSearchesCover(t *testing.T) {
	done, cut := searched(2, false), searched(2, false)
	cut.Timeout = time.Second
	for i, test := range []struct{ got, want bool }{
		{done.Covers(Effort{}, 0, 2), true},
		{done.Covers(Effort{}, 0, 1), true},
		{done.Covers(Effort{}, 0, 3), false},
		{done.Covers(Effort{Certify: true}, 0, 1), false},
		{searched(2, true).Covers(Effort{}, 0, 1), false},
		{cut.Covers(Effort{}, time.Second, 2), true},
		{cut.Covers(Effort{}, time.Minute, 2), false},
		{cut.Covers(Effort{}, time.Second, 1), false},
	} {
		if test.got != test.want {
			t.Errorf("case %d gives %t", i, test.got)
		}
	}
}

func TestFalseNotesAreRefused(t *testing.T) {
	rank := ranked(t, rankTwo, 0, 0)
	infinite := func(text string, proof Entry, points ...[2]int64) Entry {
		e := partial(text, points...)
		e.Partial.Infinite = proof.Certificate
		return e
	}
	c := open(t, t.TempDir())
	for name, e := range map[string]Entry{
		"a point off the curve":    partial(rankTwo, [2]int64{2, 1}),
		"infinite in genus 2":      infinite(rankTwo, rank, [2]int64{0, 1}),
		"infinite with rank 0":     infinite("x^3 + 1", ranked(t, "x^3 + 1", 0, 0), [2]int64{0, 1}),
		"infinite with no point":   infinite("-x^4 - 3", ranked(t, "-x^4 - 3", 0, 0)),
		"infinite by another rank": infinite("x^3 + 1", ranked(t, "x^3 - 2", 0, 0), [2]int64{0, 1}),
		"a rank as an empty set":   {Curve: rank.Curve, Certificate: rank.Certificate, Selmer: new(SelmerSet)},
		"a small Selmer rank":      {Curve: rank.Curve, Certificate: rank.Certificate, Rank: &RankNote{1}},
		"a point as a rank":        {Curve: rank.Curve, Certificate: proved(t, rank.Curve).Certificate, Rank: &RankNote{1}},
	} {
		if c.Put(t.Context(), e) == nil {
			t.Errorf("%s is taken", name)
		}
	}
}

func TestALowLimitOnWorkLosesNothing(t *testing.T) {
	dir := t.TempDir()
	put(t, open(t, dir), listed(t, byQuotient), proved(t, known.Curve(withNone)))
	low := Open(dir, Options{Limits: verifier.Limits{Work: 10}})
	defer low.Close()
	if _, err := low.Find(t.Context(), known.Curve(byQuotient), Points, false); !errors.Is(err, ErrMiss) {
		t.Errorf("the limit is not kept: %v", err)
	}
	put(t, low, partial(byQuotient), undecided(withNone, 1, 0))
	wantContents(t, open(t, dir), withNone+" descent []", byQuotient+" incomplete []", byQuotient+" points []")
}

func TestFrozenShelves(t *testing.T) {
	const withSha = "-3*x^6 + 3*x^5 + 2*x^4 + 3*x^3 - x^2 + 2*x - 3"
	for _, c := range frozen(t, "v2") {
		wantContents(t, c, bySieve+" sieve []", withSha+" rank []", withSha+" undecided []", "x^3 - 2 incomplete []",
			byChabauty+" points [a]", rankTwo+" rank [b]", byQuotient+" points []")
		if e := find(t, c, withSha, Rank); e.Rank.SelmerRank != 3 || len(e.Searches) != 1 || e.Searches[0].Factor != 0.1 {
			t.Errorf("%+v, %+v", e.Rank, e.Searches)
		}
		if e := find(t, c, "x^3 - 2", Points); len(e.Partial.Points) != 5 || e.Partial.Infinite == nil {
			t.Errorf("%+v", e.Partial)
		}
	}
}

// This sample has a sieve with lifted primes and local conditions, elliptic Chabauty,
// a span, and ranks over a number field, one of them by the Cassels pairing.
func TestFrozenMethods(t *testing.T) {
	for _, c := range frozen(t, "v2-methods") {
		wantContents(t, c, "-x^6 - 5*x^4 - 3*x^2 + 25 points []", "2*x^6 + x^4 + 3*x^2 - 2 points []",
			"271*x^5 - 542*x^4 - 542*x^2 - 271*x points []", "3*x^6 + x^4 + x^3 - x^2 + x - 3 sieve []",
			"35*x^6 + 17*x^5 - 80*x^3 + x^2 + 91*x + 49 selmer [] size 3", "[x^3 + x^2 - 2*x,1] rank []",
			"x^3 + (-2*a + 2)*x + (-9*a + 2) rank []", "x^3 - 113 rank []",
			"x^6 + 8*x^5 + 22*x^4 + 22*x^3 + 5*x^2 + 6*x + 1 points []")
		if e := find(t, c, "-2x^6 + 3x^4 + x^2 + 2", Points); len(e.Statement.Points) != 4 || !e.Moved {
			t.Errorf("%+v", e)
		}
	}
}
