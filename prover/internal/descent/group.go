package descent

import (
	"errors"
	"math/big"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/numfield"
)

// errInconsistent reports what only a wrong class group or a bug can cause.
var errInconsistent = errors.New("internal error: the descent contradicts itself")

// A group is A(2,S) with a basis, which is that of each field in turn. A vector
// stands for the product of the generators that it selects.
type group struct {
	*algebra
	support
	parts []part
	dim   int
	// scalarBasis is a basis of k(2,S) for even degree, and empty for odd degree.
	// scalars has the logarithm of each.
	scalarBasis []nf.Elem
	scalars     f2.Span
	classes     map[*completion][]f2.Vec // of the generators of its field
}

// A part is L(2,S) for one field L of A.
type part struct {
	support []*completion // the places above S
	*numfield.Basis
	offset int // the index in the group of the first
	// An element is determined by its classes at the witnesses, and span has
	// those of each generator.
	witnesses []*completion
	span      f2.Span
}

// newGroup returns A(2,S), where S must generate the class group of k modulo
// squares. It computes the generators of each field unless they are given.
func newGroup(a *algebra, set support, saved []numfield.SavedBasis) *group {
	g := &group{algebra: a, support: set, classes: map[*completion][]f2.Vec{}}
	for i, f := range a.fields {
		p := part{offset: g.dim, support: a.placesIn(set, i)}
		if saved == nil {
			p.Basis = f.Basis(ideals(p.support))
		} else {
			p.Basis = f.Restore(saved[i], ideals(p.support))
		}
		g.dim += len(p.Elements)
		g.parts = append(g.parts, p)
		g.findWitnesses(i)
	}
	if a.even() {
		g.scalarBasis = a.ground.scalars(set)
		for _, c := range g.scalarBasis {
			g.scalars.Add(g.log(a.element(nf.Poly{c})))
		}
	}
	return g
}

// placesIn returns the completions of field i above S.
func (a *algebra) placesIn(set support, i int) []*completion {
	return set.in(a.fields[i], func(u nf.Elem) pari.Gen { return a.element(nf.Poly{u})[i] })
}

// save returns the generators, as newGroup takes them.
func (g *group) save() (saved []numfield.SavedBasis) {
	for _, p := range g.parts {
		saved = append(saved, p.Save())
	}
	return saved
}

// generatorClasses returns the classes of the generators of field i at c.
func (g *group) generatorClasses(i int, c *completion) []f2.Vec {
	if g.classes[c] == nil {
		for _, x := range g.parts[i].Elements {
			g.classes[c] = append(g.classes[c], c.class(x))
		}
	}
	return g.classes[c]
}

// witnessBound is far above the primes that generate any class group within reach.
const witnessBound = 1 << 17

// findWitnesses picks completions of field i that tell its elements apart. By
// class field theory there are enough among the real ones and those at S, once
// S generates the class group modulo squares.
func (g *group) findWitnesses(i int) {
	p, f := &g.parts[i], g.fields[i]
	var characters f2.Span
	offer := func(list []*completion) {
		for _, c := range list {
			before := characters.Dim()
			if before == len(p.Elements) {
				return
			}
			for _, row := range f2.Transpose(g.generatorClasses(i, c), c.dim) {
				characters.Add(row)
			}
			if characters.Dim() > before {
				p.witnesses = append(p.witnesses, c)
			}
		}
	}
	offer(f.completionsOver(cheapFirst(g.primes)))
	for q := range primesUpTo(witnessBound) {
		if characters.Dim() == len(p.Elements) {
			break
		}
		offer(f.completions(new(big.Int).SetUint64(q)))
	}
	if characters.Dim() < len(p.Elements) {
		g.s.Fail(errInconsistent)
	}
	for j := range p.Elements {
		var class f2.Vec
		offset := 0
		for _, c := range p.witnesses {
			class.AddShifted(g.classes[c][j], offset)
			offset += c.dim
		}
		p.span.Add(class)
	}
}

// log returns the vector of an element of A(2,S).
func (g *group) log(x element) (v f2.Vec) {
	for i := range g.parts {
		p := &g.parts[i]
		rest, subset := p.span.Reduce(classAt(p.witnesses, x[i]))
		if !rest.IsZero() {
			g.s.Fail(errInconsistent)
		}
		v.AddShifted(subset, p.offset)
	}
	return v
}

// quotient returns the indices of generators that are a basis modulo scalars.
// They span exactly the vectors that scalars.Reduce leaves.
func (g *group) quotient() (indices []int) {
	for i := range g.dim {
		if rest, _ := g.scalars.Reduce(f2.Unit(i)); rest.Bit(i) {
			indices = append(indices, i)
		}
	}
	return indices
}

// pointElement returns c and c·μ(x), for a scalar c that puts it in A(2,S).
func (g *group) pointElement(x model.X) (nf.Elem, nf.Poly) {
	c := nf.Int64(1)
	if g.even() && !x.Infinite {
		c = g.ground.denominator(x.Value, g.support)
	}
	return c, g.k.K.PolyScale(mu(g.k.K, g.g, x), c)
}

// classOf returns the class of the points at x, modulo scalars.
func (g *group) classOf(x model.X) f2.Vec {
	_, poly := g.pointElement(x)
	class, _ := g.scalars.Reduce(g.log(g.element(poly)))
	return class
}

// reduced returns a small element with the vector v.
func (g *group) reduced(v f2.Vec) element {
	x := g.one()
	for i := range g.fields {
		p := &g.parts[i]
		var subset f2.Vec
		for j := range p.Elements {
			if v.Bit(p.offset + j) {
				subset.Flip(j)
			}
		}
		if !subset.IsZero() {
			x[i] = p.Small(subset)
		}
	}
	return x
}
