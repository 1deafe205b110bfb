// Package scan goes through families of polynomials u in machine words, and keeps
// the few modulo which G may be a square.
//
// It counts its work in ticks, which depend on the input alone. A tick is about a
// nanosecond of one core.
package scan

import (
	"math"
	"math/bits"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
)

// maxPrime bounds the primes of the filters.
const maxPrime = 320

// A Curve keeps what the scans of one y² = G share. One goroutine uses it at a time.
type Curve struct {
	g       zx.Poly
	filters map[[2]int]*filter // by prime and degree
}

// NewCurve returns the curve y² = G, for G of even degree.
func NewCurve(G zx.Poly) *Curve { return &Curve{g: G, filters: map[[2]int]*filter{}} }

// A filter rejects a binary form u if it has a simple root modulo p at which G is
// no square. By Hensel's lemma, G is then no square modulo u.
type filter struct {
	fp.Field
	g        fp.Poly
	terms    int    // of u: one more than its degree
	fraction uint64 // 2⁶⁴/p, rounded up
	infinity bool   // whether G is no square at infinity

	// powers holds 1, x, x², … and then their derivatives, for each finite x at
	// which G is no square.
	powers []uint32
	// lanes holds the same powers as fractions of p, in 16 bits each, for sixteen x
	// at a time. A combination of them is within slack of an integer where u(x) = 0.
	lanes       [][4]uint64
	slack, high uint64

	bad *badForms // once a table has needed it
}

const laneOnes = 0x0001_0001_0001_0001

// filtersFor returns the filters at the first count odd primes, or as many as there are.
func (c *Curve) filtersFor(degree, count int) (list []*filter) {
	for _, p := range fp.Primes(maxPrime)[1:] {
		if len(list) == count {
			break
		}
		key := [2]int{int(p), degree}
		if c.filters[key] == nil {
			c.filters[key] = newFilter(c.g, fp.New(uint64(p)), degree+1)
		}
		list = append(list, c.filters[key])
	}
	return list
}

// filtersNeeded returns how many filters leave one chance survivor in some dozens
// of scans of so many candidates. Each takes away over half a bit.
func filtersNeeded(candidates float64) int { return 2 * (bits.Len64(uint64(candidates)) + 3) }

func newFilter(G zx.Poly, k fp.Field, terms int) *filter {
	f := &filter{Field: k, g: k.Poly(G), terms: terms, fraction: math.MaxUint64/k.P + 1}
	var square [maxPrime]bool
	for x := range k.P/2 + 1 {
		square[k.Mul(x, x)] = true
	}
	f.infinity = !square[k.Int(zx.Lead(G))]
	f.powers = make([]uint32, 0, int(k.P+8)*terms)
	for x := range k.P {
		if square[k.Eval(f.g, x)] {
			continue
		}
		at := len(f.powers)
		f.powers = append(f.powers, make([]uint32, 2*terms)...)
		for i, power, last := 0, uint64(1), uint64(0); i < terms; i, power, last = i+1, k.Mul(power, x), power {
			f.powers[at+i], f.powers[at+terms+i] = uint32(power), uint32(uint64(i)*last)
		}
	}
	// The last block is filled with the last x.
	points := len(f.powers) / (2 * terms)
	f.lanes = make([][4]uint64, (points+15)/16*terms)
	for j := range (points + 15) / 16 * 16 {
		for i, power := range f.powers[min(j, points-1)*2*terms:][:terms] {
			f.lanes[j/16*terms+i][j%4] |= uint64(power<<16/uint32(k.P)) << (j % 16 / 4 * 16)
		}
	}
	// Rounding takes away less than terms·p, and the carry from the lane below adds
	// less than that. Both are seldom half as much, and a missed root does no harm.
	width := min(15, bits.Len64(uint64(terms)*k.P*2/3))
	f.slack, f.high = laneOnes<<(width-1), (1<<16-1<<width)*laneOnes
	return f
}

// residue returns a mod p, for a < 2⁵⁵.
func (f *filter) residue(a uint64) uint64 {
	r, _ := bits.Mul64(a*f.fraction, f.P)
	return r
}

// rejects tests the form with the given coefficients, each below 2⁵⁵, and leaves
// their residues in r.
func (f *filter) rejects(u, r []uint64) bool {
	terms := f.terms
	u, r = u[:terms], r[:terms]
	for i, a := range u {
		r[i] = f.residue(a)
	}
	for first, lanes := 0, f.lanes; len(lanes) >= terms; first, lanes = first+16, lanes[terms:] {
		s0, s1, s2, s3 := f.slack, f.slack, f.slack, f.slack
		block := lanes[:terms]
		for i, c := range r {
			words := &block[i]
			s0, s1, s2, s3 = s0+c*words[0], s1+c*words[1], s2+c*words[2], s3+c*words[3]
		}
		for zeros := f.zeros(s0)>>15 | f.zeros(s1)>>11 | f.zeros(s2)>>7 | f.zeros(s3)>>3; zeros != 0; zeros &= zeros - 1 {
			if f.simpleRoot(r, first+bits.TrailingZeros64(zeros)/4) {
				return true
			}
		}
	}
	return r[terms-1] == 0 && f.infinity && r[terms-2] != 0
}

// zeros returns the top bit of each lane of sum that is below twice the slack.
func (f *filter) zeros(sum uint64) uint64 {
	sum &= f.high
	return (sum - laneOnes) &^ sum & (laneOnes << 15)
}

// simpleRoot reports whether the j-th of the filter's x is a simple root of r.
func (f *filter) simpleRoot(r []uint64, j int) bool {
	powers := f.powers[min(2*j*len(r), len(f.powers)-2*len(r)):]
	values, slopes := powers[:len(r)], powers[len(r):][:len(r)]
	var value, slope uint64
	for i, a := range r {
		value, slope = value+a*uint64(values[i]), slope+a*uint64(slopes[i])
	}
	// A multiple of p, and nothing else, has a fraction below 1/p.
	return value*f.fraction < f.fraction && slope*f.fraction >= f.fraction
}
