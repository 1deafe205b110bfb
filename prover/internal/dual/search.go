// Package dual proves that a curve over Q has no points from relations alone: it
// looks for products of relations whose local values obstruct, and writes the
// claim. It needs no class group, and if it fails it has shown nothing.
package dual

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local/rational"
	"github.com/twocover/twocover/prover/internal/obstruct"
	"github.com/twocover/twocover/prover/internal/relation"
)

// The surplus of relations, for each unit of degree, at which the products first
// tend to span the units modulo squares, and at which more are of no use.
const (
	likelySurplus = 1.25
	finalSurplus  = 4
)

// A Search is the work on one curve, which has points everywhere locally.
type Search struct {
	s       *pari.Session
	curve   *rational.Curve
	algebra *relation.Algebra
	bound   int // on the good primes in use

	covers  []*rational.Cover // the places where a product may have a value other than 0
	primes  []uint64          // those of them that are not wild
	scanned int               // the good primes up to here have been looked at
	paired  []pairing         // by relation
	tried   [2]int            // the numbers of products and covers at the last attempt
}

// A pairing holds the values of one relation at the samples of the first covers.
type pairing struct {
	chain  rational.Chain
	values f2.Vec
	covers int
}

// NewSearch starts a search on a curve whose polynomial is that of the algebra,
// times ± the twisting primes. It uses no good prime above bound.
func NewSearch(s *pari.Session, curve *rational.Curve, algebra *relation.Algebra, twisting []*big.Int, bound int) *Search {
	search := &Search{s: s, curve: curve, algebra: algebra, bound: bound, scanned: 2}
	search.covers = lists.Map(slices.Concat([]*big.Int{nil}, algebra.Wild()), curve.Cover)
	for _, p := range twisting {
		search.admit(p)
	}
	return search
}

// admit lets products have odd valuations above p.
func (search *Search) admit(p *big.Int) {
	if cover := search.curve.Cover(p); !slices.Contains(search.covers, cover) {
		if search.covers = append(search.covers, cover); p.IsUint64() {
			search.primes = append(search.primes, p.Uint64())
		}
	}
}

// scan admits the good primes up to limit at which the curve misses some class.
// At the others, an element that ramifies takes every value, and is of no use.
func (search *Search) scan(limit int) {
	for _, p := range fp.Primes(min(limit, search.bound)) {
		if search.s.Check(); int(p) > search.scanned && rational.MissesAClass(fp.New(uint64(p)), search.curve.F) {
			search.admit(big.NewInt(int64(p)))
		}
	}
	search.scanned = max(search.scanned, limit)
}

// Quick tries the cheap elements, and returns nil if they do not obstruct.
func (search *Search) Quick() *certificate.NoPoints {
	for more := true; more; {
		more = search.algebra.Grow(likelySurplus, search.s.Check)
		if claim := search.attempt(); claim != nil {
			return claim
		}
	}
	search.scan(4 * len(search.curve.F))
	for surplus := likelySurplus; surplus <= finalSurplus; surplus += (finalSurplus - likelySurplus) / 2 {
		for search.algebra.Grow(surplus, search.s.Check) {
		}
		search.algebra.Ramify(search.primes, search.s.Check)
		if claim := search.attempt(); claim != nil {
			return claim
		}
	}
	return nil
}

// Thorough goes on from Quick with larger primes.
func (search *Search) Thorough() *certificate.NoPoints {
	search.algebra.Separate(func(g zx.Poly, p *big.Int, digits int) []zx.Poly { return adicFactors(search.s, g, p, digits) }, search.s.Check)
	// The larger primes seldom matter, so they are worth a look only where a class
	// group is dear.
	for limit := 64; ; limit *= 3 {
		search.scan(limit)
		search.algebra.Ramify(search.primes, search.s.Check)
		if claim := search.attempt(); claim != nil || limit > min(4*search.algebra.Smoothness(), 150*len(search.curve.F)) {
			return claim
		}
	}
}

// attempt returns the claim if the products found so far obstruct.
func (search *Search) attempt() *certificate.NoPoints {
	relations, products := search.algebra.Products(search.primes, search.s.Check)
	if now := [2]int{len(products), len(search.covers)}; now != search.tried {
		search.tried = now
	} else {
		return nil
	}
	search.paired = append(search.paired, make([]pairing, len(relations)-len(search.paired))...)
	var span f2.Span
	var useful, values []f2.Vec
	for _, product := range products {
		var value f2.Vec
		for i := range product.Ones {
			value.Add(search.pair(relations[i], &search.paired[i]))
		}
		if !span.Contains(value) {
			span.Add(value)
			useful, values = append(useful, product), append(values, value)
		}
	}
	forms, ok := obstruct.Find(len(useful), search.sets(values), search.s.Check)
	if !ok || len(forms) > certificate.MaxElements {
		return nil
	}
	elements := make([]zx.Poly, len(forms))
	for i, form := range forms {
		if elements[i] = search.algebra.Product(relations, form.Combine(useful), search.s.Check); elements[i] == nil {
			return nil
		}
	}
	return Claim(search.s, search.curve, elements)
}

// pair returns the values of a relation at all the samples.
func (search *Search) pair(r *relation.Relation, p *pairing) f2.Vec {
	if p.covers == len(search.covers) {
		return p.values
	}
	if search.s.Check(); p.chain == nil {
		p.chain = rational.NewChain(r.Polys())
	}
	offset := 0
	for i, cover := range search.covers {
		if i >= p.covers {
			cover.PairChain(p.chain, func(sample int) { p.values.Flip(offset + sample) })
		}
		offset += cover.Samples()
	}
	p.covers = len(search.covers)
	return p.values
}

// sets turns the values of each element into the values at each place.
func (search *Search) sets(values []f2.Vec) []obstruct.Set {
	total := 0
	for _, cover := range search.covers {
		total += cover.Samples()
	}
	samples, sets := f2.Transpose(values, total), make([]obstruct.Set, len(search.covers))
	for i, cover := range search.covers {
		sets[i], samples = rational.ByPatch(cover, samples), samples[cover.Samples():]
	}
	return sets
}
