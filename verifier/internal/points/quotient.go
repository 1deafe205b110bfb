package points

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

// A quotient is a map x ↦ (p : q) that takes the x of each rational point of one
// curve to that of a rational point of the next (Lemma P1).
type quotient struct {
	from, to exact.RatPoly
	p, q     exact.Poly
	degree   int // 1 or 2
}

// checkMap checks a map from y² = r.
func checkMap(c *exact.Checker, r exact.RatPoly, given certificate.Map, index int) quotient {
	p, q := c.FromPoly(given.P), c.FromPoly(given.Q)
	m := quotient{r, rational.ReadCurve(c, certificate.Curve{F: given.F}).R, p.Num, q.Num, max(len(p.Num), len(q.Num)) - 1}
	if p.Den != exact.One || q.Den != exact.One || m.degree > 2 {
		exact.Reject(kindMap, "map %d must be given by integer polynomials of degree at most 2", index+1)
	}
	if m.resultant(c) == exact.Zero {
		exact.Reject(kindMap, "map %d is constant, or its polynomials share a factor", index+1)
	}
	c.Hold(m.to.Num.Bytes())
	w := c.FromPoly(given.W)
	left := c.Substitute(m.to.Num, rational.EvenDegree(m.to.Num), m.p, m.q, c.Mul(r.Den, c.Pow(w.Den, 2)))
	right := c.MulPoly(r.Num, c.MulPoly(w.Num, w.Num)).Each(c.Mul, m.to.Den.Neg())
	if len(c.AddPoly(left, right)) > 0 {
		exact.Reject(kindMap, "map %d does not lead to its curve", index+1)
	}
	return m
}

// resultant returns that of p and q as forms of the map's degree, up to sign, and
// 0 if both are constant.
func (m quotient) resultant(c *exact.Checker) exact.Integer {
	minor := func(i, j int) exact.Integer { return c.Sub(c.Mul(m.p.At(i), m.q.At(j)), c.Mul(m.p.At(j), m.q.At(i))) }
	if m.degree < 2 {
		return minor(0, 1)
	}
	return c.Sub(c.Pow(minor(0, 2), 2), c.Mul(minor(0, 1), minor(1, 2)))
}

// pullBack returns the x of the rational points of the first curve that map into images.
func (m quotient) pullBack(c *exact.Checker, images []abscissa) (xs []abscissa) {
	for _, image := range images {
		// The fibre is the roots of this form, which is not zero.
		fibre := c.AddPoly(m.p.Each(c.Mul, image.z), m.q.Each(c.Mul, image.x.Neg()))
		for _, x := range roots(c, fibre, m.degree) {
			if pointsAt(c, m.from, x) > 0 {
				c.Hold(64 + 8*(x.x.Words()+x.z.Words()))
				xs = append(xs, x)
			}
		}
	}
	return xs
}

// roots returns the distinct rational roots of a non-zero form of degree 1 or 2.
func roots(c *exact.Checker, f exact.Poly, degree int) (xs []abscissa) {
	if f.Degree() < degree {
		xs = append(xs, abscissa{exact.One, exact.Zero})
	}
	switch f.Degree() {
	case 1:
		xs = append(xs, abscissa{f[0].Neg(), f[1]})
	case 2:
		twice := c.Mul(exact.Two, f[2])
		if root, square := c.Sqrt(c.Sub(c.Pow(f[1], 2), c.Mul(c.Mul(exact.Two, twice), f[0]))); square {
			if xs = append(xs, abscissa{c.Sub(root, f[1]), twice}); root != exact.Zero {
				xs = append(xs, abscissa{c.Sub(root.Neg(), f[1]), twice})
			}
		}
	}
	return xs
}
