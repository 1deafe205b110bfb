package descent

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/local"
)

// A ground answers the questions about k that the descent asks.
type ground interface {
	// enlarge adds primes until they generate the class group modulo squares.
	// The other methods take only such sets.
	enlarge(set support) support
	// scalars returns a basis of k(2,S).
	scalars(set support) []nf.Elem
	// denominator returns c such that, outside S, v(c) ≡ min(v(x), 0) mod 2.
	denominator(x nf.Elem, set support) nf.Elem
	// above describes the places above p, or the real ones if p is nil.
	above(p *big.Int) []place
}

// A place is a place of k.
type place struct {
	p     *big.Int // nil if it is real
	index int      // in curve.places(p)
	e, f  int
	// marker is negative, or no unit, here and at no other place above p. It is
	// nil if there is no other.
	marker nf.Elem
	// scalars returns a basis of the completion modulo squares.
	scalars func() []nf.Elem
}

// rationals is the ground Q.
type rationals struct{ *curve }

func (rationals) enlarge(set support) support { return set }

func (rationals) scalars(set support) []nf.Elem {
	basis := []nf.Elem{nf.Int64(-1)}
	for _, p := range set.primes {
		basis = append(basis, nf.Int(p))
	}
	return basis
}

func (rationals) denominator(x nf.Elem, _ support) nf.Elem {
	return nf.Int(nf.Coord(x, 0).Denom())
}

func (rationals) above(p *big.Int) []place {
	return []place{{p: p, e: 1, f: 1, scalars: func() []nf.Elem {
		switch {
		case p == nil:
			return nf.Ints(-1)
		case p.Bit(0) == 0:
			return nf.Ints(-1, 2, 5)
		}
		u := int64(2)
		for big.Jacobi(big.NewInt(u), p) > 0 {
			u++
		}
		return []nf.Elem{nf.Int64(u), nf.Int(p)}
	}}}
}

// numberField is any other ground.
type numberField struct {
	*curve
	field *field
}

func (k numberField) elems(list []pari.Gen) (elems []nf.Elem) {
	for _, x := range list {
		elems = append(elems, k.k.ToElem(k.s.Call("nfbasistoalg", k.field.NF, x)))
	}
	return elems
}

func (k numberField) support(set support) []*completion { return set.in(k.field, k.k.Elem) }

func (k numberField) enlarge(set support) support {
	for _, prime := range k.field.ClassGenerators(ideals(k.support(set))) {
		set = set.with(k.k.K, prime.At(0).Int())
	}
	return set
}

func (k numberField) scalars(set support) []nf.Elem {
	b := k.field.Basis(ideals(k.support(set)))
	basis := make([]pari.Gen, len(b.Elements))
	for i := range basis {
		basis[i] = b.Small(f2.Unit(i))
	}
	return k.elems(basis)
}

// denominator multiplies the denominator ideal of x by primes of S and then by
// a square, until it is principal.
func (k numberField) denominator(x nf.Elem, set support) nf.Elem {
	s, f := k.s, k.field
	ideal := s.Call("(K, x)->idealinv(K, idealadd(K, 1, x))", f.NF, k.k.Elem(x))
	var classes f2.Span
	list := k.support(set)
	for _, c := range list {
		classes.Add(f.IdealClass(c.prime))
	}
	_, subset := classes.Reduce(f.IdealClass(ideal))
	for i := range subset.Ones {
		ideal = s.Call("idealmul", f.NF, ideal, list[i].prime)
	}
	return k.elems([]pari.Gen{s.Call(`(B, J)->my(e = bnfisprincipal(B, J, 0));
		if(e, e = vector(#e, i, (e[i] % 2 * B.cyc[i] - e[i]) / 2);
			J = idealmul(B, J, idealpow(B, idealfactorback(B, B.gen, e, 1), 2)));
		e = bnfisprincipal(B, J, 4)[2]; if(type(e) == "t_MAT", nffactorback(B, e[, 1], e[, 2] % 2), e)`, f.BNF(), ideal)})[0]
}

func (k numberField) above(p *big.Int) (places []place) {
	list := k.field.completions(p)
	for i, c := range list {
		v := place{p: p, e: c.e, f: c.f, scalars: func() []nf.Elem { return k.elems(localBasis(list[i : i+1])) }}
		if len(list) > 1 {
			v.marker = k.marker(list, i)
			v.index = slices.IndexFunc(k.places(p), func(w local.Place) bool { return !w.Class(v.marker).IsZero() })
		}
		places = append(places, v)
	}
	return places
}

// marker returns an element that is negative or a uniformizer at list[i], and a
// square at the others in the list.
func (k numberField) marker(list []*completion, i int) nf.Elem {
	s, f := k.s, k.field
	if list[i].p == nil {
		return k.elems([]pari.Gen{s.Call("(K, i)->idealchinese(K, [matrix(0, 2), vector(K.r1, j, 1 - 2 * (i == j))], [])", f.NF, s.Small(i+1))})[0]
	}
	return k.elems([]pari.Gen{s.Call(`(K, S, i)->idealchinese(K, Mat([Col(S), [1 + 2 * P.e | P <- S]~]),
		vector(#S, j, if(i == j, S[j].gen[2], 1)))`, f.NF, s.Vec(ideals(list)...), s.Small(i+1))})[0]
}
