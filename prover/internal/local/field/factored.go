package field

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/kv"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local"
)

// factored accounts for a disc at an odd prime, given the valuations of the
// coefficients of g.
func (d disc) factored(valuations []int) certificate.Disc {
	least := slices.Min(valuations)
	var lowest kv.Poly // the terms of g with the least valuation
	for i, valuation := range valuations {
		if valuation == least {
			for len(lowest) < i {
				lowest = append(lowest, d.ring.Small(0))
			}
			lowest = append(lowest, d.coefficient(i))
		}
	}
	factors := d.v.Factor(lowest)
	if least%2 == 0 {
		d.walk(factors, d.v.Class(lowest[len(lowest)-1]) != 0)
	}
	node := certificate.Disc{Kind: certificate.Factored}
	for _, factor := range factors {
		node.Factors = append(node.Factors, lists.Map(factor.Poly, d.ring.Elem))
		if len(factor.Poly) == 2 {
			node.Children = append(node.Children, d.child(d.ring.Small(0).Sub(factor.Poly[0])).account())
		}
	}
	return node
}

// walk adds the patches for the residues at which no factor vanishes. There the
// class of x − θ is an affine function of the vector of the quadratic characters
// of the factors. A vector is admissible, that is it gives points, if its sum
// over the factors of odd multiplicity is the character of the leading
// coefficient, which is true for a non-square.
func (d disc) walk(factors []kv.Factor, lead bool) {
	var odd f2.Vec
	evaluators, degree := make([]kv.Evaluator, len(factors)), 0
	for i, factor := range factors {
		evaluators[i], degree = d.ring.NewEvaluator(d.v, factor.Poly), degree+len(factor.Poly)-1
		if factor.Multiplicity%2 == 1 {
			odd.Flip(i)
		}
	}
	dimension := len(factors) // of the space of admissible vectors
	if !odd.IsZero() {
		dimension--
	} else if lead {
		return
	}
	// By Weil's bound, m factors take every vector once √q ≥ 2^m·degree.
	promised := new(big.Int).Sqrt(d.v.Norm()).Cmp(new(big.Int).Lsh(big.NewInt(int64(degree)), uint(len(factors)))) >= 0

	var found local.Walk[kv.Point]
	steps := 0
	for t := range d.v.Residues {
		d.cover.base.s.Check()
		steps++
		vector, ok := characters(evaluators, kv.NewPoint(d.v, t, d.ring.Small(1)))
		if !ok || vector.Dot(odd) != lead || found.Seen(vector) {
			continue
		}
		_, x := d.sample(t)
		found.Add(vector, x)
		complete := promised || steps > local.LongestWalk || len(found.All)>>dimension > 0
		if d.cover.onePoint || len(found.Spanning) > dimension && complete {
			d.cover.samples = append(d.cover.samples, found.Spanning)
			return
		}
	}
	for _, x := range found.All {
		d.cover.samples = append(d.cover.samples, []kv.Point{x})
	}
}

// characters returns the quadratic characters of the factors at t, or false if
// t is a root of one.
func characters(factors []kv.Evaluator, t kv.Point) (vector f2.Vec, ok bool) {
	for i, factor := range factors {
		class, isUnit := factor.UnitClass(t)
		if !isUnit {
			return nil, false
		}
		if class != 0 {
			vector.Flip(i)
		}
	}
	return vector, true
}
