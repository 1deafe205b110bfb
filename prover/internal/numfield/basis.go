package numfield

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/relation/units"
)

// A Basis is one of L(2,S), inside the session of its field.
type Basis struct {
	// Elements are small, unless they come from PARI's class group: see Small.
	Elements []pari.Gen

	field   *Field
	support []pari.Gen
	SavedBasis
	// short has the reductions of long products, and shortened their subsets.
	short     []pari.Gen
	shortened f2.Span
}

// A SavedBasis outlives its session.
type SavedBasis struct {
	relations *units.Basis // nil if the elements come from PARI
	elements  *pari.Saved  // set by Save
}

// Basis returns one of L(2,S), given the prime ideals of S. That it spans rests on
// GRH, unless Prove has returned false. It must not be in a Scope.
func (f *Field) Basis(support []pari.Gen) *Basis {
	b := &Basis{field: f, support: support}
	var columns [][]*big.Int
	if f.Degree == 1 {
		columns = append(columns, []*big.Int{big.NewInt(-1)})
		for _, prime := range support {
			columns = append(columns, []*big.Int{prime.At(0).Int()})
		}
	} else if f.byPARI || f.withRelations(func(g *units.Group) (err error) {
		b.relations, err = g.Basis(f.s, f.NF, support)
		for i := 0; err == nil && i < b.relations.Dim(); i++ {
			columns = append(columns, nil)
			columns[i], err = b.relations.Product(f.s, f.NF, f2.Unit(i))
		}
		return err
	}) != nil {
		if f.proved {
			f.Certify()
		}
		b.relations, b.Elements = nil, f.classGroupBasis(support)
		return b
	}
	b.Elements = pari.Map(columns, f.column)
	return b
}

func (f *Field) column(x []*big.Int) pari.Gen { return f.s.Col(pari.Map(x, f.s.Int)...) }

// Save returns what Restore needs.
func (b *Basis) Save() SavedBasis {
	return SavedBasis{b.relations, b.field.s.Save(b.field.s.Vec(b.Elements...))}
}

// Restore returns a basis that was saved with the same support.
func (f *Field) Restore(saved SavedBasis, support []pari.Gen) *Basis {
	return &Basis{Elements: f.s.Load(saved.elements).Items(), field: f, support: support, SavedBasis: saved}
}

// longElement is the size in bits from which reducing an element is slow.
const longElement = 200

// Small returns a small element of the class of a product of the Elements. It must not
// be in a Scope.
func (b *Basis) Small(subset f2.Vec) pari.Gen {
	f := b.field
	if f.Degree == 1 || subset.IsZero() || b.relations != nil && subset.Weight() == 1 {
		return f.Product(b.Elements, subset)
	}
	var x []*big.Int
	if b.relations != nil && f.withRelations(func(*units.Group) (err error) {
		x, err = b.relations.Product(f.s, f.NF, subset)
		return err
	}) == nil {
		return f.column(x)
	}
	if rest, factors := b.shortened.Reduce(subset); rest.IsZero() {
		return f.Reduce(f.Product(b.short, factors), b.support)
	}
	product := f.Product(b.Elements, subset)
	small := f.Reduce(product, b.support)
	if f.s.Call("exponent", product).Small() > longElement {
		b.shortened.Add(subset)
		b.short = append(b.short, small)
	}
	return small
}
