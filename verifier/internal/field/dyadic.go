package field

import (
	"math/bits"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// A dyadic holds the units of a completion above 2, modulo squares (Lemma K4).
// The level of a unit u is the valuation of u − 1. Units of level above 2e are
// squares, so coordinates matter only modulo 8.
type dyadic struct {
	*ideal
	unity  exact.Poly // the coordinates of 1
	pivots map[position]pivot
	// The basis of the classes: τ, the units of odd level in increasing order,
	// and one of level 2e.
	units  []number
	levels []int
	known  map[string]class // by the coordinates modulo 8
}

// A position is a level, and the degree of the residue of (u − 1)·τ^level.
type position struct{ level, degree int }

// A pivot is a unit with a known class. Multiplying by it clears its position.
type pivot struct {
	times exact.Matrix
	class class
}

var eight = exact.FromInt(8)

func (w *ideal) newDyadic() *dyadic {
	d := &dyadic{ideal: w, unity: w.member(numberOne, "1"), pivots: map[position]pivot{},
		units: []number{w.tau}, levels: []int{0}, known: map[string]class{}}
	for level := 1; level <= w.e; level++ {
		for _, c := range w.layer(level) {
			d.insert(w.power(w.plus(numberOne, c), 2), true)
		}
	}
	for level := 1; level <= 2*w.e; level++ {
		if level%2 == 1 || level == 2*w.e {
			for _, c := range w.layer(level) {
				d.insert(w.plus(numberOne, c), false)
			}
		}
	}
	return d
}

// layer returns a basis of 𝔭^level modulo 𝔭^(level+1).
func (w *ideal) layer(level int) []number {
	layer := []number{w.power(w.uniformizer, level)}
	for len(layer) < w.f {
		layer = append(layer, w.times(layer[len(layer)-1], w.generator))
	}
	return layer
}

// insert makes a pivot of what the others leave of u. Unless u is a square, that
// pivot joins the basis.
func (d *dyadic) insert(u number, square bool) {
	rest, at, _ := d.sift(d.member(u, "a unit"))
	if at.level > 2*d.e {
		return
	}
	added := pivot{times: d.multiplier(rest)}
	if !square {
		added.class = 1 << len(d.units)
		d.units, d.levels = append(d.units, d.fromCoordinates(rest)), append(d.levels, at.level)
	}
	d.pivots[at] = added
}

// sift multiplies a unit of positive level by pivots, until its position has none.
// It returns what is left, and the sum of the classes of the pivots.
func (d *dyadic) sift(unit exact.Poly) (rest exact.Poly, at position, class class) {
	minusUnity := d.Scaled(d.unity, exact.One.Neg())
	for {
		unit = unit.Each(d.Mod, eight)
		level, lead := d.unitPart(d.AddPoly(unit, minusUnity), 2*d.e+1)
		at = position{level, d.project(lead).Num.Degree()}
		next, found := d.pivots[at]
		if !found {
			return unit, at, class
		}
		unit, class = d.Apply(unit, next.times), class^next.class
	}
}

// unitClass raises the unit to the odd power 2^f − 1, whose level is positive.
func (d *dyadic) unitClass(unit exact.Poly) class {
	unit = unit.Each(d.Mod, eight)
	key := make([]byte, len(unit))
	for i, a := range unit {
		key[i] = byte(a.Int64())
	}
	if class, found := d.known[string(key)]; found {
		return class
	}
	memory, power := d.Memory, unit
	for range d.f - 1 {
		times := d.multiplier(power)
		power = d.Apply(d.Apply(unit, times), times).Each(d.Mod, eight)
		d.Restore(memory)
	}
	_, _, class := d.sift(power)
	if len(d.known) < 1<<12 {
		d.known[string(key)] = class
	}
	return class
}

// symbols returns, for each member u of the basis, the linear form (u, ·). Its
// kernel is the group of norms from the extension by √u (Lemma K5).
func (d *dyadic) symbols() []class {
	rows := make([]class, len(d.units))
	for i, u := range d.units {
		switch level := d.levels[i]; {
		case level == 2*d.e: // the extension is unramified
			rows[i] = 1
		case level == 0: // Π = 1/√τ
			rows[i] = d.annihilator(numberZero, d.over(whole(exact.One.Neg()), u))
		default: // Π = (1 + √u)·τ^((level−1)/2)
			scale := d.power(d.tau, level/2)
			rows[i] = d.annihilator(d.plus(scale, scale), d.times(d.minus(numberOne, u), d.times(scale, scale)))
		}
	}
	return rows
}

// annihilator returns the linear form that vanishes on the norms from a ramified
// extension, whose uniformizer Π has the given trace and norm. The norms of Π and
// of the 1 + cΠ span a hyperplane.
func (d *dyadic) annihilator(trace, norm number) (form class) {
	norms := exact.Span{}.With([]uint64{0, uint64(d.squareClass(norm))})
	for level := 0; level < 2*d.e && len(norms) < len(d.units)-1; level++ {
		for _, c := range d.layer(level) {
			value := d.evaluate(poly{numberOne, trace, norm}, c, numberOne)
			norms = norms.With([]uint64{0, uint64(d.squareClass(value))})
		}
	}
	for i := range d.units {
		if norms.Reduce(1<<i) != 0 {
			form |= 1 << i
		}
	}
	return form
}

// precision returns the least c for which the numbers of a non-trivial class
// are no squares modulo 𝔭^c, relative to their valuation.
func (w *ideal) precision(class class) int {
	if w.dyadic == nil {
		return 1
	}
	return w.dyadic.levels[bits.TrailingZeros64(uint64(class))] + 1
}
