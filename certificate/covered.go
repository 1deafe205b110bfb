package certificate

import (
	"math/big"
	"slices"
)

// Covered confines the rational points of y² = R by elliptic Chabauty: each class
// of the fake Selmer set leads to a curve of genus 1, whose points with a rational x
// are known. docs/certificate-chabauty.md specifies it.
type Covered struct {
	Selmer    Selmer // it has a Span
	Quotients []Quotient
	Choices   []Choice // one for each class of Selmer
}

// A Choice says that the norm of a class, from L[x]/(Factor) to L, is Root²/Twist,
// for one of the Quotients, counted from 0.
type Choice struct {
	Quotient int
	Root     Number
}

// A Quotient is the curve y² = Twist·Factor(x) over a field L. Factor is a monic
// quartic that divides R. Over Q, Field is empty and Points is set, with another
// method than Covered. Otherwise Chabauty is set.
type Quotient struct {
	Field    []*big.Rat // as in a Curve
	Factor   Poly
	Twist    Number
	Points   *Points
	Chabauty *Chabauty
}

// Chabauty shows that each point of a Quotient with a rational x has the x of a Known one.
type Chabauty struct {
	// Descent is on the Jacobian y² = x³ − 27·I·x − 27·J, which has this Rank.
	Descent Elliptic
	Rank    int
	Known   []Point
	// Sieve has no Divisors. Places has, for each of its Primes, monic irreducible
	// factors of the field's polynomial modulo that prime, without their leading 1.
	Sieve  Sieve
	Places [][][]uint64
}

func (w *writer) covered(proof *Covered) {
	if proof.Selmer.Span == nil {
		fail("malformed", "the Selmer set of a points claim has a span")
	}
	w.array(3)
	w.selmerSet(&proof.Selmer)
	writeList(w, proof.Quotients, w.quotient)
	writeList(w, proof.Choices, func(c Choice) {
		if c.Quotient < 0 || c.Quotient >= len(proof.Quotients) {
			fail("malformed", "a class chooses a quotient that is not listed")
		}
		w.array(2)
		w.uint(uint64(c.Quotient))
		w.over(proof.Quotients[c.Quotient].Field, func() { w.number(c.Root) })
	})
}

func (r *reader) covered() *Covered {
	r.tuple("the proof by elliptic Chabauty", 3)
	return &Covered{*r.selmerSet(), readList(r, r.quotient), readList(r, func() Choice {
		r.tuple("a choice", 2)
		return Choice{int(min(r.uint(), maxItems)), r.number()}
	})}
}

// over writes numbers of another field, inside a claim over Q.
func (w *writer) over(field []*big.Rat, write func()) {
	w.degree, w.field, w.selmer = max(1, len(field)-1), len(field) > 0, false
	write()
	w.degree, w.field = 1, false
}

// quotient has the fields of its proof among its own, to keep the CBOR shallow.
func (w *writer) quotient(q Quotient) {
	overQ := len(q.Field) == 0
	if overQ != (q.Points != nil) || overQ == (q.Chabauty != nil) || !overQ && len(trimNumber(q.Field)) != max(len(q.Field), 3) {
		fail("malformed", "a quotient is over Q and lists its points, or is over a number field and has Chabauty's proof")
	}
	limit("the degree of the field", len(q.Field)-1, MaxFieldDegree)
	w.record(7, !overQ)
	writeList(w, q.Field, w.rational)
	w.over(q.Field, func() {
		w.poly(q.Factor)
		if w.number(q.Twist); !overQ {
			w.chabauty(q.Chabauty)
		} else if q.Points.Covered != nil {
			fail("malformed", "the points of a quotient do not come from further quotients")
		} else {
			w.pointsFields(q.Points)
		}
	})
}

func (r *reader) quotient() Quotient {
	overField := r.record("a quotient", 7)
	q := Quotient{Field: readList(r, r.rational), Factor: r.poly(), Twist: r.number()}
	if r.selmer = false; overField {
		q.Chabauty = r.chabauty()
	} else {
		q.Points = r.pointsFields()
	}
	return q
}

func (w *writer) chabauty(proof *Chabauty) {
	lifted := slices.ContainsFunc(proof.Sieve.Primes, func(p SievePrime) bool { return p.Lifted })
	if lifted || proof.Sieve.Places != nil || len(proof.Sieve.Divisors) > 0 || len(proof.Places) != len(proof.Sieve.Primes) {
		fail("malformed", "the sieve of a quotient has no divisors, lifted primes or local conditions, and has places for each of its primes")
	}
	w.elliptic(&proof.Descent)
	w.bound(proof.Rank)
	writeList(w, proof.Known, w.point)
	w.sieve(&proof.Sieve)
	writeList(w, proof.Places, func(above [][]uint64) {
		writeList(w, above, func(factor []uint64) { writeList(w, factor, w.uint) })
	})
}

func (r *reader) chabauty() *Chabauty {
	factor := func() []uint64 { return readList(r, r.uint) }
	above := func() [][]uint64 { return readList(r, factor) }
	return &Chabauty{*r.elliptic(), int(min(r.uint(), maxItems)), readList(r, r.point), *r.sieve(), readList(r, above)}
}
