package strategy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nfpoints"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/elliptic"
)

// An ellipticRanking is the work on the rank of a curve of genus 1 over a number field.
type ellipticRanking struct {
	*proof
	cubic *arith.Curve // the Jacobian, if the curve is a quartic
	group *elliptic.Curve
}

// rankOverField is Rank over a number field.
func (p *Prover) rankOverField(ctx context.Context, curve arith.Curve, known []certificate.Divisor) (Bounds, error) {
	w, cancel := p.watch(ctx)
	defer cancel()
	var reached atomic.Pointer[ellipticRanking] // set when the work has a descent, and has stopped
	_, err := attempt(p, w, curve, func(f *proof) (bool, error) {
		r := &ellipticRanking{proof: f}
		xs, err := r.start(known)
		if err != nil {
			return false, err
		}
		defer reached.Store(r)
		if r.group.Add(f.s, xs...) {
			return true, nil
		}
		f.enter("searching for points")
		return r.group.Search(f.s, p.effort(rankEffort)), nil
	})
	timedOut := errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil
	if r := reached.Load(); r != nil && (err == nil || timedOut) {
		return r.result(timedOut)
	}
	return Bounds{}, w.explain(err)
}

// start does the descent, and returns the x of the points that the divisors give.
func (r *ellipticRanking) start(known []certificate.Divisor) (xs []nf.Elem, err error) {
	k, curve := r.curve.K, r.curve.Curve
	if genus := curve.Genus(); genus > 1 {
		return nil, fmt.Errorf("%w: over a number field the rank is computed only in genus 1, and this curve has genus %d", errors.ErrUnsupported, genus)
	}
	g := k.CompleteSquare(curve.F, curve.H)
	for _, d := range known {
		if err := r.curve.CheckDivisor(d); err != nil {
			return nil, err
		}
		v := nf.PolyTrim(d.V)
		if len(curve.H) > 0 {
			v = nf.PolyAdd(nf.PolyAdd(v, v), curve.H)
		}
		if x, ok := elliptic.Abscissa(k, g, nf.PolyTrim(d.U), v); ok {
			xs = append(xs, x)
		}
	}
	if len(g) == 5 {
		xs, r.cubic = append(xs, r.smallPoints(g)...), new(r.curve.Jacobian())
		g = r.cubic.F
	}
	r.group = elliptic.Descend(r.s, k, g, elliptic.Options{Certify: r.prover.Certify, Progress: r.enter, Cache: &r.prover.fields})
	r.enter("writing the certificate")
	if err = r.group.Prepare(r.s); err != nil {
		return nil, outOfReach{err}
	}
	return xs, nil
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

// result writes the certificate of the bounds, and has the verifier check it.
func (r *ellipticRanking) result(timedOut bool) (Bounds, error) {
	e, k := r.group, r.curve.K
	b := Bounds{Lower: e.Lower(), Upper: e.Bound, SelmerRank: e.SelmerRank, Jacobian: r.cubic, Divisors: []certificate.Divisor{}}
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
