package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// This file reads the functions of Magma, Sage and GP that make a polynomial.

func (p *parser) peek() token {
	ahead := p.lexer
	return ahead.scan()
}

// arguments passes over the bracket that comes next, and returns the places of
// what it holds between commas. They can then be read in any order.
func (p *parser) arguments() (args []span) {
	open, from, depth := p.token, p.next, 1
	for at := from; at < len(p.text) && p.spend(1); at++ {
		if depth += Nesting(p.text[at]); depth > 1 || depth == 1 && p.text[at] != ',' {
			continue
		}
		if arg := (span{from, at}).trim(p.text); depth == 1 || arg.from < arg.to {
			p.spend(callCost)
			args = append(args, arg)
		}
		if from = at + 1; depth == 0 {
			p.next = at
			p.advance()
			p.closeBracket(open)
			return args
		}
	}
	p.failAt(open.at, fmt.Errorf("this %q is never closed", open.text))
	return nil
}

// call passes over a name and its arguments, and returns at least least of
// those, also after a failure.
func (p *parser) call(least, most int) []span {
	name := p.token
	if p.advance(); p.token.kind != '(' {
		p.unexpected(`"("`)
	}
	args := p.arguments()
	if len(args) < least || len(args) > most {
		p.failAt(name.at, fmt.Errorf("%s is not read with %d arguments", name.text, len(args)))
		return make([]span, least)
	}
	return args
}

// inside runs read on an argument.
func (p *parser) inside(arg span, read func()) { p.within(p.text, arg, p.bound, read) }

func (p *parser) itemIn(arg span) (it item) {
	p.inside(arg, func() { it = p.item() })
	return it
}

func (p *parser) valueIn(arg span) (f poly) {
	p.inside(arg, func() { f = p.value() })
	return f
}

var functions = []string{"Pol", "Polrev", "Polynomial", "Mod", "Evaluate", "subst", "ChangeRing"}

// IsArithmetic reports whether a function is one that makes a polynomial, and is read.
func IsArithmetic(function string) bool { return slices.Contains(functions, function) }

// applied reads a name that is no plain variable, with what follows it.
func (p *parser) applied() (_ poly, ok bool) {
	name := p.token.text
	if p.bound[name] != nil {
		return p.named(), true
	}
	if len(name) == 1 && p.next < len(p.text) && strings.IndexByte("^*+-", p.text[p.next]) >= 0 {
		return nil, false // the usual case, which needs no look ahead
	}
	ahead := p.lexer
	switch next := ahead.scan(); {
	case next.kind == '(' && IsArithmetic(name):
		return p.function(), true
	case p.namesStructure() || next.kind == '!' || next.kind == '(' && ahead.scan().kind == '[':
		return p.coerced(), true
	case strings.HasPrefix(p.text[p.next:], ".1") && p.field != nil && strings.Contains("KLFk", name):
		return p.coerced(), true
	}
	return nil, false
}

// coerced reads R!u, R(u) or the generator of R, where R is a ring or a field.
// A name that nothing has set is taken for the ring of the curve's polynomials.
func (p *parser) coerced() poly {
	s := structure{isRing: true}
	switch name := p.token; {
	case p.namesStructure() || p.peek().text == ".":
		s = p.structure()
	case len(name.text) > 2 && p.peek().kind == '(' && name.text != "QQx" && name.text != "ZZx":
		p.failAt(name.at, errors.New("unknown function "+Quote(name.text)))
	default:
		p.advance()
	}
	var it item
	switch {
	case p.token.text == "." && (p.accept("1") || p.accept("0") || p.accept("gen()") || p.accept("gen(0)")):
		p.advance()
		return p.generatorOf(s)
	case p.token.kind == '(':
		open := p.token
		p.advance()
		it = p.item()
		p.closeBracket(open)
	case !p.take('!'):
		p.unexpected(`"!" or "("`)
	case p.token.kind == '[' || p.standsAlone():
		it = p.primary()
	default:
		it.value = p.factor()
	}
	if !it.isList {
		return it.value
	}
	return p.inPowers(it, p.generatorOf(s), false)
}

// inPowers returns the polynomial in v whose coefficients a list gives.
func (p *parser) inPowers(list item, v poly, leadingFirst bool) poly {
	f := p.polynomial(list, leadingFirst)
	if p.err != nil || f.degree(1) < 1 || v.top() == 1 {
		return f
	}
	return p.substitute(f, v)
}

func (p *parser) function() poly {
	switch name := p.token.text; name {
	case "Mod":
		return p.polmod()
	case "Evaluate":
		args := p.call(2, 2)
		var f poly
		p.locally(func() { f = p.valueIn(args[0]) })
		return p.substitute(f, p.valueIn(args[1]))
	case "subst":
		args := p.call(3, 3)
		f := p.valueIn(args[0])
		if slot := f.top(); slot < 1 || p.names[slot] != strings.TrimPrefix(args[1].of(p.text), "'") {
			p.fail(errors.New("subst is read only for the variable of a polynomial"))
		}
		return p.substitute(f, p.valueIn(args[2]))
	case "ChangeRing":
		args := p.call(2, 2)
		p.inside(args[1], func() { p.structure() })
		return p.valueIn(args[0])
	default:
		return p.fromCoefficients(name)
	}
}

// fromCoefficients reads a polynomial that is made from a list, where the language
// fixes the order: GP's Pol has the leading term first, and the rest have it last.
func (p *parser) fromCoefficients(function string) poly {
	args, variable := p.call(1, 2), ""
	if len(args) == 2 && function == "Polynomial" {
		p.inside(args[0], func() { p.structure() })
		args = args[1:]
	} else if len(args) == 2 {
		variable = strings.TrimPrefix(args[1].of(p.text), "'")
		if variable != Identifier(variable) || p.bound[variable] != nil {
			p.failAt(args[1].from, errors.New("a variable should stand here"))
		}
	}
	it := p.itemIn(args[0])
	if !it.isList {
		return it.value
	}
	slot := 0
	if variable != "" {
		slot = p.slot(variable)
	} else if p.names[0] != "x" || function == "Polynomial" {
		slot = p.ringSlot("")
	}
	return p.inPowers(it, monomial(slot, 1), function == "Pol")
}

// polmod reads GP's Mod(u, m), an element of the number field of m.
func (p *parser) polmod() poly {
	args := p.call(2, 2)
	m, variable := p.overQ(args[1])
	if m.degree(1) < 1 {
		p.fail(errors.New("a residue modulo a number is not read: twocover works over Q and number fields only"))
	}
	p.adopt(m)
	outer := p.names[0]
	p.names[0] = variable
	u := p.valueIn(args[0])
	if p.names[0] = outer; !p.isScalar(u) {
		p.fail(errors.New("a residue is read only as an element of a number field, in the variable of its modulus"))
	}
	return u
}
