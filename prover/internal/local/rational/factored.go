package rational

import (
	"math"
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
)

// A reduction is a primitive polynomial modulo an odd prime, factored.
type reduction struct {
	place   *Place
	factors []zx.Poly
	words   []fp.Poly // the factors again, for a small prime
	odd     f2.Vec    // the factors of odd multiplicity
	twisted bool      // the leading coefficient is no square
}

func (v *Place) reduce(u zx.Poly) *reduction {
	r := &reduction{place: v}
	if k := v.small; k.P != 0 {
		rest := k.Poly(u)
		r.words, r.twisted = k.Factor(rest), k.NonSquare(rest[len(rest)-1])
		for i, factor := range r.words {
			lifted := zx.Make(len(factor))
			for j, c := range factor {
				lifted[j].SetUint64(c)
			}
			r.factors = append(r.factors, lifted)
			for q, remainder := k.DivMod(rest, factor); len(remainder) == 0; q, remainder = k.DivMod(q, factor) {
				r.odd.Flip(i)
			}
		}
		return r
	}
	s := v.s
	s.Scope(func() {
		reduced := s.Call("lift", s.Call("Mod", s.IntPoly(pari.X, u), s.Int(v.p)))
		r.twisted = v.nonResidue(zx.Lead(reduced.Ints(pari.X)))
		factored := s.Call("lift", s.Call("factormod", reduced, s.Int(v.p)))
		for i, factor := range factored.At(0).Items() {
			r.factors = append(r.factors, factor.Ints(pari.X))
			if factored.At(1).At(i).Small()%2 == 1 {
				r.odd.Flip(i)
			}
		}
	})
	return r
}

// characters sets bit i of into if factor i is no square at t. It returns false
// if t is a root.
func (r *reduction) characters(t uint64, into f2.Vec) bool {
	clear(into)
	for i, factor := range r.factors {
		var symbol int
		if k := r.place.small; k.P != 0 {
			symbol = fp.Jacobi(k.Eval(r.words[i], t), k.P)
		} else {
			symbol = big.Jacobi(zx.Eval(factor, new(big.Int).SetUint64(t)), r.place.p)
		}
		if symbol == 0 {
			return false
		}
		if symbol < 0 {
			into.Flip(i)
		}
	}
	return true
}

// visitFactored covers a disc at an odd prime, whose polynomial has a content
// of the given valuation.
func (c *Cover) visitFactored(d disc, content int) certificate.Disc {
	v, u := c.place, d.g
	if content > 0 {
		power := new(big.Int).Exp(v.p, big.NewInt(int64(content)), nil)
		u = zx.Clone(d.g)
		for _, coefficient := range u {
			coefficient.Quo(coefficient, power)
		}
	}
	r := v.reduce(u)
	if content%2 == 0 && !(r.odd.IsZero() && r.twisted) {
		c.walk(d, r)
	}
	node := certificate.Disc{Kind: certificate.Factored}
	for _, factor := range r.factors {
		node.Factors = append(node.Factors, zx.Rats(factor))
		if len(factor) == 2 {
			root := new(big.Int).Neg(factor[0])
			node.Children = append(node.Children, c.visit(d.child(root.Mod(root, v.p), v.p)))
		}
	}
	return node
}

// walk adds the points of a disc that lie over no root of its reduction. Their
// class is an affine function of the characters of the m factors.
func (c *Cover) walk(d disc, r *reduction) {
	v, m := c.place, len(r.factors)
	dimension := m // of the characters that make g a square
	if !r.odd.IsZero() {
		dimension--
	}
	// By Weil's bound, all of those occur once √p > 2^(m−1)·deg g + 2.
	p, _ := v.p.Float64()
	promised := math.Sqrt(p) > math.Ldexp(float64(len(d.g)-1), m-1)+2
	var found local.Walk[sample]
	characters := make(f2.Vec, m/64+1)
	for t := uint64(0); float64(t) < p; t++ {
		if t%1024 == 1023 {
			v.s.Check()
		}
		if r.characters(t, characters) && characters.Dot(r.odd) == r.twisted && !found.Seen(characters) {
			found.Add(characters, d.sample(new(big.Int).SetUint64(t), v.p))
		}
		if len(found.Spanning) > dimension && (promised || t >= local.LongestWalk || len(found.All) == 1<<dimension) {
			c.addPatch(found.Spanning...)
			return
		}
	}
	for _, x := range found.All {
		c.addPatch(x)
	}
}
