package certificate

import "math/big"

// maxSha bounds the dimension of a Sha. Each place then has at most MaxElements witnesses.
const maxSha = 6

// A Sha is a subspace of the Selmer group of an elliptic curve in which only 0 is the class
// of a point. docs/certificate-sha.md specifies it.
type Sha struct {
	// Basis has exponents on the generators of the descent.
	Basis []*big.Int
	// Obstructions[i] is for the sum of the Basis at the bits of i + 1.
	Obstructions []Obstruction
	// Places has no Field. Each place has one of its Witnesses for each obstruction.
	Places Places
}

// An Obstruction shows that the 2-covering of a class δ has no point. With u the sum of
// the Conic[i]·xⁱ, that covering is y² = q(x), where δ·u² = n(x) − θ·q(x).
type Obstruction struct {
	Conic [3]Poly // in θ
	// The sum of the Form[i]·tⁱ, as a polynomial in t, has the discriminant Scalar·q(x).
	Scalar Number
	Form   [3]Poly // in x
}

func (w *writer) sha(s *Sha) {
	limit("the dimension of a subspace of Sha", len(s.Basis), maxSha)
	if len(s.Basis) == 0 || len(s.Obstructions) != 1<<len(s.Basis)-1 || s.Places.Field != nil {
		fail("malformed", "a subspace of Sha has a basis, an obstruction for each sum of it, and no field data")
	}
	w.array(4)
	writeList(w, s.Basis, w.integer)
	writeList(w, s.Obstructions, func(o Obstruction) {
		w.array(3)
		writeList(w, o.Conic[:], w.poly)
		w.number(o.Scalar)
		writeList(w, o.Form[:], w.poly)
	})
	w.onlyWitnesses = true
	writeList(w, s.Places.Real, w.realPlace)
	writeList(w, s.Places.Primes, w.prime)
	w.onlyWitnesses = false
}

func (r *reader) sha() *Sha {
	triple := func() [3]Poly {
		r.tuple("a quadratic", 3)
		return [3]Poly{r.poly(), r.poly(), r.poly()}
	}
	obstruction := func() Obstruction {
		r.tuple("an obstruction", 3)
		return Obstruction{triple(), r.number(), triple()}
	}
	r.tuple("a subspace of Sha", 4)
	return &Sha{readList(r, r.integer), readList(r, obstruction), Places{Real: readList(r, r.realPlace), Primes: readList(r, r.prime)}}
}
