package numfield

import (
	"maps"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// Reduce returns a small element that equals x modulo squares, for x in L(2,S).
// It must not be in a Scope that the field outlives.
//
// Write (x) = I·J² with I a squarefree product of primes of S. For β in J⁻¹,
// xβ² is integral, and it is smallest when β is short for the quadratic form
// Σ |σ(x)|·|σ(β)|². By Minkowski its norm is then about N(I)·|disc L|.
func (f *Field) Reduce(x pari.Gen, support []pari.Gen) pari.Gen {
	s := f.s
	parts := s.Keep(func() pari.Gen {
		return s.Call("(K, x, J)->[nfalgtobasis(K, nfeltdiv(K, x, nfeltpow(K, nffactorback(K, J[2]), 2))), J[1]]", f.NF, x, f.squarePart(x, support))
	})
	x = parts.At(0)
	weights := f.weights(x)
	return s.Keep(func() pari.Gen {
		lattice := s.Call("(K, J)->J = idealinv(K, J); J * qflll(J / content(J))", f.NF, parts.At(1))
		short := s.Mul(lattice, s.Call("qflll", s.Mul(weights, s.Mul(f.minkowski, lattice))).At(0))
		return f.Mul(x, f.Mul(short, short))
	})
}

// squarePart returns J, as a small ideal and a factored element. For an element
// from PARI's class group, most of it lies on that factor base, where valuations find
// it much faster than a square root of ideals.
func (f *Field) squarePart(x pari.Gen, support []pari.Gen) pari.Gen {
	s := f.s
	rest := s.Call("nfeltnorm", f.NF, x).Int()
	root := s.Call("(n)->[matid(n), factor(1)]", s.Small(f.Degree))
	// take removes the part above p, given primes above it that may account for it.
	// No valuation exceeds e, so x matters only modulo p^(e+1).
	take := func(p *big.Int, primes []pari.Gen) {
		var e int
		if e, rest = zx.Remove(rest, p); e > 0 {
			root = s.Call(`(K, x, J, D, e)->x %= D[1].p^(e + 1); my(v = [nfeltval(K, x, P) | P <- D], H = J[1]);
				if(v * [P.f | P <- D]~ < e, D = idealprimedec(K, D[1].p); v = [nfeltval(K, x, P) | P <- D]);
				for(i = 1, #D, if(v[i] > 1, H = idealmul(K, H, if(v[i] < 4, D[i], idealpow(K, D[i], v[i] \ 2)))));
				if(H[1, 1] > 2^100, idealred(K, [H, J[2]]), [H, J[2]])`,
				f.NF, x, root, s.Vec(primes...), s.Small(e))
		}
	}
	for i := 0; i < len(support); {
		p, start := support[i].At(0).Int(), i
		for i < len(support) && support[i].At(0).Int().Cmp(p) == 0 {
			i++
		}
		take(p, support[start:i])
	}
	base := map[int][]pari.Gen{}
	if f.loaded != (pari.Gen{}) {
		for _, prime := range f.loaded.At(4).Items() {
			p := prime.At(0).Small()
			base[p] = append(base[p], prime)
		}
	}
	for _, p := range slices.Sorted(maps.Keys(base)) {
		take(big.NewInt(int64(p)), base[p])
	}
	if rest.BitLen() == 1 {
		return root
	}
	return s.Call(`(K, x, J, m)->my(R); if(idealispower(K, idealadd(K, m, x % m), 2, &R), idealmul(K, J, R),
		error("an element is ramified outside S"))`, f.NF, x, root, s.Int(rest.Abs(rest)))
}

// weights returns the diagonal matrix of the √|σ(x)|, with a row for each row of
// minkowski, whose precision it raises to suit x. It must not be in a Scope.
func (f *Field) weights(x pari.Gen) pari.Gen {
	s := f.s
	for {
		sizes := s.Call(`(v, r)->vector(#v, i, if(i <= r, abs(v[i]),
			my(j = i - (i - r + 1) % 2); sqrt((v[j]^2 + v[j + 1]^2) / 2)))`, s.Mul(f.minkowski, x), s.Call("_.r1", f.NF))
		// Cancellation costs skew bits in the smallest size, and as many in the lattice.
		skew := s.Call("(x, v)->exponent(x) - vecmin([exponent(t) | t <- v])", x, sizes).Small()
		if 2*skew+64 <= f.bits {
			return s.Call("(v)->matdiagonal(apply(sqrt, v))", sizes)
		}
		f.bits = max(2*f.bits, 2*skew+128)
		f.minkowski = s.Keep(func() pari.Gen {
			return s.Call("(K, b)->localbitprec(b); nfnewprec(K)[5][2]", f.NF, s.Small(f.bits))
		})
	}
}
