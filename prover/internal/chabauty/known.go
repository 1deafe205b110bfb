package chabauty

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/model"
)

// A knownPoint has the abscissa (x : z), and y² = z⁴·f(x/z). It is central if its image on
// the Jacobian has order 2. Then y is 0 if L has no such root.
type knownPoint struct {
	x, z    *big.Int
	y       nf.Elem
	central bool
	certificate.Point
}

func (P knownPoint) isRoot() bool { return len(P.y) == 0 && !P.central }

// Try keeps the point of the quartic at an x of Q, if there is one, or if that x is central.
func (q *Quartic) Try(k *parinf.Field, at model.X) {
	P := knownPoint{x: big.NewInt(1), z: new(big.Int), Point: certificate.Point{Infinite: at.Infinite, X: at.Value}}
	value, scale := q.f[4], nf.Int64(1)
	if !at.Infinite {
		P.x, P.z = nf.Coord(at.Value, 0).Num(), nf.Coord(at.Value, 0).Denom()
		value, scale = q.k.Eval(q.f, at.Value), q.k.Pow(nf.Int(P.z), 2)
	}
	for _, Q := range q.known {
		if P.x.Cmp(Q.x) == 0 && P.z.Cmp(Q.z) == 0 {
			return
		}
	}
	root, square := k.Sqrt(value)
	if square {
		P.Y, P.y = root, q.k.Mul(root, scale)
	}
	if P.central = len(value) > 0 && len(q.k.Eval(q.cubic, q.covering.Below(q.k, P.Point).X)) == 0; square || P.central {
		q.known = append(q.known, P)
	}
}

// tryAbove tries each rational x that the covering map sends to an X of the Jacobian, and
// reports whether one is new.
func (q *Quartic) tryAbove(s *pari.Session, k *parinf.Field, X nf.Elem) bool {
	before := len(q.known)
	fibre := q.covering.Fibre(q.k, X)
	if len(fibre) < 5 {
		q.Try(k, model.X{Infinite: true})
	}
	s.Scope(func() {
		const rationalRoots = "(f, d)->my(g = gcd([polcoef(liftall(f), i, 'y) | i <- [0 .. d - 1]])); if(poldegree(g, 'x) > 0, Vec(nfroots(, g)), [])"
		for _, x := range s.Call(rationalRoots, k.Poly(fibre), s.Small(q.k.Degree())).Items() {
			q.Try(k, model.X{Value: nf.Rat(x.Rat())})
		}
	})
	return len(q.known) > before
}

// mostNormOfVector bounds the sum of the squares of the coefficients in tryCombination.
const mostNormOfVector = 3000

// tryCombination reports whether a combination of the generators is the image of a new point.
func (q *Quartic) tryCombination(s *pari.Session, k *parinf.Field, coefficients []int64) bool {
	var norm float64
	for _, a := range coefficients {
		norm += float64(a) * float64(a)
	}
	if norm > mostNormOfVector {
		return false
	}
	var X nf.Elem
	affine := false
	s.Scope(func() {
		const combine = "(E, points, v)->my(R = [0]); E = ellinit(E); for(i = 1, #v, R = elladd(E, R, ellmul(E, points[i], v[i]))); R"
		points := pari.Map(q.curve.Points, func(P certificate.Point) pari.Gen { return s.Vec(k.Elem(P.X), k.Elem(P.Y)) })
		vector := pari.Map(coefficients, func(a int64) pari.Gen { return s.Small(int(a)) })
		sum := s.Call(combine, s.Vec(k.Elem(q.cubic[1]), k.Elem(q.cubic[0])), s.Vec(points...), s.Vec(vector...))
		if affine = sum.Len() == 2; affine {
			X = k.ToElem(sum.At(0))
		}
	})
	return affine && q.tryAbove(s, k, X)
}

// searchPlaces is the number of places of degree 1 that sieve the search.
const searchPlaces = 40

// search finds the points with a rational x up to a height. They need not come from the
// curve that the quartic is a quotient of, and the proof must know them all.
func (q *Quartic) search(s *pari.Session, k *parinf.Field, height int) {
	if height <= q.searched {
		return
	}
	q.searched = height
	q.Try(k, model.X{Infinite: true})
	type filter struct {
		k       fp.Field
		allowed []bool // by abscissa
	}
	var filters []filter
	data := q.data(s)
	for places, i := 0, 2; places < searchPlaces; i++ {
		p := uint64(fp.Primes(1 << 15)[i])
		r, f := q.reduce(s, data, p, 1), filter{fp.New(p), make([]bool, p+1)}
		for abscissa := range f.allowed {
			f.allowed[abscissa] = true
			for _, w := range r.places {
				value := w.low(w.taylor(uint64(abscissa))[0])
				f.allowed[abscissa] = f.allowed[abscissa] && (len(value) == 0 || !f.k.NonSquare(value[0]))
			}
		}
		if places += len(r.places); len(r.places) > 0 {
			filters = append(filters, f)
		}
	}
	inverses := make([]uint64, len(filters))
	for z := int64(1); z <= int64(height); z++ {
		s.Check()
		for i, f := range filters {
			if inverses[i] = f.k.Int64(z); inverses[i] != 0 {
				inverses[i] = f.k.Inv(inverses[i])
			}
		}
	numerators:
		for x := -int64(height); x <= int64(height); x++ {
			for i, f := range filters {
				if inverses[i] != 0 && !f.allowed[f.k.Mul(f.k.Int64(x), inverses[i])] {
					continue numerators
				}
			}
			if at := big.NewRat(x, z); at.Denom().Int64() == z {
				q.Try(k, model.X{Value: nf.Rat(at)})
			}
		}
	}
}

// images returns the X of the known points with y ≠ 0.
func (q *Quartic) images() (xs []nf.Elem) {
	for _, P := range q.known {
		if len(P.y) > 0 {
			xs = append(xs, q.covering.Below(q.k, P.Point).X)
		}
	}
	return xs
}
