package cache

import (
	"slices"
	"time"
)

// An Effort is how hard a prover tried, in the terms of prover.Options.
type Effort struct {
	SearchHeight int  `cbor:"0,keyasint,omitempty"`
	PrimeBound   int  `cbor:"1,keyasint,omitempty"` // zero for the default
	Certify      bool `cbor:"2,keyasint,omitempty"`
}

// An Attempt is a run of the prover that left a curve undecided.
type Attempt struct {
	Effort Effort `cbor:"0,keyasint"`
	// Timeout is the time that ran out, or zero if the run came to its end.
	Timeout time.Duration `cbor:"1,keyasint,omitempty"`
	Reason  string        `cbor:"2,keyasint"`
}

// Covers reports whether the attempt shows that a run with the given effort and
// timeout, zero for none, would leave the same model undecided.
func (a Attempt) Covers(effort Effort, timeout time.Duration) bool {
	if a.Timeout > 0 {
		// With less effort in one stage, the time might suffice for the next.
		return a.Effort == effort && 0 < timeout && timeout <= a.Timeout
	}
	// The default bound depends on the curve, so it compares only with itself.
	bound := a.Effort.PrimeBound == effort.PrimeBound || 0 < effort.PrimeBound && effort.PrimeBound < a.Effort.PrimeBound
	return bound && effort.SearchHeight <= a.Effort.SearchHeight && (a.Effort.Certify || !effort.Certify)
}

func (a Attempt) coversAll(b Attempt) bool { return a.Covers(b.Effort, b.Timeout) }

// A Search is an attempt that went on to the Jacobian.
type Search struct {
	Attempt
	// Factor is the Effort of prover.Options, with 1 for the default.
	Factor float64 `cbor:"3,keyasint"`
}

// Covers is that of Attempt, for a run with the given factor too. A search may fail
// only because it insists on doing without GRH, and its rounds grow with the factor.
func (s Search) Covers(effort Effort, timeout time.Duration, factor float64) bool {
	return s.Attempt.Covers(effort, timeout) && s.Effort.Certify == effort.Certify && (factor == s.Factor || factor < s.Factor && s.Timeout == 0)
}

func (s Search) coversAll(t Search) bool { return s.Covers(t.Effort, t.Timeout, t.Factor) }

// addAttempt keeps the attempts, or searches, that no other covers.
func addAttempt[A Attempt | Search](attempts []A, a A, covers func(A, A) bool) []A {
	if slices.ContainsFunc(attempts, func(old A) bool { return covers(old, a) }) {
		return attempts
	}
	return append(slices.DeleteFunc(slices.Clone(attempts), func(old A) bool { return covers(a, old) }), a)
}
