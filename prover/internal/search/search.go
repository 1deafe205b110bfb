// Package search looks for rational points of small height.
package search

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nfpoints"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/model"
)

// All returns the x-coordinates of the points up to a height. It may leave out
// infinity and the roots of g.
func All(s *pari.Session, k *parinf.Field, c model.Curve, height int) (points []model.X) {
	if height == 0 {
		return nil
	}
	if !c.K.IsQ() {
		return Moved(s, k, c.G, nil, height)
	}
	for _, x := range affinePoints(s, zx.FromRats(c.G), height, 0) {
		points = append(points, model.X{Value: nf.Rat(x)})
	}
	return points
}

// Affine returns the x up to a height at which g is a non-zero square.
func Affine(s *pari.Session, g zx.Poly, height int) []*big.Rat { return affinePoints(s, g, height, 0) }

// affinePoints returns the x up to a height at which g is a non-zero square.
func affinePoints(s *pari.Session, g zx.Poly, height, onlyOne int) (points []*big.Rat) {
	s.Scope(func() {
		for _, point := range s.Call("hyperellratpoints", s.IntPoly(pari.X, ForPARI(g)), s.Small(height), s.Small(onlyOne)).Items() {
			// PARI 2.15 can give a root r of g as 1/r. Factoring finds the roots.
			if sign := point.At(1).Rat().Sign(); sign > 0 || sign < 0 && onlyOne == 1 {
				points = append(points, point.At(0).Rat())
			}
		}
	})
	return points
}

// ForPARI returns g times a square, for hyperellratpoints. If infinity or 0 is a root, and the next
// coefficient has only primes below 1,000, that function lists all their products. With 30 primes it
// runs out of memory, and with 60 it crashes. A larger prime keeps it from trying.
func ForPARI(g zx.Poly) zx.Poly {
	const few, largePrime = 12, 1009
	many := func(n *big.Int) bool {
		count := 0
		for _, p := range fp.Primes(largePrime) {
			if fp.New(uint64(p)).Int(n) == 0 {
				count++
			}
		}
		return count > few
	}
	if len(g)%2 == 0 && many(zx.Lead(g)) || g[0].Sign() == 0 && many(g[1]) {
		return zx.Scale(g, big.NewInt(largePrime*largePrime))
	}
	return g
}

// First returns some x up to a height at which g is a non-zero square, or nil. It
// uses PARI's version of Stoll's ratpoints.
func First(s *pari.Session, g zx.Poly, height int) *big.Rat {
	if points := affinePoints(s, g, height, 1); len(points) > 0 {
		return points[0]
	}
	return nil
}

// Moved is All over a number field, on the model y² = g to which a change leads. It gives the x of
// the model before the change.
func Moved(s *pari.Session, k *parinf.Field, g nf.Poly, change *certificate.Model, height int) (points []model.X) {
	if height == 0 {
		return nil
	}
	for point := range nfpoints.Search(s, k, g, height) {
		points = append(points, model.X{Infinite: point.Infinite, Value: point.X}.Before(k.K, change))
	}
	return points
}

// Reduced is All over Q on a reduced model, if that is smaller than the
// user's. A point of small height there may have any height here.
func Reduced(s *pari.Session, c model.Curve, height int) (points []model.X) {
	f, content := zx.Primitive(zx.FromRats(c.G))
	size, odd := zx.BitLen(f), len(f)%2 == 0
	// Reduction needs an even degree, which x = r + 1/u gives if f(r) ≠ 0.
	r, one := new(big.Int), big.NewInt(1)
	if odd {
		for zx.Eval(f, r).Sign() == 0 {
			r.Add(r, one)
		}
		f = zx.Reverse(zx.Shift(f, r, one), len(f))
	}
	form := model.Reduce(s, f)
	if !form.Moved() || zx.BitLen(form.F) >= size {
		return nil
	}
	add := func(a, b *big.Int) {
		x, z := form.Apply(a, b)
		if odd {
			x, z = z.Add(z, new(big.Int).Mul(r, x)), x
		}
		if z.Sign() != 0 {
			points = append(points, model.X{Value: nf.Rat(new(big.Rat).SetFrac(x, z))})
		}
	}
	g := zx.Scale(form.F, content.Mul(content, form.Scalar))
	if _, square := zx.IsSquare(zx.Lead(g)); square {
		add(one, new(big.Int))
	}
	for _, x := range affinePoints(s, g, height, 0) {
		add(x.Num(), x.Denom())
	}
	return points
}

// smallHeight bounds a search that takes a few microseconds, and finds most of
// the points that any search finds.
const smallHeight = 12

// Small returns an x = a/b of the least height, up to the given one and to
// smallHeight, at which g, of even degree, is a square. Where machine words would overflow, it
// tries only 0 and ±1.
func Small(g zx.Poly, height int) (a, b int64, ok bool) {
	room := 62 - zx.BitLen(g) - bits.Len(uint(len(g)))
	if room < len(g) {
		for _, x := range []int64{0, 1, -1} {
			if _, square := zx.IsSquare(zx.Eval(g, big.NewInt(x))); square {
				return x, 1, true
			}
		}
		return 0, 0, false
	}
	coefficients := lists.Map(g, (*big.Int).Int64)
	square := func(a, b int64) bool {
		value, power := int64(0), int64(1)
		for i := len(coefficients) - 1; i >= 0; i-- {
			value, power = value*a+coefficients[i]*power, power*b
		}
		root := int64(math.Round(math.Sqrt(float64(max(value, 0)))))
		return root*root == value
	}
	if square(0, 1) {
		return 0, 1, true
	}
	for h := int64(1); h <= min(int64(height), smallHeight, 1<<(room/(len(g)-1))); h++ {
		for other := int64(1); other <= h; other++ {
			for _, x := range [...][2]int64{{h, other}, {-h, other}, {other, h}, {-other, h}} {
				if (h|other)&1 == 1 && square(x[0], x[1]) {
					return x[0], x[1], true
				}
			}
		}
	}
	return 0, 0, false
}
