package units

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// Minkowski returns his bound on the norms of primes that generate the class group of
// a field of degree n, or math.MaxInt if it is vast. It is rounded down, from a
// little above.
func Minkowski(n, reals int, disc *big.Int) int {
	size, _ := disc.Float64()
	logDisc := math.Log(math.Abs(size))
	factorial, _ := math.Lgamma(float64(n + 1))
	log := logDisc/2 + factorial - float64(n)*math.Log(float64(n)) + float64(n-reals)/2*math.Log(4/math.Pi)
	if log > 40 {
		return math.MaxInt
	}
	return int(math.Exp(log + 1e-7))
}

// GRHBound returns such a bound under GRH. New has proved that much.
func (g *Group) GRHBound() int { return g.grh }

// grhBound is SmallGenerators, or Minkowski's bound if that is less.
func (g *Group) grhBound() int {
	limit := min(int(12*g.logDisc*g.logDisc)+100, g.minkowski)
	bound, found := SmallGenerators(float64(g.n), float64(g.reals), g.logDisc, func(yield func(float64) bool) {
		for i := range g.ideals(0, limit) {
			if !yield(i.norm) {
				return
			}
		}
	})
	if found {
		return bound
	} else if limit < g.minkowski {
		panic(errScarce)
	}
	return limit
}

// SmallGenerators returns a T that meets the criterion of Belabas, Diaz y Diaz and
// Friedman, if it finds one among the norms of the prime ideals, in increasing order.
func SmallGenerators(n, reals, logDisc float64, norms iter.Seq[float64]) (bound int, found bool) {
	const margin = 0.02 // for the verifier's rounding
	type term struct{ log, weight float64 }
	var pending []term // the higher powers of the ideals so far, by size
	var sum, moment float64
	for norm := range norms {
		log := math.Log(norm)
		for len(pending) > 0 && pending[0].log <= log {
			sum, moment, pending = sum+pending[0].weight, moment+pending[0].weight*pending[0].log, pending[1:]
		}
		if sum-moment/log > logDisc/2-1.9*n-0.785*reals+(2.468*n+1.832*reals)/log+margin {
			return int(norm + 0.5), true
		}
		for m, power := 1.0, norm; power <= 12*logDisc*logDisc+100; m, power = m+1, power*norm {
			next := term{m * log, log / math.Sqrt(power)}
			at, _ := slices.BinarySearchFunc(pending, next, func(a, b term) int { return cmp.Compare(a.log, b.log) })
			pending = slices.Insert(pending, at, next)
		}
	}
	return 0, false
}

// coverUpTo shows that the classes of the ideals up to a bound lie in the span of T,
// modulo squares: it writes each in terms of T and of smaller ones. It passes an ideal
// for which it cannot to admit, and returns false.
func (g *Group) coverUpTo(bound, tries int, admit func(*ideal)) bool {
	for q := range g.ideals(max(g.covered-1, 0), bound) {
		if q.used || q.cover != nil {
			continue
		}
		g.covered = int(q.norm + 0.5)
		d := demand{allowed: func(i *ideal) bool { return i.used || i.cover != nil }, large: min(g.covered, g.bound*g.bound)}
		r := g.seek(q, tries, d)
		if r == nil {
			admit(q)
			return false
		}
		q.cover = r.x
	}
	g.covered = max(g.covered, bound)
	return true
}

// Cover shows that the primes up to a bound generate no more of the class group than
// New has taken into account.
func (g *Group) Cover(s *pari.Session, nf pari.Gen, bound int) error {
	return g.during(s, nf, func() { g.coverUpTo(bound, lastTry, func(*ideal) { panic(errScarce) }) })
}

// Relations returns elements whose valuations modulo 2 bound the 2-rank of the class
// group of the S-integers exactly: that is their corank, at the ideals outside S that
// have a norm up to a bound or divide them. They are coordinates on a vector of numbers,
// all over one denominator. Cover must have reached the bound.
func (g *Group) Relations(s *pari.Session, nf, numbers pari.Gen, support []pari.Gen, bound int) (rows []zx.Poly, denominator *big.Int, err error) {
	err = g.during(s, nf, func() {
		relations := g.selected(g.matrix.Relations())
		for i := range g.ideals(0, bound) {
			if i.cover != nil && !i.used {
				relations = append(relations, &relation{x: i.cover})
			}
		}
		// An ideal of S takes its class out of the group, which takes a relation to show.
		var classes f2.Span
		for _, given := range support {
			if classes.Dim() == g.used-g.matrix.Rank() {
				break
			}
			elements, row := g.express(given)
			if rest, _ := g.matrix.Reduce(row); classes.Add(rest) == nil {
				relations = append(relations, elements...)
			}
		}
		columns := pari.Map(g.frame.polys.numerators, func(row []*big.Int) pari.Gen { return s.Col(pari.Map(row, s.Int)...) })
		parts := s.Call(`(T, M, d)->M = matsolve(Mat([Colrev(lift(u), #M) | u <- T]), M) / d; d = denominator(M); [M * d, d]`,
			numbers, s.Mat(columns...), s.Int(g.frame.polys.denominator))
		basis := integerColumns(parts.At(0))
		denominator = parts.At(1).Int()
		for _, r := range relations {
			if r.large == nil {
				rows = append(rows, zx.Trim(combine(zx.Ints(r.x...), basis)))
			} else {
				rows = append(rows, zx.Trim(combine(r.large, basis)))
			}
		}
	})
	return rows, denominator, err
}
