package units

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/twocover/twocover/prover/internal/lattice"
	"github.com/twocover/twocover/prover/internal/relation/box"
)

// A pool is a reduced basis of an ideal within the frame, in which to seek smooth elements.
type pool struct {
	special *ideal    // divides it, and may be nil
	norm    float64   // of the ideal, over that of the frame
	basis   [][]int64 // on the frame
	images  [][]float64
	lengths []float64
	// The combinations of the basis vectors before this one are of no use.
	generic int
}

// lopsided is the ratio of lengths from which a pool is made rounder.
const lopsided = 16

// newPool reduces 𝔮Λ, or Λ if 𝔮 is nil, for elements that meet a demand.
//
// Short vectors of Λ span only a part of it, and may share a sign or a residue. So
// from try 1 on, the pool has random weights and no short part.
func (g *Group) newPool(q *ideal, try int, d demand) *pool {
	l, p := lattice.New(cloneMatrix(g.frame.images)), &pool{special: q, norm: 1, lengths: make([]float64, g.n)}
	var random *rand.Rand
	if try > 0 {
		random = rand.New(rand.NewPCG(uint64(try), 1))
		logs := make([]float64, g.places())
		for k := range logs {
			logs[k] = random.NormFloat64() * float64(1+try%4)
		}
		g.centre(logs)
		g.weigh(l.Rows, logs)
		l.Reset()
	}
	if q != nil {
		l.Restrict(q.k.P, q.forms, q.pivots)
		p.norm = q.norm
	}
	var taken []*ideal
	for {
		l.Reduce()
		p.basis, p.images, p.generic = l.Change, l.Rows, g.genericIndex(l.Rows)
		for i, row := range l.Rows {
			p.lengths[i] = math.Sqrt(lattice.Dot(row, row))
		}
		if q != nil {
			p.generic = max(p.generic, g.usefulIndex(q, p.basis, d))
		}
		needed := p.generic
		if try > 0 {
			needed = g.n - 1
		}
		if q == nil && try == 0 || p.lengths[needed] < lopsided*p.lengths[0] || len(taken) == 16 {
			return p
		}
		// A further ideal lengthens the short vectors only, and raises no norm.
		if random == nil {
			random = rand.New(rand.NewPCG(0, 1))
		}
		i := g.someIdeal(random, q, taken)
		if i == nil {
			return p
		}
		i.cut(l)
		taken, p.norm = append(taken, i), p.norm*i.norm
	}
}

// someIdeal returns a random odd ideal of degree 1 in T, other than those given, or nil.
func (g *Group) someIdeal(random *rand.Rand, q *ideal, taken []*ideal) *ideal {
	for range min(len(g.columns), 50) {
		i := g.columns[random.IntN(len(g.columns))]
		if i.used && i.degree == 1 && i.k.P > 2 && (q == nil || i.k != q.k) && !slices.Contains(taken, i) {
			return i
		}
	}
	return nil
}

// cut passes to the part of a lattice within the frame that lies in an ideal of degree 1.
func (i *ideal) cut(l *lattice.Lattice) {
	form := make([]uint64, len(l.Rows))
	for j, x := range l.Change {
		form[j] = i.value(i.forms[0], x)
	}
	if pivot := lattice.Normalize(i.k, form); pivot >= 0 {
		l.Restrict(i.k.P, [][]uint64{form}, []int{pivot})
	}
}

// usefulIndex returns the least i for which the vectors up to i, of 𝔮Λ, do not all lie
// in pΛ, in 𝔮²Λ, or in another ideal above p that is not allowed.
func (g *Group) usefulIndex(q *ideal, basis [][]int64, d demand) (index int) {
	skip := func(useless func([]int64) bool) {
		i := 0
		for i < g.n-1 && useless(basis[i]) {
			i++
		}
		index = max(index, i)
	}
	skip(func(x []int64) bool { return content(x) != 1 })
	if q.k.P <= uint64(g.bound) || q.k.Int(g.disc) == 0 {
		skip(func(x []int64) bool { return g.valuation(q, x) > 1 })
	}
	for _, i := range g.above(q.k.P, q.degree > 1).ideals {
		if i != q && !d.allowed(i) && (i.degree == 1 || q.degree > 1) {
			skip(i.holds)
		}
	}
	return index
}

// genericIndex returns the least i for which the ratios of the vectors up to i
// generate the field: they tell the first embedding from every other.
func (o *order) genericIndex(images [][]float64) (index int) {
	same := func(i, k int, conjugate bool) bool {
		a, b := o.at(images[i], k), o.at(images[0], k)
		if conjugate {
			a, b = cmplx.Conj(a), cmplx.Conj(b)
		}
		a, b = a*o.at(images[0], 0), b*o.at(images[i], 0)
		return math.Abs(real(a-b))+math.Abs(imag(a-b)) < 1e-9*(math.Abs(real(a))+math.Abs(imag(a)))
	}
	for c := 1; c < o.n; c++ {
		k, i := o.place(c), 1
		for i < o.n-1 && same(i, k, c != o.coordinate(k)) {
			i++
		}
		index = max(index, i)
	}
	return index
}

// box returns about the given number of short vectors. It avoids those that lie in
// a subfield, up to a factor, since they soon give nothing new.
func (p *pool) box(size float64) box.Box {
	if b := box.New(p.lengths, len(p.lengths), size); p.generic == 1 && b.Span[1] > 1 {
		return b
	}
	return box.Using(p.generic, p.lengths, len(p.lengths), size)
}
