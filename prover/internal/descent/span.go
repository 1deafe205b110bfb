package descent

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/span"
)

// Span returns the proof that the generators of Claim span A(2,S), or says why there
// is none.
func (set *Set) Span(s *pari.Session, base local.Base) (*certificate.Span, error) {
	if set.fields.base == nil {
		return span.SelmerClaim(s, set.primes, set.nodal, set.fields.fields, set.GRH)
	}
	g := set.reopen(s, base)
	a := g.algebra
	k, given := a.ground.(numberField), span.OverField{GRH: set.GRH}
	support := k.support(set.support)
	for _, p := range set.primes {
		if slices.ContainsFunc(k.field.completions(p), func(c *completion) bool { return !slices.Contains(support, c) }) {
			given.Partial = append(given.Partial, p)
		} else {
			given.Whole = append(given.Whole, p)
		}
	}
	given.Nodal = slices.DeleteFunc(slices.Clone(set.nodal), func(p *big.Int) bool { return containsPrime(set.primes, p) })
	inRoot := func(f *field, x pari.Gen) certificate.Number {
		return s.Call("(K, x)->lift(nfbasistoalg(K, x))", f.NF, x).Rats(pari.Y)
	}
	for i, f := range a.fields {
		var elements []pari.Gen
		for j := range g.parts[i].Elements {
			elements = append(elements, g.parts[i].Small(f2.Unit(j)))
		}
		e := span.Embedding{Field: f.Shared, Support: ideals(g.parts[i].support), Elements: elements, Theta: inRoot(f, a.embed[i].At(a.k.K.Degree()))}
		if a.k.K.Degree() > 1 { // in Q[a]/(a), a is 0
			e.A = inRoot(f, a.embed[i].At(1))
		}
		given.Fields = append(given.Fields, e)
	}
	if a.even() {
		given.Base = &span.Embedding{Field: k.field.Shared, Support: ideals(support),
			A: inRoot(k.field, a.k.Elem(nf.Elem{new(big.Rat), big.NewRat(1, 1)}))}
		given.Scalars = k.scalars(set.support)
	}
	return given.SelmerClaim(s)
}
