package relation

import (
	"math"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/prover/internal/relation/box"
	"github.com/twocover/twocover/prover/internal/relation/signs"
)

// reachBits is the size of norms from which smooth ones are too rare to collect.
const reachBits = 94

// largestBound keeps the matrix within some tens of megabytes.
const largestBound = 150000

// A collector is the state of the search for relations in one field. It sieves
// ever larger boxes of polynomials.
type collector struct {
	bases    map[int]*basis
	size     float64 // of the last box
	pending  *sieve
	tiles    []region // of the last box, still to be sieved
	seen     map[uint64]bool
	ramified map[uint64]bool

	wanted   int // the smoothness bound that the field calls for; 0 if it is out of reach
	unsieved int // the leading primes of odd that are left to trial division
	slack    int // bits allowed for those and for prime powers

	rows, surplus int // rows entered in the matrix, and those that were dependent
}

var everything = fp.Poly{1}

// plan chooses the smoothness bound from the size of small norms. The first box
// uses a small factor base, since cheap elements sometimes suffice.
func (f *field) plan() {
	f.bases, f.seen, f.ramified = map[int]*basis{}, map[uint64]bool{}, map[uint64]bool{}
	// The bound sets the size of a box, whose norms call for a bound in turn.
	bound, bits := 100, 0.0
	for range 3 {
		bits = f.bestRegion(firstBox(bound), 1, everything, f.bases).bits()
		fitted := min(max(bits, 6), reachBits) // to the least total time, on random curves
		bound = int(min(math.Exp2(3.8+0.127*fitted+0.0003*fitted*fitted), largestBound))
	}
	if bits < reachBits {
		f.wanted = bound
	}
	f.unsieved, f.slack = len(f.odd), 6
	if f.wanted > 3000 || f.wanted == 0 {
		f.extend(100)
	} else {
		f.extend(f.wanted)
	}
}

func firstBox(bound int) float64 { return min(0.25*math.Pow(float64(bound), 1.75), box.Largest) }

// nextBox returns the next box to sieve, or false if more would be in vain.
func (f *field) nextBox() (region, bool) {
	if len(f.tiles) == 0 {
		// Large primes make the rows grow nearly as fast as the box.
		growth := math.Pow(1.3*float64(f.ideals+f.degree)/float64(f.rows+1), 1.5)
		switch {
		case f.size == 0:
			f.size = firstBox(f.bound)
		case f.bound < f.wanted:
			f.extend(f.wanted)
			f.size = firstBox(f.bound)
		case f.wanted == 0 || f.size > 1<<15*float64(f.bound):
			return region{}, false
		default:
			f.size *= min(max(growth, 2.5), 12)
		}
		for f.size > 4096 && f.unsieved < len(f.odd) && f.odd[f.unsieved].p < 12 {
			f.unsieved, f.slack = f.unsieved+1, f.slack+1
		}
		b := f.bestRegion(f.size, 1, everything, f.bases)
		if b.basis == nil {
			return region{}, false
		}
		for _, tile := range b.Tiles() {
			f.tiles = append(f.tiles, region{b.basis, tile})
		}
	}
	next := f.tiles[0]
	f.tiles = f.tiles[1:]
	return next, true
}

// grow is Algebra.Grow for one field.
func (f *field) grow(surplus int, check func()) bool {
	for before := f.surplus; f.surplus < surplus; {
		if f.pending == nil {
			b, ok := f.nextBox()
			if !ok {
				return false
			}
			f.pending = f.sieve(b, check)
		}
		if f.drain(f.pending, func() bool { return f.surplus >= surplus }, check); len(f.pending.survivors) == 0 {
			if f.pending = nil; f.surplus > before && f.surplus < surplus {
				return true
			}
		}
	}
	return false
}

// drain turns survivors into relations until there are none left, or enough.
func (f *field) drain(s *sieve, enough func() bool, check func()) {
	scratch := make([]int64, f.degree)
	for len(s.survivors) > 0 && !enough() {
		if len(s.survivors)%256 == 0 {
			check()
		}
		l, sieved := s.pop(scratch)
		if !normalize(l) {
			continue
		}
		if key := signs.Hash(l); !f.seen[key] {
			if r := f.relation(l, sieved); r != nil {
				f.seen[key] = true
				f.algebra.add(r)
			}
		}
	}
}

// normalize makes the leading coefficient positive. It returns false if ℓ has an
// obvious factor, which would only repeat other relations.
func normalize(l []int64) bool {
	if len(l) < 2 {
		return false
	}
	var content, even, odd int64
	for i := range l {
		if l[len(l)-1] < 0 {
			l[i] = -l[i]
		}
		for c := l[i]; c != 0 && content != 1; {
			content, c = max(c, -c), content%c
		}
		even, odd = odd, even+l[i]
	}
	switch {
	case content != 1 || len(l) == 2:
		return content == 1
	case len(l) == 3:
		root := math.Sqrt(float64(l[1])*float64(l[1]) - 4*float64(l[0])*float64(l[2]))
		return root != math.Round(root)
	}
	return l[0] != 0 && even != odd && even != -odd
}
