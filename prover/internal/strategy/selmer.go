package strategy

import (
	"context"
	"fmt"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/local/field"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/search"
	"github.com/twocover/twocover/prover/internal/shrink"
)

// A Selmer is a fake 2-Selmer set, with what is needed to certify it.
type Selmer struct {
	Curve model.Curve
	Set   *descent.Set
	// Classes are those of Set, with their points on the user's model.
	Classes []SelmerClass
	// NoPoints is the certificate of a set that was shown empty without a class group.
	NoPoints []byte
	// moved leads from Curve.G to the model of Set, or is nil.
	moved *certificate.Model
}

// A SelmerClass is a prover.SelmerClass.
type SelmerClass struct {
	Delta  certificate.Poly
	Points []certificate.Point
}

// Assumes lists the hypotheses on which the set rests.
func (set Selmer) Assumes() []string {
	if set.Set.GRH {
		return []string{"GRH"}
	}
	return []string{}
}

// Selmer is prover.Prover.Selmer.
func (p *Prover) Selmer(ctx context.Context, curve arith.Curve) (Selmer, error) {
	w, cancel := p.watch(ctx)
	defer cancel()
	set, err := attempt(p, w, curve, func(f *proof) (Selmer, error) {
		s, k, set := f.s, parinf.New(f.s, f.curve.K), Selmer{Curve: f.curve}
		base := field.NewBase(s, k)
		if set.NoPoints = f.quickNoPoints(); set.NoPoints != nil {
			set.Set = descent.Empty(curve.Genus(), p.PrimeBound)
			return set, nil
		}
		set.Curve.Shrink(s)
		g, reduced, change := set.Curve.G, set.Curve.G, (*certificate.Model)(nil)
		if !k.K.IsQ() && shrink.IsLarge(k.K, g) {
			f.enter("reducing the model")
			if reduced, change = shrink.Model(s, k, g); shrink.IsMuchSmaller(reduced, g) {
				g, set.moved = reduced, change
			}
		}
		set.Set = descent.Run(s, base, g, descent.Options{
			PrimeBound: p.PrimeBound,
			Certify:    p.Certify,
			Progress:   f.enter,
			Cache:      &p.fields,
			Search: func(thorough bool) []model.X {
				height := p.selmerSearchHeight(thorough)
				points := search.All(s, k, set.Curve, height)
				if change != nil { // heights differ between the models
					points = append(points, search.Moved(s, k, reduced, change, height)...)
				} else if thorough && k.K.IsQ() {
					points = append(points, search.Reduced(s, set.Curve, p.SearchHeight)...)
				}
				return lists.Map(points, func(x model.X) model.X { return x.After(k.K, set.moved) })
			},
		})
		if set.moved != nil {
			set.Set.MoveBack(s, k, set.Curve.G, set.moved)
		}
		for _, class := range set.Set.Classes {
			c := SelmerClass{Delta: class.Delta}
			for _, x := range class.Points {
				c.Points = append(c.Points, set.Curve.KnownPoint(s, k, x))
			}
			set.Classes = append(set.Classes, c)
		}
		return set, nil
	})
	return set, w.explain(err)
}

// ClassOf returns the index in Classes of the class of the points at x. There must be such a point.
func (set Selmer) ClassOf(s *pari.Session, base local.Base, x model.X) int {
	return set.Set.ClassOf(s, base, x.After(set.Curve.K, set.moved))
}

// SelmerBasis is descent.CubicOverQ, with the fields that twists share. Unless Certify or
// prove is set, it assumes GRH even where it would be cheap not to.
func (p *Prover) SelmerBasis(s *pari.Session, cubic nf.Poly, prove bool, progress func(string)) (basis []nf.Poly, grh bool) {
	base := field.NewBase(s, parinf.New(s, nf.Q))
	return descent.CubicOverQ(s, base, cubic, descent.Options{Certify: p.Certify, SizeOnly: !prove, Progress: progress, Cache: &p.fields})
}

// quickNoPoints returns a verified certificate that a curve over Q has no points,
// if one can be found without a class group. Such a certificate obstructs each
// class, so it shows that the set is empty.
func (f *proof) quickNoPoints() []byte {
	if !f.curve.K.IsQ() || !run(f.overQ(f.prover.selmerSearchHeight(false)), stepsWithoutClassGroups) || f.cert.NoPoints == nil {
		return nil
	}
	result, err := f.result()
	if err != nil {
		f.s.Fail(err)
	}
	return result.Certificate
}

// selmerSearchHeight returns the height of a search for the points of the
// classes, or 0 if an earlier search has gone as far. By default the full height
// is searched only for a class that the quick search leaves without a point.
func (p *Prover) selmerSearchHeight(thorough bool) int {
	switch height := p.SearchHeight; {
	case height == DefaultSearchHeight && !thorough:
		return quickSearch
	case height != DefaultSearchHeight && thorough:
		return 0
	default:
		return height
	}
}

// InField runs work with a base field, within the timeout.
func (p *Prover) InField(ctx context.Context, base nf.Field, work func(*pari.Session, *parinf.Field, local.Base) error) error {
	ctx, cancel := Limit(ctx, p.Timeout)
	defer cancel()
	return pari.Do(ctx, func(s *pari.Session) error {
		k := parinf.New(s, base)
		return work(s, k, field.NewBase(s, k))
	})
}

// SelmerCertificate is prover.SelmerSet.Certificate, for a set that is not empty.
func (p *Prover) SelmerCertificate(ctx context.Context, set Selmer) ([]byte, error) {
	ctx, cancel := Limit(ctx, p.Timeout)
	defer cancel()
	p.Progress("writing the certificate")
	var unproved error // why there is no span; not read unless the work has ended
	claim, err := Within(ctx, set.Curve.Curve, func() (claim *certificate.Selmer, err error) {
		err = p.InField(ctx, set.Curve.K, func(s *pari.Session, k *parinf.Field, base local.Base) error {
			claim = set.Set.Claim(s, base, func(x model.X) certificate.Point { return set.Curve.KnownPoint(s, k, x) })
			claim.Span, unproved = set.Set.Span(s, base)
			return nil
		})
		return claim, err
	})
	if err != nil {
		return nil, err
	}
	if claim.Scale, claim.Certified = set.Curve.Scale, !set.Set.GRH; set.moved != nil {
		claim.Scale, claim.Model = nf.Int64(1), set.Curve.ChangeTo(set.moved)
	}
	checked := func() ([]byte, error) {
		data, err := certificate.Encode(&certificate.Certificate{Curve: certificate.Curve(set.Curve.Curve), Selmer: claim})
		if err != nil {
			return nil, err
		}
		p.Progress("verifying")
		return data, p.VerifyWithin(ctx, data)
	}
	data, err := checked()
	if claim.Span != nil && isPastLimit(err) {
		claim.Span, unproved = nil, err
		data, err = checked()
	}
	if err != nil {
		return nil, fmt.Errorf("checking the Selmer set: %w", err)
	}
	if unproved != nil {
		p.Progress("leaving out the span: " + unproved.Error())
	}
	return data, nil
}
