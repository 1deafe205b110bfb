package descent

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
	localfield "github.com/twocover/twocover/prover/internal/local/field"
	"github.com/twocover/twocover/prover/internal/model"
)

// A curve is y² = g(x) inside one session, before any class group is known.
type curve struct {
	s      *pari.Session
	base   local.Base
	k      *parinf.Field
	g      nf.Poly
	covers map[placeKey]local.Cover
	// witnessed is set if witnesses take the place of discs: see usesWitnesses.
	witnessed bool
}

// A placeKey names a place by its prime and its index among those above it.
type placeKey struct {
	prime string
	index int
}

func newCurve(s *pari.Session, base local.Base, g nf.Poly) *curve {
	c := &curve{s: s, base: base, k: parinf.New(s, base.Field()), g: g, covers: map[placeKey]local.Cover{}}
	c.witnessed = c.usesWitnesses()
	return c
}

func (c *curve) degree() int { return len(c.g) - 1 }
func (c *curve) genus() int  { return (c.degree() - 1) / 2 }
func (c *curve) even() bool  { return c.degree()%2 == 0 }

// key names the algebra k[x]/(g) in a Cache.
func (c *curve) key() string {
	k := c.k.K
	return nf.Format(k.Modulus()) + " " + nf.FormatPoly(k.PolyScale(c.g, k.Inv(nf.Lead(c.g))), "x")
}

// places returns the places of k above p, or the real ones if p is nil.
func (c *curve) places(p *big.Int) []local.Place {
	if p == nil {
		return c.base.Real()
	}
	return c.base.Above(p)
}

// cover covers the points at the place with the given index above p.
func (c *curve) cover(p *big.Int, index int) local.Cover {
	key := placeKey{p.String(), index}
	if c.covers[key] == nil {
		c.covers[key] = c.places(p)[index].Cover(c.g)
	}
	return c.covers[key]
}

// soluble reports whether there are points at every place above the primes.
func (c *curve) soluble(primes []*big.Int) bool {
	for _, p := range primes {
		for i, v := range c.places(p) {
			if c.samples(p) && localfield.Obstruction(v, c.g) != nil || !c.samples(p) && len(c.cover(p, i).Patches()) == 0 {
				return false
			}
		}
	}
	return true
}

// factors returns the monic irreducible factors of g over k.
func (c *curve) factors() pari.Gen {
	return c.s.Call("(K, g)->[h / pollead(h) | h <- Vec(nffactor(K, g / pollead(g))[, 1])]", c.k.NF, c.k.Poly(c.g))
}

// evidentPoints returns the points at infinity and those with y = 0.
func (c *curve) evidentPoints(factors pari.Gen) (points []model.X) {
	if _, square := c.k.Sqrt(nf.Lead(c.g)); square || !c.even() {
		points = append(points, model.X{Infinite: true})
	}
	for _, h := range factors.Items() {
		if coefficients := h.Coefficients(pari.X); len(coefficients) == 2 {
			points = append(points, model.X{Value: nf.Neg(c.k.ToElem(coefficients[0]))})
		}
	}
	return points
}

// badPrimes returns S: the places above 2, and those at which g is not integral
// or its leading coefficient or discriminant is no unit. It leaves out, as nodal,
// the primes that only divide the norm of the discriminant, and only once: there
// the class of every point is unramified.
func (c *curve) badPrimes(factors pari.Gen, cache *Cache) (set support, nodal []*big.Int) {
	s := c.s
	// The discriminant is factored in pieces, and without the content of g.
	shared := cache.Value(s, "primes "+c.key(), func() pari.Gen {
		var primes []*big.Int
		for _, piece := range s.Call(`(K, h)->concat(vector(#h, i, vector(i, j,
			nfeltnorm(K, if(i == j, poldisc(h[i]), polresultant(h[i], h[j]))))))`, c.k.NF, factors).Items() {
			primes = addDivisors(s, primes, piece.Rat().Denom(), piece.Rat().Num())
		}
		return s.Vec(pari.Map(primes, s.Int)...)
	})
	var primes []*big.Int
	for _, p := range s.Load(shared).Items() {
		primes = append(primes, p.Int())
	}
	lead, scale := c.k.K.Norm(nf.Lead(c.g)), zx.Lead(c.k.K.PrimitiveModulus())
	disc := s.Call("(K, g)->nfeltnorm(K, poldisc(g))", c.k.NF, c.k.Poly(c.g)).Rat().Num()
	always := new(big.Int).Lsh(new(big.Int).Mul(lead.Num(), scale), 1)
	for _, p := range addDivisors(s, primes, big.NewInt(2), scale, lead.Num()) {
		if zx.Divides(p, always) || zx.Divides(new(big.Int).Mul(p, p), disc) {
			set.primes = append(set.primes, p)
		} else {
			nodal = append(nodal, p)
		}
	}
	if !c.k.K.IsQ() {
		set.marker = c.k.ToElem(s.Call("(K, g, m)->g = nfalgtobasis(K, pollead(g) * poldisc(g)); 2 * m * denominator(g) * g",
			c.k.NF, c.k.Poly(c.g), s.Int(scale)))
	}
	return set, nodal
}

// addDivisors adds to primes those that divide the numbers.
func addDivisors(s *pari.Session, primes []*big.Int, numbers ...*big.Int) []*big.Int {
	for _, n := range numbers {
		primes = zx.Union(primes, s.PrimeDivisors(n, primes...))
	}
	return primes
}

// mu returns a polynomial in θ that represents the class of the points at x.
func mu(k nf.Field, g nf.Poly, x model.X) nf.Poly {
	if x.Infinite {
		if len(g)%2 == 1 {
			return nf.Ints(1)
		}
		return nf.Poly{nf.Lead(g)}
	}
	linear := nf.Poly{x.Value, nf.Int64(-1)}
	if len(k.Eval(g, x.Value)) > 0 {
		return linear
	}
	cofactor, _ := k.PolyDivMod(g, nf.Poly{nf.Neg(x.Value), nf.Int64(1)})
	return nf.PolyAdd(linear, cofactor)
}
