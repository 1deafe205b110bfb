package genus1

import (
	"fmt"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/quartic"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// markKnown marks the classes of the origin, of the smallest points, and of the torsion.
func (d *curve) markKnown(k field) {
	d.record(0, d.lift(k, 0, certificate.Point{Infinite: true}), certificate.Point{Infinite: true})
	for i := 1; i < len(d.Classes) && d.k.IsQ(); i++ {
		d.Classes[i].small = tinyPoint(d.Classes[i].covering.G, d.prover.SearchHeight)
	}
	for i := range d.Classes {
		if class := d.Classes[i]; class.small != nil && class.Outcome != strategy.Point {
			d.mark(k, i, *class.small)
		}
	}
	if d.spans() {
		return
	}
	for _, p := range d.evenTorsion(k) {
		if i := d.classOf(k, p); d.Classes[i].Outcome != strategy.Point {
			d.mark(k, i, d.lift(k, i, p))
		}
	}
}

// spans reports whether every class has a point.
func (d *curve) spans() bool { return len(d.generators) == d.SelmerRank }

// evenTorsion returns the x-coordinates of generators of the torsion of E(k), if
// its order is even. They can be too large for a search.
func (d *curve) evenTorsion(k field) (points []certificate.Point) {
	if d.TorsionRank == 0 {
		return nil
	}
	for _, x := range k.s.Call(`(K, r)->my([c, c2, c1, c0] = Vec(r), a = [0, c2, 0, c * c1, c^2 * c0]);
		[P[1] / c | P <- elltors(if(#K.zk > 1, ellinit(a, K), ellinit(a)))[3]]`, k.NF, k.Poly(d.r)).Items() {
		points = append(points, certificate.Point{X: k.ToElem(x)})
	}
	return points
}

// given checks a point of the user's curve, and returns the x of its image on E.
func (d *curve) given(k field, user model.Curve, p certificate.Point) (_ certificate.Point, err error) {
	if len(p.Y) == 0 {
		p, err = user.PointAt(k, model.X{Infinite: p.Infinite, Value: d.k.Reduce(p.X)})
	}
	if err != nil {
		return p, err
	}
	x, err := user.Abscissa(p)
	if p = (certificate.Point{Infinite: x.Infinite, X: x.Value}); err != nil || !d.Jacobian {
		return p, err
	}
	return quartic.OfJacobian(d.k, d.k.CompleteSquare(user.F, user.H)).Below(d.k, p), nil
}

// maxHalvings ends the work on a point that depends on the known ones.
const maxHalvings = 16

// use takes a point of E, of which only x counts. If its class has a point already, it
// goes on with half of their sum, so any point that is independent of the others helps.
func (d *curve) use(k field, p certificate.Point) {
	seen := map[string]bool{}
	for !p.Infinite && !d.spans() && !seen[nf.Format(p.X)] && len(seen) < maxHalvings {
		seen[nf.Format(p.X)] = true
		i := d.classOf(k, p)
		known := d.Classes[i]
		switch {
		case known.Outcome != strategy.Point:
			d.mark(k, i, d.lift(k, i, p))
			return
		case i > 0 && nf.Equal(p.X, known.Point.X):
			return
		case i > 0:
			p = d.sum(d.onCurve(k, p), known.Point)
		}
		p = d.half(k, p)
	}
}

// half returns the x of a point whose double is ±p, for an affine p in 2E(k). The double of
// a point has the x-coordinate (r′²/4r − r₂)/r₃ − 2x.
func (d *curve) half(k field, p certificate.Point) certificate.Point {
	slope := nf.Derivative(d.r)
	line := nf.Poly{nf.Add(d.k.Mul(p.X, d.r[3]), d.r[2]), nf.Add(d.r[3], d.r[3])}
	for _, x := range k.Roots(nf.PolySub(d.k.PolyMul(slope, slope), d.k.PolyScale(d.k.PolyMul(line, d.r), nf.Int64(4)))) {
		if _, ok := k.Sqrt(d.k.Eval(d.r, x)); ok {
			return certificate.Point{X: x}
		}
	}
	k.s.Fail(errNoGroup)
	return p
}

// classOf returns the index of the class of an affine point of E.
func (d *curve) classOf(k field, p certificate.Point) (index int) {
	mu := nf.Poly{p.X, nf.Int64(-1)}
	if cofactor, value := d.k.PolyDivMod(d.r, mu); len(value) == 0 {
		mu = nf.PolySub(mu, cofactor)
	}
	var elements []nf.Poly
	for bit := range d.SelmerRank {
		elements = append(elements, d.Classes[1<<bit].Delta)
	}
	elements = append(elements, mu)
	for i, e := range elements {
		elements[i] = d.k.PolyScale(e, nf.Lead(d.r))
	}
	vectors, ok := quartic.Characters(k.s, k.Field, d.r, elements, func(vectors []f2.Vec, _ int) bool {
		return len(f2.Kernel(vectors[:d.SelmerRank])) == 0
	})
	if !ok {
		k.s.Fail(errNoGroup)
	}
	for _, relation := range f2.Kernel(vectors) {
		return int(relation[0]) &^ (1 << d.SelmerRank)
	}
	k.s.Fail(errNoGroup)
	return 0
}

// mark takes a point on the quartic of a class i that had none, and gives points to its
// whole coset, so that the classes with points stay a subgroup. It records all or nothing.
func (d *curve) mark(k field, i int, p certificate.Point) {
	below := func(i int, p certificate.Point) certificate.Point {
		return d.onCurve(k, d.Classes[i].covering.Below(d.k, p))
	}
	image := below(i, p)
	found := map[int][2]certificate.Point{i: {p, image}}
	for j := 1; j < len(d.Classes); j++ {
		if d.Classes[j].Outcome != strategy.Point {
			continue
		}
		if small := d.Classes[i^j].small; small != nil {
			found[i^j] = [2]certificate.Point{*small, below(i^j, *small)}
		} else {
			sum := d.sum(image, d.Classes[j].Point)
			found[i^j] = [2]certificate.Point{d.lift(k, i^j, sum), sum}
		}
	}
	for j := range found {
		if d.Classes[j].Outcome == strategy.Descent {
			d.contradiction(k.s, j)
		}
	}
	for j, points := range found {
		d.record(j, points[0], points[1])
	}
	d.generators = append(d.generators, image)
}

func (d *curve) record(i int, above, below certificate.Point) {
	class := &d.Classes[i]
	class.Outcome, class.QuarticPoint, class.Point = strategy.Point, above, below
}

// lift lifts a point of E, of which only x counts, to the quartic of its class i.
func (d *curve) lift(k field, i int, p certificate.Point) (lifted certificate.Point) {
	k.s.Scope(func() {
		var ok bool
		if lifted, ok = d.Classes[i].covering.Lift(k.Field, p); !ok {
			d.contradiction(k.s, i)
		}
	})
	return lifted
}

func (d *curve) contradiction(s *pari.Session, i int) {
	class := d.Classes[i]
	s.Fail(fmt.Errorf("internal error: a point of the class %s contradicts its quartic %s", nf.FormatPoly(class.Delta, "t"), class.Quartic))
}

// onCurve gives a y to the x of a point of E.
func (d *curve) onCurve(k field, p certificate.Point) certificate.Point {
	var rooter model.Rooter = k
	if d.k.IsQ() {
		rooter = model.Rationals{}
	}
	return d.model.KnownPoint(k.s, rooter, model.X{Infinite: p.Infinite, Value: p.X})
}

// sum returns ±(p + q), for affine points with different x. The chord of slope m meets
// Y² = r where r − (mx + …)² vanishes.
func (d *curve) sum(p, q certificate.Point) certificate.Point {
	k, h := d.k, d.Curve.H
	completed := func(p certificate.Point) nf.Elem {
		if len(h) == 0 {
			return p.Y
		}
		return nf.Add(nf.Add(p.Y, p.Y), k.Eval(h, p.X))
	}
	start := completed(p)
	m := k.Div(nf.Sub(start, completed(q)), nf.Sub(p.X, q.X))
	x := nf.Sub(k.Div(nf.Sub(k.Mul(m, m), d.r[2]), d.r[3]), nf.Add(p.X, q.X))
	y := nf.Add(start, k.Mul(m, nf.Sub(x, p.X)))
	if len(h) > 0 {
		y = k.Div(nf.Sub(y, k.Eval(h, x)), nf.Int64(2))
	}
	return certificate.Point{X: x, Y: y}
}
