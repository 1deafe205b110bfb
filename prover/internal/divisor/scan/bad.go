package scan

import (
	"math/bits"

	"github.com/twocover/twocover/internal/arith/fp"
)

// A packed holds up to eight residues modulo a prime below 64, one to a byte.
type packed uint64

const byteOnes = 0x0101_0101_0101_0101

func pack(f []uint64) (a packed) {
	for i, c := range f {
		a |= packed(c) << (8 * i)
	}
	return a
}

// add returns a + b modulo p.
func (a packed) add(b packed, p uint64) packed {
	sum := uint64(a + b)
	return packed(sum - (sum+(128-p)*byteOnes)>>7&byteOnes*p)
}

// badForms lists the binary forms of one degree over F_p that an irreducible π
// divides exactly once, where G is no square modulo π. It takes the π of at most half
// the degree: on a Selmer class, those at which G is no square come in pairs.
type badForms struct {
	p uint64
	// digits[l][i][c] is (c/l)·pⁱ, so the sum over a form is the index of its monic multiple.
	digits [][8][32]uint32
	count  []uint8 // of such π, by index
}

func (b *badForms) index(u packed) uint32 {
	d := &b.digits[uint8(u>>((bits.Len64(uint64(u|1))-1)&56))]
	return d[0][u&31] + d[1][u>>8&31] + d[2][u>>16&31] + d[3][u>>24&31] +
		d[4][u>>32&31] + d[5][u>>40&31] + d[6][u>>48&31] + d[7][u>>56&31]
}

// newBadForms needs p < 32 and a degree below 8.
func newBadForms(f *filter) *badForms {
	degree := f.terms - 1
	b := &badForms{p: f.P, digits: make([][8][32]uint32, f.P), count: make([]uint8, 2*power(f.P, degree))}
	for lead := uint64(1); lead < f.P; lead++ {
		inverse := f.Inv(lead)
		for i := range f.terms {
			for c := range f.P {
				b.digits[lead][i][c] = uint32(f.Mul(c, inverse)) * uint32(power(f.P, i))
			}
		}
	}
	if f.infinity {
		first := power(f.P, degree-1)
		for i := range first {
			b.count[first+i] = 1
		}
	}
	for d := 1; 2*d <= degree; d++ {
		for digits := range uint64(power(f.P, d)) {
			pi := make(fp.Poly, d+1)
			for i := range d {
				pi[i], digits = digits%f.P, digits/f.P
			}
			pi[d] = 1
			if norm := f.Resultant(pi, f.g); norm == 0 || !f.NonSquare(norm) || !isIrreducible(f.Field, pi) {
				continue
			}
			square := make(fp.Poly, 2*d+1)
			for i, x := range pi {
				for j, y := range pi {
					square[i+j] = f.Add(square[i+j], f.Mul(x, y))
				}
			}
			b.addMultiples(pack(pi), degree-d, 1)
			b.addMultiples(pack(square), degree-2*d, 255)
		}
	}
	return b
}

// isIrreducible is for degrees up to 3.
func isIrreducible(k fp.Field, f fp.Poly) bool {
	for x := range k.P {
		if len(f) > 2 && k.Eval(f, x) == 0 {
			return false
		}
	}
	return true
}

// addMultiples adds step to the count of each monic multiple of f by a polynomial
// of at most the given degree.
func (b *badForms) addMultiples(f packed, degree int, step uint8) {
	var walk func(u packed, free int)
	walk = func(u packed, free int) {
		shifted := f << (8 * (free - 1))
		for range b.p {
			if u = u.add(shifted, b.p); free == 1 {
				b.count[b.index(u)] += step
			} else {
				walk(u, free-1)
			}
		}
	}
	b.count[b.index(f)] += step
	for d := 1; d <= degree; d++ {
		walk(f<<(8*d), d)
	}
}

func power(p uint64, e int) int {
	result := 1
	for range e {
		result *= int(p)
	}
	return result
}
