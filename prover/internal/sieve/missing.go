package sieve

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// reducedCosets gives a reduced basis of the lattice that the columns of B and N
// times the unit vectors generate, and a short vector in the coset of each column
// of X.
const reducedCosets = `(B,N,X)->my(H=mathnfmodid(B,N)); H*=qflll(H); [Vec(H), Vec(X-H*round(H^-1*X))]`

// findPoint looks for a point that is not known among the short vectors of the
// cosets that survive.
func (z *prover) findPoint(c *search) (found bool) {
	for _, x := range c.survivors {
		found = z.tryResidues(c, x) || found
	}
	for _, v := range z.shortVectors(c) {
		found = z.tryVector(v) || found
	}
	return found
}

// shortVectors returns a few of each coset that survives.
func (z *prover) shortVectors(c *search) (short [][]int64) {
	if len(c.survivors) == 0 || len(z.labels) == 0 {
		return nil
	}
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
		both := z.s.Call(reducedCosets, matrix(c.steps[len(c.steps)-1].basis), z.s.Small(int(c.modulus)), matrix(c.survivors))
		basis, centres = vectors(both.At(0)), vectors(both.At(1))
	})
	z.work += 1e5
	for _, centre := range centres {
		short = append(short, centre)
		for _, b := range basis {
			for _, times := range []int64{1, -1, 2, -2, 3, -3} { // as b may be torsion
				near := slices.Clone(centre)
				for i := range near {
					near[i] += times * b[i]
				}
				short = append(short, near)
			}
		}
	}
	return short
}

// tryVector reports whether a combination of the generators is a new point. It
// must first be a point modulo each prime, and not the same known one at all.
func (z *prover) tryVector(coefficients []int64) bool {
	known := slices.Clone(z.Points)
	for _, r := range slices.Backward(z.primes[max(0, len(z.primes)-12):]) {
		u := r.pair(r.combination(coefficients)).u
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
		if a := r.combination(coefficients); len(r.pair(a).u) == 2 {
			return []class{a}
		}
		return nil
	})
	return len(z.Points) > before
}

// tryResidues reports whether the points that a coset meets, at the primes where
// they have one x, are the reductions of a new point. That finds points of modest
// height even outside the subgroup that the generators generate.
func (z *prover) tryResidues(c *search, coset vector) bool {
	before := len(z.Points)
	lifts, modulus := []zx.Poly{zx.Make(2)}, big.NewInt(1)
	for _, v := range c.views {
		met := slices.DeleteFunc(slices.Clone(v.open), func(i int) bool { return !v.meets(coset, i, z.odd) })
		for j := range met {
			met[j] /= v.lifts
		}
		met = slices.Compact(met)
		if z.work += 30 * int64(len(v.open)); len(met) != 1 || v.places != nil {
			continue
		}
		if us := v.abscissas([]class{v.classOf(v.pointPair(v.points[met[0]]))}); len(us) == 1 {
			lifts = remainders(lifts, modulus, us, v.k)
			modulus = new(big.Int).Mul(modulus, big.NewInt(int64(v.p)))
		}
	}
	if modulus.BitLen() > 1 {
		z.recognize(lifts[0], modulus)
	}
	return len(z.Points) > before
}

// meets reports whether lift i or its opposite lies in a coset of the last lattice.
func (v *view) meets(coset vector, i, odd int) bool {
	same, opposite := true, true
	for j, part := range v.parts {
		for _, f := range v.seen[j] {
			a, b := f.of(coset), (f.of(v.log(part, i))+f.values[odd])%f.n
			same, opposite = same && a == b, opposite && (a+b)%f.n == 0
		}
	}
	return same || opposite
}
