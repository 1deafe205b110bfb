package descent

import (
	"math/big"
	"math/rand/v2"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
)

// A completion is a real or finite place of a field, with coordinates on its
// multiplicative group modulo squares. At a finite place, coordinate 0 is the
// parity of the valuation.
type completion struct {
	field     *field
	dim       int
	embedding int // counts from 1 at a real place, and is otherwise 0

	p     *big.Int
	prime pari.Gen
	e, f  int

	// The first use of class sets one of these, so it must not be in a Scope.
	words    *residueField // at an odd prime that fits a word
	residues pari.Gen      // at a larger one
	units    *dyadic       // above 2
	tau      []int         // above 2: the columns of PARI's matrix of 2τ; see splitMod8
}

func newCompletion(f *field, p *big.Int, prime pari.Gen) *completion {
	c := &completion{field: f, dim: 2, p: p, prime: prime, e: prime.At(2).Small(), f: prime.At(3).Small()}
	if p.Bit(0) == 0 {
		c.dim += c.e * c.f
	}
	return c
}

func (c *completion) valuation(x pari.Gen) int {
	return c.field.s.Call("nfeltval", c.field.NF, x, c.prime).Small()
}

// marked reports whether x is negative, or is not a unit.
func (c *completion) marked(x pari.Gen) bool {
	if c.p != nil {
		return c.valuation(x) > 0
	}
	s := c.field.s
	return s.Call("nfeltsign", c.field.NF, x, s.Small(c.embedding)).Small() < 0
}

// class returns the coordinates of x.
func (c *completion) class(x pari.Gen) (class f2.Vec) {
	s, nf := c.field.s, c.field.NF
	switch {
	case c.p == nil:
		if c.marked(x) {
			class.Flip(0)
		}
	case c.p.Bit(0) == 1:
		if c.words == nil && c.p.BitLen() < 31 {
			c.words = newResidueField(c)
		}
		if c.words != nil {
			return c.words.class(c, x)
		}
		if c.residues == (pari.Gen{}) {
			c.residues = s.Call("nfmodprinit", nf, c.prime)
		}
		s.Scope(func() {
			class = f2.Vec{uint64(s.Call("(K, x, P, m)->my(u, v = nfeltval(K, x, P, &u)); v % 2 + 2 * !issquare(nfmodpr(K, u, m))",
				nf, x, c.prime, c.residues).Small())}
		})
	default:
		if c.units == nil {
			c.units = newDyadic(c)
		}
		valuation, unit := c.splitMod8(x)
		if class = c.units.class(unit); valuation%2 == 1 {
			class.Flip(0)
		}
	}
	return class
}

// classAt returns the coordinates of x at each completion, one after another.
func classAt(list []*completion, x pari.Gen) (class f2.Vec) {
	offset := 0
	for _, c := range list {
		class.AddShifted(c.class(x), offset)
		offset += c.dim
	}
	return class
}

// localBasis returns small elements of one field whose classes are a basis for
// the product of some of its completions, all real or all above one prime.
func localBasis(list []*completion) (basis []pari.Gen) {
	var span f2.Span
	dim := 0
	offer := func(x pari.Gen) {
		if span.Add(classAt(list, x)) == nil {
			basis = append(basis, x)
		}
	}
	f := list[0].field
	for _, c := range list {
		if dim += c.dim; c.p != nil {
			offer(f.s.Call("nfalgtobasis", f.NF, c.prime.At(1)))
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for try := 0; span.Dim() < dim; try++ {
		size, column := 1+try/8, make([]int, f.Degree)
		for i := range column {
			column[i] = random.IntN(2*size+1) - size
		}
		if column[0] == 0 {
			column[0] = 1
		}
		offer(f.s.Col(pari.Map(column, f.s.Small)...))
	}
	return basis
}
