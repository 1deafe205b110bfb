package strategy

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nfpoints"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/elliptic"
	"github.com/twocover/twocover/prover/internal/model"
)

// An ellipticRanking is the work on the rank of a curve of genus 1 over a number field.
type ellipticRanking struct {
	*proof
	cubic  *arith.Curve // the Jacobian, if the curve is a quartic
	points []nf.Elem    // the x of known ones
	group  *elliptic.Curve
}

// ellipticRanking does the descent.
func (f *proof) ellipticRanking(known []certificate.Divisor) (_ *ellipticRanking, err error) {
	k, curve := f.curve.K, f.curve.Curve
	if genus := curve.Genus(); genus > 1 {
		return nil, fmt.Errorf("%w: over a number field the rank is computed only in genus 1, and this curve has genus %d", errors.ErrUnsupported, genus)
	}
	r, g := &ellipticRanking{proof: f, points: abscissas(f.curve, known)}, k.CompleteSquare(curve.F, curve.H)
	if len(g) == 5 {
		r.points, r.cubic = append(r.points, r.smallPoints(g)...), new(r.curve.Jacobian())
		g = r.cubic.F
	}
	r.group = elliptic.Descend(r.s, k, g, elliptic.Options{Certify: r.prover.Certify, Progress: r.enter, Cache: &r.prover.fields})
	r.enter("writing the certificate")
	if err = r.group.Prepare(r.s); err != nil {
		return nil, outOfReach{err}
	}
	return r, nil
}

func (r *ellipticRanking) raise() {
	if !r.group.Add(r.s, r.points...) {
		r.enter("searching for points")
		r.group.Search(r.s, r.prover.effort(rankEffort))
	}
}

// abscissas returns the x of the points that divisors give, on a cubic or on the Jacobian of a quartic.
func abscissas(curve model.Curve, divisors []certificate.Divisor) (xs []nf.Elem) {
	for _, d := range divisors {
		v := nf.PolyTrim(d.V)
		if len(curve.H) > 0 {
			v = nf.PolyAdd(nf.PolyAdd(v, v), curve.H)
		}
		if x, ok := elliptic.Abscissa(curve.K, curve.K.CompleteSquare(curve.F, curve.H), nf.PolyTrim(d.U), v); ok {
			xs = append(xs, x)
		}
	}
	return xs
}

// smallPoints returns the x of the images in the Jacobian of a few small points of a quartic.
func (r *ellipticRanking) smallPoints(g nf.Poly) (xs []nf.Elem) {
	const height, few = 100, 3
	for p := range nfpoints.Search(r.s, parinf.New(r.s, r.curve.K), g, height) {
		if p.Infinite {
			continue
		}
		u, v := iso.PointDivisor(r.curve.K, nil, p.X, p.Y)
		if x, ok := elliptic.Abscissa(r.curve.K, g, u, v); ok {
			if xs = append(xs, x); len(xs) == few {
				break
			}
		}
	}
	return xs
}

func (r *ellipticRanking) result(_ context.Context, _ arith.Curve, timedOut bool) (Bounds, error) {
	e, k := r.group, r.curve.K
	b := Bounds{Lower: e.Lower(), Upper: e.Bound, SelmerRank: e.SelmerRank(), Jacobian: r.cubic, Divisors: []certificate.Divisor{}}
	switch {
	case b.Lower == b.Upper:
	case e.Exhausted():
		b.Reason = "the Cassels pairing or an isogenous curve says that the other classes come from Sha, but the certificate does not show that"
	case timedOut:
		b.Reason, b.TimedOut = "time ran out in the search for points", true
	default:
		b.Reason = "the search found no point in some classes of the Selmer group, which are large or come from Sha"
	}
	for _, point := range e.Points {
		u, v := iso.PointDivisor(k, cmp.Or(r.cubic, &r.curve.Curve).H, point.X, point.Y)
		b.Divisors = append(b.Divisors, certificate.Divisor{U: u, V: v})
	}
	r.enter("verifying")
	r.cert.Rank = &certificate.Rank{Lower: b.Lower, Upper: b.Upper, Jacobian: r.cubic != nil, Elliptic: e.Claim()}
	data, statement, err := r.prover.verified(&r.cert)
	if err != nil {
		return Bounds{}, err
	}
	b.Certificate, b.Assumes = data, append([]string{}, statement.Assumes...)
	return b, nil
}
