// Package sieve checks that a list holds all the rational points of a curve, by
// the Mordell–Weil sieve and Chabauty's test modulo p². docs/certificate-sieve.md
// has the specification, and the lemmas that comments cite.
package sieve

import (
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/jacobian"
)

const (
	kindDivisor    exact.Kind = "divisor"
	kindExponent   exact.Kind = "exponent"
	kindSaturation exact.Kind = "saturation"
	kindChabauty   exact.Kind = "chabauty"
	kindStep       exact.Kind = "step"
	kindIncomplete exact.Kind = "incomplete"
)

// These limits keep every number in a machine word.
const (
	maxGenerators = 64
	maxGroup      = 1 << 31 // an exponent, and the order of a subgroup modulo p
	maxModulus    = 1 << 62
	maxSylow      = 1 << 15 // a larger Sylow subgroup takes no part in saturation
	maxIndex      = 1 << 16 // of one step
)

// A Divisor is the points with U(x) = 0 and y = V(x), where V² ≡ G modulo U ≠ 0.
type Divisor = jacobian.Divisor

// A Point lies on y² = G.
type Point struct{ X, Y exact.Fraction }

// A problem is the curve, with all generators.
type problem struct {
	*exact.Checker
	G        exact.Poly
	divisors []Divisor
	rank     int
	xs       []exact.Fraction // of the listed points, in lowest terms
}

// Check returns only if the points are all the rational points of y² = G. The
// caller has proved that G is squarefree of even degree 4 or more, that its
// leading coefficient is not a square, and that the divisors lie on the curve. It
// has also proved that if the curve has a rational point, then the divisors
// generate a subgroup of finite odd index among the classes modulo a fibre of x,
// and that group has the given rank.
func Check(c *exact.Checker, G exact.Poly, divisors []Divisor, rank int, points []Point, proof *certificate.Sieve) {
	defer c.Restore(c.Memory)
	if len(divisors)+len(proof.Divisors) > maxGenerators {
		exact.Reject(exact.KindLimit, "the sieve has more than %d generators", maxGenerators)
	}
	s := &problem{Checker: c, G: G, divisors: slices.Clip(divisors), rank: rank}
	for _, d := range proof.Divisors {
		s.addDivisor(d)
	}
	s.addPoints(points)
	var counted []Counted[jacobian.Class]
	for _, p := range proof.Counted {
		curve := jacobian.Reduce(c, G, s.divisors, p)
		counted = append(counted, Counted[jacobian.Class]{curve, curve.Order()})
	}
	if G.Degree() == 4 && rank == 0 && len(points) > 0 {
		s.checkTorsion(torsion(counted)/2, len(points))
		return
	}
	reduce := func(i int) Image { return s.reduce(proof.Primes[i]) }
	var local []Image
	if proof.Places != nil {
		local = append(local, s.localImage(*proof.Places))
	}
	Problem[jacobian.Class]{c, len(s.divisors), rank, counted, reduce}.Strike(proof, local...)
}

func (s *problem) addDivisor(given certificate.Divisor) {
	U, V := s.FromPoly(given.U).Num.Trim(), s.FromPoly(given.V)
	V.Num = V.Num.Trim()
	rest := s.AddPoly(s.MulPoly(V.Num, V.Num), s.Scaled(s.G, s.Mul(V.Den, V.Den).Neg()))
	if len(U) == 0 || len(s.PseudoRem(rest, U)) > 0 {
		exact.Reject(kindDivisor, "a divisor of the sieve does not lie on the curve")
	}
	s.Hold(U.Bytes() + V.Num.Bytes())
	s.divisors = append(s.divisors, Divisor{U: U, V: V})
}

// addPoints checks that the points are distinct and on the curve, and that each
// comes with its opposite. Then only their x matters.
func (s *problem) addPoints(points []Point) {
	equal := func(a, b exact.Fraction) bool { return s.Mul(a.Num, b.Den).Cmp(s.Mul(b.Num, a.Den)) == 0 }
	for _, P := range points {
		value := s.EvalRat(exact.RatPoly{Num: s.G, Den: exact.One}, P.X)
		if !equal(value, exact.Fraction{Num: s.Mul(P.Y.Num, P.Y.Num), Den: s.Mul(P.Y.Den, P.Y.Den)}) {
			exact.Reject(exact.KindPoint, "a listed point is not on the curve")
		}
		opposites := 0
		for _, Q := range points {
			if equal(P.X, Q.X) && equal(exact.Fraction{Num: P.Y.Num.Neg(), Den: P.Y.Den}, Q.Y) {
				opposites++
			}
		}
		if opposites != 1 {
			exact.Reject(kindIncomplete, "the opposite of a listed point is listed %d times", opposites)
		}
		common := s.GCD(P.X.Num, P.X.Den)
		s.xs = append(s.xs, exact.Fraction{Num: s.Quo(P.X.Num, common), Den: s.Quo(P.X.Den, common)})
	}
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// primesOf returns the primes that divide n > 0.
func primesOf(c *exact.Checker, n uint64) (primes []uint64) {
	for l := uint64(2); l*l <= n; l++ {
		if c.Spend(5); n%l == 0 {
			primes = append(primes, l)
			n /= powerIn(n, l)
		}
	}
	if n > 1 {
		primes = append(primes, n)
	}
	return primes
}

// powerIn returns the highest power of l that divides n > 0.
func powerIn(n, l uint64) uint64 {
	power := uint64(1)
	for ; n%l == 0; n /= l {
		power *= l
	}
	return power
}
