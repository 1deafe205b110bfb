package verifier

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
)

// A ratPoly is the polynomial num/den over Q, with den > 0.
type ratPoly struct {
	num poly
	den integer
}

// A curve is y² + h·y = f, or (2y + h)² = r; if h = 0 then r = f.
type curve struct {
	h, r ratPoly
}

// evenDegree returns 2g + 2, for the right side of a curve of genus g.
func evenDegree(f poly) int { return len(f) &^ 1 }

func fromRat(q *big.Rat) fraction { return fraction{fromBig(q.Num()), fromBig(q.Denom())} }

func fromNumber(u certificate.Number) fraction {
	if len(u) == 0 {
		return fraction{zero, one}
	}
	return fromRat(u[0])
}

// fromPoly puts numbers over their least common denominator.
func (c *checker) fromPoly(f certificate.Poly) ratPoly {
	g := ratPoly{make(poly, len(f)), one}
	for _, u := range f {
		den := fromNumber(u).den
		g.den = c.mul(g.den, c.quo(den, c.gcd(g.den, den)))
	}
	c.room(8 * int64(len(f)) * g.den.words())
	for i, u := range f {
		q := fromNumber(u)
		g.num[i] = c.mul(q.num, c.quo(g.den, q.den))
	}
	return g
}

func (c *checker) readCurve(given certificate.Curve) curve {
	r, h := c.fromPoly(given.F), c.fromPoly(given.H)
	if len(h.num) > 0 {
		square := c.mul(h.den, h.den)
		r.num = c.addPoly(r.num.each(c.mul, c.mul(fromInt(4), square)), c.mulPoly(h.num, h.num).each(c.mul, r.den))
		r.den = c.mul(r.den, square)
	}
	if r.num.degree() < 3 {
		reject(kindCurve, "the curve has degree below 3")
	}
	if r.num.degree() > certificate.MaxDegree {
		reject(KindLimit, "the degree of the curve is %d, past the limit of %d", r.num.degree(), certificate.MaxDegree)
	}
	if !c.squarefree(r.num) {
		reject(kindCurve, "the curve has a repeated root")
	}
	return curve{h, r}
}

// squarefree tries reduction modulo primes first, which is far cheaper.
func (c *checker) squarefree(f poly) bool {
	for _, prime := range []int64{524287, 1000003, 1<<61 - 1} {
		p := fromInt(prime)
		if g := f.each(c.mod, p); len(g) == len(f) && c.coprimeMod(g, c.derivative(g), p) {
			return true
		}
	}
	defer c.restore(c.memory)
	return c.euclid(f, c.derivative(f)) != nil
}

// model returns G = Scale²·(Cx+D)^(2g+2)·r((Ax+B)/(Cx+D)).
func (c *checker) model(r ratPoly, m *certificate.Model) poly {
	if m != nil {
		matrix, scale := c.fromPoly(certificate.Poly{m.B, m.A, m.D, m.C}), fromNumber(m.Scale)
		e := matrix.num
		if scale.num == zero || c.mul(e[1], e[2]).cmp(c.mul(e[0], e[3])) == 0 {
			reject(kindModel, "the change of model is not invertible")
		}
		n, g, power := evenDegree(r.num), poly{}, poly{c.pow(scale.num, 2)}
		for i := n; i >= 0; i-- { // Horner's rule
			c.room(2 * (g.bytes() + power.bytes())) // for these and the next
			g = c.addPoly(c.mulPoly(g, e[:2]), power.each(c.mul, r.num.at(i)))
			power = c.mulPoly(power, e[2:])
		}
		r = ratPoly{g, c.mul(r.den, c.mul(c.pow(scale.den, 2), c.pow(matrix.den, n)))}
	}
	if len(r.num.each(c.mod, r.den)) > 0 {
		reject(kindModel, "the model does not have integer coefficients")
	}
	return r.num.each(c.quo, r.den)
}
