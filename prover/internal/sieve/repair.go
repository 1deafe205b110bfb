package sieve

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor"
)

// repair adds generators where a small l seems to divide their index: known
// points, torsion, and quotients by l. If that fails, plans avoid l.
func (z *prover) repair() {
	for _, l := range []uint64{3, 5, 7, 11, 13} {
		for !slices.Contains(z.repaired, l) && len(z.Divisors) < maxGenerators {
			s := z.saturation(l, z.countable())
			if s.proved() || s.tried < s.needed+5 {
				break
			}
			if !z.improve(l, s) {
				z.repaired = append(z.repaired, l)
			}
		}
	}
}

// improve reports whether it found a generator that spans more modulo l.
func (z *prover) improve(l uint64, s saturation) bool {
	try := func(d divisor.Divisor) bool {
		z.spent()
		trial := *z
		trial.restart(append(slices.Clip(z.Divisors), d))
		trial.extend(z.bound)
		better := trial.saturation(l, trial.countable()).found > s.found
		if trial.spent(); better {
			*z = trial
		}
		z.work = trial.work
		return better
	}
	for _, P := range z.Points {
		U := zx.Poly{new(big.Int).Neg(P.X.Num()), P.X.Denom()}
		if P.Y.Sign() > 0 && try(divisor.Divisor{U: U, V: []*big.Rat{P.Y}}) {
			return true
		}
	}
	if s.torsion > 1 {
		return false
	}
	// A multiple of l lies in the kernel of all characters. So does 2-torsion.
	k := len(z.Divisors)
	rows := slices.Clone(s.characters)
	for i, row := range identity(k) {
		if len(z.Divisors[i].V) == 0 {
			rows = append(rows, row)
		}
	}
	var targets []vector
	if s.torsion == 1 {
		targets = append(targets, make(vector, k))
	}
	for _, f := range cyclicFactors(rows, k, l) {
		for _, old := range targets {
			for a := uint64(1); a < l && len(targets) < 16 && slices.Max(old) > 0; a++ {
				next := slices.Clone(f.values)
				addTimes(next, a, old, l)
				targets = append(targets, next)
			}
		}
		targets = append(targets, f.values)
	}
	for _, target := range targets {
		if slices.ContainsFunc(z.divide(target, l, s.torsion), try) {
			return true
		}
	}
	return false
}

// divide looks for a rational class R with l·R = target, and returns its
// irreducible parts. It solves that modulo primes whose order l divides so many
// times. To give R the parity of the genus, which makes its divisor unique, the odd
// generator may be added.
func (z *prover) divide(target vector, l uint64, torsion int) []divisor.Divisor {
	coefficients, degree := make([]int64, len(target)), z.genus
	for i, a := range target {
		coefficients[i] = int64((a+l/2)%l) - int64(l/2)
		degree += int(coefficients[i]&1) * (len(z.Divisors[i].U) - 1)
	}
	from := 100
	if z.genus == 2 && torsion > 0 { // each prime offers several R, so they had better be few
		from = 2000
	}
	return z.reconstruct(from, 100+2*int(z.bound), func(r *reduction) []class {
		if !r.findOrder() || !r.exact || valuation(r.order, l) != torsion {
			return nil
		}
		quotients := r.quotients(r.combination(coefficients), l)
		for i := 0; i < len(quotients) && degree%2 == 1; i++ {
			quotients[i] = r.add(quotients[i], r.generators[z.odd])
		}
		return quotients
	})
}

// quotients returns the classes R ≠ 0 with l·R = a, where l² does not divide the
// order. It repeats one if it finds no class of order l.
func (r *reduction) quotients(a class, l uint64) (all []class) {
	rest := r.order
	var torsion class
	if rest%l == 0 {
		rest /= l
		for i := 1; i < len(r.points) && torsion == (class{}); i++ {
			torsion = r.times(rest, r.difference(i))
		}
	}
	R := r.times(inverseMod(l, rest), a)
	if r.times(l, R) != a {
		return nil
	}
	for range l {
		if R = r.add(R, torsion); R != (class{}) {
			all = append(all, R)
		}
	}
	return all
}
