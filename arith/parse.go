package arith

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/limit"
	"github.com/twocover/twocover/internal/record"
)

// ParseOptions say what the text of a curve leaves open. The zero value reads
// a curve over Q.
type ParseOptions struct {
	// Field defines the base field, as in Curve. ParseField reads one.
	Field []*big.Rat
	// LeadingFirst reads bare lists with the leading coefficient first, as
	// mwrank and GP write them. By default the constant term comes first.
	LeadingFirst bool
	// Quartic reads a bare list of five numbers as the coefficients of f.
	Quartic bool
	// AInvariants reads it as [a1,a2,a3,a4,a6], and two numbers as [a4,a6].
	// With neither option, five numbers are an error.
	AInvariants bool
}

// ParseCurve reads a curve in any of the forms of docs/input.md, such as
// "y^2 = 2x^6 + x + 2", "[x^5-x, x^3+1]" or "[2,1,0,0,0,0,2]". The result has
// the coordinates of the text, and passes Check. A label is dropped.
func ParseCurve(text string, opts ParseOptions) (Curve, error) {
	_, c, err := ParseLabeled(text, opts)
	return c, err
}

// ParseLabeled is ParseCurve that also returns the label, if a colon or a tab
// sets one off before the curve.
func ParseLabeled(text string, opts ParseOptions) (label string, c Curve, err error) {
	if len(text) > limit.Line {
		return "", Curve{}, limit.ErrLine
	}
	found, err := record.Argument(text)
	if err == nil {
		c, err = parse(found.Text, opts)
	}
	return found.Label, c, found.Locate(err)
}

func parse(text string, opts ParseOptions) (Curve, error) {
	if opts.Quartic && opts.AInvariants {
		return Curve{}, errors.New("give --quartic or --a-invariants, not both")
	}
	if err := checkField(opts.Field); err != nil {
		return Curve{}, err
	}
	model, err := syntax.Curve(text, syntax.Options(opts))
	if err != nil {
		return Curve{}, err
	}
	c := Curve{Field: opts.Field, F: model.F}
	if len(model.H) > 0 {
		c.H = model.H
	}
	if err := c.Check(); err != nil {
		return Curve{}, err
	}
	return c, nil
}

// ParseField reads the polynomial that defines a number field, such as
// "a^2-2". It returns nil, which stands for Q, for the empty text. The prover
// tests that the polynomial is irreducible.
func ParseField(text string) ([]*big.Rat, error) {
	field, err := syntax.Field(text)
	if err == nil {
		err = checkField(field)
	}
	if err != nil {
		return nil, fmt.Errorf("field %s: %w", syntax.Quote(text), err)
	}
	return field, nil
}
