package span

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/field"
)

// A Field is a field L = Q(t) of A. Its numbers are polynomials in t over Q, of
// degree below that of L.
type Field struct {
	// Poly is the minimal polynomial h of t. It is primitive, and its leading
	// coefficient is positive and has all its primes in S.
	Poly exact.Poly
	// Generators are a basis of L(2,S). In A, each stands for the element that is
	// 1 in the other fields.
	Generators []exact.Poly

	*support
	realPlaces   int
	disc         exact.Integer // |disc(h)|
	order        *field.Order  // nil if none is given
	basis        exact.Matrix  // of the order, times basisDen
	basisDen     exact.Integer
	onOrder      bool // whether coordinates are on the order, or on the powers of t
	decomposed   []decomposition
	met          map[uint64][]*place // the places met above other primes outside S
	moduli       []normModulus
	unitRank     int // of the S-units modulo squares
	dimension    int // at least that of L(2,S)
	squaredBits  int // of the sum of the squares of the coefficients of h
	factorsSpace []primePower
}

func (f *Field) degree() int { return f.Poly.Degree() }

// newField checks that h is irreducible, and that the order is one.
func (s *support) newField(given certificate.SpanField, embedded bool) *Field {
	f := &Field{Poly: fromBigs(given.Poly), support: s, onOrder: embedded, met: map[uint64][]*place{}}
	if f.Poly.Lead().Sign() < 0 || embedded && f.Poly.Lead() != exact.One {
		exact.Reject(kindAlgebra, "the polynomial of a field must have a positive leading coefficient, and be monic in an embedded span")
	}
	if f.degree() > 1 {
		field.CheckIrreducible(s.Checker, f.Poly, *given.Irreducible)
	}
	sturm := s.Euclid(f.Poly, s.Derivative(f.Poly))
	f.realPlaces, f.disc = s.RealRoots(sturm), s.Quo(s.Resultant(sturm), f.Poly.Lead()).Abs()
	f.squaredBits = f.squaredLength(f.Poly).BitLen()
	if embedded || len(given.Order)+len(given.Decompositions) > 0 {
		f.order = field.CheckOrder(s.Checker, f.Poly, given.Order)
		var basis []exact.RatPoly
		for _, u := range given.Order {
			basis = append(basis, s.FromRats(u))
		}
		f.basis, f.basisDen = f.commonDenominator(basis)
	}
	return f
}

// boundDimension bounds the dimension of L(2,S) from above (Lemma S1). marker is
// the image of Res(G, G′), which only partial primes need.
func (f *Field) boundDimension(given certificate.SpanField, marker *exact.RatPoly) {
	f.checkDecompositions(given.Decompositions, marker)
	places, small := f.countPlaces(given.Bound)
	if given.GRH {
		f.checkBoundUnderGRH(given.Bound, small.norms)
	} else {
		f.checkMinkowski(given.Bound)
	}
	large, rank := f.checkRelations(given.Relations, given.Bound)
	f.unitRank = (f.degree()+f.realPlaces)/2 + places
	f.dimension = f.unitRank + small.outside + large - rank
}

// number returns the number with the given coordinates, in lowest terms.
func (f *Field) number(coordinates exact.RatPoly) exact.RatPoly {
	if !f.onOrder {
		return coordinates
	}
	return f.lowestTerms(f.Apply(coordinates.Num, f.basis), f.Mul(coordinates.Den, f.basisDen))
}

// lowestTerms is for den > 0.
func (f *Field) lowestTerms(num exact.Poly, den exact.Integer) exact.RatPoly {
	_, part := f.Primitive(append(exact.Poly{den}, num...))
	return exact.RatPoly{Num: part[1:], Den: part[0]}
}

func (f *Field) commonDenominator(numbers []exact.RatPoly) (rows exact.Matrix, den exact.Integer) {
	den = exact.One
	for _, u := range numbers {
		den = f.LCM(den, u.Den)
	}
	for i, u := range numbers {
		rows = append(rows, f.Scaled(u.Num, f.Quo(den, u.Den)))
		f.Hold(rows[i].Bytes())
	}
	return rows, den
}

// orderDiscriminant returns |Δ|. That of 1, t, …, tⁿ⁻¹ is disc(h)/lc(h)²ⁿ⁻².
func (f *Field) orderDiscriminant() exact.Integer {
	if f.order == nil {
		return f.disc
	}
	n := f.degree()
	den := f.Mul(f.Pow(f.basisDen, n), f.Pow(f.Poly.Lead(), n-1))
	return f.Quo(f.Mul(f.disc, f.Pow(f.determinant(f.basis), 2)), f.Pow(den, 2))
}

// determinant returns that of an invertible matrix, up to sign, by Bareiss's method.
func (f *Field) determinant(m exact.Matrix) exact.Integer {
	rows, last := append(exact.Matrix{}, m...), exact.One
	for i := range rows {
		for j := i + 1; rows[i].At(i) == exact.Zero; j++ {
			rows[i], rows[j] = rows[j], rows[i]
		}
		for j := i + 1; j < len(rows); j++ {
			rows[j] = f.Divided(f.AddPoly(f.Scaled(rows[j], rows[i][i]), f.Scaled(rows[i], rows[j].At(i).Neg())), last)
			f.Room(int64(len(rows)) * rows[j].Bytes())
		}
		last = rows[i][i]
	}
	return last
}
