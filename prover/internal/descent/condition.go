package descent

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/local"
)

// A localAlgebra is A at one place of k: the completions of each field above it.
type localAlgebra struct {
	place place
	above [][]*completion
}

func (a *algebra) at(v place) localAlgebra {
	l := localAlgebra{place: v, above: make([][]*completion, len(a.fields))}
	var marker element
	if v.marker != nil {
		marker = a.element(nf.Poly{v.marker})
	}
	for i, f := range a.fields {
		for _, c := range f.completions(v.p) {
			if marker == nil || c.marked(marker[i]) {
				l.above[i] = append(l.above[i], c)
			}
		}
	}
	return l
}

// class returns the coordinates of x in the local algebra modulo squares.
func (l localAlgebra) class(x element) (class f2.Vec) {
	offset := 0
	for i, list := range l.above {
		for _, c := range list {
			class.AddShifted(c.class(x[i]), offset)
			offset += c.dim
		}
	}
	return class
}

// A condition holds for the vectors whose class at one place, modulo scalars for
// even degree, is that of a local point.
type condition struct {
	localAlgebra
	constraint
	witnesses []nf.Elem // in genus 1, points whose classes span the image
}

// conditions returns those at the places above p whose norm is at most bound.
// A bound of 0 leaves none out.
func (g *group) conditions(p *big.Int, bound int) (list []*condition) {
	for _, v := range g.ground.above(p) {
		if bound == 0 || new(big.Int).Exp(p, big.NewInt(int64(v.f)), nil).Cmp(big.NewInt(int64(bound))) <= 0 {
			list = append(list, g.condition(v))
		}
	}
	return list
}

func (g *group) condition(v place) *condition {
	c := &condition{localAlgebra: g.at(v)}
	scalars := g.ignored(c.localAlgebra)
	c.columns = make([]f2.Vec, g.dim)
	offset := 0
	for i, list := range c.above {
		for _, w := range list {
			for j, class := range g.generatorClasses(i, w) {
				c.columns[g.parts[i].offset+j].AddShifted(class, offset)
			}
			offset += w.dim
		}
	}
	for j, column := range c.columns {
		c.columns[j], _ = scalars.Reduce(column)
	}
	sample := func(x nf.Elem) f2.Vec { return g.sampleClass(c.localAlgebra, scalars, x) }
	if g.genus() == 1 {
		c.allowed, c.witnesses = g.cosetImage(c.localAlgebra, sample)
	} else {
		c.allowed = image(g.cover(v.p, v.index).Patches(), sample)
	}
	return c
}

// localScalars returns the classes of the scalars.
func (a *algebra) localScalars(l localAlgebra) *f2.Span {
	scalars := new(f2.Span)
	for _, u := range l.place.scalars() {
		scalars.Add(l.class(a.element(nf.Poly{u})))
	}
	return scalars
}

// ignored returns the local classes that the descent does not tell from 1.
func (a *algebra) ignored(l localAlgebra) *f2.Span {
	if a.even() {
		return a.localScalars(l)
	}
	return new(f2.Span)
}

// sampleClass returns the class of x − θ modulo the scalars.
func (a *algebra) sampleClass(l localAlgebra, scalars *f2.Span, x nf.Elem) f2.Vec {
	class, _ := scalars.Reduce(l.class(a.element(nf.Poly{x, nf.Int64(-1)})))
	return class
}

// holdAll reports whether v meets every condition.
func holdAll(conditions []*condition, v f2.Vec) bool {
	return !slices.ContainsFunc(conditions, func(c *condition) bool { return !c.holds(v) })
}

// image returns the classes of the points in the patches.
func image(patches []local.Patch, class func(x nf.Elem) f2.Vec) (flats []*flat) {
	seen := map[string]bool{}
	for _, patch := range patches {
		var span *flat
		for _, x := range patch {
			span = span.join(class(x))
		}
		if key := span.origin.Key(); span.directions.Dim() > 0 {
			flats = append(flats, span)
		} else if !seen[key] {
			flats, seen[key] = append(flats, span), true
		}
	}
	return flats
}
