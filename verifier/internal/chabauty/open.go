package chabauty

import (
	"iter"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/sieve"
)

// A test finds the residue classes at one prime that may hold a point which has a
// rational x, and is not known. A class is an abscissa in 0, …, p, where p stands for
// infinity, and a y at each place.
type test struct {
	*problem
	*group
	prime certificate.SievePrime
	// forms vanish on W, the span of the drifts of the generators. They are only
	// there if the prime is marked.
	forms [][]uint64
	// seen has the y of the known points at each abscissa, or nil for a point with y = 0.
	seen map[uint64][][]residue
	// central has the abscissas of those that are central, which are not in seen.
	central map[uint64]bool
}

// newTest needs multiplier·exponent to kill the generators modulo p.
func (s *problem) newTest(g *group, prime certificate.SievePrime) *test {
	t := &test{problem: s, group: g, prime: prime, seen: map[uint64][][]residue{}, central: map[uint64]bool{}}
	if !prime.Chabauty {
		return t
	}
	var drifts [][]uint64
	for _, generator := range g.generators {
		drifts = append(drifts, g.drift(t.killed(generator)))
	}
	dimension := len(g.drift(g.Zero()))
	if t.forms = sieve.Annihilator(s.Checker, drifts, dimension, prime.P); dimension-len(t.forms) != s.rank {
		exact.Reject(kindChabauty, "modulo the square of %d the generators span %d dimensions, and the rank is %d", prime.P, dimension-len(t.forms), s.rank)
	}
	for _, P := range s.known {
		s.Hold(g.ClassBytes())
		if abscissa, ys := t.classOf(P); P.central {
			t.central[abscissa] = true
		} else {
			t.seen[abscissa] = append(t.seen[abscissa], ys)
		}
	}
	return t
}

func (t *test) killed(a element) element { return t.Times(t.prime.Multiplier*t.prime.Exponent, a) }

// classOf returns the class of a known point, with each y modulo p.
func (t *test) classOf(P point) (abscissa uint64, ys []residue) {
	for _, w := range t.places {
		x, z := w.scalar(t.Residue(P.x, w.q)), w.scalar(t.Residue(P.z, w.q))
		if abscissa = w.p; w.isUnit(z) {
			abscissa, x = uint64(w.low(w.over(x, z))[0]), z
		}
		if y, _ := w.reduce(P.y, 0); len(P.y.Num) > 0 { // y² is integral
			ys = append(ys, w.low(w.over(y, w.times(x, x))))
		}
	}
	return abscissa, ys
}

// open yields the image on the Jacobian of each open class, up to sign.
func (t *test) open(yield func(element) bool) {
	for abscissa := range t.prime.P + 1 {
		values := make([]residue, len(t.places))
		for i, w := range t.places {
			values[i], _ = w.evaluate(w.chart(abscissa))
		}
		for ys := range t.roots(values) {
			image := t.Zero()
			for i, w := range t.places {
				if f, x := w.chart(abscissa); w.isUnit(ys[i]) {
					image[i] = w.cover(f, x, ys[i])
				}
			}
			if !(t.prime.Chabauty && t.closed(abscissa, ys, image)) && !yield(image) {
				return
			}
		}
	}
}

// roots yields each choice of a square root at every place, up to one sign for them all.
// The root of a multiple of p is 0, which is right modulo p.
func (t *test) roots(values []residue) iter.Seq[[]residue] {
	return func(yield func([]residue) bool) {
		roots, units := make([]residue, len(values)), []int{}
		for i, w := range t.places {
			if w.isUnit(values[i]) {
				var square bool
				if roots[i], square = w.sqrt(values[i]); !square {
					return
				}
				units = append(units, i)
			}
		}
		for signs := range max(1, 1<<len(units)/2) {
			ys := slices.Clone(roots)
			for bit, i := range units {
				ys[i] = t.places[i].plus(residue{}, int64(1-signs>>bit&1*2), ys[i])
			}
			if !yield(ys) {
				return
			}
		}
	}
}

// closed reports whether a class holds no point with a rational x, but for a known one.
func (t *test) closed(abscissa uint64, ys []residue, image element) bool {
	var tangent []uint64
	units := 0
	for i, w := range t.places {
		if w.isUnit(ys[i]) {
			tangent, units = w.digits(tangent, w.over(w.scalar(1), ys[i]), false), units+1
		}
	}
	switch {
	case units == 0:
		return slices.ContainsFunc(t.seen[abscissa], func(known []residue) bool { return known == nil }) && t.closedAtRoot(abscissa)
	case units < len(ys):
		return false
	case t.central[abscissa] || slices.ContainsFunc(t.seen[abscissa], func(known []residue) bool { return t.matches(ys, known, 1) || t.matches(ys, known, -1) }):
		return t.beyond(tangent) > 0 // Lemma C4
	}
	multiple := t.killed(image) // Lemma C5
	return multiple.IsZero() && t.beyond(tangent, t.drift(multiple)) > t.beyond(tangent)
}

func (t *test) matches(ys, known []residue, sign int64) bool {
	for i, y := range known {
		if t.places[i].isUnit(t.places[i].plus(ys[i], -sign, y)) {
			return false
		}
	}
	return known != nil
}

// closedAtRoot is the test at a known point with y = 0. Another point of its class would
// differ from it by a vector w with w² = τ/f′(x) at every place, for one τ in F_p (Lemma C4).
func (t *test) closedAtRoot(abscissa uint64) bool {
	nonResidue := uint64(2)
	for !t.NonResidue(exact.FromInt(int64(nonResidue)), exact.FromInt(int64(t.prime.P))) {
		nonResidue++
	}
	for _, tau := range []uint64{1, nonResidue} {
		squares := make([]residue, len(t.places))
		for i, w := range t.places {
			_, slope := w.evaluate(w.chart(abscissa))
			squares[i] = w.over(w.scalar(tau), slope)
		}
		for roots := range t.roots(squares) {
			var vector []uint64
			for i, w := range t.places {
				vector = w.digits(vector, roots[i], false)
			}
			if t.beyond(vector) == 0 {
				return false
			}
		}
	}
	return true
}

// beyond returns the dimension of the span of the vectors, modulo W.
func (t *test) beyond(vectors ...[]uint64) int {
	rows := make([][]uint64, len(vectors))
	for i, vector := range vectors {
		t.Spend(int64(50 + 2*len(t.forms)*len(vector)))
		rows[i] = make([]uint64, len(t.forms))
		for j, form := range t.forms {
			for k, c := range form {
				rows[i][j] += c * vector[k]
			}
		}
	}
	return len(t.forms) - len(sieve.Annihilator(t.Checker, rows, len(t.forms), t.prime.P))
}
