package quartic

import (
	"errors"
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/shrink"
)

var (
	errNoSum        = errors.New("internal error: three classes of the Selmer group do not add up to zero")
	errNoLocalPoint = errors.New("internal error: the quartic of a Selmer class shows no local point")
)

// A Pairing is the Cassels pairing on the 2-Selmer group of Y² = r, in one session.
//
// It follows Fisher, On binary quartics and the Cassels–Tate pairing. Let g₁, g₂, g₃
// have classes with the sum zero, let Nᵢ − θgᵢ = zᵢuᵢ² with uᵢ monic, and let γ be the
// coefficient of θ² in u₁·√(z₁z₂z₃). The pairing of g₁ and g₂ is the product over all
// places of the Hilbert symbols (g₂(∞), γ(x)), for any local points x of g₁.
type Pairing struct {
	field
	r     nf.Poly
	known []*big.Int // the primes met so far, which spare most of the factoring
}

// NewPairing takes any primes that are known to divide the discriminant.
func NewPairing(s *pari.Session, k *parinf.Field, r nf.Poly, known []*big.Int) *Pairing {
	return &Pairing{newField(s, k), r, known}
}

// Odd reports whether a and b pair to −1. The class of sum is the sum of theirs.
func (c *Pairing) Odd(a, b, sum Covering) (odd bool) {
	s, k := c.s, c.K
	a, b = a.general(k, c.r), b.general(k, c.r)
	s.Scope(func() {
		g, lead, gamma := c.Poly(a.G), c.Elem(b.G[4]), c.gamma(a, b, sum)
		odd = c.realSymbols(g, gamma, lead)
		// At any other prime, g has a point at which γ is a unit. The norms below 11 are
		// too small to be sure of that.
		numbers := s.Call(`(K, gamma)->my(J = 0); foreach(Vec(gamma), c, J = idealadd(K, J, c));
			my(d = denominator(J)); [d, d * J[1, 1]]`, c.NF, gamma)
		primes := c.primesOf(big.NewInt(2*3*5*7), k.Norm(b.G[4]).Num(), k.Norm(model.Discriminant(k, a.G)).Num(), numbers.At(0).Int(), numbers.At(1).Int())
		for _, ideal := range s.Call("(K, v, a)->[P | P <- concat([idealprimedec(K, p) | p <- v]), !nfislocalpower(K, P, a, 2)]",
			c.NF, s.Vec(pari.Map(primes, s.Int)...), lead).Items() {
			symbol := s.Call("(K, a, b, P)->if(#K.zk > 1, nfhilbert(K, a, b, P), hilbert(a, simplify(lift(b)), P.p))",
				c.NF, lead, c.atPoint(c.Prime(ideal), g, gamma), ideal)
			odd = odd != (symbol.Small() < 0)
		}
	})
	return odd
}

// gamma returns γ. The trace t of a square root w of D is a root of a quartic, and then
// the characteristic polynomial of w gives w, unless two of its conjugates cancel.
func (c *Pairing) gamma(a, b, sum Covering) pari.Gen {
	gamma := c.s.Call(`(K, r, g, N, z2, z3)->my(c = pollead(r), m = r / c, G = vector(3, i, Mod(polcoef(N, 5 - i, 'x) - 'x * polcoef(g, 5 - i, 'x), m)));
		my(p = G[2] / G[1] / 2, q = (G[3] / G[1] - p^2) / 2);
		for(j = 0, 32, my(f = if(j, Mod('x + j, m), 1), D = c * G[1] * z2 * z3 * f^2, s = Vec(charpoly(D)));
			if(s[4] == 0, next);
			foreach(nfroots(K, 'x^2 + s[4]), e, e = Mod(e, K.pol);
				foreach(nfroots(K, ('x^2 + s[2])^2 - 8 * e * 'x - 4 * s[3]), t, t = Mod(t, K.pol);
					my(d = D + (t^2 + s[2]) / 2); if(norm(d) == 0, next);
					my(w = (e + t * D) / d); if(w^2 != D, next);
					return([Pol([polcoef(lift(w / f * u), 2, 'x) | u <- [1, p, q]])]))));
		[]`, c.NF, c.Poly(c.r), c.Poly(a.G), c.Poly(a.N), c.Poly(b.Delta(c.K, c.r)), c.Poly(sum.Delta(c.K, c.r)))
	if gamma.Len() == 0 {
		c.s.Fail(errNoSum)
	}
	return c.Poly(c.ToPoly(gamma.At(0)))
}

// realSymbols reports whether the product of the symbols at the real places is −1. If g
// is positive anywhere, it is so far out, or near a critical point. The signs are exact.
func (k field) realSymbols(g, gamma, a pari.Gen) bool {
	count := k.s.Call(`(K, g, gamma, a, size)->my(n = 0);
		for(i = 1, K.r1, if(nfeltsign(K, a, i) > 0, next);
			my(b = 8, X = []);
			until(#X, if((b *= 2) > 2^12 * size, return(-1)); localbitprec(4 * (b + size));
				my(critical = polroots(Pol([nfeltembed(K, c, i) | c <- Vec(g')])), e);
				X = concat(2^b + random(2^b), [(round(real(t) * 2^b, &e) + random(4)) / 2^b | t <- critical]);
				X = [t | t <- X, nfeltsign(K, subst(g, 'x, t), i) > 0 && subst(gamma, 'x, t) != 0]);
			n += nfeltsign(K, subst(gamma, 'x, X[1]), i) < 0);
		n`, k.NF, g, gamma, a, k.s.Small(k.Bits(g))).Small()
	if count < 0 {
		k.s.Fail(errNoLocalPoint)
	}
	return count%2 == 1
}

// maxRounds ends the search for a local point on a quartic that has none.
const maxRounds = 1 << 10

// atPoint returns a non-zero value, up to squares, of a quadratic at a local point of
// y² = g. It tries random x in a growing list of discs, which close in on the roots of g.
// nfislocalpower may fail on a number with a denominator.
func (k field) atPoint(p shrink.Prime, g, quadratic pari.Gen) pari.Gen {
	s := k.s
	const zoom = "(d, root, pole)->[subst(f, 'x, root + 'x / pole) | f <- d]"
	far := s.Call("(g, q)->[Polrev(Vec(g, -5)), Polrev(Vec(q, -3))]", g, quadratic)
	discs, opened := []pari.Gen{s.Vec(g, quadratic), s.Call(zoom, far, s.Small(0), p.Pole)}, 0
	for round := range maxRounds {
		found := s.Call(`(K, P, discs, n)->for(i = 1, n, forstep(j = #discs, 1, -1, my([g, q] = discs[j]);
			my(t = nfbasistoalg(K, vectorv(#K.zk, l, random(P.p^3))), v = subst(g, 'x, t), w = subst(q, 'x, t));
			if(v != 0 && w != 0 && nfislocalpower(K, P, v * denominator(nfalgtobasis(K, v))^2, 2), return([w])))); []`, p.NF, p.Ideal, s.Vec(discs...), s.Small(3+round))
		if found.Len() > 0 {
			return found.At(0)
		}
		for last := len(discs); opened < last; opened++ {
			for _, root := range p.RepeatedRoots(p.Residues(discs[opened].At(0), 4), 1) {
				discs = append(discs, s.Call(zoom, discs[opened], root, p.Pole))
			}
		}
	}
	s.Fail(errNoLocalPoint)
	return g
}
