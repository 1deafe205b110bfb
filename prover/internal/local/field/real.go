package field

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/kv"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/local"
)

// Cover takes one sample from each interval on which f is positive. It finds
// them by Sturm's theorem, with exact signs.
func (p *realPlace) Cover(f nf.Poly) local.Cover {
	b, ring := p.base, p.base.ring
	chain := b.chain(f, nf.Derivative(f))
	remainders := b.evaluators(p.v, chain)
	point := func(x *big.Rat) kv.Point { return kv.NewPoint(p.v, ring.Big(x.Num()), ring.Big(x.Denom())) }
	lead := func(i int) kv.Class { return remainders[i].Lead() }
	atStart := sturmChanges(len(chain), func(i int) kv.Class { return lead(i) ^ kv.Class(len(chain[i])-1)&kv.Negative })

	c := &cover{base: b, place: p, at: p.v, f: f}
	for _, x := range kv.Separate(atStart-sturmChanges(len(chain), lead), func(x *big.Rat) (int, bool) {
		b.s.Check()
		at := point(x)
		if remainders[0].Vanishes(at) {
			return 0, true
		}
		return atStart - sturmChanges(len(chain), func(i int) kv.Class { return remainders[i].Class(at) }), false
	}) {
		if at := point(x); remainders[0].Class(at) != kv.Negative {
			c.samples, c.realSamples = append(c.samples, []kv.Point{at}), append(c.realSamples, x)
		}
	}
	return c
}

// sturmChanges counts the sign changes in Sturm's sequence, given the signs of
// Euclid's n remainders. The two differ by the signs +, +, −, −, +, +, …
func sturmChanges(n int, sign func(i int) kv.Class) (changes int) {
	previous := sign(0)
	for i := 1; i < n; i++ {
		next := sign(i) ^ kv.Class(i/2)&kv.Negative
		if next != previous {
			changes++
		}
		previous = next
	}
	return changes
}
