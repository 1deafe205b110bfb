// Package obstruct picks, among elements whose local values are known, a few
// products that rule out every rational point.
//
// With m elements, a local point has a value in F₂^m, and the values of a
// rational point add up to 0. A product of elements is a linear form on F₂^m.
// Forms obstruct when no choice of one value at each place has a sum that they
// all annihilate.
package obstruct

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/lists"
)

// A Set holds the values at one place, as a union of patches: each list of
// vectors stands for its affine span. Bit i is the pairing with element i.
type Set [][]f2.Vec

// Find returns products of the m elements that obstruct, as vectors of
// exponents, or false if all m together do not. No product can be left out, and
// early elements are preferred, so the cheapest should come first. check is
// called now and then, and may panic to stop the search.
func Find(m int, sets []Set, check func()) ([]f2.Vec, bool) {
	if product, ok := single(m, sets); ok {
		return []f2.Vec{product}, true
	}
	forms := make([]f2.Vec, m)
	for i := range forms {
		forms[i] = f2.Unit(i)
	}
	obstructs := func(forms []f2.Vec) bool { return !Cancels(project(sets, forms), check) }
	if !obstructs(forms) {
		return nil, false
	}
	forms = prune(forms, obstructs)
	// Two forms may give way to their sum.
	for i := len(forms) - 1; i > 0; i-- {
		for j := range i {
			merged := slices.Delete(slices.Clone(forms), i, i+1)
			if merged[j] = f2.Sum(forms[i], forms[j]); obstructs(merged) {
				forms = merged
				break
			}
		}
	}
	if fewer := cover(m, sets, len(forms)-1); fewer != nil {
		forms = fewer
	}
	return prune(forms, obstructs), true
}

// prune drops each form that is not needed, the last first.
func prune(forms []f2.Vec, obstructs func([]f2.Vec) bool) []f2.Vec {
	for i := len(forms) - 1; i >= 0; i-- {
		if rest := slices.Delete(slices.Clone(forms), i, i+1); obstructs(rest) {
			forms = rest
		}
	}
	return forms
}

// single finds one product that is constant at each place, with the sum 1.
func single(m int, sets []Set) (f2.Vec, bool) {
	var equations []f2.Vec
	var offset f2.Vec
	for _, set := range sets {
		if len(set) == 0 {
			return nil, false
		}
		offset.Add(set[0][0])
		equations = append(equations, set.directions()...)
	}
	for _, form := range f2.Annihilator(equations, m) {
		if form.Dot(offset) {
			return form, true
		}
	}
	return nil, false
}

// directions returns vectors that span the differences of the values.
func (set Set) directions() []f2.Vec {
	var differences []f2.Vec
	for _, patch := range set {
		for _, value := range patch {
			if d := f2.Sum(value, set[0][0]); !d.IsZero() {
				differences = append(differences, d)
			}
		}
	}
	return differences
}

func project(sets []Set, forms []f2.Vec) []Set {
	apply := func(value f2.Vec) f2.Vec { return value.Apply(forms) }
	return lists.Map(sets, func(set Set) Set {
		return lists.Map(set, func(patch []f2.Vec) []f2.Vec { return lists.Map(patch, apply) })
	})
}

// points lists the values of the set, or returns nil if they are over limit.
func (set Set) points(limit int) []f2.Vec {
	var points []f2.Vec
	seen := map[string]bool{}
	for _, patch := range set {
		var directions f2.Span
		span := patch[:1:1]
		for _, value := range patch[1:] {
			if d := f2.Sum(value, patch[0]); directions.Add(d) == nil {
				if 2*len(span) > limit {
					return nil
				}
				for _, point := range span {
					span = append(span, f2.Sum(point, d))
				}
			}
		}
		for _, point := range span {
			if key := point.Key(); !seen[key] {
				seen[key], points = true, append(points, point)
			}
		}
	}
	return points
}

// cover looks for at most the given number of forms, by listing a small sumset
// and making each form 1 on as much of it as it can.
func cover(m int, sets []Set, most int) []f2.Vec {
	const limit = 256
	if most < 2 {
		return nil
	}
	sums := []f2.Vec{nil}
	for _, set := range sets {
		points := set.points(limit)
		if points == nil || len(points)*len(sums) > limit {
			return nil
		}
		var next Set
		for _, sum := range sums {
			for _, point := range points {
				next = append(next, []f2.Vec{f2.Sum(sum, point)})
			}
		}
		sums = next.points(limit)
	}
	var forms []f2.Vec
	for len(sums) > 0 {
		if len(forms) == most {
			return nil
		}
		var span f2.Span
		independent := slices.DeleteFunc(slices.Clone(sums), func(sum f2.Vec) bool { return span.Add(sum) != nil })
		form, _ := single(m, []Set{{independent}})
		forms = append(forms, form)
		sums = slices.DeleteFunc(sums, form.Dot)
	}
	return forms
}
