package kv

import (
	"math/big"
	"math/bits"

	"github.com/twocover/twocover/internal/lists"
)

// A Class is an element of k_v*/k_v*², as its coordinates over F₂: multiplying
// numbers adds classes with ^, and 0 is the class of squares. At a prime, bit 0
// is the parity of the valuation.
type Class uint64

// A Completion is a *Real or a *Prime.
type Completion interface {
	// Class returns the class of a non-zero u.
	Class(u Int) Class
	// Hilbert reports whether the Hilbert symbol of a and b is −1.
	Hilbert(a, b Class) bool
}

// A gram has the Hilbert symbols of the basis classes, one row to a word.
type gram []Class

func (g gram) symbol(a, b Class) bool {
	var row Class
	for ; a != 0; a &= a - 1 {
		row ^= g[bits.TrailingZeros64(uint64(a))]
	}
	return bits.OnesCount64(uint64(row&b))&1 == 1
}

// A Point is the number X/Z, made ready for evaluation in one completion.
type Point struct {
	X, Z   Int
	zClass Class
	// x and z are the residues, at a prime that has a word field.
	x, z uint64
	// shortX and shortZ are set above 2.
	shortX, shortZ short
}

// An Evaluator gives the classes of the values of a non-zero polynomial in one
// completion.
type Evaluator struct {
	ring *Ring
	at   Completion
	// The polynomial is f times a number of the class content. At a prime, f is
	// primitive, so that most of its values are units.
	f       Poly
	content Class
	// Where the residue field is a word field, residues is f modulo the prime.
	// It settles each value that is a unit, without big numbers.
	word     *wordField
	residues []uint64
	// Above 2, shorts does the same for all but very small values.
	dyadic *dyadic
	shorts []short
}

// NewPoint returns x/z, for a non-zero z.
func NewPoint(at Completion, x, z Int) Point {
	point := Point{X: x, Z: z, zClass: at.Class(z)}
	if word := wordFieldOf(at); word != nil {
		point.x, point.z = word.reduce(x), word.reduce(z)
	} else if dyadicOf(at) != nil {
		point.shortX, point.shortZ = shorten(x), shorten(z)
	}
	return point
}

// NewEvaluator returns the evaluator of f.
func (r *Ring) NewEvaluator(at Completion, f Poly) Evaluator {
	e := Evaluator{ring: r, at: at, f: f, word: wordFieldOf(at), dyadic: dyadicOf(at)}
	if prime, ok := at.(*Prime); ok {
		e.f, e.content = prime.primitive(f)
	}
	if e.word != nil {
		e.residues = lists.Map(e.f, e.word.reduce)
	} else if e.dyadic != nil {
		e.shorts = shortenAll(e.f)
	}
	return e
}

// Class returns the class of f(x) or, where that is zero, of the first non-zero
// Taylor coefficient at x. This is the class of f(x + ε²) for every small ε.
func (e Evaluator) Class(x Point) Class {
	// f(X/Z) = F(X, Z)/Zⁿ for the form F of degree n.
	scale := func(f Poly) Class { return e.content ^ x.zClass*Class((len(f)-1)%2) }
	if e.word != nil {
		if value := e.word.evalForm(e.residues, x.x, x.z); value != 0 {
			return e.word.class(value) ^ scale(e.f)
		}
	} else if e.dyadic != nil {
		if class, ok := e.dyadic.formClass(e.shorts, x.shortX, x.shortZ); ok {
			return class ^ scale(e.f)
		}
	}
	factorial := big.NewInt(1)
	for f, order := e.f, int64(1); ; f, order = f.Derivative(), order+1 {
		if value := e.ring.evalForm(f, x.X, x.Z); !value.IsZero() {
			return e.at.Class(value.Scale(factorial)) ^ scale(f)
		}
		factorial.Mul(factorial, big.NewInt(order))
	}
}

// Lead returns the class of the leading coefficient.
func (e Evaluator) Lead() Class { return e.content ^ e.at.Class(e.f[len(e.f)-1]) }

// Vanishes reports whether f(x) = 0.
func (e Evaluator) Vanishes(x Point) bool { return e.ring.evalForm(e.f, x.X, x.Z).IsZero() }

// UnitClass returns the class of f(x), or false if that is no unit. The
// completion must be a Prime, f must be monic, and x must have Z = 1.
func (e Evaluator) UnitClass(x Point) (class Class, isUnit bool) {
	if e.word != nil {
		value := e.word.evalForm(e.residues, x.x, 1)
		return e.word.class(value), value != 0
	}
	value := e.ring.Eval(e.f, x.X)
	if !e.at.(*Prime).IsUnit(value) {
		return 0, false
	}
	return e.at.Class(value), true
}
