// Package divisor finds rational divisors on y² = G, and computes with them.
//
// G is squarefree, of even degree n = 2g + 2 ≥ 4, and its leading coefficient is
// no square, so no rational point lies at infinity. Divisors are taken modulo the
// fibres of x and the divisors (h, 0) for factors h of G, which have order 2.
package divisor

import (
	"iter"
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A Divisor is U = 0, y = V. U is primitive, of positive degree and prime to G,
// and V² ≡ G modulo U. The zero value is the empty divisor.
type Divisor struct {
	U zx.Poly
	V []*big.Rat // constant first, shorter than U, and with no trailing zero
}

// IsZero reports whether d is the empty divisor.
func (d Divisor) IsZero() bool { return len(d.U) == 0 }

// A pair is a divisor in PARI. Its u is not zero, and may have any content, and
// factors of G.
type pair struct{ u, v pari.Gen }

func (d Divisor) pair(s *pari.Session) pair {
	if d.IsZero() {
		return emptyPair(s)
	}
	return pair{s.IntPoly(pari.X, d.U), s.RatPoly(pari.X, d.V)}
}

func emptyPair(s *pari.Session) pair {
	return pair{s.IntPoly(pari.X, zx.Ints(1)), s.Poly(pari.X)}
}

// normal returns d without its part in g, with a primitive u and v reduced.
func (d pair) normal(s *pari.Session, g pari.Gen) pair {
	parts := s.Call(`(g, u, v)->u /= gcd(u, g); u = Pol(u / content(u) * sign(pollead(u)));
		[u, v % u]`, g, d.u, d.v)
	return pair{parts.At(0), parts.At(1)}
}

// divisor converts a normal pair.
func (d pair) divisor() Divisor {
	if degree(d.u) == 0 {
		return Divisor{}
	}
	return Divisor{d.u.Ints(pari.X), d.v.Rats(pari.X)}
}

func degree(f pari.Gen) int { return len(f.Coefficients(pari.X)) - 1 }

// FromU returns a divisor over the roots of a non-zero u, or false if there is
// none. It leaves out the factors of G, and those that can only be whole fibres.
// The choice of a sign over each factor of u does not change the class modulo 2.
func FromU(s *pari.Session, G, u zx.Poly) (d Divisor, ok bool) {
	s.Scope(func() {
		g, sum := s.IntPoly(pari.X, G), emptyPair(s)
		for h, times := range factorsOutside(s, g, s.IntPoly(pari.X, u)) {
			v, split := squareRoot(s, g, h)
			if !split && times%2 == 1 {
				return
			}
			for ; split && times > 0; times-- {
				sum = compose(s, g, sum, pair{h, v})
			}
		}
		d, ok = sum.normal(s, g).divisor(), true
	})
	return d, ok
}

// factorsOutside yields the irreducible factors of u that do not divide g, which
// are primitive, with their multiplicities.
func factorsOutside(s *pari.Session, g, u pari.Gen) iter.Seq2[pari.Gen, int] {
	return func(yield func(pari.Gen, int) bool) {
		if degree(u) < 1 {
			return
		}
		factors := s.Call("factor", u)
		for i, h := range factors.At(0).Items() {
			if s.Call("(g, h)->g % h != 0", g, h).Bool() && !yield(h, factors.At(1).At(i).Small()) {
				return
			}
		}
	}
}

// squareRoot returns a root of a ≠ 0 in the field Q[x]/(h), if it has one.
//
// Let b = a·m² generate the field, with minimal polynomial χ. Then b is a square
// if and only if χ(t²) has a proper factor e(t²) + t·o(t²), and −e(b)/o(b) is a root.
func squareRoot(s *pari.Session, a, h pari.Gen) (pari.Gen, bool) {
	roots := s.Call(`(a, h)->my(m = 1, k = 0, b, chi, F);
		while(b = Mod(a * m^2, h); chi = charpoly(b); !issquarefree(chi), m = 'x + k; k++);
		F = factor(subst(chi, 'x, 'x^2))[, 1];
		if(#F == 1, return([]));
		F = F[1] % ('x^2 - 'y);
		F = [subst(polcoef(F, i, 'x), 'y, b) | i <- [0, 1]];
		[Pol(lift(-F[1] / (F[2] * Mod(m, h))))]`, a, h)
	if roots.Len() == 0 {
		return pari.Gen{}, false
	}
	return roots.At(0), true
}
