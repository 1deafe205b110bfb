package descent

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
)

// A flat is an affine subspace that is built up from its points. The nil flat is
// empty.
type flat struct {
	origin     f2.Vec
	directions f2.Span
}

// join enlarges f to hold v, and returns it.
func (f *flat) join(v f2.Vec) *flat {
	if f == nil {
		return &flat{origin: v}
	}
	f.directions.Add(f2.Sum(f.origin, v))
	return f
}

// A constraint holds for v if the sum of the columns that v selects lies in one
// of the allowed flats.
type constraint struct {
	columns []f2.Vec
	allowed []*flat
}

func (c *constraint) holds(v f2.Vec) bool {
	image := v.Combine(c.columns)
	return slices.ContainsFunc(c.allowed, func(f *flat) bool { return f.directions.Contains(f2.Sum(image, f.origin)) })
}

// A space is a non-empty affine space of candidates, with independent directions.
type space struct {
	origin     f2.Vec
	directions []f2.Vec
}

// coordinateSpace returns the span of the given basis vectors.
func coordinateSpace(indices []int) (sp space) {
	for _, i := range indices {
		sp.directions = append(sp.directions, f2.Unit(i))
	}
	return sp
}

// solve returns the part of sp on which a linear map takes the value target,
// given its values on the origin and the directions. There must be some.
func (sp space) solve(origin f2.Vec, directions []f2.Vec, target f2.Vec) space {
	var span f2.Span
	var part space
	for _, d := range directions {
		if relation := span.Add(d); relation != nil {
			part.directions = append(part.directions, relation.Combine(sp.directions))
		}
	}
	_, steps := span.Reduce(f2.Sum(origin, target))
	part.origin = f2.Sum(sp.origin, steps.Combine(sp.directions))
	return part
}

// A verdict says how much of a space meets a constraint.
type verdict int

const (
	none verdict = iota
	some
	all
)

// project maps sp by the columns.
func (c *constraint) project(sp space) (origin f2.Vec, directions []f2.Vec) {
	for _, d := range sp.directions {
		directions = append(directions, d.Combine(c.columns))
	}
	return sp.origin.Combine(c.columns), directions
}

// cut shrinks sp to the affine span of the allowed flats that it meets. The
// verdict is on the space returned, and may be some where all is true.
func (c *constraint) cut(sp space) (space, verdict) {
	origin, directions := c.project(sp)
	var reach f2.Span
	for _, d := range directions {
		reach.Add(d)
	}
	var hull *flat
	widest := 0
	for _, f := range c.allowed {
		if f.meets(origin, &reach) {
			hull, widest = hull.join(f.origin), max(widest, f.directions.Dim())
			for _, d := range f.directions.Basis() {
				hull.directions.Add(d)
			}
		}
	}
	if hull == nil {
		return sp, none
	}
	modHull := func(v f2.Vec) f2.Vec {
		rest, _ := hull.directions.Reduce(v)
		return rest
	}
	for i, d := range directions {
		directions[i] = modHull(d)
	}
	sp = sp.solve(modHull(origin), directions, modHull(hull.origin))
	if hull.directions.Dim() == widest || reach.Dim() == 0 {
		return sp, all
	}
	return sp, some
}

// meets reports whether f meets origin + reach.
func (f *flat) meets(origin f2.Vec, reach *f2.Span) bool {
	var beyond f2.Span
	for _, d := range f.directions.Basis() {
		rest, _ := reach.Reduce(d)
		beyond.Add(rest)
	}
	gap, _ := reach.Reduce(f2.Sum(origin, f.origin))
	return beyond.Contains(gap)
}

// halves splits sp by a coordinate that the constraint sees. There is one if
// cut leaves sp as it is, with the verdict some.
func (c *constraint) halves(sp space) [2]space {
	_, directions := c.project(sp)
	bit := slices.MaxFunc(directions, func(a, b f2.Vec) int { return a.Top() - b.Top() }).Top()
	for i, d := range directions {
		if directions[i] = nil; d.Bit(bit) {
			directions[i] = f2.Unit(0)
		}
	}
	return [2]space{sp.solve(nil, directions, nil), sp.solve(nil, directions, f2.Unit(0))}
}

// A solver lists the vectors that meet constraints, by cutting and branching.
// Its work follows the number of solutions, and not the size of the space.
type solver struct {
	limit  int    // on the number of solutions
	budget int    // on the number of branches
	check  func() // is called now and then, to allow cancellation
	found  []f2.Vec
}

// list adds the solutions in sp to found. It returns false if the limit or the
// budget is passed.
func (s *solver) list(sp space, constraints []*constraint) bool {
	s.check()
	if s.budget--; s.budget < 0 {
		return false
	}
	for dim := -1; dim != len(sp.directions); {
		dim = len(sp.directions)
		var open []*constraint
		for _, c := range constraints {
			var v verdict
			if sp, v = c.cut(sp); v == none {
				return true
			} else if v == some {
				open = append(open, c)
			}
		}
		constraints = open
	}
	if len(constraints) > 0 {
		halves := constraints[0].halves(sp)
		return s.list(halves[0], constraints) && s.list(halves[1], constraints)
	}
	if len(sp.directions) > 30 || len(s.found)+1<<len(sp.directions) > s.limit {
		return false
	}
	for subset := range uint64(1) << len(sp.directions) {
		s.found = append(s.found, f2.Sum(sp.origin, f2.Vec{subset}.Combine(sp.directions)))
	}
	return true
}
