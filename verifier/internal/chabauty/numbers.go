package chabauty

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A number lies in L = Q[a]/(m). It is a polynomial in a, in lowest terms.
type number = exact.RatPoly

// A Field is L. For Q, m is a. Nothing here needs m to be irreducible.
type Field struct {
	*exact.Checker
	m exact.Poly
}

// NewField takes the polynomial of a Quotient.
func NewField(c *exact.Checker, given []*big.Rat) Field {
	if len(given) == 0 {
		return Field{c, exact.PolyOf(0, 1)}
	}
	_, m := c.Primitive(c.FromRats(given).Num)
	return Field{c, m}
}

func whole(n exact.Integer) number { return number{Num: exact.Poly{n}.Trim(), Den: exact.One} }

func (k Field) times(u number, others ...number) number {
	for _, v := range others {
		k.Room(int64(len(v.Num))*u.Num.Bytes() + int64(len(u.Num))*v.Num.Bytes())
		u = k.Reduce(number{Num: k.MulPoly(u.Num, v.Num), Den: k.Mul(u.Den, v.Den)}, k.m)
	}
	return u
}

// plus returns u + n·v.
func (k Field) plus(u number, n int64, v number) number {
	sum := k.AddPoly(k.Scaled(u.Num, v.Den), k.Scaled(v.Num, k.Mul(exact.FromInt(n), u.Den)))
	return k.Reduce(number{Num: sum, Den: k.Mul(u.Den, v.Den)}, k.m)
}

func (k Field) equal(u, v number) bool { return len(k.plus(u, -1, v).Num) == 0 }

// written returns u as a certificate has it.
func written(u number) certificate.Number {
	coordinates := make(certificate.Number, len(u.Num))
	for i, a := range u.Num {
		coordinates[i] = new(big.Rat).SetFrac(a.Big(), u.Den.Big())
	}
	return coordinates
}

// A Quartic is the curve y² = twist·g(x) over L, where g is monic of degree 4.
type Quartic struct {
	Field
	g     [4]number // without the leading 1
	twist number
}

// NewQuartic checks that the factor of a Quotient is a monic quartic that divides G.
func NewQuartic(c *exact.Checker, G exact.Poly, given certificate.Quotient) Quartic {
	q := Quartic{Field: NewField(c, given.Field), twist: c.FromRats(given.Twist)}
	if len(given.Factor) != 5 || !q.equal(c.FromRats(given.Factor[4]), whole(exact.One)) {
		exact.Reject(KindQuotient, "the factor of a quotient is not a monic quartic")
	}
	for i := range q.g {
		q.g[i] = c.FromRats(given.Factor[i])
	}
	for _, rest := range q.remainder(G) {
		if len(rest.Num) > 0 {
			exact.Reject(KindQuotient, "the factor of a quotient does not divide the curve's polynomial")
		}
	}
	return q
}

// shift returns x·u + constant, modulo g.
func (q Quartic) shift(u [4]number, constant number) (next [4]number) {
	for i := range next {
		next[i], constant = q.plus(constant, -1, q.times(u[3], q.g[i])), u[i]
	}
	return next
}

// remainder returns f modulo g.
func (q Quartic) remainder(f exact.Poly) [4]number {
	zero := whole(exact.Zero)
	u := [4]number{zero, zero, zero, zero}
	for i := f.Degree(); i >= 0; i-- {
		u = q.shift(u, whole(f[i]))
	}
	return u
}

// Norm returns that of f from L[x]/(g) to L: the determinant of f, x·f, x²·f and x³·f,
// by the minors of its first two rows and of its last two.
func (q Quartic) Norm(f exact.Poly) exact.RatPoly {
	rows := [4][4]number{q.remainder(f)}
	for i := 1; i < 4; i++ {
		rows[i] = q.shift(rows[i-1], whole(exact.Zero))
	}
	minor := func(row, i, j int) number {
		return q.plus(q.times(rows[row][i], rows[row+1][j]), -1, q.times(rows[row][j], rows[row+1][i]))
	}
	norm := whole(exact.Zero)
	for _, p := range [6][4]int{{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}} { // even permutations
		norm = q.plus(norm, 1, q.times(minor(0, p[0], p[1]), minor(2, p[2], p[3])))
	}
	return norm
}

// Serves reports whether the twist times the norms is the square of the root.
func (q Quartic) Serves(norms []exact.RatPoly, root certificate.Number) bool {
	return q.equal(q.times(q.twist, norms...), q.times(q.FromRats(root), q.FromRats(root)))
}

// coefficients returns those of twist·g, constant term first.
func (q Quartic) coefficients() (f [5]number) {
	for i, a := range q.g {
		f[i] = q.times(q.twist, a)
	}
	f[4] = q.twist
	return f
}

// Poly returns twist·g.
func (q Quartic) Poly() (f certificate.Poly) {
	for _, a := range q.coefficients() {
		f = append(f, written(a))
	}
	for len(f) > 0 && len(f[len(f)-1]) == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// jacobian returns A = −27·I and B = −27·J.
func (q Quartic) jacobian() (A, B number) {
	f := q.coefficients()
	e, d, c, b, a := f[0], f[1], f[2], f[3], f[4]
	A = q.plus(q.plus(q.plus(whole(exact.Zero), -324, q.times(a, e)), 81, q.times(b, d)), -27, q.times(c, c))
	B = q.plus(q.plus(whole(exact.Zero), -1944, q.times(a, c, e)), -243, q.times(b, c, d))
	B = q.plus(q.plus(q.plus(B, 729, q.times(a, d, d)), 729, q.times(e, b, b)), 54, q.times(c, c, c))
	return A, B
}
