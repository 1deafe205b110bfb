// Package model finds a small model of a binary form over Z, up to a scalar, so
// that all the twists of a curve share it.
package model

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// smallBits is the size of coefficients up to which a form is left as it is.
const smallBits = 7

// A Form is F with Scalar·F(x) = (Cx+D)ⁿ·f((Ax+B)/(Cx+D)), for the f it was made from.
type Form struct {
	F                  zx.Poly // primitive
	A, B, C, D, Scalar *big.Int
}

// IsSmall reports whether Reduce would leave f as it is.
func IsSmall(f zx.Poly) bool { return zx.BitLen(f) <= smallBits }

// Reduce minimizes and reduces a primitive f of even degree, which has no
// rational root.
func Reduce(s *pari.Session, f zx.Poly) Form {
	form := Form{F: f, A: big.NewInt(1), B: new(big.Int), C: new(big.Int), D: big.NewInt(1), Scalar: big.NewInt(1)}
	if IsSmall(f) {
		return form
	}
	for _, p := range suspects(s, f) {
		for form.lowerAt(s, p) {
		}
	}
	s.Scope(func() {
		// Reduction is only a help, so a loss of precision in it is no failure.
		_ = s.Try(func() {
			m := s.Call("(f)->my(m); hyperellred(f, &m); m[2]", s.IntPoly(pari.X, form.F))
			if next := form.substitute(m.At(0).At(0).Int(), m.At(1).At(0).Int(), m.At(0).At(1).Int(), m.At(1).At(1).Int()); zx.BitLen(next.F) < zx.BitLen(form.F) {
				form = next
			}
		})
	})
	return form
}

// suspects returns primes at which f may not be minimal: there it has a root of
// multiplicity above n/2, which its derivatives up to that order share.
func suspects(s *pari.Session, f zx.Poly) (primes []*big.Int) {
	n, common := len(f)-1, new(big.Int)
	s.Scope(func() {
		whole, derivative := s.IntPoly(pari.X, f), f
		for order := 1; order <= n/2; order++ {
			if derivative = zx.Derivative(derivative); order == 1 || order >= n/2-1 {
				zx.GCD(common, common, s.Call("polresultant", whole, s.IntPoly(pari.X, derivative)).Int())
			}
		}
		// A large factor that is hard to split is left alone.
		for _, p := range s.Call("factor", s.Int(common), s.Small(1<<16)).At(0).Items() {
			if p.Int().BitLen() <= 128 || s.Call("ispseudoprime", p).Bool() {
				primes = append(primes, s.PrimeDivisors(p.Int())...)
			}
		}
	})
	return primes
}

// lowerAt takes one step that lowers the discriminant at p, if there is one.
// Zooming in on a root modulo p does so when p^(n/2+1) then divides the form.
func (form *Form) lowerAt(s *pari.Session, p *big.Int) bool {
	zero, one := new(big.Int), big.NewInt(1)
	steps := [][4]*big.Int{{one, zero, zero, p}}
	s.Scope(func() {
		for _, root := range s.Call("lift", s.Call("polrootsmod", s.IntPoly(pari.X, form.F), s.Int(p))).Items() {
			steps = append(steps, [4]*big.Int{p, root.Int(), zero, one})
		}
	})
	gain := new(big.Int).Exp(p, big.NewInt(int64(len(form.F)/2+1)), nil)
	for _, m := range steps {
		next := form.substitute(m[0], m[1], m[2], m[3])
		if lost := new(big.Int).Quo(next.Scalar, form.Scalar); lost.Mod(lost, gain).Sign() == 0 {
			*form = next
			return true
		}
	}
	return false
}

// substitute returns the form after x ↦ (ax+b)/(cx+d).
func (form Form) substitute(a, b, c, d *big.Int) Form {
	numerator, denominator := zx.Trim(zx.Poly{b, a}), zx.Trim(zx.Poly{d, c})
	var f zx.Poly
	power := zx.Ints(1)
	for _, coefficient := range slices.Backward(form.F) {
		f = zx.Add(zx.Mul(f, numerator), zx.Mul(power, zx.Trim(zx.Poly{coefficient})))
		power = zx.Mul(power, denominator)
	}
	f, content := zx.Primitive(f)
	dot := func(u, v, w, x *big.Int) *big.Int {
		sum := new(big.Int).Mul(u, v)
		return sum.Add(sum, new(big.Int).Mul(w, x))
	}
	return Form{
		F: f, Scalar: content.Mul(content, form.Scalar),
		A: dot(form.A, a, form.B, c), B: dot(form.A, b, form.B, d),
		C: dot(form.C, a, form.D, c), D: dot(form.C, b, form.D, d),
	}
}
