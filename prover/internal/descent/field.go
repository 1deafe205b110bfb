package descent

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
)

// A field is a number field L with its class group and units. Its elements are
// integral and non-zero, written as columns on PARI's integral basis.
type field struct {
	s       *pari.Session
	bnf, nf pari.Gen
	degree  int
	evenCyc []int // the cyclic factors of the class group that have even order
	above   map[string][]*completion
	order   *orderMod8 // nil until it is needed

	// minkowski embeds the integral basis, with the precision bits: a row for each
	// real place, then two for each complex one.
	minkowski pari.Gen
	bits      int
}

func newField(s *pari.Session, bnf pari.Gen) *field {
	f := &field{s: s, bnf: bnf, nf: s.Call("_.nf", bnf), above: map[string][]*completion{}}
	f.degree = s.Call("_.zk", f.nf).Len()
	f.minkowski = f.nf.At(4).At(1)
	f.bits = s.Call("(G)->min(bitprecision(G), 1024)", f.minkowski).Small()
	for i, order := range s.Call("_.cyc", bnf).Items() {
		if order.Int().Bit(0) == 0 {
			f.evenCyc = append(f.evenCyc, i)
		}
	}
	return f
}

// one returns the element 1.
func (f *field) one() pari.Gen { return f.s.Call("nfalgtobasis", f.nf, f.s.Small(1)) }

// mul returns x·y.
func (f *field) mul(x, y pari.Gen) pari.Gen {
	return f.s.Call("(K, x, y)->nfalgtobasis(K, nfeltmul(K, x, y))", f.nf, x, y)
}

// completions returns those above p, or the real ones if p is nil.
func (f *field) completions(p *big.Int) []*completion {
	key := p.String()
	list, ok := f.above[key]
	if ok {
		return list
	}
	if p == nil {
		for i := range f.s.Call("_.r1", f.nf).Small() {
			list = append(list, &completion{field: f, embedding: i + 1, dim: 1})
		}
	} else {
		for _, prime := range f.s.Call("idealprimedec", f.nf, f.s.Int(p)).Items() {
			list = append(list, newCompletion(f, p, prime))
		}
	}
	f.above[key] = list
	return list
}

// completionsOver returns the completions above each of the primes in turn.
func (f *field) completionsOver(primes []*big.Int) (list []*completion) {
	for _, p := range primes {
		list = append(list, f.completions(p)...)
	}
	return list
}

func (f *field) ideals(list []*completion) pari.Gen {
	return f.s.Vec(pari.Map(list, func(c *completion) pari.Gen { return c.prime })...)
}

// idealClass returns the class of an ideal modulo squares of classes.
func (f *field) idealClass(ideal pari.Gen) (class f2.Vec) {
	if len(f.evenCyc) == 0 {
		return nil
	}
	f.s.Scope(func() {
		exponents := f.s.Call("bnfisprincipal", f.bnf, ideal, f.s.Small(0))
		for bit, i := range f.evenCyc {
			if exponents.At(i).Int().Bit(0) == 1 {
				class.Flip(bit)
			}
		}
	})
	return class
}

// classGenerators returns small primes of L that, with those of S, generate the
// class group modulo squares.
func (f *field) classGenerators(support []*completion) (extra []*completion) {
	var span f2.Span
	enlarges := func(c *completion) bool {
		return span.Dim() < len(f.evenCyc) && span.Add(f.idealClass(c.prime)) == nil
	}
	for _, c := range support {
		enlarges(c)
	}
	for p := int64(3); span.Dim() < len(f.evenCyc); p += 2 {
		if q := big.NewInt(p); q.ProbablyPrime(0) {
			for _, c := range f.completions(q) {
				if enlarges(c) {
					extra = append(extra, c)
				}
			}
		}
	}
	return extra
}

// selmerBasis returns a basis of L(2,S), the classes modulo squares with even
// valuation outside S, with units first. If S′ holds S and
// generates the class group modulo squares, then L(2,S′) is the S′-units modulo
// squares, and valuations cut L(2,S) out of it.
//
// Each S′-unit comes as a product of small numbers with huge exponents. Only
// the parities of those matter, so no regulator makes the result large.
func (f *field) selmerBasis(support []*completion) (basis []pari.Gen) {
	extra := f.classGenerators(support)
	units := slices.Clone(f.s.Keep(func() pari.Gen {
		return f.s.Call(`(B, S)->my(K = B.nf); apply(u->
			u = nfalgtobasis(K, if(type(u) == "t_MAT", nffactorback(K, u[, 1], u[, 2] % 2), u));
			u * denominator(u)^2, bnfunits(B, S)[1])`, f.bnf, f.ideals(slices.Concat(support, extra)))
	}).Items())
	slices.Reverse(units)
	parities := make([]f2.Vec, len(units))
	for i, u := range units {
		for j, c := range extra {
			if c.valuation(u)%2 == 1 {
				parities[i].Flip(j)
			}
		}
	}
	for _, subset := range f2.Kernel(parities) {
		basis = append(basis, f.product(units, subset))
	}
	return basis
}

// product multiplies the factors that subset selects.
func (f *field) product(factors []pari.Gen, subset f2.Vec) pari.Gen {
	if subset.Weight() == 1 {
		return factors[subset.Top()]
	}
	return f.s.Keep(func() pari.Gen {
		product := f.one()
		for i := range subset.Ones {
			product = f.mul(product, factors[i])
		}
		return product
	})
}
