package syntax

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/limit"
)

// A Binding is what a script gave a name. It is kept as text, and evaluated
// only when a curve needs it, so that a statement which no curve depends on may
// hold anything. It is never modified.
type Binding struct {
	Line int
	Text string
	Uses Names // as they stood when Text was written
	// Generator is set if the name is that of the generator of the ring or field
	// Text, as x is in R<x> := PolynomialRing(Q).
	Generator bool
	Err       error // why the value is not known
	depth     int
}

// Names are the names that a text may use.
type Names map[string]*Binding

// Bind returns the binding of a text that stands on a line.
func (n Names) Bind(line int, text string, generator bool) *Binding {
	b := &Binding{Line: line, Text: text, Uses: n.UsedBy(text), Generator: generator}
	for _, used := range b.Uses {
		b.depth = max(b.depth, used.depth+1)
	}
	if b.depth > limit.Nesting {
		return &Binding{Line: line, Err: limit.ErrNesting}
	}
	return b
}

// UsedBy returns the names that occur in a text, or nil if none does.
func (n Names) UsedBy(text string) (used Names) {
	if len(n) == 0 {
		return nil
	}
	for _, name := range Identifiers(text) {
		parts := []string{name}
		if n[name] == nil && len(name) <= slots && strings.ContainsAny(name, "xy") {
			parts = strings.Split(name, "") // perhaps a product, as hy is
		}
		for _, part := range parts {
			if b := n[part]; b != nil {
				if used == nil {
					used = Names{}
				}
				used[part] = b
			}
		}
	}
	return used
}

// Identifier returns the name, in the sense of a programming language, that
// starts a text, or "".
func Identifier(text string) string {
	n := 0
	for n < len(text) && (isLetter(rune(text[n])) || text[n] == '_' || n > 0 && isDigit(rune(text[n]))) {
		n++
	}
	return text[:n]
}

// Identifiers yields the names in a text, each with its offset.
func Identifiers(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := 0; at < len(text); {
			name := Identifier(text[at:])
			if name != "" && !yield(at, name) {
				return
			}
			at += max(len(name), 1)
		}
	}
}

// within runs read on the whole of another span, and then goes back.
func (p *parser) within(text string, s span, names Names, read func()) {
	defer p.leave()
	if !p.enter() || !p.spend(callCost) {
		return
	}
	outer, next := p.lexer, p.token
	p.text, p.next, p.bound = text[:s.to], s.from, names
	p.advance()
	read()
	p.finish()
	p.lexer, p.token = outer, next
}

// A bindingError is a fault in the statement that set a name.
type bindingError struct{ error }

func (e bindingError) Unwrap() error { return e.error }

// follow runs read on the text of the name that comes next.
func (p *parser) follow(read func()) {
	name, b := p.token, p.bound[p.token.text]
	if p.err != nil {
		return
	}
	if p.err = b.Err; p.err == nil {
		p.within(b.Text, whole(b.Text), b.Uses, read)
	}
	if located, ok := errors.AsType[*Error](p.err); ok {
		p.err = located.Err
	}
	if _, named := errors.AsType[bindingError](p.err); p.err != nil && !named {
		p.err = bindingError{fmt.Errorf("%s, as line %d sets it: %w", Quote(name.text), b.Line, p.err)}
	}
	p.locate(name.at)
	p.advance()
}

// standsAlone reports whether the next token is the name of a value, and the
// whole of an item.
func (p *parser) standsAlone() bool {
	b := p.bound[p.token.text]
	return b != nil && !b.Generator && slices.Contains([]kind{',', ')', ']', end}, p.peek().kind)
}

// named reads a name that a script has set, and what is applied to it.
func (p *parser) named() (f poly) {
	name := p.token.text
	if p.bound[name].Generator {
		var s structure
		p.follow(func() { s = p.structure() })
		if s.isRing {
			s.generator = name
		}
		return p.generatorOf(s)
	}
	if p.namesStructure() {
		return p.coerced()
	}
	read := func() { p.follow(func() { f = p.value() }) }
	if p.peek().kind == '(' {
		p.locally(read)
		return p.substitute(f, p.group())
	}
	read()
	return f
}

// locally runs read, and then frees the slots of the variables that it met.
func (p *parser) locally(read func()) {
	names, unnamed := p.names, p.unnamed
	read()
	p.names[1], p.names[2], p.unnamed = names[1], names[2], unnamed
}

// value reads an item that must be no list.
func (p *parser) value() poly {
	it := p.item()
	if it.isList {
		p.failAt(it.at, errors.New("a list stands where a polynomial or a number should"))
	}
	return it.value
}

// substitute returns f(g), for a polynomial f in one variable.
func (p *parser) substitute(f, g poly) (image poly) {
	slot := f.top()
	if p.isScalar(f) || slot == 2 && f.degree(1) > 0 {
		p.fail(errors.New("only a polynomial in one variable takes an argument; write a product with *"))
		return nil
	}
	for i := f.degree(slot); i >= 0; i-- {
		image = p.add(p.mul(image, g), f.coefficient(slot, i))
	}
	return image
}
