package verifier

import "github.com/twocover/twocover/certificate"

// An order is a subring O of the field with a Z-basis ω. Its elements are
// vectors of integer coordinates on ω.
type order struct {
	*field
	basis   []number
	inverse matrix  // row i is den·bⁱ
	den     integer // positive
	table   []matrix
}

// checkOrder checks that the numbers are a basis of a ring.
func (k *field) checkOrder(given []certificate.Number) *order {
	n := k.degree()
	if len(given) != n {
		reject(kindOrder, "the order has %d generators, in a field of degree %d", len(given), n)
	}
	o, rows := &order{field: k, den: one}, make(matrix, n)
	for i := range rows {
		o.basis = append(o.basis, k.read(given[i]))
		k.hold(o.basis[i].bytes())
		rows[i] = beside(o.basis[i].num, n, i, o.basis[i].den)
	}
	if rows = k.eliminate(rows, n, zero); len(rows) < n {
		reject(kindOrder, "the generators of the order are linearly dependent")
	}
	for i, row := range rows {
		o.den = k.mul(o.den, k.quo(row[i].abs(), k.gcd(o.den, row[i])))
	}
	for i, row := range rows {
		o.inverse = append(o.inverse, k.scaled(row[n:], k.quo(o.den, row[i])))
		k.hold(o.inverse[i].bytes())
	}
	o.member(numberOne, "1")
	o.table = make([]matrix, n) // table[i][j] is ωᵢωⱼ
	for i, u := range o.basis {
		for _, v := range o.basis {
			product := o.member(k.times(u, v), "a product of two of its generators")
			o.table[i] = append(o.table[i], product)
			k.hold(product.bytes())
		}
	}
	return o
}

// coordinates returns the coordinates of u on ω, not always in lowest terms.
func (o *order) coordinates(u number) (vector poly, den integer) {
	return o.apply(u.num, o.inverse), o.mul(u.den, o.den)
}

// denominator returns the least positive integer d with d·u in the order.
func (o *order) denominator(u number) integer { return o.ratio(o.coordinates(u)).den }

// member checks that u lies in the order, and returns its coordinates.
func (o *order) member(u number, name string) poly {
	lowest := o.ratio(o.coordinates(u))
	if lowest.den != one {
		reject(kindOrder, "the order does not hold %s", name)
	}
	return lowest.num
}

// fromCoordinates returns the number with the given coordinates.
func (o *order) fromCoordinates(vector poly) number {
	u := numberZero
	for i, a := range vector {
		u = o.plus(u, o.times(whole(a), o.basis[i]))
	}
	return u
}

// multiplier returns the matrix of multiplication by an element.
func (o *order) multiplier(vector poly) matrix {
	m := make(matrix, o.degree())
	for i := range m {
		m[i] = o.apply(vector, o.table[i])
		o.hold(m[i].bytes())
	}
	return m
}
