package prover

import (
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/dual"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/relation"
)

// keptForms bounds the forms that a Prover remembers.
const keptForms = 4

// A sharedForm is the work that depends on a curve only up to twists.
type sharedForm struct {
	original zx.Poly // primitive, with a positive leading coefficient
	model.Form
	factors   []zx.Poly // of Form.F, by increasing degree
	relations atomic.Pointer[relation.Algebra]
}

// A formCache keeps the most recent forms. The zero formCache is empty.
type formCache struct {
	mu    sync.Mutex
	forms []*sharedForm
}

// get returns the form of a primitive f of even degree, or of −f.
func (c *formCache) get(s *pari.Session, f zx.Poly) *sharedForm {
	if zx.Lead(f).Sign() < 0 {
		f = zx.Scale(f, big.NewInt(-1))
	}
	if form := c.recall(f, nil); form != nil {
		return form
	}
	form := &sharedForm{original: f, Form: model.Reduce(s, f)}
	form.factors = dual.Factors(s, form.F)
	return c.recall(f, form)
}

// recall returns the kept form of f. If there is none, it keeps and returns fresh.
func (c *formCache) recall(f zx.Poly, fresh *sharedForm) *sharedForm {
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.forms, func(form *sharedForm) bool { return zx.Equal(form.original, f) }); i >= 0 {
		fresh = c.forms[i]
		c.forms = slices.Delete(c.forms, i, i+1)
	}
	if fresh != nil {
		c.forms = append(slices.Delete(c.forms, 0, max(len(c.forms)+1-keptForms, 0)), fresh)
	}
	return fresh
}

// algebra returns the relations of the form, or nil if they are out of reach.
// Each twist adds a few of its own, so a crowded algebra is started afresh.
func (form *sharedForm) algebra(s *pari.Session) *relation.Algebra {
	kept := form.relations.Load()
	if kept != nil && !kept.Crowded() {
		return kept
	}
	form.relations.CompareAndSwap(kept, dual.NewAlgebra(s, form.F, form.factors, local.SquarePrimes(s, form.F)))
	return form.relations.Load()
}
