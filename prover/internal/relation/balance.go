package relation

import (
	"math"

	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/relation/signs"
)

// A quotient is a product of relations of one field, each to the power ±1, which
// is the same modulo squares whatever the signs.
type quotient struct {
	relations []*Relation
	signs.Quotient[*ideal]
	logs []float64 // log₂ of its size at each root, over the natural size there
}

// A term is what one relation adds to a quotient.
type term struct {
	drift []float64 // what a lattice cannot undo: see balance
	logs  []float64
}

// balance chooses signs that cancel most of the ideals, and that keep near zero
// what reduction in a lattice undoes badly or not at all: the differences among
// the sizes at the roots, and the valuations at the wild primes.
func (f *field) balance(relations []*Relation) *quotient {
	terms, factors := lists.Map(relations, f.newTerm), make([]signs.Factor[*ideal], len(relations))
	for i, r := range relations {
		factors[i].Drift = terms[i].drift
		factors[i].Powers = lists.Map(r.powers, func(p power) signs.Power[*ideal] { return signs.Power[*ideal]{Ideal: p.ideal, Exponent: p.exponent} })
	}
	// The square of a lattice vector has degree 2(n − 1), and the result n − 1.
	start := make([]float64, len(terms[0].drift))
	start[0] = float64(f.degree-1) * f.logLead
	q := &quotient{relations: relations, logs: make([]float64, len(f.roots))}
	q.Quotient = signs.Balance(factors, func(i *ideal) signs.Cost {
		weight := math.Log2(float64(i.p))
		if i.phi == nil {
			return signs.Cost{Square: weight * weight / 4}
		}
		return signs.Cost{Linear: weight}
	}, start, 1.0/4)
	for k, z := range f.roots {
		q.logs[k] = -float64(f.degree-1) * math.Log2(max(abs2(z), 1)) / 2
		for i := range terms {
			q.logs[k] += float64(q.Signs[i]) * terms[i].logs[k]
		}
	}
	return q
}

func (f *field) newTerm(r *Relation) term {
	t := term{logs: make([]float64, len(f.roots), 2*len(f.roots)+4)}
	var mean float64
	for k := range f.roots {
		t.logs[k] = math.Log2(abs2(f.at(r.poly, k))) / 2
		mean += t.logs[k] / float64(len(f.roots))
	}
	// The degree is the order of the pole at the primes of the leading coefficient.
	t.drift = append(t.logs[len(t.logs):], float64(len(r.poly)-1)*f.logLead)
	for _, log := range t.logs {
		t.drift = append(t.drift, (log-mean)/2)
	}
	// The valuation at 2 goes to the points of the line modulo 2 where ℓ vanishes.
	var twos float64
	if len(r.powers) > 0 && r.powers[0].ideal == f.two {
		twos = float64(r.powers[0].exponent)
	}
	var sum int64
	for _, c := range r.poly {
		sum += c
	}
	for _, value := range [...]int64{r.poly[0], sum, r.poly[len(r.poly)-1]} {
		t.drift = append(t.drift, twos*float64(1-value&1))
	}
	return t
}
