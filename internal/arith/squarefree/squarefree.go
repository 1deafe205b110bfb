// Package squarefree tests a polynomial over a number field for repeated
// roots, modulo primes, so that the size of its coefficients hardly matters.
package squarefree

import (
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/twocover/twocover/internal/arith/nf"
)

const (
	firstPrime = 1<<60 - 93
	// drawn is the number of further primes that are tried.
	drawn = 2
)

// Test returns the degree of R = 4f + h², and whether R is squarefree.
//
// An R that keeps its degree and is squarefree modulo one prime is squarefree,
// and the first prime nearly always shows that. Otherwise the answer is the best
// that two more primes give, drawn from the 2⁵³ primes of 60 bits by a hash of
// the input. It is wrong only if both divide the discriminant or the leading
// coefficient, which for a million-digit discriminant has a chance below 10⁻²².
func Test(k nf.Field, f, h nf.Poly) (degree int, squarefree bool) {
	degree, squarefree, _ = testModulo(firstPrime, k, f, h)
	full := max(len(f)-1, 2*(len(h)-1))
	if degree == full && squarefree {
		return degree, true
	}
	source := rand.NewChaCha8(digest(slices.Concat(nf.Poly{k.Modulus()}, f, h)))
	for tried := 0; tried < drawn && (degree < full || !squarefree); {
		p := source.Uint64()>>4 | 1<<59 | 1
		if !new(big.Int).SetUint64(p).ProbablyPrime(0) {
			continue
		}
		if d, s, ok := testModulo(p, k, f, h); ok {
			tried++
			if d > degree || d == degree && s {
				degree, squarefree = d, s
			}
		}
	}
	return degree, squarefree
}

func digest(f nf.Poly) (sum [32]byte) {
	hash := sha256.New()
	for _, c := range f {
		for _, r := range c {
			for _, n := range []*big.Int{r.Num(), r.Denom()} {
				hash.Write(binary.AppendVarint(nil, int64(n.Sign()*n.BitLen())))
				hash.Write(n.Bytes())
			}
		}
		hash.Write([]byte{1})
	}
	hash.Sum(sum[:0])
	return sum
}

// testModulo is Test modulo p. It fails if p divides a denominator, or the
// leading coefficient of the field's polynomial.
func testModulo(p uint64, k nf.Field, f, h nf.Poly) (degree int, squarefree, ok bool) {
	r := newRing(p, k)
	fp, hp := r.poly(f), r.poly(h)
	if r.bad {
		return -1, false, false
	}
	square := make([]uint64, max(len(fp), 2*len(hp)))
	for i, c := range fp {
		square[i] = r.mul(4, c)
	}
	for i := 0; i < len(hp); i += r.n {
		r.addMultiple(square[i:], hp, hp[i:i+r.n])
	}
	square = r.trim(square)
	return len(square)/r.n - 1, len(square) > 0 && r.separable(square), true
}

// separable reports whether, in some residue field of r, the polynomial f
// keeps its degree and is prime to f′. It overwrites f.
func (r *ring) separable(f []uint64) bool {
	lead := slices.Clone(f[len(f)-r.n:])
	g := make([]uint64, len(f)-r.n)
	for i := range g {
		g[i] = r.mul(uint64(i/r.n+1), f[i+r.n])
	}
	// Euclid without division: f ← lc(g)·f − lc(f)·xⁱ·g stays in the ideal (f, f′).
	minus := make([]uint64, r.n)
	for g = r.trim(g); len(g) > r.n; f, g = g, f {
		for len(f) >= len(g) {
			for i, c := range f[len(f)-r.n:] {
				minus[i] = (r.p - c) % r.p
			}
			r.scale(f, g[len(g)-r.n:])
			r.addMultiple(f[len(f)-len(g):], g, minus)
			f = r.trim(f)
		}
	}
	// The constant g and the leading coefficient are both non-zero in some
	// residue field if their product is not nilpotent.
	r.scale(g, lead)
	for power := 1; power < r.n && len(g) > 0; power *= 2 {
		r.scale(g, g)
	}
	return len(r.trim(g)) > 0
}
