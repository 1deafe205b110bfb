package units

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/lattice"
)

// A quotient is a product of relations, each to the power ±1, which is the same
// modulo squares whatever the signs.
type quotient struct {
	relations []*relation
	signs     []int32
	powers    []power
	logs      []float64 // log₂ of its size at each infinite place, centred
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
	q := &quotient{relations: relations, signs: make([]int32, len(relations)), logs: make([]float64, g.places())}
	where, logs, index := make([][]int, len(relations)), make([][]float64, len(relations)), map[*ideal]int{}
	var weights []float64
	for i, r := range relations {
		logs[i], where[i] = g.sizes(r), make([]int, len(r.powers))
		for l, p := range r.powers {
			j, known := index[p.ideal]
			if !known {
				j, index[p.ideal] = len(q.powers), len(q.powers)
				q.powers, weights = append(q.powers, power{ideal: p.ideal}), append(weights, 8+math.Log2(p.ideal.norm))
			}
			where[i][l] = j
		}
	}
	move := func(i int, step int32) {
		for l, p := range relations[i].powers {
			q.powers[where[i][l]].exponent += step * p.exponent
		}
		for k, log := range logs[i] {
			q.logs[k] += float64(step) * log
		}
	}
	for range 3 {
		for i, r := range relations {
			move(i, -q.signs[i])
			var lean float64 // the cost of the sign +1, less that of −1
			for l, p := range r.powers {
				plus, minus := q.powers[where[i][l]].exponent+p.exponent, q.powers[where[i][l]].exponent-p.exponent
				lean += weights[where[i][l]] * float64(max(plus, -plus)-max(minus, -minus))
			}
			for k, log := range logs[i] {
				lean += log * q.logs[k] / 4
			}
			if q.signs[i] = 1; lean > 0 && r.large == nil {
				q.signs[i] = -1
			}
			move(i, q.signs[i])
		}
	}
	return q
}

// product returns a small integer of the field in the square class of the product
// of the relations, on ω.
//
// Write the ideal of their quotient x as I·J², with I squarefree. For a short γ in
// J⁻¹, under the weights √|x|, x·γ² is integral and small. The large numbers are never
// formed: the small one is found modulo a few primes.
func (g *Group) product(relations []*relation) []*big.Int {
	q := g.balance(relations)
	for k := range q.logs {
		q.logs[k] /= 2
	}
	w, bits := g.newWalk(q.logs), 128+2*g.logDisc
	for _, p := range q.powers {
		if g.s.Check(); !w.move(p.ideal, -(p.exponent >> 1)) {
			panic(errLost)
		}
		bits += float64(p.exponent&1) * math.Log2(p.ideal.norm)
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
		if q.signs[i] > 0 {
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
