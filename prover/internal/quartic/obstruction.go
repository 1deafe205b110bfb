package quartic

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/model"
)

// An Obstruction is the proof of docs/certificate-sha.md that a quartic has no point, but
// for its places.
type Obstruction struct {
	certificate.Obstruction
	// Primes are those that must be listed.
	Primes []*big.Int
	// A witness is the x of a local point of y² = Witnessed.
	Witnessed nf.Poly
}

// Obstruct takes quartics that pair to −1 on a monic cubic, and that of the sum of their
// classes. The product of the three δ is the square of root.
//
// The form is Fisher's: the coefficient of θ² in root·u_a(x)·u_b(∞)·u_sum(t).
func (c *Pairing) Obstruct(a, b, sum Quartic, root nf.Poly) Obstruction {
	k := c.K
	o := Obstruction{Witnessed: sum.G}
	o.Conic, o.Scalar = a.conic(), b.G[4]
	scale := k.PolyMod(k.PolyMul(root, b.conic()[2]), c.r)
	for i, inT := range sum.conic() {
		for _, inX := range o.Conic {
			o.Form[i] = append(o.Form[i], nf.Coeff(k.PolyMod(k.PolyMul(scale, k.PolyMul(inT, inX)), c.r), 2))
		}
	}
	lead := func(i int) nf.Elem { return o.Form[i][2] }
	discriminant := nf.Sub(k.Mul(lead(1), lead(1)), k.Mul(nf.Int64(4), k.Mul(lead(0), lead(2))))
	factor, ok := c.Sqrt(k.Div(k.Mul(o.Scalar, a.G[4]), discriminant))
	if !ok {
		c.s.Fail(errNoSum)
	}
	for i, f := range o.Form {
		o.Form[i] = k.PolyScale(nf.PolyTrim(f), factor)
	}
	integers := slices.Concat(nf.Poly{o.Scalar}, o.Form[0], o.Form[1], o.Form[2])
	c.s.Scope(func() {
		denominator := c.s.Call("(K, v)->denominator(Mat([nfalgtobasis(K, c) | c <- v]))", c.NF, c.s.Vec(pari.Map(integers, c.Elem)...)).Int()
		o.Primes = c.primesOf(big.NewInt(2), denominator, k.Norm(o.Scalar).Num(), k.Norm(k.Div(model.Discriminant(k, a.G), nf.Int64(27))).Num())
	})
	return o
}

// conic returns the coefficients of 1, x and x² in u, as polynomials in θ.
func (q Quartic) conic() (conic [3]nf.Poly) {
	for n := range conic {
		conic[n] = nf.PolyTrim(nf.Poly{nf.Coeff(q.u[0], n), nf.Coeff(q.u[1], n), nf.Coeff(q.u[2], n)})
	}
	return conic
}

// primesOf returns the primes of the numbers, and remembers them.
func (c *Pairing) primesOf(numbers ...*big.Int) (primes []*big.Int) {
	for _, n := range numbers {
		found := c.s.PrimeDivisors(n, c.known...)
		primes, c.known = zx.Union(primes, found), zx.Union(c.known, found)
	}
	return primes
}
