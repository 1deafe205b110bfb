package chabauty

import (
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/sieve"
)

// reductions is GP for the usable places above p whose degree is at most top. The data
// are the monic m, the quartic's coefficients, A and B, and the generators, all as
// polynomials in x. Each place has its factor of m, the coefficients, A, the order of the
// Jacobian, the dimension of its 2-torsion, and the generators, modulo p².
const reductions = `(data, p, top)->my([m, disc, f, AB, points] = data, q = p^2, found = List());
	if(disc % p == 0 || (top == 1 && !#polrootsmod(m, p)), return([]));
	my(digits = 2 - valuation([1, f, AB, points], p));
	foreach(factorpadic(m, p, digits)[, 1], phi, if(poldegree(phi) > top, next); phi = liftall(phi);
		my(down = u->lift(Mod(u % phi, q)), whole = u->valuation(u % phi, p) >= 0, t = ffgen(Mod(phi, p)));
		if(!vecmin(apply(whole, f)), next);
		my(ab = [subst(down(u), 'x, t) * t^0 | u <- AB], E = ellinit(ab));
		if(!#E, next);
		my(image = P->if(whole(P[1]), [down(P[1]), down(P[2])], whole(P[1] * q), [down(-p * lift(Mod(P[1] * q, phi) / (P[2] * q * p)))], [0]));
		listput(found, [lift(Mod(phi, q)), apply(down, f), down(AB[1]), ellcard(E), #polrootsmod('x^3 + ab[1] * 'x + ab[2]), apply(image, points)]));
	Vec(found)`

// squareRoots is GP for a square root modulo φ and p of each polynomial, or [] for none.
const squareRoots = `(list, phi, p)->my(t = ffgen(Mod(phi, p)));
	apply(u->my(r); if(issquare(subst(u, 'x, t) * t^0, &r), [r.pol], []), list)`

// A prime has the curves modulo p², at some places above p.
type prime struct {
	*Quartic
	s          *pari.Session
	p          uint64
	places     []place
	generators [][]point
	order      uint64 // of the product of the Jacobian's reductions
	doubles    int    // the index of the doubles in it
	// span has the drifts of the generators, in echelon form, if they are as many as the rank.
	span        [][]uint64
	independent bool
}

// mostNorm bounds the residue fields, and mostOrder their product.
const mostNorm, mostOrder = 1 << 28, 1 << 56

// reduce returns the places of degree at most top.
func (q *Quartic) reduce(s *pari.Session, data pari.Gen, p uint64, top int) *prime {
	r := &prime{Quartic: q, s: s, p: p, order: 1, doubles: 1, generators: make([][]point, len(q.curve.Points))}
	k := fp.New(p * p)
	poly := func(g pari.Gen) fp.Poly { return k.Poly(g.Ints(pari.X)) }
	s.Scope(func() {
		for _, found := range s.Call(reductions, data, s.Small(int(p)), s.Small(top)).Items() {
			w := place{k: k, field: fp.New(p), phi: poly(found.At(0)), a: poly(found.At(2)), order: uint64(found.At(3).Small())}
			w.doubles = 1 + found.At(4).Small()
			if top > 1 && w.order > mostOrder/r.order {
				break
			}
			for i, c := range found.At(1).Items() {
				w.quartic[i] = poly(c)
			}
			for i, P := range found.At(5).Items() {
				image := point{drift: poly(P.At(0))}
				if P.Len() == 2 {
					image = point{affine: true, x: poly(P.At(0)), y: poly(P.At(1))}
				}
				r.generators[i] = append(r.generators[i], image)
			}
			r.places, r.order, r.doubles = append(r.places, w), r.order*w.order, r.doubles*w.doubles
		}
	})
	return r
}

func (r *prime) dimension() (n int) {
	for _, w := range r.places {
		n += w.degree()
	}
	return n
}

// drift returns that of the element times the order of the group.
func (r *prime) drift(points []point) (vector []uint64) {
	for i, w := range r.places {
		// The other places' orders are only a scalar.
		drift := w.combine(int64(r.order/w.order%r.p), w.times(w.order, points[i]).drift, 0, nil)
		vector = w.coordinates(vector, drift, r.p)
	}
	return vector
}

// extend returns an echelon with one more vector, and whether that was independent.
func extend(k fp.Field, echelon [][]uint64, v []uint64) ([][]uint64, bool) {
	v = slices.Clone(v)
	if k.Eliminate(v, echelon); slices.Max(v) == 0 {
		return echelon, false
	}
	return append(slices.Clip(echelon), v), true
}

// test finds the span of the generators' drifts, if Chabauty's test can close a class.
func (r *prime) test() {
	if r.dimension() <= r.curve.Bound {
		return
	}
	for _, generator := range r.generators {
		r.span, _ = extend(r.places[0].field, r.span, r.drift(generator))
	}
	r.independent = len(r.span) == r.curve.Bound
}

// roots returns, for each row of numbers at the places, every choice of their square
// roots, up to one sign. The root of a multiple of p is 0.
func (r *prime) roots(rows [][]fp.Poly) [][][]fp.Poly {
	s, choices := r.s, slices.Repeat([][][]fp.Poly{{nil}}, len(rows))
	for i, w := range r.places {
		s.Scope(func() {
			var alive []int
			var list []pari.Gen
			for j, row := range rows {
				if len(choices[j]) > 0 {
					alive, list = append(alive, j), append(list, wordPoly(s, row[i]))
				}
			}
			for n, found := range s.Call(squareRoots, s.Vec(list...), wordPoly(s, w.phi), s.Small(int(r.p))).Items() {
				j, next := alive[n], [][]fp.Poly(nil)
				for _, ys := range choices[j][:found.Len()*len(choices[j])] {
					y := w.field.Poly(found.At(0).Ints(pari.X))
					if len(y) > 0 { // Newton's step to p²
						y = w.div(w.combine(1, rows[j][i], 1, w.mul(y, y)), w.combine(2, y, 0, nil))
					}
					if next = append(next, append(slices.Clip(ys), y)); len(y) > 0 && slices.ContainsFunc(ys, w.isUnit) {
						next = append(next, append(slices.Clip(ys), w.combine(-1, y, 0, nil)))
					}
				}
				choices[j] = next
			}
		})
	}
	return choices
}

func wordPoly(s *pari.Session, u fp.Poly) pari.Gen {
	return s.Poly(pari.X, pari.Map(u, func(c uint64) pari.Gen { return s.Small(int(c)) })...)
}

// open returns the images of the classes that check 7 leaves open. Unless deep is set, it
// keeps those that only the costly Lemma C5 would close.
func (r *prime) open(deep bool) (images [][]point) {
	forms, values := make([][][5]fp.Poly, r.p+1), make([][]fp.Poly, r.p+1)
	for abscissa := range r.p + 1 {
		for _, w := range r.places {
			f := w.taylor(abscissa)
			forms[abscissa], values[abscissa] = append(forms[abscissa], f), append(values[abscissa], f[0])
		}
	}
	for abscissa, choices := range r.roots(values) {
		r.s.Check()
		for _, ys := range choices {
			image := make([]point, len(ys))
			for i, w := range r.places {
				image[i] = w.cover(forms[abscissa][i], ys[i])
			}
			if !r.independent || !r.closed(uint64(abscissa), forms[abscissa], ys, image, deep) {
				images = append(images, image)
			}
		}
	}
	return images
}

func (r *prime) closed(abscissa uint64, forms [][5]fp.Poly, ys []fp.Poly, image []point, deep bool) bool {
	k, units := r.places[0].field, 0
	var tangent []uint64
	for i, w := range r.places {
		if w.isUnit(ys[i]) {
			tangent, units = w.coordinates(tangent, w.div(fp.Poly{1}, ys[i]), 1), units+1
		}
	}
	known := slices.ContainsFunc(r.known, func(P knownPoint) bool { return r.holds(P, abscissa, ys) && (units > 0 || P.isRoot()) })
	switch {
	case units == 0:
		return known && r.closedAtRoot(forms)
	case units < len(ys):
		return false
	}
	wider, beyond := extend(k, r.span, tangent)
	if known || !deep {
		return known && beyond
	}
	_, beyond = extend(k, wider, r.drift(image))
	return beyond
}

// holds reports whether a known point or its opposite lies in a class. A central one lies in
// each class above its abscissa.
func (r *prime) holds(P knownPoint, abscissa uint64, ys []fp.Poly) bool {
	k := r.places[0].field
	x, z := k.Int(P.x), k.Int(P.z)
	if abscissa == r.p {
		x, z, abscissa = z, x, 0
	}
	if z == 0 || x != k.Mul(z, abscissa) {
		return false
	}
	if P.central {
		return true
	}
	same, opposite := true, true
	for i, w := range r.places {
		y := r.residue(P.y, w)
		same = same && !w.isUnit(w.combine(1, y, -int64(z*z), ys[i]))
		opposite = opposite && !w.isUnit(w.combine(1, y, int64(z*z), ys[i]))
	}
	return same || opposite
}

// residue reduces a number that is integral at a place. Only a denominator that p divides
// needs the place to more digits.
func (r *prime) residue(u nf.Elem, w place) (reduced fp.Poly) {
	const reduce = `(u, m, phi, p)->my(v = valuation([1, u], p));
		if(v, phi = [f | f <- liftall(factorpadic(m, p, 1 - v)[, 1]), Mod(f - phi, p) == 0][1]); lift(Mod(u % phi, p))`
	r.s.Scope(func() {
		reduced = w.field.Poly(r.s.Call(reduce, r.s.RatPoly(pari.X, u), r.s.RatPoly(pari.X, r.k.Modulus()), wordPoly(r.s, w.phi), r.s.Small(int(r.p))).Ints(pari.X))
	})
	return reduced
}

// closedAtRoot is the test at a known point with y = 0.
func (r *prime) closedAtRoot(forms [][5]fp.Poly) bool {
	k, rows := r.places[0].field, make([][]fp.Poly, 2)
	tau := uint64(2)
	for !k.NonSquare(tau) {
		tau++
	}
	for i, w := range r.places {
		rows[0], rows[1] = append(rows[0], w.div(fp.Poly{1}, forms[i][1])), append(rows[1], w.div(fp.Poly{tau}, forms[i][1]))
	}
	for _, ws := range slices.Concat(r.roots(rows)...) {
		var vector []uint64
		for i, w := range r.places {
			vector = w.coordinates(vector, ws[i], 1)
		}
		if _, beyond := extend(k, r.span, vector); !beyond {
			return false
		}
	}
	return true
}

// group returns the product of the reductions at the places from low up to high.
func (r *prime) group(low, high int) *sieve.Group {
	g := &sieve.Group{P: r.p, Order: 1, Chabauty: r.independent, Crowding: r.doubles}
	var places []place
	for _, w := range r.places[low:high] {
		places, g.Order = append(places, w.residue()), g.Order*w.order
		g.Cost += int64(500 + 60*w.degree()*w.degree()*bits.Len64(w.order))
	}
	g.Add = func(a, b string) string {
		sums := make([]point, len(places))
		for i := range places {
			var P, Q point
			P, a = places[i].decode(a)
			Q, b = places[i].decode(b)
			sums[i] = places[i].add(P, Q)
		}
		return encode(places, sums)
	}
	for _, generator := range r.generators {
		g.Generators = append(g.Generators, encode(places, generator[low:high]))
	}
	return g
}

// factors returns the places as a certificate names them.
func (r *prime) factors() (factors [][]uint64) {
	for _, w := range r.places {
		factors = append(factors, w.coordinates(nil, w.phi[:w.degree()], 1))
	}
	return factors
}

// data returns the first argument of reductions.
func (q *Quartic) data(s *pari.Session) pari.Gen {
	numbers := func(list ...nf.Elem) pari.Gen {
		return s.Vec(pari.Map(list, func(u nf.Elem) pari.Gen { return s.RatPoly(pari.X, u) })...)
	}
	m := s.RatPoly(pari.X, q.k.Modulus())
	var points []pari.Gen
	for _, P := range q.curve.Points {
		points = append(points, numbers(P.X, P.Y))
	}
	return s.Vec(m, s.Call("poldisc", m), numbers(q.f...), numbers(q.cubic[1], q.cubic[0]), s.Vec(points...))
}
