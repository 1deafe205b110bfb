package picard

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor"
)

// mostHalvings bounds the work of Saturate. A class of odd order halves for ever.
const mostHalvings = 64

// Saturate makes divisors count that are dependent modulo 2, and independent over
// Z: it halves the sums whose class is that of the 2-torsion. It reports whether the
// divisors then span the Selmer group.
func (d *Descent) Saturate(s *pari.Session, list []divisor.Divisor) bool {
	type entry struct {
		divisor.Divisor
		depth int
	}
	var queue []entry
	for _, div := range list {
		queue = append(queue, entry{div, 0})
	}
	for left := mostHalvings; len(queue) > 0 && left > 0 && !d.Spans(); left-- {
		next := queue[0]
		if queue = queue[1:]; next.IsZero() || d.Add([]divisor.Divisor{next.Divisor}) || next.depth == 8 {
			continue
		}
		if slices.ContainsFunc(d.Divisors, func(known divisor.Divisor) bool { return zx.Equal(known.U, next.U) }) {
			continue
		}
		if half, ok := divisor.Halve(s, d.G, d.cancel(s, next.Divisor), d.group.Primes...); ok {
			queue = append(queue, entry{half, next.depth + 1})
		}
	}
	return d.Spans()
}

// cancel adds known divisors to one whose class they explain, until it is trivial.
func (d *Descent) cancel(s *pari.Session, div divisor.Divisor) divisor.Divisor {
	for i := range d.express(div).Ones {
		if i < len(d.Divisors) {
			div = divisor.Add(s, d.G, div, divisor.Neg(d.Divisors[i]))
		}
	}
	// Reduction takes out the factors of G, so those are joined on last, unreduced.
	for i := range d.express(div).Ones {
		if i -= len(d.Divisors); i >= 0 && i < len(d.torsion) {
			div = divisor.Join(s, d.G, div, d.torsion[i])
		}
	}
	return div
}

// express returns a set of the Divisors, then of the torsion, then of scalars, whose
// sum has the class of a divisor that they explain.
func (d *Descent) express(div divisor.Divisor) f2.Vec {
	if div.IsZero() {
		return nil
	}
	var terms f2.Span
	classes := d.classes(abscissas(slices.Concat([]divisor.Divisor{div}, d.Divisors, d.torsion)))
	for _, class := range slices.Concat(classes[1:], d.scalars.Basis()) {
		terms.Add(class)
	}
	_, combination := terms.Reduce(classes[0])
	return combination
}
