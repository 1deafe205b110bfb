package sieve

import (
	"math/bits"
	"slices"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// A test tells whether a coset of a level's lattice meets the image at a prime.
type test struct {
	forms   []form     // onto Zᵏ modulo the lattice and the prime's relations
	offsets [][]uint64 // the value of each form at each multiple of w
	size    uint64     // of that group
	allowed []uint64   // a bit for each element of it
	ones    uint64     // the number of bits that are set
	before  uint64     // the number of elements that the prime's last test allowed

	values []uint64 // room for the values of the forms at a coset
}

func newTest(c *exact.Checker, forms []form, logs, multiples []vector) test {
	t := test{forms: joinCoprime(forms), size: sizeOf(forms)}
	k := len(multiples[0])
	c.Spend(int64(200 + int(t.size/32) + (len(logs)+len(multiples))*(10+len(t.forms)*(10+k))))
	c.Hold(int64(300 + int(t.size/8) + len(t.forms)*(100+16*k+8*len(multiples))))
	t.allowed, t.values = make([]uint64, t.size/64+1), make([]uint64, len(t.forms))
	for _, f := range t.forms {
		offsets := make([]uint64, len(multiples))
		for a, multiple := range multiples {
			offsets[a] = f.at(multiple)
		}
		t.offsets = append(t.offsets, offsets)
	}
	for _, log := range logs {
		var bit, opposite uint64
		for _, f := range t.forms {
			value := f.at(log)
			bit, opposite = bit*f.n+value, opposite*f.n+(f.n-value)%f.n
		}
		t.allowed[bit/64] |= 1 << (bit % 64)
		t.allowed[opposite/64] |= 1 << (opposite % 64)
	}
	for _, word := range t.allowed {
		t.ones += uint64(bits.OnesCount64(word))
	}
	return t
}

// joinCoprime returns fewer forms with the same kernel: for coprime m and n,
// Z/m × Z/n is Z/mn by (a, b) ↦ n·a + m·b.
func joinCoprime(forms []form) (joined []form) {
	for _, f := range forms {
		f.coefficients = slices.Clone(f.coefficients)
		i := slices.IndexFunc(joined, func(g form) bool { return gcd(f.n, g.n) == 1 })
		if i < 0 {
			joined = append(joined, f)
			continue
		}
		g := joined[i]
		for j, a := range g.coefficients {
			f.coefficients[j] = (f.n*a + g.n*f.coefficients[j]) % (f.n * g.n)
		}
		joined[i] = form{f.n * g.n, f.coefficients}
	}
	return joined
}

// filter keeps the digits a for which x + a·w passes.
func (t *test) filter(x vector, digits []uint64) []uint64 {
	kept := 0
	if len(t.forms) == 1 { // the usual case, and the verifier's innermost loop
		n, value, offsets := t.forms[0].n, t.forms[0].at(x), t.offsets[0]
		for _, a := range digits {
			bit := min(value+offsets[a], value+offsets[a]-n)
			digits[kept] = a
			kept += int(t.allowed[bit/64] >> (bit % 64) & 1)
		}
		return digits[:kept]
	}
	for i, f := range t.forms {
		t.values[i] = f.at(x)
	}
	for _, a := range digits {
		bit := uint64(0)
		for i, value := range t.values {
			n, sum := t.forms[i].n, value+t.offsets[i][a]
			bit = bit*n + min(sum, sum-n)
		}
		digits[kept] = a
		kept += int(t.allowed[bit/64] >> (bit % 64) & 1)
	}
	return digits[:kept]
}
