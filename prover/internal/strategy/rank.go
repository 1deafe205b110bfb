package strategy

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor"
	"github.com/twocover/twocover/prover/internal/model"
)

// The efforts of the search for divisors, in units of about a millisecond: before
// the full search for points, and in all.
const firstEffort, rankEffort = 20, 3000

// Bounds are prover.RankBounds.
type Bounds struct {
	Lower, Upper int
	SelmerRank   int
	Divisors     []certificate.Divisor
	Jacobian     *arith.Curve
	Assumes      []string
	Reason       string
	TimedOut     bool
	Certificate  []byte
}

// A ranker is the work on a rank, once it has an upper bound.
type ranker interface {
	// raise raises the lower bound. What it has found stays valid if its session fails.
	raise()
	// result writes the certificate of the bounds, and has the verifier check it.
	result(ctx context.Context, curve arith.Curve, timedOut bool) (Bounds, error)
}

// Rank is prover.Prover.Rank. In genus 1 over Q it searches by quartics, or not at all if that is nil.
func (p *Prover) Rank(ctx context.Context, curve arith.Curve, known []certificate.Divisor, quartics QuarticSearch) (Bounds, error) {
	w, cancel := p.watch(ctx)
	defer cancel()
	var reached atomic.Pointer[ranker] // set when the work has a descent, and has stopped
	_, err := attempt(p, w, curve, func(f *proof) (_ bool, err error) {
		for _, d := range known {
			if err := f.curve.CheckDivisor(d); err != nil {
				return false, err
			}
		}
		var r ranker
		if f.curve.K.IsQ() {
			r, err = f.ranking(known, quartics)
		} else {
			r, err = f.ellipticRanking(known)
		}
		if err == nil {
			defer reached.Store(&r)
			r.raise()
		}
		return true, err
	})
	timedOut := errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil
	if r := reached.Load(); r != nil && (err == nil || timedOut) {
		return (*r).result(ctx, curve, timedOut)
	}
	return Bounds{}, w.explain(err)
}

// A ranking is the work on the rank of a curve over Q.
type ranking struct {
	*jacobian
	given []divisor.Divisor
	cubic *arith.Curve // the curve of the work, if that is the Jacobian of the user's

	// In genus 1 the known divisors give points, and searchQuartics takes the place of rankSteps.
	points    []nf.Elem
	exhausted bool
}

// rankSteps raise the lower bound. Each reports whether it can rise no further.
var rankSteps = []step[*ranking]{
	{"halving divisors", func(r *ranking) bool { return r.descent.Saturate(r.s, r.given) }},
	{"", func(r *ranking) bool { return r.searchDivisors(r.prover.effort(firstEffort)) }},
	{"", func(r *ranking) bool { r.searchPoints(r.prover.SearchHeight); return r.descent.Spans() }},
	{"halving divisors", func(r *ranking) bool { return r.descent.Saturate(r.s, r.pointDivisors()) }},
	{"", func(r *ranking) bool { return r.searchDivisors(r.prover.effort(rankEffort)) }},
}

// ranking does the descent. A quartic gives way to its Jacobian, where every class is a point.
func (f *proof) ranking(known []certificate.Divisor, quartics QuarticSearch) (*ranking, error) {
	r := new(ranking)
	if f.curve.Genus() == 1 {
		if r.points = abscissas(f.curve, known); len(f.curve.G) == 5 {
			r.cubic, known = new(f.curve.Jacobian()), nil
			f.curve = model.NewCurve(*r.cubic)
		}
	}
	r.jacobian = f.jacobian()
	r.quartics = quartics
	for _, d := range known {
		if u, v := r.even.DivisorHere(r.s, d); len(u) > 1 {
			whole := nf.Raise(u)
			whole = nf.Q.PolyScale(whole, nf.Int(nf.Denominator(whole)))
			r.given = append(r.given, divisor.Reduce(r.s, r.even.G, divisor.Divisor{U: zx.FromRats(whole), V: v}))
		}
	}
	return r, r.descend(r.given)
}

func (r *ranking) raise() {
	if _, upper := r.descent.Bounds(); r.genus() > 1 || upper > quarticRank {
		run(r, rankSteps)
	} else if !run(r, rankSteps[:1]) {
		r.exhausted = r.searchQuartics(r.points)
	}
	r.sharpen()
}

func (r *ranking) result(ctx context.Context, curve arith.Curve, timedOut bool) (Bounds, error) {
	b := Bounds{Jacobian: r.cubic, SelmerRank: -1, Divisors: []certificate.Divisor{}}
	b.Lower, b.Upper = r.descent.Bounds()
	if rank, known := r.descent.SelmerRank(); known {
		b.SelmerRank = rank
	}
	switch {
	case b.Lower == b.Upper:
	case r.descent.Spans():
		b.Reason = "over some completions the curve has no divisor of odd degree, so a rational class may have no rational divisor"
	case timedOut:
		b.Reason, b.TimedOut = "time ran out in the search for divisors", true
	case r.exhausted:
		b.Reason = "the Cassels pairing shows that the other classes come from Sha, but the certificate does not show that"
	default:
		b.Reason = "the search found no divisor in some classes of the Selmer group, which are large or come from Sha"
	}
	r.enter("verifying")
	claim := &certificate.Rank{Lower: b.Lower, Upper: b.Upper, Jacobian: r.cubic != nil, Descent: r.claim(false)}
	data, statement, err := r.prover.verified(&certificate.Certificate{Curve: certificate.Curve(curve), Rank: claim})
	if err != nil {
		return Bounds{}, err
	}
	b.Certificate, b.Assumes = data, append([]string{}, statement.Assumes...)
	err = pari.Do(ctx, func(s *pari.Session) error {
		for _, d := range r.descent.Divisors {
			b.Divisors = append(b.Divisors, r.even.DivisorThere(s, d.U, d.V))
		}
		return nil
	})
	return b, err
}
