package coq

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

const (
	// From walkBound on, proof/Padic.v does not try each residue modulo a prime.
	walkBound = 32768
	// maxPrimeBits keeps p − 1 easy to factor.
	maxPrimeBits = 128
)

// addPrimes proves the listed primes, and lists the roots modulo those that
// divide the model to an odd power.
func (h *hints) addPrimes(s *pari.Session) error {
	primitive, content := zx.Primitive(zx.Trim(h.model))
	var pending []*big.Int
	for _, p := range h.places {
		if p.Sign() == 0 {
			continue
		} else if p.BitLen() > maxPrimeBits {
			return fmt.Errorf("the proof lists a prime of %d bits, and the limit for Coq is %d", p.BitLen(), maxPrimeBits)
		}
		pending = append(pending, p)
		var roots []*big.Int
		exponent, _ := zx.Remove(content, p)
		if exponent%2 == 1 {
			for _, r := range s.Call("lift", s.Call("polrootsmod", s.IntPoly(pari.X, primitive), s.Int(p))).Items() {
				roots, h.roots = append(roots, r.Int()), append(h.roots, pair{p, r.Int()})
			}
		}
		if p.Cmp(big.NewInt(walkBound)) >= 0 && (exponent%2 == 0 || !h.settled(p, roots)) {
			return fmt.Errorf("the checker in Coq would have to try each residue modulo %v, and does so only below %d", p, walkBound)
		}
	}
	for len(pending) > 0 { // The largest comes first, and before the primes of p − 1.
		p := pending[len(pending)-1]
		h.primes = append(h.primes, pair{p, s.Call("lift", s.Call("znprimroot", s.Int(p))).Int()})
		pending = zx.Union(pending[:len(pending)-1], s.PrimeDivisors(new(big.Int).Sub(p, big.NewInt(1))))
	}
	return nil
}

// settled reports whether the checker stops at once on the disc at infinity and
// on that of each root, since it can cut none of them.
func (h *hints) settled(p *big.Int, roots []*big.Int) bool {
	discs := []func(form) zx.Poly{func(f form) zx.Poly { return zx.Shift(zx.Reverse(zx.Trim(f), len(f)-1), new(big.Int), p) }}
	for _, r := range roots {
		discs = append(discs, func(f form) zx.Poly { return zx.Shift(zx.Trim(f), r, p) })
	}
	for _, on := range discs {
		g := on(h.model)
		if dominant(g, p) == 0 {
			if exponent, unit := zx.Remove(g[0], p); exponent%2 == 1 || big.Jacobi(unit, p) < 0 {
				continue
			}
		}
		varies := func(l level) bool { return dominant(on(l.odd), p) > 0 || dominant(on(l.even), p) > 0 }
		if dominant(g, p) > 1 || slices.ContainsFunc(slices.Concat(h.elements...), varies) {
			return false
		}
	}
	return true
}

// dominant is the degree, modulo p, of the primitive part of a non-zero f.
func dominant(f zx.Poly, p *big.Int) int {
	f, _ = zx.Primitive(f)
	i := len(f) - 1
	for new(big.Int).Mod(f[i], p).Sign() == 0 {
		i--
	}
	return i
}
