package sieve

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/jacobian"
)

func (im Image) holds(c *exact.Checker, a vector) bool {
	forms := quotient(c, im.relations, len(a), im.exponent)
	return slices.ContainsFunc(im.logs, func(log vector) bool {
		same, opposite := true, true
		for _, f := range forms {
			same, opposite = same && f.at(a) == f.at(log), opposite && (f.at(a)+f.at(log))%f.n == 0
		}
		return same || opposite
	})
}

// exponentOf returns the least number that kills the generators and the points.
func exponentOf(curve *jacobian.Curve) uint64 {
	classes, e := slices.Clone(curve.Generators), uint64(1)
	for _, P := range curve.Points {
		classes = append(classes, curve.Class(P))
	}
	for _, a := range classes {
		a = curve.Times(e, a)
		order := uint64(1)
		for sum := a; !sum.IsZero(); sum = curve.Add(sum, a) {
			order++
		}
		e *= order
	}
	return e
}

// On y² = v² + (bx − a)·u·w, the point is the second generator less the first. Its vector
// passes at every usable prime, good or bad, and lifted or not.
func TestVectorOfAPointPasses(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	c := &exact.Checker{Work: 1 << 60, Memory: 1 << 60}
	random := func(degree int) (f exact.Poly) {
		for range degree + 1 {
			f = append(f, exact.FromInt(1+r.Int64N(500)))
		}
		return f
	}
	bad, sharper := 0, 0
	for trial := range 400 {
		genus := 1 + trial%3
		u, v := random(2+trial%2), exact.RatPoly{Num: random(genus + 1), Den: exact.One}
		both := c.MulPoly(random(1), u)
		G := c.AddPoly(c.MulPoly(v.Num, v.Num), c.MulPoly(both, random(2*genus+2-both.Degree())))
		s := &problem{Checker: c, G: G, divisors: []Divisor{{U: u, V: v}, {U: both, V: v}}}
		for _, p := range []uint64{3, 5, 7, 11}[:5-genus] {
			var curve *jacobian.Curve
			if exact.Try(func() { curve = jacobian.Reduce(c, G, s.divisors, p) }) != nil {
				continue
			}
			e := exponentOf(curve)
			plain := s.reduce(certificate.SievePrime{P: p, Multiplier: 1, Exponent: e})
			lifted := s.reduce(certificate.SievePrime{P: p, Multiplier: 1, Exponent: e, Lifted: true})
			if point := (vector{e*p - 1, 1}); !plain.holds(c, point) || !lifted.holds(c, point) {
				t.Fatalf("%v modulo %d, with %v: the point is struck out", G, p, s.divisors)
			}
			if exact.Try(curve.CheckGood) != nil {
				bad++
			}
			if !lifted.holds(c, vector{e*p - 1 + e, 1}) {
				sharper++
			}
		}
	}
	if bad < 50 || sharper < 100 {
		t.Errorf("only %d primes are bad, and lifting tells more at only %d", bad, sharper)
	}
}

// On y² = v² + c·∏ (x − xᵢ), the 2g + 2 points with y = v add up to 0. So the last is minus the sum of
// the others, which the verifier is not told. The xᵢ often meet modulo p.
func TestARelationAmongPointsSurvivesReduction(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	c := &exact.Checker{Work: 1 << 60, Memory: 1 << 60}
	bad := 0
	for trial := range 900 {
		genus := 1 + trial%3
		p := []uint64{3, 5, 7, 11}[r.IntN(5-genus)]
		v, product := make(exact.Poly, genus+2), exact.PolyOf(1+r.Int64N(50))
		for i := range v {
			v[i] = exact.FromInt(1 + r.Int64N(50))
		}
		s := &problem{Checker: c}
		for range 2*genus + 2 {
			u := exact.PolyOf(r.Int64N(2)+int64(p)*r.Int64N(30), 1+r.Int64N(2))
			product, s.divisors = c.MulPoly(product, u), append(s.divisors, Divisor{U: u, V: exact.RatPoly{Num: v, Den: exact.One}})
		}
		s.G, s.divisors = c.AddPoly(c.MulPoly(v, v), product), s.divisors[1:]
		var curve *jacobian.Curve
		if exact.Try(func() { curve = jacobian.Reduce(c, s.G, s.divisors, p) }) != nil {
			continue
		}
		e, m := exponentOf(curve), 1+r.Uint64N(4)
		prime := certificate.SievePrime{P: p, Multiplier: m, Exponent: e / gcd(e, m), Lifted: true}
		if !s.reduce(prime).holds(c, slices.Repeat(vector{e*p - 1}, len(s.divisors))) {
			t.Fatalf("%v at %+v, with %v: the point is struck out", s.G, prime, s.divisors)
		}
		if exact.Try(curve.CheckGood) != nil {
			bad++
		}
	}
	if bad < 40 {
		t.Errorf("only %d primes are bad", bad)
	}
}

// The first generator is a divisor of degree 2, and the second the point (−1, 0).
func TestLocalConditionsKeepThePoints(t *testing.T) {
	s, c := named(t, refined), exact.NewChecker(0)
	z := &problem{Checker: c, G: polyOf(s.G), divisors: s.divisors(c)}
	for _, P := range s.Points[1:] { // a further generator, which is a point
		z.divisors = append(z.divisors, Divisor{U: exact.PolyOf(0, 1), V: c.FromRats([]*big.Rat{P.Y})})
	}
	image := z.localImage(*s.Sieve.Places)
	for i := range 4 {
		unit := make(vector, 4)
		if unit[i] = 1; image.holds(c, unit) != (i > 0) {
			t.Errorf("generator %d passes: %t", i+1, i == 0)
		}
	}
}
