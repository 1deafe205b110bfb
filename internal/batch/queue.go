package batch

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/fxamacker/cbor/v2"
)

// A queue holds the slots in input order: first those of front, then those of
// pages, then those of the channel. One goroutine pushes and another takes.
type queue[Out any] struct {
	slots chan *slot[Out]
	full  chan struct{} // push tells take that it is blocked; nil if nothing may spill
	front []*slot[Out]
	pages []page[Out]
	file  *os.File
	size  int64 // of the part of file that is in use
	stuck bool  // file could not be written
}

// A page is a run of slots whose results lie in the queue's file. Those that
// had no result yet stay in memory, under their position in the run.
type page[Out any] struct {
	offset, length int64
	kept           map[int]*slot[Out]
}

func newQueue[Out any](capacity int, spill bool) *queue[Out] {
	q := &queue[Out]{slots: make(chan *slot[Out], capacity)}
	if spill {
		q.full = make(chan struct{}, 1)
	}
	return q
}

func (q *queue[Out]) close() {
	if q.file != nil {
		q.file.Close()
	}
}

func (q *queue[Out]) push(ctx context.Context, s *slot[Out]) bool {
	if len(q.slots) == cap(q.slots) {
		select {
		case q.full <- struct{}{}:
		default:
		}
	}
	return send(ctx, q.slots, s)
}

// take appends to group the next results, until it holds half a window or the
// first has waited long enough. It reports whether more may follow.
func (q *queue[Out]) take(ctx context.Context, group []Out) (_ []Out, more bool, _ error) {
	var due <-chan time.Time
	for len(group) < window/2 {
		if len(q.front) == 0 && len(q.pages) > 0 {
			if err := q.load(); err != nil {
				return group, false, fmt.Errorf("reading results back from a temporary file: %w", err)
			}
		}
		incoming, done := q.slots, chan struct{}(nil)
		if len(q.front) > 0 {
			incoming, done = nil, q.front[0].done
		}
		select {
		case s, ok := <-incoming:
			if !ok {
				return group, false, nil
			}
			q.front = append(q.front, s)
		case <-done:
			if err := q.front[0].err; err != nil {
				return group, false, err
			}
			group, q.front = append(group, q.front[0].out), q.front[1:]
			if due == nil {
				due = time.After(linger)
			}
		case <-q.full:
			q.spill()
		case <-due:
			return group, true, nil
		case <-ctx.Done():
			return group, false, nil
		}
	}
	return group, true, nil
}

// spill makes room in a full channel by moving the finished results at its
// head to a page. If the disk fails they stay in memory, and no more follow.
func (q *queue[Out]) spill() {
	if q.stuck || len(q.slots) < cap(q.slots) || len(q.front) == 0 || q.front[0].finished() {
		return
	}
	run, results := make([]*slot[Out], window/4), make([]Out, window/4)
	p := page[Out]{offset: q.size, kept: map[int]*slot[Out]{}}
	for i := range run {
		if run[i] = <-q.slots; run[i].finished() && run[i].err == nil {
			results[i] = run[i].out
		} else {
			p.kept[i] = run[i]
		}
	}
	if q.stuck = q.write(results) != nil; q.stuck {
		maps.Insert(p.kept, slices.All(run))
	}
	p.length = q.size - p.offset
	q.pages = append(q.pages, p)
}

func (q *queue[Out]) write(results []Out) error {
	data, err := cbor.Marshal(results)
	if err != nil {
		return err
	}
	if q.file == nil {
		if q.file, err = os.CreateTemp("", "twocover-"); err != nil {
			return err
		}
		os.Remove(q.file.Name()) // so that no kill leaves it behind
	}
	if _, err := q.file.WriteAt(data, q.size); err != nil {
		return err
	}
	q.size += int64(len(data))
	return nil
}

// load moves the first page to front.
func (q *queue[Out]) load() error {
	p := q.pages[0]
	if q.pages = q.pages[1:]; len(q.pages) == 0 {
		q.size = 0
	}
	results := make([]Out, window/4)
	if p.length > 0 {
		data := make([]byte, p.length)
		if _, err := q.file.ReadAt(data, p.offset); err != nil {
			return err
		}
		if err := cbor.Unmarshal(data, &results); err != nil {
			return err
		}
	}
	done := make(chan struct{})
	close(done)
	for i, out := range results {
		s := p.kept[i]
		if s == nil {
			s = &slot[Out]{done: done, out: out}
		}
		q.front = append(q.front, s)
	}
	return nil
}
