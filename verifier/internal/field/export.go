package field

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// This file lends orders and primes to other packages,
// which write a number as a polynomial over Q in the root a of m.

// fromPowers converts a polynomial in a to one in b = scale·a.
func (k *field) fromPowers(u exact.RatPoly) number {
	if len(u.Num) == 0 {
		return numberZero
	}
	top := u.Num.Degree()
	num := k.Shift(u.Num.Reversed(top), exact.Zero, k.scale).Reversed(top)
	return k.ratio(num, k.Mul(u.Den, k.Pow(k.scale, top)))
}

// toPowers is the inverse of fromPowers, but does not give lowest terms.
func (k *field) toPowers(u number) exact.RatPoly {
	return exact.RatPoly{Num: k.Shift(u.Num, exact.Zero, k.scale), Den: u.Den}
}

// An Order is an order of the field Q[a]/(m).
type Order struct{ o *order }

// CheckOrder checks that the numbers are a basis of a ring, for an irreducible m
// with a positive leading coefficient.
func CheckOrder(c *exact.Checker, m exact.Poly, basis []certificate.Number) *Order {
	return &Order{newField(c, m).checkOrder(basis)}
}

// Coordinates returns those of u on the basis.
func (o *Order) Coordinates(u exact.RatPoly) exact.RatPoly {
	return exact.RatPoly(o.o.ratio(o.o.coordinates(o.o.fromPowers(u))))
}

// A Prime is a prime of a field, with its residue degree.
type Prime struct {
	Degree int
	w      *ideal
}

// CheckPrimes checks that the ideals are all the primes of the field above the
// prime p, each once (Lemmas K2 and K3).
func (o *Order) CheckPrimes(p *big.Int, ideals []certificate.Ideal) (primes []Prime) {
	defer func(place string) { o.o.Place = place }(o.o.Place)
	given := certificate.Prime{P: p}
	for i := range ideals {
		given.Places = append(given.Places, certificate.FinitePlace{Ideal: &ideals[i]})
	}
	degree := o.o.eachIdeal(given, func(w *ideal, _ certificate.FinitePlace) { primes = append(primes, Prime{w.f, w}) })
	if degree != o.o.degree() {
		exact.Reject(exact.KindMissingPlace, "the primes listed above %v have Σ e·f = %d, in a field of degree %d", p, degree, o.o.degree())
	}
	for _, prime := range primes {
		o.o.Hold(int64(degree) * prime.w.step[0].Bytes())
	}
	return primes
}

// Valuation returns that of a number other than 0, given its Coordinates.
func (p Prime) Valuation(coordinates exact.RatPoly) int {
	v, vector, _ := p.w.vectorParts(coordinates.Num, coordinates.Den)
	more, _ := p.w.unitPart(vector, 1<<30)
	return p.w.e*v + more
}
