package iso

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/arith/zx"
)

// match returns m and s with f = s²·g∘m, or false if there are none or ctx ends.
//
// At a prime p where both forms stay squarefree, any such m is a multiple of a
// matrix in GL₂(Z_p). So match lists the solutions modulo p. Each has at most
// one lift to Z_p, and lift decides whether that is rational.
func match(ctx context.Context, f, g form) (matrix, *big.Rat, bool) {
	f, fContent := zx.Primitive(f)
	g, gContent := zx.Primitive(g)
	p, candidates := fewestCandidates(ctx, f, g)
	for _, candidate := range candidates {
		m, c := lift(ctx, f, g, candidate, p)
		if c == nil {
			continue
		}
		if s, ok := zx.RatSqrt(c.Mul(c, new(big.Rat).SetFrac(fContent, gContent))); ok {
			return m, s, true
		}
	}
	return matrix{}, nil, false
}

// fewestCandidates returns a prime that divides neither discriminant, and the
// matrices m, up to scalars, for which f is a multiple of g∘m modulo it. Where
// automorphisms make these many, it takes the best of a few primes.
func fewestCandidates(ctx context.Context, f, g form) (best prime, candidates []matrix) {
	const primesTried, fewEnough = 6, 4
	r, s := make([]uint64, len(f)), make([]uint64, len(g))
	// The bad primes cannot multiply to more than the discriminants, unless one is zero.
	budget := f.discriminantBits() + g.discriminantBits()
	for p, tried := primeAfter(uint64(len(f))), 0; budget >= 0 && tried < primesTried && ctx.Err() == nil; p = primeAfter(p.P) {
		p.reduce(r, f)
		p.reduce(s, g)
		if !p.squarefree(r) || !p.squarefree(s) {
			budget -= bits.Len64(p.P) - 1
			continue
		}
		if found := p.solutions(r, s); tried == 0 || len(found) < len(candidates) {
			best, candidates = p, found
		}
		if tried++; len(candidates) <= fewEnough {
			break
		}
	}
	return best, candidates
}

// solutions lists the m in PGL₂(F_p) for which r is a multiple of s∘m. It fixes
// a point that is no root of r, and tries each point as its image. Then m is
// diagonal between the two frames.
func (p prime) solutions(r, s []uint64) (found []matrix) {
	source, target := frame{normal: make([]uint64, len(r))}, frame{normal: make([]uint64, len(s))}
	for t := uint64(0); !source.set(p, r, t); t++ {
	}
	// Group the c in F_p* by c^j·normal[j], for one j where that is not zero:
	// first[value] starts a list that next continues.
	j := 1 + slices.IndexFunc(source.normal[1:], func(c uint64) bool { return c != 0 })
	first, next := make([]uint64, p.P), make([]uint64, p.P)
	for c := uint64(1); c < p.P; c++ {
		value := p.Reduce(zx.Power(1, c, j, p.Mul) * source.normal[j])
		first[value], next[c] = c, first[value]
	}
	for t := uint64(0); t <= p.P; t++ {
		if !target.set(p, s, t) {
			continue
		}
		for c := first[target.normal[j]]; c != 0; c = next[c] {
			if p.isScaled(target.normal, source.normal, c) {
				found = append(found, target.matrix(p).mul(newMatrix(1, 0, 0, int64(c))).mul(source.matrix(p).adjugate()))
			}
		}
	}
	return found
}

// isScaled reports whether r(x) = s(cx).
func (p prime) isScaled(r, s []uint64, c uint64) bool {
	power := uint64(1)
	for i := range r {
		if r[i] != p.Reduce(power*s[i]) {
			return false
		}
		power = p.Reduce(power * c)
	}
	return true
}

// A frame is a coordinate on the line over F_p that vanishes at the point t,
// and in which a form is a multiple of normal = 1 + 0·x + …. These two
// conditions fix it up to x ↦ cx.
type frame struct {
	t, k   uint64
	normal []uint64
}

// set makes fr the frame of r at t, or reports that t is a root.
func (fr *frame) set(p prime, r []uint64, t uint64) bool {
	e := fr.normal
	if p.expandAt(e, r, t); e[0] == 0 {
		return false
	}
	inverse := p.Inv(e[0])
	for i := range e {
		e[i] = p.Reduce(e[i] * inverse)
	}
	// z ↦ z + kx adds nk to e[1].
	fr.t, fr.k = t, p.Reduce((p.P-e[1])*p.Inv(uint64(len(e)-1)))
	slices.Reverse(e)
	p.shift(e, fr.k)
	slices.Reverse(e)
	return true
}

// matrix returns the m for which r∘m is a multiple of fr.normal.
func (fr *frame) matrix(p prime) matrix {
	t, k := int64(fr.t), int64(fr.k)
	if fr.t == p.P {
		return newMatrix(k, 1, 1, 0)
	}
	return newMatrix(1+t*k, t, k, 1)
}

// ratio returns f/g, or nil if g is nil or that is not a non-zero constant.
func ratio(f, g form) *big.Rat {
	j := slices.IndexFunc(f, func(c *big.Int) bool { return c.Sign() != 0 })
	if g == nil || g[j].Sign() == 0 {
		return nil
	}
	left, right := new(big.Int), new(big.Int)
	for i := range f {
		if left.Mul(f[i], g[j]).Cmp(right.Mul(f[j], g[i])) != 0 {
			return nil
		}
	}
	return new(big.Rat).SetFrac(f[j], g[j])
}
