package strategy

import (
	"iter"

	"github.com/twocover/twocover/internal/arith/nfpoints"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/local/field"
	"github.com/twocover/twocover/prover/internal/model"
)

// stepsOverField are the strategy of Prove over a number field. Nothing is factored
// until the full search has failed.
var stepsOverField = []step[*overField]{
	{"", (*overField).quickSearch},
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
}

func (f *proof) overField() *overField {
	k := parinf.New(f.s, f.curve.K)
	f.curve.Shrink(f.s)
	return &overField{proof: f, k: k}
}

func (f *overField) quickSearch() bool { return f.search(min(f.prover.SearchHeight, quickSearch)) }

func (f *overField) smallPlaces() bool {
	f.base = field.NewBase(f.s, f.k)
	return f.insoluble(field.SmallObstructions(f.base, f.curve.G))
}

func (f *overField) fullSearch() bool {
	return f.prover.SearchHeight > quickSearch && f.search(f.prover.SearchHeight)
}

func (f *overField) largePlaces() bool {
	return f.insoluble(field.LargeObstructions(f.base, f.curve.G))
}

// classGroups is the paper's descent.
func (f *overField) classGroups() bool {
	set := f.descend(f.base, f.curve.G)
	return set != nil && f.noPoints(set.NoPoints(f.s, f.k, f.base), f.curve.Change())
}

func (f *overField) search(height int) bool {
	f.enter("searching for points")
	for found := range nfpoints.Search(f.s, f.k, f.curve.G, height) {
		return f.point(f.k, model.X{Infinite: found.Infinite, Value: found.X})
	}
	return false
}

func (f *overField) insoluble(empty iter.Seq[local.Cover]) bool {
	for cover := range empty {
		if f.obstructed(cover.Place(), f.base.Record([]local.Image{{Cover: cover}}), f.curve.Change()) {
			return true
		}
	}
	return false
}
