package certificate

import "math/big"

// Rank claims that the rank of the curve's Jacobian over the base field is at least
// Lower and at most Upper. docs/certificate-rank.md specifies it.
type Rank struct {
	Lower, Upper int
	// Jacobian is set if the descent is on the Jacobian of a curve of genus 1 and
	// degree 4, y² = x³ − 27·I·x − 27·J, where I and J are the invariants of R.
	Jacobian bool
	// The proof is Descent over Q, and Elliptic over a number field.
	Descent  Descent
	Elliptic *Elliptic
}

// A Descent is a 2-descent on the divisor classes of y² = G, modulo a fibre of x.
// G has even degree, and its leading coefficient is not a square.
type Descent struct {
	Model *Model // nil for G = R
	Span  *Span
	// Witnesses has divisors over each completion: first a list for the real
	// place, then one for each prime of Span. Any list may be empty.
	Witnesses [][]Witness
	// Divisors are rational, and lie on y² = G.
	Divisors []Divisor
	// Second, if set, has a Sha, and bounds the rank in genus 1. It is a descent on the
	// Jacobian of the quartic G, over Q taken as the number field Q[a]/(a).
	Second *Elliptic
}

// A Witness is an integer polynomial T, prime to G, at whose roots G is a square
// over one completion. If T is linear, Root is empty. Otherwise the place is a
// prime p, and Root²·G is 1 modulo 4p at each root of T.
type Witness struct {
	T, Root Poly
}

func (w *writer) rank(claim *Rank) {
	w.array(4)
	w.bound(claim.Lower)
	w.bound(claim.Upper)
	w.flag(claim.Jacobian)
	if claim.Elliptic != nil {
		w.elliptic(claim.Elliptic)
	} else {
		w.descent(&claim.Descent)
	}
}

func (r *reader) rank(overField bool) *Rank {
	r.tuple("the claim", 4)
	claim := &Rank{Lower: int(min(r.uint(), maxItems)), Upper: int(min(r.uint(), maxItems)), Jacobian: r.uint() != 0}
	if overField {
		claim.Elliptic = r.elliptic()
	} else {
		claim.Descent = r.descent()
	}
	return claim
}

func (w *writer) bound(bound int) {
	if bound < 0 {
		fail("malformed", "a bound on the rank is negative")
	}
	limit("a bound on the rank", bound, MaxGenerators)
	w.uint(uint64(bound))
}

// secondFields is the number of fields of a Descent that has a Second. It has those of
// that among its own, to keep the CBOR shallow.
const secondFields = 4 + shaFields

func (w *writer) descent(d *Descent) {
	if d.Span == nil || w.field {
		fail("malformed", "a descent has a span, and its curve is over Q")
	}
	limit("the number of divisors", len(d.Divisors), MaxGenerators)
	switch {
	case d.Second == nil:
		w.record(3, d.Model != nil)
	case d.Second.Sha == nil:
		fail("malformed", "a second descent has a subspace of Sha")
	default:
		w.array(secondFields)
	}
	w.span(d.Span)
	writeList(w, d.Witnesses, func(list []Witness) {
		limit("the number of witnesses at a place", len(list), MaxElements)
		writeList(w, list, w.witness)
	})
	writeList(w, d.Divisors, w.divisor)
	if d.Second != nil {
		w.record(0, d.Model != nil)
	}
	if d.Model != nil {
		w.model(d.Model)
	}
	if d.Second != nil {
		w.over([]*big.Rat{new(big.Rat), big.NewRat(1, 1)}, func() { w.ellipticFields(d.Second) })
	}
}

func (r *reader) descent() Descent {
	fields := r.array()
	if fields != 3 && fields != 4 && fields != secondFields {
		fail("malformed", "a descent has %d fields, not 3, 4 or %d", fields, secondFields)
	}
	d := Descent{
		Span:      r.span(),
		Witnesses: readList(r, func() []Witness { return readList(r, r.witness) }),
		Divisors:  readList(r, r.divisor),
	}
	if fields == 4 || fields == secondFields && r.record("the model of a descent", 0) {
		d.Model = r.model()
	}
	if fields == secondFields {
		d.Second = r.ellipticFields(shaFields)
	}
	return d
}

func (w *writer) witness(t Witness) {
	hasRoot := len(trimPoly(t.T)) > 2
	if !hasRoot && len(trimPoly(t.Root)) > 0 {
		fail("malformed", "a linear witness has no root")
	}
	w.record(1, hasRoot)
	w.poly(t.T)
	if hasRoot {
		w.poly(t.Root)
	}
}

func (r *reader) witness() Witness {
	if r.record("a witness", 1) {
		return Witness{r.poly(), r.poly()}
	}
	return Witness{T: r.poly()}
}
