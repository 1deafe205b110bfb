package genus1

import (
	"math"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// unitHeight is that of a search on one quartic that takes about a millisecond.
const unitHeight = 10000

// Search is the strategy.QuarticSearch: the work of Descend, and then a longer search.
func Search(s *pari.Session, p *strategy.Prover, cubic arith.Curve, known []nf.Elem, effort int, found func(x nf.Elem)) (exhausted bool) {
	d, k := newCurve(p, cubic), field{parinf.New(s, nf.Q), s}
	defer func() { // even if time runs out
		for _, point := range d.generators {
			found(point.X)
		}
	}()
	if err := d.firstOverQ(k); err != nil {
		s.Fail(err)
	}
	var points []certificate.Point
	for _, x := range known {
		points = append(points, certificate.Point{X: x})
	}
	if d.start(k, points); !d.spans() {
		d.second(k)
	}
	// Each round costs nine times the one before, and a point that it finds spares the next.
	for height, left := float64(p.SearchHeight), float64(effort); d.open() > 0; {
		next := min(3*height, unitHeight*math.Sqrt(left/float64(d.open())))
		if next < 1.5*height {
			break
		}
		height, left = next, max(left-float64(d.open())*math.Pow(next/unitHeight, 2), 0)
		d.search(k, int(height))
	}
	return d.open() == 0
}

// open counts the classes that are not decided.
func (d *curve) open() (n int) {
	for _, class := range d.Classes {
		if class.Outcome == strategy.Undecided {
			n++
		}
	}
	return n
}
