package certificate

import (
	"math"
	"math/big"
)

// A reader takes numbers and arrays from bytes that package cbor has found well
// formed. It accepts forms that a writer would not give: Decode finds those by
// encoding again.
type reader struct {
	in     []byte
	items  int
	selmer bool // whether images have tests
}

// take is only asked for the bytes that a head announces, and those are there.
func (r *reader) take(n uint64) []byte {
	taken := r.in[:n]
	r.in = r.in[n:]
	return taken
}

func (r *reader) at(major byte) bool { return len(r.in) > 0 && r.in[0]>>5 == major }

func (r *reader) head(major byte, what string) uint64 {
	if !r.at(major) {
		fail("malformed", "expected %s", what)
	}
	r.items++
	limit("the number of items", r.items, maxItems)
	n := uint64(r.take(1)[0] & 31)
	if n < 24 {
		return n
	}
	digits := r.take(1 << (n - 24))
	n = 0
	for _, digit := range digits {
		n = n<<8 | uint64(digit)
	}
	return n
}

func (r *reader) uint() uint64 { return r.head(majorUnsigned, "an unsigned integer") }

func (r *reader) int64() int64 {
	major, flip := byte(majorUnsigned), int64(0)
	if r.at(majorNegative) {
		major, flip = majorNegative, -1
	}
	n := r.head(major, "an integer of 64 bits")
	if n > math.MaxInt64 {
		fail("malformed", "expected an integer of 64 bits")
	}
	return int64(n) ^ flip
}

func (r *reader) array() int { return int(r.head(majorArray, "an array")) }

// tuple starts an array of n fields.
func (r *reader) tuple(what string, n int) {
	if got := r.array(); got != n {
		fail("malformed", "%s has %d fields, not %d", what, got, n)
	}
}

// record starts an array of n or n+1 fields, and reports whether it has n+1.
func (r *reader) record(what string, n int) bool {
	got := r.array()
	if got != n && got != n+1 {
		fail("malformed", "%s has %d fields, not %d or %d", what, got, n, n+1)
	}
	return got > n
}

func readList[T any](r *reader, read func() T) []T { return readMany(r.array(), read) }

// readMany does not trust n with an allocation.
func readMany[T any](n int, read func() T) []T {
	if n == 0 {
		return nil
	}
	list := make([]T, 0, min(n, 16))
	for range n {
		list = append(list, read())
	}
	return list
}

func (r *reader) integer() *big.Int { return r.setInteger(new(big.Int)) }

func (r *reader) setInteger(n *big.Int) *big.Int {
	switch {
	case r.at(majorUnsigned):
		return n.SetUint64(r.uint())
	case r.at(majorNegative):
		return n.Not(n.SetUint64(r.head(majorNegative, "an integer")))
	}
	tag := r.head(majorTag, "an integer")
	if tag != tagPositive && tag != tagNegative {
		fail("malformed", "expected an integer, not tag %d", tag)
	}
	n.SetBytes(r.take(r.head(majorBytes, "the digits of an integer")))
	limit("the number of bits in an integer", n.BitLen(), MaxIntegerBits)
	if tag == tagNegative {
		n.Not(n)
	}
	return n
}

func (r *reader) rational() *big.Rat {
	q := new(big.Rat).SetInt64(0)
	if len(r.in) < 2 || r.in[0] != majorTag<<5|24 || r.in[1] != tagRational {
		r.setInteger(q.Num())
		return q
	}
	r.head(majorTag, "a fraction")
	r.tuple("a fraction", 2)
	num, den := r.integer(), r.integer()
	if den.Sign() == 0 {
		fail("malformed", "a denominator is zero")
	}
	return q.SetFrac(num, den)
}

func (r *reader) number() Number {
	if r.at(majorArray) {
		return readList(r, r.rational)
	}
	if q := r.rational(); q.Sign() != 0 {
		return Number{q}
	}
	return nil
}

func (r *reader) poly() Poly { return readList(r, r.number) }
