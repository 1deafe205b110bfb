// Package syntax reads curves, fields, elements and polynomials from users'
// text. It evaluates the text itself, within the bounds of package limit, so
// that none of it reaches PARI. The generator of the base field is always a.
package syntax

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/limit"
)

// An Extension is the field k[Name]/(Modulus) over a base field k.
type Extension struct {
	Name    string
	Modulus nf.Poly // of degree 1 or more
}

// newParser returns a parser over k for the part s of a text.
func newParser(text string, s span, k nf.Field) *parser {
	p := &parser{lexer: lexer{text[:s.to], s.from}}
	if len(text) > limit.Line {
		p.fail(limit.ErrLine)
		return p
	}
	if !k.IsQ() {
		p.adjoin(0, "a", nf.Poly{k.Modulus()})
	}
	p.advance()
	return p
}

// adjoin makes the variable in a slot a root of modulus, which is a
// polynomial in slot 1 over slot 0.
func (p *parser) adjoin(slot int, name string, modulus nf.Poly) {
	var relation poly
	for i, c := range modulus {
		for j, r := range c {
			if r.Sign() != 0 {
				relation = append(relation, term{[slots]int16{int16(j), int16(i)}, r})
			}
		}
	}
	p.names[slot], p.relations[slot] = name, p.div(relation, relation.lead(slot))
}

// dense returns f, a polynomial over k in one slot, as package nf holds it.
func (f poly) dense(slot int) nf.Poly {
	g := make(nf.Poly, f.degree(slot)+1)
	for _, t := range f {
		c := &g[t.powers[slot]]
		for len(*c) <= int(t.powers[0]) {
			*c = append(*c, new(big.Rat))
		}
		(*c)[t.powers[0]].Set(t.coefficient)
	}
	return g
}

// unknownName is the error for a name that has no meaning over the field.
func (p *parser) unknownName(name string) error {
	if p.names[0] == "" {
		return fmt.Errorf("unknown name %q; for coefficients in a number field, give --field 'a^2-2' or the like, of degree 2 or more, and write them in a", name)
	}
	return fmt.Errorf("unknown name %q; the generator of the field is called a", name)
}

// Field reads the polynomial that defines a number field, in any one variable,
// or an equation such as a^2 = 2. It returns nil for "", Q and a polynomial of
// degree 1. It does not test that the polynomial is irreducible.
func Field(text string) ([]*big.Rat, error) {
	if name := strings.TrimSpace(text); name == "" || name == "Q" || name == "QQ" {
		return nil, nil
	}
	over, err := ParseExtension(text, nf.Q)
	if err != nil || len(over.Modulus) == 2 {
		return nil, err
	}
	return nf.Lower(over.Modulus), nil
}

// ParseExtension reads the polynomial over k that defines an extension. Its
// variable, which names the new generator, is any letter but that of k, or a
// Greek letter, which Name spells out.
func ParseExtension(text string, k nf.Field) (Extension, error) {
	p := newParser(text, whole(text), k)
	p.refuse = func(name string) error {
		if p.names[1] != "" {
			return fmt.Errorf("the polynomial of a field has one variable, not both %s and %s", p.names[1], name)
		}
		return nil
	}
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

// Elem reads an element of k.
func Elem(text string, k nf.Field) (nf.Elem, error) {
	p := newParser(text, whole(text), k)
	p.refuse = p.unknownName
	f := p.sum()
	if err := p.finish(); err != nil {
		return nil, err
	}
	return nf.Coeff(f.dense(1), 0), nil
}

// Poly reads a polynomial in x over k.
func Poly(text string, k nf.Field) (nf.Poly, error) {
	p := newParser(text, whole(text), k)
	p.names[1], p.refuse = "x", p.unknownName
	f := p.sum()
	if err := p.finish(); err != nil {
		return nil, err
	}
	return f.dense(1), nil
}

// PolyOver reads a polynomial in x over an extension of k. Its coefficients
// come constant first, each a polynomial over k in the new generator, reduced
// by the modulus.
func PolyOver(text string, k nf.Field, over Extension) ([]nf.Poly, error) {
	if over.Name == "x" {
		return nil, errors.New("x is the variable of the curve; write the polynomial of the extension in another letter, such as b")
	}
	p := newParser(text, whole(text), k)
	p.adjoin(1, over.Name, over.Modulus)
	p.names[2] = "x"
	p.refuse = func(name string) error {
		return fmt.Errorf("unknown name %q; the variable is x, and the generator of the extension is %s", name, over.Name)
	}
	f := p.sum()
	if err := p.finish(); err != nil {
		return nil, err
	}
	coefficients := make([]nf.Poly, f.degree(2)+1)
	for i := range coefficients {
		coefficients[i] = f.coefficient(2, i).dense(1)
	}
	return coefficients, nil
}
