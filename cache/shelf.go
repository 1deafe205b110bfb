package cache

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/twocover/twocover/arith"
)

// A shelf holds a curve's lists of points and what the sieve made of it, or its ranks,
// under a key of their own. So Get never sees them, and nor does a release that does
// not know them.
type shelf byte

const (
	noShelf     shelf = 0
	pointsShelf shelf = 'p'
	rankShelf   shelf = 'r'
)

// shelf returns that of an entry that has been checked.
func (e Entry) shelf() shelf {
	switch {
	case e.Rank != nil:
		return rankShelf
	case e.Outcome == Sieve || e.Outcome == Points || len(e.Searches) > 0:
		return pointsShelf
	}
	return noShelf
}

// settled reports whether a checked entry of a shelf leaves nothing to be found.
func (e Entry) settled() bool { return e.Certificate != nil && e.gap() == 0 }

func (e Entry) gap() int { return e.Statement.RankUpper - e.Statement.RankLower }

// Find returns the best entry of a kind, or ErrMiss. It is carried over and verified as
// Get's result is. With certify, it assumes nothing.
//
//   - Points asks for a list: Points, Sieve, or else Incomplete.
//   - Sieve asks for that outcome, or else for the searches that left the curve Undecided.
//   - Rank asks for bounds, or else for the searches that found none, which are Undecided.
//
// A complete list, or bounds that meet, come before the rest, and then the model that
// is asked about before another. The searches are all those on the entry's model.
func (c *Cache) Find(ctx context.Context, curve arith.Curve, kind Outcome, certify bool) (Entry, error) {
	m, from := modelOf(curve), pointsShelf
	if kind == Rank {
		from = rankShelf
	} else if kind != Points && kind != Sieve {
		return Entry{}, ErrMiss
	}
	key, err := c.ahead.key(ctx, curve, m)
	if err != nil {
		return Entry{}, err
	}
	records, err := c.read(ctx, curve, shelfKey(key, from))
	if err != nil {
		return Entry{}, err
	}
	var found []Entry
	for _, same := range []bool{true, false} {
		for _, r := range records {
			if (r.model == m) != same || !r.Outcome.answers(kind) {
				continue
			}
			e, ok, err := c.fetch(ctx, r, curve, same)
			if err != nil {
				return Entry{}, err
			}
			if ok && e.shelf() == from && e.Outcome.answers(kind) && (!certify || e.doubt == 0) {
				found = append(found, e)
			}
		}
		if slices.ContainsFunc(found, Entry.settled) {
			break
		}
	}
	if len(found) == 0 {
		return Entry{}, ErrMiss
	}
	slices.SortStableFunc(found, func(a, b Entry) int {
		return cmp.Or(first(a.settled(), b.settled()), first(!a.Moved, !b.Moved), first(a.Certificate != nil, b.Certificate != nil),
			a.gap()-b.gap(), a.doubt-b.doubt)
	})
	best := found[0]
	for _, e := range found[1:] {
		if !best.settled() && !e.Moved {
			best.Searches = slices.Concat(e.Searches, best.Searches)
		}
	}
	return best, nil
}

// answers reports whether an outcome on the shelf of a kind is what Find is asked for.
func (o Outcome) answers(kind Outcome) bool {
	switch kind {
	case Sieve:
		return o == Sieve || o == Undecided
	case Points:
		return o != Undecided
	}
	return true
}

// first orders true before false.
func first(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// servesFor reports whether e makes another entry of its curve and shelf needless,
// once it has absorbed it. Both have been checked.
func (e Entry) servesFor(other Entry, sameModel bool) bool {
	certified := other.Certificate != nil && other.doubt == 0 || slices.ContainsFunc(other.Searches, func(a Search) bool { return a.Effort.Certify })
	switch {
	case e.doubt > 0 && certified:
		return false
	case e.Rank == nil && e.Outcome != Sieve && e.Outcome.answers(Sieve) != other.Outcome.answers(Sieve):
		return false
	case e.settled():
		return true
	case !sameModel || other.settled():
		return false
	case other.Certificate == nil:
		return true
	}
	return e.Certificate != nil && e.Statement.RankLower >= other.Statement.RankLower && e.Statement.RankUpper <= other.Statement.RankUpper
}

// absorb adds to e what no certificate holds of an entry that it serves for.
func (e Entry) absorb(other Entry) Entry {
	e.Labels = union(e.Labels, other.Labels)
	if e.Rank != nil && other.Rank != nil && e.Rank.SelmerRank < 0 && other.doubt <= e.doubt {
		e.Rank = other.Rank
	}
	if e.settled() {
		return e
	}
	if e.Searches = slices.Concat(e.Searches, other.Searches); e.Partial != nil && other.Partial != nil {
		list := PartialList{sorted(slices.Concat(e.Partial.Points, other.Partial.Points)), e.Partial.Infinite}
		if list.Infinite == nil {
			list.Infinite = other.Partial.Infinite
		}
		e.Partial = &list
	}
	return e
}

// shelve is mergeInto for the records of a shelf. Models that arrive together keep
// their own entries here too.
func (a addition) shelve(records []record) []record {
	ctx, cancel := context.WithTimeout(context.Background(), mergeTime)
	defer cancel()
	fresh, writer := a.entry, a.record.Writer
	var kept []record
	var relatives []int // in kept
	for i, old := range records {
		same, e := old.model == a.record.model, old.parsed(fresh.limits)
		if !same {
			if _, related := isomorphism(ctx, e.Curve, fresh.Curve); !related {
				kept = append(kept, old)
				continue
			}
		}
		var err error
		if same && fresh.Certificate != nil && bytes.Equal(old.Certificate, fresh.Certificate) {
			err = e.adopt(fresh.Statement)
		} else {
			err = e.check()
		}
		apart := !same && fresh.settled() && old.Writer == writer && len(records) < maxModels
		switch {
		case isPastLimit(err):
			kept = append(kept, old)
		case err != nil || e.shelf() != fresh.shelf():
			fresh.Labels = union(fresh.Labels, old.Labels)
		case e.servesFor(fresh, same) && !apart:
			return slices.Concat(kept, []record{e.absorb(fresh).record(old.Writer)}, records[i+1:])
		case fresh.servesFor(e, same) && !e.servesFor(fresh, same):
			fresh = fresh.absorb(e)
		default:
			kept, relatives = append(kept, old), append(relatives, len(kept))
		}
	}
	if len(relatives) >= maxModels && !fresh.settled() {
		kept[relatives[0]].Labels = union(kept[relatives[0]].Labels, fresh.Labels)
		return kept
	}
	return append(kept, fresh.record(writer))
}
