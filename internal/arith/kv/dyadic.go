package kv

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/lists"
)

// maxDyadicDegree lets a Class hold the E·F + 2 coordinates above 2.
const maxDyadicDegree = 62

// dyadic is the structure of the units modulo squares at a prime above 2.
//
// Let Uᵢ be the units that are 1 modulo 𝔭ⁱ. Each Uᵢ/Uᵢ₊₁ is the additive group
// of the residue field. For odd i < 2E it gives F coordinates of the class. For
// even i < 2E it consists of squares, and for i = 2E these have index 2, which
// gives the last coordinate. All of U₂ₑ₊₁ are squares, so a unit's class shows
// modulo 8.
type dyadic struct {
	v      *Prime
	layers []layer          // layers[i−1] is Uᵢ/Uᵢ₊₁
	basis  []Int            // basis[j] has the class 1 << j
	levels []int            // basis[j] is in Uᵢ for i = levels[j], and levels[0] is 0
	known  map[string]Class // by the coordinates modulo 8

	// The multiplication table, τ and the residue map, modulo 2⁶⁴.
	table         [][]short
	tau, residues []short
	// Scratch space for formClass.
	value, power, next short
}

// A layer has units that generate Uᵢ/Uᵢ₊₁, with their classes and the span of
// their digits.
type layer struct {
	units   []short
	classes []Class
	digits  f2.Span
	// 1/ϖⁱ is scale/2^shift, where shift = ⌈i/E⌉.
	scale short
	shift int
}

// units returns the dyadic structure of v.
func (v *Prime) units() *dyadic {
	if v.dyadic != nil {
		return v.dyadic
	}
	if v.E*v.F > maxDyadicDegree {
		v.ring.s.Fail(fmt.Errorf("a completion above 2 has degree %d, and the limit is %d", v.E*v.F, maxDyadicDegree))
	}
	n := len(v.tau)
	d := &dyadic{
		v: v, basis: []Int{v.tau.apply(v.ring.Small(2))}, levels: []int{0}, // 2τ = ϖτ² has the class of ϖ
		tau: shortenAll(v.tau), residues: shortenAll(v.residues), known: map[string]Class{},
		value: make(short, n), power: make(short, n), next: make(short, n),
	}
	d.table = lists.Map(v.ring.table, func(m matrix) []short { return shortenAll(m) })
	for i := 1; i <= 2*v.E; i++ {
		d.layers = append(d.layers, d.newLayer(i))
	}
	v.dyadic = d
	return d
}

// newLayer generates layer i by squares as far as they go, and then by new
// elements of the basis.
func (d *dyadic) newLayer(i int) layer {
	v, r := d.v, d.v.ring
	l := layer{shift: (i + v.E - 1) / v.E}
	scale := r.Small(1 << l.shift)
	for range i {
		scale, _ = v.divide(scale)
	}
	l.scale = shorten(scale)
	add := func(unit Int, class Class) bool {
		digit := d.digit(shorten(unit), &l)
		if l.digits.Contains(digit) {
			return false
		}
		l.digits.Add(digit)
		l.units, l.classes = append(l.units, shorten(unit)), append(l.classes, class)
		return true
	}
	generator := func(level int, residue Int) Int {
		return r.Small(1).Add(r.Mul(r.Pow(v.Uniformizer, level), residue)).mod(big.NewInt(8))
	}
	if i%2 == 0 {
		for _, residue := range v.lifts {
			add(r.Pow(generator(i/2, residue), 2), 0)
		}
	}
	for _, residue := range v.lifts {
		if unit := generator(i, residue); add(unit, 1<<len(d.basis)) {
			d.basis, d.levels = append(d.basis, unit), append(d.levels, i)
		}
	}
	return l
}

// digit returns the residue of (u − 1)/ϖⁱ, for u in Uᵢ.
func (d *dyadic) digit(u short, l *layer) f2.Vec {
	var digit uint64
	for j, c := range d.mul(u, l.scale) {
		if (c-l.scale[j])>>l.shift&1 == 1 {
			for bit, coordinate := range d.residues[j] {
				digit ^= coordinate & 1 << bit
			}
		}
	}
	return f2.Vec{digit}
}

// class returns the class of a unit that is known at least modulo 8.
func (d *dyadic) class(unit short) Class {
	key := make([]byte, 0, maxDyadicDegree)
	for _, c := range unit {
		key = append(key, byte(c&7))
	}
	class, ok := d.known[string(key)]
	if ok {
		return class
	}
	// The odd power 2^F − 1 has the same class, and lies in U₁.
	u := unit
	for range d.v.F - 1 {
		u = d.mul(d.mul(u, u), unit)
	}
	for i := range d.layers {
		l := &d.layers[i]
		_, combination := l.digits.Reduce(d.digit(u, l))
		for j := range combination.Ones {
			u, class = d.mul(u, l.units[j]), class^l.classes[j]
		}
	}
	d.known[string(key)] = class
	return class
}

// level returns the greatest i for which Uᵢ meets a class that is not trivial,
// and 0 if its valuation is odd.
func (d *dyadic) level(class Class) int { return d.levels[bits.TrailingZeros64(uint64(class))] }

// gram finds the Hilbert symbols. The norms x² − a·y² span the hyperplane that
// is orthogonal to a, and over F₂ a hyperplane has only one equation.
func (d *dyadic) gram() (g gram) {
	r, random := d.v.ring, rand.New(rand.NewPCG(2, 2))
	integer := func() Int {
		u := r.Small(0)
		for i := range u {
			u[i].SetInt64(random.Int64N(16))
		}
		return u
	}
	for _, a := range d.basis {
		var norms f2.Span
		norms.Add(f2.Vec{uint64(d.v.Class(r.Small(0).Sub(a)))})
		for norms.Dim() < len(d.basis)-1 {
			r.s.Check()
			// The integers of k_v(√a) are the (x + y√a)/πʲ with x ≡ y mod πʲ, for
			// some j ≤ E.
			y := integer()
			x := y.Add(r.Mul(r.Pow(d.v.Uniformizer, random.IntN(d.v.E+2)), integer()))
			if norm := r.Mul(x, x).Sub(r.Mul(a, r.Mul(y, y))); !norm.IsZero() {
				norms.Add(f2.Vec{uint64(d.v.Class(norm))})
			}
		}
		g = append(g, Class(f2.Annihilator(norms.Basis(), len(d.basis))[0][0]))
	}
	return g
}
