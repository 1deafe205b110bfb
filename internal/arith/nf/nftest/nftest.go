// Package nftest helps tests that work over a number field.
package nftest

import (
	"math/rand/v2"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
)

// Poly returns a polynomial with the given number of coefficients, none zero,
// whose coordinates are integers of at most the given height.
func Poly(random *rand.Rand, k nf.Field, length int, height int64) nf.Poly {
	f := make(nf.Poly, length)
	for i := range f {
		for len(f[i]) == 0 {
			coordinates := make([]int64, k.Degree())
			for j := range coordinates {
				coordinates[j] = random.Int64N(2*height+1) - height
			}
			f[i] = nf.Lower(nf.Ints(coordinates...))
		}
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
