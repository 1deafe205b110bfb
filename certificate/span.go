package certificate

import "math/big"

// A Span proves the dimension of A(2,S), for A = Q[x]/(G), so that elements
// which lie in that group and are independent are known to span it.
// docs/certificate-span.md specifies it.
//
// Over a number field k, disc(G) and lc(G) stand for their norms to Q, and S
// must hold only 2 and the primes in the denominators of G and of a. A prime of
// Outside may then divide lc(G), or disc(G) twice. If so, it has a Decomposition
// in each field, and the places above it that divide lc(G)·disc(G) count as in S.
type Span struct {
	// S is increasing. It holds 2, the primes of lc(G), those whose square
	// divides disc(G), and any others.
	S []ProvedPrime
	// Outside is increasing, and has no prime of S. It holds the other primes of
	// disc(G), which shows that none of them divides it twice, and any other
	// prime that a field's Decompositions name.
	Outside []ProvedPrime
	// Fields are the fields whose product is A, in any order.
	Fields []SpanField

	// Base and Scalars are for a Selmer claim of even degree over a number field
	// k, and are empty otherwise. Base is k itself, with no Theta: its relations
	// have full rank, so that S generates the class group modulo squares. Scalars
	// lie in k(2,S), and complete the claim's generators.
	Base    *SpanField
	Scalars []Number
}

// A ProvedPrime is a prime with the proof that it is one.
type ProvedPrime struct {
	P     *big.Int
	Proof []PrimeStep // empty below 2⁶⁴
}

// A SpanField is a field L = Q(t) of A. It bounds the dimension of L(2,S) by
//
//	d = r₁ + r₂ + (primes of L above S) + (columns) − (rank of the relations).
//
// The columns are the primes of L outside S that have a norm of at most Bound,
// or at which a relation has an odd valuation. A relation's row has its
// valuations there, modulo 2.
//
// Each polynomial here stands for its value at t, and has a degree below n,
// the degree of L.
type SpanField struct {
	// Poly is the minimal polynomial h of t, constant term first: primitive,
	// with a positive leading coefficient.
	Poly []*big.Int
	// Irreducible is the proof for Poly. It is nil exactly for degree 1.
	Irreducible *Irreducibility
	// A and Theta are the images in L of the generator a of the base field, and of
	// the root θ of G, on 1, t, t², …. Over Q, A is empty, and Theta may be empty
	// in every field: then θ is t, and G is an integer times the product of the
	// Polys. Otherwise the span is "embedded", which only a Selmer claim allows,
	// and which frees its fields from the user's model. In an embedded span each
	// Poly is monic, each Order is given, and Relations and the numbers of Ideals
	// are coordinates on the Order, and not on the powers of t.
	A, Theta Number

	// Order is a Z-basis, on 1, t, t², …, of an order of L that is maximal at the
	// prime of each Decomposition; the ring of integers serves. Δ is its
	// discriminant. It may be empty if there are no Decompositions, and then Δ is
	// disc(h).
	Order []Number
	// Decompositions are in increasing order of P, which is in S or Outside. One
	// is needed for a prime p of S if p > 2³¹, or if p² divides disc(h)/disc(L),
	// so that Dedekind's criterion fails for the binary form h; never for n = 1.
	// In an embedded span, one is needed too for a prime outside S that divides
	// disc(h)/disc(L), if it is at most Bound or divides the norm of a relation
	// or of a generator.
	Decompositions []Decomposition

	// Bound is such that the primes of L with a norm of at most Bound generate
	// the class group. It is at most 2²⁴. Without GRH it is at least the integer
	// part of Minkowski's bound (4/π)^r₂·n!/nⁿ·√|Δ|, with 103993/33102 for π.
	// With GRH it is a T ≥ 2 that meets the criterion of Belabas, Diaz y Diaz
	// and Friedman, in which N runs over the norms of all primes of L, and m ≥ 1:
	//
	//	Σ_{Nᵐ ≤ T} log N/N^(m/2)·(1 − log Nᵐ/log T)
	//	    > ½·log|Δ| − 1.9n − 0.785r₁ + (2.468n + 1.832r₁)/log T.
	//
	// The verifier rounds against the claim, so leave a margin of 0.01.
	Bound uint64
	GRH   bool
	// Relations are non-zero polynomials, constant term first, with no trailing
	// zero, in any order. Once the primes of S and of the Decompositions are
	// divided out of Res(h, relation), what is left has no prime factor above
	// 2¹⁶, but for at most one, below 2³¹, whose exponent is a power of 2. A relation
	// may have a content, and may lie in several primes of L, of any degrees,
	// above one p. Dependent relations are harmless, and useless.
	Relations [][]int64

	// Generators are a basis of L(2,S): exactly d polynomials, with even
	// valuations outside S. They need no witness. Their resultants with h need
	// not be smooth, but for the primes outside S and the Decompositions that
	// divide disc(h), or modulo which the generator and h have a common factor
	// of degree 2 or more: all of those but one are below 2¹⁶, and that one is
	// below 2³¹. A content that is a square outside S is passed over.
	//
	// In a Selmer claim this list is empty. The claim's own generators serve,
	// with −1 and the primes of S if G has even degree: they lie in A(2,S) in the
	// same way, and span it, but need not be independent.
	Generators [][]*big.Int
}

// A Decomposition lists all the primes of a field above P, in any order. Their
// numbers lie in the field's Order, and are written on 1, t, t², … unless the
// span is embedded.
type Decomposition struct {
	P      *big.Int
	Ideals []Ideal
}

// maxBound is the limit on the Bound of a field.
const maxBound = 1 << 24

func (w *writer) span(s *Span) {
	w.version = 2
	if s.Base != nil && !w.field || s.Base == nil && len(s.Scalars) > 0 {
		fail("malformed", "a span has a base only over a number field, and scalars only with a base")
	}
	w.record(3, s.Base != nil)
	writeList(w, s.S, w.provedPrime)
	writeList(w, s.Outside, w.provedPrime)
	writeList(w, s.Fields, w.spanField)
	if s.Base != nil {
		limit("the number of scalars", len(s.Scalars), MaxGenerators)
		w.array(2)
		w.spanField(*s.Base)
		writeList(w, s.Scalars, w.number)
	}
}

func (r *reader) span() *Span {
	hasBase := r.record("a span", 3)
	s := &Span{S: readList(r, r.provedPrime), Outside: readList(r, r.provedPrime), Fields: readList(r, r.spanField)}
	if hasBase {
		r.tuple("the base of a span", 2)
		s.Base, s.Scalars = new(r.spanField()), readList(r, r.number)
	}
	return s
}

func (w *writer) provedPrime(p ProvedPrime) {
	if len(p.Proof) > 0 {
		w.array(2)
	}
	w.integer(p.P)
	limit("the number of bits in a prime", p.P.BitLen(), MaxPrimeBits)
	if len(p.Proof) > 0 {
		writeList(w, p.Proof, w.primeStep)
	}
}

func (r *reader) provedPrime() ProvedPrime {
	if !r.at(majorArray) {
		return ProvedPrime{P: r.integer()}
	}
	r.tuple("a prime with its proof", 2)
	return ProvedPrime{r.integer(), readList(r, r.primeStep)}
}

func (w *writer) spanField(f SpanField) {
	defer func(degree int) { w.degree = degree }(w.degree)
	w.degree = len(f.Poly) - 1 // numbers now lie in this field
	if w.degree < 1 || (f.Irreducible != nil) != (w.degree > 1) {
		fail("malformed", "a field of a span has degree 1, or a higher degree and a proof that it is irreducible")
	}
	w.record(9, f.Irreducible != nil)
	w.integerPoly(f.Poly)
	w.number(f.A)
	w.number(f.Theta)
	writeList(w, f.Order, w.number)
	writeList(w, f.Decompositions, w.decomposition)
	limit("the bound of a field", int(min(f.Bound, 1<<30)), maxBound)
	w.uint(f.Bound)
	w.flag(f.GRH)
	writeList(w, f.Relations, w.relation)
	writeList(w, f.Generators, w.integerPoly)
	if f.Irreducible != nil {
		w.array(3)
		w.irreducibility(*f.Irreducible)
	}
}

func (r *reader) spanField() SpanField {
	proved := r.record("a field of a span", 9)
	f := SpanField{
		Poly:           r.integerPoly(),
		A:              r.number(),
		Theta:          r.number(),
		Order:          readList(r, r.number),
		Decompositions: readList(r, r.decomposition),
		Bound:          r.uint(),
		GRH:            r.uint() != 0,
		Relations:      readList(r, r.relation),
		Generators:     readList(r, r.integerPoly),
	}
	if proved {
		r.tuple("a proof of irreducibility", 3)
		f.Irreducible = new(r.irreducibility())
	}
	return f
}

func (w *writer) decomposition(d Decomposition) {
	w.array(2)
	w.integer(d.P)
	writeList(w, d.Ideals, func(i Ideal) { w.ideal(&i) })
}

func (r *reader) decomposition() Decomposition {
	r.tuple("a decomposition", 2)
	return Decomposition{r.integer(), readList(r, func() Ideal { return *r.ideal() })}
}

// integerPoly writes a polynomial over Z that is not zero.
func (w *writer) integerPoly(f []*big.Int) {
	limit("the degree of a polynomial", len(f)-1, MaxDegree)
	writeList(w, f, w.integer)
	if len(f) == 0 || f[len(f)-1].Sign() == 0 {
		fail("malformed", "a polynomial over Z is empty, or ends in 0")
	}
}

func (r *reader) integerPoly() []*big.Int { return readList(r, r.integer) }

func (w *writer) relation(f []int64) {
	if len(f) == 0 || f[len(f)-1] == 0 {
		fail("malformed", "a relation is empty, or ends in 0")
	}
	writeList(w, f, w.int64)
}

func (r *reader) relation() []int64 { return readList(r, r.int64) }
