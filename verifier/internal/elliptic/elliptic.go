// Package elliptic checks a 2-descent on an elliptic curve over a number field, and the
// bounds on the rank that follow. Comments cite docs/certificate-elliptic.md.
//
// elliptic.go has the checks and the upper bound, which sha.go may lower. characters.go has the
// lower bound.
package elliptic

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/field"
	"github.com/twocover/twocover/verifier/internal/selmer"
	"github.com/twocover/twocover/verifier/internal/span"
)

// kindBounds is the rejection of bounds that the descent does not give.
const kindBounds exact.Kind = "bounds"

// A Descent is what Corollary E says of an elliptic curve E over k.
type Descent struct {
	// The rank is at least Lower. It is at most Bound, under GRH if that is set.
	Lower, Bound int
	GRH          bool
	// Torsion is the dimension of E(k)[2].
	Torsion int
	// Spans is set if the listed points span E(k)/2E(k), under the same hypothesis.
	Spans bool
}

// Check checks the hypotheses of Theorem E.
func Check(c *exact.Checker, curve certificate.Curve, claim *certificate.Rank) {
	e := field.CheckCurve(c, curve, claim.Elliptic.Places.Field)
	if claim.Jacobian {
		e = jacobian(e)
	}
	d := descend(c, e, claim.Elliptic)
	if claim.Lower > d.Lower {
		exact.Reject(kindBounds, "the points show a rank of at least %d, not %d", d.Lower, claim.Lower)
	}
	if claim.Upper < d.Bound {
		exact.Reject(kindBounds, "the witnesses show a rank of at most %d, not %d", d.Bound, claim.Upper)
	}
}

// Descend checks a descent on y² = cubic, over the field of the polynomial m.
func Descend(c *exact.Checker, m []*big.Rat, cubic certificate.Poly, given *certificate.Elliptic) Descent {
	return descend(c, field.CheckCurve(c, certificate.Curve{Field: m, F: cubic}, given.Places.Field), given)
}

// BoundOverQ checks a descent on the Jacobian of y² = quartic, over the field Q[a]/(a), and
// returns its bound on the rank.
func BoundOverQ(c *exact.Checker, quartic exact.Poly, given *certificate.Elliptic) int {
	curve := certificate.Curve{Field: []*big.Rat{new(big.Rat), big.NewRat(1, 1)}}
	for _, a := range quartic {
		curve.F = append(curve.F, certificate.Number{new(big.Rat).SetInt(a.Big())})
	}
	return descend(c, jacobian(field.CheckCurve(c, curve, given.Places.Field)), given).Bound
}

func jacobian(e field.Curve) field.Curve {
	if e.Degree() != 4 {
		exact.Reject(exact.KindModel, "only a quartic is replaced by its Jacobian")
	}
	return e.Jacobian()
}

func descend(c *exact.Checker, e field.Curve, given *certificate.Elliptic) Descent {
	if e.Degree() != 3 {
		exact.Reject(exact.KindModel, "a descent over a number field is on a cubic")
	}
	model := e.Transform(given.Model)
	if model.Degree() != 3 || !model.IsMonic() {
		exact.Reject(exact.KindModel, "the model must be a monic cubic")
	}
	for _, point := range given.Points {
		if point.Infinite {
			exact.Reject(exact.KindPoint, "a listed point is at infinity")
		}
		e.CheckPoint(point)
	}
	cuts := model.Conditions(given.Generators, given.Places)
	solutions := dimension(c, len(given.Generators), cuts) - excluded(c, model, given, cuts)
	span.CheckOverField(c, model, given.Span, given.Generators)
	torsion, explained := len(given.Span.Fields)-1, independent(c, e, given.Points)
	return Descent{
		Lower:   max(explained-torsion, 0),
		Bound:   solutions - torsion,
		GRH:     span.AssumesGRH(given.Span),
		Torsion: torsion,
		Spans:   explained == solutions,
	}
}

// dimension returns that of W: the products of n generators that each cut sends to 0.
// For a monic cubic no cut allows another value.
func dimension(c *exact.Checker, n int, cuts []selmer.Cut) int {
	var rows exact.Space
	for _, cut := range cuts {
		for bit := range 64 {
			c.Spend(50 + 10*int64(n))
			row := new(big.Int)
			for j, image := range cut.Images {
				row.SetBit(row, j, uint(image>>bit&1))
			}
			rows.Add(c, row)
		}
	}
	return n - len(rows)
}
