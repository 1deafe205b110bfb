// Package prover decides whether a hyperelliptic curve has rational points, by
// two-cover descent, and backs each answer with a certificate that package
// verifier has accepted. It links PARI, which is under the GPL.
package prover

import (
	"time"

	"github.com/twocover/twocover/prover/internal/strategy"
)

// DefaultSearchHeight bounds the point search over Q unless Options say otherwise.
// It is 10,000.
const DefaultSearchHeight = strategy.DefaultSearchHeight

// Options set how hard a Prover tries. The zero value gives the defaults.
type Options struct {
	// Timeout bounds the time spent on each curve. Zero means no bound.
	Timeout time.Duration
	// PrimeBound is the largest norm of a good prime that the descent uses.
	// Zero means all that can matter, or a default where that is out of reach.
	PrimeBound int
	// SearchHeight bounds the numerator and denominator of x in the point
	// search. Over a number field, the search tries a comparable number of x.
	SearchHeight int
	// Certify proves each class group, so that no Selmer set rests on GRH.
	Certify bool
	// Progress, if set, hears each stage of the work on a curve as it starts.
	// It is called from the goroutine that works on the curve.
	Progress func(stage string)
	// Sieve lets Prove go on to the Mordell–Weil sieve, over Q.
	Sieve bool
	// Effort multiplies the work after which the search for divisors and the sieve
	// give up. That work is counted, not timed. Zero means 1, which is some seconds.
	Effort float64
	// Workers is the number of threads for that work on one curve. Zero means one
	// a core. It changes no result.
	Workers int
	// WorkLimit is the Work of the verifier.Limits for each certificate.
	WorkLimit int64
}

// A Prover works on curves with fixed options. It is safe for concurrent use,
// and remembers the work that the twists of a curve share.
type Prover struct{ inner *strategy.Prover }

// New returns a Prover with the given options.
func New(options Options) *Prover { return &Prover{strategy.New(strategy.Options(options))} }
