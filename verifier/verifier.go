// Package verifier accepts or rejects a twocover certificate. It trusts nothing
// in the certificate, and shares no arithmetic with the prover.
//
// docs/certificate.md specifies every check and proves that they suffice; the
// comments here cite its numbered lemmas. To read the no-points check over Q,
// start at nopoints.go.
package verifier

import "github.com/twocover/twocover/certificate"

// Verify checks one encoded certificate, and returns what it proves. Its errors
// have the type *Error. It is safe for concurrent use.
func Verify(data []byte) (statement Statement, err error) {
	cert, err := certificate.Decode(data)
	if err != nil {
		return Statement{}, decodingError(err)
	}
	c := newChecker(len(data))
	c.allowForField(cert, int64(len(data)))
	defer c.catch(cert, &err)
	return c.statement(cert, c.check(cert)), nil
}

// check returns only if the claim holds. For a local obstruction it returns the
// place that has no points.
func (c *checker) check(cert *certificate.Certificate) (emptyPlace string) {
	if len(cert.Curve.Field) > 0 {
		return c.checkOverField(cert)
	}
	curve := c.readCurve(cert.Curve)
	switch {
	case cert.Point != nil:
		c.checkPoint(curve, *cert.Point)
	case cert.NoPoints != nil:
		return c.checkNoPoints(curve, cert.NoPoints)
	default:
		c.checkSelmer(curve, cert.Selmer)
	}
	return ""
}
