package quartic

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local/rational"
)

// BasisByGenera returns a basis of the Selmer group of y² = Cubic, for a curve with just one point
// of order 2. It needs no class group.
//
// Let that point be at x = e, and let L be the quadratic field of the other two. A class is (d, ξ) in
// Q × L, where ξ has the norm d. By Hilbert's theorem 90, d gives ξ up to a rational factor. So the
// candidates are the rational ξ, and a point of a conic for each d that is locally an x − e. The
// Selmer group has those that pair trivially with all local points.
func (e *Rational) BasisByGenera() (basis []nf.Poly) {
	s := e.s
	parts := s.Call("(F)->[-polcoef(F[1], 0), poldisc(F[2]), F[2]]", e.factors)
	root, disc := parts.At(0).Int(), parts.At(1).Int()
	numbers := append([]*big.Int{big.NewInt(-1)}, e.Primes...)
	product := func(subset f2.Vec) *big.Int {
		n := big.NewInt(1)
		for j := range subset.Ones {
			n.Mul(n, numbers[j])
		}
		return n
	}
	var core f2.Vec // of the discriminant
	for j, p := range numbers {
		if j == 0 && disc.Sign() < 0 || j > 0 && valuation(disc, p)%2 == 1 {
			core.Flip(j)
		}
	}
	places := lists.Map(append([]*big.Int{nil}, e.Primes...), func(p *big.Int) witnessed { return e.witnessed(p, root) })

	// The core is a square in L, so one of its factors is spared.
	var candidates, values []f2.Vec
	for j, n := range numbers {
		if j != core.Top() {
			candidates, values = append(candidates, f2.Unit(j)), append(values, joined(places, func(v witnessed) f2.Vec { return v.pairScalar(n) }))
		}
	}
	rationals := len(candidates)
	var norms []pari.Gen
	for _, subset := range f2.Kernel(lists.Map(numbers, func(n *big.Int) f2.Vec {
		return joined(places, func(v witnessed) f2.Vec { rest, _ := v.norms.Reduce(v.Class(nf.Int(n))); return rest })
	})) {
		norms = append(norms, s.Call(`(d, D, f)->my(u = qfsolve(matdiagonal([1, -D, -d])), r = deriv(f) / sqrtint(poldisc(f) / D));
			u /= content(u[1 .. 2]); [d, u[1] + u[2] * r]`, s.Int(product(subset)), s.Int(product(core)), parts.At(2)))
		chain := rational.NewChain(zx.FromRats(e.Cubic), e.joinParts(norms[len(norms)-1], parts))
		values = append(values, joined(places, func(v witnessed) (value f2.Vec) { v.cover.PairChain(chain, value.Flip); return value }))
	}
	for _, subset := range f2.Kernel(values) {
		var scalar f2.Vec
		var factors []pari.Gen
		for i := range subset.Ones {
			if i < rationals {
				scalar.Add(candidates[i])
			} else {
				factors = append(factors, norms[i-rationals])
			}
		}
		class := s.Call("(v, q, f)->my(d = 1, u = Mod(q, f)); foreach(v, c, d *= c[1] / gcd(d, c[1])^2; u *= c[2]); [d, lift(u)]",
			s.Vec(factors...), s.Int(product(scalar)), parts.At(2))
		basis = append(basis, zx.Rats(e.joinParts(class, parts)))
	}
	return basis
}

func valuation(n, p *big.Int) int {
	v, _ := zx.Remove(n, p)
	return v
}

// joinParts returns an integral polynomial in θ for the class [d, ξ], given [e, ·, the polynomial of L].
func (e *Rational) joinParts(class, parts pari.Gen) zx.Poly {
	return e.s.Call(`(c, v)->my(e = v[1], f = v[3], u = c[2] + (c[1] - subst(c[2], 'y, e)) * f / subst(f, 'y, e));
		u * denominator(content(u))^2`, class, parts).Ints(pari.Y)
}

// A witnessed place has points whose classes span those of all points.
type witnessed struct {
	*rational.Place
	cover  *rational.Cover
	firsts []*big.Int // the x − e of its samples, up to squares
	norms  *f2.Span   // their classes
}

func (e *Rational) witnessed(p, root *big.Int) witnessed {
	v := witnessed{Place: rational.NewPlace(e.s, p), norms: new(f2.Span)}
	v.cover = v.CoverInts(zx.FromRats(e.Cubic))
	for _, x := range slices.Concat(v.cover.Patches()...) {
		first := nf.Sub(x, nf.Int(root))
		v.firsts = append(v.firsts, new(big.Int).Mul(first[0].Num(), first[0].Denom()))
		v.norms.Add(v.Class(first))
	}
	return v
}

// pairScalar returns the symbols of the class (1, n) with the samples. The norm of x − θ from L is
// x − e, up to a square.
func (v witnessed) pairScalar(n *big.Int) (value f2.Vec) {
	for i, first := range v.firsts {
		if v.Hilbert(n, first) {
			value.Flip(i)
		}
	}
	return value
}

// joined puts the vectors of the places side by side.
func joined(places []witnessed, at func(witnessed) f2.Vec) (all f2.Vec) {
	offset := 0
	for _, v := range places {
		all.AddShifted(at(v), offset)
		offset += max(len(v.firsts), classBits)
	}
	return all
}
