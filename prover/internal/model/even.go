package model

import (
	"math"
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// An Even is a small model y² = G over Z of a curve over Q, with no rational point
// at infinity: G has even degree, and a leading coefficient that is no square.
//
//	G(x) = scale²·(Cx+D)ⁿ·r((Ax+B)/(Cx+D))
type Even struct {
	G     zx.Poly
	user  Curve
	form  Form // only its matrix
	scale *big.Rat
}

// NewEven minimizes and reduces a curve, and then moves a good point to infinity.
func NewEven(s *pari.Session, c Curve) Even {
	f, content := zx.Primitive(zx.FromRats(c.G))
	n := len(f) &^ 1
	form := identity(f)
	if zx.BitLen(f) > smallBits {
		moved := form.movedBest(s, n, func(lead *big.Int) (int, bool) { return 0, lead.Sign() != 0 })
		if reduced := moved.then(Reduce(s, moved.F)).polished(s, n); zx.BitLen(reduced.F) < zx.BitLen(f) {
			form = reduced
		}
	}
	// The scalar may be the square of a number that is hard to factor.
	rest, outer, _ := Core(s, form.Scalar)
	twist, root, _ := Core(s, content.Mul(content, rest))
	form.Scalar = big.NewInt(1)
	var bad big.Int // the primes that will be in S anyway
	s.Scope(func() { bad.Lsh(s.Call("poldisc", s.IntPoly(pari.X, zx.Scale(form.F, twist))).Int(), 1) })
	form = form.movedBest(s, n, func(lead *big.Int) (int, bool) {
		if _, square := zx.IsSquare(new(big.Int).Mul(lead, twist)); square {
			return 0, false
		}
		fresh, common := new(big.Int).Set(lead), new(big.Int)
		for zx.GCD(common, fresh, &bad).BitLen() > 1 {
			fresh.Quo(fresh, common)
		}
		return fresh.BitLen(), true
	})
	scale := new(big.Rat).Quo(c.Scale[0], new(big.Rat).SetInt(root.Mul(root, outer)))
	return Even{G: zx.Scale(form.F, twist), user: c, form: form, scale: scale}
}

// unimodular is substitute for a form of degree n, which may have a root at infinity.
func (form Form) unimodular(s *pari.Session, n int, a, b, c, d int64) Form {
	next := Form{A: big.NewInt(a), B: big.NewInt(b), C: big.NewInt(c), D: big.NewInt(d), Scalar: big.NewInt(1)}
	next.F = zx.Substitute(form.F, n, next.A, next.B, next.C, next.D, s.Check)
	return form.then(next)
}

// polished takes elementary steps while they shorten the form. Unlike Reduce, it
// may put a root at infinity.
func (form Form) polished(s *pari.Session, n int) Form {
	size := func(f zx.Poly) *big.Int {
		sum := new(big.Int)
		for _, c := range f {
			sum.Add(sum, new(big.Int).Abs(c))
		}
		return sum
	}
	for range 64 {
		best := form
		for _, m := range [][2]int64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
			if next := form.unimodular(s, n, 1, m[0], m[1], 1); size(next.F).Cmp(size(best.F)) < 0 {
				best = next
			}
		}
		if best.A == form.A {
			break
		}
		form = best
	}
	return form
}

// movedBest moves to infinity a small x at which the value of the form is allowed,
// and adds least to the size. It leaves infinity where it is if it can.
func (form Form) movedBest(s *pari.Session, n int, cost func(lead *big.Int) (bits int, allowed bool)) Form {
	if len(form.F) > n {
		if _, allowed := cost(zx.Lead(form.F)); allowed {
			return form
		}
	}
	best, least := form, math.MaxInt
	for height := int64(1); least == math.MaxInt || height <= 2; height++ {
		for a := -height; a <= height; a++ {
			for c := int64(1); c <= height; c++ {
				var b, d big.Int
				if max(a, -a, c) < height || new(big.Int).GCD(&d, &b, big.NewInt(a), big.NewInt(-c)).BitLen() > 1 {
					continue
				}
				next := form.unimodular(s, n, a, b.Int64(), c, d.Int64())
				if len(next.F) <= n {
					continue
				}
				if bits, allowed := cost(zx.Lead(next.F)); allowed && bits+zx.BitLen(next.F) < least {
					best, least = next, bits+zx.BitLen(next.F)
				}
			}
		}
	}
	return best
}

// Moved reports whether x has changed.
func (e Even) Moved() bool { return e.form.Moved() }

// Change returns the change from the user's model to G, or nil if there is none.
func (e Even) Change() *certificate.Model {
	f := e.form
	if !f.Moved() && f.A.BitLen() == 1 && e.scale.Cmp(big.NewRat(1, 1)) == 0 {
		return nil
	}
	return &certificate.Model{A: nf.Int(f.A), B: nf.Int(f.B), C: nf.Int(f.C), D: nf.Int(f.D), Scale: nf.Rat(e.scale)}
}

// Here returns the x on this model of a point of the user's.
func (e Even) Here(x X) *big.Rat {
	a, b := big.NewInt(1), new(big.Int)
	if !x.Infinite {
		a, b = nf.Coord(x.Value, 0).Num(), nf.Coord(x.Value, 0).Denom()
	}
	return new(big.Rat).SetFrac(e.form.inverse().Apply(a, b))
}

// There returns the user's x of a point on this model.
func (e Even) There(x *big.Rat) X {
	a, b := e.form.Apply(x.Num(), x.Denom())
	if b.Sign() == 0 {
		return X{Infinite: true}
	}
	return X{Value: nf.Rat(new(big.Rat).SetFrac(a, b))}
}

// inverse returns the adjugate matrix, with no polynomial.
func (form Form) inverse() Form {
	return Form{A: form.D, B: new(big.Int).Neg(form.B), C: new(big.Int).Neg(form.C), D: form.A}
}

func (form Form) matrix(s *pari.Session) pari.Gen {
	return s.Vec(s.Int(form.A), s.Int(form.B), s.Int(form.C), s.Int(form.D))
}

// substituted is GP for the divisor (u, v) after x ↦ (ax+b)/(cx+d), with y
// multiplied by scale·(cx+d)ᵏ. Points that go to infinity are dropped.
const substituted = `(u, v, m, k, scale)->my(z = m[3] * 'x + m[4], t = (m[1] * 'x + m[2]) / z);
	u = simplify(subst(u, 'x, t) * z^poldegree(u)); u /= pollead(u);
	if(poldegree(u) < 1, [1, 0], z = Mod(z, u); [u, lift(subst(v, 'x, (m[1] * 'x + m[2]) / z) * z^k * scale)])`

// DivisorHere returns a divisor of the user's on this model, with u monic.
func (e Even) DivisorHere(s *pari.Session, d certificate.Divisor) (u, v []*big.Rat) {
	y := d.V
	if len(e.user.H) > 0 {
		y = nf.PolyAdd(nf.PolyAdd(y, y), e.user.H)
	}
	s.Scope(func() {
		moved := s.Call(substituted, ratPoly(s, d.U), ratPoly(s, y), e.form.matrix(s), s.Small(len(e.G)/2), s.Rat(e.scale))
		u, v = moved.At(0).Rats(pari.X), moved.At(1).Rats(pari.X)
	})
	return u, v
}

// DivisorThere returns a divisor on the user's model, with U monic, that has the
// class of (u, v) modulo the fibres of x. The polynomial u must be prime to G.
func (e Even) DivisorThere(s *pari.Session, u zx.Poly, v []*big.Rat) (d certificate.Divisor) {
	// The other zeros of y + v + c·u have the class of the divisor, and avoid the
	// user's infinity for all but two c.
	const avoiding = `(g, u, v, pole)->if(subst(u, 'x, pole), return([u, v]));
		for(c = 0, 3, my(w = v + c * u, rest = (g - w^2) / u); if(poldegree(rest) > 0 && subst(rest, 'x, pole), return([rest, -w % rest])))`
	s.Scope(func() {
		pair, f := s.Vec(s.IntPoly(pari.X, u), s.RatPoly(pari.X, v)), e.form
		if f.C.Sign() != 0 {
			pair = s.Call(avoiding, s.IntPoly(pari.X, e.G), pair.At(0), pair.At(1), s.Rat(new(big.Rat).SetFrac(new(big.Int).Neg(f.D), f.C)))
		}
		k := s.Small(len(e.G) / 2)
		scale := s.Call("(m, k, scale)->1 / (scale * (m[1] * m[4] - m[2] * m[3])^k)", f.matrix(s), k, s.Rat(e.scale))
		pair = s.Call(substituted, pair.At(0), pair.At(1), f.inverse().matrix(s), k, scale)
		y := pair.At(1)
		if len(e.user.H) > 0 {
			y = s.Call("(u, y, h)->(y - h) / 2 % u", pair.At(0), y, ratPoly(s, e.user.H))
		}
		d = certificate.Divisor{U: nf.Raise(pair.At(0).Rats(pari.X)), V: nf.Raise(y.Rats(pari.X))}
	})
	return d
}

func ratPoly(s *pari.Session, f nf.Poly) pari.Gen {
	return s.Poly(pari.X, pari.Map(f, func(c nf.Elem) pari.Gen { return s.Rat(nf.Coord(c, 0)) })...)
}

// MapThere takes a map from this model, and returns it as a map from the user's.
func (e Even) MapThere(s *pari.Session, m certificate.Map) certificate.Map {
	// G(DX − B, A − CX) = scale²·detⁿ·r(X), and w is a form of degree k.
	const there = `(p, q, w, e, k, m, n, scale)->my(z = m[3] * 'x + m[4], at = (f, d)->simplify(subst(f, 'x, (m[1] * 'x + m[2]) / z) * z^d));
		[at(p, e), at(q, e), at(w, k) * scale * (m[1] * m[4] - m[2] * m[3])^(n / 2)]`
	s.Scope(func() {
		n, degree := len(e.G)-1, max(len(m.P), len(m.Q))-1
		parts := s.Call(there, ratPoly(s, m.P), ratPoly(s, m.Q), ratPoly(s, m.W), s.Small(degree), s.Small(len(m.F)/2*degree-n/2),
			e.form.inverse().matrix(s), s.Small(n), s.Rat(e.scale))
		m.P, m.Q, m.W = nf.Raise(parts.At(0).Rats(pari.X)), nf.Raise(parts.At(1).Rats(pari.X)), nf.Raise(parts.At(2).Rats(pari.X))
	})
	return m
}
