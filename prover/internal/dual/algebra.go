package dual

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/relation"
)

// Factors returns the irreducible factors of a squarefree f.
func Factors(s *pari.Session, f zx.Poly) (factors []zx.Poly) {
	s.Scope(func() { factors = readPolys(s.Call("factor", s.IntPoly(pari.X, f)).At(0)) })
	return factors
}

// NewAlgebra returns the algebra of a primitive f with the given factors, or nil
// if it is out of reach. It finds the primes whose square divides the
// discriminant only as far as that is cheap: one that is missed costs elements,
// and never the truth of a claim.
func NewAlgebra(s *pari.Session, f zx.Poly, factors []zx.Poly, suspects []*big.Int) *relation.Algebra {
	if zx.BitLen(f) > 200 {
		return nil
	}
	wild := s.PrimeDivisors(new(big.Int).Lsh(zx.Lead(f), 1))
	s.Scope(func() {
		discriminant := s.Call("poldisc", s.IntPoly(pari.X, f))
		size := discriminant.Int()
		cheap := func(n *big.Int) {
			if n.BitLen() <= 90 {
				suspects = slices.Concat(suspects, s.PrimeDivisors(n))
			}
		}
		partial := s.Call("factor", s.Call("abs", discriminant), s.Small(1<<min(size.BitLen()/3+1, 16)))
		for i, p := range partial.At(0).Items() {
			if partial.At(1).At(i).Small() > 1 {
				cheap(p.Int())
			}
		}
		for i, g := range factors {
			for _, h := range factors[:i] {
				cheap(s.Call("polresultant", s.IntPoly(pari.X, g), s.IntPoly(pari.X, h)).Int())
			}
		}
		for _, p := range suspects {
			if square := new(big.Int).Mul(p, p); square.Rem(size, square).Sign() == 0 {
				wild = append(wild, p)
			}
		}
	})
	return relation.New(factors, zx.Union(wild))
}

// adicFactors returns the monic factors of g over Z_p, to the given digits.
func adicFactors(s *pari.Session, g zx.Poly, p *big.Int, digits int) (factors []zx.Poly) {
	s.Scope(func() {
		const monic = "(g, p, k)->[lift(Mod(h, p^k) / pollead(h)) | h <- liftall(factorpadic(g, p, k)[, 1]~), poldegree(h) && pollead(h) % p]"
		factors = readPolys(s.Call(monic, s.IntPoly(pari.X, g), s.Int(p), s.Small(digits)))
	})
	return factors
}

func readPolys(list pari.Gen) []zx.Poly {
	return lists.Map(list.Items(), func(g pari.Gen) zx.Poly { return g.Ints(pari.X) })
}
