package syntax

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/lazy"
)

// printedCurve matches a curve as Sage and Magma print it: a field, the
// equation and a field, of which either may be missing. Blanks are optional, as
// the joining of wrapped lines may lose one.
var printedCurve = lazy.Regexp(`(?is)^(?:(?:hyper)?elliptic\s*curve\s*(?:over\s*(.*?)\s*)?defined\s*by)?(.*?)(?:\s*over\s*(.*))?$`)

// IsPrinted reports whether a text starts as Sage and Magma print a curve.
func IsPrinted(text string) bool {
	for _, start := range []string{"hyperelliptic", "elliptic"} {
		if len(text) >= len(start) && strings.EqualFold(text[:len(start)], start) {
			rest := strings.ToLower(strings.Join(strings.Fields(text[len(start):min(len(text), 60)]), ""))
			return rest == "" || rest == "curve" || strings.HasPrefix(rest, "curveover") || strings.HasPrefix(rest, "curvedef")
		}
	}
	return false
}

// readPrinted reads an equation with the words that name its field.
func readPrinted(text string, s span, opts Options) (Model, error) {
	m := printedCurve().FindStringSubmatchIndex(s.of(text))
	part := func(i int) span { return span{s.from + m[2*i], s.from + m[2*i+1]}.trim(text) }
	equation, field := part(2), ""
	switch {
	case m[2] >= 0 && m[6] >= 0:
		return Model{}, fmt.Errorf("the curve has two fields, %s and %s", Quote(part(1).of(text)), Quote(part(3).of(text)))
	case m[2] >= 0:
		field = part(1).of(text)
	case m[6] >= 0:
		field = part(3).of(text)
	}
	modulus, generator, err := fieldOfPrinted(field, opts)
	if err != nil {
		return Model{}, err
	}
	if modulus == nil {
		return readEquation(text, equation, opts)
	}
	if len(opts.Field) > 0 && !nf.Equal(opts.Field, modulus) {
		return Model{}, fmt.Errorf("the curve's field, %s, is not that of --field", Quote(field))
	}
	if generator == "" {
		generator = otherName(equation.of(text))
	}
	opts.Field, opts.Names = modulus, nil
	return readCurve(text, equation, opts, generator)
}

// fieldOfPrinted reads the words after "over". The polynomial is nil if they
// leave the field to the options.
func fieldOfPrinted(field string, opts Options) (modulus []*big.Rat, generator string, err error) {
	switch {
	case field == "" || isRationalField(field):
		return nil, "", nil
	case opts.Names[field] != nil:
		p := newParserIn(field, whole(field), nf.Q, lexer{bound: opts.Names})
		p.structure()
		return p.field, "", p.finish()
	case field == "Q" || field == "QQ":
		return nil, "", nil
	case len(field) <= 2 && field == Identifier(field) && len(opts.Field) == 0:
		return nil, "", errNoField(field)
	case len(field) <= 2 && field == Identifier(field):
		return nil, "", nil
	}
	return describedField(field, errNoNumberField(field))
}

// otherName returns the first name in an equation that is not a coordinate.
// Magma does not print what it calls the generator.
func otherName(equation string) string {
	if strings.Contains(equation, "$.1") {
		return "$.1"
	}
	for at, name := range Identifiers(equation) {
		if strings.HasPrefix(equation[at+len(name):], ".1") {
			return name + ".1"
		}
		if strings.Trim(name, "xyXY") != "" {
			return name
		}
	}
	return "a"
}
