package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/lazy"
	"github.com/twocover/twocover/internal/limit"
)

// An Extension is the field k[Name]/(Modulus) over a base field k.
type Extension struct {
	Name    string
	Modulus nf.Poly // of degree 1 or more
}

var (
	// printedField matches a number field as Sage, Magma or twocover prints it.
	printedField = lazy.Regexp(`(?is)^(?:(?:number|quadratic)\s*field\s*(?:in\s*(\w+?)\s*)?with\s*defining\s*polynomial|Q\(\w+\),\s*where|the extension of degree \d+ where)` +
		`(.*?)(?:with\s*\w+\s*=.*|over\s*(?:the\s*)?rational\s*field)?$`)
	printedCyclotomic = lazy.Regexp(`(?i)^cyclotomic\s*field\s*of\s*order\s*(\d+)\s*and\s*degree\s*\d+$`)
	// declaredField matches the start of K<w> := … and K.<w> = ….
	declaredField = lazy.Regexp(`^\w+\s*(?:\.?<\s*(\w+)\s*>\s*)?:?=\s*`)
	fieldLabel    = lazy.Regexp(`^\d+(?:\.\d+){3}$`)
)

// Field reads a number field: its polynomial in any one variable, an equation
// such as a^2 = 2, or the field as Magma, Sage or GP makes or prints it. It
// returns the polynomial and the name of its root, which may be unknown. The
// polynomial is nil for "", Q and degree 1, and is not tested to be irreducible.
func Field(text string) (modulus []*big.Rat, generator string, err error) {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\\\r\n", ""), "\\\n", "")
	name := strings.TrimFunc(text, IsBlank)
	if name == "" || name == "Q" || name == "QQ" || isRationalField(name) {
		return nil, "", nil
	}
	over, err := ParseExtension(text, nf.Q)
	switch {
	case err != nil:
		return describedField(name, err)
	case len(over.Modulus) == 2:
		return nil, "", nil
	}
	return nf.Lower(over.Modulus), over.Name, nil
}

func isRationalField(text string) bool {
	return strings.EqualFold(strings.Join(strings.Fields(text), ""), "RationalField")
}

// describedField reads a field that is no plain polynomial, or returns notPlain.
func describedField(text string, notPlain error) (_ []*big.Rat, generator string, _ error) {
	if len(text) > limit.Line {
		return nil, "", notPlain
	}
	if m := printedField().FindStringSubmatch(text); m != nil {
		if strings.Contains(m[2], "over") {
			return nil, "", errTower
		}
		over, err := ParseExtension(m[2], nf.Q)
		if err == nil && len(over.Modulus) == 2 {
			err = errors.New("the polynomial of a number field has degree 2 or more")
		}
		if strings.Contains(text, "where") {
			generator = over.Name
		}
		return nf.Lower(over.Modulus), cmp.Or(m[1], generator), err
	}
	if m := printedCyclotomic().FindStringSubmatch(text); m != nil {
		text = "CyclotomicField(" + m[1] + ")"
	}
	if m := declaredField().FindStringSubmatch(text); m != nil {
		text, generator = strings.TrimSuffix(text[len(m[0]):], ";"), m[1]
	}
	switch {
	case fieldLabel().MatchString(text):
		return nil, "", errors.New("this is a label, and labels are not looked up; give the field's polynomial")
	case !IsStructure(text, nil):
		return nil, "", notPlain
	}
	p := newParser(text, whole(text), nf.Q)
	s := p.structure()
	return p.field, cmp.Or(generator, p.quotedName([]span{whole(text)}), s.generator), p.finish()
}

// ParseExtension reads the polynomial over k that defines an extension. Its
// variable, which names the new generator, is any letter but that of k, a Greek
// letter, which Name spells out, or a longer name such as zeta5.
func ParseExtension(text string, k nf.Field) (Extension, error) {
	over, err := parseExtension(text, k, "")
	if err == nil {
		return over, nil
	}
	for _, name := range Identifiers(strings.NewReplacer("_{", "_").Replace(text)) {
		// Degree 1 is left out, or a2-2 would be Q.
		if named, errNamed := parseExtension(text, k, name); errNamed == nil && len(named.Modulus) > 2 {
			return named, nil
		}
		break
	}
	return Extension{}, err
}

func parseExtension(text string, k nf.Field, name string) (Extension, error) {
	p := newParserIn(text, whole(text), k, lexer{generator: name})
	p.refuse = p.secondVariable
	f := p.difference()
	switch err := p.finish(); {
	case err != nil:
		return Extension{}, err
	case f.degree(1) < 1 && !k.IsQ():
		return Extension{}, errors.New("an extension needs a polynomial in a new letter, such as b^2-a")
	case f.degree(1) < 1:
		return Extension{}, errors.New("a field needs a polynomial that is not constant, such as a^2-2")
	case f.degree(1) > limit.FieldDegree:
		return Extension{}, limit.ErrFieldDegree
	}
	return Extension{p.names[1], f.dense(1)}, nil
}

func (p *parser) secondVariable(name string) error {
	if p.names[1] != "" {
		return fmt.Errorf("the polynomial of a field has one variable, not both %s and %s", p.names[1], name)
	}
	return nil
}
