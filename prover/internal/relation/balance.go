package relation

import "math"

// A quotient is a product of relations of one field, each to the power ±1, which
// is the same modulo squares whatever the signs.
type quotient struct {
	relations []*Relation
	signs     []int32
	ideals    []*ideal
	exponents []int32   // of the ideals
	logs      []float64 // log₂ of its size at each root, over the natural size there
}

// A term is what one relation adds to a quotient.
type term struct {
	ideals []int     // where its powers stand in the quotient
	drift  []float64 // what a lattice cannot undo: see balance
	logs   []float64
}

// balance chooses signs that cancel most of the ideals, and that keep near zero
// what reduction in a lattice undoes badly or not at all: the differences among
// the sizes at the roots, and the valuations at the wild primes.
func (f *field) balance(relations []*Relation) *quotient {
	q := &quotient{relations: relations, signs: make([]int32, len(relations)), logs: make([]float64, len(f.roots))}
	terms, index := make([]term, len(relations)), map[*ideal]int{}
	var weights []float64
	for i, r := range relations {
		terms[i] = f.newTerm(r)
		for _, power := range r.powers {
			j, known := index[power.ideal]
			if !known {
				j, index[power.ideal] = len(q.ideals), len(q.ideals)
				q.ideals, weights = append(q.ideals, power.ideal), append(weights, math.Log2(float64(power.ideal.p)))
			}
			terms[i].ideals = append(terms[i].ideals, j)
		}
	}
	q.exponents = make([]int32, len(q.ideals))
	// The square of a lattice vector has degree 2(n − 1), and the result n − 1.
	drift := make([]float64, len(terms[0].drift))
	drift[0] = float64(f.degree-1) * f.logLead
	move := func(i int, step int32) {
		for j, power := range relations[i].powers {
			q.exponents[terms[i].ideals[j]] += step * power.exponent
		}
		for j, d := range terms[i].drift {
			drift[j] += float64(step) * d
		}
	}
	for range 3 {
		for i, r := range relations {
			move(i, -q.signs[i])
			var lean float64 // the cost of the sign +1, less that of −1
			for j, power := range r.powers {
				e, weight := q.exponents[terms[i].ideals[j]], weights[terms[i].ideals[j]]
				if power.ideal.phi == nil {
					lean += weight * weight * float64(e*power.exponent)
				} else {
					lean += weight * float64(abs(e+power.exponent)-abs(e-power.exponent))
				}
			}
			for j, d := range terms[i].drift {
				lean += d * drift[j]
			}
			if q.signs[i] = 1; lean > 0 {
				q.signs[i] = -1
			}
			move(i, q.signs[i])
		}
	}
	for k, z := range f.roots {
		q.logs[k] = -float64(f.degree-1) * math.Log2(max(abs2(z), 1)) / 2
		for i := range terms {
			q.logs[k] += float64(q.signs[i]) * terms[i].logs[k]
		}
	}
	return q
}

func abs(e int32) int32 { return max(e, -e) }

func (f *field) newTerm(r *Relation) term {
	t := term{ideals: make([]int, 0, len(r.powers)), logs: make([]float64, len(f.roots), 2*len(f.roots)+4)}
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
