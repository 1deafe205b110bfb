package field

import (
	"iter"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/kv"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/local"
)

// SmallObstructions yields the empty covers of y² = f at the real places, and at
// the primes that Weil's bound does not settle. The base must not be Q.
func SmallObstructions(base local.Base, f nf.Poly) iter.Seq[local.Cover] {
	return func(yield func(local.Cover) bool) {
		if hasVisiblePoint(f) || !offer(base.Real(), f, yield) {
			return
		}
		// The prime 2 goes last, since its covers are by far the largest.
		primes := fp.Primes(local.WeilBound(len(f) - 1))
		for _, p := range slices.Concat(primes[1:], primes[:1]) {
			if !offer(base.Above(big.NewInt(int64(p))), f, yield) {
				return
			}
		}
	}
}

// LargeObstructions is SmallObstructions for the other primes, and may repeat some.
// There f must reduce to a constant times a square, so the discriminant is not factored.
func LargeObstructions(base local.Base, f nf.Poly) iter.Seq[local.Cover] {
	return func(yield func(local.Cover) bool) {
		if hasVisiblePoint(f) {
			return
		}
		b := base.(*numberField)
		g := b.ring.Integral(f)
		multiple := b.squareDefect(g)
		slices.Reverse(g)
		for _, p := range b.s.PrimeDivisors(multiple.GCD(nil, nil, multiple, b.squareDefect(g))) {
			if !offer(base.Above(p), f, yield) {
				return
			}
		}
	}
}

// Obstruction returns the cover of y² = f at v if that is empty, and otherwise nil.
// The base must not be Q.
func Obstruction(v local.Place, f nf.Poly) local.Cover {
	if hasVisiblePoint(f) {
		return nil
	} else if prime, ok := v.(*finitePlace); ok {
		if c := prime.cover(f, true); !c.soluble() {
			return c
		}
	} else if c := v.Cover(f); len(c.Patches()) == 0 {
		return c
	}
	return nil
}

// hasVisiblePoint reports whether 0 or infinity is a Weierstrass point.
func hasVisiblePoint(f nf.Poly) bool { return len(f)%2 == 0 || len(f[0]) == 0 }

// offer yields the empty covers at the places, and reports whether to go on.
func offer(places []local.Place, f nf.Poly, yield func(local.Cover) bool) bool {
	for _, v := range places {
		if c := Obstruction(v, f); c != nil && !yield(c) {
			return false
		}
	}
	return true
}

// squareDefect returns a non-zero integer that lies in each odd prime modulo
// which the form f, of even degree n and with f₀ ≠ 0, is a constant times a
// square.
//
// The series f(4f₀x)/f₀ = 1 + 4(…) has an integral square root r. At such a
// prime r is a polynomial of degree at most n/2; if the prime divides f₀, then
// it divides f₁ too, and r is 1.
func (b *numberField) squareDefect(f kv.Poly) *big.Int {
	ring, n := b.ring, len(f)-1
	r, defect := make(kv.Poly, n+1), new(big.Int)
	power, step := ring.Small(4), f[0].Scale(big.NewInt(4))
	for i := 1; i <= n; i++ {
		b.s.Check()
		twice := ring.Mul(f[i], power)
		for j := 1; j < i; j++ {
			twice = twice.Sub(ring.Mul(r[j], r[i-j]))
		}
		r[i], _ = twice.Quo(big.NewInt(2))
		if power = ring.Mul(power, step); 2*i > n {
			defect.GCD(nil, nil, defect, ring.Norm(r[i]))
		}
	}
	return defect
}
