package cache

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier"
)

// An Outcome says what an entry holds.
type Outcome string

// The first four outcomes are those of package prover.
const (
	Point     Outcome = "point"
	Local     Outcome = "local"
	Descent   Outcome = "descent"
	Undecided Outcome = "undecided"
	Selmer    Outcome = "selmer" // a fake 2-Selmer set
)

// An Entry is what the cache knows of one model of a curve: a certificate that
// decides it, the attempts that failed to, or a Selmer set with its certificate.
type Entry struct {
	Curve       arith.Curve
	Labels      []string // sorted
	Certificate []byte
	Attempts    []Attempt // none of which covers another
	Selmer      *SelmerSet

	// The cache derives the fields below, and Put ignores them.

	Outcome Outcome
	Point   *certificate.Point // for the outcome Point
	Place   string             // for the outcome Local, once verified: "real", or a prime
	// Moved is true if the entry was stored for another model than Curve. Its
	// certificate has been carried over; its attempts were made on that model.
	Moved bool
	// Recent is true if the entry was stored through the Cache that returns it.
	Recent bool

	fault error // why the entry could not be read
	doubt int   // once verified: how much its certificate takes on trust
}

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

// Check verifies an entry that All has returned, as Get and Put do.
func (e Entry) Check() error { return e.check() }

// check verifies the entry, and sets the fields that its certificate implies.
func (e *Entry) check() error {
	switch {
	case e.fault != nil:
		return e.fault
	case e.Certificate == nil && (len(e.Attempts) == 0 || e.Selmer != nil):
		return errors.New("it has no certificate")
	case e.Certificate == nil:
		e.Outcome = Undecided
		return e.Curve.Check()
	}
	statement, err := verifier.Verify(e.Certificate)
	if err != nil {
		return fmt.Errorf("its certificate is rejected: %w", err)
	}
	if proved := arith.Curve(statement.Curve); modelOf(proved) != modelOf(e.Curve) {
		return fmt.Errorf("its certificate is for another curve, %.200s", proved)
	}
	e.Attempts, e.Point, e.Place = nil, statement.Point, statement.Place
	e.doubt = doubtOf(statement)
	switch {
	case e.Selmer != nil:
		e.Outcome = Selmer
		return e.Selmer.check(statement)
	case statement.Claim == verifier.Selmer:
		e.Outcome = Selmer
	case statement.Claim == verifier.Point:
		e.Outcome = Point
	case statement.Claim != verifier.NoPoints:
		return fmt.Errorf("the cache keeps no %s claim", statement.Claim)
	case statement.Place != "":
		e.Outcome = Local
	default:
		e.Outcome = Descent
	}
	return nil
}

const grh = "GRH"

// doubtOf orders statements by what they assume. The prover's word weighs more than GRH.
func doubtOf(statement verifier.Statement) (doubt int) {
	for _, assumption := range statement.Assumes {
		if doubt++; assumption != grh {
			doubt++
		}
	}
	return doubt
}

// A SelmerSet is a prover.SelmerSet, with the effort on which it depends. The
// certificate vouches for its size and what it assumes, and its points are
// checked to be on the curve. The rest is the word of the prover that stored it.
type SelmerSet struct {
	Effort     Effort        `cbor:"0,keyasint"`
	Classes    []SelmerClass `cbor:"1,keyasint"`
	Exact      bool          `cbor:"2,keyasint"`
	PrimeBound int           `cbor:"3,keyasint"`
	Assumes    []string      `cbor:"4,keyasint"`
}

// A SelmerClass converts to and from prover.SelmerClass.
type SelmerClass struct {
	Delta  certificate.Poly
	Points []certificate.Point
}

func (set *SelmerSet) check(statement verifier.Statement) error {
	if statement.Claim == verifier.Point || len(set.Classes) != statement.Classes {
		return errors.New("its Selmer set is not that of its certificate")
	}
	if slices.Contains(statement.Assumes, grh) && !slices.Contains(set.Assumes, grh) {
		return errors.New("its Selmer set omits that it assumes GRH")
	}
	for _, class := range set.Classes {
		if len(class.Delta) == 0 || slices.ContainsFunc(class.Delta, hasNil) {
			return errors.New("its Selmer set has a malformed class")
		}
		for _, point := range class.Points {
			if err := checkPoint(statement.Curve, point); err != nil {
				return fmt.Errorf("a point of its Selmer set is rejected: %w", err)
			}
		}
	}
	return nil
}

func checkPoint(curve certificate.Curve, point certificate.Point) error {
	if hasNil(point.X) || hasNil(point.Y) {
		return errors.New("it is malformed")
	}
	data, err := certificate.Encode(&certificate.Certificate{Curve: curve, Point: &point})
	if err == nil {
		_, err = verifier.Verify(data)
	}
	return err
}

func hasNil(u certificate.Number) bool { return slices.Contains(u, nil) }
