package descent

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
)

// A residue is an integer of a field modulo 8, on the integral basis. Only the
// low three bits of each coordinate mean anything, so bytes may overflow.
type residue []uint8

// An orderMod8 is a ring of integers modulo 8.
type orderMod8 struct {
	n     int
	table []uint8 // ωᵢωⱼ is at (i·n + j)·n
}

func toResidue(coordinates []int) residue {
	r := make(residue, len(coordinates))
	for i, c := range coordinates {
		r[i] = uint8(c)
	}
	return r
}

func (f *field) mod8() *orderMod8 {
	if f.order == nil {
		f.s.Scope(func() {
			f.order = &orderMod8{f.Degree, toResidue(f.s.Call("(K)->Vecsmall(concat(Vec(K[9] % 8)))", f.NF).Smalls())}
		})
	}
	return f.order
}

func (o *orderMod8) basis(i int) residue {
	r := make(residue, o.n)
	r[i] = 1
	return r
}

func (o *orderMod8) mul(a, b residue) residue {
	product := make(residue, o.n)
	for i, ai := range a {
		for j, bj := range b {
			if c := ai * bj & 7; c != 0 {
				for l, t := range o.table[(i*o.n+j)*o.n:][:len(product)] {
					product[l] += c * t
				}
			}
		}
	}
	return product
}

// plane returns bit q of each coordinate.
func (r residue) plane(q int) (bits f2.Vec) {
	for i, c := range r {
		if c>>q&1 == 1 {
			bits.Flip(i)
		}
	}
	return bits
}

// splitMod8 returns the valuation v of x at a prime above 2, and x·τᵛ, where τ
// is a fixed element with a simple pole there and no other.
func (c *completion) splitMod8(x pari.Gen) (valuation int, unit residue) {
	if valuation, unit = c.splitInWords(x); unit != nil {
		return valuation, unit
	}
	s := c.field.s
	s.Scope(func() {
		parts := s.Call("(K, x, P)->my(u, v = nfeltval(K, x, P, &u)); Vecsmall(concat(v, nfalgtobasis(K, u) % 8))",
			c.field.NF, x, c.prime).Smalls()
		valuation, unit = parts[0], toResidue(parts[1:])
	})
	return valuation, unit
}

// wordDigits is the number of binary digits with which splitInWords starts.
const wordDigits = 62

// splitInWords is splitMod8 for a column. Each step loses a digit, and the unit is nil
// if too few are left.
func (c *completion) splitInWords(x pari.Gen) (valuation int, unit residue) {
	s, n := c.field.s, c.field.Degree
	if c.tau == nil {
		s.Scope(func() {
			c.tau = s.Call("(P, n, d)->Vecsmall(concat(Vec(matid(n) * P[5] % 2^d)))", c.prime, s.Small(n), s.Small(wordDigits)).Smalls()
		})
	}
	y, next := make([]uint64, n), make([]uint64, n)
	for i, coordinate := range x.Items() {
		if value := coordinate.Int(); value.Sign() != 0 {
			y[i] = uint64(value.Sign()) * uint64(value.Bits()[0])
		}
	}
	for ; valuation+3 < wordDigits; valuation++ {
		var odd uint64
		for i := range next {
			var sum uint64
			for j, coordinate := range y {
				sum += uint64(c.tau[j*n+i]) * coordinate
			}
			next[i], odd = sum>>1, odd|sum&1
		}
		if odd != 0 {
			for _, coordinate := range y {
				unit = append(unit, uint8(coordinate))
			}
			return valuation, unit
		}
		y, next = next, y
	}
	return 0, nil
}

// A dyadic gives coordinates to the units modulo squares at a prime P above 2,
// through the filtration by Uᵢ = 1 + Pⁱ. Each Uᵢ/Uᵢ₊₁ is the residue field, and
// U₂ₑ₊₁ consists of squares. Squares fill each even level below 2e and half of
// level 2e, so the coordinates are f bits at each odd level, and one at 2e.
type dyadic struct {
	*orderMod8
	e, f int
	// focus is a unit at P and 0 mod 8 at the other primes above 2. Multiplying
	// by it turns divisibility by P^e into divisibility by 2.
	focus residue
	// digits has focus·πʳ·bⱼ mod 2 as its vector r·f + j, for r < e, where the
	// bⱼ are a basis of the residue field.
	digits f2.Span
	levels []level // levels[i−1] is Uᵢ/Uᵢ₊₁
}

// A level holds units whose leading digits span it.
type level struct {
	digits     f2.Span
	units      []residue
	coordinate []int // of each unit; 0 for a square
}

func newDyadic(c *completion) *dyadic {
	d := &dyadic{orderMod8: c.field.mod8(), e: c.e, f: c.f}
	s := c.field.s
	_, rest := c.splitMod8(s.Mul(s.Small(2), c.field.One()))
	d.focus = d.mul(rest, d.mul(rest, rest))
	monomials := d.monomials(toResidue(s.Call("(K, P)->Vecsmall(nfalgtobasis(K, P.gen[2]) % 8)", c.field.NF, c.prime).Smalls()))
	for _, m := range monomials {
		d.digits.Add(d.mul(d.focus, m).plane(0))
	}
	// unit returns 1 + 2^q·πʳ·bⱼ, where i = q·e + r.
	unit := func(i, j int) residue {
		u := slices.Clone(monomials[i%d.e*d.f+j])
		for l := range u {
			u[l] <<= i / d.e
		}
		u[0]++
		return u
	}
	d.levels = make([]level, 2*d.e)
	for i, next := 1, 1; i <= 2*d.e; i++ {
		for j := 0; i%2 == 0 && j < d.f; j++ {
			root := unit(i/2, j)
			d.offer(i, d.mul(root, root), 0)
		}
		for j := range d.f {
			if d.offer(i, unit(i, j), next) {
				next++
			}
		}
	}
	return d
}

// monomials returns πʳ·bⱼ at index r·f + j, for r < e.
func (d *dyadic) monomials(pi residue) (list []residue) {
	// Numbers are independent modulo P if they are so modulo 2 after they have
	// been multiplied by focus·π^(e−1).
	deepest := d.focus
	for range d.e - 1 {
		deepest = d.mul(deepest, pi)
	}
	var span f2.Span
	for j := 0; len(list) < d.f; j++ {
		if span.Add(d.mul(deepest, d.basis(j)).plane(0)) == nil {
			list = append(list, d.basis(j))
		}
	}
	for i := range (d.e - 1) * d.f {
		list = append(list, d.mul(list[i], pi))
	}
	return list
}

// offer adds a unit of Uᵢ to its level, if its digit is new there.
func (d *dyadic) offer(i int, u residue, coordinate int) bool {
	l, digit := &d.levels[i-1], d.digit(i, u)
	if l.digits.Contains(digit) {
		return false
	}
	l.digits.Add(digit)
	l.units, l.coordinate = append(l.units, u), append(l.coordinate, coordinate)
	return true
}

// digit returns the class in Uᵢ/Uᵢ₊₁ of a unit of Uᵢ.
func (d *dyadic) digit(i int, u residue) (digit f2.Vec) {
	z := d.mul(u, d.focus)
	for l := range z {
		z[l] -= d.focus[l]
	}
	_, all := d.digits.Reduce(z.plane(i / d.e))
	for j := range d.f {
		if all.Bit(i%d.e*d.f + j) {
			digit.Flip(j)
		}
	}
	return digit
}

// class returns the coordinates of a unit, which start at 1.
func (d *dyadic) class(unit residue) (class f2.Vec) {
	u := unit
	for range d.f - 1 { // the odd power 2^f − 1 lies in U₁
		u = d.mul(d.mul(u, u), unit)
	}
	for i := range d.levels {
		l := &d.levels[i]
		_, used := l.digits.Reduce(d.digit(i+1, u))
		for j := range used.Ones {
			if u = d.mul(u, l.units[j]); l.coordinate[j] > 0 {
				class.Flip(l.coordinate[j])
			}
		}
	}
	return class
}
