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

// A structure is Q, the number field of the parser, or a ring of polynomials
// over one of them.
type structure struct {
	isRing, isField bool
	generator       string // its name, if that is known
}

var (
	rationalNames = []string{"Rationals", "RationalField", "Integers", "IntegerRing", "QQ", "ZZ", "Q"}
	ringNames     = []string{"PolynomialRing", "polygen", "FunctionField", "RationalFunctionField", "AffineSpace"}
	fieldNames    = []string{"NumberField", "QuadraticField", "CyclotomicField", "nfinit", "bnfinit", "ext"}
)

// IsStructure reports whether a text is a ring or a field of a kind that is read.
func IsStructure(text string, names Names) bool {
	name := Identifier(text)
	rest := strings.TrimSpace(text[len(name):])
	// What follows must not make an element of it.
	outside := withoutArguments(rest)
	for _, element := range []string{"!", ")(", "](", ".gen(", ").0", "].0", ").1"} {
		if strings.Contains(outside, element) {
			return false
		}
	}
	if b := names[name]; b != nil {
		return !b.Generator && (rest == "" || rest[0] == '[' || strings.HasPrefix(rest, ".extension")) && IsStructure(b.Text, b.Uses)
	}
	if name == "Q" || (name == "QQ" || name == "ZZ") && strings.HasPrefix(rest, "(") {
		return false // a variable, or a number
	}
	return slices.Contains(rationalNames, name) || slices.Contains(ringNames, name) || slices.Contains(fieldNames, name)
}

// withoutArguments returns a text with its brackets emptied.
func withoutArguments(text string) string {
	var outside []byte
	depth := 0
	for _, c := range []byte(text) {
		if depth += Nesting(c); depth == 0 || depth == 1 && Nesting(c) > 0 {
			outside = append(outside, c)
		}
	}
	return string(outside)
}

// namesStructure reports whether the next token is a ring or a field.
func (p *parser) namesStructure() bool {
	return p.token.kind == word && IsStructure(p.token.text, p.bound)
}

// structure reads a ring or a field as Magma, Sage or GP makes it, and takes its
// field for that of the curve. A name that nothing has set stands for --field.
func (p *parser) structure() (s structure) {
	t := p.token
	defer p.locate(t.at)
	switch name := t.text; {
	case p.err != nil:
	case p.bound[name] != nil && !p.bound[name].Generator:
		p.follow(func() { s = p.structure() })
	case slices.Contains(rationalNames, name):
		if p.advance(); len(name) > 2 && p.take('(') && !p.take(')') {
			p.fail(errNoNumberField(name + "(…)"))
		}
	case slices.Contains(ringNames, name):
		s = p.polynomialRing()
	case slices.Contains(fieldNames, name):
		s = p.numberField()
	case t.kind != word || p.peek().kind == '(' || len(name) > 1:
		p.fail(errNoNumberField(p.text[t.at:]))
	case p.field == nil:
		p.fail(errNoField(name))
	default:
		p.advance()
		s.isField = true
	}
	if p.method("extension") {
		s = p.numberField()
	}
	if p.token.kind == '[' { // Sage's K[] and K['x']
		s = p.ringOver(s, p.arguments())
	}
	return s
}

func errNoNumberField(text string) error {
	return fmt.Errorf("%s is not read as Q or a number field, and twocover works over no other", Quote(text))
}

func errNoField(name string) error {
	return fmt.Errorf("the field %s is not defined here; give its polynomial, as in --field 'a^2-2'", Quote(name))
}

// method reports whether a dot and the name come next, and if so uses the dot.
func (p *parser) method(name string) bool {
	found := p.err == nil && p.token.text == "." && Identifier(p.text[p.next:]) == name
	if found {
		p.advance()
	}
	return found
}

func (p *parser) polynomialRing() structure {
	var base structure
	args := p.call(1, 4)
	if name := args[0].of(p.text); p.bound[name] != nil || name != "K" && name != "k" {
		p.inside(args[0], func() { base = p.structure() })
	}
	return p.ringOver(base, args[1:])
}

func (p *parser) ringOver(base structure, args []span) structure {
	if base.isRing {
		p.fail(errors.New("the coefficients are polynomials, and twocover works over Q and number fields only"))
	}
	return structure{isRing: true, generator: p.quotedName(args)}
}

// quotedName returns the name among arguments such as 'x' and names='x', or "".
func (p *parser) quotedName(args []span) string {
	for _, arg := range args {
		if text := arg.of(p.text); strings.ContainsAny(text, `'"`) {
			return Identifier(text[strings.IndexAny(text, `'"`)+1:])
		}
	}
	return ""
}

// numberField reads a call that makes a number field.
func (p *parser) numberField() structure {
	maker, s := p.token.text, structure{isField: true}
	var args []span
	if maker == "ext" {
		args = p.magmaExtension()
	} else {
		args = p.call(1, 4)
	}
	f, variable := p.overQ(args[0])
	switch maker {
	case "QuadraticField":
		f = p.quadratic(f)
	case "CyclotomicField":
		f = p.cyclotomic(p.smallInteger(f))
	case "nfinit", "bnfinit":
		s.generator = variable
	}
	if p.adopt(f); s.generator != "" && p.err == nil {
		p.names[0] = s.generator // in GP, the field's variable stands for its root
	}
	return s
}

// magmaExtension reads ext<Q | f>, and returns the place of f.
func (p *parser) magmaExtension() []span {
	base, rest, _ := strings.Cut(p.text[p.next:], "|")
	f, _, closed := strings.Cut(rest, ">")
	if !closed || !strings.HasPrefix(base, "<") {
		p.fail(errNoNumberField(p.text[p.token.at:]))
		return []span{{}}
	}
	bar := p.next + len(base)
	p.inside(span{p.next + 1, bar}, func() { p.structure() })
	p.next = bar + len(f) + 2
	p.advance()
	return []span{{bar + 1, bar + 1 + len(f)}}
}

var errTower = errors.New("an extension of a number field is not read; give the field by one polynomial over Q")

// overQ reads a polynomial over Q in any one variable, which it returns in slot 1.
func (p *parser) overQ(s span) (f poly, variable string) {
	q := &parser{lexer: p.lexer, ring: ring{work: p.work, err: p.err}, depth: p.depth}
	q.refuse = q.secondVariable
	q.inside(s, func() { f = q.polynomial(q.item(), false) })
	if p.work, p.err = q.work, q.err; q.field != nil {
		p.fail(errTower)
	}
	return f, q.names[1]
}

// smallInteger returns the value of f, which must be an integer of up to 12 digits.
func (p *parser) smallInteger(f poly) int64 {
	if p.err != nil || len(f) != 1 || f.top() >= 0 || !f[0].coefficient.IsInt() || f[0].coefficient.Num().BitLen() > 40 {
		p.fail(errors.New("a small integer other than 0 should stand here"))
		return 1
	}
	return f[0].coefficient.Num().Int64()
}

func (p *parser) quadratic(d poly) poly {
	n := p.smallInteger(d)
	for q := int64(2); q*q <= max(n, -n) && p.spend(8); q++ {
		if n%(q*q) == 0 {
			p.fail(fmt.Errorf("%d has a square factor, so Magma and Sage give QuadraticField different generators; use NumberField", n))
		}
	}
	return p.sub(monomial(1, 2), d)
}

// cyclotomic returns the nth cyclotomic polynomial, in slot 1.
func (p *parser) cyclotomic(n int64) poly {
	if n < 1 || n > limit.Degree {
		p.fail(limit.ErrFieldDegree)
		return nil
	}
	f := p.sub(monomial(1, int(n)), constant(one))
	for d := int64(1); d < n && p.err == nil; d++ {
		if n%d == 0 {
			f = p.div(f, p.cyclotomic(d))
		}
	}
	return f
}

// adopt makes the root of f, in slot 1, the generator of the curve's field.
func (p *parser) adopt(f poly) {
	switch degree := f.degree(1); {
	case p.err != nil:
	case degree < 2:
		p.fail(errors.New("the polynomial of a number field has degree 2 or more"))
	case degree > limit.FieldDegree:
		p.fail(limit.ErrFieldDegree)
	case p.field == nil:
		p.setField(nf.Lower(f.dense(1)), "by the name that its definition gives")
	case len(p.sub(p.div(f, f.lead(1)), p.relations[0].moved(0, 1))) > 0:
		p.fail(fmt.Errorf("the curve has two fields, of %s and of %s; if one is from --field, leave that out",
			nf.FormatPoly(nf.Raise(p.field), "x"), nf.FormatPoly(f.dense(1), "x")))
	}
}

func (p *parser) setField(modulus []*big.Rat, generator string) {
	p.field = modulus
	p.adjoin(0, generator, nf.Poly{modulus})
}

// moved returns f, which involves one slot only, in another.
func (f poly) moved(from, to int) poly {
	g := make(poly, len(f))
	for i, t := range f {
		g[i].coefficient, g[i].powers[to] = t.coefficient, t.powers[from]
	}
	return g
}

// generatorOf returns the variable of a ring, or the generator of a field.
func (p *parser) generatorOf(s structure) poly {
	switch {
	case p.err != nil:
		return nil
	case s.isRing:
		return monomial(p.ringSlot(s.generator), 1)
	case s.isField:
		return monomial(0, 1)
	}
	p.fail(errors.New("the field Q has no generator"))
	return nil
}

// ringSlot returns the slot of the variable of a ring, whose name may be unknown.
func (p *parser) ringSlot(name string) int {
	switch {
	case name != "":
		return p.freeSlot(name)
	case p.names[1] == "":
		p.names[1], p.unnamed = "x", true
		return 1
	case !strings.EqualFold(p.names[1], "y"):
		return 1
	}
	return p.freeSlot("x")
}
