// Package syntax reads curves, fields, elements and polynomials from users'
// text. It evaluates the text itself, within the bounds of package limit, so
// that none of it reaches PARI.
package syntax

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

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

// A Point is a point as a user gave it, which may not be on any curve. At
// infinity, Y is the value of y/x^(g+1).
type Point struct {
	Infinite, HasY bool
	X, Y           nf.Elem
}

// ParsePoint reads "x", "(x, y)", "infinity", or "(X : Y : Z)" in the weighted
// plane of a curve of the given genus. Square brackets, or none, do as well,
// and so does a point as twocover prints it, in text or JSON.
func ParsePoint(text string, k nf.Field, genus int) (Point, error) {
	text = strings.TrimSuffix(strings.TrimFunc(strings.ReplaceAll(text, `"`, ""), IsBlank), " at infinity")
	if slices.Contains([]string{"infinity", "inf", "oo", "∞"}, strings.TrimLeft(strings.ToLower(text), "+-")) {
		return Point{Infinite: true}, nil
	}
	parts := strings.Split(strings.ReplaceAll(text, ":", ","), ",")
	if len(parts) > 3 || len(parts) == 2 && strings.Contains(text, ":") {
		return Point{}, errors.New("a point is x, (x, y), (X : Y : Z) or infinity")
	}
	first, last := &parts[0], &parts[len(parts)-1]
	if len(parts) > 1 && depth(*first) == 1 && depth(*last) == -1 && strings.ContainsAny(text[:1], "([") && strings.ContainsAny(text[len(text)-1:], ")]") {
		*first, *last = (*first)[1:], (*last)[:len(*last)-1]
	}
	u := make([]nf.Elem, len(parts))
	for i, part := range parts {
		var err error
		if u[i], err = Elem(part, k); err != nil {
			return Point{}, err
		}
	}
	switch {
	case len(u) == 1:
		return Point{X: u[0]}, nil
	case len(u) == 2:
		return Point{HasY: true, X: u[0], Y: u[1]}, nil
	case len(u[2]) > 0:
		return Point{HasY: true, X: k.Div(u[0], u[2]), Y: k.Div(u[1], k.Pow(u[2], genus+1))}, nil
	case len(u[0]) > 0:
		return Point{Infinite: true, HasY: true, Y: k.Div(u[1], k.Pow(u[0], genus+1))}, nil
	}
	return Point{}, errors.New("the coordinates X and Z are both zero")
}

// depth counts the brackets that text leaves open.
func depth(text string) int {
	return strings.Count(text, "(") + strings.Count(text, "[") - strings.Count(text, ")") - strings.Count(text, "]")
}
