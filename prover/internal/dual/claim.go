package dual

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/local/rational"
)

// An element is a polynomial of a claim, with what is left of its resultant.
type element struct {
	poly  zx.Poly
	chain rational.Chain
	rest  *big.Int
}

// Claim writes the claim that the polynomials obstruct the curve, or returns nil
// if one is no unit. It lists as few primes as it can: 2, those of the leading
// coefficient, and those of the resultants that a Root cannot stand for.
func Claim(s *pari.Session, curve *rational.Curve, polys []zx.Poly) *certificate.NoPoints {
	g, known := curve.F, coveredPrimes(curve)
	primes := s.PrimeDivisors(new(big.Int).Lsh(zx.Lead(g), 1), known...)
	elements := make([]element, len(polys))
	for i, l := range polys {
		e := element{poly: l}
		s.Scope(func() { e.rest = s.Call("polresultant", s.IntPoly(pari.X, g), s.IntPoly(pari.X, l)).Int() })
		if e.rest.Abs(e.rest).Sign() == 0 {
			return nil
		}
		e.chain = rational.NewChain(g, l)
		for _, obstacle := e.root(g, primes); obstacle != nil; _, obstacle = e.root(g, primes) {
			primes = append(primes, s.PrimeDivisors(obstacle, known...)...)
		}
		elements[i] = e
	}
	claim := new(certificate.NoPoints)
	for _, e := range elements {
		root, _ := e.root(g, primes)
		claim.Elements = append(claim.Elements, certificate.Element{Poly: zx.Rats(e.poly), Root: root})
	}
	for _, p := range append(primes, nil) {
		cover := curve.Cover(p)
		values := make([]uint64, cover.Samples())
		for bit, e := range elements {
			cover.PairChain(e.chain, func(sample int) { values[sample] |= 1 << bit })
		}
		cover.Record(&claim.Places, certificate.Image{Values: local.Values(rational.ByPatch(cover, values))})
	}
	return claim
}

// root takes the primes out of the rest of the resultant, and returns the common
// simple root of g and the element modulo what remains: nil if that is 1. If
// there is no such root, it returns a divisor whose primes are in the way.
func (e *element) root(g zx.Poly, primes []*big.Int) (root, obstacle *big.Int) {
	for _, p := range primes {
		_, e.rest = zx.Remove(e.rest, p)
	}
	m, linear := e.rest, e.chain.Linear()
	switch {
	case m.BitLen() == 1:
		return nil, nil
	case linear == nil:
		return nil, m
	}
	common := new(big.Int)
	if zx.GCD(common, linear[1], m).BitLen() > 1 {
		return nil, common
	}
	root = new(big.Int).Mod(linear[1], m)
	root.ModInverse(root, m).Mul(root, linear[0]).Neg(root).Mod(root, m)
	if zx.GCD(common, zx.Eval(zx.Derivative(g), root), m).BitLen() > 1 {
		return nil, common
	}
	zx.GCD(common, zx.Eval(g, root), m)
	if zx.GCD(common, zx.Eval(e.poly, root), common).Cmp(m) != 0 {
		return nil, common.Quo(m, common)
	}
	return root, nil
}

// coveredPrimes returns the primes at which the curve has a cover.
func coveredPrimes(curve *rational.Curve) (primes []*big.Int) {
	for _, cover := range curve.Covers() {
		if p := cover.Place().Prime(); p != nil {
			primes = append(primes, p)
		}
	}
	return primes
}
