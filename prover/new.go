package prover

import (
	"context"

	"github.com/twocover/twocover/prover/internal/descent"
)

// A Prover works on curves with fixed options. It is safe for concurrent use,
// and remembers the work that the twists of a curve share.
type Prover struct {
	options Options
	fields  descent.Cache
	forms   formCache
}

// New returns a Prover with the given options.
func New(options Options) *Prover {
	if options.SearchHeight <= 0 {
		options.SearchHeight = DefaultSearchHeight
	}
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	return &Prover{options: options}
}

// limited bounds ctx by Options.Timeout.
func (p *Prover) limited(ctx context.Context) (context.Context, context.CancelFunc) {
	if p == nil || p.options.Timeout <= 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, p.options.Timeout)
}
