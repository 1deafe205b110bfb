// Package nf is exact arithmetic in a number field k = Q(a), Q included, and
// in k[x]. Values are never modified, so results may alias arguments.
package nf

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
)

// An Elem is its coordinates on 1, a, a², …, with no trailing zero. Zero is
// the empty slice.
type Elem = []*big.Rat

// A Field is Q[a] modulo an irreducible polynomial. The zero Field is Q.
type Field struct {
	modulus []*big.Rat
}

// Q is the field of rational numbers.
var Q Field

// New returns the field that modulus defines, constant term first. An empty
// modulus gives Q.
func New(modulus []*big.Rat) Field { return Field{modulus} }

// Modulus returns the polynomial that defines k, which is empty for Q.
func (k Field) Modulus() []*big.Rat { return k.modulus }

// PrimitiveModulus returns the primitive polynomial over Z with the root a, or x
// for Q.
func (k Field) PrimitiveModulus() zx.Poly {
	if k.IsQ() {
		return zx.Ints(0, 1)
	}
	m := Raise(k.modulus)
	primitive, _ := zx.Primitive(zx.FromRats(Q.PolyScale(m, Int(Denominator(m)))))
	return primitive
}

// IsQ reports whether k is Q.
func (k Field) IsQ() bool { return len(k.modulus) == 0 }

// Degree returns [k:Q].
func (k Field) Degree() int { return max(len(k.modulus)-1, 1) }

// Rat returns r as an element of any field.
func Rat(r *big.Rat) Elem {
	if r.Sign() == 0 {
		return nil
	}
	return Elem{r}
}

// Int returns n as an element of any field.
func Int(n *big.Int) Elem { return Rat(new(big.Rat).SetInt(n)) }

// Int64 returns n as an element of any field.
func Int64(n int64) Elem { return Rat(new(big.Rat).SetInt64(n)) }

// Coord returns the coordinate of u on aⁱ. Over Q, Coord(u, 0) is u.
func Coord(u Elem, i int) *big.Rat {
	if i < len(u) {
		return u[i]
	}
	return new(big.Rat)
}

// Trim drops the trailing zeros of u.
func Trim(u []*big.Rat) Elem {
	for len(u) > 0 && u[len(u)-1].Sign() == 0 {
		u = u[:len(u)-1]
	}
	return u
}

// Equal reports whether u = v.
func Equal(u, v Elem) bool {
	return slices.EqualFunc(u, v, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

// Add returns u + v.
func Add(u, v Elem) Elem {
	if len(u) < len(v) {
		u, v = v, u
	}
	sum := append(Elem(nil), u...)
	for i := range v {
		if u[i].IsInt() && v[i].IsInt() {
			sum[i] = new(big.Rat)
			sum[i].Num().Add(u[i].Num(), v[i].Num())
		} else {
			sum[i] = new(big.Rat).Add(u[i], v[i])
		}
	}
	return Trim(sum)
}

// Neg returns −u.
func Neg(u Elem) Elem {
	return lists.Map(u, func(r *big.Rat) *big.Rat { return new(big.Rat).Neg(r) })
}

// Sub returns u − v.
func Sub(u, v Elem) Elem { return Add(u, Neg(v)) }

// Mul returns u·v.
func (k Field) Mul(u, v Elem) Elem {
	if len(u) == 0 || len(v) == 0 {
		return nil
	}
	if len(u) == 1 && len(v) == 1 {
		return Elem{new(big.Rat).Mul(u[0], v[0])}
	}
	return k.Reduce(Lower(Q.PolyMul(Raise(u), Raise(v))))
}

// Reduce returns the element that a polynomial in a of any degree stands for.
func (k Field) Reduce(u []*big.Rat) Elem {
	if u = Trim(u); len(u) <= k.Degree() {
		return u
	}
	return Lower(Q.PolyMod(Raise(u), Raise(k.modulus)))
}

// Inv returns 1/u. It panics if u is not invertible.
func (k Field) Inv(u Elem) Elem {
	if len(u) == 1 {
		return Elem{new(big.Rat).Inv(u[0])}
	}
	inverse, ok := Q.PolyInvMod(Raise(u), Raise(k.modulus))
	if !ok {
		panic("nf: division by zero")
	}
	return Lower(inverse)
}

// Div returns u/v.
func (k Field) Div(u, v Elem) Elem { return k.Mul(u, k.Inv(v)) }

// Pow returns uⁿ for n ≥ 0.
func (k Field) Pow(u Elem, n int) Elem { return zx.Power(Int64(1), u, n, k.Mul) }

// Norm returns the norm of u from k to Q.
func (k Field) Norm(u Elem) *big.Rat {
	if k.IsQ() {
		return Coord(u, 0)
	}
	return Coord(Q.PolyNorm(Raise(k.modulus), Raise(u)), 0)
}

// Raise turns a list of rationals into a polynomial over Q.
func Raise(u []*big.Rat) Poly {
	f := make(Poly, len(u))
	for i := range u {
		f[i] = Rat(u[i])
	}
	return f
}

// Lower turns a polynomial over Q into the list of its coefficients.
func Lower(f Poly) []*big.Rat {
	return lists.Map(f, func(u Elem) *big.Rat { return Coord(u, 0) })
}
