// Package covers writes down the two-covers D_δ of a hyperelliptic curve and
// their hyperelliptic quotients, after sections 3 and 8 of Bruin and Stoll.
//
// Throughout, the curve is Y² = R(x) of degree n, where Y = 2y + h(x) if the
// model has an h, and θ is the image of x in A = k[x]/(R).
package covers

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/lists"
)

// A Cover is D_δ. With U = u₀ + u₁θ + … + uₙ₋₁θⁿ⁻¹ and δU² = ΣQᵢθⁱ, it is
// Q₂ = … = Qₙ₋₁ = 0. For odd n it has one more coordinate and one more
// equation, Q₁ + uₙ² = 0, since δ is then not taken modulo scalars.
type Cover struct {
	Delta nf.Poly
	// Q holds Q₀ … Qₙ₋₁.
	Q []Quadric
	// V² is the norm of δ times the leading coefficient of R.
	V nf.Elem

	k    nf.Field
	r, h nf.Poly
}

// New returns the cover of c for δ. It is an error if δ defines none.
func New(k *parinf.Field, c arith.Curve, delta nf.Poly) (*Cover, error) {
	r := k.K.CompleteSquare(c.F, c.H)
	v, ok := k.Sqrt(k.K.Mul(nf.Lead(r), k.Norm(r, delta)))
	if !ok || len(v) == 0 {
		return nil, fmt.Errorf("%s defines no two-cover: its norm is not the leading coefficient times a square", nf.FormatPoly(delta, "t"))
	}
	n := len(r) - 1
	d := &Cover{Delta: delta, Q: make([]Quadric, n), V: v, k: k.K, r: r, h: c.H}
	power := k.K.PolyMod(delta, r)
	for range 2*n - 1 {
		for i := range d.Q {
			d.Q[i].Hankel = append(d.Q[i].Hankel, nf.Coeff(power, i))
		}
		power = k.K.PolyMod(append(nf.Poly{nil}, power...), r)
	}
	return d, nil
}

// Degree returns n.
func (d *Cover) Degree() int { return len(d.Q) }

func (d *Cover) odd() bool { return d.Degree()%2 == 1 }

// Coordinates returns the names u0, u1, … of the coordinates.
func (d *Cover) Coordinates() []string {
	names := make([]string, d.Degree()+d.Degree()%2)
	for i := range names {
		names[i] = coordinate(i)
	}
	return names
}

// Equations returns the quadrics that cut out the cover, each scaled to have
// coprime integer coordinates.
func (d *Cover) Equations() []Quadric {
	var equations []Quadric
	if d.odd() {
		equations = append(equations, Quadric{Hankel: d.Q[1].Hankel, Last: nf.Int64(1)}.primitive(d.k))
	}
	for _, q := range d.Q[2:] {
		equations = append(equations, q.primitive(d.k))
	}
	return equations
}

// Map returns the image on the user's model of a point u of the cover.
//
// There δU² = −Q₁·(x − θ) for x = −Q₀/Q₁. Taking norms, Y = V·N(U)/Q₁^(n/2)
// for even n, and Y = V·N(U)/uₙⁿ for odd n.
func (d *Cover) Map(u []nf.Elem) certificate.Point {
	k, n := d.k, d.Degree()
	q0, q1 := d.Q[0].Eval(k, u), d.Q[1].Eval(k, u)
	y := k.Mul(d.V, k.PolyNorm(d.r, nf.PolyTrim(u[:n])))
	half := (n + 1) / 2
	switch {
	case len(q1) == 0 && d.odd():
		return certificate.Point{Infinite: true, Y: d.solveY(nil, nf.Coeff(d.h, half))}
	case len(q1) == 0:
		return certificate.Point{Infinite: true, Y: d.solveY(k.Div(y, k.Pow(nf.Neg(q0), half)), nf.Coeff(d.h, half))}
	case d.odd():
		y = k.Div(y, k.Pow(u[n], n))
	default:
		y = k.Div(y, k.Pow(q1, half))
	}
	x := nf.Neg(k.Div(q0, q1))
	return certificate.Point{X: x, Y: d.solveY(y, k.Eval(d.h, x))}
}

// solveY returns the user's y, given Y and the value of h.
func (d *Cover) solveY(y, h nf.Elem) nf.Elem {
	if len(d.h) == 0 {
		return y
	}
	return d.k.Div(nf.Sub(y, h), nf.Int64(2))
}

// A Quadric is Last·uₙ² + Σ Hankel[i+j]·uᵢuⱼ, over all i, j < n. Every linear
// function of δU² has this shape. Hankel has length 2n − 1.
type Quadric struct {
	Hankel []nf.Elem
	Last   nf.Elem
}

// A term is c·uᵢuⱼ, with i ≤ j and c ≠ 0.
type term struct {
	c    nf.Elem
	i, j int
}

func (q Quadric) terms(yield func(term) bool) {
	n := (len(q.Hankel) + 1) / 2
	for i := range n {
		for j := i; j < n; j++ {
			c := q.Hankel[i+j]
			if i != j {
				c = nf.Add(c, c)
			}
			if len(c) > 0 && !yield(term{c, i, j}) {
				return
			}
		}
	}
	if len(q.Last) > 0 {
		yield(term{q.Last, n, n})
	}
}

// Eval returns q(u).
func (q Quadric) Eval(k nf.Field, u []nf.Elem) (value nf.Elem) {
	for t := range q.terms {
		value = nf.Add(value, k.Mul(t.c, k.Mul(u[t.i], u[t.j])))
	}
	return value
}

// String returns q as a polynomial in u0, u1, ….
func (q Quadric) String() string {
	var text nf.Sum
	for t := range q.terms {
		if t.i == t.j {
			text.Add(nf.Format(t.c), coordinate(t.i), 2)
		} else {
			text.Add(nf.Format(t.c), coordinate(t.i)+"*"+coordinate(t.j), 1)
		}
	}
	return text.String()
}

func coordinate(i int) string { return "u" + strconv.Itoa(i) }

// primitive returns the positive rational multiple of a non-zero q whose
// coefficients have coprime integer coordinates.
func (q Quadric) primitive(k nf.Field) Quadric {
	var coefficients nf.Poly
	for t := range q.terms {
		coefficients = append(coefficients, t.c)
	}
	scale := nf.Rat(new(big.Rat).SetFrac(nf.Denominator(coefficients), nf.Content(coefficients)))
	return Quadric{lists.Map(q.Hankel, func(c nf.Elem) nf.Elem { return k.Mul(c, scale) }), k.Mul(q.Last, scale)}
}
