package strategy

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/dual"
	"github.com/twocover/twocover/prover/internal/local/rational"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/relation"
	"github.com/twocover/twocover/prover/internal/search"
)

// dearSmoothness is the smoothness bound from which the relations cost more than
// the full search for points, which then goes first.
const dearSmoothness = 1500

// stepsWithoutClassGroups go from cheap tests to costly ones. A proof that there is
// no point makes the full search needless, so the cheap relations come before it.
var stepsWithoutClassGroups = []step[*overQ]{
	{"local solubility", (*overQ).smallPoint},
	{"", (*overQ).smallPlacesIfNearlyMinimal},
	{"", (*overQ).searchIfLarge},
	{"reducing the model", (*overQ).rationalRoot},
	{"factoring the content", (*overQ).smallPointOnReducedModel},
	{"local solubility at large primes", (*overQ).otherPlaces},
	{"factoring the leading coefficient", (*overQ).searchIfRelationsAreDear},
	{"", (*overQ).quickRelations},
	{"", (*overQ).search},
	{"", (*overQ).thoroughRelations},
}

// stepsOverQ are the strategy of Prove over Q.
var stepsOverQ = slices.Concat(stepsWithoutClassGroups, []step[*overQ]{
	{"", (*overQ).classGroups},
	{"", (*overQ).bySieve},
})

// An overQ is the work on a curve over Q. Its steps fill in the fields in order.
type overQ struct {
	*proof
	height int // of the full search
	// The steps work on the model g. It starts as the user's, which stays in user
	// if the reduction moves x.
	g, user   *qModel
	deferred  bool // the small places wait for the reduced model
	form      *sharedForm
	twisting  []*big.Int        // the primes of g divided by the form
	algebra   *relation.Algebra // nil if relations are out of reach
	relations *dual.Search
}

// A qModel is an integral model of the curve.
type qModel struct {
	*rational.Curve
	change   *certificate.Model // from the user's model
	searched int                // the height to which it has been searched
}

func (f *proof) overQ(height int) *overQ {
	return &overQ{proof: f, height: height, g: &qModel{Curve: rational.NewCurve(f.s, zx.FromRats(f.curve.G)), change: f.curve.Change()}}
}

// smallPoint tries infinity, and a few x in machine words.
func (q *overQ) smallPoint() bool {
	if _, square := zx.IsSquare(zx.Lead(q.g.F)); square || len(q.g.F)%2 == 0 {
		return q.found(q.g, big.NewInt(1), new(big.Int))
	}
	a, b, ok := search.Small(q.g.F, q.prover.SearchHeight)
	return ok && q.found(q.g, big.NewInt(a), big.NewInt(b))
}

// smallPlacesIfNearlyMinimal leaves out a model on which the discs would go deep.
func (q *overQ) smallPlacesIfNearlyMinimal() bool {
	primitive, _ := zx.Primitive(q.g.F)
	q.deferred = model.FarFromMinimal(q.s, primitive)
	return !q.deferred && q.insoluble(q.g.SmallObstructions)
}

// searchIfLarge sees that nothing large is factored until the search has failed.
func (q *overQ) searchIfLarge() bool { return zx.BitLen(q.g.F) > 40 && q.search() }

// rationalRoot reduces and factors the form.
func (q *overQ) rationalRoot() bool {
	primitive, _ := zx.Primitive(q.g.F)
	q.form = q.prover.form(q.s, primitive)
	if g := q.form.factors[0]; len(g) == 2 {
		x, z := q.form.Apply(new(big.Int).Neg(g[0]), g[1])
		return q.found(q.g, x, z)
	}
	return false
}

// smallPointOnReducedModel moves to the model d·form, where d is squarefree.
func (q *overQ) smallPointOnReducedModel() bool {
	form, user := q.form, *q.g
	_, content := zx.Primitive(user.F)
	content.Mul(content, big.NewInt(int64(zx.Lead(user.F).Sign())))
	// The scalar may be the square of a number that is hard to factor.
	rest, outer, _ := model.Core(q.s, form.Scalar)
	d, root, primes := model.Core(q.s, content.Mul(content, rest))
	q.twisting = primes
	if g := zx.Scale(form.F, d); !zx.Equal(g, user.F) {
		q.g.Curve = rational.NewCurve(q.s, g)
	}
	if root.Mul(root, outer).BitLen() > 1 || form.Moved() {
		q.g.change = &certificate.Model{
			A: nf.Int(form.A), B: nf.Int(form.B), C: nf.Int(form.C), D: nf.Int(form.D),
			Scale: nf.Q.Div(q.curve.Scale, nf.Int(root)),
		}
	}
	if form.Moved() {
		q.user, q.g.searched = &user, 0
	}
	return form.Moved() && q.smallPoint()
}

func (q *overQ) otherPlaces() bool {
	return q.deferred && q.insoluble(q.g.SmallObstructions) || q.insoluble(q.g.LargeObstructions)
}

func (q *overQ) searchIfRelationsAreDear() bool {
	q.algebra = q.form.algebra(q.s)
	return q.algebra != nil && q.algebra.Smoothness() > dearSmoothness && q.search()
}

func (q *overQ) quickRelations() bool {
	if q.algebra == nil {
		return false
	}
	q.enter("sieving for relations")
	q.relations = dual.NewSearch(q.s, q.g.Curve, q.algebra, q.twisting, cmp.Or(q.prover.PrimeBound, math.MaxInt))
	return q.accepted(q.relations.Quick())
}

// search is the full search for points, on both models, since heights differ.
func (q *overQ) search() bool {
	for _, g := range []*qModel{q.g, q.user} {
		if g != nil && g.searched < q.height {
			q.enter("searching for points")
			g.searched = q.height
			if x := search.First(q.s, g.F, q.height); x != nil {
				return q.found(g, x.Num(), x.Denom())
			}
		}
	}
	return false
}

func (q *overQ) thoroughRelations() bool {
	if q.algebra == nil {
		return false
	}
	q.enter("sieving for relations")
	if q.accepted(q.relations.Thorough()) {
		return true
	}
	if q.algebra.Saturated() {
		q.hint("; ample relations gave no obstruction, so the fake 2-Selmer set is probably not empty")
	}
	return false
}

// classGroups is the paper's descent.
func (q *overQ) classGroups() bool {
	base := rational.Q(q.s)
	set := q.descend(base, zx.Rats(q.g.F))
	if set == nil {
		return false
	}
	elements, primes := set.Obstructing(q.s, base)
	polys := lists.Map(elements, zx.FromRats)
	for _, p := range primes {
		q.g.Cover(p) // so that the claim need not find it by factoring
	}
	return q.noPoints(dual.Claim(q.s, q.g.Curve, polys), q.g.change)
}

func (q *overQ) insoluble(empty iter.Seq[*rational.Cover]) bool {
	for cover := range empty {
		var places certificate.Places
		if cover.Record(&places, certificate.Image{}); q.obstructed(cover.Place(), places, q.g.change) {
			return true
		}
	}
	return false
}

// accepted is noPoints for a claim that floating point has guided. If the verifier
// does not accept it, the work goes on as if there were none.
func (q *overQ) accepted(claim *certificate.NoPoints) bool {
	if q.noPoints(claim, q.g.change) {
		if result, err := q.result(); err == nil && result.Outcome == Descent {
			q.verified = &result
			return true
		}
		q.cert.NoPoints = nil
	}
	return false
}

// found records the point of g at x = a/b, on the user's model.
func (q *overQ) found(g *qModel, a, b *big.Int) bool {
	at := model.X{Infinite: b.Sign() == 0}
	if !at.Infinite {
		at.Value = nf.Rat(new(big.Rat).SetFrac(a, b))
	}
	return q.point(model.Rationals{}, at.Before(nf.Q, g.change))
}
