package syntax

import (
	"errors"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/limit"
)

// An item is a polynomial, or a list of items:
//
//	item = sum | list | Ring "!" (list | sum) | Ring "(" list ")"
//	list = "[" [ item { "," item } ] "]"
type item struct {
	at     int
	value  poly
	isList bool
	items  []item
}

func (p *parser) item() item {
	defer p.leave()
	t := p.token
	switch {
	case !p.enter():
		return item{}
	case t.kind == '[':
		return p.list()
	case t.text == "PolynomialRing" && p.accept("(Rationals())"):
		return item{at: t.at, value: p.inRing()}
	case t.kind == word:
		ahead, name := p.lexer, t.text
		if next := ahead.scan(); next.kind == '!' || next.kind == '(' && (name == "Polynomial" || ahead.scan().kind == '[') {
			return item{at: t.at, value: p.inRing()}
		}
	}
	return item{at: t.at, value: p.sum()}
}

// inRing reads a polynomial that a ring makes from a list, where the language
// fixes the order: GP's Pol has the leading term first, and the rest have it last.
func (p *parser) inRing() poly {
	name := p.token
	p.advance()
	if p.take('!') {
		return p.polynomial(p.item(), false)
	}
	if len(name.text) > 2 && !slices.Contains([]string{"Pol", "Polrev", "Polynomial", "QQx", "ZZx"}, name.text) {
		p.failAt(name.at, errors.New("unknown function "+Quote(name.text)))
	}
	open := p.token
	p.accept("Rationals(),")
	p.advance()
	f := p.polynomial(p.item(), name.text == "Pol")
	p.closeBracket(open)
	return f
}

// list reads the items in the bracket that comes next.
func (p *parser) list() item {
	open := p.token
	p.advance()
	list := item{at: open.at, isList: true}
	if p.token.kind != ']' {
		list.items = p.items()
	}
	p.closeBracket(open)
	return list
}

// items reads items between commas, or plain numbers between blanks.
func (p *parser) items() []item {
	if p.spacedNumbers() {
		return p.numbers()
	}
	items := []item{p.item()}
	for p.take(',') && p.token.kind != ']' {
		items = p.push(items, p.item())
	}
	return items
}

func (p *parser) push(items []item, it item) []item {
	if len(items) > limit.Degree {
		p.failAt(it.at, limit.ErrDegree)
	}
	p.spend(callCost)
	return append(items, it)
}

// spacedNumbers reports whether what comes next, to the end of the list, is two
// or more numbers with only blanks between them, each sign touching its number.
func (p *parser) spacedNumbers() bool {
	ahead, count := lexer{p.text, p.token.at}, 0
	for ; count <= limit.Degree+1; count++ {
		gap := ahead.run(IsBlank)
		if ahead.next == len(p.text) || ahead.accept("]") {
			break
		}
		sign := ahead.run(func(c rune) bool { return c == '+' || operator(c) == '-' })
		digits := ahead.run(func(c rune) bool { return isDigit(c) || c == '/' || c == '.' })
		if digits == "" || count > 0 && gap == "" || strings.Contains(sign, "--") {
			return false
		}
	}
	return count > 1
}

func (p *parser) numbers() []item {
	var items []item
	for p.err == nil && p.token.kind != end && p.token.kind != ']' {
		it := item{at: p.token.at}
		if it.value = p.factor(); p.take('/') {
			it.value = p.div(it.value, p.factor())
		}
		p.locate(it.at)
		items = p.push(items, it)
	}
	return items
}

// opensTuple reports whether the next token opens a round or curly bracket that
// has a comma directly inside.
func (p *parser) opensTuple() bool {
	if p.token.kind != '(' && p.token.kind != '{' {
		return false
	}
	depth := 1
	for _, c := range []byte(p.text[p.next:]) {
		if depth += Nesting(c); depth == 0 || depth == 1 && c == ',' {
			break
		}
	}
	return depth == 1 && strings.Contains(p.text[p.next:], ",")
}

// Nesting returns the change that a byte makes to the depth of brackets.
func Nesting(c byte) int {
	switch c {
	case '(', '[', '{':
		return 1
	case ')', ']', '}':
		return -1
	}
	return 0
}

// isCoefficients reports whether it is a list of scalars.
func (p *parser) isCoefficients(it item) bool {
	return it.isList && !slices.ContainsFunc(it.items, func(c item) bool { return c.isList || !p.isScalar(c.value) })
}

// polynomial returns the polynomial in slot 1 that an item gives.
func (p *parser) polynomial(it item, leadingFirst bool) poly {
	if !it.isList {
		return it.value
	}
	if !p.isCoefficients(it) {
		p.failAt(it.at, errors.New("a list of coefficients holds only numbers"))
		return nil
	}
	var f poly
	for i, c := range it.items {
		if leadingFirst {
			i = len(it.items) - 1 - i
		}
		f = append(f, p.expand(c.value, monomial(1, i))...)
	}
	return f
}
