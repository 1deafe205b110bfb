// Package question has a file for each question about a curve: its call of the
// prover, what the cache keeps of it, and its report. Package run does the rest.
package question

import (
	"cmp"
	"context"
	"fmt"
	"slices"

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
			e.Attempts = slices.DeleteFunc(e.Attempts, func(a cache.Attempt) bool { return !a.Covers(r.Effort(), r.Options.Timeout) })
			// Another model's proof may show another point. What a batch prints must not
			// depend on which of its jobs came first, or on how it is sharded.
			stands := !e.Moved || !e.Recent && r.Shard.Count == 0
			if e.Outcome == cache.Undecided {
				// A point search on one model says little of another.
				stands = len(e.Attempts) > 0 && !e.Moved && !retry && !r.Options.Sieve
			}
			if err != nil || !stands {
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
			if result.Outcome == prover.Undecided {
				e.Attempts = []cache.Attempt{{Effort: r.Effort(), Reason: result.Reason}}
				if result.TimedOut {
					e.Attempts[0].Timeout = r.Options.Timeout
				}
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

// Stored returns the report on an entry of the cache: a Selmer set, or a verdict
// with the reason of its last attempt.
func Stored(it run.Item, e cache.Entry) report.Report {
	if e.Selmer != nil {
		return newSelmerReport(it.Subject(), selmerSetOf(e.Selmer))
	}
	result := prover.Result{Outcome: prover.Outcome(e.Outcome), Point: e.Point, Place: e.Place}
	for _, a := range e.Attempts {
		result.Reason, result.TimedOut = a.Reason, a.Timeout > 0
	}
	return report.NewVerdict(it.Subject(), result)
}
