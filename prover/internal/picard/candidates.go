package picard

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A sampler draws polynomials whose roots lie at every scale of p-adic distance
// from the roots of G. The class of a local divisor depends only on where its
// points lie among those roots, so some draws reach each class.
type sampler struct {
	s      *pari.Session
	g      zx.Poly
	p      *big.Int
	random *rand.Rand
	frames []frame // nil until a draw needs them
}

// A frame belongs to an irreducible factor of G over Q_p, with the root θ. keys[i]
// is monic of degree i, with the largest valuation depths[i] at θ. The last key is
// the factor itself, and its depth is one past which nothing changes.
type frame struct {
	reversed bool // the variable is 1/x
	keys     []zx.Poly
	depths   []float64
}

// framesOf is GP for the frames at the integral roots of g, or with flag, at those
// that p divides. In the field of one factor, the triangular bases of the powers of
// the prime hold a best key of each degree.
const framesOf = `(g, p, flag)->g /= content(g);
	my(top = valuation(poldisc(g), p) + 4, F = factorpadic(g, p, 2 * top)[, 1], frames = List());
	foreach(F, h, if(valuation(pollead(h), p) > valuation(h, p), next);
		h = h / pollead(h); if(flag && valuation(polcoef(h, 0), p) <= 0, next);
		h = centerlift(Mod(liftall(h), p^top));
		my(d = poldegree(h), keys = vector(d, i, 'x^(i - 1)), depth = k->valuation(polresultant(h, k), p) / d);
		if(d > 1 && valuation(poldisc(h), p),
			my(K = nfinit([h, [p]], 4), P = idealprimedec(K, p)[1], M = Mat(apply(z->Colrev(z, d), K.zk)));
			for(j = 0, P[3] - 1, my(B = M * idealpow(K, P, j)); B = mathnf(B / content(B));
				for(i = 2, d, my(k = Polrev(B[, i]), q = p^(1 + valuation(B[1, 1], p)));
					k = 'x^(i - 1) + centerlift(Mod(k / pollead(k) - 'x^(i - 1), q));
					if(depth(k) > depth(keys[i]), keys[i] = k))));
		my(rest = valuation(polresultant(h, g'), p) / d);
		listput(frames, [concat(keys, h), concat(apply(depth, keys), min(rest, top) + 2 + 2 * (p == 2))]));
	Vec(frames)`

func (m *sampler) findFrames() {
	s := m.s
	s.Scope(func() {
		for flag, g := range []zx.Poly{m.g, zx.Reverse(m.g, len(m.g)-1)} {
			for _, found := range s.Call(framesOf, s.IntPoly(pari.X, g), s.Int(m.p), s.Small(flag)).Items() {
				f := frame{reversed: flag == 1}
				for i, key := range found.At(0).Items() {
					depth, _ := found.At(1).At(i).Rat().Float64()
					f.keys, f.depths = append(f.keys, key.Ints(pari.X)), append(f.depths, depth)
				}
				m.frames = append(m.frames, f)
			}
		}
	})
}

// plainDraws is the number of draws that need no frames, and plainPoints the
// number of those that are linear.
const plainDraws, plainPoints = 60, 24

// draw returns the i-th polynomial, primitive and of positive degree. The early
// ones are short, and so make short certificates.
func (m *sampler) draw(i int) zx.Poly {
	most := len(m.g) / 2 // g + 1: each class has a divisor of at most this degree
	var t zx.Poly
	switch {
	case i < plainPoints:
		x := int64(i/2+1) / 2 * int64(1-i&2)
		if t = zx.Ints(x, 1); i%2 == 1 {
			t = zx.Poly{big.NewInt(1), new(big.Int).Mul(m.p, big.NewInt(x))}
		}
	case i < plainDraws || i%8 == 0:
		t = zx.Make(2 + m.random.IntN(min(most, 1+i/16)))
		for _, c := range t {
			c.SetInt64(m.random.Int64N(int64(5+i/4)) - int64(2+i/8))
		}
	default:
		if m.frames == nil {
			m.findFrames()
		}
		t = m.near(m.frames[m.random.IntN(len(m.frames))], min(most, 1+m.random.IntN(2+(i-plainDraws)/32)))
	}
	if t = zx.Trim(t); len(t) < 2 {
		return zx.Ints(0, 1)
	}
	t, _ = zx.Primitive(t)
	return t
}

// near returns a polynomial φᵉ + …, of degree at most most, for a key φ. Its
// roots give φ a valuation near a random level.
func (m *sampler) near(f frame, most int) zx.Poly {
	j := 1 + m.random.IntN(min(most, len(f.keys)-1))
	e := 1 + m.random.IntN(most/j)
	level := m.random.Float64()*(f.depths[j]+1.5) - 0.5
	t := zx.Ints(1)
	for power := 1; power <= e; power++ {
		t = zx.Mul(t, f.keys[j])
		for i, key := range f.keys[:j] {
			k := max(0, math.Ceil(level*float64(power)-f.depths[i]))
			c := new(big.Int).Exp(m.p, big.NewInt(int64(k)), nil)
			if c.Mul(c, big.NewInt(m.random.Int64N(33)-16)); c.Sign() != 0 {
				t = zx.Add(t, zx.Scale(key, c))
			}
		}
	}
	if f.reversed {
		return zx.Reverse(t, len(t)-1)
	}
	return t
}

// inverseRoot is GP for a polynomial r with r²·g = 1 modulo 4p at each root of t,
// or 0. With x′ = lc(t)·x, the value a of g at the roots is an integer of Q_p[x′]/(t).
// It is a square when its characteristic polynomial, taken at y², is ±h(y)·h(−y),
// and then h(√a) = 0 is linear in √a. The root is cut to the fewest digits that serve.
const inverseRoot = `(g, t, p)->my(c = pollead(t), d = poldegree(t), n = poldegree(g), four = valuation(4 * p, p));
	my(T = subst(t, 'x, 'x / c) * c^(d - 1), G = Mod(subst(g, 'x, 'x / c) * c^n, T), b = 1, chi);
	for(k = 0, 3, if(k, b = 'x + k); chi = charpoly(G * b^2); if(polcoef(chi, 0) && issquarefree(chi), break, chi = 0));
	if(!chi, return(0));
	chi = subst(chi, 'x, 'x^2);
	my(digits = valuation(poldisc(chi), p) + four + 2, q = p^digits, h = 1);
	foreach(factorpadic(chi, p, digits)[, 1], f, f = lift(Mod(liftall(f), q));
		my(order = lex(Vec(f), Vec(subst(f, 'x, -'x) * (-1)^poldegree(f)) % q));
		if(!order, return(0), order < 0, h *= f));
	if(poldegree(h) != d, return(0));
	my(a = G * b^2, H = Vecrev(h), part = k->sum(i = 0, (d - k) \ 2, H[2 * i + k + 1] * a^i));
	if(!norm(part(0) + 0 * a), return(0));
	my(r = lift(-b * part(1) / part(0)), low = p^max(0, -valuation(r, p)));
	for(k = 1, digits + valuation(low, p), my(cut = centerlift(Mod(r * low, p^k)) / low);
		if(valuation(lift(cut^2 * G - 1), p) >= four, return([subst(cut, 'x, c * 'x) * c^(n / 2)])));
	0`
