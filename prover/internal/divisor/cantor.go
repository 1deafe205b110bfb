package divisor

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// Neg returns −a.
func Neg(a Divisor) Divisor {
	var v []*big.Rat
	for _, c := range a.V {
		v = append(v, new(big.Rat).Neg(c))
	}
	return Divisor{a.U, v}
}

// Add returns a + b, reduced.
func Add(s *pari.Session, G zx.Poly, a, b Divisor) (sum Divisor) {
	s.Scope(func() {
		g := s.IntPoly(pari.X, G)
		sum = reduce(s, g, compose(s, g, a.pair(s), b.pair(s))).divisor()
	})
	return sum
}

// Join returns a + b without reducing it, so that its U is that of a times that of b,
// up to a square.
func Join(s *pari.Session, G zx.Poly, a, b Divisor) (sum Divisor) {
	s.Scope(func() { sum = compose(s, s.IntPoly(pari.X, G), a.pair(s), b.pair(s)).divisor() })
	return sum
}

// Reduce returns a small divisor of degree at most g + 1 that is equivalent to a.
// The argument's U need not be primitive, nor prime to G.
func Reduce(s *pari.Session, G zx.Poly, a Divisor) (reduced Divisor) {
	s.Scope(func() { reduced = reduce(s, s.IntPoly(pari.X, G), a.pair(s)).divisor() })
	return reduced
}

// compose is Cantor's composition: the sum, without the fibres in it.
func compose(s *pari.Session, g pari.Gen, a, b pair) pair {
	parts := s.Call(`(g, u1, v1, u2, v2)->my([e1, e2, e] = gcdext(u1, u2), [c1, c2, d] = gcdext(e, v1 + v2));
		my(u = Pol(u1 * u2 / d^2));
		[u, (c1 * (e1 * u1 * v2 + e2 * u2 * v1) + c2 * (v1 * v2 + g)) / d % u]`, g, a.u, a.v, b.u, b.v)
	return pair{parts.At(0), parts.At(1)}
}

// reduce returns a normal pair of degree at most g + 1.
func reduce(s *pari.Session, g pari.Gen, d pair) pair {
	half := degree(g) / 2
	for d = d.normal(s, g); degree(d.u) > half; {
		d = d.step(s, g)
	}
	for degree(d.u) == half {
		next := pair{d.u, shortest(s, g, d)}.step(s, g)
		if degree(next.u) == half && zx.BitLen(next.u.Ints(pari.X)) >= zx.BitLen(d.u.Ints(pari.X)) {
			break
		}
		d = next
	}
	return d
}

// step returns minus the other zeros of y − v, which is equivalent to d.
func (d pair) step(s *pari.Session, g pari.Gen) pair {
	return pair{s.Call("(g, u, v)->Pol((g - v^2) / u)", g, d.u, d.v), s.Call("-_", d.v)}.normal(s, g)
}

// shortest returns the v + k·u whose step is smallest, for d of degree g + 1. Such
// a divisor moves in a pencil, cut out by the functions a − b·y with a = b·v + k·u.
// Those with integer coefficients form a lattice of rank 2, which it reduces.
func shortest(s *pari.Session, g pari.Gen, d pair) pari.Gen {
	return s.Call(`(g, u, v)->my(m = poldegree(u) + 1);
		my(L = matrixqz(Mat([concat(Col(u, -m), 0), concat(Col(v, -m), 1)]), -2), W = L);
		W[m + 1, ] *= sqrtint(normlp(g));
		L *= qflll(W);
		L = L[, if(L[m + 1, 1], 1, 2)];
		Pol(L[1 .. m]) / L[m + 1]`, g, d.u, d.v)
}
