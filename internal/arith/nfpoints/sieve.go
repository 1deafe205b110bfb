package nfpoints

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/lists"
)

// spareBits is how far a sieve cuts below one chance survivor in its box.
const spareBits = 4

// A filter tests x modulo one prime of degree 1.
type filter struct {
	fp.Field
	basis []uint64 // the residues of the integral basis
	step  uint64   // that of its second element, if any
	// passes[x] is 1 if f(x) is a square or zero, and passes[P] is the same for
	// the form at infinity.
	passes  []uint8
	density float64

	// For the current d, bit j of window[n] says whether x = (n + j)/d passes.
	window []uint64
	// offset is the residue of the numerator at the corner c₀ = c₁ = −bound.
	offset uint64
}

// A sieve has its strongest filters first.
type sieve []filter

// newSieve takes the smallest useful primes, until one x in 2^strength passes.
func newSieve(s *pari.Session, k nf.Field, basis []nf.Elem, f nf.Poly, strength float64) (filters sieve) {
	modulus := nf.Poly{k.Modulus()}
	denominator := nf.Denominator(slices.Concat(modulus, basis, f))
	for next, bound := 1, 256; strength > 0; bound *= 2 {
		for primes := fp.Primes(bound); next < len(primes) && strength > 0; next++ {
			s.Check()
			field := fp.New(uint64(primes[next]))
			if field.Int(denominator) == 0 {
				continue
			}
			m := reduce(field, k.Modulus())
			var used [][]uint64
			for a := range field.P {
				if field.Eval(m, a) != 0 {
					continue
				}
				// Primes above one prime of a subfield may all give the same test.
				residues := images(field, basis, a)
				if slices.ContainsFunc(used, func(other []uint64) bool { return slices.Equal(other, residues) }) {
					continue
				}
				used = append(used, residues)
				if v := newFilter(field, residues, images(field, f, a)); v.density < 0.7 {
					filters, strength = append(filters, v), strength+math.Log2(v.density)
				}
			}
		}
	}
	slices.SortStableFunc(filters, func(v, w filter) int { return cmp.Compare(v.density, w.density) })
	return filters
}

func reduce(field fp.Field, u []*big.Rat) []uint64 {
	return lists.Map(u, func(c *big.Rat) uint64 { return field.Mul(field.Int(c.Num()), field.Inv(field.Int(c.Denom()))) })
}

// images returns the residues of elements at the prime where a has the given one.
func images(field fp.Field, elements []nf.Elem, a uint64) []uint64 {
	return lists.Map(elements, func(u nf.Elem) uint64 { return field.Eval(reduce(field, u), a) })
}

func newFilter(field fp.Field, basis, f []uint64) filter {
	v := filter{Field: field, basis: basis, passes: make([]uint8, field.P+1), window: make([]uint64, field.P)}
	if len(basis) > 1 {
		v.step = basis[1]
	}
	square := make([]uint8, field.P)
	for y := range field.P/2 + 1 {
		square[field.Mul(y, y)] = 1
	}
	v.passes[field.P] = 1
	if len(f)%2 == 1 {
		v.passes[field.P] = square[f[len(f)-1]]
	}
	count := 1 // one more than the truth, so that the density has a logarithm
	for x := range field.P {
		v.passes[x] = square[field.Eval(f, x)]
		count += int(v.passes[x])
	}
	v.density = float64(count) / float64(field.P+1)
	return v
}

// setDenominator fills the windows for d.
func (v *filter) setDenominator(d int) {
	residue := v.Int64(int64(d))
	// The numerators fall from P + 63. Until they are below P, a window only collects its bits.
	var word uint64
	if residue == 0 {
		// Either x is not integral here, or the numerator is 0 too and nothing is known.
		for n := int(v.P) + 63; n >= 0; n-- {
			if word = word<<1 | uint64(v.passes[v.P]); v.Reduce(uint64(n)) == 0 {
				word |= 1
			}
			v.window[min(n, int(v.P)-1)] = word
		}
		return
	}
	step := v.Neg(v.Inv(residue))
	x := v.Mul(v.Int64(-63), step)
	for n := int(v.P) + 63; n >= 0; n-- {
		word = word<<1 | uint64(v.passes[x])
		v.window[min(n, int(v.P)-1)], x = word, min(x+step, x+step-v.P)
	}
}

// survivors yields the coordinates c and the denominator d of each x in the box
// that passes every filter. It reuses the storage of c.
func (filters sieve) survivors(s *pari.Session, b box) iter.Seq2[[]int, int] {
	return func(yield func([]int, int) bool) {
		for d := 1; d <= b.bound; d++ {
			c := slices.Repeat([]int{-b.bound}, b.rank)
			for i := range filters {
				v := &filters[i]
				v.setDenominator(d)
				v.offset = 0
				for j, n := range c {
					v.offset = v.Reduce(v.offset + v.Int64(int64(n))*v.basis[j])
				}
			}
			for more := true; more; more = filters.advance(c, b.bound) {
				if !filters.plane(s, c, b.bound, func() bool { return yield(c, d) }) {
					return
				}
			}
		}
	}
}

// advance steps the coordinates from c₂ on through their cube like an odometer, and the offsets
// with them. It is false at the end.
func (filters sieve) advance(c []int, bound int) bool {
	for j := 2; j < len(c); j++ {
		step := 1
		if c[j] == bound {
			step = -2 * bound
		}
		c[j] += step
		for i := range filters {
			if v := &filters[i]; step == 1 {
				v.offset = min(v.offset+v.basis[j], v.offset+v.basis[j]-v.P)
			} else {
				v.offset = v.Reduce(v.offset + v.Int64(int64(step))*v.basis[j])
			}
		}
		if step == 1 {
			return true
		}
	}
	return false
}

// plane runs through c₀ and c₁, and calls found with c set to each survivor,
// until that returns false.
func (filters sieve) plane(s *pari.Session, c []int, bound int, found func() bool) bool {
	side := uint64(2*bound + 1)
	rows := side
	if c[0] = -bound; len(c) > 1 {
		c[1] = -bound
	} else {
		rows = 1
	}
	for row := range rows {
		if row%64 == 0 {
			s.Check()
		}
		for column := uint64(0); column < side; column += 64 {
			word := ^uint64(0) >> (64 - min(side-column, 64))
			for i := 0; i < len(filters) && word != 0; i++ {
				v := &filters[i]
				word &= v.window[v.Reduce(v.offset+row*v.step+column)]
			}
			for ; word != 0; word &= word - 1 {
				if c[0] = int(column) + bits.TrailingZeros64(word) - bound; len(c) > 1 {
					c[1] = int(row) - bound
				}
				if !found() {
					return false
				}
			}
		}
	}
	return true
}
