package certificate

import "math/big"

// Points claims that List holds all the rational points of a curve over Q.
// docs/certificate-points.md specifies it.
//
// Maps lead from the curve to a last one, which is the curve itself if there are
// none. Exactly one of the fields after Maps is set, and is about that last curve.
type Points struct {
	List []Point // each sign of y, and infinity, included
	Maps []Map

	NoPoints *NoPoints
	Sieved   *Sieved
	Covered  *Covered
}

// A Map leads from y² = R to y² = F, by x ↦ P(x)/Q(x), where
//
//	Qᴺ·F(P/Q) = R·W²,
//
// and N is the degree of F rounded up to an even number. P and Q are coprime
// integer polynomials, and the larger of their degrees is 1 or 2.
type Map struct {
	P, Q, F, W Poly
}

// Sieved shows that each rational point of the model G of Descent has its x in Known.
type Sieved struct {
	Descent Descent
	Known   []*big.Rat // increasing; G is a square at each
	Sieve   Sieve
}

// The methods of a points claim.
const (
	methodNoPoints = iota
	methodSieve
	methodCovers
)

// maxMaps is the limit on the maps of a claim.
const maxMaps = 16

func (w *writer) points(claim *Points) {
	w.array(4)
	w.pointsFields(claim)
}

func (w *writer) pointsFields(claim *Points) {
	limit("the number of maps", len(claim.Maps), maxMaps)
	w.version, w.selmer = 2, false
	writeList(w, claim.List, w.point)
	writeList(w, claim.Maps, func(m Map) { writeList(w, []Poly{m.P, m.Q, m.F, m.W}, w.poly) })
	methods := 0
	method := func(key uint64, present bool, write func()) {
		if present {
			methods++
			w.uint(key)
			write()
		}
	}
	method(methodNoPoints, claim.NoPoints != nil, func() { w.noPoints(claim.NoPoints) })
	method(methodSieve, claim.Sieved != nil, func() { w.sieved(claim.Sieved) })
	method(methodCovers, claim.Covered != nil, func() { w.covered(claim.Covered) })
	if methods != 1 || w.field {
		fail("malformed", "a points claim has exactly one method, and its curve is over Q")
	}
}

func (w *writer) sieved(proof *Sieved) {
	w.array(3)
	w.descent(&proof.Descent)
	writeList(w, proof.Known, w.rational)
	w.sieve(&proof.Sieve)
}

func (r *reader) points() *Points {
	r.tuple("the claim", 4)
	return r.pointsFields()
}

func (r *reader) pointsFields() *Points {
	r.selmer = false
	claim := &Points{List: readList(r, r.point), Maps: readList(r, func() Map {
		r.tuple("a map", 4)
		return Map{r.poly(), r.poly(), r.poly(), r.poly()}
	})}
	switch method := r.uint(); method {
	case methodNoPoints:
		claim.NoPoints = r.noPoints()
	case methodSieve:
		r.tuple("the proof by the sieve", 3)
		claim.Sieved = &Sieved{r.descent(), readList(r, r.rational), *r.sieve()}
	case methodCovers:
		claim.Covered = r.covered()
	default:
		fail("malformed", "there is no method %d", method)
	}
	return claim
}
