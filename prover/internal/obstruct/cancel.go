package obstruct

import (
	"cmp"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
)

// Cancels reports whether one value from each set can add up to 0. It never
// lists the sumset: sets that are affine subspaces are divided out, and the
// search among the others keeps only the partial sums that the affine span of
// the remaining sets can still cancel.
func Cancels(sets []Set, check func()) bool {
	var free f2.Span
	var target f2.Vec
	var choices [][]f2.Vec
	for _, set := range sets {
		if len(set) == 0 {
			return false
		}
		var span f2.Span
		for _, d := range set.directions() {
			span.Add(d)
		}
		target.Add(set[0][0])
		var points []f2.Vec
		if len(set) > 1 && span.Dim() > 0 {
			points = set.points(1 << 30)
		}
		if points == nil || span.Dim() < 31 && len(points) == 1<<span.Dim() {
			for _, d := range span.Basis() {
				free.Add(d)
			}
			continue
		}
		for i := range points {
			points[i] = f2.Sum(points[i], set[0][0])
		}
		choices = append(choices, points)
	}
	slices.SortStableFunc(choices, func(a, b []f2.Vec) int { return cmp.Compare(len(a), len(b)) })
	s := search{choices: choices, reach: make([]f2.Span, len(choices)+1), failed: map[state]bool{}, check: check}
	for i := len(choices) - 1; i >= 0; i-- {
		for _, d := range s.reach[i+1].Basis() {
			s.reach[i].Add(d)
		}
		for j, point := range choices[i] {
			choices[i][j], _ = free.Reduce(point)
			s.reach[i].Add(choices[i][j])
		}
	}
	target, _ = free.Reduce(target)
	return s.cancels(0, target)
}

type search struct {
	choices [][]f2.Vec
	reach   []f2.Span // reach[i] is the span of choices[i:]
	failed  map[state]bool
	check   func()
}

type state struct {
	depth int
	sum   string
}

func (s *search) cancels(depth int, sum f2.Vec) bool {
	if !s.reach[depth].Contains(sum) {
		return false
	}
	if depth == len(s.choices) {
		return true
	}
	here := state{depth, sum.Key()}
	if s.failed[here] {
		return false
	}
	s.check()
	for _, value := range s.choices[depth] {
		if s.cancels(depth+1, f2.Sum(sum, value)) {
			return true
		}
	}
	if len(s.failed) < 1<<18 {
		s.failed[here] = true
	}
	return false
}
