package strategy

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
)

// Limit bounds ctx by a timeout, unless that is zero.
func Limit(ctx context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if timeout <= 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, timeout)
}

// grace is how long work is awaited once its context has ended.
const grace = 100 * time.Millisecond

// Within returns what work on a curve returns, or the error of ctx soon after that
// ends. Loops look at the context, but one step on a large curve, such as a gcd or
// the verifier's check, may take seconds. Work that is left behind ends after that
// step, so it must share nothing with the caller that is not locked.
func Within[T any](ctx context.Context, curve arith.Curve, work func() (T, error)) (T, error) {
	if isSmall(curve) {
		return work()
	}
	return await(ctx, work)
}

// isSmall reports whether each step on the curve is short, so that the work can do
// without a goroutine of its own.
func isSmall(curve arith.Curve) bool {
	large := func(c nf.Elem) bool {
		return len(c) > 0 && (c[0] == nil || c[0].Num().BitLen() > 64 || !c[0].IsInt() && c[0].Denom().BitLen() > 64)
	}
	return len(curve.Field) == 0 && len(curve.F) <= 11 && len(curve.H) <= 6 &&
		!slices.ContainsFunc(curve.F, large) && !slices.ContainsFunc(curve.H, large)
}

func await[T any](ctx context.Context, work func() (T, error)) (zero T, _ error) {
	var result T
	var err error
	var fault string
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() {
			if p := recover(); p != nil {
				fault = fmt.Sprintf("%v\n%s", p, debug.Stack())
			}
		}()
		result, err = work()
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
			return zero, ctx.Err()
		}
	}
	if fault != "" {
		panic(fault)
	}
	return result, err
}

// A watch follows the stages of the work on one curve, for when the time runs out.
type watch struct {
	ctx      context.Context
	progress func(stage string)

	mu          sync.Mutex
	stage, sign string
}

// watch starts the prover's time for a curve.
func (p *Prover) watch(ctx context.Context) (*watch, context.CancelFunc) {
	ctx, cancel := Limit(ctx, p.Timeout)
	return &watch{ctx: ctx, progress: p.Progress, stage: "searching for points"}, cancel
}

func (w *watch) enter(stage string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.ctx.Err() == nil {
		w.stage = stage
		w.progress(stage)
	}
}

// hint adds a sign of the answer to where.
func (w *watch) hint(sign string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.sign = sign
}

// where says how far the work has come, and what sign of the answer it has seen.
func (w *watch) where() (stage, sign string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return fmt.Sprintf("at the stage %q", w.stage), w.sign
}

// explain adds the stage to an error of time, of memory or of PARI.
func (w *watch) explain(err error) error {
	if err == nil {
		return nil
	}
	stage, _ := w.where()
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("time ran out %s: %w", stage, err)
	} else if _, failed := errors.AsType[*pari.Error](err); failed || errors.Is(err, pari.ErrMemory) {
		return fmt.Errorf("%s: %w", stage, err)
	}
	return err
}
