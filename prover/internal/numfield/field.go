package numfield

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/relation/units"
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

// Above returns the prime ideals above p.
func (f *Field) Above(p *big.Int) []pari.Gen {
	return f.s.Call("idealprimedec", f.NF, f.s.Int(p)).Items()
}

// Basis returns a basis of L(2,S), given the prime ideals of S. That it spans rests
// on GRH, unless Prove has returned false. If small is false, its elements may gain
// much from Reduce. It must not be in a Scope.
func (f *Field) Basis(support []pari.Gen) (basis []pari.Gen, small bool) {
	var columns [][]*big.Int
	if f.Degree == 1 {
		columns = append(columns, []*big.Int{big.NewInt(-1)})
		for _, prime := range support {
			columns = append(columns, []*big.Int{prime.At(0).Int()})
		}
	} else if f.byPARI || f.withRelations(func(g *units.Group) (err error) {
		columns, err = g.Basis(f.s, f.NF, support)
		return err
	}) != nil {
		if f.proved {
			f.Certify()
		}
		return f.classGroupBasis(support), false
	}
	return pari.Map(columns, func(x []*big.Int) pari.Gen { return f.s.Col(pari.Map(x, f.s.Int)...) }), true
}

// classGroupBasis is Basis from PARI's class group, with units first. If S′ holds S
// and generates the class group modulo squares, then L(2,S′) is the S′-units modulo
// squares, and valuations cut L(2,S) out of it.
//
// Each S′-unit comes as a product of small numbers with huge exponents. Only
// the parities of those matter, so no regulator makes the result large.
func (f *Field) classGroupBasis(support []pari.Gen) (basis []pari.Gen) {
	extra := f.ClassGenerators(support)
	all := slices.Clone(f.s.Keep(func() pari.Gen {
		return f.s.Call(`(B, S)->my(K = B.nf); apply(u->
			u = nfalgtobasis(K, if(type(u) == "t_MAT", nffactorback(K, u[, 1], u[, 2] % 2), u));
			u * denominator(u)^2, bnfunits(B, S)[1])`, f.BNF(), f.s.Vec(slices.Concat(support, extra)...))
	}).Items())
	slices.Reverse(all)
	parities := make([]f2.Vec, len(all))
	for i, u := range all {
		for j, prime := range extra {
			if f.s.Call("nfeltval", f.NF, u, prime).Small()%2 == 1 {
				parities[i].Flip(j)
			}
		}
	}
	for _, subset := range f2.Kernel(parities) {
		basis = append(basis, f.Product(all, subset))
	}
	return basis
}

// evenFactors returns the indices of the cyclic factors of even order of the class group.
func (f *Field) evenFactors() (indices []int) {
	for i, order := range f.s.Call("_.cyc", f.BNF()).Items() {
		if order.Int().Bit(0) == 0 {
			indices = append(indices, i)
		}
	}
	return indices
}

// IdealClass returns the class of an ideal modulo squares of classes. It uses BNF.
func (f *Field) IdealClass(ideal pari.Gen) (class f2.Vec) {
	if even := f.evenFactors(); len(even) > 0 {
		f.s.Scope(func() {
			exponents := f.s.Call("bnfisprincipal", f.BNF(), ideal, f.s.Small(0))
			for bit, i := range even {
				if exponents.At(i).Int().Bit(0) == 1 {
					class.Flip(bit)
				}
			}
		})
	}
	return class
}

// ClassGenerators returns small prime ideals that, with those of S, generate the
// class group modulo squares. It uses BNF.
func (f *Field) ClassGenerators(support []pari.Gen) (extra []pari.Gen) {
	var span f2.Span
	rank := len(f.evenFactors())
	enlarges := func(prime pari.Gen) bool { return span.Dim() < rank && span.Add(f.IdealClass(prime)) == nil }
	for _, prime := range support {
		enlarges(prime)
	}
	for p := int64(3); span.Dim() < rank; p += 2 {
		if q := big.NewInt(p); q.ProbablyPrime(0) {
			for _, prime := range f.Above(q) {
				if enlarges(prime) {
					extra = append(extra, prime)
				}
			}
		}
	}
	return extra
}
