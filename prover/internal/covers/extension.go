package covers

import (
	"fmt"
	"slices"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/lists"
)

// An Extension is L = k(b). Users see it so, but its elements are kept in the
// absolute field Q(w), where nf and PARI can work with them. Its ring of
// integers is never computed: that would mean factoring a large discriminant.
type Extension struct {
	// Modulus is the polynomial of b over k. It has degree 1 if L = k.
	Modulus nf.Poly
	// Name is the letter for b.
	Name string

	base     nf.Field
	absolute nf.Field // monic and integral
	a, b     nf.Elem  // in the absolute field
	w        nf.Poly  // in b, over k
}

// newExtension returns k[b]/(modulus), or an error if that is not a field.
func newExtension(s *pari.Session, k *parinf.Field, modulus nf.Poly, name string) (*Extension, error) {
	if factors := factorOverBase(s, k, modulus); len(factors[0]) != len(modulus) {
		return nil, fmt.Errorf("the polynomial of the extension is reducible: %s divides %s",
			nf.FormatPoly(factors[0], name), nf.FormatPoly(modulus, name))
	}
	// With y PARI's generator of k, and c·b integral, w is c·b + shift·y.
	parts := s.Call(`(K, m, a)->my(c = denominator(lift(m), 1), n = poldegree(m));
		my(e = rnfequation(K, c^n * subst(m, 'x, 'x / c), 1), y = Mod(lift(e[2]), e[1]));
		[e[1], lift(subst(lift(a), 'y, y)), lift(('x - e[3] * y) / c), c * 'x + e[3] * Mod('y, K.pol)]`,
		k.NF, k.Poly(monic(k.K, modulus)), k.Elem(generator(k.K)))
	l := &Extension{Modulus: modulus, Name: name, base: k.K, a: parts.At(1).Rats(pari.X), b: parts.At(2).Rats(pari.X), w: k.ToPoly(parts.At(3))}
	if p := parts.At(0).Rats(pari.X); len(p) > 2 {
		l.absolute = nf.New(p)
	}
	return l, nil
}

// generator returns a, which is 0 for Q.
func generator(k nf.Field) nf.Elem {
	if k.IsQ() {
		return nil
	}
	return nf.Lower(nf.Ints(0, 1))
}

// simplified returns the same field on a generator with a small polynomial, and
// the old b in it.
func (l *Extension) simplified(s *pari.Session, k *parinf.Field) (*Extension, nf.Elem) {
	parts := s.Call("polredbest", s.RatPoly(pari.X, l.absolute.Modulus()), s.Small(1))
	p, oldW := parts.At(0).Rats(pari.X), s.Call("lift", parts.At(1)).Rats(pari.X)
	small := &Extension{Modulus: nf.Raise(p), Name: l.Name, base: l.base, absolute: nf.New(p), w: nf.Ints(0, 1)}
	small.a, small.b = small.absolute.Eval(nf.Raise(l.a), oldW), generator(small.absolute)
	factors := factorOverBase(s, k, small.Modulus)
	small.Modulus = factors[slices.IndexFunc(factors, func(m nf.Poly) bool { return len(small.fromTower(m)) == 0 })]
	return small, small.absolute.Eval(nf.Raise(l.b), oldW)
}

// Degree returns [L:k].
func (l *Extension) Degree() int { return len(l.Modulus) - 1 }

// String returns the polynomial of b.
func (l *Extension) String() string { return nf.FormatPoly(l.Modulus, l.Name) }

// embed returns a polynomial over k as one over L.
func (l *Extension) embed(f nf.Poly) nf.Poly {
	return lists.Map(f, func(c nf.Elem) nf.Elem { return l.absolute.Eval(nf.Raise(c), l.a) })
}

// fromTower returns the element of L that a polynomial in b stands for.
func (l *Extension) fromTower(u nf.Poly) nf.Elem { return l.absolute.Eval(l.embed(u), l.b) }

// Format writes an element of L in a and b.
func (l *Extension) Format(u nf.Elem) string {
	var tower nf.Poly
	for _, c := range slices.Backward(u) {
		tower = l.base.PolyMod(nf.PolyAdd(l.base.PolyMul(tower, l.w), nf.Poly{nf.Rat(c)}), l.Modulus)
	}
	if len(tower) == 1 {
		return nf.Format(tower[0])
	}
	return nf.FormatPoly(tower, l.Name)
}

// FormatPoly writes a polynomial in x over L.
func (l *Extension) FormatPoly(f nf.Poly) string {
	var text nf.Sum
	for i, c := range slices.Backward(f) {
		text.Add(l.Format(c), "x", i)
	}
	return text.String()
}

// factor returns the monic irreducible factors of f over L.
func (l *Extension) factor(s *pari.Session, f nf.Poly) (factors []nf.Poly) {
	s.Scope(func() {
		p := s.Var(pari.Y)
		if !l.absolute.IsQ() {
			p = s.RatPoly(pari.Y, l.absolute.Modulus())
		}
		coefficients := pari.Map(f, func(c nf.Elem) pari.Gen { return s.RatPoly(pari.Y, c) })
		for _, g := range s.Call("(P, f)->lift(nffactor(P, simplify(f))[, 1])", p, s.Poly(pari.X, coefficients...)).Items() {
			factor := lists.Map(g.Coefficients(pari.X), func(c pari.Gen) nf.Elem { return c.Rats(pari.Y) })
			factors = append(factors, monic(l.absolute, factor))
		}
	})
	return factors
}

// factorOverBase returns the distinct monic irreducible factors of f over k.
func factorOverBase(s *pari.Session, k *parinf.Field, f nf.Poly) (factors []nf.Poly) {
	s.Scope(func() {
		for _, g := range s.Call("nffactor", k.NF, k.Poly(f)).At(0).Items() {
			factors = append(factors, monic(k.K, k.ToPoly(g)))
		}
	})
	return factors
}
