package arith

import (
	"fmt"
	"math/big"

	"github.com/twocover/twocover/internal/arith/syntax"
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
	// Any other bare list is then an error. With neither option, five numbers are.
	AInvariants bool
}

// ParseCurve reads a curve in any of the forms of docs/input.md, such as
// "y^2 = 2x^6 + x + 2", "[x^5-x, x^3+1]" or "[2,1,0,0,0,0,2]". The result has
// the coordinates of the text, and passes Check. Its field is that of opts, or
// else one that the text defines. A label is dropped.
func ParseCurve(text string, opts ParseOptions) (Curve, error) {
	_, c, err := ParseLabeled(text, opts)
	return c, err
}

// ParseLabeled is ParseCurve that also returns the label, if a colon or a tab
// sets one off before the curve.
func ParseLabeled(text string, opts ParseOptions) (label string, c Curve, err error) {
	return Notation{ParseOptions: opts}.Parse(text)
}

// A Notation is ParseOptions with more that a text may leave open.
type Notation struct {
	ParseOptions
	// Generator is a name, beside a, for the root of Field. A text in which it
	// could also be a variable is an error.
	Generator string
	// Elliptic reads bare lists of five or two numbers as a-invariants, unless
	// Quartic is set. Unlike AInvariants, it allows lists of other lengths.
	Elliptic bool
}

// Parse is ParseLabeled in the notation n.
func (n Notation) Parse(text string) (label string, c Curve, err error) {
	if err := checkField(n.Field); err != nil {
		return "", Curve{}, err
	}
	label, model, err := record.Argument(text).Read(syntax.Options{Field: n.Field, LeadingFirst: n.LeadingFirst,
		Quartic: n.Quartic, AInvariants: n.AInvariants, Generator: n.Generator, Elliptic: n.Elliptic})
	if err == nil {
		c = Curve{Field: model.Field, F: model.F, H: model.H}
		err = c.Check()
	}
	if err != nil {
		return label, Curve{}, err
	}
	return label, c, nil
}

// ParseField reads the polynomial that defines a number field, such as
// "a^2-2". It returns nil, which stands for Q, for the empty text. The prover
// tests that the polynomial is irreducible.
func ParseField(text string) ([]*big.Rat, error) {
	field, _, err := syntax.Field(text)
	if err == nil {
		err = checkField(field)
	}
	if err != nil {
		return nil, fmt.Errorf("field %s: %w", syntax.Quote(text), err)
	}
	return field, nil
}
