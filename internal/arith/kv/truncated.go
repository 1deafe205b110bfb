package kv

import "math/big"

// A short is an Int modulo 2⁶⁴, where machine arithmetic wraps round.
type short []uint64

func shorten(u Int) short {
	s := make(short, len(u))
	var low big.Int
	for i := range u {
		s[i] = low.And(&u[i], wordMask).Uint64()
	}
	return s
}

var wordMask = new(big.Int).SetUint64(1<<64 - 1)

func shortenAll(list []Int) []short {
	shorts := make([]short, len(list))
	for i, u := range list {
		shorts[i] = shorten(u)
	}
	return shorts
}

// addImage adds c times the image of u under the matrix m to s.
func (s short) addImage(c uint64, m []short, u short) {
	for j, column := range m {
		factor := c * u[j]
		for i := range s {
			s[i] += factor * column[i]
		}
	}
}

// A truncated finds square classes above 2 from the low 64 bits of the
// coordinates. A cover there has thousands of samples, and their values seldom
// have a valuation that needs more.
type truncated struct {
	units *dyadic
	table [][]short
	tau   []short
	// Scratch space.
	value, power, next short
	key                []byte
}

func truncatedOf(at Completion) *truncated {
	if prime, ok := at.(*Prime); ok && prime.IsDyadic() {
		return prime.units().truncated
	}
	return nil
}

func newTruncated(units *dyadic) *truncated {
	n := len(units.v.tau)
	t := &truncated{
		units: units, tau: shortenAll(units.v.tau),
		value: make(short, n), power: make(short, n), next: make(short, n), key: make([]byte, n),
	}
	for _, m := range units.v.ring.table {
		t.table = append(t.table, shortenAll(m))
	}
	return t
}

// addProduct adds u·w to sum.
func (t *truncated) addProduct(sum, u, w short) {
	for i, c := range u {
		if c != 0 {
			sum.addImage(c, t.table[i], w)
		}
	}
}

// formClass returns the class of zⁿ·f(x/z), or false if 64 bits do not show it.
func (t *truncated) formClass(f []short, x, z short) (Class, bool) {
	copy(t.value, f[len(f)-1])
	clear(t.power)
	t.power[0] = 1
	for i := len(f) - 2; i >= 0; i-- {
		clear(t.next)
		t.addProduct(t.next, z, t.power)
		t.power, t.next = t.next, t.power
		clear(t.next)
		t.addProduct(t.next, x, t.value)
		t.addProduct(t.next, t.power, f[i])
		t.value, t.next = t.next, t.value
	}
	// Each division by ϖ costs one bit, and the class of a unit needs three.
	for valuation := range Class(64 - 3 + 1) {
		clear(t.next)
		t.next.addImage(1, t.tau, t.value)
		var odd uint64
		for i, c := range t.next {
			odd, t.next[i] = odd|c&1, c>>1
		}
		if odd == 1 {
			for i, c := range t.value {
				t.key[i] = byte(c & 7)
			}
			return valuation&1 | t.units.classModEight(t.key), true
		}
		t.value, t.next = t.next, t.value
	}
	return 0, false
}
