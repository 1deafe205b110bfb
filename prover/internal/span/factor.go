package span

import (
	"fmt"
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// factor returns the group with its primes and the polynomials of its fields, and
// nothing else yet.
func factor(s *pari.Session, g zx.Poly, cache *Cache) *Group {
	primitive, content := zx.Primitive(g)
	if zx.Lead(g).Sign() < 0 {
		primitive = zx.Scale(primitive, big.NewInt(-1))
	}
	// The discriminant is factored in pieces, and without the content.
	shared := cache.Value(s, fmt.Sprint("factors ", primitive), func() pari.Gen {
		parts := s.Call(`(g)->my(h = [u * sign(pollead(u)) | u <- Vec(factor(g)[, 1])]);
			[h, concat([pollead(u) | u <- h], concat(vector(#h, i, vector(i, j, if(i == j, poldisc(h[i]), polresultant(h[i], h[j])))))), poldisc(g)]`,
			s.IntPoly(pari.X, primitive))
		primes := []*big.Int{big.NewInt(2)}
		for _, piece := range parts.At(1).Items() {
			primes = zx.Union(primes, s.PrimeDivisors(piece.Int(), primes...))
		}
		return s.Vec(parts.At(0), s.Vec(pari.Map(primes, s.Int)...), parts.At(2))
	})
	group := new(Group)
	s.Scope(func() {
		parts := s.Load(shared)
		for _, h := range parts.At(0).Items() {
			group.Fields = append(group.Fields, Field{Poly: h.Ints(pari.X)})
		}
		var primes []*big.Int
		for _, p := range parts.At(1).Items() {
			primes = append(primes, p.Int())
		}
		disc, always := parts.At(2).Int(), new(big.Int).Lsh(zx.Lead(g), 1)
		for _, p := range zx.Union(primes, s.PrimeDivisors(content, primes...)) {
			if exponent, _ := zx.Remove(disc, p); exponent > 1 || new(big.Int).Rem(always, p).Sign() == 0 {
				group.Primes = append(group.Primes, p)
			} else {
				group.Nodal = append(group.Nodal, p)
			}
		}
	})
	return group
}
