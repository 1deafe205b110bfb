package strategy

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/local/field"
	"github.com/twocover/twocover/prover/internal/local/rational"
	"github.com/twocover/twocover/prover/internal/model"
)

// placesOverQ and placesOverField are the steps of Prove that test the places.
var (
	placesOverQ = []step[*overQ]{
		{"local solubility", (*overQ).smallPoint},
		{"", (*overQ).smallPlacesIfNearlyMinimal},
		{"reducing the model", (*overQ).rationalRoot},
		{"factoring the content", (*overQ).smallPointOnReducedModel},
		{"local solubility at large primes", (*overQ).otherPlaces},
	}
	placesOverField = []step[*overField]{
		{"", (*overField).quickSearch},
		{"local solubility", (*overField).smallPlaces},
		{"local solubility at large primes", (*overField).largePlaces},
	}
)

// A Place is a prover.Place.
type Place struct {
	Name        string
	Prime       *big.Int
	Certificate []byte
}

// A placeList gathers places, also from work that has been left behind.
type placeList struct {
	mu      sync.Mutex
	places  []Place
	omitted error // why a place is not on the list
}

func (l *placeList) add(place Place) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !slices.ContainsFunc(l.places, func(other Place) bool { return other.Name == place.Name }) {
		l.places = append(l.places, place)
	}
}

// addEmpty lists a place at which the claim of f finds no point, if the verifier agrees.
func (l *placeList) addEmpty(f *proof, v local.Place) {
	result, err := f.prover.verifiedResult(&f.cert)
	switch {
	case err != nil:
		f.s.Fail(err)
	case result.Outcome == Local:
		l.add(Place{v.String(), v.Prime(), result.Certificate})
	default:
		l.mu.Lock()
		defer l.mu.Unlock()
		l.omitted = fmt.Errorf("at the place %v, %s", v, result.Reason)
	}
}

// Places returns the places without points, real ones first and then by their
// primes. With an error, there may be more.
func (p *Prover) Places(ctx context.Context, curve arith.Curve) ([]Place, error) {
	return p.listPlaces(ctx, curve, func(f *proof, _ *placeList) {
		if f.curve.K.IsQ() {
			run(f.overQ(0), placesOverQ)
		} else {
			run(f.overField(), placesOverField)
		}
	})
}

// PlacesAbove returns the places above a prime, or the real ones if it is nil. Those
// without points have a certificate.
func (p *Prover) PlacesAbove(ctx context.Context, curve arith.Curve, prime *big.Int) ([]Place, error) {
	return p.listPlaces(ctx, curve, func(f *proof, list *placeList) {
		if f.enter("local solubility"); prime != nil && (prime.Sign() <= 0 || !f.s.IsProbablePrime(prime)) {
			f.s.Fail(fmt.Errorf("%v is not a prime", prime))
		}
		if f.curve.K.IsQ() {
			q := f.overQ(0)
			primitive, _ := zx.Primitive(q.g.F)
			if q.smallPoint() || model.FarFromMinimal(f.s, primitive) && (q.rationalRoot() || q.smallPointOnReducedModel()) || !q.g.Cover(prime).Empty() {
				list.add(Place{Name: rational.NewPlace(f.s, prime).String(), Prime: prime})
			} else {
				q.insoluble(slices.Values([]*rational.Cover{q.g.Cover(prime)}))
			}
			return
		}
		k := f.overField()
		k.base = field.NewBase(f.s, k.k)
		places := k.base.Real()
		if prime != nil {
			places = k.base.Above(prime)
		}
		for _, v := range places {
			if empty := field.Obstruction(v, f.curve.G); empty == nil {
				list.add(Place{Name: v.String(), Prime: prime})
			} else {
				k.insoluble(slices.Values([]local.Cover{empty}))
			}
		}
	})
}

func (p *Prover) listPlaces(ctx context.Context, curve arith.Curve, work func(*proof, *placeList)) ([]Place, error) {
	w, cancel := p.watch(ctx)
	defer cancel()
	list := new(placeList)
	_, err := attempt(p, w, curve, func(f *proof) (struct{}, error) {
		f.emptyPlace = func(v local.Place) { list.addEmpty(f, v) }
		work(f, list)
		return struct{}{}, nil
	})
	list.mu.Lock()
	defer list.mu.Unlock()
	places := slices.SortedStableFunc(slices.Values(list.places), func(a, b Place) int {
		return cmp.Or(a.Prime, new(big.Int)).Cmp(cmp.Or(b.Prime, new(big.Int)))
	})
	return places, cmp.Or(w.explain(err), list.omitted)
}
