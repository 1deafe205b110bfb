package numfield

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
)

// classGroupBasis returns a basis of L(2,S) from PARI's class group, with units first. If S′ holds S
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
