package field

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// An order is a subring O of the field with a Z-basis ω. Its elements are
// vectors of integer coordinates on ω.
type order struct {
	*field
	basis   []number
	inverse exact.Matrix  // row i is den·bⁱ
	den     exact.Integer // positive
	table   []exact.Matrix
}

// checkOrder checks that the numbers are a basis of a ring.
func (k *field) checkOrder(given []certificate.Number) *order {
	n := k.degree()
	if len(given) != n {
		exact.Reject(exact.KindOrder, "the order has %d generators, in a field of degree %d", len(given), n)
	}
	o, rows := &order{field: k, den: exact.One}, make(exact.Matrix, n)
	for i := range rows {
		o.basis = append(o.basis, k.read(given[i]))
		k.Hold(o.basis[i].bytes())
		rows[i] = exact.Beside(o.basis[i].Num, n, i, o.basis[i].Den)
	}
	if rows = k.Eliminate(rows, n, exact.Zero); len(rows) < n {
		exact.Reject(exact.KindOrder, "the generators of the order are linearly dependent")
	}
	for i, row := range rows {
		o.den = k.LCM(o.den, row[i])
	}
	for i, row := range rows {
		o.inverse = append(o.inverse, k.Scaled(row[n:], k.Quo(o.den, row[i])))
		k.Hold(o.inverse[i].Bytes())
	}
	o.member(numberOne, "1")
	o.table = make([]exact.Matrix, n) // table[i][j] is ωᵢωⱼ
	for i, u := range o.basis {
		for _, v := range o.basis {
			product := o.member(k.times(u, v), "a product of two of its generators")
			o.table[i] = append(o.table[i], product)
			k.Hold(product.Bytes())
		}
	}
	return o
}

// coordinates returns the coordinates of u on ω, not always in lowest terms.
func (o *order) coordinates(u number) (vector exact.Poly, den exact.Integer) {
	return o.Apply(u.Num, o.inverse), o.Mul(u.Den, o.den)
}

// denominator returns the least positive integer d with d·u in the order.
func (o *order) denominator(u number) exact.Integer { return o.ratio(o.coordinates(u)).Den }

// member checks that u lies in the order, and returns its coordinates.
func (o *order) member(u number, name string) exact.Poly {
	lowest := o.ratio(o.coordinates(u))
	if lowest.Den != exact.One {
		exact.Reject(exact.KindOrder, "the order does not hold %s", name)
	}
	return lowest.Num
}

// fromCoordinates returns the number with the given coordinates.
func (o *order) fromCoordinates(vector exact.Poly) number {
	u := numberZero
	for i, a := range vector {
		u = o.plus(u, o.times(whole(a), o.basis[i]))
	}
	return u
}

// multiplier returns the matrix of multiplication by an element.
func (o *order) multiplier(vector exact.Poly) exact.Matrix {
	m := make(exact.Matrix, o.degree())
	for i := range m {
		m[i] = o.Apply(vector, o.table[i])
		o.Hold(m[i].Bytes())
	}
	return m
}
