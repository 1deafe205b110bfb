package verifier

import (
	"errors"
	"fmt"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A Kind classifies a rejection. Kinds are stable, and docs/certificate.md
// lists them all.
type Kind string

// These two kinds do not say that the certificate is wrong.
const (
	KindLimit   Kind = "limit"   // it is past a limit on size or work
	KindVersion Kind = "version" // it is in a format that this release cannot read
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
	case exact.RealName:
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

func decodingError(err error) error {
	if e, ok := errors.AsType[*certificate.Error](err); ok {
		return &Error{Kind: Kind(e.Kind), Detail: e.Detail}
	}
	return err
}
