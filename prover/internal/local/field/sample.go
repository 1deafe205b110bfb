package field

import (
	"iter"
	"math/big"

	"github.com/twocover/twocover/internal/arith/kv"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local"
)

// DyadicPoints yields, without end, random x at which f is a non-zero square in the
// completion at a place above 2, or none if there are none. They come from all parts of
// the curve, and their cost does not grow with the size of the residue field.
//
// Each point reduces to a smooth point of one of a few models y² + h(t)·y = f(t), where t
// is a coordinate on a disc. Those are found as in Tate's algorithm, and take turns.
func DyadicPoints(v local.Place, f nf.Poly) iter.Seq[nf.Elem] {
	return func(yield func(nf.Elem) bool) {
		p := v.(*finitePlace)
		s, k := p.base.s, p.base.k
		d, g := p.dyadic(), p.base.integral(f)
		charts := d.charts(s.Call("(g)->[0, g, 'x]", g))
		affine := len(charts)
		charts = append(charts, d.charts(d.inside(s.Call("(g)->[0, Polrev(Vec(g, -(poldegree(g) + 1 + poldegree(g) % 2))), 'x]", g), s.Small(0)))...)
		// The round's number seeds it, so that no result depends on earlier work.
		for round, last := 1, 0; round < last+barrenRounds; round++ {
			for i, chart := range charts {
				var x nf.Elem
				found := false
				s.Scope(func() {
					drawn := d.draw(chart, round*len(charts)+i)
					if found = drawn.Len() > 0; found {
						x = k.ToElem(drawn.At(0))
					}
				})
				if found && i >= affine {
					if found = len(x) > 0; found {
						x = k.K.Inv(x)
					}
				}
				if !found {
					continue
				}
				if y := k.K.Eval(f, x); len(y) > 0 && p.Class(y).IsZero() {
					if last = round; !yield(x) {
						return
					}
				}
			}
		}
	}
}

// Sampled returns a cover with no discs and one patch, for the x of points at a finite place whose
// classes span the image.
func Sampled(v local.Place, f nf.Poly, xs []nf.Elem) local.Cover {
	p := v.(*finitePlace)
	ring := p.base.ring
	return &cover{base: p.base, place: p, at: p.v, f: f, samples: [][]kv.Point{lists.Map(xs, func(x nf.Elem) kv.Point {
		fraction, _ := ring.Clear(nf.Poly{x, nf.Int64(1)})
		return kv.NewPoint(p.v, fraction[0], fraction[1])
	})}}
}

// barrenRounds is how many rounds without a point end DyadicPoints. A model that has
// smooth points gives one in about every other draw.
const barrenRounds = 256

// HasRoot reports whether a squarefree f with integral roots has one in the completion at
// a place above 2.
func HasRoot(v local.Place, f nf.Poly) bool {
	p := v.(*finitePlace)
	s, d := p.base.s, p.dyadic()
	for open := []pari.Gen{p.base.integral(f)}; len(open) > 0; open = open[1:] {
		g := open[0]
		for s.Call("(g)->g == 0", d.reduce(g)).Bool() {
			g = s.Div(g, d.pi)
		}
		reduced := d.reduce(g)
		repeated := d.roots(s.Call("(g)->gcd(g, g')", reduced))
		if len(d.roots(reduced)) > len(repeated) {
			return true
		}
		for _, r := range repeated {
			open = append(open, d.inside(g, r))
		}
	}
	return false
}

// integral returns f times a square, with integral coefficients.
func (b *numberField) integral(f nf.Poly) pari.Gen {
	d := nf.Denominator(f)
	return b.s.Call("(K, f)->f * denominator(Mat([nfalgtobasis(K, c) | c <- Vec(f)]))^2", b.k.NF, b.k.Poly(b.k.K.PolyScale(f, nf.Int(new(big.Int).Mul(d, d)))))
}

// A dyadic is a place above 2 in PARI's terms. Its numbers have odd denominators.
type dyadic struct {
	s      *pari.Session
	nf, pi pari.Gen
	e      int
	// residue and lift are functions of a number and of a residue.
	residue, lift pari.Gen
}

func (p *finitePlace) dyadic() dyadic {
	s, k := p.base.s, p.base.k
	pi := k.Elem(p.base.ring.Elem(p.v.Uniformizer))
	maps := s.Call(`(K, pi, residue, back)->my(m = nfmodprinit(K, [P | P <- idealprimedec(K, 2), nfeltval(K, pi, P)][1]), one = residue(1, m));
		[u->residue(u, m), r->nfbasistoalg(K, back(one * r, m))]`, k.NF, pi, k.Residue(), k.Lift())
	return dyadic{s, k.NF, pi, p.v.E, maps.At(0), maps.At(1)}
}

// reduce maps a polynomial to the residue field.
func (d dyadic) reduce(g pari.Gen) pari.Gen {
	return d.s.Call("(g, residue)->Polrev(vector(max(poldegree(g, 'x), 0) + 1, i, residue(polcoef(g, i - 1, 'x))))", g, d.residue)
}

// roots lifts those of a non-zero polynomial over the residue field.
func (d dyadic) roots(g pari.Gen) []pari.Gen {
	return d.s.Call("(g, back)->if(poldegree(g, 'x) < 1, [], [back(r) | r <- polrootsmod(g)])", g, d.lift).Items()
}

// inside substitutes r + πt for t.
func (d dyadic) inside(g, r pari.Gen) pari.Gen {
	return d.s.Call("(g, r, pi)->subst(g, 'x, r + pi * 'x)", g, r, d.pi)
}

// charts returns the models with a reduced special fibre on the disc of a model, and on the
// discs inside. A model is [h, f, the coordinate of the line in terms of t].
func (d dyadic) charts(model pari.Gen) (charts []pari.Gen) {
	s := d.s
	var special pari.Gen // its roots are the residues that have points which are not smooth
	for {
		h, f := d.reduce(model.At(0)), d.reduce(model.At(1))
		if s.Call("(h, f)->h != 0 || f' != 0", h, f).Bool() {
			special = s.Call("(h, f)->my(g = h'^2 * f + f'^2); if(h == 0, g, g == 0, h, gcd(h, g))", h, f)
			charts = append(charts, model)
			break
		}
		// The fibre is a double line, which moves to y = 0.
		model = s.Call(`(M, f, back)->my(r = sum(i = 0, max(poldegree(f, 'x), 0) \ 2, my(c = polcoef(f, 2 * i, 'x)); if(c == 0, 0, back(sqrt(c)) * 'x^i)));
			[M[1] + 2 * r, M[2] - r * (r + M[1]), M[3]]`, model, f, d.lift)
		if special = d.reduce(s.Div(model.At(1), d.pi)); s.Call("(g)->g != 0", special).Bool() {
			break
		}
		model = s.Call("(M, pi)->[M[1] / pi, M[2] / pi^2, M[3]]", model, d.pi)
	}
	for _, r := range d.roots(special) {
		charts = append(charts, d.charts(d.inside(model, r))...)
	}
	return charts
}

// draw returns a vector with the coordinate of a likely point of a model, or an empty one.
// Where h is a unit, any t has a point if its residue has. Elsewhere it picks y, and solves
// for t by Newton's method, modulo 64.
func (d dyadic) draw(model pari.Gen, seed int) pari.Gen {
	return d.s.Call(`(K, M, pi, e, residue, back, seed)->my([h, f, X] = M, state = getrand(), t, w, F, u);
		my(round64 = z->nfbasistoalg(K, nfalgtobasis(K, z) % 64), at = (g, t)->subst(g, 'x, t));
		setrand(seed); [t, w] = vector(2, i, nfbasistoalg(K, vectorv(#K.zk, j, random(16) - 8))); setrand(state);
		if(residue(at(h, t)) != 0, return([at(X, t)]));
		u = residue(at(f, t)); w = pi * w + if(u == 0, 0, back(sqrt(u))); F = w^2 + h * w - f;
		u = residue(at(deriv(F, 'x), t)); if(u == 0, return([]));
		u = back(1 / u);
		for(i = 0, logint(6 * e, 2), t = round64(t - u * at(F, t)); u = round64(u * (2 - u * at(deriv(F, 'x), t))));
		[at(X, t)]`, d.nf, model, d.pi, d.s.Small(d.e), d.residue, d.lift, d.s.Small(seed))
}
