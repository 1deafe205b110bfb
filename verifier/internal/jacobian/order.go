package jacobian

import "github.com/twocover/twocover/verifier/internal/exact"

// maxCount bounds p^genus in Order, and so keeps the order below 2⁶⁰.
const maxCount = 1 << 32

// Order returns the number of classes modulo p (Lemma 4).
func (C *Curve) Order() uint64 {
	C.CheckGood()
	powers := []int64{1}
	for d := range C.genus {
		if powers = append(powers, powers[d]*int64(C.p)); powers[d+1] > maxCount {
			exact.Reject(exact.KindLimit, "it counts classes modulo %d, whose power to the genus is past 2³²", C.p)
		}
	}
	C.meter.Spend(powers[C.genus] * int64(2*len(C.g))) // at once, so that a refusal is quick
	var h, a int64 = 0, 1                              // a is the coefficient of Tᵈ in the numerator of the zeta function
	for d := range C.genus {
		h += a * (1 + powers[C.genus-d])
		a = C.characterSum(d+1, uint64(powers[d])) - a
	}
	return 2 * uint64(h+a)
}

// characterSum adds the Legendre symbols of Res(u, g), for all monic u of degree
// d. There are so many lines, p^(d−1), on which only the constant term varies. On
// each, the resultant is a polynomial of the degree of g, so differences extend it.
func (C *Curve) characterSum(d int, lines uint64) (sum int64) {
	u, differences := make(poly, d+1), make(poly, len(C.g))
	u[d] = 1
	for line := range lines {
		copy(u[1:], C.digits(line))
		for t := range C.p {
			if t < uint64(len(differences)) {
				u[0] = t
				next := C.resultant(u)
				for i := range t + 1 {
					differences[i], next = next, C.minus(next, differences[i])
				}
			} else {
				for i := len(differences) - 2; i >= 0; i-- {
					differences[i] = C.plus(differences[i], differences[i+1])
				}
			}
			sum += int64(min(C.roots[differences[0]], 1))
		}
	}
	return sum
}

// resultant returns the product of the values of g at the roots of the monic u.
func (C *Curve) resultant(u poly) uint64 {
	C.release()
	product := uint64(1)
	for f := C.g; len(u) > 1; {
		if f = C.mod(f, u); len(f) == 0 {
			return 0
		}
		for range u.degree() {
			product = C.reduce(product * f.lead())
		}
		if u.degree()*f.degree()%2 == 1 {
			product = C.minus(0, product)
		}
		u, f = C.monic(f), u
	}
	return product
}
