package verifier

import "github.com/twocover/twocover/certificate"

// checkPoint checks that (2y + h)² = r at the point, or y² = r if h = 0.
func (c *checker) checkPoint(curve curve, point certificate.Point) {
	y := fromNumber(point.Y)
	var h, r fraction
	if point.Infinite {
		n := evenDegree(curve.r.num)
		h, r = fraction{curve.h.num.at(n / 2), curve.h.den}, fraction{curve.r.num.at(n), curve.r.den}
	} else {
		x := fromNumber(point.X)
		h, r = c.evalRat(curve.h, x), c.evalRat(curve.r, x)
	}
	if len(curve.h.num) > 0 {
		y = fraction{c.add(c.mul(c.mul(two, y.num), h.den), c.mul(h.num, y.den)), c.mul(y.den, h.den)}
	}
	if c.mul(c.pow(y.num, 2), r.den).cmp(c.mul(c.pow(y.den, 2), r.num)) != 0 {
		reject(kindPoint, "the point %s is not on the curve", pointText(point))
	}
}

func (c *checker) evalRat(f ratPoly, x fraction) fraction {
	return fraction{c.eval(f.num, x.num, x.den), c.mul(f.den, c.pow(x.den, max(0, f.num.degree())))}
}
