package sieve

import (
	"math"
	"slices"
	"sort"

	"github.com/twocover/twocover/internal/arith/fp"
)

// This file has the classes modulo p². They are p^genus times as many as modulo p, and
// the points only p times. So wherever such a p divides the modulus, the search has
// p^(genus−1) times fewer cosets to keep.

// maxLifted bounds p^(2·genus), about the number of classes modulo p², as a filter may
// have a bit for each.
const maxLifted = 1 << 23

// addLiftedPart gives the reduction a part at p itself, for the drifts of the classes
// times the order. If p divides the order, those say nothing new.
func (r *reduction) addLiftedPart() {
	if r.genus == 1 || r.order%r.p == 0 || math.Pow(r.size(), 2) > maxLifted {
		return
	}
	i := sort.Search(len(r.sylows), func(i int) bool { return r.sylows[i].l > r.p })
	r.sylows = slices.Insert(r.sylows, i, &sylow{l: r.p, power: r.p, lifted: true})
}

// liftedPrice is the verifier's further work at a lifted prime.
func (r *reduction) liftedPrice() float64 {
	return r.price() * float64(r.p+10)
}

// square returns the group law modulo p².
func (r *reduction) square() *law {
	if r.lifted == nil {
		r.lifted = &law{k: fp.New(r.p * r.p), p: r.p, genus: r.genus}
		r.lifted.g = r.lifted.recentre(r.curve, r.centre)
	}
	return r.lifted
}

// drift returns that of a class modulo p², times the order.
func (r *reduction) drift(a pair) vector {
	drift := make(vector, r.genus)
	for i, c := range multiple(r.order, a, pair{u: unit}, r.square().sum).tangent {
		drift[r.genus-1-i] = c / r.p
	}
	r.work += 20 * slowSum * int64(r.genus*r.genus)
	return drift
}

// generatorDrifts returns the drift of each generator.
func (r *reduction) generatorDrifts() []vector {
	for _, d := range r.divisors[len(r.drifts):] {
		drift := make(vector, r.genus)
		if len(d.V) > 0 { // else it is torsion
			drift = r.drift(r.square().carry(d, r.centre))
		}
		r.drifts = append(r.drifts, drift)
	}
	return r.drifts
}

// liftPoint returns a point modulo p² with the given reduction.
func (r *reduction) liftPoint(P point) pair {
	k, g := r.square().k, r.square().g
	z, y := P.words()
	if excess := k.Sub(k.Eval(g, z), y*y); y == 0 {
		z = k.Sub(z, k.Mul(excess, k.Inv(k.Eval(k.Derivative(g), z))))
	} else {
		y = k.Add(y, k.Mul(excess, k.Inv(2*y)))
	}
	return pair{u: fp.Poly{k.Neg(z), 1}, v: fp.Trim(fp.Poly{y})}
}

// solveDrift returns a vector of the generators with the given drift, or nil.
func (r *reduction) solveDrift(drift vector) vector {
	drifts, p := r.generatorDrifts(), r.p
	if r.echelon == nil {
		r.echelon = []vector{}
		for i, unit := range identity(len(drifts)) {
			if row := r.eliminate(slices.Concat(drifts[i], unit)); slices.Max(row[:r.genus]) > 0 {
				r.echelon = append(r.echelon, row)
			}
		}
	}
	row := r.eliminate(slices.Concat(drift, make(vector, len(drifts))))
	if slices.Max(row[:r.genus]) > 0 {
		return nil
	}
	for i, a := range row {
		row[i] = (p - a) % p
	}
	return row[r.genus:]
}

// eliminate clears a row, in place, at the pivots of the echelon.
func (r *reduction) eliminate(row vector) vector {
	r.k.Eliminate(row, r.echelon)
	r.work += 100 + 50*int64(len(row))
	return row
}

// liftedRelations returns those among the drifts of the generators.
func (r *reduction) liftedRelations() (relations []vector) {
	for i, drift := range r.generatorDrifts() {
		relation := r.solveDrift(drift)
		relation[i] = r.k.Sub(relation[i], 1)
		relations = append(relations, relation)
	}
	return relations
}

// liftedLogs returns a vector for each of the p lifts of each point, less generator
// odd, or nil for one outside the subgroup. The drifts of the lifts lie on a line.
func (r *reduction) liftedLogs(odd int) (logs []vector) {
	for _, P := range r.points {
		drift, tangent := r.drift(r.liftPoint(P)), vector{1}
		addTimes(drift, r.p-1, r.generatorDrifts()[odd], r.p)
		for i := 1; i < r.genus; i++ {
			tangent = append(tangent, r.k.Mul(tangent[i-1], uint64(P.z)))
		}
		for range r.p {
			logs = append(logs, r.solveDrift(drift))
			addTimes(drift, 1, tangent, r.p)
		}
	}
	return logs
}
