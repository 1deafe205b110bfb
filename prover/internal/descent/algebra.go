package descent

import (
	"errors"
	"math/big"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// An algebra is A = k[x]/(g), as a product of number fields over Q.
type algebra struct {
	*curve
	ground ground
	fields []*field
	// embed[i] takes coordinates on the aᵘθᵛ, at index v·[k:Q] + u, to those in
	// field i. lift takes the coordinates in all the fields back.
	embed []pari.Gen
	lift  pari.Gen
}

// An element of A* is its image in each field.
type element []pari.Gen

// classGroups are what an algebra is rebuilt from in any session.
type classGroups struct {
	algebra *pari.Saved // [the bnf of each field, embed, lift]
	base    *pari.Saved // the bnf of k; nil over Q
}

// classGroups computes the class groups and units of k and of the fields of A.
// primes holds every bad prime.
func (c *curve) classGroups(factors pari.Gen, primes []*big.Int, cache *Cache) (groups classGroups) {
	s := c.s
	groups.algebra = cache.get(s, "algebra "+c.key(), func() pari.Gen {
		var bnfs, embed []pari.Gen
		for _, h := range factors.Items() {
			absolute := c.absoluteField(h, primes)
			bnfs = append(bnfs, s.Call("bnfinit", absolute.At(0), s.Small(1)))
			embed = append(embed, s.Call(`(L, a, t, d, n)->
				matconcat(vector(d * n, i, nfalgtobasis(L, a^((i - 1) % d) * t^((i - 1) \ d))))`,
				absolute.At(0), absolute.At(1), absolute.At(2), s.Small(c.k.K.Degree()), s.Small(c.degree())))
		}
		return s.Vec(s.Vec(bnfs...), s.Vec(embed...), s.Call("(M)->matconcat(M)^-1", s.Col(embed...)))
	})
	if !c.k.K.IsQ() {
		groups.base = cache.get(s, "base "+nf.Format(c.k.K.Modulus()), func() pari.Gen {
			return s.Call("bnfinit", c.k.NF, s.Small(1))
		})
	}
	return groups
}

// absoluteField returns [L, a, θ]: the field k[x]/(h) over Q, on a reduced
// polynomial, and the images of a and θ in it.
func (c *curve) absoluteField(h pari.Gen, primes []*big.Int) pari.Gen {
	s := c.s
	if c.k.K.IsQ() {
		field := c.reducedField(s.Call("simplify", s.Call("lift", h)), primes)
		return s.Vec(field.At(0), s.Small(1), field.At(1))
	}
	// rnfequation gives a polynomial for θ + j·y, where y generates k, then y and j.
	equation := s.Call("rnfequation", c.k.NF, h, s.Small(1))
	field := c.reducedField(equation.At(0), zx.Union(primes, s.PrimeDivisors(s.Call("_.disc", c.k.NF).Int())))
	return s.Call("(L, r, b, j, a)->b = subst(lift(b), 'x, r); [L, subst(lift(a), 'y, b), r - j * b]",
		field.At(0), field.At(1), equation.At(1), equation.At(2), c.k.Elem(nf.Elem{new(big.Rat), big.NewRat(1, 1)}))
}

// reducedField returns the field of an irreducible polynomial over Q, and its
// root there. primes holds all that ramify, so the rest of the discriminant is
// the square of an index. PARI removes that without factoring it in full, which
// can only fail by leaving a trace in the discriminant of the order.
func (c *curve) reducedField(h pari.Gen, primes []*big.Int) pari.Gen {
	return c.s.Call(`(h, S)->h = subst(h / content(h), 'x, 'y); my(n = poldegree(h), c = pollead(h));
		if(n == 1, return([nfinit('y), -polcoef(h, 0) / c]));
		my(outside = d->foreach(S, p, d /= p^valuation(d, p)); abs(d));
		h = subst(h, 'y, 'y / c) * c^(n - 1);
		my([L, r] = nfinit([h, concat(S, factor(outside(poldisc(h)), 2^16)[, 1]~)], 3));
		[if(outside(L.disc) == 1, L, nfinit(L.pol)), Mod(lift(r), L.pol) / c]`, h, c.s.Vec(pari.Map(primes, c.s.Int)...))
}

func newAlgebra(c *curve, groups classGroups) *algebra {
	parts := c.s.Load(groups.algebra)
	a := &algebra{curve: c, ground: rationals{c}, embed: parts.At(1).Items(), lift: parts.At(2)}
	for _, bnf := range parts.At(0).Items() {
		a.fields = append(a.fields, newField(c.s, bnf))
	}
	if groups.base != nil {
		a.ground = numberField{c, newField(c.s, c.s.Load(groups.base))}
	}
	return a
}

// split reports whether every field of A is Q, so that no class group is used.
func (a *algebra) split() bool { return len(a.fields) == a.degree() && a.k.K.IsQ() }

// certify proves the class groups and units without GRH.
func (a *algebra) certify(cache *Cache) {
	fields := a.fields
	if k, ok := a.ground.(numberField); ok {
		fields = append([]*field{k.field}, fields...)
	}
	for _, f := range fields {
		cache.get(a.s, "certified "+a.s.Text(a.s.Call("_.pol", f.nf))+a.key(), func() pari.Gen {
			proved := a.s.Call("bnfcertify", f.bnf)
			if !proved.Bool() {
				a.s.Fail(errors.New("bnfcertify rejects a class group"))
			}
			return proved
		})
	}
}

// one returns 1 in A.
func (a *algebra) one() element { return pari.Map(a.fields, (*field).one) }

// product multiplies the factors that subset selects.
func (a *algebra) product(factors []element, subset f2.Vec) element {
	product := make(element, len(a.fields))
	for i, f := range a.fields {
		product[i] = f.product(pari.Map(factors, func(x element) pari.Gen { return x[i] }), subset)
	}
	return product
}

// coordinates returns those of a polynomial in θ, as embed takes them.
func (a *algebra) coordinates(poly nf.Poly) pari.Gen {
	d, zero := a.k.K.Degree(), a.s.Small(0)
	column := make([]pari.Gen, d*a.degree())
	for i := range column {
		if column[i] = zero; i%d < len(nf.Coeff(poly, i/d)) {
			column[i] = a.s.Rat(poly[i/d][i%d])
		}
	}
	return a.s.Col(column...)
}

// element returns the value at θ of a polynomial that is prime to g, modulo
// squares.
func (a *algebra) element(poly nf.Poly) element {
	return a.s.Keep(func() pari.Gen {
		return a.s.Call("(E, v)->apply(M->my(x = M * v); x * denominator(x)^2, E)", a.s.Vec(a.embed...), a.coordinates(poly))
	}).Items()
}

// exactPoly returns x as a polynomial in θ. It need not be integral.
func (a *algebra) exactPoly(x element) (poly nf.Poly) {
	a.s.Scope(func() { poly = a.readPoly(a.s.Call("(M, x)->M * concat(x)", a.lift, a.s.Vec(x...))) })
	return poly
}

// primitive returns x modulo scalars, as a polynomial in θ with coprime integer
// coordinates.
func (a *algebra) primitive(x element) (poly nf.Poly) {
	a.s.Scope(func() {
		poly = a.readPoly(a.s.Call("(M, x)->x = M * concat(x); x / content(x)", a.lift, a.s.Vec(x...)))
	})
	if lead := nf.Lead(poly); lead[len(lead)-1].Sign() < 0 {
		return nf.PolySub(nil, poly)
	}
	return poly
}

// smallPoly returns a polynomial in θ with integer coordinates and the class of
// x. It lies in A(2,S) if x does: over Q, the content of x is a square outside S.
func (a *algebra) smallPoly(x element) (poly nf.Poly) {
	if a.even() && a.k.K.IsQ() {
		return a.primitive(x)
	}
	a.s.Scope(func() {
		poly = a.readPoly(a.s.Call(`(M, x)->x = M * concat(x); my(c = content(x));
			x / c * core(numerator(c)) * core(denominator(c))`, a.lift, a.s.Vec(x...)))
	})
	return poly
}

func (a *algebra) readPoly(column pari.Gen) nf.Poly {
	d, poly := a.k.K.Degree(), make(nf.Poly, a.degree())
	for v := range poly {
		for _, c := range column.Items()[v*d:][:d] {
			poly[v] = append(poly[v], c.Rat())
		}
		poly[v] = nf.Trim(poly[v])
	}
	return nf.PolyTrim(poly)
}

// norm returns the norm to k of a polynomial in θ.
func (a *algebra) norm(poly nf.Poly) (norm nf.Elem) {
	a.s.Scope(func() {
		norm = a.k.ToElem(a.s.Call("(g, l)->simplify(polresultant(g, l, 'x) / pollead(g)^poldegree(l, 'x))", a.k.Poly(a.g), a.k.Poly(poly)))
	})
	return norm
}
