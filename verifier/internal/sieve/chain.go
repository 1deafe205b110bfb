package sieve

import (
	"cmp"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A chain is a sequence of ever smaller lattices in Zᵏ. Its vectors are kept
// modulo the modulus, and the tests see them only so.
type chain struct {
	meter   *exact.Checker
	modulus uint64
	levels  []level
}

// A level splits each coset x of one lattice into the cosets x + a·w of the next,
// for each digit a below the index of the step.
type level struct {
	multiples []vector // of w, by each digit
	tests     []test

	x      vector   // the coset that the search has reached at this level
	digits []uint64 // room for those that are left
}

func newChain(s *exact.Checker, k int, images []Image, steps []certificate.SieveStep, modulus uint64) *chain {
	if modulus == 0 || modulus > maxModulus {
		exact.Reject(kindStep, "the modulus is not between 1 and 2⁶²")
	}
	c := &chain{meter: s, modulus: modulus}
	basis := make([]vector, k)
	for i := range basis {
		basis[i] = make(vector, k)
		basis[i][i] = 1 % modulus
	}
	last := slices.Repeat([]test{{ones: 1}}, len(images)) // of each image
	addLevel := func(multiples []vector) {
		index := uint64(len(multiples))
		s.Spend(int64(200 + 40*len(images) + 40*k*k))
		l := level{multiples: multiples, x: make(vector, k), digits: make([]uint64, index)}
		for i, im := range images {
			if last[i].size > 0 && gcd(index, im.exponent) == 1 {
				continue
			}
			forms := quotient(s, slices.Concat(im.relations, basis), k, gcd(im.exponent, modulus))
			if sizeOf(forms) == last[i].size { // the prime has nothing new to say
				continue
			}
			t := newTest(s, forms, im.logs, multiples)
			t.before = last[i].ones * (t.size / max(last[i].size, 1))
			if last[i] = t; t.ones < t.before {
				l.tests = append(l.tests, t)
			}
		}
		slices.SortStableFunc(l.tests, func(a, b test) int { return cmp.Compare(a.ones*b.before, b.ones*a.before) })
		c.levels = append(c.levels, l)
	}
	addLevel([]vector{make(vector, k)}) // Zᵏ itself
	for _, step := range steps {
		pivot := slices.Index(step.Character, 1)
		if len(step.Character) != k || pivot < 0 || slices.Max(step.Character) >= step.Index || step.Index > maxIndex {
			exact.Reject(kindStep, "a step needs an index up to 2¹⁶, and %d values below it, of which one is 1", k)
		}
		s.Spend(int64(step.Index) * int64(40+2*k))
		s.Hold(int64(400+16*k) + int64(step.Index)*int64(64+8*k))
		multiples := []vector{make(vector, k)}
		for a := range step.Index {
			multiples = append(multiples, c.add(make(vector, k), multiples[a], basis[pivot]))
		}
		for i, a := range step.Character {
			for j, b := range multiples[a] {
				basis[i][j] = (basis[i][j] + modulus - b) % modulus
			}
		}
		basis[pivot] = multiples[step.Index]
		addLevel(multiples[:step.Index])
	}
	return c
}

// add sets sum to x + y, and returns it.
func (c *chain) add(sum, x, y vector) vector {
	for i := range sum {
		sum[i] = min(x[i]+y[i], x[i]+y[i]-c.modulus)
	}
	return sum
}

// survives reports whether the coset at this depth holds a coset of the last
// lattice that passes every test. If it is the lattice itself, zero is set: the
// digits a and −a then give opposite cosets, which fare alike.
func (c *chain) survives(depth int, zero bool) bool {
	l := &c.levels[depth]
	c.meter.Spend(int64(8 + len(l.x) + len(l.digits)/2))
	digits := l.digits
	if zero {
		digits = digits[:len(digits)/2+1]
	}
	for a := range digits {
		digits[a] = uint64(a)
	}
	for i := 0; i < len(l.tests) && len(digits) > 0; i++ {
		t := &l.tests[i]
		c.meter.Spend(int64(4 + len(t.forms)*(3+len(l.x)+len(digits))))
		digits = t.filter(l.x, digits)
	}
	if depth == len(c.levels)-1 {
		return len(digits) > 0
	}
	for _, a := range digits {
		if c.add(c.levels[depth+1].x, l.x, l.multiples[a]); c.survives(depth+1, zero && a == 0) {
			return true
		}
	}
	return false
}
