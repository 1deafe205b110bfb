package elliptic

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/local/field"
	"github.com/twocover/twocover/prover/internal/quartic"
)

// This file is the second descent. The Cassels pairing tells the classes that may have points
// from those that come from Sha, and docs/certificate-sha.md has the proof for the latter.

// The pairing is taken on up to maxPaired classes with no point, and a certificate excludes
// up to maxExcluded dimensions. Each of their 2ⁿ − 1 sums needs a quartic.
const maxPaired, maxExcluded = 7, 4

// A pairing is the Cassels pairing on a basis of the Selmer group modulo the known points.
type pairing struct {
	basis, rows []f2.Vec
	// excluded are classes on whose span it is not degenerate. They are sums of the basis.
	excluded []f2.Vec
}

// PairingEffort is about the cost of Pair, in the units of Search.
func (e *Curve) PairingEffort() int {
	n := e.SelmerRank() - len(e.Points)
	if e.pairing != nil || n > maxPaired {
		return 0
	}
	return n * (n + 1) / 2 * int(e.coverTicks()/1e6)
}

// Pair lowers Bound by what the Cassels pairing excludes, and keeps the search to the classes
// that it leaves. It works once.
func (e *Curve) Pair(s *pari.Session) {
	if e.pairing != nil {
		return
	}
	p, seen := new(pairing), new(f2.Span)
	for _, class := range e.explained.Basis() {
		seen.Add(class)
	}
	for i := range e.selmer.Basis {
		if seen.Add(f2.Unit(i)) == nil {
			p.basis = append(p.basis, f2.Unit(i))
		}
	}
	if len(p.basis) < 2 || len(p.basis) > maxPaired {
		return
	}
	s.Scope(func() {
		k := parinf.New(s, e.k)
		cassels := quartic.NewPairing(s, k, e.g, nil)
		covering := func(class f2.Vec) quartic.Covering { return e.quartic(s, k, class).Covering() }
		p.rows = make([]f2.Vec, len(p.basis))
		for i, a := range p.basis {
			for j, b := range p.basis[:i] {
				if cassels.Odd(covering(a), covering(b), covering(f2.Sum(a, b))) {
					p.rows[i].Flip(j)
					p.rows[j].Flip(i)
				}
			}
		}
	})
	open, rows := slices.Clone(e.explained.Basis()), new(f2.Span)
	for i, row := range p.rows {
		if relation := rows.Add(row); relation != nil {
			open = append(open, relation.Combine(p.basis))
		} else if len(p.excluded) < maxExcluded {
			p.excluded = append(p.excluded, f2.Unit(i))
		}
	}
	if e.claim != nil { // before Bound falls, as time may run out
		s.Scope(func() { e.claim.Sha = e.claimSha(s, parinf.New(s, e.k), p, e.claim.Generators) })
	}
	e.pairing, e.open, e.Bound = p, open, e.Bound-len(p.excluded)
}

// claimSha returns the proof that no point has an excluded class, or nil if there is none.
func (e *Curve) claimSha(s *pari.Session, k *parinf.Field, p *pairing, generators []nf.Poly) *certificate.Sha {
	if p == nil || len(p.excluded) == 0 {
		return nil
	}
	base, sha := field.NewBase(s, k), new(certificate.Sha)
	cassels := quartic.NewPairing(s, k, e.g, nil)
	for _, v := range p.excluded {
		sha.Basis = append(sha.Basis, e.selmer.Exponents(v.Combine(p.basis)))
	}
	rescale := e.selmer.Rescaler(s, base, generators)
	var obstructions []quartic.Obstruction
	var primes []*big.Int
	for _, sum := range f2.Sums(p.excluded)[1:] {
		// The first of the basis that the sum pairs with.
		a, b := sum.Combine(p.basis), p.basis[slices.Collect(sum.Combine(p.rows).Ones)[0]]
		both, either := f2.Sum(a, b), a.Clone()
		for i := range b.Ones {
			if !a.Bit(i) {
				either.Flip(i)
			}
		}
		o := cassels.Obstruct(e.quartic(s, k, a), e.quartic(s, k, b), e.quartic(s, k, both), e.delta(either))
		factor := rescale(a, e.delta(a))
		for i, u := range o.Conic {
			o.Conic[i] = e.k.PolyMod(e.k.PolyMul(u, factor), e.g)
		}
		obstructions, primes = append(obstructions, o), zx.Union(primes, o.Primes)
		sha.Obstructions = append(sha.Obstructions, o.Obstruction)
	}
	places := local.Places(base, primes)
	images := make([]local.Image, len(places))
	for i, v := range places {
		images[i] = local.Image{Place: v, Witnesses: make([]nf.Elem, len(obstructions))}
		for j, o := range obstructions {
			if !v.Class(o.Scalar).IsZero() {
				images[i].Witnesses[j] = field.LocalPoint(v, e.k, o.Witnessed)
			}
		}
	}
	sha.Places = base.Record(images)
	sha.Places.Field = nil
	return sha
}
