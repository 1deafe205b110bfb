package arith

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/squarefree"
	"github.com/twocover/twocover/internal/limit"
)

var errMalformed = errors.New("malformed curve: a coefficient is nil or not reduced by the field's polynomial, or a slice ends in a zero")

// Check returns an error unless c is well formed and within the limits, and
// 4F + H² is squarefree, of degree 3 or more. It takes microseconds on a small
// curve. It does not test that the field's polynomial is irreducible.
func (c Curve) Check() error {
	if err := checkField(c.Field); err != nil {
		return err
	}
	if len(c.F)-1 > limit.Degree || 2*(len(c.H)-1) > limit.Degree {
		return limit.ErrDegree
	}
	k := nf.New(c.Field)
	for _, f := range []nf.Poly{c.F, c.H} {
		if err := checkPoly(k, f); err != nil {
			return err
		}
	}
	name := "f"
	if len(c.H) > 0 {
		name = "4f + h^2"
	}
	switch degree, ok := squarefree.Test(k, c.F, c.H); {
	case degree < 3:
		return fmt.Errorf("the degree is below 3: %s has degree %d, and a curve of genus 1 or more needs 3 or more", name, max(degree, 0))
	case !ok:
		return fmt.Errorf("%s has a repeated root%s, so the model is singular; divide out the square factor", name, c.repeatedFactor())
	}
	return nil
}

func checkField(modulus []*big.Rat) error {
	switch err := checkRats(modulus); {
	case err != nil || len(modulus) == 0:
		return err
	case len(modulus) < 3:
		return errors.New("the polynomial of a field has degree 2 or more; leave it empty for Q")
	case len(modulus)-1 > limit.FieldDegree:
		return limit.ErrFieldDegree
	}
	if _, ok := squarefree.Test(nf.Q, nf.Raise(modulus), nil); !ok {
		return errors.New("the polynomial of the field is reducible: it has a repeated root")
	}
	return nil
}

func checkPoly(k nf.Field, f nf.Poly) error {
	if len(nf.PolyTrim(f)) < len(f) {
		return errMalformed
	}
	for _, c := range f {
		if len(c) > k.Degree() {
			return errMalformed
		}
		if err := checkRats(c); err != nil {
			return err
		}
	}
	return nil
}

func checkRats(u []*big.Rat) error {
	if slices.Contains(u, nil) || len(nf.Trim(u)) < len(u) {
		return errMalformed
	}
	if bitLen(u) > limit.Bits {
		return limit.ErrDigits
	}
	return nil
}

// bitLen returns the length of the longest numerator or denominator in u.
func bitLen(u []*big.Rat) int {
	longest := 0
	for _, r := range u {
		if longest = max(longest, r.Num().BitLen()); !r.IsInt() {
			longest = max(longest, r.Denom().BitLen())
		}
	}
	return longest
}

// repeatedFactor names gcd(R, R′) for a message, where the curve is over Q and
// so small that Euclid's algorithm on fractions is instant.
func (c Curve) repeatedFactor() string {
	if len(c.Field) > 0 || len(c.F) > 13 || len(c.H) > 7 || bitLen(slices.Concat(slices.Concat(c.F, c.H)...)) > 64 {
		return ""
	}
	f := nf.Q.CompleteSquare(c.F, c.H)
	for g := nf.Derivative(f); len(g) > 0; {
		g = nf.Q.PolyScale(g, nf.Q.Inv(nf.Lead(g)))
		f, g = g, nf.Q.PolyMod(f, g)
	}
	return " (where " + nf.FormatPoly(f, "x") + " = 0)"
}
