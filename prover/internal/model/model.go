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

// easyBits is the size of the numbers that are factored without a second thought.
const easyBits = 128

// A Form is F with Scalar·F(x) = (Cx+D)ⁿ·f((Ax+B)/(Cx+D)), for the f it was made from.
type Form struct {
	F                  zx.Poly // primitive
	A, B, C, D, Scalar *big.Int
}

// Moved reports whether x has changed.
func (form Form) Moved() bool {
	return form.B.Sign() != 0 || form.C.Sign() != 0 || form.A.Cmp(form.D) != 0
}

// Reduce minimizes and reduces a primitive f of even degree, which has no
// rational root.
func Reduce(s *pari.Session, f zx.Poly) Form {
	form := Form{F: f, A: big.NewInt(1), B: new(big.Int), C: new(big.Int), D: big.NewInt(1), Scalar: big.NewInt(1)}
	if zx.BitLen(f) <= smallBits {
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
// multiplicity above n/2, which its derivatives up to that order share. A factor
// that may be hard to split is returned whole.
func suspects(s *pari.Session, f zx.Poly) (moduli []*big.Int) {
	n, common := len(f)-1, new(big.Int)
	s.Scope(func() {
		whole, derivative := s.IntPoly(pari.X, f), f
		for order := 1; order <= n/2; order++ {
			if derivative = zx.Derivative(derivative); order == 1 || order >= n/2-1 {
				zx.GCD(common, common, s.Call("polresultant", whole, s.IntPoly(pari.X, derivative)).Int())
			}
		}
		// The leading coefficient divides each resultant for a trivial reason.
		const bases = "(n)->apply(m->my(r = m); ispower(m, , &r); r, factor(abs(n), 2^16)[, 1])"
		for _, p := range s.Call(bases, s.Int(common.Quo(common, zx.Lead(f)))).Items() {
			if n := p.Int(); n.BitLen() > easyBits {
				moduli = append(moduli, n)
			} else {
				moduli = append(moduli, s.PrimeDivisors(n)...)
			}
		}
	})
	return moduli
}

// lowerAt takes one step that lowers the discriminant at p, if there is one.
// Zooming in on a root modulo p does so when p^(n/2+1) then divides the form.
func (form *Form) lowerAt(s *pari.Session, p *big.Int) bool {
	zero, one := new(big.Int), big.NewInt(1)
	steps := [][4]*big.Int{{one, zero, zero, p}}
	for _, root := range roots(s, form.F, p) {
		steps = append(steps, [4]*big.Int{p, root, zero, one})
	}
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

// roots returns the roots of f modulo p. For a composite p it returns their mean,
// which is right if they all coincide, as they do after a change of variable whose
// determinant is p.
func roots(s *pari.Session, f zx.Poly, p *big.Int) (roots []*big.Int) {
	if n := len(f) - 1; p.BitLen() > easyBits && !s.Call("ispseudoprime", s.Int(p)).Bool() {
		mean := new(big.Int).Mul(f[n], big.NewInt(int64(-n)))
		if mean.ModInverse(mean, p) == nil {
			return nil
		}
		return []*big.Int{mean.Mod(mean.Mul(mean, f[n-1]), p)}
	}
	s.Scope(func() {
		for _, root := range s.Call("lift", s.Call("polrootsmod", s.IntPoly(pari.X, f), s.Int(p))).Items() {
			roots = append(roots, root.Int())
		}
	})
	return roots
}

// Core writes a non-zero n as d·root², with d squarefree, and returns the primes of
// d. It does not factor a large square.
func Core(s *pari.Session, n *big.Int) (d, root *big.Int, primes []*big.Int) {
	d, root = big.NewInt(int64(n.Sign())), big.NewInt(1)
	if n.BitLen() == 1 {
		return d, root, nil
	}
	s.Scope(func() {
		const odd = "(n)->my(F = factor(abs(n), 2^16)); F = factor(prod(i = 1, #F~, if(F[i, 2] % 2 && !issquare(F[i, 1]), F[i, 1], 1))); [F[i, 1] | i <- [1..#F~], F[i, 2] % 2]"
		for _, p := range s.Call(odd, s.Int(n)).Items() {
			primes = append(primes, p.Int())
			d.Mul(d, p.Int())
		}
	})
	return d, root.Sqrt(root.Quo(n, d)), primes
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
