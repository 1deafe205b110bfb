package cache

import (
	"bytes"
	"context"
	"time"
)

// maxModels bounds the models of one curve that keep entries of their own.
const maxModels = 8

// mergeTime bounds the tests of isomorphism in a merge, for which every writer
// waits. Models that it does not suffice for stay apart, which costs only room.
const mergeTime = 250 * time.Millisecond

// mergeInto adds the entry to the records under its key.
//
// A curve has one verdict, whatever its models. But models that arrive together
// each keep their own, so that a batch prints the same points when it is run
// again, and so do undecided models, since a point search depends on the model.
func (a addition) mergeInto(records []record) []record {
	r := a.record
	if r.Outcome == Selmer {
		return a.mergeSelmer(records)
	}
	if a.entry.shelf() != noShelf {
		return a.shelve(records)
	}
	if len(records) == 0 {
		return []record{r}
	}
	ctx, cancel := context.WithTimeout(context.Background(), mergeTime)
	defer cancel()
	var kept []record
	decision, attempt := -1, -1 // the records in kept that could stand for r
	for _, old := range records {
		same, e := old.model == r.model, old.entry(a.entry.Curve, a.entry.limits)
		if !same {
			e = old.parsed(a.entry.limits)
			if _, related := isomorphism(ctx, e.Curve, a.entry.Curve); !related {
				kept = append(kept, old)
				continue
			}
		}
		var err error
		if !same || r.Certificate == nil || !bytes.Equal(old.Certificate, r.Certificate) {
			err = e.check()
		}
		if sound := err == nil || r.Certificate == nil && isPastLimit(err); !sound || old.Certificate == nil && r.Certificate != nil {
			r.Labels = union(r.Labels, old.Labels)
			continue
		}
		crowded := len(records) >= maxModels
		if old.Certificate != nil && (same || decision < 0 && (crowded || old.Writer != r.Writer || r.Certificate == nil)) {
			decision = len(kept)
		}
		if old.Certificate == nil && (same || attempt < 0 && crowded) {
			attempt = len(kept)
		}
		kept = append(kept, old)
	}
	i := max(decision, attempt) // a curve does not have both
	if i < 0 {
		return append(kept, r)
	}
	kept[i].Labels = union(kept[i].Labels, r.Labels)
	if kept[i].Certificate == nil && kept[i].model == r.model {
		for _, attempt := range r.Attempts {
			kept[i].Attempts = addAttempt(kept[i].Attempts, attempt, Attempt.coversAll)
		}
	}
	return kept
}

// mergeSelmer keeps one set for each effort, the one whose certificate assumes
// least, and each certificate that was imported without its set.
func (a addition) mergeSelmer(records []record) []record {
	r, doubt := a.record, a.entry.doubt
	for i, old := range records {
		sameProof := bytes.Equal(old.Certificate, r.Certificate)
		sameEffort := old.Selmer != nil && r.Selmer != nil && old.Selmer.Effort == r.Selmer.Effort
		if old.model != r.model || !sameEffort && !(sameProof && (old.Selmer == nil || r.Selmer == nil)) {
			continue
		}
		if e := old.parsed(a.entry.limits); old.Selmer == nil || e.check() != nil || doubt < e.doubt {
			records[i] = r
		}
		records[i].Labels = union(old.Labels, r.Labels)
		return records
	}
	return append(records, r)
}
