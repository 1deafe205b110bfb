// Package syntax reads curves, fields, elements and polynomials from users'
// text. It evaluates the text itself, within the bounds of package limit, so
// that none of it reaches PARI.
package syntax

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/limit"
)

// newParser returns a parser over k = Q(a) for the part s of a text.
func newParser(text string, s span, k nf.Field) *parser { return newParserIn(text, s, k, lexer{}) }

// newParserIn is newParser with the names that a lexer knows.
func newParserIn(text string, s span, k nf.Field, names lexer) *parser {
	p := &parser{lexer: names}
	p.text, p.next, p.refuse = text[:s.to], s.from, p.unknownName
	if len(text) > limit.Line {
		p.fail(limit.ErrLine)
		return p
	}
	if !k.IsQ() {
		p.setField(k.Modulus(), "a")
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
		return fmt.Errorf("unknown name %q; for coefficients in a number field, give its polynomial in that letter, as in --field '%s^2-2'", name, name)
	}
	return fmt.Errorf("unknown name %q; the generator of the field is called %s", name, p.names[0])
}

// Elem reads an element of k.
func Elem(text string, k nf.Field) (nf.Elem, error) {
	p := newParser(text, whole(text), k)
	f := p.sum()
	if err := p.finish(); err != nil {
		return nil, err
	}
	return nf.Coeff(f.dense(1), 0), nil
}

// Poly reads a polynomial in x over k.
func Poly(text string, k nf.Field) (nf.Poly, error) {
	p := newParser(text, whole(text), k)
	p.names[1] = "x"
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
	p := newParserIn(text, whole(text), k, lexer{generator: over.Name})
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
