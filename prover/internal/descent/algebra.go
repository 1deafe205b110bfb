package descent

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/numfield"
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

// sharedFields are what an algebra is rebuilt from in any session.
type sharedFields struct {
	fields []*numfield.Shared
	maps   *pari.Saved      // [embed, lift]
	base   *numfield.Shared // k; nil over Q
}

// newAlgebra finds the fields of A. primes holds every bad prime.
func (c *curve) newAlgebra(factors pari.Gen, primes []*big.Int, cache *Cache) (*algebra, sharedFields) {
	var shared sharedFields
	s, a := c.s, &algebra{curve: c}
	for _, h := range factors.Items() {
		f, images := c.absoluteField(h, primes, cache)
		shared.fields, a.fields = append(shared.fields, f.Shared), append(a.fields, newField(s, f))
		a.embed = append(a.embed, s.Call(`(L, a, t, d, n)->t = powers(t, n - 1); a = powers(a, d - 1);
			matconcat(vector(d * n, i, nfalgtobasis(L, a[(i - 1) % d + 1] * t[(i - 1) \ d + 1])))`,
			f.NF, images.At(0), images.At(1), s.Small(c.k.K.Degree()), s.Small(c.degree())))
	}
	a.lift = s.Call("(M)->matconcat(M)^-1", s.Col(a.embed...))
	if shared.maps = s.Save(s.Vec(s.Vec(a.embed...), a.lift)); !c.k.K.IsQ() {
		shared.base = cache.Base(s, c.k.NF)
	}
	a.setGround(shared)
	return a, shared
}

// absoluteField returns the field k[x]/(h) over Q, and the images of a and θ in it.
func (c *curve) absoluteField(h pari.Gen, primes []*big.Int, cache *Cache) (*numfield.Field, pari.Gen) {
	s := c.s
	if c.k.K.IsQ() {
		f := cache.Field(s, s.Call("(h)->h = simplify(lift(h)); h / content(h)", h).Ints(pari.X), primes).Open(s)
		return f, s.Vec(s.Small(1), f.Root)
	}
	// rnfequation gives a polynomial for θ + j·y, where y generates k, then y and j.
	equation := s.Call("rnfequation", c.k.NF, h, s.Small(1))
	f := cache.Absolute(s, equation.At(0), zx.Union(primes, s.PrimeDivisors(s.Call("_.disc", c.k.NF).Int()))).Open(s)
	return f, s.Call("(r, b, j, a)->b = subst(lift(b), 'x, r); [subst(lift(a), 'y, b), r - j * b]",
		f.Root, equation.At(1), equation.At(2), c.k.Elem(nf.Elem{new(big.Rat), big.NewRat(1, 1)}))
}

// open rebuilds the algebra.
func (shared sharedFields) open(c *curve) *algebra {
	maps := c.s.Load(shared.maps)
	a := &algebra{curve: c, embed: maps.At(0).Items(), lift: maps.At(1)}
	for _, f := range shared.fields {
		a.fields = append(a.fields, newField(c.s, f.Open(c.s)))
	}
	a.setGround(shared)
	return a
}

func (a *algebra) setGround(shared sharedFields) {
	if a.ground = (rationals{a.curve}); shared.base != nil {
		k := shared.base.Open(a.s)
		k.BNF() // so that it is at hand in any Scope
		a.ground = numberField{a.curve, newField(a.s, k)}
	}
}

// prove proves the class groups without GRH, if insist is set or that is cheap. It
// reports whether they still rest on GRH.
func (a *algebra) prove(insist bool) (grh bool) {
	var fields []*numfield.Field
	for _, f := range a.fields {
		fields = append(fields, f.Field)
	}
	grh = numfield.Prove(fields, insist)
	if k, ok := a.ground.(numberField); ok && !grh {
		k.field.Certify()
	}
	return grh
}

// one returns 1 in A.
func (a *algebra) one() element { return pari.Map(a.fields, (*field).One) }

// product multiplies the factors that subset selects.
func (a *algebra) product(factors []element, subset f2.Vec) element {
	product := make(element, len(a.fields))
	for i, f := range a.fields {
		product[i] = f.Product(pari.Map(factors, func(x element) pari.Gen { return x[i] }), subset)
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
	return withPositiveLead(poly)
}

func withPositiveLead(poly nf.Poly) nf.Poly {
	if lead := nf.Lead(poly); lead[len(lead)-1].Sign() < 0 {
		return nf.PolySub(nil, poly)
	}
	return poly
}

// smallPoly returns a polynomial in θ with integer coordinates and the class of x, which lies
// in A(2,S) if x does. So of the content of x, only squares go, and for even degree over Q the
// primes of S. The rest need not be a square: a ramified prime can divide it once.
func (g *group) smallPoly(x element) (poly nf.Poly) {
	var scalars []*big.Int
	if g.even() && g.k.K.IsQ() {
		scalars = g.primes
	}
	g.s.Scope(func() {
		poly = g.readPoly(g.s.Call(`(M, x, S)->x = M * concat(x); my(c = content(x)); x /= c;
			foreach(S, p, c /= p^valuation(c, p)); x * core(numerator(c)) * core(denominator(c))`, g.lift, g.s.Vec(x...), g.s.Vec(pari.Map(scalars, g.s.Int)...)))
	})
	if scalars != nil {
		return withPositiveLead(poly)
	}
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
