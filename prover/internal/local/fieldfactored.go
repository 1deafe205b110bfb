package local

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/kv"
)

// factored accounts for a disc at an odd prime, given the valuations of the
// coefficients of g.
func (d fieldDisc) factored(valuations []int) certificate.Disc {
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
	disc := certificate.Disc{Kind: certificate.Factored}
	for _, factor := range factors {
		written := make(certificate.Poly, len(factor.Poly))
		for i, c := range factor.Poly {
			written[i] = d.ring.Elem(c)
		}
		disc.Factors = append(disc.Factors, written)
		if len(factor.Poly) == 2 {
			disc.Children = append(disc.Children, d.child(d.ring.Small(0).Sub(factor.Poly[0])).account())
		}
	}
	return disc
}

// walk adds the patches for the residues at which no factor vanishes. There the
// class of x − θ is an affine function of the vector of the quadratic characters
// of the factors. A vector is admissible, that is it gives points, if its sum
// over the factors of odd multiplicity is the character of the leading
// coefficient, which is true for a non-square.
func (d fieldDisc) walk(factors []kv.Factor, lead bool) {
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

	var found characterSamples
	steps := 0
	for t := range d.v.Residues {
		d.cover.base.s.Check()
		steps++
		vector, ok := characters(evaluators, kv.NewPoint(d.v, t, d.ring.Small(1)))
		if !ok || vector.Dot(odd) != lead || found.seen[vector.Key()] {
			continue
		}
		_, x := d.sample(t)
		found.add(vector, x)
		complete := promised || steps > longestWalk || len(found.all)>>dimension > 0
		if d.cover.onePoint || len(found.spanning) > dimension && complete {
			d.cover.samples = append(d.cover.samples, found.spanning)
			return
		}
	}
	for _, x := range found.all {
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

// characterSamples holds one sample for each vector of characters seen, and an
// affine basis of those.
type characterSamples struct {
	seen          map[string]bool
	all, spanning []kv.Point
	origin        f2.Vec
	directions    f2.Span
}

func (c *characterSamples) add(vector f2.Vec, x kv.Point) {
	if c.seen == nil {
		c.seen, c.origin, c.spanning = map[string]bool{}, vector, []kv.Point{x}
	} else if c.directions.Add(f2.Sum(vector, c.origin)) == nil {
		c.spanning = append(c.spanning, x)
	}
	c.seen[vector.Key()], c.all = true, append(c.all, x)
}
