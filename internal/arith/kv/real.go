package kv

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
)

// Negative is the class of the negative numbers at a real place.
const Negative Class = 1

// A Real is a real place, and the completion there.
type Real struct {
	// The place sends a to the only root of the field polynomial between Lower
	// and Upper. The intervals of two places share at most an end.
	Lower, Upper *big.Rat

	ring *Ring
	// The root is also between low and high, which close in as signs demand.
	low, high *big.Rat
	precision uint
	// Element j of the integral basis, times 2^precision, is within radius[j] of
	// centre[j].
	centre, radius Int
}

// Reals returns the real places, in increasing order of the image of a.
func (r *Ring) Reals() (places []*Real) {
	s := r.s
	s.Scope(func() {
		m := s.RatPoly(pari.Y, r.field.K.Modulus())
		ends := Separate(s.Call("polsturm", m).Small(), func(x *big.Rat) (int, bool) {
			return s.Call("(m, x)->polsturm(m, [-oo, x])", m, s.Rat(x)).Small(), false
		})
		for i := 1; i < len(ends); i++ {
			v := &Real{ring: r, Lower: ends[i-1], Upper: ends[i], low: ends[i-1], high: ends[i]}
			v.refine(32)
			places = append(places, v)
		}
	})
	return places
}

// Separate returns, for a polynomial with n real roots, one rational in each of
// the n+1 open intervals that they bound, in increasing order. The function
// locate gives the number of roots below x, or reports that x is a root.
func Separate(n int, locate func(x *big.Rat) (below int, isRoot bool)) []*big.Rat {
	points := make([]*big.Rat, n+1)
	// probe moves x towards limit until it is no root, and keeps the first point
	// that it sees in each interval.
	probe := func(x, limit *big.Rat) (*big.Rat, int) {
		below, isRoot := locate(x)
		for ; isRoot; below, isRoot = locate(x) {
			x = midpoint(x, limit)
		}
		if points[below] == nil {
			points[below] = x
		}
		return x, below
	}
	probe(new(big.Rat), big.NewRat(1, 1))
	for bits := uint(0); points[0] == nil || points[n] == nil; bits += 1 + bits/4 {
		bound := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), bits))
		probe(bound, new(big.Rat))
		probe(new(big.Rat).Neg(bound), new(big.Rat))
	}
	var bisect func(low, high *big.Rat, first, last int)
	bisect = func(low, high *big.Rat, first, last int) {
		if last-first > 1 {
			middle, below := probe(midpoint(low, high), high)
			bisect(low, middle, first, below)
			bisect(middle, high, below, last)
		}
	}
	bisect(points[0], points[n], 0, n)
	return points
}

func midpoint(x, y *big.Rat) *big.Rat {
	sum := new(big.Rat).Add(x, y)
	return sum.Mul(sum, big.NewRat(1, 2))
}

func evalRat(f []*big.Rat, x *big.Rat) *big.Rat {
	return nf.Coord(nf.Q.Eval(nf.Raise(f), nf.Rat(x)), 0)
}

// refine halves the interval of a the given number of times, and encloses the
// basis again.
func (v *Real) refine(steps uint) {
	m := v.ring.field.K.Modulus()
	lowSign := evalRat(m, v.low).Sign()
	for range steps {
		v.ring.s.Check()
		if middle := midpoint(v.low, v.high); evalRat(m, middle).Sign() == lowSign {
			v.low = middle
		} else {
			v.high = middle
		}
	}
	v.precision += steps
	v.centre, v.radius = v.ring.Small(0), v.ring.Small(0)
	width := new(big.Rat).Sub(v.high, v.low)
	size := new(big.Rat).Abs(v.low)
	size.Add(size, width)
	for j, w := range v.ring.basis {
		// By the mean value theorem, |w(a) − w(low)| ≤ width · max |w′|.
		slope := nf.Lower(nf.Derivative(nf.Raise(w)))
		for i, c := range slope {
			slope[i] = new(big.Rat).Abs(c)
		}
		v.centre[j].Set(v.fixed(evalRat(w, v.low)))
		v.radius[j].Add(v.fixed(new(big.Rat).Mul(width, evalRat(slope, size))), big.NewInt(2))
	}
}

// fixed returns x·2^precision, with an error below 1.
func (v *Real) fixed(x *big.Rat) *big.Int {
	n := new(big.Int).Lsh(x.Num(), v.precision)
	return n.Quo(n, x.Denom())
}

// Class returns the class of a non-zero u.
func (v *Real) Class(u Int) Class {
	if u.IsZero() {
		panic("kv: zero has no square class")
	}
	for ; ; v.refine(v.precision) {
		var value, bound, term big.Int
		for j := range u {
			value.Add(&value, term.Mul(&u[j], &v.centre[j]))
			bound.Add(&bound, term.Abs(term.Mul(&u[j], &v.radius[j])))
		}
		if value.CmpAbs(&bound) <= 0 {
			continue
		}
		if value.Sign() < 0 {
			return Negative
		}
		return 0
	}
}

// Hilbert reports whether the Hilbert symbol of a and b is −1.
func (*Real) Hilbert(a, b Class) bool { return a&b == Negative }
