// Package question has a file for each question about a curve: its call of the
// prover, what the cache keeps of it, and its report. Package run does the rest.
package question

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/prover"
)

// Prove asks whether a curve has a rational point. Its report is a *report.Verdict.
// With retry, the cache's word that a curve is undecided does not count.
func Prove(r *run.Run, retry bool) run.Question {
	settings := "" // as in released records
	if r.Options.Sieve {
		settings = " --sieve " + jacobianSettings(r)
	}
	return run.Question{
		Prefetch: true, KeepsTime: true, Settings: settings,
		Recall: func(ctx context.Context, c *cache.Cache, it run.Item) (report.Report, cache.Entry, error) {
			e, err := c.Get(ctx, it.Curve)
			if r.Options.Sieve && (errors.Is(err, cache.ErrMiss) || e.Outcome == cache.Undecided) {
				e, err = c.Find(ctx, it.Curve, cache.Sieve, r.Options.Certify)
			}
			if err != nil || !stands(r, &e, retry) {
				return nil, e, cmp.Or(err, cache.ErrMiss)
			}
			return advised(r, Stored(it, e).(*report.Verdict)), e, nil
		},
		Solve: func(ctx context.Context, it run.Item) (report.Report, cache.Entry, error) {
			result, err := r.Prover.Prove(ctx, it.Curve)
			e := cache.Entry{Certificate: result.Certificate}
			if err != nil {
				return nil, e, err
			}
			if result.Outcome == prover.Undecided && r.Options.Sieve {
				e.Searches = search(r, result.Reason, result.TimedOut)
			} else if result.Outcome == prover.Undecided {
				e.Attempts = attempt(r, result.Reason, result.TimedOut)
			}
			return advised(r, report.NewVerdict(it.Subject(), result)), e, nil
		},
	}
}

// advised adds to the reason of an undecided curve what the sieve can do for it.
func advised(r *run.Run, v *report.Verdict) *report.Verdict {
	switch {
	case v.Outcome != prover.Undecided || v.TimedOut:
	case v.Field == "" && !r.Options.Sieve:
		v.Reason += "; --sieve goes on to the Mordell–Weil sieve"
	case v.Field != "" && r.Options.Sieve:
		v.Reason += "; the sieve works only over Q"
	}
	return v
}

// jacobianSettings are those of a question that works on the Jacobian.
func jacobianSettings(r *run.Run) string {
	return fmt.Sprintf("--certify=%t --effort=%g", r.Options.Certify, r.Options.Effort)
}
