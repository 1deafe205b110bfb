package syntax

import (
	"errors"
	"math/big"
)

var (
	errDivideByZero  = errors.New("division by zero")
	errNotPolynomial = errors.New("this division does not give a polynomial; clear the denominator")
	errZeroDivisor   = errors.New("division by a zero divisor: the polynomial that defines the field is reducible")
)

// isScalar reports whether f is free of the variables that have no relation.
func (r *ring) isScalar(f poly) bool {
	top := f.top()
	return top < 0 || r.relations[top] != nil
}

// reduce applies the relations of the slots before end.
func (r *ring) reduce(f poly, end int) poly {
	for slot := end - 1; slot >= 0; slot-- {
		if relation := r.relations[slot]; relation != nil {
			_, f = r.divMod(f, relation, slot)
		}
	}
	return f
}

// divMod divides f by g as polynomials in one slot, where g is free of the
// later ones.
func (r *ring) divMod(f, g poly, slot int) (quotient, remainder poly) {
	for n := g.degree(slot); r.spend(copyCost*(len(f)+len(g))) && f.degree(slot) >= n; {
		step := r.expand(r.div(f.lead(slot), g.lead(slot)), monomial(slot, f.degree(slot)-n))
		quotient = append(quotient, step...)
		f = r.reduce(r.sub(f, r.expand(step, g)), slot)
	}
	return quotient, f
}

// div returns f/g, and fails unless that is a polynomial.
func (r *ring) div(f, g poly) poly {
	slot := g.top()
	switch {
	case len(g) == 0:
		r.fail(errDivideByZero)
		return nil
	case slot < 0:
		if c := g[0].coefficient; c.IsInt() && c.Num().IsInt64() && c.Num().Int64() == 1 {
			return f
		}
		return r.expand(f, constant(new(big.Rat).Inv(g[0].coefficient)))
	case r.isScalar(g):
		return r.reduce(r.expand(f, r.invert(g, slot)), slot+1)
	}
	quotient, remainder := r.divMod(f, g, slot)
	if len(remainder) > 0 {
		r.fail(errNotPolynomial)
	}
	return quotient
}

// invert returns 1/g for a scalar whose last slot is given, by Euclid's
// algorithm against that slot's relation. Throughout, v·(the given g) ≡ g.
func (r *ring) invert(g poly, slot int) poly {
	f, u, v := r.relations[slot], poly(nil), constant(one)
	for r.err == nil && len(g) > 0 {
		lead := g.lead(slot)
		if g, v = r.div(g, lead), r.div(v, lead); g.degree(slot) == 0 {
			return v
		}
		quotient, remainder := r.divMod(f, g, slot)
		f, g, u, v = g, remainder, v, r.sub(u, r.mul(quotient, v))
	}
	r.fail(errZeroDivisor)
	return nil
}
