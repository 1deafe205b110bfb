package verifier

import (
	"errors"
	"fmt"

	"github.com/twocover/twocover/certificate"
)

// A Kind classifies a rejection. Kinds are stable, and docs/certificate.md
// lists them all.
type Kind string

// These two kinds do not say that the certificate is wrong.
const (
	KindLimit   Kind = "limit"   // it is past a limit on size or work
	KindVersion Kind = "version" // it is in a format that this release cannot read
)

const (
	kindCurve         Kind = "curve"
	kindPoint         Kind = "point"
	kindModel         Kind = "model"
	kindElement       Kind = "element"
	kindCommonFactor  Kind = "common-factor"
	kindNorm          Kind = "norm"
	kindPlaces        Kind = "places"
	kindMissingPlace  Kind = "missing-place"
	kindPrimality     Kind = "primality"
	kindInterval      Kind = "interval"
	kindDisc          Kind = "disc"
	kindFactors       Kind = "factors"
	kindImage         Kind = "image"
	kindNoObstruction Kind = "no-obstruction"
	kindClasses       Kind = "classes"
	kindKnownPoint    Kind = "known-point"
)

// An Error says why a certificate was rejected.
type Error struct {
	Kind Kind
	// Claim and Curve, as "f" or "[f,h]", say what was not proved. They are empty
	// if the certificate could not be decoded.
	Claim Claim
	Curve string
	// Place is where the check failed: "real" or a prime over Q. It is empty for
	// a check that belongs to no place.
	Place  string
	Detail string
}

func (e *Error) Error() string {
	where := ""
	switch e.Place {
	case "":
	case realName:
		where = " at the real place"
	default:
		where = " at " + abridge(e.Place)
	}
	if e.Claim == "" {
		return fmt.Sprintf("%s [%s]", e.Detail, e.Kind)
	}
	return fmt.Sprintf("the %s claim fails%s: %s [%s]", e.Claim, where, abridge(e.Detail), e.Kind)
}

// abridge keeps a message with huge numbers readable.
func abridge(text string) string {
	runes := []rune(text)
	if len(runes) <= 240 {
		return text
	}
	return string(runes[:110]) + "…" + string(runes[len(runes)-110:])
}

// reject ends the verification. Every check is an if statement around a call of
// reject, so code that follows a check may rely on it.
func reject(kind Kind, format string, args ...any) {
	panic(&Error{Kind: kind, Detail: fmt.Sprintf(format, args...)})
}

// catch turns the panic of reject into an error that says where it arose.
func (c *checker) catch(cert *certificate.Certificate, err *error) {
	switch e := recover().(type) {
	case nil:
	case *Error:
		e.Claim, e.Curve, e.Place = claimOf(cert), curveText(cert.Curve), c.place
		*err = e
	default:
		panic(e)
	}
}

func decodingError(err error) error {
	if e, ok := errors.AsType[*certificate.Error](err); ok {
		return &Error{Kind: Kind(e.Kind), Detail: e.Detail}
	}
	return err
}
