package batch

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/twocover/twocover/internal/testkit"
)

// inOrder returns an Emit that wants 0, 1, 2, …, and counts them in next.
func inOrder(next *int) func([]int) error {
	return func(group []int) error {
		for _, i := range group {
			if i != *next {
				return fmt.Errorf("result %d came in place of %d", i, *next)
			}
			*next++
		}
		return nil
	}
}

// wantAll runs a stream on 0, 1, …, n − 1, and wants those as its results.
func wantAll(ctx context.Context, t *testing.T, n int, s Stream[int, int]) {
	t.Helper()
	var next int
	s.Emit = inOrder(&next)
	if err := s.Run(ctx, testkit.UpTo(n)); err != nil || next != n {
		t.Fatalf("%d results of %d, error %v", next, n, err)
	}
}

func TestStreamKeepsOrder(t *testing.T) {
	const n = 3 * window
	var prepared [n]atomic.Bool
	wantAll(t.Context(), t, n, Stream[int, int]{
		Jobs: 7,
		Prepare: func(_ context.Context, group []int) {
			for _, i := range group {
				prepared[i].Store(true)
			}
		},
		Work: func(_ context.Context, i int) (int, error) {
			if i%1000 == 0 {
				time.Sleep(time.Millisecond)
			}
			if !prepared[i].Load() {
				return 0, errors.New("an input was not prepared")
			}
			return i, nil
		},
	})
}

// The slow inputs end only once the last has run, many windows later.
func TestSlowInputsHoldUpNoOthers(t *testing.T) {
	const n = 10 * window
	last := make(chan struct{})
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	wantAll(ctx, t, n, Stream[int, int]{
		Jobs: 3, Spill: true,
		Work: func(ctx context.Context, i int) (int, error) {
			switch i {
			case 5, 2*window + 5:
				receive(ctx, last)
			case n - 1:
				close(last)
			}
			return i, nil
		},
	})
}

func TestResultsSurviveAFailedSpill(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	const n = 3 * window
	past := make(chan struct{})
	wantAll(t.Context(), t, n, Stream[int, int]{
		Jobs: 2, Spill: true,
		Work: func(ctx context.Context, i int) (int, error) {
			switch i {
			case 0:
				<-past
			case window + 100: // reached only after the first spill
				close(past)
			}
			return i, nil
		},
	})
}

func TestBlockedOutputStopsTheWork(t *testing.T) {
	// Before Emit, the work may run any distance ahead of a job that is held up.
	var started, before atomic.Int64
	stop := errors.New("stop")
	err := Stream[int, int]{
		Jobs: 2, Spill: true,
		Work: func(_ context.Context, i int) (int, error) { started.Add(1); return i, nil },
		Emit: func([]int) error { before.Store(started.Load()); time.Sleep(100 * time.Millisecond); return stop },
	}.Run(t.Context(), testkit.UpTo(1<<30))
	if during := started.Load() - before.Load(); err != stop || during > window+2*groupSize {
		t.Fatalf("%d inputs were started while the output was blocked, error %v", during, err)
	}
}

func TestAnErrorEndsTheStreamInOrder(t *testing.T) {
	var next int
	err := Stream[int, int]{
		Jobs: 4, Emit: inOrder(&next),
		Work: func(_ context.Context, i int) (int, error) {
			if i >= 100 {
				return 0, fmt.Errorf("input %d", i)
			}
			return i, nil
		},
	}.Run(t.Context(), testkit.UpTo(1<<30))
	if next != 100 || err == nil || err.Error() != "input 100" {
		t.Fatalf("%d results, error %v", next, err)
	}
}

func TestResultsComeWhileTheInputIsBlocked(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	seen := errors.New("the first result came")
	err := Stream[int, int]{
		Prepare: func(context.Context, []int) {},
		Work:    func(_ context.Context, i int) (int, error) { return i, nil },
		Emit:    func([]int) error { cancel(seen); return nil },
	}.Run(ctx, func(yield func(int) bool) {
		yield(0)
		<-t.Context().Done()
	})
	if err != seen {
		t.Fatal(err)
	}
}

// BenchmarkHeapBehindASlowInput reports the live heap when the first input
// outlasts all the others, at two lengths.
func BenchmarkHeapBehindASlowInput(b *testing.B) {
	for _, n := range []int{50_000, 500_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			var stats runtime.MemStats
			for b.Loop() {
				last := make(chan struct{})
				err := Stream[int, string]{
					Jobs: 2, Spill: true, Emit: func([]string) error { return nil },
					Work: func(_ context.Context, i int) (string, error) {
						if i == 0 {
							<-last
						} else if i == n-1 {
							runtime.GC()
							runtime.ReadMemStats(&stats)
							close(last)
						}
						return strings.Repeat("x", 100), nil
					},
				}.Run(b.Context(), testkit.UpTo(n))
				testkit.Must(b, err)
			}
			b.ReportMetric(float64(stats.HeapAlloc)/1e6, "MB")
		})
	}
}
