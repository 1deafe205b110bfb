package prover

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/internal/testkit"
	"github.com/twocover/twocover/verifier"
)

func mustSelmer(t testing.TB, p *Prover, curve arith.Curve) SelmerSet {
	t.Helper()
	set, err := p.Selmer(t.Context(), curve)
	if err != nil {
		t.Fatalf("%v over %s: %v", curve, nf.Format(curve.Field), err)
	}
	return set
}

func deltaTexts(set SelmerSet) []string {
	return lists.Map(set.Classes, func(class SelmerClass) string { return nf.FormatPoly(class.Delta, "t") })
}

// explainedClasses counts the classes with a known point.
func explainedClasses(set SelmerSet) (n int) {
	for _, class := range set.Classes {
		n += min(len(class.Points), 1)
	}
	return n
}

// checkSelmerCertificate checks that the verifier proves what the set says.
func checkSelmerCertificate(t testing.TB, set SelmerSet) verifier.Statement {
	t.Helper()
	data, err := set.Certificate(t.Context())
	if err != nil {
		t.Fatalf("%v over %s: %v", set.inner.Curve.Curve, nf.Format(set.inner.Curve.Field), err)
	}
	got, err := verifier.Verify(data)
	want := verifier.Selmer
	if len(set.Classes) == 0 {
		want = verifier.NoPoints
	}
	if err != nil || got.Claim != want || got.Classes != len(set.Classes) || got.Known != explainedClasses(set) {
		t.Fatalf("%v has %d classes, but the verifier says %+v, %v", set.inner.Curve.Curve, len(set.Classes), got, err)
	}
	// The certificate proves its span, so it assumes no more than the set.
	if want == verifier.Selmer && !slices.Equal(got.Assumes, set.Assumes) {
		t.Errorf("the set of %v assumes %v, and its certificate %v", set.inner.Curve.Curve, set.Assumes, got.Assumes)
	}
	return got
}

func TestSelmerExamples(t *testing.T) {
	for _, test := range []struct {
		curve           string
		bound           int
		size, explained int
		exact, grh      bool
	}{
		{"2x^6+x+2", 0, 0, 0, true, false},
		{"-x^6+2x^5+3x^4-x^3+x^2+x-3", 0, 0, 0, true, false},
		{"-x^6+2x^5+3x^4-x^3+x^2+x-3", 72, 1, 0, false, false},
		{"-x^6+2x^5+3x^4-x^3+x^2+x-3", 73, 0, 0, true, false},
		{"2x^6+x^4+3x^2-2", 0, 2, 2, true, false},
		{"7x^8-16x^7-80x^6-108x^5-68x^4-16x^3+4x^2+4x+1", 200, 3, 3, true, false},
		{"-x^6-1", 0, 0, 0, true, false},
		{"x(x-1)(x+1)", 0, 4, 4, true, false},
		{"[x^3-x^2-929x-10595, 1]", 0, 4, 1, true, false}, // 571a1
		{"3y^2 = x^6/4 + 11/4", 0, 5, 5, true, false},
		{"-98x^6-3x^5-5x^4-43x^3-10x^2+10x+25", 0, 1, 1, true, true},
	} {
		set := mustSelmer(t, New(Options{PrimeBound: test.bound}), known.Curve(test.curve))
		if len(set.Classes) != test.size || explainedClasses(set) != test.explained || set.Exact != test.exact ||
			slices.Equal(set.Assumes, []string{"GRH"}) != test.grh {
			t.Errorf("got %d classes, %d explained, exact %v, assuming %v; want %+v",
				len(set.Classes), explainedClasses(set), set.Exact, set.Assumes, test)
		}
		checkSelmerCertificate(t, set)
	}
}

func checkSelmerRows(t *testing.T, step int) {
	rows, p := append(known.Families(), known.Published()...), New(Options{})
	if len(rows) < 1000 {
		t.Fatalf("only %d rows", len(rows))
	}
	slow := []string{"sextic, height 100", "clustered roots", "square modulo a large prime"} // for their class groups
	for i := 0; i < len(rows); i += step {
		row, curve := rows[i], rows[i].Curve()
		if genus := curve.Genus(); genus == 50 || step > 1 && (genus > 3 || slices.Contains(slow, row.Source)) {
			continue
		}
		set := mustSelmer(t, p, curve)
		if size := len(set.Classes); size != row.Size && (row.Size != known.NotEmpty || size == 0) {
			t.Errorf("%s has %d classes, want %d", row.Text, size, row.Size)
		} else {
			checkSelmerCertificate(t, set)
		}
		if row.Outcome == "point" && explainedClasses(set) == 0 || row.Outcome == "local" && len(set.Assumes) > 0 {
			t.Errorf("%s is %s, but has %d classes with points and assumes %v", row.Text, row.Outcome, explainedClasses(set), set.Assumes)
		}
	}
}

func TestSelmerSizesOfSomeKnownCurves(t *testing.T) { checkSelmerRows(t, 11) }

func TestLongSelmerSizesOfAllKnownCurves(t *testing.T) {
	testkit.Long(t)
	checkSelmerRows(t, 1)
}

func TestSelmerClassesOfPoints(t *testing.T) {
	for curve, points := range map[string][]string{
		"7x^8-16x^7-80x^6-108x^5-68x^4-16x^3+4x^2+4x+1": {"-1", "0"},
		"x(x-1)(x-2)(x-5)(x-6)":                         {"oo", "0", "1", "2", "3", "5", "6", "10"},
		"(2x-1)(x+3)(2x^4+x+6)":                         {"oo", "1/2", "-3"},
		"[x^5-x, x^3+1]":                                {"oo", "0", "1", "-1"},
		"-2x^3+3x^2-x":                                  {"oo", "0", "1/2", "1"},
		"3x^5/4+x+1":                                    {"oo", "0"},
	} {
		set := mustSelmer(t, New(Options{}), known.Curve(curve))
		for _, text := range points {
			x, finite := new(big.Rat).SetString(text)
			if !finite {
				x = new(big.Rat)
			}
			point, err := set.PointAt(t.Context(), nf.Rat(x), !finite)
			if err != nil {
				t.Fatalf("%s at %s: %v", curve, text, err)
			}
			i, err := set.ClassOf(t.Context(), point)
			if err != nil || !slices.ContainsFunc(set.Classes[i].Points, func(q certificate.Point) bool {
				return q.Infinite == point.Infinite && nf.Equal(q.X, point.X)
			}) {
				t.Errorf("%s at %s: class %d does not list the point (%v)", curve, text, i, err)
			}
		}
		checkSelmerCertificate(t, set)
	}
}

func TestSelmerWritesAKnownClassAsXMinusTheta(t *testing.T) {
	got := deltaTexts(mustSelmer(t, New(Options{}), known.Curve("2x^6+x^4+3x^2-2")))
	if want := []string{"-t + 1", "-t - 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSelmerFindsPointsThatAreSmallOnAReducedModel(t *testing.T) {
	for _, text := range []string{
		"2(1009x-10^9)^6 + (1009x-10^9)^4 + 3(1009x-10^9)^2 - 2",
		"(7x+10^6)^6 + (7x+10^6)(10^5x+3)^5 + (10^5x+3)^6",
		"(10^6x+7)^3 - 25(10^6x+7)",
	} {
		set := mustSelmer(t, New(Options{}), known.Curve(text))
		if n := explainedClasses(set); n < 2 || n != len(set.Classes) {
			t.Errorf("%s: %d of %d classes have a point", text, n, len(set.Classes))
		}
		checkSelmerCertificate(t, set)
	}
}

func TestSelmerRefusesWhatIsNoPoint(t *testing.T) {
	for _, curve := range []string{"2x^6+x^4+3x^2-2", "2x^6+x+2", "-x^6-1"} {
		set := mustSelmer(t, New(Options{}), known.Curve(curve))
		_, atTwo := set.PointAt(t.Context(), nf.Int64(2), false)
		_, atInfinity := set.PointAt(t.Context(), nil, true)
		_, wrongY := set.ClassOf(t.Context(), certificate.Point{X: nf.Int64(1), Y: nf.Int64(3)})
		_, wrongInfinity := set.ClassOf(t.Context(), certificate.Point{Infinite: true, Y: nf.Int64(1)})
		for i, err := range []error{atTwo, atInfinity, wrongY, wrongInfinity} {
			if !errors.Is(err, ErrNoPoint) {
				t.Errorf("%s, case %d: got %v", curve, i, err)
			}
		}
	}
	if _, err := (SelmerSet{}).Certificate(t.Context()); err == nil {
		t.Error("the zero set has a certificate")
	}
}

func TestCertifyRemovesGRHFromASelmerSet(t *testing.T) {
	curve := known.Curve("5x^6-3x^5+4x^4+9x^3-7x^2+2x+9")
	for _, certify := range []bool{false, true} {
		set := mustSelmer(t, New(Options{Certify: certify}), curve)
		proved := checkSelmerCertificate(t, set)
		if slices.Contains(set.Assumes, "GRH") == certify || slices.Contains(proved.Assumes, "GRH") == certify {
			t.Errorf("Certify is %v, but the set assumes %v and its certificate %v", certify, set.Assumes, proved.Assumes)
		}
	}
}

// checkSelmerCertificate sees that each has its span.
func TestSpansOfAwkwardModels(t *testing.T) {
	for _, curve := range []string{
		"x^6+1009x+1",                           // roots of unlike sizes
		"(x-10^30)^6+3(x-10^30)+1",              // far from reduced
		"(10^20x)^5-7*10^20x+9",                 // far from minimal
		"(2^89-1)(x^5-x)+(2^89-1)x^2",           // a large twist
		"59049x^6-78732x^4-68526x^2+42849",      // ideals of S that take classes out
		"97x^6-83x^5+91x^4+77x^3-95x^2+89x+100", // a discriminant with a prime above 2⁶⁴
	} {
		checkSelmerCertificate(t, mustSelmer(t, New(Options{}), known.Curve(curve)))
	}
}

// At 3, which ramifies and is not in S, a generator has even valuations and the content 3.
func TestAGeneratorKeepsItsContentOutsideS(t *testing.T) {
	checkSelmerCertificate(t, mustSelmer(t, New(Options{}), known.Curve("-29x^4+16x^3+14x^2-59x+25")))
}

func TestSelmerTimeoutNamesTheStage(t *testing.T) {
	curve := known.Curve("123456789x^10+987654321x^7-55555x^3+4x+1")
	_, err := New(Options{Timeout: 100 * time.Millisecond}).Selmer(t.Context(), curve)
	if !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(err.Error(), "stage") {
		t.Errorf("got %v", err)
	}
}

func TestASelmerCertificateIsNotAwaitedPastItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	set := mustSelmer(t, New(Options{Progress: func(stage string) {
		if stage == "verifying" {
			cancel()
		}
	}}), known.Curve("2x^6+x^4+3x^2-2"))
	if _, err := set.Certificate(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTwistsGiveTheSameSetsWhenTheyShareFields(t *testing.T) {
	shared := New(Options{})
	var jobs sync.WaitGroup
	for _, d := range []string{"17", "193", "-1", "1417", "5", "1609"} {
		curve := known.Curve(d + "*(x^6+4x^5+6x^4+2x^3+x^2+2x+1)")
		alone := deltaTexts(mustSelmer(t, New(Options{}), curve))
		jobs.Go(func() {
			if set, err := shared.Selmer(t.Context(), curve); err != nil || !slices.Equal(deltaTexts(set), alone) {
				t.Errorf("twist %s: got %q, %v; want %q", d, deltaTexts(set), err, alone)
			}
		})
	}
	jobs.Wait()
}

func TestGenus1(t *testing.T) {
	p := New(Options{})
	got, err := p.Genus1(t.Context(), known.Curve("y^2+y = x^3-x^2-929x-10595"))
	if err != nil || got.RankUpper != 0 || got.ShaLower != 2 || got.Classes[0].Outcome != Point || got.Classes[3].Outcome != Descent || got.Classes[3].Certificate == nil {
		t.Errorf("571a1: got %+v, %v", got, err)
	}
	got, err = p.Genus1With(t.Context(), got.Curve, Genus1Options{RankCertificate: true})
	if err != nil || got.RankUpper != 0 || got.Classes[3].Outcome != Descent || got.Classes[3].Certificate != nil || got.Proof.Upper != 0 || got.Proof.Certificate == nil {
		t.Errorf("571a1, with a certificate of the rank alone: got %+v, %v", got, err)
	}
	if _, err := p.Genus1(t.Context(), known.Curve("x^5+1")); !errors.Is(err, ErrGenus) {
		t.Errorf("genus 2: got %v", err)
	}
}
