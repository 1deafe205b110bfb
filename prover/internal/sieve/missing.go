package sieve

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
)

// shortVectors gives a reduced basis of the lattice that the columns of B and N
// times the unit vectors generate, and a short vector in the coset of each column
// of X.
const shortVectors = `(B,N,X)->my(H=mathnfmodid(B,N)); H*=qflll(H); [Vec(H), Vec(X-H*round(H^-1*X))]`

// findPoint looks for a point that is not known among the short vectors of the
// cosets that survive.
func (z *prover) findPoint(c *search) (found bool) {
	var basis, centres [][]int64
	z.s.Scope(func() {
		matrix := func(columns []vector) pari.Gen {
			return z.s.Mat(pari.Map(columns, func(v vector) pari.Gen {
				return z.s.Col(pari.Map(v, func(a uint64) pari.Gen { return z.s.Small(int(a)) })...)
			})...)
		}
		vectors := func(list pari.Gen) (vs [][]int64) {
			for _, column := range list.Items() {
				var v []int64
				for _, a := range column.Smalls() {
					v = append(v, int64(a))
				}
				vs = append(vs, v)
			}
			return vs
		}
		both := z.s.Call(shortVectors, matrix(c.steps[len(c.steps)-1].basis), z.s.Small(int(c.modulus)), matrix(c.survivors))
		basis, centres = vectors(both.At(0)), vectors(both.At(1))
	})
	z.work += 1e5
	for _, centre := range centres {
		found = z.tryVector(centre) || found
		for _, b := range basis {
			for _, times := range []int64{1, -1, 2, -2, 3, -3} { // as b may be torsion
				near := slices.Clone(centre)
				for i := range near {
					near[i] += times * b[i]
				}
				found = z.tryVector(near) || found
			}
		}
	}
	return found
}

// tryVector reports whether a combination of the generators is a new point. It
// must first be a point modulo each prime, and not the same known one at all.
func (z *prover) tryVector(coefficients []int64) bool {
	known := slices.Clone(z.Points)
	for _, r := range slices.Backward(z.primes[max(0, len(z.primes)-12):]) {
		u := r.combination(coefficients).pair().u
		if len(u) != 2 {
			return false
		}
		known = slices.DeleteFunc(known, func(P Point) bool { return r.z(P.X) != r.k.Neg(u[0]) })
	}
	if len(known) > 0 {
		return false
	}
	before := len(z.Points)
	z.reconstruct(100, 2*maxPrime, func(r *reduction) []class {
		if a := r.combination(coefficients); len(a.pair().u) == 2 {
			return []class{a}
		}
		return nil
	})
	return len(z.Points) > before
}
