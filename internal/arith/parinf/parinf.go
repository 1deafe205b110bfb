// Package parinf gives PARI's view of a base field k = Q(a), Q included.
//
// PARI wants a monic integral polynomial and the user's need not be one, so
// PARI's generator of k is in general not a. Convert with the methods of Field,
// and never by reading coefficients.
package parinf

import (
	"errors"
	"fmt"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/lists"
)

// ErrReducible is wrapped by the error for a polynomial that defines no field.
var ErrReducible = errors.New("the field polynomial is reducible")

// A Field is k inside one session. It dies with the scope that made it.
// Elements of k are in the variable pari.Y, and polynomials over k in pari.X.
type Field struct {
	K nf.Field
	// Pol is PARI's polynomial for k: monic and integral, and y for Q.
	Pol pari.Gen
	// NF is nfinit(Pol).
	NF pari.Gen

	s *pari.Session
	// The matrices from coordinates on the powers of a to those on the powers of
	// y, and back.
	toY, toA pari.Gen
}

// Check returns an error that names a factor if the polynomial of k is
// reducible.
func Check(s *pari.Session, k nf.Field) (err error) {
	if k.IsQ() {
		return nil
	}
	s.Scope(func() {
		m := s.RatPoly(pari.Y, k.Modulus())
		if !s.Call("polisirreducible", m).Bool() {
			factor := s.Call("factor", m).At(0).At(0).Rats(pari.Y)
			err = fmt.Errorf("%w: %s divides %s", ErrReducible, nf.Format(factor), nf.Format(k.Modulus()))
		}
	})
	return err
}

// New returns k in the session s. It fails the session with the error of Check.
func New(s *pari.Session, k nf.Field) *Field {
	if err := Check(s, k); err != nil {
		s.Fail(err)
	}
	m := s.Var(pari.Y)
	if !k.IsQ() {
		m = s.RatPoly(pari.Y, k.Modulus())
	}
	parts := s.Call(`(m)->my(n = poldegree(m), r = if(n > 1, polredbest(m / content(m), 1), [m, 0]));
		my(M = Mat(vector(n, i, Colrev(lift(r[2]^(i - 1)), n)))); [r[1], nfinit(r[1]), M, M^-1]`, m)
	return &Field{K: k, Pol: parts.At(0), NF: parts.At(1), s: s, toY: parts.At(2), toA: parts.At(3)}
}

// Elem returns u as a rational number if it is one, and otherwise as a residue
// modulo Pol.
func (k *Field) Elem(u nf.Elem) pari.Gen {
	if len(u) <= 1 {
		return k.s.Rat(nf.Coord(u, 0))
	}
	return k.s.Call("(u, M, P)->Mod(Polrev(M * Col(u, #M), variable(P)), P)", k.s.Col(pari.Map(u, k.s.Rat)...), k.toY, k.Pol)
}

// Poly returns f as a polynomial in pari.X.
func (k *Field) Poly(f nf.Poly) pari.Gen { return k.s.Poly(pari.X, pari.Map(f, k.Elem)...) }

// ToElem reads an element of k in any of PARI's forms: a rational number, a
// residue modulo Pol, a polynomial in pari.Y, or a column on the integral basis.
func (k *Field) ToElem(g pari.Gen) (u nf.Elem) {
	if t := g.Type(); t == pari.TInt || t == pari.TFrac {
		return nf.Rat(g.Rat())
	}
	k.s.Scope(func() {
		u = lists.Map(k.s.Call("(u, M, K)->M * Colrev(lift(nfbasistoalg(K, u)), #M)", g, k.toA, k.NF).Items(), pari.Gen.Rat)
	})
	return nf.Trim(u)
}

// ToPoly reads a polynomial in pari.X over k, or a constant.
func (k *Field) ToPoly(g pari.Gen) nf.Poly {
	return nf.PolyTrim(lists.Map(g.Coefficients(pari.X), k.ToElem))
}

// Basis returns PARI's basis of the ring of integers. It is LLL-reduced, and
// starts with 1.
func (k *Field) Basis() (basis []nf.Elem) {
	k.s.Scope(func() {
		basis = lists.Map(k.s.Call("_.zk", k.NF).Items(), k.ToElem)
	})
	return basis
}

// Sqrt returns a square root of u in k, or false if there is none.
func (k *Field) Sqrt(u nf.Elem) (root nf.Elem, ok bool) {
	if len(u) == 0 {
		return nil, true
	}
	k.s.Scope(func() {
		roots := k.s.Call("nfroots", k.NF, k.Poly(nf.Poly{nf.Neg(u), nil, nf.Int64(1)}))
		if ok = roots.Len() > 0; ok {
			root = k.ToElem(roots.At(0))
		}
	})
	if ok && root[len(root)-1].Sign() < 0 {
		root = nf.Neg(root)
	}
	return root, ok
}

// Roots returns the roots of f in the field.
func (k *Field) Roots(f nf.Poly) (roots []nf.Elem) {
	k.s.Scope(func() {
		roots = lists.Map(k.s.Call("nfroots", k.NF, k.Poly(f)).Items(), k.ToElem)
	})
	return roots
}

// Norm returns the norm of l from k[x]/(f) to k. It is nf.Field.PolyNorm, and
// much quicker when the coefficients are large.
func (k *Field) Norm(f, l nf.Poly) (norm nf.Elem) {
	k.s.Scope(func() {
		norm = k.ToElem(k.s.Call("(f, l)->simplify(polresultant(f, l, 'x) / pollead(f)^max(poldegree(l), 0))", k.Poly(f), k.Poly(l)))
	})
	return norm
}

// Residue returns a GP function of u and of the result of nfmodprinit, which gives
// the residue of u as an element of a finite field. For a prime field, nfmodpr
// itself gives an integer modulo p from PARI 2.18 on.
func (k *Field) Residue() pari.Gen { return k.residue(k.s.Call("()->nfmodpr")) }

func (k *Field) residue(nfmodpr pari.Gen) pari.Gen {
	return k.s.Call(`(K, modpr)->(u, m)->my(r = modpr(K, u, m));
		if(type(r) == "t_FFELT", r, lift(r) * ffgen(Mod(1, m.p) * 'y)^0)`, k.NF, nfmodpr)
}

// Lift returns a GP function of a residue and of the result of nfmodprinit, which
// undoes Residue.
func (k *Field) Lift() pari.Gen {
	return k.s.Call("(K)->(r, m)->if(r.f == 1, polcoef(r.pol, 0), nfmodprlift(K, r, m))", k.NF)
}
