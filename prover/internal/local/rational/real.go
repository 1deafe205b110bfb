package rational

import (
	"maps"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A sturm is the Sturm sequence of a squarefree polynomial.
type sturm []zx.Poly

func newSturm(s *pari.Session, f zx.Poly) sturm {
	chain := sturm{f, zx.Derivative(f)}
	for a, b := chain[0], chain[1]; len(b) > 1; a, b = b, chain[len(chain)-1] {
		s.Check()
		r, exponent := zx.PseudoRem(a, b)
		r, _ = zx.Primitive(r)
		if exponent%2 == 0 || zx.Lead(b).Sign() > 0 {
			r = zx.Scale(r, big.NewInt(-1))
		}
		chain = append(chain, r)
	}
	return chain
}

// changes counts the changes of sign, which falls by one at each root.
func (chain sturm) changes(sign func(zx.Poly) int) int {
	count, last := 0, 0
	for _, g := range chain {
		if next := sign(g); next != 0 {
			if next == -last {
				count++
			}
			last = next
		}
	}
	return count
}

// isLong reports whether the Sturm sequence of f costs more than hasRealRoot.
func isLong(f zx.Poly) bool { return len(f)*zx.BitLen(f) > 1000 }

// hasRealRoot asks PARI, which uses Descartes' rule of signs.
func hasRealRoot(s *pari.Session, f zx.Poly) (has bool) {
	s.Scope(func() { has = s.Call("polsturm", s.IntPoly(pari.X, f)).Bool() })
	return has
}

// PositiveIntervals returns, in increasing order, a simple rational in each
// interval of the real line on which f is positive.
func PositiveIntervals(s *pari.Session, f zx.Poly) []*big.Rat {
	if isLong(f) && !hasRealRoot(s, f) {
		return slices.Repeat([]*big.Rat{new(big.Rat)}, max(f[0].Sign(), 0))
	}
	chain := newSturm(s, f)
	right := chain.changes(func(g zx.Poly) int { return zx.Lead(g).Sign() })
	left := chain.changes(func(g zx.Poly) int { return zx.Lead(g).Sign() * (len(g)%2*2 - 1) })
	positive := map[int]*big.Rat{} // by the number of changes, which names an interval

	// search looks between two points, nil at infinity, for the intervals that
	// neither lies in.
	var search func(low, high *big.Rat, most, least int)
	search = func(low, high *big.Rat, most, least int) {
		if low != nil && high != nil && most <= least+1 || (low != nil || high != nil) && most == least {
			return
		}
		x := between(low, high)
		sign := func(g zx.Poly) int {
			s.Check()
			return zx.EvalForm(g, x.Num(), x.Denom()).Sign()
		}
		for sign(f) == 0 {
			if low == nil {
				x = between(nil, x)
			} else {
				x = between(x, high)
			}
		}
		changes := chain.changes(sign)
		if sign(f) > 0 && positive[changes] == nil {
			positive[changes] = x
		}
		search(low, x, most, changes)
		search(x, high, changes, least)
	}
	search(nil, nil, left, right)
	return slices.SortedFunc(maps.Values(positive), (*big.Rat).Cmp)
}

// between returns a point strictly between low and high, which are nil at
// infinity. Steps towards infinity grow, so that far roots are soon passed.
func between(low, high *big.Rat) *big.Rat {
	x := new(big.Rat)
	switch {
	case low == nil && high == nil:
		return x
	case low == nil:
		return x.Neg(between(new(big.Rat).Neg(high), nil))
	case high == nil && low.Sign() < 0:
		return x.SetInt(one)
	case high == nil:
		floor := new(big.Int).Quo(low.Num(), low.Denom())
		return x.SetInt(floor.Lsh(one, uint(floor.BitLen()*3/2)))
	}
	return x.Mul(x.Add(low, high), big.NewRat(1, 2))
}
