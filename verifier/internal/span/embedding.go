package span

import (
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// An algebra is A = k[x]/(g), for k = Q[a]/(m). Over Q, m is a.
type algebra struct {
	m      exact.Poly
	g      element
	marker exact.RatPoly // Res(G, G′); not needed over Q
}

// An embedding maps k, and then A, to a field.
type embedding struct {
	*Field
	powers exact.Matrix // of a, up to the degree of k, times den
	den    exact.Integer
	theta  exact.RatPoly
}

// newEmbedding checks that the image of a is a root of m.
func (s *support) newEmbedding(a algebra, given certificate.SpanField) embedding {
	e := embedding{Field: s.newField(given, true), theta: s.FromRats(given.Theta)}
	powers, root := []exact.RatPoly{whole(exact.Poly{exact.One})}, s.FromRats(given.A)
	for i := range a.m.Degree() {
		powers = append(powers, e.times(powers[i], root))
		s.Hold(powers[i+1].Num.Bytes())
	}
	if e.powers, e.den = e.commonDenominator(powers); len(e.scalar(whole(a.m)).Num) > 0 {
		exact.Reject(kindAlgebra, "the image of a is not a root of its polynomial")
	}
	return e
}

func (f *Field) times(u, v exact.RatPoly) exact.RatPoly {
	f.Room(int64(len(v.Num))*u.Num.Bytes() + int64(len(u.Num))*v.Num.Bytes())
	return f.lowestTerms(f.PseudoRem(f.MulPoly(u.Num, v.Num), f.Poly), f.Mul(u.Den, v.Den)) // h is monic
}

// scalar returns the image of a number of k.
func (e embedding) scalar(u exact.RatPoly) exact.RatPoly {
	var sum exact.Poly
	for i, a := range u.Num {
		sum = e.AddPoly(sum, e.Scaled(e.powers[i], a))
	}
	return e.lowestTerms(sum, e.Mul(u.Den, e.den))
}

// image returns that of an element of A.
func (e embedding) image(u element) exact.RatPoly {
	value := whole(nil)
	for _, coefficient := range slices.Backward(u) {
		v, w := e.times(value, e.theta), e.scalar(coefficient)
		value = e.lowestTerms(e.AddPoly(e.Scaled(v.Num, w.Den), e.Scaled(w.Num, v.Den)), e.Mul(v.Den, w.Den))
	}
	return value
}

// checkBase checks that S generates the class group of k modulo squares.
func (s *support) checkBase(a algebra, given certificate.SpanField) {
	if len(given.Poly) != len(a.m) || len(given.Theta) > 0 {
		exact.Reject(kindAlgebra, "the base of the span must have the degree of k, and no image of θ")
	}
	checkNoGenerators(given)
	e := s.newEmbedding(a, given)
	if e.boundDimension(given, new(e.scalar(a.marker))); e.dimension > e.unitRank {
		exact.Reject(kindSpan, "S is not shown to generate the class group of k modulo squares")
	}
}

// checkEmbedded checks that the fields make up A (Lemma S8), and that the
// elements lie in A(2,S) and span it.
func (s *support) checkEmbedded(a algebra, given *certificate.Span, elements []element) {
	size, degrees := a.m.Degree()*(len(a.g)-1), 0
	for _, data := range given.Fields {
		degrees += len(data.Poly) - 1
	}
	if degrees != size {
		exact.Reject(kindAlgebra, "the degrees of the fields add up to %d, and A has dimension %d", degrees, size)
	}
	var embeddings []embedding
	var fields []*Field
	var columns exact.Matrix // each has one coordinate of the images of all the aⁱθʲ
	for i, data := range given.Fields {
		e := s.newEmbedding(a, data)
		if len(e.image(a.g).Num) > 0 {
			exact.Reject(kindAlgebra, "the image of θ in field %d is not a root of G", i+1)
		}
		embeddings, fields, columns = append(embeddings, e), append(fields, e.Field), append(columns, e.monomials(len(a.g)-1)...)
	}
	// Elimination modulo a prime is far cheaper, and nearly always enough.
	if len(s.Eliminate(slices.Clone(columns), size, exact.FromInt(1<<31-1))) < size && len(s.Eliminate(columns, size, exact.Zero)) < size {
		exact.Reject(kindAlgebra, "the fields are not the distinct fields of A")
	}
	for i, e := range embeddings {
		e.boundDimension(given.Fields[i], new(e.scalar(a.marker)))
	}
	checkSpanning(given, fields, elements, func(i int, _ *Field, u element) exact.RatPoly { return embeddings[i].image(u) })
}

// monomials returns a multiple of the matrix whose columns are the images of the
// aⁱθʲ, for j < n.
func (e embedding) monomials(n int) exact.Matrix {
	var images []exact.RatPoly
	for _, power := range e.powers[:len(e.powers)-1] {
		u := exact.RatPoly{Num: power, Den: e.den}
		for range n {
			e.Hold(u.Num.Bytes())
			images, u = append(images, u), e.times(u, e.theta)
		}
	}
	rows, _ := e.commonDenominator(images)
	transpose := make(exact.Matrix, e.degree())
	for i := range transpose {
		for _, row := range rows {
			transpose[i] = append(transpose[i], row.At(i))
		}
		e.Hold(transpose[i].Bytes())
	}
	return transpose
}
