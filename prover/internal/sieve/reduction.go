package sieve

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor"
)

// A reduction is the curve modulo one prime, in the coordinate z = 1/(x − centre),
// in which no point lies at infinity.
type reduction struct {
	law
	curve    zx.Poly
	divisors []divisor.Divisor
	centre   uint64
	singular bool
	points   []point // one above each z that has any
	count    int     // of all points
	work     int64   // done here, and not yet added to the total

	generators []class
	evens      []class // each generator, plus the first odd one if it is odd
	order      uint64  // a multiple of the exponent of the group of classes
	exact      bool    // whether it is the order of the group
	sylows     []*sylow

	shifted  []class   // each point minus the first odd generator, once needed
	chabauty *tangents // once needed

	// These are modulo p², and are set once they are needed.
	lifted  *law
	drifts  []vector
	echelon []vector // of the drifts, each followed by its vector

	places  *certificate.Places // if set, this is no prime: see startFromSelmer
	foreign *Group              // if set, it takes the place of the law
}

type point struct{ z, y uint16 }

func (P point) words() (z, y uint64) { return uint64(P.z), uint64(P.y) }

// reduce returns nil unless the verifier can use p.
func reduce(G zx.Poly, divisors []divisor.Divisor, p uint64) *reduction {
	k := fp.New(p)
	roots := make([]uint16, p) // one more than a square root, or 0
	for y := range p/2 + 1 {
		roots[k.Mul(y, y)] = uint16(y + 1)
	}
	var us []fp.Poly
	for _, d := range divisors {
		if k.Int(zx.Lead(d.U)) == 0 || slices.ContainsFunc(d.V, func(a *big.Rat) bool { return k.Int(a.Denom()) == 0 }) {
			return nil
		}
		us = append(us, k.Poly(d.U))
	}
	r := &reduction{law: law{k: k, p: p, genus: len(G)/2 - 1}, curve: G, divisors: divisors, work: 5000 + 30*int64(p)}
	for g := k.Poly(G); roots[k.Eval(g, r.centre)] != 0 || slices.ContainsFunc(us, func(u fp.Poly) bool { return k.Eval(u, r.centre) == 0 }); {
		if r.centre++; r.centre == p {
			return nil
		}
	}
	r.g = r.recentre(G, r.centre)
	if r.singular = len(k.GCD(r.g, k.Derivative(r.g))) > 1; r.singular && (r.genus == 1 || r.size() > maxSingular) {
		return nil
	}
	r.points = make([]point, 0, p/2+p/16+8)
	for z := range p {
		if y := roots[k.Eval(r.g, z)]; y > 0 {
			r.points = append(r.points, point{uint16(z), y - 1})
			r.count += int(min(y, 2))
		}
	}
	if r.singular && !r.keepSmoothPoints() || r.count == 0 {
		return nil
	}
	r.inverses = make([]uint16, p)
	r.inverses[1] = 1
	for a := uint32(2); a < uint32(p); a++ {
		r.inverses[a] = uint16(k.Neg(k.Mul(uint64(uint32(p)/a), uint64(r.inverses[uint32(p)%a]))))
	}
	for _, d := range divisors {
		reduced := r.carry(d, r.centre)
		if r.singular && !r.isPrimitive(reduced) {
			return nil
		}
		r.generators = append(r.generators, r.classOf(reduced))
	}
	for i, g := range r.generators {
		if isOdd(divisors[i]) {
			g = r.add(g, r.generators[slices.IndexFunc(divisors, isOdd)])
		}
		r.evens = append(r.evens, g)
	}
	return r
}

func isOdd(d divisor.Divisor) bool { return len(d.U)%2 == 0 }

// recentre returns zⁿ·f(centre + 1/z), for f of degree n.
func (l *law) recentre(f zx.Poly, centre uint64) fp.Poly {
	g := make(fp.Poly, len(f))
	for i, a := range f {
		g[i] = l.k.Int(a)
	}
	l.shift(g, centre)
	slices.Reverse(g)
	return g
}

// shift replaces f(x) by f(x + t).
func (l *law) shift(f fp.Poly, t uint64) {
	for i := range f {
		for j := len(f) - 2; j >= i; j-- {
			f[j] = l.k.Reduce(f[j] + t*f[j+1])
		}
	}
}

// carry reduces a divisor, and writes it in the coordinate z.
func (l *law) carry(d divisor.Divisor, centre uint64) pair {
	u, v := l.k.Monic(l.recentre(d.U, centre)), make(fp.Poly, len(d.V))
	for i, a := range d.V {
		v[i] = l.k.Mul(l.k.Int(a.Num()), l.k.Inv(l.k.Int(a.Denom())))
	}
	l.shift(v, centre)
	slices.Reverse(v)
	// y is now z^(genus+1)·v/z^(len(v)−1).
	above, below := append(make(fp.Poly, l.genus+2), v...), append(make(fp.Poly, len(v)), 1)
	v, _ = l.quotientMod(fp.Trim(above), below, u)
	return pair{u: u, v: v}
}

func (r *reduction) pointPair(P point) pair {
	z, y := P.words()
	return pair{u: fp.Poly{r.k.Neg(z), 1}, v: fp.Trim(fp.Poly{y})}
}

// difference returns the class of point i minus the first point.
func (r *reduction) difference(i int) class {
	if i == 0 {
		return class{}
	}
	k := r.k
	z, y := r.points[i].words()
	z0, y0 := r.points[0].words()
	slope := k.Mul(k.Add(y, y0), r.inverse(k.Sub(z, z0)))
	u0, u1, v0 := k.Mul(z, z0), k.Neg(k.Add(z, z0)), k.Sub(y, k.Mul(slope, z))
	if r.genus == 2 {
		return quadratic(u0, u1, v0, slope)
	}
	return r.classOf(pair{u: fp.Poly{u0, u1, 1}, v: fp.Trim(fp.Poly{v0, slope})})
}

// z returns the coordinate of the reduction of a rational point.
func (r *reduction) z(x *big.Rat) uint64 {
	a, b := r.k.Int(x.Num()), r.k.Int(x.Denom())
	return r.k.Mul(b, r.inverse(r.k.Sub(a, r.k.Mul(r.centre, b))))
}

// combination returns the sum of the generators with these coefficients.
func (r *reduction) combination(coefficients []int64) (sum class) {
	for i, a := range coefficients {
		g := r.generators[i]
		if a < 0 {
			a, g = -a, r.negative(g)
		}
		sum = r.add(sum, r.times(uint64(a), g))
	}
	return sum
}
