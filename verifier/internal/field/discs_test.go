package field

import (
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// plantedDisc returns a cubic that is a square at the integer t. Its coefficients
// have valuations near those at which the rules start to hold.
func plantedDisc(r *rand.Rand, w *ideal, t number) poly {
	g, slope := someFieldPoly(r, w.order, 3), r.IntN(2*w.e+2)
	for i := range g {
		g[i] = w.times(g[i], w.power(w.uniformizer, max(0, slope*(i-r.IntN(2))+r.IntN(3)-1)))
	}
	g[0] = w.power(someNumber(r, w.order), 2)
	return w.substitute(g, w.negated(t), numberOne)
}

// leafValues returns the values at some points of the disc, if it passes as a leaf.
func leafValues(r *rand.Rand, l *covering, d disc, planted number) (values []uint64) {
	if l.steep(d.u, 1, 0) || exact.Try(func() { l.checkLeaf(d, planted) }) != nil {
		return nil
	}
	for range 8 {
		x := someNumber(r, l.w.order)
		if y := l.evaluate(d.u, x, numberOne); !y.isZero() && l.classOf(y) == 0 {
			values = append(values, l.valueIn(d, x))
		}
	}
	return values
}

func TestDiscsOverAFieldHideNoPlantedPoint(t *testing.T) {
	compared := 0
	eachKnownField(t, func(t *testing.T, known knownField, o *order) {
		r := rand.New(rand.NewPCG(13, 14))
		for _, at := range known.above2And3() {
			local, w := at.local(o)
			l := &covering{local, w}
			for range 30 {
				x := someNumber(r, o)
				d := disc{centre: numberZero, radius: numberOne, u: plantedDisc(r, w, x)}
				if !o.isSquarefree(d.u) {
					continue
				}
				if exact.Try(func() { l.checkNode(d, certificate.Disc{Kind: certificate.Void}) }) == nil {
					t.Errorf("above %d: %v is void, but a square at %v", at.P, d.u, x)
				}
				l.pairings, l.values = []pairing{l.prepare(someUnit(r, o, d.u))}, []uint64{0, 1}
				for _, value := range leafValues(r, l, d, x) {
					if compared++; value != l.valueIn(d, x) {
						t.Errorf("above %d: the leaf %v has two values", at.P, d.u)
					}
				}
			}
		}
	})
	if compared < 200 {
		t.Errorf("only %d points of leaves were compared", compared)
	}
}
