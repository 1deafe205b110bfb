// Package verifier accepts or rejects a twocover certificate. It trusts nothing
// in the certificate, and shares no arithmetic with the prover.
//
// docs/certificate.md specifies every check and proves that they suffice; the
// comments here cite its numbered lemmas. To read the no-points check over Q,
// start at internal/rational/nopoints.go.
package verifier

import (
	"fmt"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/elliptic"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/field"
	"github.com/twocover/twocover/verifier/internal/points"
	"github.com/twocover/twocover/verifier/internal/rank"
	"github.com/twocover/twocover/verifier/internal/rational"
	"github.com/twocover/twocover/verifier/internal/selmer"
	"github.com/twocover/twocover/verifier/internal/span"
)

// Verify checks one encoded certificate, and returns what it proves. Its errors
// have the type *Error. It is safe for concurrent use.
func Verify(data []byte) (Statement, error) { return Limits{}.Verify(data) }

// Limits bound what one verification may cost. The zero value gives the defaults,
// which grow with the size of the certificate.
type Limits struct {
	// Work counts steps, each about a nanosecond's arithmetic.
	Work int64
}

// Verify is the function Verify, under these limits.
func (l Limits) Verify(data []byte) (statement Statement, err error) {
	cert, err := certificate.Decode(data)
	if err != nil {
		return Statement{}, decodingError(err)
	}
	c := exact.NewChecker(len(data))
	if c.AllowForField(cert, int64(len(data))); l.Work > 0 {
		c.Work = l.Work
	}
	if r := exact.Try(func() { statement = check(c, cert) }); r != nil {
		if l.Work > 0 && c.Work < 0 {
			r.Detail = fmt.Sprintf("it is past the limit on verifier work, %d steps", l.Work)
		}
		return Statement{}, &Error{Kind(r.Kind), claimOf(cert), curveText(cert.Curve), c.Place, r.Detail}
	}
	return statement, nil
}

// check returns only if the claim holds.
func check(c *exact.Checker, cert *certificate.Certificate) Statement {
	var s Statement
	if cert.Rank != nil && cert.Rank.Elliptic != nil {
		elliptic.Check(c, cert.Curve, cert.Rank)
		s.sureRank = cert.Rank.Lower
		return s.worded(c, cert)
	}
	if len(cert.Curve.Field) > 0 {
		if s.Place = field.Check(c, cert); cert.Selmer != nil && cert.Selmer.Span != nil {
			span.CheckOverField(c, field.SelmerModel(c, cert), cert.Selmer.Span, cert.Selmer.Generators)
		}
		return s.worded(c, cert)
	}
	curve := rational.ReadCurve(c, cert.Curve)
	switch {
	case cert.Point != nil:
		rational.CheckPoint(c, curve, *cert.Point)
	case cert.NoPoints != nil:
		s.Place = rational.CheckNoPoints(c, curve, cert.NoPoints)
	case cert.Rank != nil:
		s.sureRank = rank.Check(c, curve.R, cert.Rank)
	case cert.Points != nil:
		result := points.Check(c, curve, cert.Points)
		s.Method, s.SieveRank, s.Assumes = result.Method, result.Rank, hypotheses(result.GRH)
	default:
		if g := selmer.Check(c, curve, cert.Selmer); cert.Selmer.Span != nil {
			span.CheckSelmer(c, g, cert.Selmer)
		}
	}
	return s.worded(c, cert)
}
