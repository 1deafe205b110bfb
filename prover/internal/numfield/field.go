package numfield

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
)

// A Field is a number field inside one session. Its elements are integral and not
// zero, and are written as columns on PARI's integral basis.
type Field struct {
	*Shared
	NF     pari.Gen
	Degree int
	// Root is that of the polynomial that defined the field.
	Root pari.Gen

	s      *pari.Session
	t      pari.Gen // a root of form
	loaded pari.Gen // see BNF
	// proved is set once GRH may not be used, and byPARI if then only PARI's class
	// group has been proved.
	proved, byPARI bool
	// minkowski embeds the integral basis, with the precision bits: a row for each
	// real place, then two for each complex one.
	minkowski pari.Gen
	bits      int
}

// Open returns the field in a session.
func (shared *Shared) Open(s *pari.Session) *Field {
	parts := s.Load(shared.parts)
	f := &Field{Shared: shared, s: s, NF: parts.At(0), Root: parts.At(1), t: parts.At(2)}
	f.minkowski = f.NF.At(4).At(1)
	f.Degree, f.bits = f.minkowski.Len(), s.Call("(G)->min(bitprecision(G), 1024)", f.minkowski).Small()
	return f
}

// One returns the element 1.
func (f *Field) One() pari.Gen { return f.s.Call("nfalgtobasis", f.NF, f.s.Small(1)) }

// Mul returns x·y.
func (f *Field) Mul(x, y pari.Gen) pari.Gen {
	return f.s.Call("(K, x, y)->nfalgtobasis(K, nfeltmul(K, x, y))", f.NF, x, y)
}

// Product multiplies the factors that subset selects.
func (f *Field) Product(factors []pari.Gen, subset f2.Vec) pari.Gen {
	if subset.Weight() == 1 {
		return factors[subset.Top()]
	}
	return f.s.Keep(func() pari.Gen {
		product := f.One()
		for i := range subset.Ones {
			product = f.Mul(product, factors[i])
		}
		return product
	})
}

// Above returns the prime ideals above each of the primes in turn.
func (f *Field) Above(primes ...*big.Int) (ideals []pari.Gen) {
	for _, p := range primes {
		ideals = append(ideals, f.s.Call("idealprimedec", f.NF, f.s.Int(p)).Items()...)
	}
	return ideals
}
