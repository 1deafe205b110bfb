package prover

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/verifier"
)

// mustPoints also checks that a complete list is that of its certificate.
func mustPoints(t testing.TB, p *Prover, curve arith.Curve) PointList {
	t.Helper()
	list, err := p.Points(context.Background(), curve)
	if err != nil {
		t.Fatalf("%v: %v", curve, err)
	}
	if list.Complete != (list.Reason == "") || list.Complete != (list.Certificate != nil) {
		t.Errorf("%v: complete is %t, with the reason %q and %d bytes", curve, list.Complete, list.Reason, len(list.Certificate))
	}
	if list.Complete {
		s, err := verifier.Verify(list.Certificate)
		if err != nil || s.Claim != verifier.Points && s.Claim != verifier.NoPoints || len(s.Points) != len(list.Points) || s.Method != list.Method ||
			s.CurveText() != curve.String() || !slices.Equal(s.Assumes, list.Assumes) {
			t.Fatalf("%v: the list has %d points, and the certificate says %+v, %v", curve, len(list.Points), s, err)
		}
	}
	return list
}

func TestRecordedPoints(t *testing.T) {
	rows, all := sample(known.Points(), 9)
	options := Options{Effort: little}
	if all {
		options.Effort = 1
	}
	p, count, complete := New(options), map[string]int{}, map[string]int{}
	for _, row := range rows {
		if !all && strings.Contains(row.Family, "elliptic") {
			continue // its fields have degree 15
		}
		list := mustPoints(t, p, row.Curve())
		if len(list.Points) != row.Points {
			t.Errorf("%s: %d points, want %d", row.Text, len(list.Points), row.Points)
		}
		if count[row.Family]++; list.Complete {
			complete[row.Family]++
		}
	}
	shares := map[string]int{"rank 0 or 1": 97, "genus 3, rank 0": 95, "Shimura quotient": 80}
	if all {
		shares["twist with no point"], shares["twist of X1(16)"], shares["rank 2, elliptic Chabauty"] = 70, 80, 60
	}
	for family, share := range shares {
		if count[family] == 0 || 100*complete[family] < share*count[family] {
			t.Errorf("%s: %d of %d are complete", family, complete[family], count[family])
		}
	}
}

func TestEachMethodOfPoints(t *testing.T) {
	random, p := rand.New(rand.NewPCG(13, 1)), New(Options{Effort: 0.1})
	for _, c := range []struct {
		curve, method string
		points        int
		reason        string
	}{
		{"-x^6 - 1", "local", 0, ""},
		{"2x^6 + x + 2", "descent", 0, ""},
		{"-2x^6 + 2x^5 + x^4 + 2x^3 - x^2 - x - 2", "sieve", 0, ""},
		{"x^5 + 1", "rank-0", 4, ""},
		{"x(x - 1)(x - 2)(x - 5)(x - 6)", "chabauty", 10, ""}, // Gordon and Grant
		{"x^6 + 1", "quotient", 4, ""},
		{"x^3 + 1", "rank-0", 6, ""},
		{"x^4 + 1", "rank-0", 4, ""},
		{"x^3 - 128x - 4243", "rank-0", 1, ""},                      // Sha[2] has order 4
		{"x^3 + 137x^2 - 631314x", "search", -1, "infinitely many"}, // a root of its model has a deep pole at 3
		{"x^10 + 1", "quotient", 4, ""},
		{"2x^6 + x^4 + 3x^2 - 2", "elliptic-chabauty", 4, ""}, // section 8 of Bruin and Stoll
		{"x^6 + x^2 + 1", "elliptic-chabauty", 8, ""},         // Diophantus's, settled by Wetherell: a point maps to 2-torsion
		{"9051x(x^2 + 1)(x^2 - 2x - 1)", "elliptic-chabauty", 2, ""},
		{"x^6 - 3x^5 + x^4 + 2x^3 + x^2 - x - 1", "elliptic-chabauty", 7, ""},
		{"x^3 - 2", "search", -1, "infinitely many"},
		{"x^6 + 8x^5 + 22x^4 + 22x^3 + 5x^2 + 6x + 9", "search", -1, "a rank below the genus is missing"},
	} {
		for i, curve := range []arith.Curve{known.Curve(c.curve), anotherModel(random, known.Curve(c.curve), 12)} {
			list := mustPoints(t, p, curve)
			if list.Method != c.method || c.points >= 0 && len(list.Points) != c.points || !strings.Contains(list.Reason, c.reason) || list.Infinite != (c.reason == "infinitely many") {
				t.Errorf("model %d of %s: %d points by %s, %q", i, c.curve, len(list.Points), list.Method, list.Reason)
			}
		}
	}
}

func TestAListThatRunsOutOfTimeSaysWhatElseItLacks(t *testing.T) {
	t.Parallel()
	const timeout = 5 * time.Second
	p := New(Options{Timeout: timeout, Progress: func(stage string) {
		if stage == "elliptic Chabauty" {
			time.Sleep(timeout)
		}
	}})
	list := mustPoints(t, p, known.Curve("x^5 - x + 1"))
	if !list.TimedOut || !strings.HasSuffix(list.Reason, "for the sieve, a rank below the genus is missing: the rank is at least 2") {
		t.Errorf("%+v", list)
	}
}

func TestTheSieveFindsAPointThatTheSearchMisses(t *testing.T) {
	curve := known.Curve("x(x - 1)(x - 2)(x - 5)(x - 6)")
	if list := mustPoints(t, New(Options{SearchHeight: 1}), curve); !list.Complete || len(list.Points) != 10 {
		t.Errorf("%d points, %q", len(list.Points), list.Reason)
	}
}

func TestTheSieveDecidesTheSurvivors(t *testing.T) {
	rows, _ := sample(known.Survivors(), 23)
	with, without := New(Options{Sieve: true}), New(Options{})
	for i, row := range rows {
		if row.Sha > 1 {
			continue
		}
		result, err := with.Prove(context.Background(), row.Curve())
		if err != nil || result.Outcome != Sieve || len(result.Assumes) > 0 {
			t.Fatalf("%s: %s under %v, %q, %v", row.Text, result.Outcome, result.Assumes, result.Reason, err)
		}
		if s, err := verifier.Verify(result.Certificate); err != nil || s.Claim != verifier.Points || len(s.Points) > 0 {
			t.Errorf("%s: the certificate says %+v, %v", row.Text, s, err)
		}
		if i > 0 {
			continue
		}
		if result, _ = without.Prove(context.Background(), row.Curve()); result.Outcome != Undecided {
			t.Errorf("%s: %s without the sieve", row.Text, result.Outcome)
		}
	}
}

// This survivor has rank 4. Its search is within the verifier's limit only with the bad
// prime 11, the classes modulo p² and the fake Selmer set.
func TestTheSieveDecidesTheHardestSurvivor(t *testing.T) {
	result, err := New(Options{Sieve: true}).Prove(context.Background(), known.Curve("3x^6+2x^5+3x^3+2x^2+3x-3"))
	if err != nil || result.Outcome != Sieve || len(result.Assumes) > 0 {
		t.Fatalf("%s under %v, %q, %v", result.Outcome, result.Assumes, result.Reason, err)
	}
}
