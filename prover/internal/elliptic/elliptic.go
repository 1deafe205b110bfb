// Package elliptic bounds the rank of an elliptic curve over a number field, by a 2-descent
// and a search for points on its 2-coverings. docs/certificate-elliptic.md specifies the proof.
package elliptic

import (
	"errors"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local/field"
	"github.com/twocover/twocover/prover/internal/quartic"
)

// errInconsistent reports what only a wrong class group or a bug can cause.
var errInconsistent = errors.New("internal error: the class of a point is not in the Selmer group")

// Options set the effort of Descend. Any may be zero.
type Options struct {
	// Certify insists on a proof without GRH.
	Certify  bool
	Progress func(stage string)
	Cache    *descent.Cache
}

// A Curve is y² = R over a number field k, with its 2-Selmer group and the points that are
// known. It outlives its session, and one goroutine uses it at a time.
type Curve struct {
	// Bound is the upper bound on the rank, and Torsion the dimension of E(k)[2].
	Bound, Torsion int
	// GRH is true if Bound rests on it.
	GRH bool
	// Points are independent in E(k)/2E(k), and their span holds the torsion.
	Points []certificate.Point

	model
	selmer *descent.Selmer
	cache  *descent.Cache
	// points are the Points on the model, and explained has their classes, on the basis of the
	// Selmer group.
	points    []point
	explained f2.Span
	open      []f2.Vec                   // a basis of the classes that may have points
	quartics  map[string]quartic.Quartic // by class
	pairing   *pairing                   // once Pair has worked
	search    search
	claim     *certificate.Elliptic // without its model and points, once it has been made
}

// Descend computes the Selmer group of y² = cubic, which is squarefree, over a field that has a
// polynomial, so that Q must be given as Q[a]/(a). It finds no points but torsion. Errors fail the session.
func Descend(s *pari.Session, base nf.Field, cubic nf.Poly, o Options) *Curve {
	e := &Curve{cache: o.Cache, quartics: map[string]quartic.Quartic{}}
	s.Scope(func() {
		k := parinf.New(s, base)
		e.model = newModel(s, k, cubic)
		e.selmer = descent.Cubic(s, field.NewBase(s, k), e.g, descent.Options{Certify: o.Certify, Progress: o.Progress, Cache: o.Cache})
		e.Bound, e.Torsion, e.GRH = len(e.selmer.Basis)-e.selmer.Torsion, e.selmer.Torsion, e.selmer.GRH
		for i := range e.selmer.Basis {
			e.open = append(e.open, f2.Unit(i))
		}
		for _, x := range k.Roots(e.g) {
			e.add(s, k, point{x: x})
		}
	})
	return e
}

// SelmerRank returns the dimension of the Selmer group.
func (e *Curve) SelmerRank() int { return len(e.selmer.Basis) }

// Lower returns the lower bound on the rank.
func (e *Curve) Lower() int { return max(len(e.Points)-e.Torsion, 0) }

// Spans reports whether the Points are shown to span E(k)/2E(k).
func (e *Curve) Spans() bool { return len(e.Points) == e.Bound+e.Torsion }

// Add takes the x of points of the curve, passes over any other, and returns Spans. A point
// raises the lower bound if it is independent of the known ones.
func (e *Curve) Add(s *pari.Session, xs ...nf.Elem) (spans bool) {
	s.Scope(func() {
		k := parinf.New(s, e.k)
		for _, x := range xs {
			if p, ok := e.lift(k, e.here(x)); ok {
				e.add(s, k, p)
			}
		}
	})
	return e.Spans()
}

// maxHalvings ends the work on a point that depends on the known ones. Each halving takes three
// quarters from the part of its height that they do not explain.
const maxHalvings = 12

// add halves the difference of p and the known points of its class, until the class is new.
func (e *Curve) add(s *pari.Session, k *parinf.Field, p point) {
	seen := map[string]bool{}
	for len(seen) < maxHalvings && !seen[nf.Format(p.x)] && !e.Spans() {
		seen[nf.Format(p.x)] = true
		class := e.class(s, k, p)
		rest, known := e.explained.Reduce(class)
		if !rest.IsZero() {
			e.explained.Add(class)
			e.points, e.Points = append(e.points, p), append(e.Points, e.there(p))
			return
		}
		for i := range known.Ones {
			p = e.difference(p, e.points[i])
		}
		if p.infinite {
			return
		}
		p = e.half(s, k, p)
	}
}

// class returns that of an affine point, on the basis of the Selmer group.
func (e *Curve) class(s *pari.Session, k *parinf.Field, p point) (class f2.Vec) {
	n := len(e.selmer.Basis)
	s.Scope(func() {
		vectors, ok := quartic.Characters(s, k, e.g, append(e.selmer.Basis[:n:n], e.mu(p)), func(vectors []f2.Vec, _ int) bool {
			return len(f2.Kernel(vectors[:n])) == 0
		})
		relations := f2.Kernel(vectors)
		if !ok || len(relations) != 1 {
			s.Fail(errInconsistent)
		}
		class = f2.Sum(relations[0], f2.Unit(n))
	})
	return class
}

// Prepare writes the descent, or says why its span is out of reach.
func (e *Curve) Prepare(s *pari.Session) (err error) {
	if e.claim != nil {
		return nil
	}
	s.Scope(func() {
		k := parinf.New(s, e.k)
		var claim *certificate.Elliptic
		if claim, err = e.selmer.Claim(s, field.NewBase(s, k)); err == nil {
			claim.Sha = e.claimSha(s, k, e.pairing, claim.Generators)
			e.claim = claim
		}
	})
	return err
}

// Claim returns the descent that Prepare has written, with all that has been found since.
func (e *Curve) Claim() *certificate.Elliptic {
	claim := *e.claim
	claim.Model, claim.Points = e.change(claim.Sha != nil), e.Points[:len(e.Points):len(e.Points)]
	return &claim
}
