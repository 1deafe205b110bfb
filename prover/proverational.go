package prover

import (
	"cmp"
	"math"
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/dual"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/model"
)

// dearSmoothness is the smoothness bound from which the relations cost more than
// the full search for points, which then goes first.
const dearSmoothness = 1500

// A rationalProof is the work on a curve over Q, on the model g.
type rationalProof struct {
	*proof
	s        *pari.Session
	g        *local.QCurve
	model    *certificate.Model // from the user's model to g
	searched int                // the height to which g has been searched
}

func (f *proof) overQ(s *pari.Session) *rationalProof {
	return &rationalProof{proof: f, s: s, g: local.NewQCurve(s, zx.FromRats(f.curve.g)), model: f.curve.model()}
}

// decideOverQ goes from cheap tests to costly ones. A proof that there is no
// point makes the full search needless, so the cheap relations come before it.
func (f *proof) decideOverQ(s *pari.Session) error {
	q := f.overQ(s)
	if q.withoutClassGroups(f.prover.options.SearchHeight) {
		return nil
	}
	base, g := local.Q(s), zx.Rats(q.g.F)
	set := f.descend(s, base, g)
	if set == nil {
		return nil
	}
	elements, primes, err := claimWriter{s: s, base: base, curve: scaledCurve{g: g}}.obstructing(set)
	if err != nil {
		return err
	}
	polys := make([]zx.Poly, len(elements))
	for i, l := range elements {
		polys[i] = zx.FromRats(l)
	}
	for _, p := range primes {
		q.g.Cover(p) // so that the claim need not find it by factoring
	}
	q.noPoints(dual.Claim(s, q.g, polys))
	return nil
}

// withoutClassGroups reports whether it has decided the curve. It searches for
// points up to the given height.
func (q *rationalProof) withoutClassGroups(height int) bool {
	q.enter("local solubility")
	if q.findSmallPoint() {
		return true
	}
	primitive, content := zx.Primitive(q.g.F)
	// On a model far from minimal, the discs go deep.
	deferred := model.FarFromMinimal(primitive)
	if !deferred && q.insoluble(q.g.SmallObstruction()) {
		return true
	}
	// Nothing large is factored until the full search has failed.
	if zx.BitLen(q.g.F) > 40 && q.findPoint(height) {
		return true
	}
	q.enter("reducing the model")
	form := q.prover.forms.get(q.s, primitive)
	if g := form.factors[0]; len(g) == 2 {
		return q.found(form.Apply(new(big.Int).Neg(g[0]), g[1]))
	}
	q.enter("factoring the content")
	user := *q
	twisting := q.adopt(form.Form, content.Mul(content, big.NewInt(int64(zx.Lead(primitive).Sign()))))
	moved := form.Moved()
	if moved {
		if q.searched = 0; q.findSmallPoint() {
			return true
		}
	}
	q.enter("local solubility at large primes")
	if deferred && q.insoluble(q.g.SmallObstruction()) || q.insoluble(q.g.LargeObstruction()) {
		return true
	}
	q.enter("factoring the leading coefficient")
	algebra := form.algebra(q.s)
	// The height of a point depends on the model, so both are searched.
	findPoint := func() bool { return q.findPoint(height) || moved && user.findPoint(height) }
	if algebra == nil {
		return findPoint()
	}
	if algebra.Smoothness() > dearSmoothness && findPoint() {
		return true
	}
	q.enter("sieving for relations")
	search := dual.NewSearch(q.s, q.g, algebra, twisting, cmp.Or(q.prover.options.PrimeBound, math.MaxInt))
	if q.accepted(search.Quick()) || findPoint() {
		return true
	}
	q.enter("sieving for relations")
	if q.accepted(search.Thorough()) {
		return true
	}
	if algebra.Saturated() {
		q.sign = "; ample relations gave no obstruction, so the fake 2-Selmer set is probably not empty"
	}
	return false
}

// adopt moves to the model d·form.F, where g is content times the polynomial that
// the form was made from, and d is squarefree. It returns the primes of d.
func (q *rationalProof) adopt(form model.Form, content *big.Int) []*big.Int {
	// The scalar may be the square of a number that is hard to factor.
	rest, outer, _ := model.Core(q.s, form.Scalar)
	d, root, primes := model.Core(q.s, content.Mul(content, rest))
	root.Mul(root, outer)
	if g := zx.Scale(form.F, d); !zx.Equal(g, q.g.F) {
		q.g = local.NewQCurve(q.s, g)
	}
	if root.BitLen() > 1 || form.Moved() {
		q.model = &certificate.Model{
			A: nf.Int(form.A), B: nf.Int(form.B), C: nf.Int(form.C), D: nf.Int(form.D),
			Scale: nf.Q.Div(q.curve.scale, nf.Int(root)),
		}
	}
	return primes
}

func (q *rationalProof) insoluble(empty *local.QCover) bool {
	if empty == nil {
		return false
	}
	claim := new(certificate.NoPoints)
	empty.Record(&claim.Places, certificate.Image{})
	return q.noPoints(claim)
}

func (q *rationalProof) noPoints(claim *certificate.NoPoints) bool {
	if claim != nil {
		claim.Model, q.cert.NoPoints = q.model, claim
	}
	return claim != nil
}

// accepted is noPoints for a claim that floating point has guided. If the verifier
// does not accept it, the work goes on as if there were none.
func (q *rationalProof) accepted(claim *certificate.NoPoints) bool {
	if q.noPoints(claim) {
		if result, err := q.result(); err == nil && result.Outcome == Descent {
			q.verified = &result
			return true
		}
		q.cert.NoPoints = nil
	}
	return false
}

// findSmallPoint tries infinity, and a few x in machine words.
func (q *rationalProof) findSmallPoint() bool {
	if _, square := zx.IsSquare(zx.Lead(q.g.F)); square || len(q.g.F)%2 == 0 {
		return q.found(big.NewInt(1), new(big.Int))
	}
	a, b, ok := smallPoint(q.g.F, min(q.prover.options.SearchHeight, smallHeight))
	return ok && q.found(big.NewInt(a), big.NewInt(b))
}

// findPoint searches with PARI's version of Stoll's ratpoints.
func (q *rationalProof) findPoint(height int) bool {
	if q.searched >= height {
		return false
	}
	q.enter("searching for points")
	q.searched = height
	points := q.s.Call("hyperellratpoints", q.s.IntPoly(pari.X, q.g.F), q.s.Small(height), q.s.Small(1))
	// PARI 2.15 can misplace a point with y = 0. Factoring finds those.
	if points.Len() == 0 || points.At(0).At(1).Rat().Sign() == 0 {
		return false
	}
	x := points.At(0).At(0).Rat()
	return q.found(x.Num(), x.Denom())
}

// found records the point of g at x = a/b, on the user's model.
func (q *rationalProof) found(a, b *big.Int) bool {
	x, z := nf.Int(a), nf.Int(b)
	if m := q.model; m != nil {
		x, z = nf.Add(nf.Q.Mul(m.A, x), nf.Q.Mul(m.B, z)), nf.Add(nf.Q.Mul(m.C, x), nf.Q.Mul(m.D, z))
	}
	at := descent.X{Infinite: len(z) == 0}
	if !at.Infinite {
		at.Value = nf.Q.Div(x, z)
	}
	point := q.curve.knownPoint(q.s, rationalRooter{}, at)
	q.cert.Point = &point
	return true
}
