// Package nftest gives tests awkward number fields, and random data over them.
package nftest

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
)

// Field returns the field of a polynomial over Z, given constant first.
func Field(coefficients ...int64) nf.Field { return nf.New(Elem(coefficients...)) }

// Elem returns the element with the given coordinates.
func Elem(coordinates ...int64) nf.Elem { return nf.Lower(nf.Ints(coordinates...)) }

// Name returns the polynomial of k.
func Name(k nf.Field) string { return nf.Format(k.Modulus()) }

// Fields has each behaviour of the prime 2, and each signature up to degree 3.
var Fields = []nf.Field{
	Field(-2, 0, 1),       // 2 ramifies
	Field(5, 0, 1),        // class number 2
	Field(-10, 0, 1),      // real, with class number 2
	Field(7, 0, 1),        // 2 splits, and divides the index of Z[a]
	Field(-5, 0, 1),       // 2 is inert
	Field(-1, 2, 6),       // a is not integral
	Field(-8, -2, -1, 1),  // Dedekind's cubic: no generator of the integers
	Field(1, -2, -1, 1),   // totally real, and 2 is inert
	Field(1, 0, 0, 0, 1),  // 2 is totally ramified
	Field(-1, 0, 1, 0, 1), // 2 has e = f = 2
}

// RandomElem returns an element with integer coordinates up to height.
func RandomElem(random *rand.Rand, k nf.Field, height int64) nf.Elem {
	u := make(nf.Elem, k.Degree())
	for i := range u {
		u[i] = big.NewRat(random.Int64N(2*height+1)-height, 1)
	}
	return nf.Trim(u)
}

// RandomNonZero returns a RandomElem that is not zero.
func RandomNonZero(random *rand.Rand, k nf.Field, height int64) nf.Elem {
	for {
		if u := RandomElem(random, k, height); len(u) > 0 {
			return u
		}
	}
}

// RandomPoly returns a squarefree polynomial of the given degree, with
// coefficients from RandomElem.
func RandomPoly(random *rand.Rand, k nf.Field, degree int, height int64) nf.Poly {
	for {
		f := make(nf.Poly, degree+1)
		for i := range degree {
			f[i] = RandomElem(random, k, height)
		}
		if f[degree] = RandomNonZero(random, k, height); Squarefree(k, f) {
			return f
		}
	}
}

// Planted returns a squarefree polynomial with f(x) = y².
func Planted(random *rand.Rand, k nf.Field, degree int, height int64, x, y nf.Elem) nf.Poly {
	for {
		f := RandomPoly(random, k, degree, height)
		if f[0] = nf.Add(f[0], nf.Sub(k.Mul(y, y), k.Eval(f, x))); Squarefree(k, f) {
			return f
		}
	}
}

// Squarefree reports whether f has no repeated root.
func Squarefree(k nf.Field, f nf.Poly) bool { return len(k.PolyNorm(f, nf.Derivative(f))) > 0 }

// DensePoly returns a polynomial with the given number of coefficients, each from
// RandomNonZero.
func DensePoly(random *rand.Rand, k nf.Field, length int, height int64) nf.Poly {
	f := make(nf.Poly, length)
	for i := range f {
		f[i] = RandomNonZero(random, k, height)
	}
	return f
}

// OnCurve reports whether p satisfies the equation of c.
func OnCurve(c arith.Curve, p certificate.Point) bool {
	k := nf.New(c.Field)
	f, h := k.Eval(c.F, p.X), k.Eval(c.H, p.X)
	if p.Infinite {
		f, h = nf.Coeff(c.F, 2*c.Genus()+2), nf.Coeff(c.H, c.Genus()+1)
	}
	return nf.Equal(k.Mul(p.Y, nf.Add(p.Y, h)), f)
}

// WithPARI runs work in a session, whose failure is that of the test.
func WithPARI(t testing.TB, work func(*pari.Session)) {
	t.Helper()
	if err := pari.Do(t.Context(), func(s *pari.Session) error { work(s); return nil }); err != nil {
		t.Fatal(err)
	}
}
