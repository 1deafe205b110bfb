// Package strategy chooses among the prover's methods. Each question has a list of
// steps, from cheap to costly, and the first step that decides the curve ends it.
package strategy

import (
	"math"
	"runtime"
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
	Sieve                    bool
	Effort                   float64
	Workers                  int
	WorkLimit                int64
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
	if !(options.Effort > 0) {
		options.Effort = 1
	}
	if options.Workers <= 0 {
		options.Workers = runtime.GOMAXPROCS(0)
	}
	return &Prover{Options: options}
}

// WithoutSearch returns a Prover that spends next to nothing on the search for points and
// divisors, for a caller that has done its own.
func (p *Prover) WithoutSearch() *Prover {
	options := p.Options
	options.SearchHeight, options.Effort, options.Sieve = 1, math.SmallestNonzeroFloat32, false
	return New(options)
}

// effort scales a default effort.
func (p *Prover) effort(units int) int { return int(min(math.Ceil(p.Effort*float64(units)), 1<<30)) }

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
