package cache

import (
	"errors"
	"fmt"
	"slices"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier"
)

// An Outcome says what an entry holds.
type Outcome string

// The first five outcomes are those of package prover.
const (
	Point      Outcome = "point"
	Local      Outcome = "local"
	Descent    Outcome = "descent"
	Undecided  Outcome = "undecided"
	Sieve      Outcome = "sieve"
	Selmer     Outcome = "selmer"     // a fake 2-Selmer set
	Points     Outcome = "points"     // a complete list of points, unless its method is the sieve
	Incomplete Outcome = "incomplete" // a list that is not proved complete
	Rank       Outcome = "rank"       // bounds on the rank of the Jacobian
)

// An Entry is what the cache knows of one model of a curve: a certificate that
// decides it, the attempts that failed to, a Selmer set with its certificate, a list
// of points, or bounds on a rank.
type Entry struct {
	Curve       arith.Curve
	Labels      []string // sorted
	Certificate []byte
	Attempts    []Attempt // none of which covers another
	Selmer      *SelmerSet
	// Searches take the place of Attempts for a list and a rank. With neither, they are
	// those of Prove with the sieve. None covers another.
	Searches []Search
	// Partial is a list that the Searches did not complete. It has no Certificate.
	Partial *PartialList
	// Rank goes with a rank certificate, and with the Searches that found none. There
	// may be both, if the bounds do not meet.
	Rank *RankNote

	// The cache derives the fields below, and Put ignores them.

	Outcome   Outcome
	Point     *certificate.Point // for the outcome Point
	Place     string             // for the outcome Local, once verified: "real", or a prime
	Statement verifier.Statement // of the Certificate, once verified
	// Moved is true if the entry was stored for another model than Curve. Its
	// certificate has been carried over; its attempts were made on that model.
	Moved bool
	// Recent is true if the entry was stored through the Cache that returns it.
	Recent bool

	fault  error // why the entry could not be read
	limits verifier.Limits
	doubt  int // once verified: how much its certificate takes on trust
}

// Check verifies an entry that All has returned, as Get and Put do.
func (e Entry) Check() error { return e.check() }

// check verifies the entry, and sets the fields that its certificate implies.
func (e *Entry) check() error {
	switch {
	case e.fault != nil:
		return e.fault
	case e.Partial != nil && (e.Certificate != nil || e.Rank != nil), e.Selmer != nil && e.Rank != nil,
		e.Certificate == nil && len(e.Attempts) > 0 && (len(e.Searches) > 0 || e.Partial != nil || e.Rank != nil):
		return errors.New("it is of two kinds")
	case e.Certificate == nil && (len(e.Attempts)+len(e.Searches) == 0 || e.Selmer != nil):
		return errors.New("it has no certificate")
	case e.Certificate == nil:
		err := e.Curve.Check()
		if e.Outcome, e.Statement = Undecided, (verifier.Statement{}); e.Partial != nil && err == nil {
			e.Outcome = Incomplete
			e.Partial, err = e.Partial.checked(e.Curve, e.limits)
		}
		return err
	}
	statement, err := verifyFor(e.Curve, e.Certificate, e.limits)
	if err != nil {
		return err
	}
	return e.adopt(statement)
}

func verifyFor(curve arith.Curve, data []byte, limits verifier.Limits) (verifier.Statement, error) {
	statement, err := limits.Verify(data)
	if err != nil {
		return statement, fmt.Errorf("its certificate is rejected: %w", err)
	}
	if proved := arith.Curve(statement.Curve); modelOf(proved) != modelOf(curve) {
		return statement, fmt.Errorf("its certificate is for another curve, %.200s", proved)
	}
	return statement, nil
}

// isPastLimit reports whether a check failed only for want of work or memory. Such an
// entry may be sound, and is not replaced by a weaker one.
func isPastLimit(err error) bool {
	e, ok := errors.AsType[*verifier.Error](err)
	return ok && e.Kind == verifier.KindLimit
}

// adopt is the rest of check, for the statement of the entry's certificate.
func (e *Entry) adopt(statement verifier.Statement) error {
	statement.Points = sorted(statement.Points)
	e.Statement, e.Point, e.Place, e.doubt = statement, statement.Point, statement.Place, doubtOf(statement)
	if e.Attempts = nil; e.gap() == 0 {
		e.Searches = nil
	}
	switch {
	case e.Selmer != nil:
		e.Outcome = Selmer
		return e.Selmer.check(statement)
	case statement.Claim == verifier.Rank:
		if e.Outcome = Rank; e.Rank == nil {
			e.Rank = &RankNote{SelmerRank: -1}
		} else if s := e.Rank.SelmerRank; s != -1 && s < statement.RankLower {
			return errors.New("its Selmer rank is below its rank")
		}
	case e.Rank != nil:
		return errors.New("its certificate is not of a rank")
	case statement.Claim == verifier.Points && statement.Method == string(Sieve):
		e.Outcome = Sieve
	case statement.Claim == verifier.Points:
		e.Outcome = Points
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

// checkPoint returns the point as the verifier has read it.
func checkPoint(curve certificate.Curve, point certificate.Point) (certificate.Point, error) {
	if hasNil(point.X) || hasNil(point.Y) {
		return point, errors.New("it is malformed")
	}
	data, err := certificate.Encode(&certificate.Certificate{Curve: curve, Point: &point})
	if err != nil {
		return point, err
	}
	statement, err := verifier.Verify(data)
	if err != nil {
		return point, err
	}
	return *statement.Point, nil
}

func hasNil(u certificate.Number) bool { return slices.Contains(u, nil) }
