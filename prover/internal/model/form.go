// Package model moves between the user's curve and the models that the prover
// works on: an integral one over any field and, over Q, a small binary form that
// all the twists of a curve share.
package model

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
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

// Reduce minimizes and reduces a primitive f of even degree. It goes from cheap
// steps to costly ones, and stops once the form is small.
func Reduce(s *pari.Session, f zx.Poly) Form {
	form := identity(f)
	for _, step := range []func(){
		func() { form.minimize(s, collapse(s, form.F)) },
		func() { form.centre(s) },
		func() { form.minimize(s, suspects(s, form.F)) },
		func() { form.reduce(s) },
	} {
		if zx.BitLen(form.F) > smallBits {
			step()
		}
	}
	return form
}

func identity(f zx.Poly) Form {
	return Form{F: f, A: big.NewInt(1), B: new(big.Int), C: new(big.Int), D: big.NewInt(1), Scalar: big.NewInt(1)}
}

// collapse returns the content of the Hessian of f. A change of variable
// multiplies it by the square of the determinant.
func collapse(s *pari.Session, f zx.Poly) (content *big.Int) {
	s.Scope(func() {
		content = s.Call("(f)->my(n = poldegree(f)); content(n * f * f'' - (n - 1) * f'^2)", s.IntPoly(pari.X, f)).Int()
	})
	return content.Abs(content)
}

// FarFromMinimal reports whether a primitive f is the image of a smaller form under
// a change of variable with a large determinant.
func FarFromMinimal(s *pari.Session, f zx.Poly) bool {
	return zx.BitLen(f) > 64 && collapse(s, f).BitLen() > 64
}

// suspects returns a multiple of the primes at which f is not minimal: there it has
// a root of multiplicity above n/2, which its derivatives up to that order share.
func suspects(s *pari.Session, f zx.Poly) *big.Int {
	n, common := len(f)-1, new(big.Int)
	s.Scope(func() {
		whole, derivative := s.IntPoly(pari.X, f), f
		for order := 1; order <= n/2; order++ {
			if derivative = zx.Derivative(derivative); order == 1 || order >= n/2-1 {
				zx.GCD(common, common, s.Call("polresultant", whole, s.IntPoly(pari.X, derivative)).Int())
			}
		}
	})
	// The leading coefficient divides each resultant for a trivial reason.
	return common.Quo(common, zx.Lead(f))
}

// minimize lowers the discriminant at the primes of n. A factor of n that may be
// hard to split is treated as a prime.
func (form *Form) minimize(s *pari.Session, n *big.Int) {
	const bases = "(n)->apply(m->my(r = m); ispower(m, , &r); r, factor(abs(n), 2^16)[, 1])"
	s.Scope(func() {
		for _, base := range s.Call(bases, s.Int(n)).Items() {
			moduli := []*big.Int{base.Int()}
			if moduli[0].BitLen() <= easyBits {
				moduli = s.PrimeDivisors(moduli[0])
			}
			for _, p := range moduli {
				for form.lowerAt(s, p) {
				}
			}
		}
	})
}

// centre moves the mean of the roots to 0 and inverts x, for as long as that
// shortens the form. It undoes any large unimodular change, in exact arithmetic.
func (form *Form) centre(s *pari.Session) {
	zero, one := new(big.Int), big.NewInt(1)
	for next, misses := *form, 0; misses < 3; misses++ {
		n := len(next.F) - 1
		twice := new(big.Int).Mul(next.F[n], big.NewInt(int64(-n)))
		mean := twice.Div(new(big.Int).Lsh(next.F[n-1], 1), twice)
		if next = next.substitute(s, mean.Rsh(mean.Add(mean, one), 1), one, one, zero); len(next.F) <= n {
			return
		}
		if zx.BitLen(next.F) < zx.BitLen(form.F) {
			*form, misses = next, -1
		}
	}
}

// reduce applies PARI's version of the reduction of Stoll and Cremona.
func (form *Form) reduce(s *pari.Session) {
	s.Scope(func() {
		// Reduction is only a help, so a loss of precision in it is no failure.
		_ = s.Try(func() {
			m := s.Call("(f)->my(m); hyperellred(f, &m); m[2]", s.IntPoly(pari.X, form.F))
			next := form.substitute(s, m.At(0).At(0).Int(), m.At(1).At(0).Int(), m.At(0).At(1).Int(), m.At(1).At(1).Int())
			if zx.BitLen(next.F) < zx.BitLen(form.F) && len(next.F) == len(form.F) {
				*form = next
			}
		})
	})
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
		next := form.substitute(s, m[0], m[1], m[2], m[3])
		if lost := new(big.Int).Quo(next.Scalar, form.Scalar); lost.Mod(lost, gain).Sign() == 0 && len(next.F) == len(form.F) {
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
	if n := len(f) - 1; p.BitLen() > easyBits && !s.IsProbablePrime(p) {
		mean := new(big.Int).Mul(f[n], big.NewInt(int64(-n)))
		if mean.ModInverse(mean, p) == nil {
			return nil
		}
		return []*big.Int{mean.Mod(mean.Mul(mean, f[n-1]), p)}
	}
	s.Scope(func() {
		roots = lists.Map(s.Call("lift", s.Call("polrootsmod", s.IntPoly(pari.X, f), s.Int(p))).Items(), pari.Gen.Int)
	})
	return roots
}

// substitute returns the form after x ↦ (ax+b)/(cx+d).
func (form Form) substitute(s *pari.Session, a, b, c, d *big.Int) Form {
	f, content := zx.Primitive(zx.Substitute(form.F, len(form.F)-1, a, b, c, d, s.Check))
	return form.then(Form{f, a, b, c, d, content})
}

// then returns the form that next makes of form.F, with the changes composed.
func (form Form) then(next Form) Form {
	a, c := form.Apply(next.A, next.C)
	b, d := form.Apply(next.B, next.D)
	return Form{next.F, a, b, c, d, new(big.Int).Mul(form.Scalar, next.Scalar)}
}

// Apply returns the point of the first form that is x = a/b on this one.
func (form Form) Apply(a, b *big.Int) (x, z *big.Int) {
	x, z = new(big.Int).Mul(form.A, a), new(big.Int).Mul(form.C, a)
	return x.Add(x, new(big.Int).Mul(form.B, b)), z.Add(z, new(big.Int).Mul(form.D, b))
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
