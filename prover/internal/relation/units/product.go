package units

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/lattice"
	"github.com/twocover/twocover/prover/internal/relation/signs"
)

// A quotient is a product of relations, each to the power ±1, which is the same
// modulo squares whatever the signs.
type quotient struct {
	relations []*relation
	// Its Drift is log₂ of its size at each infinite place, centred.
	signs.Quotient[*ideal]
}

// sizes returns the logs of a relation, as in a quotient.
func (g *Group) sizes(r *relation) []float64 {
	logs := make([]float64, g.places())
	x := r.x
	for _, c := range r.large {
		x = append(x, new(big.Int).Rsh(c, uint(max(zx.BitLen(r.large)-60, 0))).Int64())
	}
	var image [maxDegree]float64
	imageOf(image[:g.n], x, g.frame.images)
	for k := range logs {
		logs[k] = math.Log2(cmplx.Abs(g.at(image[:], k))) - g.frame.logs[k]
	}
	g.centre(logs)
	return logs
}

// balance chooses signs that cancel most of the ideals, and keep the sizes at the
// infinite places near each other. A large element stays in the numerator.
func (g *Group) balance(relations []*relation) *quotient {
	factors := lists.Map(relations, func(r *relation) signs.Factor[*ideal] {
		powers := lists.Map(r.powers, func(p power) signs.Power[*ideal] { return signs.Power[*ideal]{Ideal: p.ideal, Exponent: p.exponent} })
		return signs.Factor[*ideal]{Powers: powers, Drift: g.sizes(r), Fixed: r.large != nil}
	})
	cost := func(i *ideal) signs.Cost { return signs.Cost{Linear: 8 + math.Log2(i.norm)} }
	return &quotient{relations, signs.Balance(factors, cost, make([]float64, g.places()), 1.0/16)}
}

// product returns a small integer of the field in the square class of the product
// of the relations, on ω.
//
// Write the ideal of their quotient x as I·J², with I squarefree. For a short γ in
// J⁻¹, under the weights √|x|, x·γ² is integral and small. The large numbers are never
// formed: the small one is found modulo a few primes.
func (g *Group) product(relations []*relation) []*big.Int {
	q := g.balance(relations)
	for k := range q.Drift {
		q.Drift[k] /= 2
	}
	w, bits := g.newWalk(q.Drift), 128+2*g.logDisc
	for _, p := range q.Powers {
		if g.s.Check(); !w.move(p.Ideal, -(p.Exponent >> 1)) {
			panic(errLost)
		}
		bits += float64(p.Exponent&1) * math.Log2(p.Ideal.norm)
	}
	for _, r := range relations {
		bits += float64(zx.BitLen(r.large))
	}
	lifted, modulus := zx.Make(g.n), big.NewInt(1)
	var scratch big.Int
	for j := 0; float64(j) < bits/30; j++ {
		m := g.reduced(j)
		residues := g.residue(m, q, w)
		if residues == nil {
			continue
		}
		k, settled := m.k, true
		inverse := k.Inv(k.Int(modulus))
		for l, c := range lifted {
			digit := int64(k.Mul(k.Sub(residues[l], k.Int(c)), inverse))
			if 2*digit > int64(k.P) {
				digit -= int64(k.P)
			}
			c.Add(c, scratch.Mul(modulus, scratch.SetInt64(digit)))
			settled = settled && digit == 0
		}
		if modulus.Mul(modulus, scratch.SetUint64(k.P)); settled {
			return lifted
		}
	}
	panic(errLost)
}

// A reduction is the field modulo a large prime.
type reduction struct {
	k            fp.Field
	pol          fp.Poly
	omega, frame [][]uint64 // the two bases, as polynomials in y
}

// reduced returns reduction number j.
func (g *Group) reduced(j int) *reduction {
	for len(g.reduction) <= j {
		p := uint64(fp.MaxPrime/2 + 1)
		if len(g.reduction) > 0 {
			p = g.reduction[len(g.reduction)-1].k.P
		}
		k := fp.New(nextPrime(p))
		for k.Int(g.awkward) == 0 {
			k = fp.New(nextPrime(k.P))
		}
		g.reduction = append(g.reduction, &reduction{k, k.Poly(g.pol), g.omega.over(k), g.frame.polys.over(k)})
	}
	return g.reduction[j]
}

// residue returns quotient·γ² on ω, or nil if the prime divides its denominator.
func (g *Group) residue(m *reduction, q *quotient, w *walk) []uint64 {
	k, poly := m.k, make(fp.Poly, g.n)
	add := func(c uint64, row []uint64) {
		for l, entry := range row {
			poly[l] = k.Reduce(poly[l] + c*entry)
		}
	}
	for j, c := range w.shortest(k) {
		add(c, m.omega[j])
	}
	numerator, denominator := k.MulMod(poly, poly, m.pol), fp.Poly{1}
	for i, r := range q.relations {
		clear(poly)
		for j, c := range r.large {
			add(k.Int(c), m.frame[j])
		}
		for j, c := range r.x {
			add(k.Int64(c), m.frame[j])
		}
		if q.Signs[i] > 0 {
			numerator = k.MulMod(poly, numerator, m.pol)
		} else {
			denominator = k.MulMod(poly, denominator, m.pol)
		}
	}
	inverse, ok := k.InvMod(denominator, m.pol)
	if !ok || slices.ContainsFunc(w.steps, func(s lattice.Step) bool { return s.Divisor == k.P }) {
		return nil
	}
	x := make([]uint64, g.n)
	g.onBasis(x, k, k.MulMod(numerator, inverse, m.pol))
	return x
}
