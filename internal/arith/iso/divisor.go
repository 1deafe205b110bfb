package iso

import "github.com/twocover/twocover/internal/arith/nf"

// Polynomial returns the G for which m, which may be nil, is the model y² = G of c.
func (m *Model) Polynomial(c Curve) nf.Poly {
	k, r := nf.Q, c.completed()
	if m == nil {
		return r
	}
	return k.PolyScale(k.Substitute(r, formDegree(r), m.A, m.B, m.C, m.D), k.Mul(m.Scale, m.Scale))
}

// pull returns f, as a form of degree n in the x of the model, in the x of the curve.
func (m *Model) pull(f nf.Poly, n int) nf.Poly {
	return nf.Q.Substitute(f, n, m.D, nf.Neg(m.B), nf.Neg(m.C), m.A)
}

// root returns the number whose square times R is the pull of G, for R of degree n.
func (m *Model) root(n int) nf.Elem {
	k := nf.Q
	return k.Mul(m.Scale, k.Pow(nf.Sub(k.Mul(m.A, m.D), k.Mul(m.B, m.C)), n/2))
}

// Divisor takes the points with u(x) = 0 and y = v(x) on the model m of c, which may
// be nil. It returns affine points of c in the same form, with u monic, that have the
// same class modulo the fibres of x. The polynomial u must be prime to the model's.
func (m *Model) Divisor(c Curve, u, v nf.Poly) (nf.Poly, nf.Poly) {
	if m == nil {
		m = new(identity())
	}
	k, n := nf.Q, formDegree(c.completed())
	if len(m.C) > 0 {
		u, v = avoiding(m.Polynomial(c), u, v, k.Div(nf.Neg(m.D), m.C))
	}
	v, u = k.PolyMod(v, u), m.pull(u, len(u)-1)
	u = k.PolyScale(u, k.Inv(nf.Lead(u)))
	// The pull of v is a form of the degree of y, but for a power of the denominator of x.
	excess := max(len(v)-1-n/2, 0)
	unit, _ := k.PolyInvMod(k.PolyMod(k.PolyScale(m.pull(nf.Ints(1), excess), m.root(n)), u), u)
	if v = k.PolyMul(m.pull(v, n/2+excess), unit); len(c.H) > 0 {
		v = k.PolyScale(nf.PolySub(v, c.H), k.Inv(nf.Int64(2)))
	}
	return u, k.PolyMod(v, u)
}

// avoiding returns a divisor on y² = g, in the class of (u, v), with no point above
// pole. The other zeros of y + v + c·u have that class. For all but two c they miss the
// pole, and for all but two more there are some.
func avoiding(g, u, v nf.Poly, pole nf.Elem) (nf.Poly, nf.Poly) {
	k := nf.Q
	if len(k.Eval(u, pole)) > 0 {
		return u, v
	}
	for w := v; ; w = nf.PolyAdd(w, u) {
		if rest, _ := k.PolyDivMod(nf.PolySub(g, k.PolyMul(w, w)), u); len(rest) > 1 && len(k.Eval(rest, pole)) > 0 {
			return rest, nf.PolySub(nil, w)
		}
	}
}

// Map takes a map x ↦ p/q from the first curve to y² = f, with qᴺ·f(p/q) = R·w² for the
// degree N of f as a form, and returns the same map from the second.
func (i Isomorphism) Map(p, q, f, w nf.Poly) (_, _, _ nf.Poly) {
	m, degree := &i.Change, max(len(p), len(q))-1
	return m.pull(p, degree), m.pull(q, degree), nf.Q.PolyScale(m.pull(w, (degree*formDegree(f)-i.n)/2), m.root(i.n))
}

// PointDivisor returns the divisor [u, v] on y² + hy = f of a point of the model that
// CompleteSquare gives.
func PointDivisor(k nf.Field, h nf.Poly, x, y nf.Elem) (u, v nf.Poly) {
	if len(h) > 0 {
		y = k.Div(nf.Sub(y, k.Eval(h, x)), nf.Int64(2))
	}
	return nf.Poly{nf.Neg(x), nf.Int64(1)}, nf.PolyTrim(nf.Poly{y})
}
