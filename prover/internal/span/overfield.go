package span

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/numfield"
)

// OverField describes A(2,S) for A = k[x]/(G), where k = Q(a) is a number field.
type OverField struct {
	// S has all the places above Whole, and those above Partial that divide
	// lc(G)·disc(G). Nodal has the other primes below that number. Each is increasing.
	Whole, Partial, Nodal []*big.Int
	Fields                []Embedding
	// Base is k, and Scalars span k(2,S). They are for even degree only.
	Base    *Embedding
	Scalars []certificate.Number
	GRH     bool // whether the proof may assume it
}

// An Embedding is a field with the images of a and θ, as polynomials in the root of
// its nf. The base has no Theta.
type Embedding struct {
	Field    *numfield.Shared
	A, Theta certificate.Number
	Support  []pari.Gen // its prime ideals in S
	// Elements are the generators of the claim in this field, on its integral basis.
	Elements []pari.Gen
}

// SelmerClaim is the function of that name, over a number field.
func (o OverField) SelmerClaim(s *pari.Session) (*certificate.Span, error) {
	g := &Group{Primes: o.Whole, Nodal: zx.Union(o.Partial, o.Nodal), GRH: o.GRH, partial: o.Partial}
	all := slices.Clip(o.Fields)
	if o.Base != nil {
		all = append(all, *o.Base)
	}
	for _, e := range all {
		g.Fields = append(g.Fields, Field{shared: e.Field, support: e.Support, elements: e.Elements})
	}
	claim, err := g.claim(s, true)
	if err != nil {
		return nil, err
	}
	for i, e := range all {
		claim.Fields[i].A, claim.Fields[i].Theta = e.A, e.Theta
	}
	if n := len(o.Fields); o.Base != nil {
		claim.Fields, claim.Base, claim.Scalars = claim.Fields[:n], &claim.Fields[n], o.Scalars
	}
	return claim, nil
}
