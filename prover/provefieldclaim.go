package prover

import (
	"errors"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/obstruct"
)

// errNoDual reports what only a wrong class group or a bug can cause.
var errNoDual = errors.New("the fake 2-Selmer set came out empty, yet the elements of A(2,T) do not obstruct")

// A claimWriter writes no-points claims for a curve over a number field. Over Q,
// only obstructing is used, which needs no k.
type claimWriter struct {
	s     *pari.Session
	k     *parinf.Field
	base  local.Base
	curve scaledCurve
}

// localClaim returns the claim of an empty cover.
func (w claimWriter) localClaim(empty local.Cover) *certificate.NoPoints {
	return &certificate.NoPoints{Model: w.curve.model(), Places: w.base.Record([]local.Image{{Cover: empty}})}
}

// obstructing returns a few elements that obstruct an empty set that is not
// Insoluble, and the primes at which they may ramify.
func (w claimWriter) obstructing(set *descent.Set) (elements []nf.Poly, primes []*big.Int, err error) {
	dual := set.Dual(w.s, w.base)
	var sets []obstruct.Set
	for _, v := range w.places(dual.Primes) {
		sets = append(sets, localValues(v.Cover(w.curve.g), dual.Elements))
	}
	subsets, ok := obstruct.Find(len(dual.Elements), sets, w.s.Check)
	if !ok {
		return nil, nil, errNoDual
	}
	for _, subset := range subsets {
		elements = append(elements, dual.Product(subset))
	}
	return elements, dual.Primes, nil
}

// descentClaim returns the claim of an empty set that is not Insoluble.
func (w claimWriter) descentClaim(set *descent.Set) (*certificate.NoPoints, error) {
	elements, primes, err := w.obstructing(set)
	if err != nil {
		return nil, err
	}
	claim := &certificate.NoPoints{Model: w.curve.model()}
	for _, l := range elements {
		claim.Elements = append(claim.Elements, certificate.Element{Poly: l})
	}
	var images []local.Image
	for _, v := range w.places(w.support(elements, primes)) {
		images = append(images, local.Image{Cover: v.Cover(w.curve.g), Elements: elements})
	}
	claim.Places = w.base.Record(images)
	return claim, nil
}

// places returns the real places, and those above the primes.
func (w claimWriter) places(primes []*big.Int) []local.Place {
	places := slices.Clone(w.base.Real())
	for _, p := range primes {
		places = append(places, w.base.Above(p)...)
	}
	return places
}

// support returns the primes that a claim must list: 2, and those at which a is
// not integral, or the leading coefficient of g or the norm of an element is no
// unit. Elsewhere every value is 0. It divides by the known primes before it
// factors anything.
func (w claimWriter) support(elements []nf.Poly, known []*big.Int) (primes []*big.Int) {
	k := w.k.K
	numbers := []*big.Int{big.NewInt(2), k.Norm(nf.Lead(w.curve.g)).Num()}
	if m := nf.Raise(k.Modulus()); !k.IsQ() {
		numbers = append(numbers, nf.Denominator(nf.Q.PolyScale(m, nf.Q.Inv(nf.Lead(m)))))
	}
	for _, l := range elements {
		numbers = append(numbers, k.Norm(w.k.Norm(w.curve.g, l)).Num())
	}
	for _, n := range numbers {
		primes = zx.Union(primes, w.s.PrimeDivisors(n, slices.Concat(known, primes)...))
	}
	return primes
}

// localValues returns the values that the points of a cover take on elements.
func localValues(cover local.Cover, elements []nf.Poly) obstruct.Set {
	patches := cover.Patches()
	set := make(obstruct.Set, len(patches))
	for i, patch := range patches {
		set[i] = make([]f2.Vec, len(patch))
	}
	for bit, l := range elements {
		for i, pairings := range cover.Pair(l) {
			for j, minus := range pairings {
				if minus {
					set[i][j].Flip(bit)
				}
			}
		}
	}
	return set
}
