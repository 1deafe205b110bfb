package relation

import (
	"math"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/lattice"
)

// A field is Q[x]/(g) for an irreducible factor g, with its factor base.
type field struct {
	*embedding
	algebra   *Algebra
	g         zx.Poly
	leadFloat float64
	lead      f2.Vec  // the columns of the wild primes with odd valuation in lc(g)
	residues  fp.Poly // g modulo mersenne

	two    *ideal
	odd    []prime             // wild primes first; all up to bound, and any special ones
	above  map[uint64][]*ideal // the ideals met, above any prime that is not wild
	bound  int                 // the smoothness bound
	large  uint64              // the bound on a large prime
	ideals int                 // of degree 1 in the factor base

	collector
	scratch fp.Poly
}

// A prime is an odd prime of the factor base.
type prime struct {
	p, inverse, limit uint64 // p divides n exactly when n·inverse mod 2⁶⁴ ≤ limit
	*reduction
}

type reduction struct {
	wild   *ideal // or else:
	k      fp.Field
	g      fp.Poly
	linear []*ideal // at the roots of g
}

func newField(a *Algebra, g zx.Poly, wild []*ideal) *field {
	if zx.Lead(g).Sign() < 0 {
		g = zx.Scale(g, big.NewInt(-1))
	}
	e, ok := newEmbedding(g)
	if !ok {
		return nil
	}
	f := &field{embedding: e, algebra: a, g: g, above: map[uint64][]*ideal{}}
	f.leadFloat, _ = zx.Lead(g).Float64()
	var residue big.Int
	for _, c := range g {
		f.residues = append(f.residues, residue.Mod(c, big.NewInt(mersenne)).Uint64())
	}
	for _, norm := range wild {
		if exponent, _ := zx.Remove(zx.Lead(g), new(big.Int).SetUint64(norm.p)); exponent%2 == 1 {
			f.lead.Flip(norm.column)
		}
		if norm.p == 2 {
			f.two = norm
		} else {
			f.odd = append(f.odd, newPrime(norm.p, &reduction{wild: norm}))
		}
	}
	f.plan()
	return f
}

func newPrime(p uint64, r *reduction) prime {
	return prime{p, lattice.Inverse(p), math.MaxUint64 / p, r}
}

// extend raises the factor base to the given bound.
func (f *field) extend(bound int) {
	known := len(f.odd)
	for _, p := range fp.Primes(bound)[1:] {
		if int(p) > f.bound && !slices.ContainsFunc(f.odd[:known], func(q prime) bool { return q.p == uint64(p) }) {
			f.addPrime(uint64(p))
		}
	}
	f.bound, f.large = bound, uint64(bound*min(max(bound/16, 1), 48))
}

// addPrime puts p in the factor base, with its ideals of degree 1.
func (f *field) addPrime(p uint64) {
	r := &reduction{k: fp.New(p)}
	r.g = r.k.Poly(f.g)
	for _, root := range r.k.Roots(r.g) {
		r.linear = append(r.linear, f.promote(f.ideal(p, fp.Poly{r.k.Neg(root), 1})))
	}
	f.odd, f.ideals = append(f.odd, newPrime(p, r)), f.ideals+len(r.linear)
}

// ideal returns the one record of (p, φ(θ)).
func (f *field) ideal(p uint64, phi fp.Poly) *ideal {
	above := f.above[p]
	for _, known := range above {
		if slices.Equal(known.phi, phi) {
			return known
		}
	}
	fresh := &ideal{p: p, phi: phi}
	f.above[p] = append(above, fresh)
	return fresh
}

// promote gives an ideal a column, if it has none.
func (f *field) promote(i *ideal) *ideal {
	if i.column == 0 {
		if i.column = f.algebra.newColumn(); i.waiting != nil {
			f.algebra.insert(i.waiting)
		}
	}
	return i
}
