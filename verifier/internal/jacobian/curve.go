// Package jacobian computes with the divisor classes of y² = G modulo a small
// prime p, or modulo p², in machine words. Classes are taken modulo a fibre of x,
// so the group is twice as large as the Jacobian, and holds the curve's points.
// Comments cite docs/certificate-sieve.md.
package jacobian

import (
	"slices"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// MaxPrime bounds the primes.
const MaxPrime = 1 << 13

// KindPrime rejects a prime at which the curve or a divisor does not reduce well.
const KindPrime exact.Kind = "sieve-prime"

// A Divisor is the points with U(x) = 0 and y = V(x), where V² ≡ G modulo U ≠ 0.
type Divisor struct {
	U exact.Poly
	V exact.RatPoly
}

// A Point is a point modulo p, in the coordinates of a Curve.
type Point struct{ Z, Y uint64 }

// A Curve is the reduction of y² = G in the coordinate z = 1/(x − centre). It is
// y² = g(z), where the leading coefficient of g is not a square modulo p. So no
// point lies at infinity.
type Curve struct {
	*ring
	genus    int
	centre   uint64
	g        poly
	singular bool
	roots    []int16 // a square root of each residue modulo p, or −1
	drift    poly    // modulo p², of the sum in progress
	key      []byte

	// Points has one smooth point above each z that has any. A lifted curve has none.
	Points []Point
	// Generators has the classes of the divisors.
	Generators []Class
}

// Reduce checks that p is usable, and reduces the curve and the divisors. G has
// even degree, 4 or more.
func Reduce(c *exact.Checker, G exact.Poly, divisors []Divisor, p uint64) *Curve {
	if p == 2 || p >= MaxPrime || !c.SmallPrime(exact.FromInt(int64(p))) {
		exact.Reject(KindPrime, "%d is not an odd prime below %d", p, MaxPrime)
	}
	C := &Curve{ring: newField(c, p), genus: G.Degree()/2 - 1, roots: slices.Repeat([]int16{-1}, int(p))}
	c.Hold(5000 + 20*int64(p))
	for y := range p/2 + 1 {
		C.roots[C.reduce(y*y)] = int16(y)
	}
	var us []poly
	for _, d := range divisors {
		if C.integer(d.U.Lead()) == 0 || C.integer(d.V.Den) == 0 {
			exact.Reject(KindPrime, "%d divides a denominator of a divisor", p)
		}
		us = append(us, C.polynomial(d.U))
	}
	C.findCentre(C.polynomial(G), us)
	C.move(G, divisors)
	C.singular = C.gcd(C.g, C.derivative(C.g)).degree() > 0
	for z := range p {
		if y := C.roots[C.eval(C.g, z)]; y > 0 || y == 0 && C.isSmoothRoot(G, z) {
			C.Points = append(C.Points, Point{z, uint64(y)})
		}
	}
	if len(C.Points) == 0 {
		exact.Reject(KindPrime, "the curve has no smooth point modulo %d", p)
	}
	return C
}

// isSmoothRoot reports whether a root of g is simple. If not, it checks that no
// rational point reduces to it (Lemma 10).
func (C *Curve) isSmoothRoot(G exact.Poly, z uint64) bool {
	C.release()
	if C.eval(C.derivative(C.g), z) != 0 {
		return true
	}
	if lifted := C.Lift(G, nil); lifted.eval(lifted.g, z) == 0 {
		exact.Reject(KindPrime, "modulo %d, a rational point may reduce to a singular one", C.p)
	}
	return false
}

// CheckGood rejects a prime of bad reduction.
func (C *Curve) CheckGood() {
	if C.singular {
		exact.Reject(KindPrime, "the curve is singular modulo %d", C.p)
	}
}

// findCentre takes the least x at which G is not a square and no U vanishes.
func (C *Curve) findCentre(G poly, us []poly) {
	vanishes := func(u poly) bool { return C.eval(u, C.centre) == 0 }
	for C.centre < C.p && (C.roots[C.eval(G, C.centre)] >= 0 || slices.ContainsFunc(us, vanishes)) {
		C.centre++
	}
	if C.centre == C.p {
		exact.Reject(KindPrime, "modulo %d, each x has a point or a divisor above it", C.p)
	}
}

// Lift returns the curve modulo p², given what Reduce was given.
func (C *Curve) Lift(G exact.Poly, divisors []Divisor) *Curve {
	lifted := &Curve{ring: C.lift(), genus: C.genus, centre: C.centre}
	lifted.move(G, divisors)
	return lifted
}

// LiftPoint returns a point modulo p² with the given reduction, by a step of Newton's
// method in y, or in z where y is 0.
func (C *Curve) LiftPoint(P Point) Point {
	C.release()
	excess := C.minus(C.eval(C.g, P.Z), P.Y*P.Y)
	if P.Y == 0 {
		return Point{C.minus(P.Z, C.reduce(excess*C.inverse(C.eval(C.derivative(C.g), P.Z)))), 0}
	}
	return Point{P.Z, C.reduce(P.Y + excess*C.inverse(2*P.Y))}
}

// Tangent returns (1, z, …, z^(genus−1)) modulo p. Its multiples are the drifts of the
// differences of two points modulo p² with one reduction above z (Lemma 7).
func (C *Curve) Tangent(z uint64) []uint64 {
	powers := []uint64{1}
	for i := 1; i < C.genus; i++ {
		powers = append(powers, powers[i-1]*z%C.p)
	}
	return powers
}

// move writes the curve and the divisors in the coordinates z and y·z^(genus+1).
func (C *Curve) move(G exact.Poly, divisors []Divisor) {
	C.g = slices.Clone(C.flip(C.polynomial(G)))
	z := poly{0, 1}
	for _, d := range divisors {
		u := C.monic(C.flip(C.polynomial(d.U)))
		x, _ := C.invert(z, u) // u(0) is a unit, as the leading coefficient of U is
		x = C.add(x, poly{C.centre})
		var v poly
		for _, a := range slices.Backward(C.polynomial(d.V.Num)) {
			v = C.mod(C.addMul(poly{a}, 1, v, x), u)
		}
		v = C.mul(poly{C.inverse(C.integer(d.V.Den))}, v)
		for range C.genus + 1 {
			v = C.mod(C.mul(z, v), u)
		}
		if w, _ := C.divide(C.addMul(C.g, -1, v, v), u); C.field == nil && C.gcd(C.gcd(u, v), w).degree() > 0 {
			exact.Reject(KindPrime, "modulo %d, a divisor is not locally principal", C.p)
		}
		C.meter.Hold(C.ClassBytes())
		C.drift = nil
		C.Generators = append(C.Generators, C.keep(u, v))
	}
}

// flip returns zⁿ·f(centre + 1/z), where f has n + 1 coefficients. Its leading
// coefficient is f(centre).
func (C *Curve) flip(f poly) poly {
	var shifted poly
	for _, a := range slices.Backward(f) {
		shifted = C.addMul(poly{a}, 1, shifted, poly{C.centre, 1})
	}
	flipped := C.zeros(len(f), 0)
	copy(flipped, shifted)
	slices.Reverse(flipped)
	return flipped
}

// Z returns the coordinate modulo p of a rational point, whose x is in lowest
// terms. The point does not reduce to the centre, where G is not a square.
func (C *Curve) Z(x exact.Fraction) uint64 {
	a, b := C.integer(x.Num), C.integer(x.Den)
	return C.reduce(b * C.inverse(C.minus(a, C.reduce(C.centre*b))))
}
