package strategy

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/divisor"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/picard"
	"github.com/twocover/twocover/prover/internal/search"
	"github.com/twocover/twocover/prover/internal/span"
)

// A jacobian is the work on the divisor classes of a curve over Q, which the
// questions of its rank and of its points share. What it has found stays valid if
// its session fails.
type jacobian struct {
	*proof
	even     model.Even
	xs       []*big.Rat // of the known points of even.G, in increasing order
	searched int        // the height of the search for them

	// descent and span are set together, once the local conditions are known.
	descent *picard.Descent
	span    *certificate.Span
	search  *divisor.Search
	spent   int // the effort of that search

	quartics QuarticSearch // nil if there is none, or once it has run
	paired   bool          // whether sharpen has run

	set *descent.Set // the fake Selmer set of the even model, once it is needed
}

// jacobian chooses the model, and finds its evident points and its small ones.
func (f *proof) jacobian() *jacobian {
	f.enter("reducing the model")
	j := &jacobian{proof: f, even: model.NewEven(f.s, f.curve)}
	j.s.Scope(func() {
		for _, x := range j.s.Call("(g)->Vec(nfroots(, g))", j.s.IntPoly(pari.X, j.even.G)).Items() {
			j.addPoint(x.Rat())
		}
	})
	if _, err := f.curve.PointAt(model.Rationals{}, model.X{Infinite: true}); err == nil {
		j.addPoint(j.even.Here(model.X{Infinite: true}))
	}
	j.searchPoints(min(quickSearch, f.prover.SearchHeight))
	return j
}

func (j *jacobian) genus() int { return len(j.even.G)/2 - 1 }

// addPoint keeps an x of the even model that has a point.
func (j *jacobian) addPoint(x *big.Rat) {
	if i, known := slices.BinarySearchFunc(j.xs, x, (*big.Rat).Cmp); !known {
		j.xs = slices.Insert(j.xs, i, x)
	}
}

// searchPoints searches the even model, and the user's too if x has changed, since
// the height of a point depends on the model.
func (j *jacobian) searchPoints(height int) {
	if height <= j.searched {
		return
	}
	j.enter("searching for points")
	for _, x := range search.Affine(j.s, j.even.G, height) {
		j.addPoint(x)
	}
	if j.even.Moved() {
		for _, x := range search.Affine(j.s, zx.FromRats(j.curve.G), height) {
			j.addPoint(j.even.Here(model.X{Value: nf.Rat(x)}))
		}
	}
	if j.searched = height; j.descent != nil {
		j.descent.Add(j.pointDivisors())
	}
}

// ordinate returns the y ≥ 0 of a point of the even model.
func (j *jacobian) ordinate(x *big.Rat) *big.Rat {
	y, _ := zx.IsSquare(zx.EvalForm(j.even.G, x.Num(), x.Denom()))
	return new(big.Rat).SetFrac(y, new(big.Int).Exp(x.Denom(), big.NewInt(int64(j.genus()+1)), nil))
}

// pointDivisors returns the known points with y ≠ 0, those that are plainest on the
// user's model first.
func (j *jacobian) pointDivisors() (list []divisor.Divisor) {
	xs := slices.Clone(j.xs)
	slices.SortStableFunc(xs, func(a, b *big.Rat) int { return model.Compare(j.even.There(a), j.even.There(b)) })
	if len(xs) > 0 && j.even.There(xs[0]).Infinite { // a pair (u, v) cannot name it
		xs = append(xs[1:], xs[0])
	}
	for _, x := range xs {
		if y := j.ordinate(x); y.Sign() != 0 {
			list = append(list, divisor.Divisor{U: zx.Poly{new(big.Int).Neg(x.Num()), x.Denom()}, V: []*big.Rat{y}})
		}
	}
	return list
}

// descend computes the Selmer group and the proof of its span, with the given
// divisors as known. Its error says why that proof is out of reach.
func (j *jacobian) descend(given []divisor.Divisor) error {
	group := span.Find(j.s, j.even.G, span.Options{Certify: j.prover.Certify, Progress: j.enter, Cache: &j.prover.fields})
	proof, err := group.Claim(j.s)
	if err != nil {
		return outOfReach{err}
	}
	j.enter("local conditions")
	d := picard.New(j.s, j.even.G, group)
	d.Add(slices.Concat(given, j.pointDivisors()))
	d.Restrict(j.s)
	j.descent, j.span = d, proof
	return nil
}

// searchDivisors goes on until the divisors span the Selmer group, or the search has
// had so much effort in all. It reports whether they span.
func (j *jacobian) searchDivisors(effort int) bool {
	if !j.descent.Spans() && effort > j.spent {
		j.enter("searching for divisors")
		j.runSearch(effort)
	}
	return j.descent.Spans()
}

func (j *jacobian) runSearch(effort int) {
	// Classes that have been explained by other means would be sought for ever.
	if j.search == nil || j.search.Missing() != j.descent.Missing() {
		problem := j.descent.Problem()
		problem.Workers = j.prover.Workers
		j.search = divisor.New(j.s, problem)
	}
	defer func() { // even if time runs out
		j.descent.Add(j.search.Found())
		for _, d := range j.search.Found() {
			if len(d.U) == 2 {
				j.addPoint(new(big.Rat).SetFrac(new(big.Int).Neg(d.U[0]), d.U[1]))
			}
		}
	}()
	j.search.Run(effort - j.spent)
	j.spent = effort
}

// claim returns the descent for a certificate. With point, it will only be used on
// the hypothesis that there is a rational point.
func (j *jacobian) claim(point bool) certificate.Descent {
	claim := j.descent.Claim(point)
	claim.Model, claim.Span = j.even.Change(), j.span
	return claim
}
