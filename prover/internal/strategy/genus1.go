package strategy

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/elliptic"
	"github.com/twocover/twocover/prover/internal/model"
)

// This file has what genus 1 adds to the work on a Jacobian over Q.

// quarticEffort is that of the search on the quartics in genus 1. Ten times as much reaches only three
// times the height.
const quarticEffort = 200

// quarticRank bounds the rank up to which it pays to write a quartic for every class.
const quarticRank = 10

// A QuarticSearch looks for points of an elliptic curve y² + hy = f over Q on its 2-coverings, for about
// effort milliseconds beyond the prover's height. It starts from the x of known points, and calls found
// with that of each point in a new class. It reports whether the Cassels pairing shows that the other
// classes have none.
type QuarticSearch func(s *pari.Session, p *Prover, cubic arith.Curve, known []nf.Elem, effort int, found func(x nf.Elem)) (exhausted bool)

// searchQuartics looks for points on the 2-coverings of a cubic, given the x of some. It works
// once, and reports what the QuarticSearch does.
func (j *jacobian) searchQuartics(known []nf.Elem) (exhausted bool) {
	search := j.quartics
	if _, upper := j.descent.Bounds(); search == nil || len(j.curve.G) != 4 || upper > quarticRank || j.descent.Spans() {
		return false
	}
	defer func() { j.descent.Add(j.pointDivisors()) }() // even if time runs out
	j.enter("searching for points")
	j.quartics = nil
	return search(j.s, j.prover, j.curve.Curve, known, j.prover.effort(quarticEffort), func(x nf.Elem) {
		j.addPoint(j.even.Here(model.X{Value: x}))
	})
}

// asField is Q as the number field Q[a]/(a), which the Cassels pairing needs for its certificate.
var asField = nf.New([]*big.Rat{new(big.Rat), big.NewRat(1, 1)})

// sharpen lowers the bound on the rank in genus 1, by the Cassels pairing on the classes that have
// no known divisor. It works once.
func (j *jacobian) sharpen() {
	if j.paired || j.genus() > 1 || j.descent.Missing() < 2 {
		return
	}
	j.enter("the Cassels pairing")
	j.paired = true
	g := zx.Rats(j.even.G)
	// The claim assumes only what the first span does.
	certain := !slices.ContainsFunc(j.span.Fields, func(f certificate.SpanField) bool { return f.GRH })
	e := elliptic.Descend(j.s, asField, iso.Jacobian(nf.Q, g), elliptic.Options{Certify: certain})
	for _, d := range j.descent.Divisors {
		if x, ok := elliptic.Abscissa(nf.Q, g, zx.Rats(d.U), nf.Raise(d.V)); ok {
			e.Add(j.s, x)
		}
	}
	if e.Pair(j.s); e.Bound < e.SelmerRank()-e.Torsion && e.Prepare(j.s) == nil {
		claim := e.Claim()
		claim.Points = nil
		j.descent.Sharpen(claim, e.Bound)
	}
}
