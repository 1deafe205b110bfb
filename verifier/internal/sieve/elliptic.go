package sieve

import "github.com/twocover/twocover/verifier/internal/exact"

// maxTorsion bounds the division polynomials. Enough counted primes always bring
// the bound on the torsion down to it.
const maxTorsion = 16

// checkTorsion is for genus 1 and rank 0, where a curve with a rational point has
// as many as its Jacobian has torsion points (Lemma 8). The sieve cannot always
// show that, as an isogenous curve has as many points modulo every prime.
func (s *problem) checkTorsion(n uint64, listed int) {
	if n == 0 || n > maxTorsion {
		exact.Reject(kindSaturation, "the counted primes do not bound the torsion by %d", maxTorsion)
	}
	if int(n) == listed {
		return
	}
	e, d, c, b, a := s.G[0], s.G[1], s.G[2], s.G[3], s.G[4]
	A := s.sum(s.term(-324, a, e), s.term(81, b, d), s.term(-27, c, c))
	B := s.sum(s.term(-1944, a, c, e), s.term(-243, b, c, d), s.term(729, a, d, d), s.term(729, e, b, b), s.term(54, c, c, c))
	cubic := exact.Poly{B, A, exact.Zero, exact.One}
	f := s.divisionPolynomial(cubic, int(n))
	if n%2 == 0 {
		f = s.MulPoly(f, cubic)
	}
	bound := s.sum(exact.One, A.Abs(), B.Abs(), s.sum(s.term(4, A, A, A), s.term(27, B, B)).Abs())
	points := 1
	for _, x := range s.integerRoots(f, bound) {
		if y2 := s.Eval(cubic, x, exact.One); y2 == exact.Zero {
			points++
		} else if s.IsSquare(y2) {
			points += 2
		}
	}
	if points != listed {
		exact.Reject(kindIncomplete, "the Jacobian has %d rational points, and %d are listed", points, listed)
	}
}

func (s *problem) term(coefficient int64, factors ...exact.Integer) exact.Integer {
	product := exact.FromInt(coefficient)
	for _, a := range factors {
		product = s.Mul(product, a)
	}
	return product
}

func (s *problem) sum(terms ...exact.Integer) (sum exact.Integer) {
	for _, a := range terms {
		sum = s.Add(sum, a)
	}
	return sum
}

// divisionPolynomial returns ψₙ for odd n, and ψₙ/2y for even n, on y² = cubic.
func (s *problem) divisionPolynomial(cubic exact.Poly, n int) exact.Poly {
	A, B, one := cubic[1], cubic[0], exact.PolyOf(1)
	f := []exact.Poly{nil, one, one,
		{s.term(-1, A, A), s.term(12, B), s.term(6, A), exact.Zero, s.term(3)},
		{s.sum(s.term(-16, B, B), s.term(-2, A, A, A)), s.term(-8, A, B), s.term(-10, A, A), s.term(40, B), s.term(10, A), exact.Zero, s.term(2)},
	}
	product := func(factors ...exact.Poly) exact.Poly {
		g := factors[0]
		for _, h := range factors[1:] {
			g = s.MulPoly(g, h)
		}
		return g
	}
	minus, weights := exact.PolyOf(-1), [2]exact.Poly{product(exact.PolyOf(16), cubic, cubic), one} // (2y)⁴ and 1
	next := func(i int) exact.Poly {
		m := i / 2
		if i%2 == 1 {
			return s.AddPoly(product(weights[m%2], f[m+2], f[m], f[m], f[m]), product(minus, weights[1-m%2], f[m-1], f[m+1], f[m+1], f[m+1]))
		}
		return product(f[m], s.AddPoly(product(f[m+2], f[m-1], f[m-1]), product(minus, f[m-2], f[m+1], f[m+1])))
	}
	if n < len(f) {
		return f[n]
	}
	for len(f) <= n/2+2 {
		f = append(f, next(len(f)))
		s.Hold(f[len(f)-1].Bytes())
	}
	return next(n)
}

// integerRoots returns those of a squarefree f up to the bound in absolute value.
// It lifts the roots modulo the first prime at which they are all simple.
func (s *problem) integerRoots(f exact.Poly, bound exact.Integer) []exact.Integer {
	if f.Degree() == 0 {
		return nil
	}
	derivative := s.Derivative(f)
primes:
	for q := exact.Two; ; q = s.Add(q, exact.One) {
		if !s.SmallPrime(q) {
			continue
		}
		var roots []exact.Integer
		reduced := f.Each(s.Mod, q)
		for residue := range q.Int64() {
			x := exact.FromInt(residue)
			if s.EvalMod(reduced, x, q) != exact.Zero {
				continue
			}
			slope := s.EvalMod(derivative, x, q)
			if slope == exact.Zero {
				continue primes
			}
			inverse, m := s.InverseMod(slope, q), q
			for m.Cmp(s.Add(bound, bound)) <= 0 { // Newton's method, on x and on 1/f′(x)
				m = s.Mul(m, m)
				x = s.Mod(s.Sub(x, s.Mul(inverse, s.EvalMod(f, x, m))), m)
				inverse = s.Mod(s.Mul(inverse, s.Sub(exact.Two, s.Mul(inverse, s.EvalMod(derivative, x, m)))), m)
			}
			if x.Cmp(bound) > 0 {
				x = s.Sub(x, m)
			}
			if x.Abs().Cmp(bound) <= 0 && s.Eval(f, x, exact.One) == exact.Zero {
				roots = append(roots, x)
			}
		}
		return roots
	}
}
