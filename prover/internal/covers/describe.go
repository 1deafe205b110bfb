package covers

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/lists"
)

// A Choice says which quotients are wanted. The zero Choice asks for those of
// genus 1 over the smallest fields.
type Choice struct {
	// over is L, if there is a choice. Without a factor, it asks for all
	// quotients of genus 1 over L.
	over   *Extension
	factor nf.Poly
}

// A ChoiceError says that a factor gives no quotient of a curve.
type ChoiceError struct{ error }

// ParseChoice reads the polynomial over k that defines L, and a polynomial in x
// over L. Either text may be empty.
func ParseChoice(ctx context.Context, k nf.Field, over, factor string) (choice Choice, err error) {
	if over == "" && factor == "" {
		return Choice{}, nil
	}
	err = pari.Do(ctx, func(s *pari.Session) (err error) {
		choice, err = parseChoice(s, parinf.New(s, k), over, factor)
		return err
	})
	return choice, err
}

func parseChoice(s *pari.Session, k *parinf.Field, over, factor string) (choice Choice, err error) {
	extension := syntax.Extension{Modulus: nf.Ints(0, 1)}
	if over != "" {
		if extension, err = syntax.ParseExtension(over, k.K); err != nil {
			return choice, fmt.Errorf("extension %s: %w", syntax.Quote(over), err)
		}
	}
	if choice.over, err = newExtension(s, k, extension.Modulus, safeName(extension.Name)); err != nil || factor == "" {
		return choice, err
	}
	var tower []nf.Poly
	if over != "" {
		tower, err = syntax.PolyOver(factor, k.K, extension)
	} else {
		var g nf.Poly
		g, err = syntax.Poly(factor, k.K)
		tower = lists.Map(g, func(c nf.Elem) nf.Poly { return nf.Poly{c} })
	}
	choice.factor = lists.Map(tower, choice.over.fromTower)
	if choice.factor = nf.PolyTrim(choice.factor); err == nil && len(choice.factor) < 2 {
		err = errors.New("it does not involve x")
	}
	if err != nil {
		return choice, fmt.Errorf("factor %s: %w", syntax.Quote(factor), err)
	}
	return choice, nil
}

// safeName keeps the user's name for the generator of L only if it is one of a
// fixed few that mean nothing else, to us or to GP, Sage and Magma.
func safeName(name string) string {
	if name == "alpha" || name == "beta" || len(name) == 1 && strings.Contains("abcdefghijklmnopqrsvwz", name) {
		return name
	}
	return "b"
}

// Check returns a ChoiceError if the choice does not fit the curve. It is cheap
// beside a descent.
func (choice Choice) Check(c arith.Curve) error {
	if choice.factor == nil {
		return nil
	}
	_, err := newQuotient(choice.over, nf.New(c.Field).CompleteSquare(c.F, c.H), choice.factor)
	return err
}

// A Description holds the covers of some classes, and their quotients.
type Description struct {
	Covers    []*Cover
	Quotients []*Quotient
	// Complete is false if a limit may have kept a quotient off the list.
	Complete bool
}

// Describe writes down the covers of c for the classes, and the chosen
// quotients. With no classes, there is nothing to describe.
func Describe(ctx context.Context, c arith.Curve, classes []nf.Poly, choice Choice) (d Description, err error) {
	if len(classes) == 0 {
		return Description{Complete: true}, nil
	}
	err = pari.Do(ctx, func(s *pari.Session) (err error) {
		k := parinf.New(s, nf.New(c.Field))
		for _, delta := range classes {
			s.Check()
			cover, err := New(k, c, delta)
			if err != nil {
				return err
			}
			d.Covers = append(d.Covers, cover)
		}
		d.Quotients, d.Complete, err = choice.quotients(s, k, d.Covers[0].r)
		for _, q := range d.Quotients {
			q.twist(s, classes)
		}
		return err
	})
	return d, err
}

func (choice Choice) quotients(s *pari.Session, k *parinf.Field, r nf.Poly) (quotients []*Quotient, complete bool, err error) {
	switch {
	case choice.factor != nil:
		q, err := newQuotient(choice.over, r, choice.factor)
		if err != nil {
			return nil, false, err
		}
		return []*Quotient{q}, true, nil
	case choice.over != nil:
		quotients, complete = collect(quotientsOver(s, choice.over, r))
		return quotients, complete, nil
	}
	base, err := newExtension(s, k, nf.Ints(0, 1), safeName(""))
	if err == nil {
		quotients, complete = smallest(s, k, base, r)
	}
	return quotients, complete, err
}
