package prover

import (
	"context"
	"math/big"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/covers"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// Covers are the two-covers of some Selmer classes and their quotients, after
// sections 3 and 8 of Bruin and Stoll. The curve is Y² = R(x), where R is f or
// 4f + h². All formulas are text that GP, Sage and Magma read alike.
type Covers struct {
	// Covers has one entry for each class.
	Covers    []Cover
	Quotients []Quotient
	// Complete is false if a limit may have kept a quotient off the list.
	Complete bool
}

// A Cover is the two-cover of a class δ: the curve on which δU² = Q0 + Q1·t, for
// t a root of R.
type Cover struct {
	// The Quadrics cut it out. They, U, Q0 and Q1 are in the Coordinates.
	Coordinates, Quadrics []string
	U, Q0, Q1             string
	// The map to the curve is X = −Q0/Q1, and Y, which is a formula in the names X,
	// Q1 and N, the norm of U.
	Y string
	// GP has that map for GP only, in the coordinates alone. It reads y faster as a
	// numerator and a denominator.
	GP struct{ X, Y, YNumerator, YDenominator string }
}

// A Quotient is a factorization R = G·H, with G monic, over an extension of the
// base field.
type Quotient struct {
	// Over is the polynomial in Generator that defines the extension, of the given
	// Degree. Both are empty for the base field.
	Over, Generator string
	Degree          int
	G, H            string
	// Genus is that of y² = G, and CofactorGenus that of y² = H.
	Genus, CofactorGenus int
	// Twists has one entry for each cover.
	Twists []QuotientTwist
}

// A QuotientTwist gives the curves y² = E = Gamma·G and y² = EPrime = Gamma·H, onto
// which one cover maps.
type QuotientTwist struct {
	Gamma, E, EPrime string
	// SameAs is the index of the first cover with the same Gamma modulo squares.
	SameAs int
}

// MaxQuotientDegree bounds the degree of the fields that are searched for quotients.
const MaxQuotientDegree = covers.MaxFieldDegree

// A QuotientChoice says which quotients are wanted. The zero value asks for those
// of genus 1 over the smallest fields.
type QuotientChoice struct{ choice covers.Choice }

// ParseQuotientChoice reads a polynomial that defines an extension of the field,
// which is as in arith.Curve, and a factor G over that. Either may be empty. With
// no factor, the choice is all quotients of genus 1 over the extension.
func ParseQuotientChoice(ctx context.Context, field []*big.Rat, over, factor string) (QuotientChoice, error) {
	choice, err := covers.ParseChoice(ctx, nf.New(field), over, factor)
	return QuotientChoice{choice}, err
}

// Check returns an error if the choice does not fit the curve. It is cheap beside
// a descent.
func (c QuotientChoice) Check(curve arith.Curve) error { return c.choice.Check(curve) }

// Covers writes down the covers of classes of the curve's Selmer set, and their
// chosen quotients.
func (p *Prover) Covers(ctx context.Context, curve arith.Curve, classes []SelmerClass, choice QuotientChoice) (Covers, error) {
	ctx, cancel := strategy.Limit(ctx, p.inner.Timeout)
	defer cancel()
	p.inner.Progress("writing down the covers and their quotients")
	return strategy.Within(ctx, curve, func() (Covers, error) { return describe(ctx, curve, classes, choice) })
}

func describe(ctx context.Context, curve arith.Curve, classes []SelmerClass, choice QuotientChoice) (Covers, error) {
	if err := curve.Check(); err != nil {
		return Covers{}, err
	}
	deltas := lists.Map(classes, func(class SelmerClass) nf.Poly { return class.Delta })
	d, err := covers.Describe(ctx, curve, deltas, choice.choice)
	if err != nil {
		return Covers{}, err
	}
	result := Covers{Complete: d.Complete}
	for _, v := range d.Covers {
		if err := ctx.Err(); err != nil {
			return Covers{}, err
		}
		c := Cover{Coordinates: v.Coordinates(), Quadrics: v.Quadrics(), U: v.U(), Q0: v.Q[0].String(), Q1: v.Q[1].String(), Y: v.YFormula("N", "Q1", "X")}
		c.GP.X, c.GP.Y = v.Formulas()
		c.GP.YNumerator, c.GP.YDenominator = v.YFraction()
		result.Covers = append(result.Covers, c)
	}
	result.Quotients = lists.Map(d.Quotients, newQuotient)
	return result, nil
}

func newQuotient(q *covers.Quotient) Quotient {
	l := q.Over
	r := Quotient{Degree: l.Degree(), G: l.FormatPoly(q.G), H: l.FormatPoly(q.H)}
	if r.Genus, r.CofactorGenus = q.Genera(); r.Degree > 1 {
		r.Over, r.Generator = l.String(), l.Name
	}
	for _, t := range q.Twists {
		e, ePrime := q.Curves(t)
		r.Twists = append(r.Twists, QuotientTwist{l.Format(t.Gamma), l.FormatPoly(e), l.FormatPoly(ePrime), t.First})
	}
	return r
}
