package certificate

import (
	"encoding/binary"
	"math"
	"math/big"
)

// CBOR's major types, and the tags that certificates use.
const (
	majorUnsigned = 0
	majorNegative = 1
	majorBytes    = 2
	majorArray    = 4
	majorMap      = 5
	majorTag      = 6

	tagPositive = 2
	tagNegative = 3
	tagRational = 30
)

// A writer appends numbers and arrays in their one accepted form, and enforces
// the limits. Decode encodes what it has read, so these rules bind it too.
type writer struct {
	out    []byte
	items  int
	degree int  // of the base field
	field  bool // whether that is written as a number field, which Q may be too
	bits   int  // the limit on integers
	selmer bool // whether images have tests
	// onlyWitnesses is set among the places of an Elliptic.
	onlyWitnesses bool
	// version is the least that can express what has been written. The writer of
	// a part that version 1 lacks raises it.
	version byte
}

func (w *writer) head(major byte, n uint64) {
	w.items++
	limit("the number of items", w.items, maxItems)
	major <<= 5
	switch {
	case n < 24:
		w.out = append(w.out, major|byte(n))
	case n <= math.MaxUint8:
		w.out = append(w.out, major|24, byte(n))
	case n <= math.MaxUint16:
		w.out = binary.BigEndian.AppendUint16(append(w.out, major|25), uint16(n))
	case n <= math.MaxUint32:
		w.out = binary.BigEndian.AppendUint32(append(w.out, major|26), uint32(n))
	default:
		w.out = binary.BigEndian.AppendUint64(append(w.out, major|27), n)
	}
}

func (w *writer) uint(n uint64) { w.head(majorUnsigned, n) }

func (w *writer) int64(n int64) {
	if n < 0 {
		w.head(majorNegative, uint64(^n))
	} else {
		w.uint(uint64(n))
	}
}

func (w *writer) flag(set bool) {
	if set {
		w.uint(1)
	} else {
		w.uint(0)
	}
}

func (w *writer) array(n int) { w.head(majorArray, uint64(n)) }

// record starts an array of n fields, and one more if the optional one is there.
func (w *writer) record(n int, optional bool) {
	if optional {
		n++
	}
	w.array(n)
}

func writeList[T any](w *writer, list []T, write func(T)) {
	w.array(len(list))
	for _, item := range list {
		write(item)
	}
}

func (w *writer) integer(n *big.Int) {
	if n == nil {
		fail("malformed", "an integer is missing")
	}
	limit("the number of bits in an integer", n.BitLen(), w.bits)
	if n.Sign() >= 0 {
		w.magnitude(majorUnsigned, tagPositive, n)
	} else if n.IsInt64() {
		w.int64(n.Int64())
	} else {
		w.magnitude(majorNegative, tagNegative, new(big.Int).Not(n))
	}
}

func (w *writer) magnitude(major byte, tag uint64, n *big.Int) {
	if n.IsUint64() {
		w.head(major, n.Uint64())
		return
	}
	digits := n.Bytes()
	w.head(majorTag, tag)
	w.head(majorBytes, uint64(len(digits)))
	w.out = append(w.out, digits...)
}

func (w *writer) rational(r *big.Rat) {
	switch {
	case r == nil:
		fail("malformed", "a number is missing")
	case r.IsInt():
		w.integer(r.Num())
	default:
		w.head(majorTag, tagRational)
		w.array(2)
		w.integer(r.Num())
		w.integer(r.Denom())
	}
}

func (w *writer) number(u Number) {
	switch u = trimNumber(u); {
	case len(u) > w.degree:
		fail("malformed", "a number has %d coordinates in a field of degree %d", len(u), w.degree)
	case len(u) == 0:
		w.uint(0)
	case len(u) == 1:
		w.rational(u[0])
	default:
		writeList(w, u, w.rational)
	}
}

func (w *writer) poly(f Poly) {
	f = trimPoly(f)
	limit("the degree of a polynomial", len(f)-1, MaxDegree)
	writeList(w, f, w.number)
}

func trimNumber(u Number) Number {
	for len(u) > 0 && u[len(u)-1] != nil && u[len(u)-1].Sign() == 0 {
		u = u[:len(u)-1]
	}
	return u
}

func trimPoly(f Poly) Poly {
	for len(f) > 0 && len(trimNumber(f[len(f)-1])) == 0 {
		f = f[:len(f)-1]
	}
	return f
}
