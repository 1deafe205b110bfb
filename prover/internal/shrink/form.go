package shrink

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
)

const (
	// smallBits is the size of coordinates up to which a model is left as it is.
	smallBits = 7
	// easyBits is the size of the numbers that are factored without a second thought.
	easyBits = 140
	// largestForm bounds the bits of a model that is worth the attempt, times the
	// degrees of the form and of the field.
	largestForm = 1 << 17
)

// IsLarge reports whether y² = g is worth the attempt of Model.
func IsLarge(k nf.Field, g nf.Poly) bool {
	size := largest(g)
	return size > smallBits && size*len(g)*k.Degree() <= largestForm && len(g)*k.Degree() <= 256
}

// Model minimizes and reduces y² = g of any genus over a number field.
// g is squarefree, with integer coordinates. It returns a model like that and
// the change to it, or g and nil if it finds none that is smaller. Primes that are hard
// to find are passed over.
func Model(s *pari.Session, base *parinf.Field, g nf.Poly) (reduced nf.Poly, change *certificate.Model) {
	if !IsLarge(base.K, g) {
		return g, nil
	}
	s.Scope(func() {
		defer s.SetPrecision(128)
		// Reduction is only a help, so a loss of precision in it is no failure.
		_ = s.Try(func() { reduced, change = New(s, base).reduceForm(g) })
	})
	if change == nil || total(reduced) >= total(g) {
		return g, nil
	}
	return reduced, change
}

// IsMuchSmaller reports whether a model is so much smaller than another that a descent on it
// repays writing the classes on the other.
func IsMuchSmaller(reduced, g nf.Poly) bool { return 4*total(reduced) < 3*total(g) }

func (k Field) reduceForm(g nf.Poly) (nf.Poly, *certificate.Model) {
	s, n, one := k.s, len(g)/2*2, nf.Int64(1)
	// The covariant needs n finite roots, which x = r + 1/u gives if g(r) ≠ 0.
	start, even := s.Call("matid", s.Small(2)), g
	for r := 0; len(even) <= n; r++ {
		start = s.Call("(r)->[r, 1; 1, 0]", s.Small(r))
		even = k.K.Substitute(g, n, nf.Int64(int64(r)), one, one, nil)
	}
	whole := k.Denominator(even)
	form := s.Mul(k.Poly(even), whole)
	primes, lattice := k.suspects(form), s.Call("matid", s.Small(2))
	for _, p := range primes {
		lattice = s.Call("concat", lattice, p.Minimal(form, n))
	}
	basis := s.Mul(start, k.BestBasis(k.Short(lattice, k.Bits(form), func(root pari.Gen) pari.Gen { return k.Julia(form, root) })))
	entry := func(row, column int) nf.Elem { return k.ToElem(basis.At(column).At(row)) }
	m := &certificate.Model{A: entry(0, 0), B: entry(0, 1), C: entry(1, 0), D: entry(1, 1), Scale: one}
	g = k.K.Substitute(g, n, m.A, m.B, m.C, m.D)
	scale := func(lambda nf.Elem) {
		g, m.Scale = k.K.PolyScale(g, k.K.Mul(lambda, lambda)), k.K.Mul(m.Scale, lambda)
	}
	scale(k.ToElem(whole))
	scale(k.BestScalar(k.Poly(g), primes))
	// Z[a] may not be the ring of integers.
	scale(k.ToElem(s.Call("(d)->my(F = factor(d, 10^4)); factorback(F[, 1], ceil(F[, 2] / 2))", s.Int(nf.Denominator(g)))))
	return g, m
}

// Denominator returns the least positive integer that makes g integral.
func (k Field) Denominator(g nf.Poly) pari.Gen {
	return k.s.Call("(K, g)->denominator(Mat([nfalgtobasis(K, c) | c <- Vec(g)]))", k.NF, k.Poly(g))
}

// suspects returns the primes at which an integral form of degree n may not be minimal.
// They divide its content, or it has a root of multiplicity above n/2 there, which its
// derivatives up to that order share. The content of the Hessian has the square of the
// determinant of a change of variable, and little else, so it is factored before those.
func (k Field) suspects(g pari.Gen) (primes []Prime) {
	s := k.s
	numbers := s.Call(`(K, g)->my(n = poldegree(g), common = 0, ideal = (f->my(J = 0); foreach(Vec(f), c, J = idealadd(K, J, c)); J));
		foreach(Set([1, max(n / 2 - 1, 1), n / 2]), i, common = idealadd(K, common, polresultant(g, derivn(g, i)) / pollead(g)));
		[ideal(g), ideal(n * g * g'' - (n - 1) * g'^2), common]`, k.NF, g)
	var below []*big.Int
	for _, ideal := range numbers.Items() {
		for _, p := range s.Call(`(J, known, easy)->my(n = J[1, 1]); foreach(known, p, n /= p^valuation(n, p));
			my(v = []); foreach(factor(n, 2^16)[, 1], m, ispower(m, , &m); if(exponent(m) < easy, v = concat(v, factor(m)[, 1]~))); v`, ideal, s.Vec(pari.Map(below, s.Int)...), s.Small(easyBits)).Items() {
			below = zx.Union(below, []*big.Int{p.Int()})
		}
	}
	for _, ideal := range s.Call("(K, J, v)->my(w = []); foreach(v, p, w = concat(w, [P | P <- idealprimedec(K, p), idealval(K, J, P) > 0])); w",
		k.NF, numbers.At(2), s.Vec(pari.Map(below, s.Int)...)).Items() {
		primes = append(primes, k.Prime(ideal))
	}
	return primes
}

// largest returns the bits of the largest coordinate of g, and total those of all.
func largest(g nf.Poly) (bits int) {
	for _, c := range slices.Concat(g...) {
		bits = max(bits, c.Num().BitLen())
	}
	return bits
}

func total(g nf.Poly) (bits int) {
	for _, c := range slices.Concat(g...) {
		bits += c.Num().BitLen()
	}
	return bits
}
