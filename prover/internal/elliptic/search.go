package elliptic

import (
	"cmp"
	"slices"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nfpoints"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/quartic"
)

// maxCovers bounds the number of coverings that are searched at a time.
const maxCovers = 64

// makingShare is the ratio of the work on making quartics to that on searching them.
const makingShare = 4

// A search looks for points on the 2-coverings of the classes that have none. Any class may
// be the one with the smallest point, and the height that a search reaches grows only with the
// logarithm of its work. So most of that goes into the quartics of more classes, while there are
// any. Work is counted in ticks of about a nanosecond.
type search struct {
	covers            []*cover
	made              map[string]bool // the classes that have had a cover
	making, searching int64
	neighbours        []*neighbour
	paired, joined    bool // whether the pairing has been tried, and the neighbours sought
}

// A cover is the quartic of one class.
type cover struct {
	class   f2.Vec
	quartic quartic.Quartic
	*quartic.Search
}

// Search looks for points until they span, or until it has spent the effort, in all its calls.
// That is counted, in units of about a millisecond. It stops early if a neighbour shows that the
// other classes come from Sha. It returns Spans.
func (e *Curve) Search(s *pari.Session, effort int) (spans bool) {
	w := &e.search
	s.Scope(func() {
		k := parinf.New(s, e.k)
		for !e.Spans() && !e.Exhausted() && w.spent() < int64(effort)*1e6 {
			if !w.paired && w.spent() > int64(1+len(e.open)-len(e.Points))*e.coverTicks() {
				e.Pair(s)
				w.paired = true
				continue
			}
			if !w.joined && w.spent() > max(aloneTicks, 8*e.coverTicks()) {
				w.neighbours, w.joined = e.findNeighbours(s, k), true
				continue
			}
			// The curve that has had the least work goes on.
			var next *neighbour
			least := w.making + w.searching
			for _, n := range w.neighbours {
				if spent := n.search.spent(); spent < least && !n.Spans() {
					next, least = n, spent
				}
			}
			if next == nil {
				e.step(s, k)
			} else {
				next.step(s, k)
				e.take(s, k, next)
			}
		}
	})
	return e.Spans()
}

// aloneTicks is the least work on a curve before its neighbours are tried.
const aloneTicks = 50_000_000

// spent returns the work on a curve and on its neighbours.
func (w *search) spent() int64 {
	ticks := w.making + w.searching
	for _, n := range w.neighbours {
		ticks += n.search.spent()
	}
	return ticks
}

// Exhausted reports whether the pairing or the Selmer group of an isogenous curve shows, perhaps
// under GRH and with no certificate, that the rank is Lower.
func (e *Curve) Exhausted() bool {
	return len(e.open) == len(e.Points) || slices.ContainsFunc(e.search.neighbours, func(n *neighbour) bool { return n.Bound <= e.Lower() })
}

// step does the next piece of work on a curve whose points do not span.
func (e *Curve) step(s *pari.Session, k *parinf.Field) {
	w := &e.search
	if w.made == nil {
		w.made = map[string]bool{}
		e.addSmall(s, k)
		return
	}
	var open f2.Span
	for _, class := range e.open {
		open.Add(class)
	}
	w.covers = slices.DeleteFunc(w.covers, func(c *cover) bool { return e.explained.Contains(c.class) || !open.Contains(c.class) })
	if len(w.covers) == 0 || w.making <= makingShare*w.searching && len(w.covers) < maxCovers {
		// With no open cover, some member of the basis has had none.
		if class := e.nextClass(); class != nil {
			e.addCover(s, k, class)
			return
		}
	}
	e.advance(s, k, slices.MinFunc(w.covers, func(a, b *cover) int { return cmp.Compare(a.Ticks(), b.Ticks()) }))
}

// The search on the curve itself has this height, and ends after so many points.
const smallHeight, smallPoints = 100, 24

// addSmall takes the smallest points of the curve that have new classes. They cost no quartic,
// and are plainer than those of a class that was picked blindly.
func (e *Curve) addSmall(s *pari.Session, k *parinf.Field) {
	seen := 0
	for found := range nfpoints.Search(s, k, e.g, smallHeight) {
		if p := (point{x: found.X, y: found.Y}); !found.Infinite && !e.explained.Contains(e.class(s, k, p)) {
			e.add(s, k, p)
		}
		if seen++; seen == smallPoints || e.Spans() {
			return
		}
	}
}

// nextClass returns an open class with no point and no cover, or nil. The basis comes first, and then
// the rest in order.
func (e *Curve) nextClass() f2.Vec {
	fresh := func(class f2.Vec) bool { return !e.search.made[class.Key()] && !e.explained.Contains(class) }
	if i := slices.IndexFunc(e.open, fresh); i >= 0 {
		return e.open[i]
	}
	for bits := uint64(3); bits < 1<<min(len(e.open), 16); bits++ {
		if class := (f2.Vec{bits}).Combine(e.open); fresh(class) {
			return class
		}
	}
	return nil
}

// addCover makes the quartic of a class, and tries its smallest points.
func (e *Curve) addCover(s *pari.Session, k *parinf.Field, class f2.Vec) {
	w, c := &e.search, &cover{class: class, quartic: e.quartic(s, k, class)}
	w.made[class.Key()] = true
	c.Search = quartic.NewSearch(s, k, c.quartic.G)
	w.covers, w.making = append(w.covers, c), w.making+c.Ticks()
	e.advance(s, k, c)
}

// quartic returns that of a class, for the δ that delta gives.
func (e *Curve) quartic(s *pari.Session, k *parinf.Field, class f2.Vec) quartic.Quartic {
	q, made := e.quartics[class.Key()]
	if made {
		return q
	}
	var err error
	s.Scope(func() {
		defer s.SetPrecision(128)
		q, err = quartic.New(s, k, arith.Curve{Field: e.k.Modulus(), F: e.g}, e.delta(class))
	})
	if err != nil {
		s.Fail(err)
	}
	e.quartics[class.Key()], e.search.making = q, e.search.making+e.coverTicks()
	return q
}

// coverTicks is about the cost of a quartic.
func (e *Curve) coverTicks() int64 {
	degree := int64(e.k.Degree())
	return 1_000_000 * degree * degree * degree
}

func (e *Curve) advance(s *pari.Session, k *parinf.Field, c *cover) {
	before := c.Ticks()
	found, ok := c.Next(s, k)
	if e.search.searching += c.Ticks() - before; ok {
		image := c.quartic.Image(found)
		if e.add(s, k, point{x: image.X, y: image.Y}); !e.explained.Contains(c.class) {
			s.Fail(errInconsistent)
		}
	}
}

// delta returns a polynomial in θ with a class.
func (e *Curve) delta(class f2.Vec) nf.Poly {
	product := nf.Ints(1)
	for i := range class.Ones {
		product = e.k.PolyMod(e.k.PolyMul(product, e.selmer.Basis[i]), e.g)
	}
	return product
}
