package prover

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nfpoints"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local"
)

// quickFieldSearch is the height of the search that comes before the local tests.
const quickFieldSearch = 200

// decideOverField goes from cheap tests to costly ones. Nothing is factored until the
// full search has failed.
func (f *proof) decideOverField(s *pari.Session) error {
	k, height := parinf.New(s, f.curve.k), f.prover.options.SearchHeight
	f.curve.shrink(s)
	if f.findPoint(s, k, min(height, quickFieldSearch)) {
		return nil
	}
	w := claimWriter{s, k, local.FieldBase(s, k), f.curve}
	f.enter("local solubility")
	empty := local.SmallFieldObstruction(w.base, f.curve.g)
	if empty == nil {
		if height > quickFieldSearch && f.findPoint(s, k, height) {
			return nil
		}
		f.enter("local solubility at large primes")
		empty = local.LargeFieldObstruction(w.base, f.curve.g)
	}
	if empty != nil {
		f.cert.NoPoints = w.localClaim(empty)
		return nil
	}
	set := f.descend(s, w.base, f.curve.g)
	if set == nil {
		return nil
	}
	claim, err := w.descentClaim(set)
	f.cert.NoPoints = claim
	return err
}

func (f *proof) findPoint(s *pari.Session, k *parinf.Field, height int) bool {
	f.enter("searching for points")
	for found := range nfpoints.Search(s, k, f.curve.g, height) {
		point := f.curve.knownPoint(s, k, descent.X{Infinite: found.Infinite, Value: found.X})
		f.cert.Point = &point
		return true
	}
	return false
}

// shrink divides the model by the square part of the greatest common divisor of
// its coordinates, as far as that shows without hard factoring.
func (c *scaledCurve) shrink(s *pari.Session) {
	content := new(big.Int)
	for _, coordinate := range slices.Concat(c.g...) {
		content.GCD(nil, nil, content, coordinate.Num())
	}
	root := s.Call("(n)->my(F = factor(n, 10^4)); factorback(F[, 1], F[, 2] \\ 2)", s.Int(content)).Int()
	c.scale = c.k.Div(c.scale, nf.Int(root))
	c.g = c.k.PolyScale(c.r, c.k.Mul(c.scale, c.scale))
}

// model returns the change from the user's model to g.
func (c scaledCurve) model() *certificate.Model {
	if one := nf.Int64(1); !nf.Equal(c.scale, one) {
		return &certificate.Model{A: one, D: one, Scale: c.scale}
	}
	return nil
}
