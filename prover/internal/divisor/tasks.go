package divisor

import (
	"cmp"
	"math"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor/scan"
	"github.com/twocover/twocover/prover/internal/divisor/xi"
	"github.com/twocover/twocover/prover/internal/search"
)

// A task is an endless source of polynomials that may be the U of a divisor.
type task struct {
	class  f2.Vec // the class that it seeks, or nil for any
	weight int64  // its share of the work is inverse to this
	spent  int64  // ticks, times weight
	// next does a step. If it returns more, it holds tables, and should go next again.
	next func() (candidates []zx.Poly, ticks int64, more bool)
}

const (
	directWeight = 32
	maxWeight    = 64 // of a branch, which shares the work of its class
	evenWeight   = 16 // while odd classes are sought too

	// A class is opened while fewer than fewTasks are, and one more for each
	// ticksPerTask that every task has had. So width and depth grow alike.
	fewTasks     = 4
	ticksPerTask = 200_000

	// A lattice is scanned in shells of so many candidates, and refined on the way.
	firstSize  = 1 << 7
	growth     = 4
	splitSize  = 1 << 11
	refineSize = 1 << 19
	reportSize = 1 << 30

	// U of small degree are tried one by one, for so many ticks before the fields of
	// G are set up. That is enough for most small curves, and takes less time.
	maxBoxDegree = 4
	headStart    = 1_000_000
)

// wants reports whether a class is still sought. Once a divisor of odd degree is
// known, the odd classes complete a basis, and they are the easier ones.
func (z *Search) wants(class f2.Vec) bool {
	if class == nil {
		return true
	}
	return !z.span.Contains(class) && (z.odd.Dot(class) || !slices.ContainsFunc(z.span.Basis(), z.odd.Dot))
}

// choose returns the task that goes next, or nil if it has opened a class instead.
func (z *Search) choose() *task {
	z.tasks = slices.DeleteFunc(z.tasks, func(t *task) bool { return !z.wants(t.class) })
	t := slices.MinFunc(z.tasks, func(a, b *task) int { return cmp.Compare(a.spent, b.spent) })
	z.opened = slices.DeleteFunc(z.opened, func(class f2.Vec) bool { return !z.wants(class) })
	open := len(z.opened)
	// Classes that differ by torsion are about as hard, so each factor of G halves the width.
	if t.spent >= ticksPerTask*int64(min(open, 1)) && int64(open) < fewTasks+t.spent/ticksPerTask>>min(len(z.Factors)-1, 5) {
		if class := z.nextClass(); class != nil {
			z.open(class)
			return nil
		}
	}
	return t
}

// nextClass returns a class that is sought and has not been opened, if there is one.
// The order spreads evenly over the cosets of any subgroup.
func (z *Search) nextClass() f2.Vec {
	dimension := len(z.Basis)
	for z.classes>>min(dimension, 63) == 0 {
		class, mixed := make(f2.Vec, (dimension+63)/64), z.classes
		z.classes++
		for i := range class {
			bits := min(64, dimension-64*i)
			mask := ^uint64(0) >> (64 - bits)
			for range 2 { // each step permutes the numbers of so many bits
				mixed = (mixed + uint64(i)) * 0x9E3779B97F4A7C15 & mask
				mixed ^= mixed >> ((bits + 1) / 2)
			}
			class[i] = mixed
		}
		if top := z.odd.Top(); top >= 0 { // so that the first class is odd
			class.Flip(top)
		}
		if z.wants(class) {
			return class
		}
	}
	return nil
}

// open adds a task for each lattice of a class.
func (z *Search) open(class f2.Vec) {
	if z.algebra == nil {
		var parts [][]zx.Poly
		for _, c := range z.Basis {
			parts = append(parts, c.Parts)
		}
		z.algebra = xi.New(z.s, z.G, z.Factors, z.Primes, parts)
	}
	z.opened = append(z.opened, class)
	degree, weight := len(z.G)-2, int64(1)
	if !z.odd.Dot(class) {
		if degree--; !z.odd.IsZero() {
			weight = evenWeight
		}
	}
	for _, l := range z.algebra.Lattices(z.s, class, degree) {
		z.tasks = append(z.tasks, z.latticeTask(class, l, 0, weight, 0))
	}
	z.spent += z.algebra.Spent()
}

// latticeTask goes through a lattice in growing shells, after so many candidates. Once
// that costs more than a better lattice does, it moves to one, or gives way to several.
func (z *Search) latticeTask(class f2.Vec, l *xi.Lattice, size float64, weight, spent int64) *task {
	var shell *scan.Shell
	t, refined := &task{class: class, weight: weight, spent: spent}, !z.odd.Dot(class)
	t.next = func() ([]zx.Poly, int64, bool) {
		if shell == nil && size >= splitSize*float64(weight) {
			if branches := l.Split(z.s); len(branches) > 0 {
				z.tasks = slices.DeleteFunc(z.tasks, func(other *task) bool { return other == t })
				for _, b := range branches {
					z.tasks = append(z.tasks, z.latticeTask(class, b.Lattice, size/b.Index, min(weight*int64(len(branches)), maxWeight), t.spent))
				}
				return nil, z.algebra.Spent(), false
			}
		}
		if shell == nil && size >= refineSize && !refined {
			b := l.Refine(z.s)
			l, size, refined = b.Lattice, size/b.Index, true
			return nil, z.algebra.Spent(), false
		}
		if shell == nil {
			from := size
			if size = max(growth*from, firstSize); size >= reportSize {
				z.report("trying %.1e candidates in one class; %d more divisors to find", size, z.Missing())
			}
			shell = z.curve.NewShell(&l.Lattice, from, size, z.Workers)
		}
		candidates, ticks := shell.Next()
		if shell.Done() {
			shell = nil
		}
		return candidates, ticks, shell != nil
	}
	return t
}

// directTasks returns the tasks that take small U as they come, whatever their class.
func (z *Search) directTasks() []*task {
	tasks := []*task{z.pointTask()}
	top := min((len(z.G)-1)/2, maxBoxDegree)
	for degree := 2; degree <= top; degree++ {
		box, weight := z.curve.NewBox(degree), int64(directWeight<<(2*(top-degree)))
		tasks = append(tasks, &task{weight: weight, spent: -headStart * directWeight, next: func() ([]zx.Poly, int64, bool) {
			candidates, ticks := box.Next()
			return candidates, ticks + 5_000, false
		}})
	}
	return tasks
}

// pointTask searches for rational points of growing height.
func (z *Search) pointTask() *task {
	const (
		startTicks = 600_000
		perTick    = 32      // candidates
		maxHeight  = 1 << 30 // which no search lives to see
		maxTicks   = 20_000_000
	)
	// It takes numerators up to height, and the next few denominators.
	height, done := 2048, 0
	return &task{weight: directWeight, spent: startTicks * directWeight, next: func() (candidates []zx.Poly, _ int64, _ bool) {
		if done == height {
			height, done = min(4*height, maxHeight), 0
		}
		s, from := z.s, done+1
		done = min(height, done+int(math.Ceil(maxTicks*perTick/float64(2*height))))
		xs := s.Call("(g, h, a, b)->Set([P[1] | P <- hyperellratpoints(g, [h, [a, b]])])",
			s.IntPoly(pari.X, search.ForPARI(z.G)), s.Small(height), s.Small(from), s.Small(done))
		for _, x := range xs.Items() {
			r := x.Rat()
			candidates = append(candidates, zx.Poly{r.Num().Neg(r.Num()), r.Denom()})
		}
		slices.SortStableFunc(candidates, func(u, v zx.Poly) int { return zx.BitLen(u) - zx.BitLen(v) })
		return candidates, startTicks + int64(2*height)*int64(done-from+1)/perTick, false
	}}
}
