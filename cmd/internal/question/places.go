package question

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/prover"
)

// AllPlaces is Prove, with every place without points added to its verdict.
func AllPlaces(r *run.Run, retry bool) run.Question {
	q := Prove(r, retry)
	recall, solve := q.Recall, q.Solve
	q.Settings += "--all-places"
	q.Recall = func(ctx context.Context, c *cache.Cache, it run.Item) (report.Report, cache.Entry, error) {
		result, e, err := recall(ctx, c, it)
		if err != nil {
			return nil, e, err
		}
		return withPlaces(ctx, r, it, result, time.Now()), e, nil
	}
	q.Solve = func(ctx context.Context, it run.Item) (report.Report, cache.Entry, error) {
		start := time.Now()
		result, e, err := solve(ctx, it)
		if err != nil {
			return nil, e, err
		}
		return withPlaces(ctx, r, it, result, start), e, ctx.Err()
	}
	return q
}

// A placesReport is a verdict with the places that have no points.
type placesReport struct {
	*report.Verdict
	Places   []string `json:"places"`
	Complete bool     `json:"places_complete"`
	Why      string   `json:"places_reason,omitempty"`
}

// withPlaces lists the places in the time that the verdict has left since start, but
// in no less than a tenth of the limit, since a descent may have used it all.
func withPlaces(ctx context.Context, r *run.Run, it run.Item, verdict report.Report, start time.Time) placesReport {
	p := placesReport{Verdict: verdict.(*report.Verdict), Places: []string{}, Complete: true}
	if p.Outcome == prover.Point {
		return p
	}
	if limit := r.Options.Timeout; limit > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, max(limit-time.Since(start), limit/10))
		defer cancel()
	}
	places, err := r.Prover.PlacesWithoutPoints(ctx, it.Curve)
	for _, place := range places {
		p.Places = append(p.Places, place.Name)
	}
	if err != nil {
		if p.Place != "" && !slices.Contains(p.Places, p.Place) {
			p.Places = append(p.Places, p.Place)
		}
		p.Complete, p.Why = false, strings.TrimSuffix(err.Error(), ": "+context.DeadlineExceeded.Error())
	}
	return p
}

func (p placesReport) list() string {
	list := strings.Join(p.Places, ", ")
	if !p.Complete {
		return cmp.Or(list, "none so far") + "; there may be more: " + report.Printable(p.Why)
	}
	return cmp.Or(list, "none")
}

func (p placesReport) Row() string {
	if p.Outcome == prover.Local && len(p.Places) > 0 {
		return p.Columns(string(p.Outcome), p.list())
	} else if p.Complete {
		return p.Verdict.Row()
	}
	return strings.TrimSuffix(p.Verdict.Row(), "\n") + "\tplaces: " + p.list() + "\n"
}

func (p placesReport) Text() string {
	return p.Verdict.Text() + report.Line("places", "without points: "+p.list())
}

// OnePlace asks for points at the real places, at those above a prime, or at one
// place of a number field, named as it is printed. It leaves the cache alone.
func OnePlace(r *run.Run, text string) (run.Question, error) {
	prime, name, err := parsePlace(text)
	return run.Question{
		Settings: fmt.Sprintf("--place=%v,%s", prime, name),
		Solve: func(ctx context.Context, it run.Item) (_ report.Report, _ cache.Entry, err error) {
			places, err := r.Prover.PlacesAbove(ctx, it.Curve, prime)
			if err == nil && name != "" {
				places, err = named(places, name)
			}
			if err != nil {
				return nil, cache.Entry{}, err
			}
			p, certificate := newPlaceReport(it.Subject(), places)
			p.Certificate, err = r.SaveCertificate(it, "", certificate)
			return p, cache.Entry{}, err
		},
	}, err
}

// parsePlace returns the prime, which is nil for a real place, and for a single place
// of a number field its name without spaces.
func parsePlace(text string) (prime *big.Int, name string, err error) {
	name = withoutSpaces(text)
	digits, _, _ := strings.Cut(strings.Trim(name, "()"), ",")
	switch {
	case slices.Contains([]string{"real", "inf", "infinity", "oo"}, name):
		return nil, "", nil
	case strings.HasPrefix(name, "real("):
		return nil, name, nil
	case !strings.HasPrefix(name, "("):
		digits, name = strings.TrimSpace(text), ""
	}
	prime, ok := new(big.Int).SetString(digits, 10)
	if !ok || len(digits) > maxPlaceDigits || !prime.ProbablyPrime(0) {
		return nil, "", exit.Usagef("--place %s is not real, a prime of up to %d digits, or a place as prove prints it", syntax.Quote(text), maxPlaceDigits)
	}
	return prime, name, nil
}

// maxPlaceDigits keeps the test for a prime short.
const maxPlaceDigits = 1000

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }

func named(places []prover.Place, name string) ([]prover.Place, error) {
	var names []string
	for i, place := range places {
		if withoutSpaces(place.Name) == name {
			return places[i : i+1], nil
		}
		names = append(names, place.Name)
	}
	return nil, exit.Usagef("--place %s is not the name of a place; those of its kind are: %s", syntax.Quote(name), cmp.Or(strings.Join(names, ", "), "none"))
}

// A placeReport is the verdict that some places alone give.
type placeReport struct {
	report.Subject
	Outcome     prover.Outcome `json:"outcome"`
	Certificate string         `json:"certificate,omitempty"`
	Place       string         `json:"place,omitempty"`
	Reason      string         `json:"reason,omitempty"`
	Soluble     bool           `json:"soluble"`
	Without     []string       `json:"places"`
	With        []string       `json:"places_with_points"`
}

// newPlaceReport also returns the certificate of the first place without points.
func newPlaceReport(about report.Subject, places []prover.Place) (p placeReport, certificate []byte) {
	p = placeReport{Subject: about, Outcome: prover.Local, Without: []string{}, With: []string{}}
	for _, place := range places {
		if place.Certificate == nil {
			p.With = append(p.With, place.Name)
		} else if p.Without = append(p.Without, place.Name); certificate == nil {
			p.Place, certificate = place.Name, place.Certificate
		}
	}
	if p.Soluble = certificate == nil; len(places) == 0 {
		p.Outcome, p.Reason = prover.Undecided, "the field has no real place, and no other place was tested"
	} else if p.Soluble {
		p.Outcome, p.Reason = prover.Undecided, "there are local points at "+strings.Join(p.With, ", ")+", and no other place was tested"
	}
	return p, certificate
}

func (p placeReport) Kind() string { return string(p.Outcome) }

func (p placeReport) Row() string { return p.Columns(p.Kind(), strings.Join(p.Without, ", ")+p.Reason) }

func (p placeReport) Text() string {
	text := report.NewVerdict(p.Subject, prover.Result{Outcome: p.Outcome, Place: p.Place, Reason: p.Reason}).Text()
	if !p.Soluble && len(p.With)+len(p.Without) > 1 {
		text += report.Line("places", "without points: "+strings.Join(p.Without, ", ")) + report.Line("", "with points: "+cmp.Or(strings.Join(p.With, ", "), "none"))
	}
	return text + report.Line("certificate", report.Printable(p.Certificate))
}
