package question

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/twocover/twocover/cmd/internal/run"
)

// certify builds the certificate of a result, such as a "set", if the user or the
// cache wants it. It returns nil if neither does, or if only the cache goes without.
func certify(ctx context.Context, r *run.Run, it run.Item, what string, took time.Duration, build func(context.Context) ([]byte, error)) ([]byte, error) {
	wanted, limited := r.WantsCertificates(), ctx
	if !wanted {
		if r.Cache() == nil {
			return nil, nil
		}
		var cancel func()
		limited, cancel = context.WithTimeout(ctx, timeForCaching(ctx, took))
		defer cancel()
	}
	data, err := build(limited)
	switch {
	case err == nil:
		return data, nil
	case errors.Is(err, context.DeadlineExceeded):
		err = errors.New("time ran out")
	}
	if wanted || errors.Is(ctx.Err(), context.Canceled) {
		return nil, fmt.Errorf("the %s has no certificate: %w", what, err)
	}
	r.Notef("warning: the %s of %.200s is not cached, for want of a certificate: %v", what, it.Curve, err)
	return nil, nil
}

// timeForCaching bounds the time for a certificate that only the cache wants,
// which is not worth a much longer wait than the descent took. The cache checks
// it once more, and the command may have other work to do before its deadline.
func timeForCaching(ctx context.Context, took time.Duration) time.Duration {
	wait := 5*time.Second + 3*took
	if deadline, ok := ctx.Deadline(); ok {
		return min(wait, time.Until(deadline)/3)
	}
	return wait
}
