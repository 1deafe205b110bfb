// Package signs has what both searches for relations do about signs: a relation is the same as its
// negative, and modulo squares as its inverse.
package signs

import "slices"

// Hash is the same for x and −x.
func Hash(x []int64) (h uint64) {
	var sign int64 // of the last coordinate that is not zero
	for _, c := range x {
		if c != 0 {
			sign = c>>63 | 1
		}
	}
	for _, c := range x {
		h = (h ^ h>>29 + uint64(sign*c) + 1) * 0x9e3779b97f4a7c15
	}
	return h
}

// A Factor is a relation, by its valuations and by some real numbers that add up in a product.
type Factor[Ideal comparable] struct {
	Powers []Power[Ideal]
	Drift  []float64
	// Fixed keeps it in the numerator.
	Fixed bool
}

// A Power is one of an ideal.
type Power[Ideal comparable] struct {
	Ideal    Ideal
	Exponent int32
}

// A Quotient is a product of factors, each to the power ±1.
type Quotient[Ideal comparable] struct {
	Signs  []int32
	Powers []Power[Ideal]
	Drift  []float64
}

// A Cost weighs the exponent e of an ideal in a quotient: it is Linear·|e| + Square·e².
type Cost struct{ Linear, Square float64 }

// Balance chooses signs that keep small the costs of the ideals, plus driftCost times the square of the
// drift, which starts at the given one. It settles each sign in turn, a few times over.
func Balance[Ideal comparable](factors []Factor[Ideal], cost func(Ideal) Cost, start []float64, driftCost float64) Quotient[Ideal] {
	q := Quotient[Ideal]{Signs: make([]int32, len(factors)), Drift: slices.Clone(start)}
	where, index := make([][]int, len(factors)), map[Ideal]int{}
	var costs []Cost
	for i, f := range factors {
		where[i] = make([]int, len(f.Powers))
		for l, p := range f.Powers {
			j, known := index[p.Ideal]
			if !known {
				j, index[p.Ideal] = len(q.Powers), len(q.Powers)
				q.Powers, costs = append(q.Powers, Power[Ideal]{Ideal: p.Ideal}), append(costs, cost(p.Ideal))
			}
			where[i][l] = j
		}
	}
	move := func(i int, step int32) {
		for l, p := range factors[i].Powers {
			q.Powers[where[i][l]].Exponent += step * p.Exponent
		}
		for k, d := range factors[i].Drift {
			q.Drift[k] += float64(step) * d
		}
	}
	for range 3 {
		for i, f := range factors {
			move(i, -q.Signs[i])
			var lean float64 // the cost of the sign +1, less that of −1
			for l, p := range f.Powers {
				e, c := q.Powers[where[i][l]].Exponent, costs[where[i][l]]
				plus, minus := e+p.Exponent, e-p.Exponent
				lean += c.Linear*float64(max(plus, -plus)-max(minus, -minus)) + 4*c.Square*float64(e*p.Exponent)
			}
			for k, d := range f.Drift {
				lean += 4 * driftCost * d * q.Drift[k]
			}
			if q.Signs[i] = 1; lean > 0 && !f.Fixed {
				q.Signs[i] = -1
			}
			move(i, q.Signs[i])
		}
	}
	return q
}
