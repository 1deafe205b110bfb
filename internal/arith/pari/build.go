package pari

// #include "bridge.h"
import "C"

import (
	"math"
	"math/big"
	"runtime"
	"unsafe"

	"github.com/twocover/twocover/internal/lists"
)

// Int returns n as a Gen.
func (s *Session) Int(n *big.Int) Gen {
	words := n.Bits()
	return s.result("integer", C.tc_int(C.int(n.Sign()), (*C.ulong)(unsafe.Pointer(unsafe.SliceData(words))), C.long(len(words))))
}

// Small returns n as a Gen.
func (s *Session) Small(n int) Gen { return s.Int(big.NewInt(int64(n))) }

// Rat returns r as a Gen.
func (s *Session) Rat(r *big.Rat) Gen {
	if r.IsInt() {
		return s.Int(r.Num())
	}
	return s.result("fraction", C.tc_frac(s.Int(r.Num()).p, s.Int(r.Denom()).p))
}

// Float64 returns the nearest float to a real or rational g, or an infinity.
func (s *Session) Float64(g Gen) float64 {
	parts := s.Call("(a)->if(a, my(e = exponent(a) - 62); [round(a * 2^-e), e], [0, 0])", g)
	mantissa, _ := parts.At(0).Int().Float64()
	return math.Ldexp(mantissa, parts.At(1).Small())
}

func (s *Session) list(t Type, items []Gen) Gen {
	return s.result("vector", C.tc_list(C.long(t), pointers(items), C.long(len(items))))
}

// Vec returns the row vector of the items.
func (s *Session) Vec(items ...Gen) Gen { return s.list(TVec, items) }

// Col returns the column vector of the items.
func (s *Session) Col(items ...Gen) Gen { return s.list(TCol, items) }

// Mat returns the matrix with the given column vectors, all of one length.
func (s *Session) Mat(columns ...Gen) Gen { return s.list(TMat, columns) }

// Poly returns the polynomial in v with the given coefficients, constant first.
// They may only hold variables of lower priority.
func (s *Session) Poly(v Var, coefficients ...Gen) Gen {
	return s.result("polynomial", C.tc_poly(pointers(coefficients), C.long(len(coefficients)), C.long(v)))
}

// Var returns the polynomial v.
func (s *Session) Var(v Var) Gen { return s.Poly(v, s.Small(0), s.Small(1)) }

// IntPoly returns the polynomial over Z in v, given constant first.
func (s *Session) IntPoly(v Var, coefficients []*big.Int) Gen {
	return s.Poly(v, Map(coefficients, s.Int)...)
}

// RatPoly returns the polynomial over Q in v, given constant first.
func (s *Session) RatPoly(v Var, coefficients []*big.Rat) Gen {
	return s.Poly(v, Map(coefficients, s.Rat)...)
}

// Map converts each of the values to a Gen.
func Map[T any](values []T, convert func(T) Gen) []Gen {
	return lists.Map(values, convert)
}

// Text returns g as GP prints it.
func (s *Session) Text(g Gen) string {
	var text *C.char
	s.result("print", C.tc_text(g.p, &text))
	defer C.free(unsafe.Pointer(text))
	return C.GoString(text)
}

// A Saved is a copy of a Gen that outlives its session. Any number of sessions
// may load it at once. The garbage collector frees it.
type Saved struct{ p C.GEN }

// Save copies g out of the session.
func (s *Session) Save(g Gen) *Saved {
	var storage unsafe.Pointer
	saved := &Saved{s.result("save", C.tc_save(g.p, &storage)).p}
	runtime.AddCleanup(saved, func(p unsafe.Pointer) { C.free(p) }, storage)
	return saved
}

// Load copies a saved object into the session.
func (s *Session) Load(saved *Saved) Gen {
	defer runtime.KeepAlive(saved)
	return s.result("load", C.tc_copy(saved.p))
}
