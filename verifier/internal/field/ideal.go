package field

import (
	"math"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// An ideal is a prime 𝔭 = (p, π) of the order, at which the order is a discrete
// valuation ring (Lemma K2). "Integral" here means that the coordinates on the
// order have denominators prime to p.
type ideal struct {
	*order
	prime                  exact.Integer // p
	e, f                   int
	uniformizer, generator number
	// τ has valuation −1 at 𝔭, and τ·𝔭 lies in the order. step multiplies by p·τ.
	tau  number
	step exact.Matrix

	residues   *field
	projection exact.Matrix // from the order onto residues

	primeClass class
	dyadic     *dyadic // nil at an odd prime
}

// checkIdeal checks the hypotheses of Lemma K2.
func (o *order) checkIdeal(p exact.Integer, given *certificate.Ideal) *ideal {
	w := &ideal{order: o, prime: p, uniformizer: o.read(given.Uniformizer), generator: o.read(given.Generator)}
	pi := o.member(w.uniformizer, "the uniformizer")
	o.member(w.generator, "the generator of the residue field")
	if w.uniformizer.isZero() {
		exact.Reject(exact.KindIdeal, "the uniformizer is zero")
	}
	// The field is proved to be one, so the norm is not zero.
	adjugate, norm := o.adjugate(w.uniformizer.Num)
	cofactor := o.ratio(o.coordinates(o.ratio(o.Scaled(adjugate.Num, o.Mul(p, w.uniformizer.Den)), norm))) // p/π
	if o.Mod(cofactor.Den, p) == exact.Zero {
		exact.Reject(exact.KindIdeal, "the uniformizer does not divide %v in the order, even with denominators prime to it", p)
	}
	if w.f, _ = o.Strip(o.Quo(norm, o.Pow(w.uniformizer.Den, o.degree())), p); w.f == 0 {
		exact.Reject(exact.KindIdeal, "the uniformizer is prime to %v", p)
	}
	w.checkResidueField(o.multiplier(pi))
	beta := cofactor.Num.Each(o.Mod, p)
	w.step, w.tau = o.multiplier(beta), o.over(o.fromCoordinates(beta), whole(p))
	w.e, _ = w.unitPart(o.member(whole(p), "p"), math.MaxInt)
	return w
}

// checkResidueField checks that the order modulo p and the multiples of π is a
// field, with the first f powers of the generator as a basis.
func (w *ideal) checkResidueField(rows exact.Matrix) {
	n, power := w.degree(), numberOne
	for j := range w.f {
		rows = append(rows, exact.Beside(w.member(power, "a power"), n, j, exact.One))
		power = w.times(power, w.generator)
	}
	if rows = w.Eliminate(rows, n, w.prime); len(rows) < n {
		exact.Reject(exact.KindIdeal, "the generator does not generate the residues")
	}
	for i, row := range rows {
		w.projection = append(w.projection, w.Scaled(row[min(n, len(row)):], w.InverseMod(row[i], w.prime)).Each(w.Mod, w.prime))
	}
	top := w.Apply(w.member(power, "a power"), w.projection)
	minimal := exact.Beside(w.Scaled(top, exact.One.Neg()), w.f, 0, exact.One).Each(w.Mod, w.prime)
	if !w.Irreducible(minimal, w.prime) {
		exact.Reject(exact.KindIdeal, "the ideal is not prime")
	}
	w.residues = &field{Checker: w.Checker, modulus: minimal, p: w.prime}
}

// parts writes u ≠ 0 as pᵛ·vector/den, where p divides neither.
func (w *ideal) parts(u number) (v int, vector exact.Poly, den exact.Integer) {
	return w.vectorParts(w.coordinates(u))
}

// vectorParts is parts, given the coordinates of u.
func (w *ideal) vectorParts(vector exact.Poly, den exact.Integer) (v int, _ exact.Poly, _ exact.Integer) {
	below, den := w.Strip(den, w.prime)
	v = math.MaxInt
	for i := 0; i < len(vector) && v > 0; i++ {
		if vector[i] != exact.Zero {
			here, _ := w.Strip(vector[i], w.prime)
			v = min(v, here)
		}
	}
	return v - below, w.Divided(vector, w.Pow(w.prime, v)), den
}

// unitPart returns the valuation v of an element of the order, or most if that
// is less, and the element times τᵛ.
func (w *ideal) unitPart(vector exact.Poly, most int) (v int, unit exact.Poly) {
	for ; v < most; v++ {
		next := w.Apply(vector, w.step)
		for i := range next {
			var rest exact.Integer
			if next[i], rest = w.Divide(next[i], w.prime); rest != exact.Zero {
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

func (w *ideal) integral(u number) bool { return w.Mod(w.denominator(u), w.prime) != exact.Zero }

// residue reduces an integral u modulo 𝔭.
func (w *ideal) residue(u number) number {
	lowest := w.ratio(w.coordinates(u))
	return w.project(w.Scaled(lowest.Num, w.InverseMod(lowest.Den, w.prime)))
}

func (w *ideal) project(vector exact.Poly) number {
	return w.residues.ratio(w.Apply(vector, w.projection), exact.One)
}

// lift returns Σ digitsⱼ·generatorʲ, whose residue has those coordinates.
func (w *ideal) lift(digits exact.Poly) number {
	u := numberZero
	for j := len(digits) - 1; j >= 0; j-- {
		u = w.plus(w.times(u, w.generator), whole(digits[j]))
	}
	return u
}

// isNonSquare reports whether a non-zero residue is not a square, for odd p:
// whether its norm to F_p is not.
func (w *ideal) isNonSquare(r number) bool {
	if len(r.Num) == 1 {
		return w.f%2 == 1 && w.NonResidue(r.Num[0], w.prime)
	}
	defer w.Restore(w.Memory)
	return w.NonResidue(w.Resultant(w.Euclid(w.residues.modulus, r.Num)), w.prime)
}

// completion returns the square classes at 𝔭. Bit 0 of a class stands for τ, so
// it is the parity of the valuation. For odd p, bit 1 stands for a unit that is
// not a square, and the symbol is the tame symbol.
func (w *ideal) completion() completion {
	if w.prime == exact.Two {
		w.dyadic = w.newDyadic()
	}
	w.primeClass = w.vectorClass(w.member(whole(w.prime), "p"))
	if w.prime == exact.Two {
		return completion{w.squareClass, w.dyadic.symbols()}
	}
	return completion{w.squareClass, []class{2 | w.squareClass(whole(exact.One.Neg()))>>1, 1}}
}

// squareClass returns the class of u ≠ 0.
func (w *ideal) squareClass(u number) class {
	v, vector, den := w.parts(u)
	// Only den modulo 8p matters, and this keeps the numbers short.
	class := w.vectorClass(w.Scaled(vector, w.Mod(den, w.Mul(exact.FromInt(8), w.prime))))
	if v%2 != 0 {
		class ^= w.primeClass
	}
	return class
}

func (w *ideal) vectorClass(vector exact.Poly) class {
	v, unit := w.unitPart(vector, math.MaxInt)
	switch class := class(v % 2); {
	case w.prime == exact.Two:
		return class | w.dyadic.unitClass(unit)
	case w.isNonSquare(w.project(unit)):
		return class | 2
	default:
		return class
	}
}
