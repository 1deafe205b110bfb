package verifier

import (
	"math"

	"github.com/twocover/twocover/certificate"
)

// An ideal is a prime 𝔭 = (p, π) of the order, at which the order is a discrete
// valuation ring (Lemma K2). "Integral" here means that the coordinates on the
// order have denominators prime to p.
type ideal struct {
	*order
	prime                  integer // p
	e, f                   int
	uniformizer, generator number
	// τ has valuation −1 at 𝔭, and τ·𝔭 lies in the order. step multiplies by p·τ.
	tau  number
	step matrix

	residues   *field
	projection matrix // from the order onto residues

	primeClass fieldClass
	dyadic     *dyadic // nil at an odd prime
}

// checkIdeal checks the hypotheses of Lemma K2.
func (o *order) checkIdeal(p integer, given *certificate.Ideal) *ideal {
	w := &ideal{order: o, prime: p, uniformizer: o.read(given.Uniformizer), generator: o.read(given.Generator)}
	pi := o.member(w.uniformizer, "the uniformizer")
	o.member(w.generator, "the generator of the residue field")
	if w.uniformizer.isZero() {
		reject(kindIdeal, "the uniformizer is zero")
	}
	cofactor := o.ratio(o.coordinates(o.over(whole(p), w.uniformizer)))
	if o.mod(cofactor.den, p) == zero {
		reject(kindIdeal, "the uniformizer does not divide %v in the order, even with denominators prime to it", p)
	}
	_, norm := o.adjugate(w.uniformizer.num)
	if w.f, _ = o.strip(o.quo(norm, o.pow(w.uniformizer.den, o.degree())), p); w.f == 0 {
		reject(kindIdeal, "the uniformizer is prime to %v", p)
	}
	w.checkResidueField(o.multiplier(pi))
	beta := cofactor.num.each(o.mod, p)
	w.step, w.tau = o.multiplier(beta), o.over(o.fromCoordinates(beta), whole(p))
	w.e, _ = w.unitPart(o.member(whole(p), "p"), math.MaxInt)
	return w
}

// checkResidueField checks that the order modulo p and the multiples of π is a
// field, with the first f powers of the generator as a basis.
func (w *ideal) checkResidueField(rows matrix) {
	n, power := w.degree(), numberOne
	for j := range w.f {
		rows = append(rows, beside(w.member(power, "a power"), n, j, one))
		power = w.times(power, w.generator)
	}
	if rows = w.eliminate(rows, n, w.prime); len(rows) < n {
		reject(kindIdeal, "the generator does not generate the residues")
	}
	for i, row := range rows {
		w.projection = append(w.projection, w.scaled(row[min(n, len(row)):], w.inverseMod(row[i], w.prime)).each(w.mod, w.prime))
	}
	top := w.apply(w.member(power, "a power"), w.projection)
	minimal := beside(w.scaled(top, one.neg()), w.f, 0, one).each(w.mod, w.prime)
	if !w.irreducible(minimal, w.prime) {
		reject(kindIdeal, "the ideal is not prime")
	}
	w.residues = &field{checker: w.checker, modulus: minimal, p: w.prime}
}

// parts writes u ≠ 0 as pᵛ·vector/den, where p divides neither.
func (w *ideal) parts(u number) (v int, vector poly, den integer) {
	vector, den = w.coordinates(u)
	below, den := w.strip(den, w.prime)
	v = math.MaxInt
	for i := 0; i < len(vector) && v > 0; i++ {
		if vector[i] != zero {
			here, _ := w.strip(vector[i], w.prime)
			v = min(v, here)
		}
	}
	return v - below, w.divided(vector, w.pow(w.prime, v)), den
}

// unitPart returns the valuation v of an element of the order, or most if that
// is less, and the element times τᵛ.
func (w *ideal) unitPart(vector poly, most int) (v int, unit poly) {
	for ; v < most; v++ {
		next := w.apply(vector, w.step)
		for i := range next {
			var rest integer
			if next[i], rest = w.divide(next[i], w.prime); rest != zero {
				return v, vector
			}
		}
		vector = next
	}
	return v, vector
}

// vanishes reports whether the valuation of u is at least least.
func (w *ideal) vanishes(u number, least int) bool {
	if u.isZero() {
		return true
	}
	v, vector, _ := w.parts(u)
	more, _ := w.unitPart(vector, least-w.e*v)
	return w.e*v+more >= least
}

func (w *ideal) integral(u number) bool { return w.mod(w.denominator(u), w.prime) != zero }

// residue reduces an integral u modulo 𝔭.
func (w *ideal) residue(u number) number {
	lowest := w.ratio(w.coordinates(u))
	return w.project(w.scaled(lowest.num, w.inverseMod(lowest.den, w.prime)))
}

func (w *ideal) project(vector poly) number {
	return w.residues.ratio(w.apply(vector, w.projection), one)
}

// lift returns Σ digitsⱼ·generatorʲ, whose residue has those coordinates.
func (w *ideal) lift(digits poly) number {
	u := numberZero
	for j := len(digits) - 1; j >= 0; j-- {
		u = w.plus(w.times(u, w.generator), whole(digits[j]))
	}
	return u
}

// isNonSquare reports whether a non-zero residue is not a square, for odd p:
// whether its norm to F_p is not.
func (w *ideal) isNonSquare(r number) bool {
	if len(r.num) == 1 {
		return w.f%2 == 1 && w.nonResidue(r.num[0], w.prime)
	}
	defer w.restore(w.memory)
	return w.nonResidue(w.resultant(w.euclid(w.residues.modulus, r.num)), w.prime)
}

// completion returns the square classes at 𝔭. Bit 0 of a class stands for τ, so
// it is the parity of the valuation. For odd p, bit 1 stands for a unit that is
// not a square, and the symbol is the tame symbol.
func (w *ideal) completion() completion {
	if w.prime == two {
		w.dyadic = w.newDyadic()
	}
	w.primeClass = w.vectorClass(w.member(whole(w.prime), "p"))
	if w.prime == two {
		return completion{w.squareClass, w.dyadic.symbols()}
	}
	return completion{w.squareClass, []fieldClass{2 | w.squareClass(whole(one.neg()))>>1, 1}}
}

// squareClass returns the class of u ≠ 0.
func (w *ideal) squareClass(u number) fieldClass {
	v, vector, den := w.parts(u)
	// Only den modulo 8p matters, and this keeps the numbers short.
	class := w.vectorClass(w.scaled(vector, w.mod(den, w.mul(fromInt(8), w.prime))))
	if v%2 != 0 {
		class ^= w.primeClass
	}
	return class
}

func (w *ideal) vectorClass(vector poly) fieldClass {
	v, unit := w.unitPart(vector, math.MaxInt)
	switch class := fieldClass(v % 2); {
	case w.prime == two:
		return class | w.dyadic.unitClass(unit)
	case w.isNonSquare(w.project(unit)):
		return class | 2
	default:
		return class
	}
}
