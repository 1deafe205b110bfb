package sieve

import "slices"

// tangents is the outcome of Chabauty's test at one prime.
type tangents struct {
	independent   bool   // whether the generators span as many dimensions as the rank
	differentials []form // those that vanish on them, modulo p
}

// lift finds the leading terms of the logarithms of the generators, modulo p².
func (z *prover) lift(r *reduction) *tangents {
	if r.chabauty != nil {
		return r.chabauty
	}
	var rows []vector
	if z.Rank > 0 {
		rows = r.generatorDrifts()
	}
	differentials := cyclicFactors(rows, r.genus, r.p)
	r.chabauty = &tangents{r.genus-len(differentials) == z.Rank, differentials}
	return r.chabauty
}

// closes reports whether a rational point is the only one with its reduction.
func (z *prover) closes(r *reduction, P Point) bool {
	if r.singular || r.places != nil {
		return false
	}
	t, at := z.lift(r), r.z(P.X)
	return t.independent && slices.ContainsFunc(t.differentials, func(omega form) bool { return r.k.Eval(omega.values, at) != 0 })
}

// closed lists the z above which every rational point is known.
func (z *prover) closed(r *reduction) (zs []uint64) {
	for _, P := range z.Points {
		if z.closes(r, P) {
			zs = append(zs, r.z(P.X))
		}
	}
	return zs
}

// stuck reports whether some known point fails the test at each of the last few
// primes. Chance does that about once in p, so it will then fail at all primes.
func (z *prover) stuck() bool {
	const enough = 6
	if len(z.primes) < enough+4 {
		return false
	}
	return slices.ContainsFunc(z.Points, func(P Point) bool {
		return !slices.ContainsFunc(z.primes[len(z.primes)-enough:], func(r *reduction) bool { return z.closes(r, P) })
	})
}
