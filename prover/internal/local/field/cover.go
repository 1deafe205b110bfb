package field

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/kv"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local"
)

// A cover is a local.Cover at a place of a number field.
type cover struct {
	base    *numberField
	place   local.Place
	at      kv.Completion
	f       nf.Poly
	samples [][]kv.Point  // of each patch
	patches []local.Patch // the same as elements of k, made on first use
	// With onePoint the search stops at the first sample, or once a point is
	// promised.
	onePoint, promised bool

	realSamples      []*big.Rat
	affine, infinity certificate.Disc
	discs            int64 // the children of Split discs
}

func (c *cover) Place() local.Place { return c.place }

func (c *cover) soluble() bool { return c.promised || len(c.samples) > 0 }

func (c *cover) done() bool { return c.onePoint && c.soluble() }

func (c *cover) Patches() []local.Patch {
	ring := c.base.ring
	for _, samples := range c.samples[len(c.patches):] {
		patch := lists.Map(samples, func(x kv.Point) nf.Elem { return c.base.k.K.Div(ring.Elem(x.X), ring.Elem(x.Z)) })
		c.patches = append(c.patches, patch)
	}
	return c.patches
}

// Pair uses the remainders r₀ = f, r₁ = l, … of Euclid's algorithm:
//
//	<l, x> = Σ (rᵢ(x), rᵢ₊₁(x)) + (lc rᵢ, lc rᵢ₊₁).
func (c *cover) Pair(l nf.Poly) [][]bool {
	chain := c.base.chain(c.f, l)
	if len(chain[len(chain)-1]) > 1 {
		panic("local: an element shares a factor with f")
	}
	remainders := c.base.evaluators(c.at, chain)
	constant := c.symbols(len(chain), func(i int) kv.Class { return remainders[i].Lead() })
	values := make([][]bool, len(c.samples))
	for i, samples := range c.samples {
		c.base.s.Check()
		values[i] = make([]bool, len(samples))
		for j, x := range samples {
			values[i][j] = constant != c.symbols(len(chain), func(i int) kv.Class { return remainders[i].Class(x) })
		}
	}
	return values
}

// symbols adds the Hilbert symbols of the neighbours in a list of n classes.
func (c *cover) symbols(n int, class func(i int) kv.Class) (sum bool) {
	previous := class(0)
	for i := 1; i < n; i++ {
		next := class(i)
		sum, previous = sum != c.at.Hilbert(previous, next), next
	}
	return sum
}

func (b *numberField) evaluators(at kv.Completion, polys []kv.Poly) []kv.Evaluator {
	return lists.Map(polys, func(f kv.Poly) kv.Evaluator { return b.ring.NewEvaluator(at, f) })
}

// A chainKey identifies f and l by their storage, which is never modified.
type chainKey struct {
	f, l       *nf.Elem
	lenF, lenL int
}

// maxChains bounds the memory that remembered chains take.
const maxChains = 2048

// chain returns Euclid's remainders for f and l, which serve at every place.
func (b *numberField) chain(f, l nf.Poly) []kv.Poly {
	key := chainKey{&f[0], &l[0], len(f), len(l)}
	if b.chains[key] == nil {
		if len(b.chains) == maxChains {
			clear(b.chains)
		}
		b.chains[key] = b.ring.Remainders(b.ring.Integral(f), b.ring.Integral(l))
	}
	return b.chains[key]
}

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
