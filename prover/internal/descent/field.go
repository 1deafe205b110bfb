package descent

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/numfield"
)

// A field is a number field L, with its completions.
type field struct {
	*numfield.Field
	s     *pari.Session
	above map[string][]*completion
	order *orderMod8 // nil until it is needed
}

func newField(s *pari.Session, f *numfield.Field) *field {
	return &field{Field: f, s: s, above: map[string][]*completion{}}
}

// completions returns those above p, or the real ones if p is nil.
func (f *field) completions(p *big.Int) []*completion {
	key := p.String()
	list, ok := f.above[key]
	if ok {
		return list
	}
	if p == nil {
		for i := range f.s.Call("_.r1", f.NF).Small() {
			list = append(list, &completion{field: f, embedding: i + 1, dim: 1})
		}
	} else {
		for _, prime := range f.Above(p) {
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

// ideals returns the prime ideals of finite completions.
func ideals(list []*completion) []pari.Gen {
	return pari.Map(list, func(c *completion) pari.Gen { return c.prime })
}

// reduce returns a small element that equals x modulo squares, for x in L(2,S).
func (f *field) reduce(x pari.Gen, support []*completion) pari.Gen {
	return f.Reduce(x, ideals(support))
}
