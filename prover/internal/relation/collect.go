package relation

import (
	"math"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
)

// largestBox keeps the cells of a sieve in the processor's cache.
const largestBox = 1 << 22

// A collector is the state of the search for relations in one field. It sieves
// ever larger boxes of all polynomials, and then one box in each large ideal of
// the factor base.
type collector struct {
	bases    map[int]*basis
	size     float64 // of the last box
	pending  *sieve
	special  int // how many primes have had their ideals sieved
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
	bits := f.bestBox(200, 1, everything, f.bases).bits
	if bits < 85 {
		f.wanted = int(min(math.Exp2(tuneA+tuneB*max(bits, 8)), 250000))
	}
	f.unsieved, f.slack = len(f.odd), 6
	if f.wanted > 3000 || f.wanted == 0 {
		f.extend(100)
	} else {
		f.extend(f.wanted)
	}
}

// nextBox returns the next box to sieve, or false if more would be in vain.
func (f *field) nextBox() (box, bool) {
	switch {
	case f.size == 0:
		f.size = tuneC * math.Pow(float64(f.bound), tuneD)
	case f.wanted == 0:
		return box{}, false
	case f.bound < f.wanted:
		f.extend(f.wanted)
		f.size = tuneC * math.Pow(float64(f.bound), tuneD)
		clear(f.seen)
		for _, r := range f.algebra.relations {
			f.seen[hash(r.poly)] = f.seen[hash(r.poly)] || r.field == f
		}
	case f.size < largestBox && f.size < 4096*float64(f.bound):
		f.size *= min(max(math.Pow(1.3*float64(f.ideals+f.degree)/float64(f.rows+1), 1.5), 2.5), 12)
	default:
		return f.nextSpecial()
	}
	f.size = min(f.size, largestBox)
	for f.size > 4096 && f.unsieved < len(f.odd) && f.odd[f.unsieved].p < 12 {
		f.unsieved, f.slack = f.unsieved+1, f.slack+1
	}
	return f.bestBox(f.size, 1, everything, f.bases), true
}

// nextSpecial returns a box in an ideal of the factor base.
func (f *field) nextSpecial() (box, bool) {
	// Rows come ever faster as large primes pair up, so a slow start is no sign
	// of failure, but it bounds the work: give up at a rate of 1 in 4000 boxes.
	for f.rows*4000 > f.special*f.ideals && f.special < 2000 {
		i := len(f.odd)/8 + f.special
		if f.special++; i >= len(f.odd) {
			break
		}
		if q := f.odd[i]; len(q.linear) > 0 {
			return f.bestBox(f.size, q.p, q.linear[0].phi, map[int]*basis{}), true
		}
	}
	return box{}, false
}

// grow is Algebra.Grow for one field.
func (f *field) grow(surplus int, check func()) bool {
	for before := f.surplus; f.surplus < surplus; {
		if f.pending == nil {
			b, ok := f.nextBox()
			if !ok || b.basis == nil {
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
		if key := hash(l); !f.seen[key] {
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
	return content == 1 && (len(l) == 2 || l[0] != 0 && even != odd && even != -odd)
}

func hash(l []int64) (h uint64) {
	for _, c := range l {
		h = (h ^ h>>29 + uint64(c) + 1) * 0x9e3779b97f4a7c15
	}
	return h
}

// ramify sieves in the ideals above p that the matrix cannot cancel yet. The last
// and largest is left out: a product can avoid it by a factor p.
func (f *field) ramify(p uint64, check func()) {
	if f.ramified[p] || f.wanted == 0 || f.bound < f.wanted || p == 2 || p >= fp.MaxPrime {
		return
	}
	f.ramified[p] = true
	f.algebra.ramified.Add(1)
	i := slices.IndexFunc(f.odd, func(q prime) bool { return q.p == p })
	if i < 0 {
		i = len(f.odd)
		f.addPrime(p)
	}
	k := fp.New(p)
	g := k.Poly(f.g)
	factors := k.Factor(g)
	if len(g) == len(f.g) && len(f.algebra.fields) == 1 && f.odd[i].wild == nil {
		factors = factors[:len(factors)-1]
	}
	for _, phi := range factors {
		if len(phi) > f.degree || len(phi) > 5 {
			continue
		}
		if f.odd[i].wild != nil || !f.algebra.cancels(f.promote(f.ideal(p, phi))) {
			f.sieveIdeal(p, phi, check)
		}
	}
}

// sieveIdeal adds a few rows that the ideal (p, φ(θ)) divides.
func (f *field) sieveIdeal(p uint64, phi fp.Poly, check func()) {
	bases, goal := map[int]*basis{}, f.rows+4
	for size := max(f.size/16, 64); size <= min(8*f.size, largestBox) && f.rows < goal; size *= 4 {
		if b := f.bestBox(size, p, phi, bases); b.basis != nil {
			f.drain(f.sieve(b, check), func() bool { return f.rows >= goal }, check)
		}
	}
}

var tuneA, tuneB, tuneC, tuneD = 3.0, 0.21, 0.25, 1.75
