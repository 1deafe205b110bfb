package pari

// #include "bridge.h"
import "C"

import (
	"fmt"
	"math/big"
	"unsafe"

	"github.com/twocover/twocover/internal/lists"
)

// A Gen is a PARI object on the stack of a session. Reading it as a type that
// it does not have is a bug, and panics.
type Gen struct{ p C.GEN }

// A Type is the type of a Gen.
type Type int

// The types that the project meets.
const (
	TInt      Type = C.t_INT
	TReal     Type = C.t_REAL
	TIntMod   Type = C.t_INTMOD
	TFrac     Type = C.t_FRAC
	TComplex  Type = C.t_COMPLEX
	TPolMod   Type = C.t_POLMOD
	TPol      Type = C.t_POL
	TVec      Type = C.t_VEC
	TCol      Type = C.t_COL
	TMat      Type = C.t_MAT
	TVecSmall Type = C.t_VECSMALL
)

// A Var is a polynomial variable.
type Var int

// The variables, in decreasing priority: a polynomial in X may have
// coefficients in Y, and not the other way round.
const (
	X Var = iota
	Y
	Z
	W
)

// Type returns the type of g.
func (g Gen) Type() Type { return Type(C.tc_type(g.p)) }

// words returns the words of g, header included, if it has one of the types.
func (g Gen) words(types ...Type) []C.long {
	have := g.Type()
	for _, t := range types {
		if t == have {
			return unsafe.Slice(g.p, C.tc_length(g.p))
		}
	}
	panic(fmt.Sprintf("pari: unexpected object of type %d", have))
}

func gens(words []C.long) []Gen {
	return unsafe.Slice((*Gen)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}

// Items returns the entries of a vector, the columns of a matrix, the modulus
// and value of a residue, or the two parts of a fraction or complex number. The
// slice is part of g, and must not be modified.
func (g Gen) Items() []Gen {
	return gens(g.words(TVec, TCol, TMat, TIntMod, TPolMod, TFrac, TComplex)[1:])
}

// Len returns the number of Items.
func (g Gen) Len() int { return len(g.Items()) }

// At returns the item i, counting from 0.
func (g Gen) At(i int) Gen { return g.Items()[i] }

// Coefficients returns the coefficients of g as a polynomial in v, constant
// first. Anything but such a polynomial is its own constant term.
func (g Gen) Coefficients(v Var) []Gen {
	if C.tc_is_poly(g.p, C.long(v)) == 0 {
		return []Gen{g}
	}
	return gens(g.words(TPol)[2:])
}

// Int returns an integer.
func (g Gen) Int() *big.Int {
	g.words(TInt)
	words := make([]big.Word, C.tc_words(g.p))
	C.tc_read(g.p, (*C.ulong)(unsafe.Pointer(unsafe.SliceData(words))))
	n := new(big.Int).SetBits(words)
	if C.tc_sign(g.p) < 0 {
		n.Neg(n)
	}
	return n
}

// Small returns an integer that fits an int.
func (g Gen) Small() int {
	n := g.Int()
	if !n.IsInt64() {
		panic("pari: integer too large")
	}
	return int(n.Int64())
}

// Smalls returns a vector of small integers, of either representation.
func (g Gen) Smalls() []int {
	if g.Type() == TVecSmall {
		return lists.Map(g.words(TVecSmall)[1:], func(word C.long) int { return int(word) })
	}
	return lists.Map(g.Items(), Gen.Small)
}

// Bool reports whether an integer is not zero.
func (g Gen) Bool() bool {
	g.words(TInt)
	return C.tc_sign(g.p) != 0
}

// Rat returns an integer or a fraction.
func (g Gen) Rat() *big.Rat {
	if g.Type() == TFrac {
		return new(big.Rat).SetFrac(g.At(0).Int(), g.At(1).Int())
	}
	return new(big.Rat).SetInt(g.Int())
}

// Rats returns the coefficients of a polynomial over Q in v, constant first,
// with no trailing zero.
func (g Gen) Rats(v Var) []*big.Rat {
	return readPoly(g, v, Gen.Rat)
}

// Ints is Rats for a polynomial over Z.
func (g Gen) Ints(v Var) []*big.Int { return readPoly(g, v, Gen.Int) }

func readPoly[T interface{ Sign() int }](g Gen, v Var, read func(Gen) T) []T {
	f := lists.Map(g.Coefficients(v), read)
	if len(f) == 1 && f[0].Sign() == 0 {
		return nil
	}
	return f
}
