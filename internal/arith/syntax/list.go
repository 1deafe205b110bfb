package syntax

import (
	"errors"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/limit"
)

// An item is a polynomial, or a list of items:
//
//	item = sum | list | name | ("Vecrev" | "Reverse") "(" list ")"
//	list = "[" [ Ring "|" ] [ item { "," item } ] "]"
type item struct {
	at     int
	value  poly
	isList bool
	items  []item
}

func (p *parser) item() item {
	defer p.leave()
	switch t := p.token; {
	case !p.enter():
		return item{}
	case t.kind == '[' || p.standsAlone():
		return p.primary()
	case t.text == "Vecrev" || t.text == "Reverse":
		list := p.itemIn(p.call(1, 1)[0])
		if slices.Reverse(list.items); !list.isList {
			p.failAt(t.at, errors.New(t.text+" is read only for a list"))
		}
		return list
	default:
		return item{at: t.at, value: p.sum()}
	}
}

// primary reads a list, or a name that may stand for one.
func (p *parser) primary() (it item) {
	if p.token.kind == '[' {
		return p.list()
	}
	at := p.token.at
	p.follow(func() { it = p.item() })
	it.moveTo(at)
	return it
}

// moveTo places an item, which was read from another text, at an offset in this one.
func (it *item) moveTo(at int) {
	it.at = at
	for i := range it.items {
		it.items[i].moveTo(at)
	}
}

// list reads the items in the bracket that comes next.
func (p *parser) list() item {
	open := p.token
	p.advance()
	list := item{at: open.at, isList: true}
	if p.namesUniverse() {
		p.structure()
		p.take('|')
	}
	if p.token.kind != ']' {
		list.items = p.items()
	}
	p.closeBracket(open)
	return list
}

// namesUniverse reports whether a list starts as Magma's [K | …] does.
func (p *parser) namesUniverse() bool {
	if p.token.kind != word {
		return false
	}
	rest, depth := p.text[p.next:], 0
	for i := range min(len(rest), frameLength) {
		if depth += Nesting(rest[i]); depth < 0 || depth == 0 && (rest[i] == ',' || rest[i] == '|') {
			return rest[i] == '|'
		}
	}
	return false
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
	ahead, count := lexer{text: p.text, next: p.token.at}, 0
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
