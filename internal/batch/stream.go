// Package batch runs many independent jobs on all cores and delivers their
// results in input order, in bounded memory.
package batch

import (
	"context"
	"iter"
	"runtime"
	"sync"
	"time"
)

const (
	// window is the most results that wait in memory for an earlier one.
	window = 4096
	// groupSize is the most inputs that one call of Prepare sees.
	groupSize = 256
	// linger is how long a result may wait for others to join its group.
	linger = 50 * time.Millisecond
)

// A Stream maps inputs to results in parallel, and keeps their order.
type Stream[In, Out any] struct {
	// Jobs is the number of calls of Work at a time. Zero means one a core.
	Jobs int
	// Prepare, if set, sees the inputs in groups shortly before Work does.
	Prepare func(context.Context, []In)
	// Work computes one result. An error ends the stream.
	Work func(context.Context, In) (Out, error)
	// Emit receives the results in input order, in groups, on the goroutine
	// that called Run. It must not keep the slice. An error ends the stream.
	Emit func([]Out) error
	// Spill lets results wait in a temporary file, so that the other jobs run
	// on however long one input takes. Out must then survive a round trip
	// through CBOR. Without it they run a few thousand inputs ahead.
	Spill bool
}

// A slot is the place of one result in the output. Its out and err may be read
// once done is closed.
type slot[Out any] struct {
	done chan struct{}
	out  Out
	err  error
}

func (s *slot[Out]) finished() bool {
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

type job[In, Out any] struct {
	in   In
	slot *slot[Out]
}

// Run works through inputs, and returns the first error in input order, or the
// cause of ctx's end. Every call of Work and Prepare has returned by then. Run
// does not wait for an inputs that is blocked, as on a terminal.
func (s Stream[In, Out]) Run(ctx context.Context, inputs iter.Seq[In]) error {
	jobs := s.Jobs
	if jobs <= 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	q := newQueue[Out](window+2*jobs, s.Spill)
	defer q.close()
	read := make(chan job[In, Out], groupSize)
	go func() {
		defer close(read)
		defer close(q.slots)
		for in := range inputs {
			j := job[In, Out]{in, &slot[Out]{done: make(chan struct{})}}
			if !q.push(ctx, j.slot) || !send(ctx, read, j) {
				return
			}
		}
	}()
	ready := read
	if s.Prepare != nil {
		ready = make(chan job[In, Out], 4*groupSize)
		workers.Go(func() { s.prepare(ctx, read, ready) })
	}
	for range jobs {
		workers.Go(func() { s.work(ctx, ready) })
	}
	return s.emit(ctx, q)
}

func (s Stream[In, Out]) prepare(ctx context.Context, read <-chan job[In, Out], ready chan<- job[In, Out]) {
	defer close(ready)
	for first, ok := receive(ctx, read); ok; first, ok = receive(ctx, read) {
		group, inputs := []job[In, Out]{first}, []In{first.in}
		for len(group) < groupSize && len(read) > 0 {
			j := <-read
			group, inputs = append(group, j), append(inputs, j.in)
		}
		s.Prepare(ctx, inputs)
		for _, j := range group {
			if !send(ctx, ready, j) {
				return
			}
		}
	}
}

func (s Stream[In, Out]) work(ctx context.Context, ready <-chan job[In, Out]) {
	for j, ok := receive(ctx, ready); ok; j, ok = receive(ctx, ready) {
		j.slot.out, j.slot.err = s.Work(ctx, j.in)
		close(j.slot.done)
	}
}

// emit passes finished results on, also those that precede an error.
func (s Stream[In, Out]) emit(ctx context.Context, q *queue[Out]) error {
	var group []Out
	for {
		var more bool
		var err error
		group, more, err = q.take(ctx, group[:0])
		if len(group) > 0 {
			if err := s.Emit(group); err != nil {
				return err
			}
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if !more {
			return err
		}
	}
}

func send[T any](ctx context.Context, to chan<- T, v T) bool {
	select {
	case to <- v:
		return ctx.Err() == nil
	case <-ctx.Done():
		return false
	}
}

func receive[T any](ctx context.Context, from <-chan T) (v T, ok bool) {
	select {
	case v, ok = <-from:
	case <-ctx.Done():
	}
	return v, ok && ctx.Err() == nil
}
