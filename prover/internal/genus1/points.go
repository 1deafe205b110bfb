package genus1

import (
	"fmt"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// markKnown marks the classes of the origin, of the torsion, and of the points
// that the first descent found.
func (d *descent) markKnown(k field, classes []strategy.SelmerClass) error {
	if err := d.setImage(k, 0, certificate.Point{Infinite: true}); err != nil {
		return err
	}
	for i, class := range classes[1:] {
		if len(class.Points) == 0 {
			continue
		}
		// This point is smaller than a sum may be, so it replaces one.
		if err := d.markImage(k, i+1, class.Points[0]); err != nil {
			return err
		}
	}
	for _, torsion := range d.evenTorsion(k) {
		for i, class := range d.Classes {
			if class.Outcome == strategy.Point {
				continue
			}
			if p, ok := class.model.Lift(k.Field, torsion); ok {
				if err := d.mark(k, i, p); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// evenTorsion returns the x-coordinates of generators of the torsion of E(k), if
// its order is even. They can be too large for a search.
func (d *descent) evenTorsion(k field) (points []certificate.Point) {
	if d.TorsionRank == 0 {
		return nil
	}
	for _, x := range k.s.Call(`(K, r)->my([c, c2, c1, c0] = Vec(r), a = [0, c2, 0, c * c1, c^2 * c0]);
		[P[1] / c | P <- elltors(if(#K.zk > 1, ellinit(a, K), ellinit(a)))[3]]`, k.NF, k.Poly(d.r)).Items() {
		points = append(points, certificate.Point{X: k.ToElem(x)})
	}
	return points
}

// mark records a point p on the quartic of class i, and keeps the classes with
// points a subgroup, by adding p to their points.
func (d *descent) mark(k field, i int, p certificate.Point) error {
	d.set(i, p)
	return d.addToAll(k, i)
}

// markImage is mark for a point of E.
func (d *descent) markImage(k field, i int, p certificate.Point) error {
	if err := d.setImage(k, i, p); err != nil {
		return err
	}
	return d.addToAll(k, i)
}

func (d *descent) addToAll(k field, i int) error {
	for j, other := range d.Classes {
		if other.Outcome == strategy.Point && d.Classes[i^j].Outcome != strategy.Point {
			if err := d.setImage(k, i^j, d.sum(d.Classes[i].Point, other.Point)); err != nil {
				return err
			}
		}
	}
	return nil
}

// setImage lifts a point of E, of which only x counts, to the quartic of class i.
func (d *descent) setImage(k field, i int, p certificate.Point) error {
	class := &d.Classes[i]
	lifted, ok := class.model.Lift(k.Field, p)
	if !ok || class.Outcome == strategy.Descent {
		return fmt.Errorf("a point of the class %s contradicts its quartic %s", nf.FormatPoly(class.Delta, "t"), class.Quartic)
	}
	d.set(i, lifted)
	return nil
}

func (d *descent) set(i int, p certificate.Point) {
	class := &d.Classes[i]
	class.Outcome, class.Reason, class.QuarticPoint, class.Point = strategy.Point, "", p, class.model.Image(p)
}

// sum returns the x-coordinate of ±p ± q, for affine points of different
// classes. The chord of slope m meets Y² = r where r − (mx + …)² vanishes.
func (d *descent) sum(p, q certificate.Point) certificate.Point {
	k := d.k
	completed := func(p certificate.Point) nf.Elem {
		if len(d.Curve.H) == 0 {
			return p.Y
		}
		return nf.Add(nf.Add(p.Y, p.Y), k.Eval(d.Curve.H, p.X))
	}
	m := k.Div(nf.Sub(completed(p), completed(q)), nf.Sub(p.X, q.X))
	return certificate.Point{X: nf.Sub(k.Div(nf.Sub(k.Mul(m, m), d.r[2]), d.r[3]), nf.Add(p.X, q.X))}
}
