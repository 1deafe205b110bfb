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

// A knownPoint has the abscissa (x : z), and y² = z⁴·f(x/z).
type knownPoint struct {
	x, z *big.Int
	y    nf.Elem
	certificate.Point
}

// Try keeps the point of the quartic at an x of Q, if there is one.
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
	var square bool
	if P.Y, square = k.Sqrt(value); square {
		P.y = q.k.Mul(P.Y, scale)
		q.known = append(q.known, P)
	}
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

// images returns the X on the Jacobian of the known points with y ≠ 0.
func (q *Quartic) images() (xs []nf.Elem) {
	k := q.k
	for _, P := range q.known {
		if len(P.y) == 0 {
			continue
		}
		f := nf.Poly{q.f[4], q.f[3], q.f[2]}
		if !P.Infinite {
			f = k.Substitute(q.f, 4, nf.Int64(1), P.X, nil, nf.Int64(1))
		}
		g4 := nf.Sub(k.Mul(nf.Int64(3), k.Mul(f[1], f[1])), k.Mul(nf.Int64(8), k.Mul(f[0], f[2])))
		xs = append(xs, k.Div(k.Mul(nf.Int64(3), g4), k.Mul(nf.Int64(4), f[0])))
	}
	return xs
}
