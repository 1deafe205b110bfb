// Package prover decides whether a hyperelliptic curve has rational points, by
// two-cover descent, and backs each answer with a certificate that package
// verifier has accepted. It links PARI, which is under the GPL.
package prover

import (
	"time"

	"github.com/twocover/twocover/certificate"
)

// DefaultSearchHeight bounds the point search over Q unless Options say otherwise.
const DefaultSearchHeight = 10000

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
}

// An Outcome is the verdict on a curve.
type Outcome string

// The four outcomes.
const (
	Point     Outcome = "point"     // the curve has a rational point
	Local     Outcome = "local"     // it has no point over some completion
	Descent   Outcome = "descent"   // it has points everywhere locally, and an empty fake Selmer set
	Undecided Outcome = "undecided" // none of these was shown
)

// A Result is the verdict on a curve, with its evidence.
type Result struct {
	Outcome Outcome
	// Point is set for the outcome Point, on the model that was given.
	Point *certificate.Point
	// Place is set for the outcome Local: "real", or a prime.
	Place string
	// Reason says why the outcome is Undecided.
	Reason string
	// TimedOut is true if more time could change an Undecided outcome.
	TimedOut bool
	// Certificate is the encoded proof of every outcome but Undecided.
	Certificate []byte
}
