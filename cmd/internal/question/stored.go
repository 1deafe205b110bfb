package question

import (
	"slices"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/verdict"
	"github.com/twocover/twocover/prover"
)

// turnsOnLimit reports whether the reason of an attempt depends on the run's
// --work-limit. The cache's attempts are all under the default.
func turnsOnLimit(r *run.Run, reason string) bool {
	return r.Limits.Work > 0 && verdict.ForWork(reason)
}

// attempt returns what the cache keeps of a run that leaves its question open.
func attempt(r *run.Run, reason string, timedOut bool) []cache.Attempt {
	if turnsOnLimit(r, reason) {
		return nil
	}
	a := cache.Attempt{Effort: r.Effort(), Reason: reason}
	if timedOut {
		a.Timeout = r.Options.Timeout
	}
	return []cache.Attempt{a}
}

// search is attempt for a run that works on the Jacobian.
func search(r *run.Run, reason string, timedOut bool) (searches []cache.Search) {
	for _, a := range attempt(r, reason, timedOut) {
		searches = append(searches, cache.Search{Attempt: a, Factor: r.Options.Effort})
	}
	return searches
}

// serves reports whether a run may print an entry that settles its question. Another
// model's proof may show another point. What a batch prints must not depend on which
// of its jobs came first, or on how it is sharded.
func serves(r *run.Run, e cache.Entry) bool { return !e.Moved || !e.Recent && r.Shard.Count == 0 }

// stands reports whether an entry answers for the run, and leaves in it the attempts
// that show so. With retry, only one that settles its question does.
func stands(r *run.Run, e *cache.Entry, retry bool) bool {
	if e.Certificate != nil && e.Statement.RankLower == e.Statement.RankUpper {
		return serves(r, *e)
	}
	e.Attempts = slices.DeleteFunc(e.Attempts, func(a cache.Attempt) bool {
		return !a.Covers(r.Effort(), r.Options.Timeout) || turnsOnLimit(r, a.Reason)
	})
	e.Searches = slices.DeleteFunc(e.Searches, func(s cache.Search) bool {
		return !s.Covers(r.Effort(), r.Options.Timeout, r.Options.Effort) || turnsOnLimit(r, s.Reason)
	})
	// A search on one model says little of another.
	return len(e.Attempts)+len(e.Searches) > 0 && !e.Moved && !retry
}

func lastAttempt(e cache.Entry) cache.Attempt {
	if n := len(e.Searches); n > 0 {
		return e.Searches[n-1].Attempt
	} else if len(e.Attempts) == 0 {
		return cache.Attempt{}
	}
	return e.Attempts[len(e.Attempts)-1]
}

// Stored returns the report on an entry of the cache. That of a verdict is a
// *report.Verdict, with the reason of its last attempt.
func Stored(it run.Item, e cache.Entry) report.Report {
	switch {
	case e.Selmer != nil:
		return newSelmerReport(it.Subject(), selmerSetOf(e.Selmer))
	case e.Outcome == cache.Rank:
		return newRankReport(it.Subject(), storedBounds(e))
	case e.Outcome == cache.Points || e.Outcome == cache.Incomplete:
		return StoredPoints(it, e)
	}
	a := lastAttempt(e)
	return report.NewVerdict(it.Subject(), prover.Result{Outcome: prover.Outcome(e.Outcome), Point: e.Point, Place: e.Place,
		Assumes: e.Statement.Assumes, Reason: a.Reason, TimedOut: a.Timeout > 0})
}
