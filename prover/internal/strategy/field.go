package strategy

import (
	"iter"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nfpoints"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/local/field"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/shrink"
)

// stepsOverField are the strategy of Prove over a number field. Nothing hard is factored
// until the full search has failed.
var stepsOverField = []step[*overField]{
	{"", (*overField).quickSearch},
	{"", (*overField).reduce},
	{"local solubility", (*overField).smallPlaces},
	{"", (*overField).fullSearch},
	{"local solubility at large primes", (*overField).largePlaces},
	{"", (*overField).classGroups},
}

// An overField is the work on a curve over a number field.
type overField struct {
	*proof
	k    *parinf.Field
	base local.Base // made by smallPlaces
	// The steps work on the model g, to which change leads from the user's.
	g      nf.Poly
	change *certificate.Model
	moved  *certificate.Model // from curve.G to g, or nil
}

func (f *proof) overField() *overField {
	k := parinf.New(f.s, f.curve.K)
	f.curve.Shrink(f.s)
	return &overField{proof: f, k: k, g: f.curve.G, change: f.curve.Change()}
}

func (f *overField) quickSearch() bool { return f.search(min(f.prover.SearchHeight, quickSearch)) }

// reduce moves to a minimal and reduced model, and searches that.
func (f *overField) reduce() bool {
	if !shrink.IsLarge(f.k.K, f.g) {
		return false
	}
	f.enter("reducing the model")
	if f.g, f.moved = shrink.Model(f.s, f.k, f.g); f.moved == nil {
		return false
	}
	f.change = f.curve.ChangeTo(f.moved)
	return f.searchOn(f.g, f.moved, min(f.prover.SearchHeight, quickSearch))
}

func (f *overField) smallPlaces() bool {
	f.base = field.NewBase(f.s, f.k)
	return f.insoluble(field.SmallObstructions(f.base, f.g))
}

func (f *overField) fullSearch() bool {
	return f.prover.SearchHeight > quickSearch && f.search(f.prover.SearchHeight)
}

func (f *overField) largePlaces() bool {
	return f.insoluble(field.LargeObstructions(f.base, f.g))
}

// classGroups is the paper's descent.
func (f *overField) classGroups() bool {
	set := f.descend(f.base, f.g)
	return set != nil && f.noPoints(set.NoPoints(f.s, f.k, f.base), f.change)
}

// search tries both models, since heights differ.
func (f *overField) search(height int) bool {
	return f.moved != nil && f.searchOn(f.g, f.moved, height) || f.searchOn(f.curve.G, nil, height)
}

func (f *overField) searchOn(g nf.Poly, change *certificate.Model, height int) bool {
	f.enter("searching for points")
	for found := range nfpoints.Search(f.s, f.k, g, height) {
		return f.point(f.k, model.X{Infinite: found.Infinite, Value: found.X}.Before(f.k.K, change))
	}
	return false
}

func (f *overField) insoluble(empty iter.Seq[local.Cover]) bool {
	for cover := range empty {
		if f.obstructed(cover.Place(), f.base.Record([]local.Image{{Cover: cover}}), f.change) {
			return true
		}
	}
	return false
}
