// Package kv is exact arithmetic in the completions k_v of a number field:
// valuations, residues, signs, square classes and Hilbert symbols.
//
// Its values live inside the PARI session that made their Ring, and are not
// safe for concurrent use.
package kv

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
)

// An Int is an algebraic integer: all [k:Q] of its coordinates on the integral
// basis, which starts with 1. No function modifies an Int that it is given.
type Int []big.Int

// IsZero reports whether u = 0.
func (u Int) IsZero() bool {
	for i := range u {
		if u[i].Sign() != 0 {
			return false
		}
	}
	return true
}

// each returns the Int of u's length whose coordinate i is set by set.
func (u Int) each(set func(z *big.Int, i int)) Int {
	image := make(Int, len(u))
	for i := range image {
		set(&image[i], i)
	}
	return image
}

// Add returns u + w.
func (u Int) Add(w Int) Int { return u.each(func(z *big.Int, i int) { z.Add(&u[i], &w[i]) }) }

// Sub returns u − w.
func (u Int) Sub(w Int) Int { return u.each(func(z *big.Int, i int) { z.Sub(&u[i], &w[i]) }) }

// Scale returns c·u.
func (u Int) Scale(c *big.Int) Int { return u.each(func(z *big.Int, i int) { z.Mul(&u[i], c) }) }

// mod returns u with its coordinates reduced modulo m.
func (u Int) mod(m *big.Int) Int { return u.each(func(z *big.Int, i int) { z.Mod(&u[i], m) }) }

// Quo returns u/m, or false if that is not integral.
func (u Int) Quo(m *big.Int) (Int, bool) {
	quotient := make(Int, len(u))
	var rest big.Int
	for i := range quotient {
		if quotient[i].QuoRem(&u[i], m, &rest); rest.Sign() != 0 {
			return nil, false
		}
	}
	return quotient, true
}

// addMul adds c·w to u, in place.
func (u Int) addMul(c *big.Int, w Int, scratch *big.Int) {
	if c.Sign() == 0 {
		return
	}
	for i := range w {
		if w[i].Sign() != 0 {
			u[i].Add(&u[i], scratch.Mul(c, &w[i]))
		}
	}
}

// A matrix is a Z-linear map, as the images of the basis vectors.
type matrix []Int

func (m matrix) apply(u Int) Int {
	image := make(Int, len(m[0]))
	var scratch big.Int
	for i := range u {
		image.addMul(&u[i], m[i], &scratch)
	}
	return image
}

func readInt(column pari.Gen) Int {
	u := make(Int, column.Len())
	for i, c := range column.Items() {
		u[i].Set(c.Int())
	}
	return u
}

func readMatrix(g pari.Gen) matrix {
	return lists.Map(g.Items(), readInt)
}

// A Ring is the ring of integers of a number field other than Q.
type Ring struct {
	s     *pari.Session
	field *parinf.Field
	basis []nf.Elem
	// table[i] is multiplication by the i-th element of the basis.
	table []matrix
	// powers[i] is aⁱ times powersScale.
	powers      matrix
	powersScale *big.Int
	// coordinates[i] is basis[i] times coordinatesScale, on the powers of a.
	coordinates      matrix
	coordinatesScale *big.Int
}

// NewRing returns the ring of integers of k.
func NewRing(s *pari.Session, k *parinf.Field) *Ring {
	r := &Ring{s: s, field: k, basis: k.Basis()}
	s.Scope(func() {
		parts := s.Call(`(K, a)->my(n = #K.zk, I = matid(n), P = Mat(vector(n, i, nfalgtobasis(K, a^(i - 1)))), d = denominator(P), e = denominator(P^-1));
			[vector(n, i, Mat(vector(n, j, nfalgtobasis(K, nfeltmul(K, I[, i], I[, j]))))), P * d, d, e * P^-1, e]`,
			k.NF, k.Elem(nf.Elem{new(big.Rat), big.NewRat(1, 1)}))
		r.table = lists.Map(parts.At(0).Items(), readMatrix)
		r.powers, r.powersScale = readMatrix(parts.At(1)), parts.At(2).Int()
		r.coordinates, r.coordinatesScale = readMatrix(parts.At(3)), parts.At(4).Int()
	})
	return r
}

// Basis returns the integral basis, which the caller must not modify.
func (r *Ring) Basis() []nf.Elem { return r.basis }

// Small returns n as an Int.
func (r *Ring) Small(n int64) Int { return r.Big(big.NewInt(n)) }

// Big returns n as an Int.
func (r *Ring) Big(n *big.Int) Int {
	u := make(Int, len(r.basis))
	u[0].Set(n)
	return u
}

// Mul returns u·w.
func (r *Ring) Mul(u, w Int) Int {
	r.s.Check()
	product := make(Int, len(u))
	var c, scratch big.Int
	for i := range u {
		if u[i].Sign() == 0 {
			continue
		}
		for j := range w {
			product.addMul(c.Mul(&u[i], &w[j]), r.table[i][j], &scratch)
		}
	}
	return product
}

// Pow returns uⁿ for n ≥ 0.
func (r *Ring) Pow(u Int, n int) Int { return zx.Power(r.Small(1), u, n, r.Mul) }

// Norm returns the norm of u to Q.
func (r *Ring) Norm(u Int) (norm *big.Int) {
	r.s.Scope(func() { norm = r.s.Call("nfeltnorm", r.field.NF, r.column(u)).Int() })
	return norm
}

// Elem returns u as an element of k.
func (r *Ring) Elem(u Int) nf.Elem {
	scaled := r.coordinates.apply(u)
	elem := make(nf.Elem, len(u))
	for i := range elem {
		if r.coordinatesScale.BitLen() == 1 {
			elem[i] = new(big.Rat).SetInt(&scaled[i])
		} else {
			elem[i] = new(big.Rat).SetFrac(&scaled[i], r.coordinatesScale)
		}
	}
	return nf.Trim(elem)
}

// Clear returns d·f and d, for the least positive integer d that makes the
// coefficients of d·f algebraic integers.
func (r *Ring) Clear(f nf.Poly) (Poly, *big.Int) {
	common := nf.Denominator(f)
	d := new(big.Int).Mul(common, r.powersScale)
	content := new(big.Int).Set(d)
	cleared := make(Poly, len(f))
	for i, c := range f {
		u := make(Int, len(r.basis))
		for j, coordinate := range c {
			u[j].Mul(u[j].Quo(common, coordinate.Denom()), coordinate.Num())
		}
		cleared[i] = r.powers.apply(u)
		for j := range cleared[i] {
			content.GCD(nil, nil, content, &cleared[i][j])
		}
	}
	for i := range cleared {
		cleared[i], _ = cleared[i].Quo(content)
	}
	return cleared, d.Quo(d, content)
}

// Integral returns f times the square of a positive integer, with coefficients
// that are algebraic integers.
func (r *Ring) Integral(f nf.Poly) Poly {
	cleared, d := r.Clear(f)
	for i := range cleared {
		cleared[i] = cleared[i].Scale(d)
	}
	return cleared
}

// column returns u as PARI's column on the integral basis.
func (r *Ring) column(u Int) pari.Gen {
	items := make([]pari.Gen, len(u))
	for i := range u {
		items[i] = r.s.Int(&u[i])
	}
	return r.s.Col(items...)
}
