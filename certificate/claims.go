// Package certificate defines twocover's claims about a curve, their CBOR
// encoding and their limits. It decides nothing: package verifier does.
// docs/certificate.md specifies the format and proves it sound.
package certificate

import "math/big"

// A Number is an element of the base field k = Q(a): its coordinates on
// 1, a, a², …, with no trailing zero. Zero is the empty slice, and over Q
// every other Number has length 1.
type Number = []*big.Rat

// A Poly is a polynomial over k, constant term first, with no trailing zero.
type Poly = []Number

// A Curve is y² + H(x)·y = F(x), as the user gave it.
type Curve struct {
	// Field is the polynomial that defines k, constant term first, of degree
	// 2 or more and not always monic. It is empty for Q.
	Field []*big.Rat
	F, H  Poly
}

// A Certificate is one claim about a curve, with its proof. Exactly one of
// the fields after Curve is set.
type Certificate struct {
	Curve    Curve
	Point    *Point
	NoPoints *NoPoints
	Selmer   *Selmer
	Rank     *Rank
	Points   *Points
}

// A Point lies on the user's model. At infinity X is empty and Y is the
// coefficient of x^(g+1) in the expansion of y, where g is the genus.
type Point struct {
	Infinite bool
	X, Y     Number
}

// A Model is the curve y² = G(x) on which a proof works:
//
//	G(x) = Scale² · (Cx+D)^(2g+2) · R((Ax+B)/(Cx+D)),
//
// where R is F if H is zero and 4F + H² otherwise. G has integral coefficients.
type Model struct {
	A, B, C, D, Scale Number
}

// NoPoints claims that the curve has no k-rational point. A local obstruction
// has no elements and a single place, whose set of values is empty.
type NoPoints struct {
	Model    *Model // nil for G = R
	Elements []Element
	Places   Places
}

// An Element is a polynomial ℓ with integral coefficients, of degree below
// that of G, whose norm from k[x]/(G) is a non-zero square.
type Element struct {
	Poly Poly
	// Root spares the proof the primes at which ℓ is the square of an ideal of
	// degree 1. If m is what remains of |Res(G, ℓ)| without the listed primes,
	// then G(Root) ≡ ℓ(Root) ≡ 0 mod m, and G′(Root) is prime to m. It is nil
	// when m = 1, and always over a number field.
	Root *big.Int
}

// Selmer claims that a rational point whose class lies in the span of the
// generators has one of the listed classes. Classes are taken modulo squares
// and, for even degree, scalars. Its local data describe G = Scale²·R, whose
// root θ is the user's unless there is a Model.
type Selmer struct {
	Scale      Number
	Generators []Poly
	Classes    []Class
	Places     Places
	// Certified is the prover's word that it proved its class groups, so that
	// the generators span A(2,S) without GRH. The verifier cannot check it.
	// It is ignored, and not encoded, if there is a Span.
	Certified bool
	// Span proves that the generators span A(2,S), so that the class of every
	// rational point is listed. It may be nil.
	Span *Span
	// Model may be set over a number field. Then the polynomial that it gives stands
	// for R, and θ is a root of that. Known points still lie on the user's curve.
	Model *Model
}

// A Class is the product δ of the generators at the set bits of Exponents.
type Class struct {
	Exponents *big.Int
	Known     *KnownPoint // nil if no point is known to give the class
}

// A KnownPoint shows that a class δ comes from a point: μ(Point)·δ equals
// Scalar·Root² in k[x]/(G). Scalar is 1 for odd degree.
type KnownPoint struct {
	Point  Point
	Scalar Number
	Root   Poly
}

// Places holds the local data of a proof.
type Places struct {
	Field  *FieldData  // nil over Q
	Real   []RealPlace // in increasing order of the image of a
	Primes []Prime     // in increasing order
}

// An Image holds every value that the points over one completion take.
type Image struct {
	// Tests are the elements paired with the points, in a Selmer claim: at
	// most 64, with integral coefficients and, for even degree, a norm that is
	// a square in the completion. A no-points claim uses its Elements instead.
	Tests []Poly
	// Values are increasing. Bit i is the pairing with the i-th element.
	Values []uint64
	// Witnesses, over a number field, may take the place of the tests, values, samples
	// and discs. They are at most 64 numbers x at which G is a non-zero square in the
	// completion. Every point pairs in the same way with each x − θ.
	Witnesses []Number
	// Constant, at a prime of a number field in a no-points claim with one element, may
	// take the place of the discs. Then there is one value.
	Constant *Constant
}

// A Constant shows that every point over a completion pairs in the same way with the element
// ℓ: Scalar·ℓ·Root² times the product of the x − θ is near 1, for at most 64 Witnesses x.
type Constant struct {
	Witnesses []Number
	Scalar    Number
	Root      Poly
}

// A RealPlace gives, in increasing order, one x in each interval of the real
// line on which G is positive.
type RealPlace struct {
	Embedding *Embedding // nil over Q
	Image     Image
	Samples   []*big.Rat
}

// A Prime is a rational prime with places above it: one over Q.
type Prime struct {
	P      *big.Int
	Proof  []PrimeStep // empty below 2⁶⁴
	Places []FinitePlace
}

// A PrimeStep reduces the primality of N to that of Q = (N+1−T)/S, by the
// point (X, Y) on the curve y² = x³ + Ax + b modulo N that passes through it.
// The first N is the prime to prove, each Q is the next N, and the last Q is
// below 2⁶⁴.
type PrimeStep struct {
	T, S, A, X, Y *big.Int
}

// A FinitePlace covers the projective line over one completion by discs. With
// π the uniformizer (p over Q) and t integral, Affine is the disc x = t, with
// g(t) = G(t), and Infinity is the disc 1/x = z = πt, with
// g(t) = z^(2g+2)·G(1/z).
type FinitePlace struct {
	Ideal            *Ideal // nil over Q
	Image            Image
	Affine, Infinity Disc
}

// A DiscKind names the rule that accounts for the points of a disc.
type DiscKind uint8

// The rules, for a disc with polynomial g(t) = Σ gᵢtⁱ, and w = v(4). The child
// of a disc at the residue r has the polynomial g(r + πt).
const (
	// Void: no points. For some c ≥ 1, v(gᵢ) ≥ v(g₀) + c for all i ≥ 1, and
	// g₀ is no square modulo π^(v(g₀)+c).
	Void DiscKind = iota
	// Leaf: all points share the value of t = Sample, where g is a non-zero
	// square. Either v(gᵢ) > v(g₀) + i·w for all i ≥ 1, or v(g₀) ≥ v(g₁) and
	// v(gᵢ) > v(g₁) + (i−1)·w for all i ≥ 2.
	Leaf
	// Split, above 2 only: Children has one disc for each residue.
	Split
	// Factored, at odd primes only: Factors are the distinct monic irreducible
	// factors of the primitive part of g modulo π, and Children has one disc
	// for each linear factor, in the same order, at its least non-negative
	// root. Elsewhere the value is an affine function of the quadratic
	// characters of the factors.
	Factored
)

// A Disc is a node in the covering of the projective line.
type Disc struct {
	Kind     DiscKind
	Sample   Number
	Factors  []Poly
	Children []Disc
}
