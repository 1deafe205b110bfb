// Package span proves that elements span A(2,S). For each field L of A it bounds
// the dimension of L(2,S) from above, and finds as many independent elements.
// Comments cite Lemmas S1 to S9 and Theorems S1 and S2 of docs/certificate-span.md.
//
// The proof is in span.go, support.go, field.go and generators.go. They use the
// primes of L (places.go), a bound on the class group's generators (bound.go),
// relations among those (relations.go), and arithmetic in words (word.go and
// norm.go). selmer.go and embedding.go apply it to a Selmer claim.
package span

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// The kinds of rejection that only a span has.
const (
	kindAlgebra   exact.Kind = "algebra"
	kindBound     exact.Kind = "bound"
	kindRelation  exact.Kind = "relation"
	kindValuation exact.Kind = "valuation"
	kindSpan      exact.Kind = "span"
)

// A Group is A(2,S), with a basis: the Generators of each field in turn.
type Group struct {
	Primes []exact.Integer // S, in increasing order
	GRH    bool            // whether it takes GRH to know that the basis spans
	Fields []*Field
}

// Check returns A(2,S) for A = Q[x]/(g), if the span proves it (Theorem S1). g
// must be squarefree.
func Check(c *exact.Checker, g exact.Poly, given *certificate.Span) *Group {
	if embedded(given) {
		exact.Reject(kindAlgebra, "only the span of a Selmer claim may give images of θ")
	}
	s := checkSupport(c, given)
	s.checkRational(g)
	group := &Group{Primes: s.primes, GRH: AssumesGRH(given), Fields: s.checkFactors(g, given.Fields)}
	for i, f := range group.Fields {
		for j, generator := range given.Fields[i].Generators {
			f.Generators = append(f.Generators, fromBigs(generator))
			if len(generator) > f.degree() {
				exact.Reject(exact.KindElement, "generator %d of field %d must have degree below %d", j+1, i+1, f.degree())
			}
			f.checkEven(whole(f.Generators[j]), j)
		}
		if len(f.Generators) != f.dimension {
			exact.Reject(kindSpan, "field %d has %d generators, and the bound on its dimension is %d", i+1, len(f.Generators), f.dimension)
		}
		f.addCharacters(new(echelon), f.Generators, f.dimension)
	}
	return group
}

// Coordinates returns each element as a product of the basis, modulo squares: bit
// j stands for generator j. The elements may have any degree. The caller must have
// proved that they are prime to g, and lie in A(2,S).
func (g *Group) Coordinates(elements []exact.Poly) []*big.Int {
	coordinates := make([]*big.Int, len(elements))
	for i := range coordinates {
		coordinates[i] = new(big.Int)
	}
	offset := 0
	for _, f := range g.Fields {
		var characters echelon
		f.addCharacters(&characters, slices.Concat(f.Generators, elements), f.dimension)
		for _, row := range characters { // it is 1 on one generator, and 0 on the others
			j := offset + int(row.TrailingZeroBits())
			for i, v := range coordinates {
				f.Spend(20)
				v.SetBit(v, j, row.Bit(f.dimension+i))
			}
		}
		offset += f.dimension
	}
	return coordinates
}

// AssumesGRH reports whether the span is proved only under GRH.
func AssumesGRH(given *certificate.Span) bool {
	return given.Base != nil && given.Base.GRH || slices.ContainsFunc(given.Fields, func(f certificate.SpanField) bool { return f.GRH })
}

// embedded reports whether the span gives images of a or θ.
func embedded(given *certificate.Span) bool {
	return slices.ContainsFunc(given.Fields, func(f certificate.SpanField) bool { return len(f.A)+len(f.Theta) > 0 })
}

// checkFactors checks fields whose polynomials are the factors of g.
func (s *support) checkFactors(g exact.Poly, given []certificate.SpanField) (fields []*Field) {
	product := exact.Poly{exact.FromInt(int64(g.Lead().Sign()))}
	for _, f := range given {
		product = s.MulPoly(product, fromBigs(f.Poly))
		s.Room(product.Bytes())
	}
	if _, part := s.Primitive(g); !slices.EqualFunc(product, part, equal) {
		exact.Reject(kindAlgebra, "the product of the fields' polynomials is not the primitive part of G")
	}
	for _, data := range given {
		f := s.newField(data, false)
		f.boundDimension(data, nil)
		fields = append(fields, f)
	}
	return fields
}

func equal(a, b exact.Integer) bool { return a.Cmp(b) == 0 }

func whole(f exact.Poly) exact.RatPoly { return exact.RatPoly{Num: f, Den: exact.One} }

func fromBigs(coefficients []*big.Int) exact.Poly {
	f := make(exact.Poly, len(coefficients))
	for i, a := range coefficients {
		f[i] = exact.FromBig(a)
	}
	return f
}
