package covers

import (
	"cmp"
	"fmt"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/lists"
)

// The formulas here read alike in GP, Sage and Magma. None holds a residue
// class, so none depends on the priorities of GP's variables.

// product returns a·b, for a safe factor a. An empty b stands for 1.
func product(a, b string) string {
	switch {
	case b == "":
		return a
	case a == "1":
		return b
	}
	return a + "*" + b
}

func power(variable string, n int) string {
	switch n {
	case 0:
		return ""
	case 1:
		return variable
	}
	return fmt.Sprintf("%s^%d", variable, n)
}

// Quadrics returns the Equations as text.
func (d *Cover) Quadrics() []string {
	return lists.Map(d.Equations(), Quadric.String)
}

// U returns u0 + u1*t + ….
func (d *Cover) U() string {
	var text nf.Sum
	for i := range d.Degree() {
		text.Add(coordinate(i), "t", i)
	}
	return text.String()
}

// Modulus returns the monic polynomial of θ, in t. Its resultant with U is N(U).
func (d *Cover) Modulus() string { return nf.FormatPoly(monic(d.k, d.r), "t") }

// XFormula returns x(u), given expressions for Q₀ and Q₁ that are safe factors.
func (d *Cover) XFormula(q0, q1 string) string { return "-" + q0 + "/" + q1 }

// YFormula returns y(u), given expressions for N(U), Q₁ and x(u) that are safe
// factors. The norm stays a name because it has C(2n−1, n) terms.
func (d *Cover) YFormula(norm, q1, x string) string {
	denominator := power(q1, d.Degree()/2)
	if d.odd() {
		denominator = power(coordinate(d.Degree()), d.Degree())
	}
	var y nf.Sum
	y.Add(nf.Format(d.V), norm+"/"+denominator, 1)
	if len(d.h) == 0 {
		return y.String()
	}
	for i := len(d.h) - 1; i >= 0; i-- {
		y.Add(nf.Format(nf.Neg(d.h[i])), x, i)
	}
	return "(" + y.String() + ")/2"
}

// Formulas returns x(u) and y(u) as GP expressions in the coordinates alone.
func (d *Cover) Formulas() (x, y string) {
	q1 := "(" + d.Q[1].String() + ")"
	x = d.XFormula("("+d.Q[0].String()+")", q1)
	return x, d.YFormula(d.norm(), q1, "("+x+")")
}

// YFraction returns two GP expressions whose quotient is y(u) on the cover. With
// free coordinates GP reads them at once, where on the quotient it can stall in
// its search for a common factor.
func (d *Cover) YFraction() (numerator, denominator string) {
	// x = top/base^step, and Y = V·N(U)/base^n.
	top, base, step, n := "(-("+d.Q[0].String()+"))", "("+d.Q[1].String()+")", 1, d.Degree()/2
	if d.odd() {
		top, base, step, n = "("+d.Q[0].String()+")", coordinate(d.Degree()), 2, d.Degree()
	}
	var y nf.Sum
	y.Add(nf.Format(d.V), d.norm(), 1)
	if len(d.h) == 0 {
		return y.String(), power(base, n)
	}
	for i, c := range d.h {
		y.Add(nf.Format(nf.Neg(c)), product(cmp.Or(power(top, i), "1"), power(base, n-step*i)), 1)
	}
	return y.String(), "2*" + power(base, n)
}

func (d *Cover) norm() string { return fmt.Sprintf("polresultant(%s, %s, t)", d.Modulus(), d.U()) }

func monic(k nf.Field, f nf.Poly) nf.Poly { return k.PolyScale(f, k.Inv(nf.Lead(f))) }
