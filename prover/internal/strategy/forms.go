package strategy

import (
	"math/big"
	"sync/atomic"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/dual"
	"github.com/twocover/twocover/prover/internal/local/rational"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/relation"
)

// keptForms bounds the forms that a Prover remembers.
const keptForms = 4

// A sharedForm is the work that depends on a curve only up to twists.
type sharedForm struct {
	model.Form
	factors   []zx.Poly // of Form.F, by increasing degree
	relations atomic.Pointer[relation.Algebra]
}

// form returns the form of a primitive f of even degree, or of −f.
func (p *Prover) form(s *pari.Session, f zx.Poly) *sharedForm {
	if zx.Lead(f).Sign() < 0 {
		f = zx.Scale(f, big.NewInt(-1))
	}
	var key []byte
	for _, c := range f {
		key = append(c.Append(key, 16), ' ')
	}
	return p.forms.Get(s, string(key), keptForms, func() *sharedForm {
		form := model.Reduce(s, f)
		return &sharedForm{Form: form, factors: dual.Factors(s, form.F)}
	})
}

// algebra returns the relations of the form, or nil if they are out of reach.
// Each twist adds a few of its own, so a crowded algebra is started afresh.
func (form *sharedForm) algebra(s *pari.Session) *relation.Algebra {
	kept := form.relations.Load()
	if kept != nil && !kept.Crowded() {
		return kept
	}
	form.relations.CompareAndSwap(kept, dual.NewAlgebra(s, form.F, form.factors, rational.SquarePrimes(s, form.F)))
	return form.relations.Load()
}
