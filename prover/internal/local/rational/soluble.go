package rational

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
)

// A Curve is y² = F over Q, of even degree, with the covers made so far.
type Curve struct {
	F      zx.Poly
	s      *pari.Session
	covers []*Cover
}

// NewCurve returns the curve y² = f, inside a session.
func NewCurve(s *pari.Session, f zx.Poly) *Curve { return &Curve{F: f, s: s} }

// Covers returns the covers made so far.
func (curve *Curve) Covers() []*Cover { return curve.covers }

// Cover returns the one cover at the prime p, or at the real place if p is nil.
func (curve *Curve) Cover(p *big.Int) *Cover {
	for _, c := range curve.covers {
		if q := c.place.p; q == p || q != nil && p != nil && q.Cmp(p) == 0 {
			return c
		}
	}
	c := NewPlace(curve.s, p).CoverInts(curve.F)
	curve.covers = append(curve.covers, c)
	return c
}

// SmallObstructions yields the empty covers at the real place, and at the primes
// that Weil's bound does not settle.
func (curve *Curve) SmallObstructions(yield func(*Cover) bool) {
	f := curve.F
	if zx.Lead(f).Sign() < 0 && f[0].Sign() < 0 && !(isLong(f) && hasRealRoot(curve.s, f)) && !curve.offer(nil, yield) {
		return
	}
	for _, p := range fp.Primes(local.WeilBound(len(f) - 1)) {
		if curve.s.Check(); p == 2 && hasUnitSquare2(f) || p > 2 && hasUnitSquare(f, fp.New(uint64(p))) {
			continue
		}
		if !curve.offer(big.NewInt(int64(p)), yield) {
			return
		}
	}
}

// LargeObstructions is SmallObstructions for the other primes. At those, f must be
// a constant times a square modulo p, so the discriminant is not factored.
func (curve *Curve) LargeObstructions(yield func(*Cover) bool) {
	for _, p := range SquarePrimes(curve.s, curve.F) {
		if (!p.IsInt64() || p.Int64() > int64(local.WeilBound(len(curve.F)-1))) && !curve.offer(p, yield) {
			return
		}
	}
}

// offer yields the cover at p if it is empty, and reports whether to go on.
func (curve *Curve) offer(p *big.Int, yield func(*Cover) bool) bool {
	c := curve.Cover(p)
	return !c.Empty() || yield(c)
}

func hasUnitSquare(f zx.Poly, k fp.Field) bool {
	g := k.Poly(f)
	for x := range min(k.P, 64) {
		if fp.Jacobi(k.Eval(g, x), k.P) == 1 {
			return true
		}
	}
	return false
}

func hasUnitSquare2(f zx.Poly) bool {
	for x := range uint(8) {
		var value uint
		for _, c := range slices.Backward(f) {
			value = value*x + c.Bit(0) + c.Bit(1)<<1 + c.Bit(2)<<2
		}
		if value&7 == 1 {
			return true
		}
	}
	return false
}

// SquarePrimes returns, in increasing order, primes that include each odd one
// modulo which the form f, of even degree n, is a constant times a square.
func SquarePrimes(s *pari.Session, f zx.Poly) []*big.Int {
	f, content := zx.Primitive(f)
	// Modulo p, f = c·h² exactly when the power series of √f ends halfway. Taken
	// from either end, the test holds at the primes prime to that end.
	n := len(f) - 1
	both := squareDefect(s, zx.Reverse(f, n), n)
	if f[0].Sign() != 0 {
		zx.GCD(both, both, squareDefect(s, f, n))
	}
	return zx.Union(s.PrimeDivisors(content), s.PrimeDivisors(both))
}

// squareDefect returns a non-zero multiple of each odd prime modulo which f is a
// constant times the square of a polynomial of degree at most n/2, for f(0) ≠ 0.
func squareDefect(s *pari.Session, f zx.Poly, n int) *big.Int {
	// f(4f₀x)/f₀ = 1 + 4(…) has an integral square root r. If p divides f₀, and f
	// is a constant times a square, it divides f₁ too, and so every rᵢ with i ≥ 1.
	r, defect := zx.Make(n+1), new(big.Int)
	power, step, term := big.NewInt(4), new(big.Int).Lsh(f[0], 2), new(big.Int)
	for i := 1; i <= n; i++ {
		if i < len(f) {
			r[i].Mul(f[i], power)
		}
		power.Mul(power, step)
		for j := 1; j < i; j++ {
			s.Check()
			r[i].Sub(r[i], term.Mul(r[j], r[i-j]))
		}
		if r[i].Rsh(r[i], 1); 2*i > n {
			zx.GCD(defect, defect, r[i])
		}
	}
	return defect.Rsh(defect, defect.TrailingZeroBits())
}
