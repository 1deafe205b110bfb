// Package strategy chooses among the prover's methods. Each question has a list of
// steps, from cheap to costly, and the first step that decides the curve ends it.
package strategy

import (
	"time"

	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/recent"
)

// Options are prover.Options, with the defaults filled in.
type Options struct {
	Timeout                  time.Duration
	PrimeBound, SearchHeight int
	Certify                  bool
	Progress                 func(stage string)
}

// DefaultSearchHeight is prover.DefaultSearchHeight.
const DefaultSearchHeight = 10000

// quickSearch is the height of a search that comes before costlier work.
const quickSearch = 200

// A Prover has options, and the work that the twists of a curve share.
type Prover struct {
	Options
	fields descent.Cache
	forms  recent.Map[sharedForm]
}

// New returns a Prover. Options that are zero get their defaults.
func New(options Options) *Prover {
	if options.SearchHeight <= 0 {
		options.SearchHeight = DefaultSearchHeight
	}
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	return &Prover{Options: options}
}

// A step is one method for a proof of the kind P. It reports whether it has made a
// claim, and if not it may leave a reason. Its stage, if any, is announced first.
type step[P any] struct {
	stage string
	try   func(P) bool
}

// run tries the steps in order, and reports whether one has made a claim.
func run[P interface{ enter(string) }](proof P, steps []step[P]) bool {
	for _, step := range steps {
		if step.stage != "" {
			proof.enter(step.stage)
		}
		if step.try(proof) {
			return true
		}
	}
	return false
}
