package divisor

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor/scan"
	"github.com/twocover/twocover/prover/internal/divisor/xi"
)

// A Class is an element δ of A(2,S), and the parity of a degree.
type Class struct {
	Parts []zx.Poly // δ modulo each irreducible factor of G
	Odd   bool
}

// A Problem is a Selmer group, whose classes are to be explained by divisors.
type Problem struct {
	G       zx.Poly
	Factors []zx.Poly  // irreducible and primitive
	Primes  []*big.Int // S: 2, those of lc(G), and those whose square divides disc(G)
	Basis   []Class    // of the Selmer group, modulo scalars
	// Coordinates returns the class on Basis of the divisor with the given U. It is
	// called by the goroutine that calls Run, and only for rational divisors.
	Coordinates func(u zx.Poly) f2.Vec
	// Known spans the classes that need no divisor. It includes those of the factors of G.
	Known    []f2.Vec
	Workers  int
	Progress func(string) // may be nil
}

// What the steps cost, in the ticks of package scan.
const (
	ticksPerUnit  = 1_000_000
	factorTicks   = 50_000  // a u that has passed the filters
	classifyTicks = 150_000 // each new factor of it
)

// A Search looks for divisors until their classes span a Selmer group. It shares
// its work among tasks, and the one that has had the least of its share goes next.
type Search struct {
	s *pari.Session
	Problem
	span  f2.Span
	found []Divisor
	seen  map[string]bool // the irreducible U that have been considered
	odd   f2.Vec          // which classes of Basis are odd

	curve   *scan.Curve
	algebra *xi.Algebra
	classes uint64   // how many have been considered
	opened  []f2.Vec // those that have tasks
	tasks   []*task
	current *task // one that is in the middle of a piece of work

	spent, allowed int64 // ticks
}

// New returns a search, and does no work yet.
func New(s *pari.Session, p Problem) *Search {
	z := &Search{s: s, Problem: p, seen: map[string]bool{}, curve: scan.NewCurve(p.G)}
	for _, v := range p.Known {
		z.span.Add(v)
	}
	for i, class := range p.Basis {
		if class.Odd {
			z.odd.Flip(i)
		}
	}
	z.tasks = z.directTasks()
	return z
}

// Missing returns the number of dimensions of the Selmer group that are not explained.
func (z *Search) Missing() int { return len(z.Basis) - z.span.Dim() }

// Found returns all the divisors found so far, also after the session has failed.
func (z *Search) Found() []Divisor { return slices.Clone(z.found) }

// Run goes on for so many more units of effort, or until nothing is missing. It returns
// the new divisors, which are reduced, and independent of Known and of each other.
//
// Effort is counted in steps of work, and a unit is about a millisecond of one core.
// So the divisors depend on the total effort alone: not on the clock, on Workers, or
// on how the effort was split among calls.
func (z *Search) Run(effort int) []Divisor {
	before := len(z.found)
	z.allowed += min(int64(effort), (1<<62-z.allowed)/ticksPerUnit) * ticksPerUnit
	for z.Missing() > 0 && z.spent < z.allowed {
		z.s.Check()
		z.s.Scope(z.step)
	}
	return slices.Clone(z.found[before:])
}

// step does a small piece of work.
func (z *Search) step() {
	t := z.current
	if t == nil {
		if t = z.choose(); t == nil {
			return
		}
	}
	before := z.spent
	candidates, ticks, more := t.next()
	z.spent += ticks
	for _, u := range candidates {
		if z.Missing() == 0 || !z.wants(t.class) {
			break
		}
		z.consider(u)
	}
	t.spent += (z.spent - before) * t.weight
	if z.current = nil; more && z.wants(t.class) {
		z.current = t
	}
}

// consider keeps the divisors over the factors of u that are in new classes.
func (z *Search) consider(u zx.Poly) {
	s := z.s
	s.Check()
	s.Scope(func() {
		g := s.IntPoly(pari.X, z.G)
		z.spent += factorTicks
		for h := range factorsOutside(s, g, s.IntPoly(pari.X, u)) {
			factor := h.Ints(pari.X)
			key := fmt.Sprint(factor)
			if z.seen[key] || z.Missing() == 0 {
				continue
			}
			z.seen[key], z.spent = true, z.spent+classifyTicks
			v, ok := squareRoot(s, g, h)
			if !ok {
				continue
			}
			if class := z.Coordinates(factor); !z.span.Contains(class) {
				z.found = append(z.found, reduce(s, g, pair{h, v}).divisor())
				z.span.Add(class)
				z.report("found a divisor; %d more to find", z.Missing())
			}
		}
	})
}

func (z *Search) report(format string, values ...any) {
	if z.Progress != nil {
		z.Progress(fmt.Sprintf(format, values...))
	}
}
