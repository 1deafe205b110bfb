// Package verifier accepts or rejects a twocover certificate. It trusts nothing
// in the certificate, and shares no arithmetic with the prover.
//
// docs/certificate.md specifies every check and proves that they suffice; the
// comments here cite its numbered lemmas. To read the no-points check over Q,
// start at internal/rational/nopoints.go.
package verifier

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/field"
	"github.com/twocover/twocover/verifier/internal/rational"
	"github.com/twocover/twocover/verifier/internal/selmer"
	"github.com/twocover/twocover/verifier/internal/span"
)

// Verify checks one encoded certificate, and returns what it proves. Its errors
// have the type *Error. It is safe for concurrent use.
func Verify(data []byte) (statement Statement, err error) {
	cert, err := certificate.Decode(data)
	if err != nil {
		return Statement{}, decodingError(err)
	}
	c := exact.NewChecker(len(data))
	c.AllowForField(cert, int64(len(data)))
	if r := exact.Try(func() { statement = newStatement(c, cert, check(c, cert)) }); r != nil {
		return Statement{}, &Error{Kind(r.Kind), claimOf(cert), curveText(cert.Curve), c.Place, r.Detail}
	}
	return statement, nil
}

// check returns only if the claim holds. For a local obstruction it returns the
// place that has no points.
func check(c *exact.Checker, cert *certificate.Certificate) (emptyPlace string) {
	if len(cert.Curve.Field) > 0 {
		emptyPlace = field.Check(c, cert)
		if cert.Selmer != nil && cert.Selmer.Span != nil {
			span.CheckSelmerOverField(c, cert)
		}
		return emptyPlace
	}
	curve := rational.ReadCurve(c, cert.Curve)
	switch {
	case cert.Point != nil:
		rational.CheckPoint(c, curve, *cert.Point)
	case cert.NoPoints != nil:
		return rational.CheckNoPoints(c, curve, cert.NoPoints)
	default:
		if g := selmer.Check(c, curve, cert.Selmer); cert.Selmer.Span != nil {
			span.CheckSelmer(c, g, cert.Selmer)
		}
	}
	return ""
}
