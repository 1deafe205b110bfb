package units

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/prover/internal/lattice"
	"github.com/twocover/twocover/prover/internal/relation/box"
)

const (
	// unsievedSize is the size of a box up to which each member is simply tried.
	unsievedSize = 500
	// unsievedPrimes are left to the slack of a sieve.
	unsievedPrimes = 7
	// sieveSlack is the bits of a norm that those, prime powers and rounding may make up.
	sieveSlack = 9
	// exactBelow bounds the norms that floating point gives exactly.
	exactBelow = 1 << 44
	// lastTry bounds the pools for an element that must exist.
	lastTry = 12
	// maxNormBits bounds the norms that are tried.
	maxNormBits = 120
)

// A relation is an element of the field, with the factors of its ideal.
type relation struct {
	x      []int64    // on the frame
	large  []*big.Int // stands for x, if that is nil
	powers []power
	id     int // in the Group, if it is there
}

type power struct {
	ideal    *ideal
	exponent int32
}

// A demand says what elements are wanted.
type demand struct {
	// allowed says which ideals may divide them, besides the pool's own.
	allowed func(*ideal) bool
	// large bounds the norm of the one ideal that may be outside the factor base.
	large int
	// take hears each that is found, and returns false to end the search.
	take func(*relation) bool
}

// search offers the smooth members of a box, those of small norm first. It returns
// false if the demand ended it.
func (g *Group) search(p *pool, size float64, d demand) bool {
	scan := box.Scan{Dimension: g.n, Reals: g.reals, Scale: 1 / p.norm, Slack: maxNormBits, MaxBits: maxNormBits}
	scan.Image = func(image []float64, x []int64) { imageOf(image, x, p.images) }
	x := make([]int64, g.n)
	g.cells += size
	for _, tile := range p.box(size).Tiles() {
		sieve := &g.scratch.sieve
		sieve.Reset(tile)
		if size > unsievedSize {
			g.sieve(sieve, p)
			scan.Slack = bits.Len(uint(d.large)) + sieveSlack
			scan.Least = int(tile.Bits+math.Log2(scan.Scale)) - scan.Slack - 4 - g.n/2
		}
		for i, survivor := range sieve.Survivors(scan) {
			if i%256 == 255 {
				g.s.Check()
			}
			sieve.Member(x, p.basis, survivor)
			if r := g.factor(x, p.special, d, size > unsievedSize); r != nil && !d.take(r) {
				return false
			}
		}
	}
	return true
}

// widen searches ever larger boxes, up to a multiple of the size that gave the
// factor base. It returns false if the demand ended it.
func (g *Group) widen(p *pool, multiple float64, d demand) bool {
	// Each ideal costs a sieve about as much as this many cells.
	const cells = 50
	usual := max(g.size, 1<<12)
	if g.n >= sparseFrom {
		more, plenty := g.searchSparse(p, d)
		if !more {
			return false
		} else if plenty { // another pool is a better try than a large box
			usual = min(usual, 1<<16)
		}
	}
	for size := 200.0; size < multiple*usual; size = max(5*size, cells*float64(len(g.columns))) {
		if !g.search(p, size, d) {
			return false
		}
	}
	return true
}

// seek returns an element that has 𝔮 once and otherwise meets the demand, or nil if
// the given number of pools has none.
func (g *Group) seek(q *ideal, tries int, d demand) (found *relation) {
	if found = g.rational(q, d); found != nil {
		return found
	} else if found = g.glance(q, d); found != nil {
		return found
	}
	d.take = func(r *relation) bool { found = r; return false }
	for try := 0; try < tries && found == nil; try++ {
		g.widen(g.newPool(q, try, d), 4+float64(try*try), d)
	}
	return found
}

// glance tries the shortest vectors of 𝔮Λ, of which one mostly serves in a small field.
func (g *Group) glance(q *ideal, d demand) *relation {
	if g.scratch.lattice == nil {
		g.scratch.lattice = lattice.New(lattice.Matrix[float64](g.n, g.n))
	}
	l := g.scratch.lattice
	for i, row := range g.frame.images {
		copy(l.Rows[i], row)
	}
	l.Reset()
	l.Restrict(q.k.P, q.forms, q.pivots)
	l.Reduce()
	var storage [maxDegree]int64
	x, count := storage[:g.n], 1
	for range min(g.n, 4) {
		count *= 3
	}
	// The digits of i in balanced ternary are the coefficients.
	for i := 1; i <= count/2; i++ {
		clear(x)
		for j, rest := 0, i; rest > 0; j, rest = j+1, (rest+1)/3 {
			for c, entry := range l.Change[j] {
				x[c] += int64((rest+1)%3-1) * entry
			}
		}
		if r := g.factor(x, q, d, false); r != nil {
			return r
		}
	}
	return nil
}

// rational returns the relation of the prime p below 𝔮, if that is not ramified and
// the other ideals above it are allowed. It is the way to an ideal of high degree.
func (g *Group) rational(q *ideal, d demand) *relation {
	if q.degree == 1 || q.k.Int(g.disc) == 0 {
		return nil
	}
	r := g.scalar(int64(q.k.P))
	for _, i := range g.above(q.k.P, true).ideals {
		if r.powers = append(r.powers, power{i, 1}); i != q && !d.allowed(i) {
			return nil
		}
	}
	return r
}

// scalar returns the relation of an integer, without its powers.
func (g *Group) scalar(n int64) *relation {
	r := &relation{x: slices.Clone(g.frame.one)}
	for j := range r.x {
		r.x[j] *= n
	}
	return r
}

// sieve enters the ideals of degree 1 of the factor base.
func (g *Group) sieve(sieve *box.Sieve, p *pool) {
	form := make([]uint64, g.n)
	for j, q := range g.base {
		if j%64 == 0 {
			g.s.Check()
		}
		for _, i := range q.ideals {
			if i.degree == 1 && q.k.P > unsievedPrimes && q.k.P <= uint64(g.bound) {
				for l, x := range p.basis {
					form[l] = i.value(i.forms[0], x)
				}
				sieve.Add(q.k, form)
			}
		}
	}
}

// imageOf writes the image of x, given those of the basis.
func imageOf(image []float64, x []int64, basis [][]float64) []float64 {
	clear(image)
	for j, c := range x {
		for l, entry := range basis[j] {
			image[l] += float64(c) * entry
		}
	}
	return image
}

var origin [maxDegree]float64

// factor returns the relation of x in 𝔮Λ, or nil if x is not smooth or not primitive.
// The ideals that divide x are found exactly. Floating point only has to tell that
// what is left of the norm is 1, and not 2 or more.
func (g *Group) factor(x []int64, q *ideal, d demand, sieved bool) *relation {
	var image [maxDegree]float64
	rest := math.Abs(box.Norm(g.reals, imageOf(image[:g.n], x, g.frame.images), origin[:]))
	var storage [24]power
	powers := storage[:0]
	if q != nil {
		powers, rest = append(powers, power{q, 1}), rest/q.norm
	}
	var divisors [24]*prime
	candidates := g.base
	if rest < exactBelow {
		var ok bool
		if candidates, ok = g.divisors(divisors[:0], uint64(rest+0.5), d.large); !ok {
			return nil
		}
	} else if !sieved { // trying every ideal is too slow for so small a chance
		return nil
	}
	if content(x) != 1 {
		return nil
	}
	for _, p := range candidates {
		for _, i := range p.ideals {
			if i != q && i.holds(x) {
				powers, rest = append(powers, power{i, 1}), rest/i.norm
			}
		}
	}
	for j, power := range powers {
		i := power.ideal
		if i != q && !d.allowed(i) {
			return nil
		}
		if rest >= exactBelow || uint64(rest+0.5)%i.k.P == 0 {
			if powers[j].exponent = g.valuation(i, x); powers[j].exponent == 0 || i == q && powers[j].exponent > 1 {
				return nil
			}
			for range powers[j].exponent - 1 {
				rest /= i.norm
			}
		}
	}
	if p := uint64(min(rest, exactBelow) + 0.5); p > 1 {
		// Below the square of the bound, a number with no factor in the base is prime.
		if left, ok := g.divisors(divisors[:0], p, d.large); !ok || len(left) > 0 {
			return nil
		}
		above := g.above(p, false).ideals
		j := slices.IndexFunc(above, func(i *ideal) bool { return i != q && i.degree == 1 && i.holds(x) })
		if j < 0 || !d.allowed(above[j]) {
			return nil
		}
		powers, rest = append(powers, power{above[j], 1}), rest/float64(p)
	}
	if math.Abs(rest-1) > 1e-3 {
		return nil
	}
	return &relation{x: slices.Clone(x), powers: slices.Concat(g.frame.powers, powers)}
}

// divisors appends the primes of the base that divide n. It returns false if what
// is left is above 1 and above large.
func (g *Group) divisors(list []*prime, n uint64, large int) ([]*prime, bool) {
	if n == 0 {
		return nil, false
	}
	if n%2 == 0 {
		list, n = append(list, g.base[0]), n>>bits.TrailingZeros64(n)
	}
	for j, t := range g.trial {
		if n*t.inverse > t.limit {
			continue
		}
		for list = append(list, g.base[j+1]); n*t.inverse <= t.limit; {
			n *= t.inverse
		}
		if n == 1 {
			break
		}
	}
	return list, n <= uint64(max(large, 1))
}

// content returns the greatest common divisor of the coordinates, or 0 if they are
// past the range of ideal.holds.
func content(x []int64) (content int64) {
	for _, c := range x {
		if max(c, -c) >= fp.MaxPrime {
			return 0
		}
		for c != 0 && content != 1 {
			content, c = max(c, -c), content%c
		}
	}
	return content
}
