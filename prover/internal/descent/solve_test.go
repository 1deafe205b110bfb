package descent

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/f2"
)

func randomConstraint(random *rand.Rand, dim int) *constraint {
	c, width := new(constraint), 1+random.IntN(6)
	vector := func() f2.Vec { return f2.Vec{random.Uint64N(1 << width)} }
	for range dim {
		c.columns = append(c.columns, vector())
	}
	for range 1 + random.IntN(8) {
		var f *flat
		for range 1 + random.IntN(3) {
			f = f.join(vector())
		}
		c.allowed = append(c.allowed, f)
	}
	return c
}

func wholeSpace(dim int) (sp space) {
	for i := range dim {
		sp.directions = append(sp.directions, f2.Unit(i))
	}
	return sp
}

func TestSolverAgreesWithEnumeration(t *testing.T) {
	random, solutions := rand.New(rand.NewPCG(1, 1)), 0
	for range 500 {
		dim := random.IntN(9)
		var constraints []*constraint
		for range random.IntN(6) {
			constraints = append(constraints, randomConstraint(random, dim))
		}
		var got, want []string
		for v := range uint64(1) << dim {
			if !slices.ContainsFunc(constraints, func(c *constraint) bool { return !c.holds(f2.Vec{v}) }) {
				want = append(want, f2.Vec{v}.Key())
			}
		}
		s := solver{limit: len(want), budget: math.MaxInt, check: func() {}}
		complete := s.list(wholeSpace(dim), constraints)
		for _, v := range s.found {
			got = append(got, v.Key())
		}
		if slices.Sort(got); !complete || !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Fatalf("got %q, want %q", got, want)
		}
		solutions += len(want)
	}
	if solutions == 0 {
		t.Error("no system had a solution")
	}
}

func TestSolverDoesNotListAVastSpace(t *testing.T) {
	// Each constraint allows 3 of 8 values and links a coordinate to the next
	// two, so that 2 of 2²⁰⁰ vectors are left.
	const dim = 200
	var constraints []*constraint
	for i := range dim - 2 {
		c := &constraint{columns: make([]f2.Vec, dim), allowed: []*flat{{}, {origin: f2.Vec{7}}, {origin: f2.Vec{2}}}}
		c.columns[i], c.columns[i+1], c.columns[i+2] = f2.Unit(0), f2.Unit(1), f2.Unit(2)
		constraints = append(constraints, c)
	}
	if s := (solver{limit: 10, budget: 100, check: func() {}}); !s.list(wholeSpace(dim), constraints) || len(s.found) != 2 {
		t.Errorf("found %d solutions, want 2", len(s.found))
	}
	if s := (solver{limit: MaxClasses, budget: 100, check: func() {}}); s.list(wholeSpace(dim), nil) {
		t.Error("the limit was not enforced")
	}
}
