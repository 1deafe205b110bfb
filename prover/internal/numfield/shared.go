// Package numfield gives L(2,S) for a number field L: its elements modulo squares
// whose valuations are even outside S. They come from package units where that
// reaches, and otherwise from PARI's bnfinit.
package numfield

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/relation/units"
)

// A Shared is what is known of a field, outside any session. Its parts are
// computed when they are first needed. It is safe for concurrent use.
type Shared struct {
	// Poly is the polynomial that was given to Cache.Field, or else nil.
	Poly zx.Poly

	parts *pari.Saved // [the nf, the root that defined it, a root of form]
	form  zx.Poly     // may be nil

	turn      chan struct{} // held while the rest is read or computed
	relations *units.Group
	reason    error // why there are no relations, once they have been sought
	bnf       *pari.Saved
	certified bool // the bnf is right without GRH
}

// Field returns the field of a primitive irreducible polynomial with a positive
// leading coefficient. primes holds all that ramify.
func (c *Cache) Field(s *pari.Session, g zx.Poly, primes []*big.Int) *Shared {
	return get(s, &c.fields, fmt.Sprint(g), keptFields, func() *Shared {
		shared := ofPoly(s, g, primes)
		shared.Poly = g
		return shared
	})
}

// ofPoly starts from a reduced form of g, unless g is nearly as good.
func ofPoly(s *pari.Session, g zx.Poly, primes []*big.Int) *Shared {
	if len(g) > 2 {
		if form := model.Reduce(s, g); zx.BitLen(form.F)+plainSlack < zx.BitLen(g) || form.Scalar.BitLen() > 1 {
			return newShared(s, s.Call("(F, a, b, c, d)->[F[1], (a * F[2] + b) / (c * F[2] + d), F[2]]",
				reduced(s, s.IntPoly(pari.Y, form.F), primes), s.Int(form.A), s.Int(form.B), s.Int(form.C), s.Int(form.D)), form.F)
		}
	}
	return newShared(s, reduced(s, s.IntPoly(pari.Y, g), primes), g)
}

// plainSlack is the number of bits by which a minimal polynomial may be longer than
// a reduced one, and still serve as it is.
const plainSlack = 24

// Absolute is Field for a polynomial over Q that no curve over Q has given, and whose
// shape is of no use.
func (c *Cache) Absolute(s *pari.Session, h pari.Gen, primes []*big.Int) *Shared {
	return get(s, &c.fields, s.Text(h), keptFields, func() *Shared {
		return newShared(s, reduced(s, s.Call("(h)->subst(h, variable(h), 'y)", h), primes), nil)
	})
}

// Base returns the field of an nf in y, on that same nf.
func (c *Cache) Base(s *pari.Session, nf pari.Gen) *Shared {
	return get(s, &c.fields, "nf "+s.Text(nf.At(0)), keptFields, func() *Shared {
		return newShared(s, s.Call("(K)->[K, Mod('y, K.pol), 0]", nf), nil)
	})
}

func newShared(s *pari.Session, parts pari.Gen, form zx.Poly) *Shared {
	return &Shared{parts: s.Save(parts), form: form, turn: make(chan struct{}, 1)}
}

// reduced returns the field of an irreducible polynomial in y, on a reduced
// polynomial unless it is short, and twice its root there. primes holds all that ramify, so the rest of
// the discriminant is the square of an index. PARI removes that without factoring it
// in full, which can only fail by leaving a trace in the discriminant of the order.
func reduced(s *pari.Session, h pari.Gen, primes []*big.Int) pari.Gen {
	return s.Call(`(h, S)->localbitprec(64); h /= content(h); my(n = poldegree(h), c = pollead(h));
		if(n == 1, return([nfinit('y), -polcoef(h, 0) / c, 0]));
		my(outside = d->foreach(S, p, d /= p^valuation(d, p)); abs(d));
		my(short = n <= 12 && exponent(h) < 16); h = subst(h, 'y, 'y / c) * c^(n - 1);
		my(T = [h, concat(S, factor(outside(poldisc(h)), 2^16)[, 1]~)], [L, r] = if(short, [nfinit(T), 'y], nfinit(T, 3)));
		if(short && L.pol != h, [L, r] = nfinit(T, 3));
		r = Mod(lift(r), L.pol) / c; [if(outside(L.disc) == 1, L, nfinit(L.pol)), r, r]`, h, s.Vec(pari.Map(primes, s.Int)...))
}

// locked runs work on the shared parts, for which another twist may be waited for.
func (f *Field) locked(work func()) {
	select {
	case f.turn <- struct{}{}:
		defer func() { <-f.turn }()
	case <-f.s.Context().Done():
		f.s.Fail(f.s.Context().Err())
	}
	f.s.Scope(func() { reseeded(f.s, work) })
}

// withRelations runs work on the relations, or says why they are out of reach.
func (f *Field) withRelations(work func(*units.Group) error) (err error) {
	f.locked(func() {
		if f.relations == nil && f.reason == nil {
			f.relations, f.reason = units.New(f.s, f.NF, f.t, f.form)
		}
		if err = f.reason; err == nil {
			err = work(f.relations)
		}
	})
	return err
}

// BNF returns PARI's class group and units, on the basis of NF. Its first use must not
// be in a Scope.
func (f *Field) BNF() pari.Gen {
	if f.loaded == (pari.Gen{}) {
		f.locked(func() {
			if f.bnf == nil {
				f.bnf = f.s.Save(f.s.Call("bnfinit", f.NF, f.s.Small(1)))
			}
		})
		f.loaded = f.s.Load(f.bnf)
	}
	return f.loaded
}

// Certify proves PARI's class group and units without GRH, and has Basis use them.
func (f *Field) Certify() {
	f.byPARI = true
	bnf := f.BNF()
	f.locked(func() {
		if !f.certified && !f.s.Call("bnfcertify", bnf).Bool() {
			f.s.Fail(errors.New("bnfcertify rejects a class group"))
		}
		f.certified = true
	})
}
