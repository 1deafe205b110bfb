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

// A parser evaluates a text as it reads it, by the grammar
//
//	sum     = product { ("+" | "-") product }
//	product = factor { ["*" | "/"] factor }
//	factor  = { "+" | "-" } atom [ "^" factor | superscript ]
//	atom    = number | name | call | "(" sum ")" | "{" sum "}" | "\frac" atom atom
//
// After a failure every loop stops, and the results mean nothing.
type parser struct {
	lexer
	ring
	token token         // the next one to be used
	names [slots]string // of the variables, "" while a slot is free
	// refuse explains why a name cannot take a free slot, or returns nil.
	refuse func(name string) error
	depth  int
	field  nf.Elem // the polynomial of slot 0, or nil over Q
	// unnamed is set while slot 1 is called x only for want of a name.
	unnamed bool
	// isCurve keeps the letter a for a generator.
	isCurve bool
	// isList is set once the curve has been read from a list of numbers.
	isList bool
}

func (p *parser) advance() {
	if p.token = p.scan(); !p.spend(copyCost) {
		p.locate(p.token.at)
	}
}

// take uses the next token if it is of kind k.
func (p *parser) take(k kind) bool {
	found := p.err == nil && p.token.kind == k
	if found {
		p.advance()
	}
	return found
}

// closeBracket uses the token that closes the bracket open.
func (p *parser) closeBracket(open token) {
	closer := map[kind]kind{'(': ')', '[': ']', '{': '}'}[open.kind]
	switch {
	case p.take(closer):
	case p.token.kind == end:
		p.failAt(open.at, fmt.Errorf("this %q is never closed", open.text))
	default:
		p.unexpected(Quote(string(rune(closer))))
	}
}

// finish checks that the text is used up, and returns the first failure.
func (p *parser) finish() error {
	if p.token.kind != end {
		p.unexpected("an operator or the end")
	}
	return p.err
}

// enter counts a level of nesting, which the caller ends with leave.
func (p *parser) enter() bool {
	if p.depth++; p.depth > limit.Nesting {
		p.failAt(p.token.at, limit.ErrNesting)
	}
	return p.err == nil
}

func (p *parser) leave() { p.depth-- }

func (p *parser) sum() poly {
	at := p.token.at
	terms := slices.Clip(p.product())
	for p.err == nil && (p.token.kind == '+' || p.token.kind == '-') {
		f := p.product()
		p.spend(callCost + copyCost*len(f))
		terms = append(terms, f...)
	}
	total := p.collect(terms)
	p.locate(at)
	return total
}

// difference reads "sum" or "sum = sum", and returns the left side less the right.
func (p *parser) difference() poly {
	f := p.sum()
	if p.take('=') {
		return p.sub(f, p.sum())
	}
	return f
}

var errDivisorUnclear = errors.New("it is unclear whether this factor divides or multiplies; put * before it, or brackets round the divisor")

func (p *parser) product() poly {
	f, divided := p.factor(), false
	for p.err == nil {
		t := p.token
		switch {
		case p.take('*'):
			f, divided = p.mul(f, p.factor()), false
		case p.take('/'):
			f, divided = p.div(f, p.factor()), true
		case t.kind == word || t.kind == '(' || t.kind == '{' || t.kind == fraction:
			// 1/2x can only be x/2, as 1/(2x) is no polynomial. 1/2a could be either.
			g := p.factor()
			if divided && (!p.isScalar(f) || p.isScalar(g)) {
				p.fail(errDivisorUnclear)
			}
			f, divided = p.mul(f, g), false
		case t.kind == number:
			p.fail(fmt.Errorf("an operator is missing before %s; write a power with ^ and a product with *", Quote(t.text)))
		default:
			return f
		}
		p.locate(t.at)
	}
	return nil
}

func (p *parser) factor() poly {
	defer p.leave()
	if !p.enter() {
		return nil
	}
	negative := false
	for p.err == nil && (p.token.kind == '+' || p.token.kind == '-') {
		negative = negative != (p.token.kind == '-')
		p.advance()
	}
	f := p.atom()
	t := p.token
	if p.take('^') {
		f = p.raise(f, p.factor())
	} else if p.take(raised) {
		f = p.raise(f, p.integer(t.text))
	}
	if negative {
		f = p.neg(f)
	}
	p.locate(t.at)
	return f
}

func (p *parser) raise(base, exponent poly) poly {
	n := new(big.Rat)
	if len(exponent) > 0 {
		n = exponent[0].coefficient
	}
	switch {
	case p.err != nil:
	case exponent.top() >= 0 || !n.IsInt():
		p.fail(errors.New("an exponent must be a whole number"))
	case n.Num().CmpAbs(big.NewInt(limit.Exponent)) > 0:
		p.fail(limit.ErrExponent)
	case n.Sign() < 0:
		return p.div(constant(one), p.pow(base, -int(n.Num().Int64())))
	default:
		return p.pow(base, int(n.Num().Int64()))
	}
	return nil
}

func (p *parser) atom() poly {
	t := p.token
	defer p.locate(t.at)
	switch {
	case p.err != nil:
		return nil
	case t.kind == number:
		return p.number()
	case t.kind == word:
		return p.variable()
	case t.kind == '(' || t.kind == '{':
		return p.group()
	case p.take(fraction):
		return p.div(p.group(), p.group())
	}
	p.unexpected("a number or a variable")
	return nil
}

func (p *parser) group() poly {
	open := p.token
	if !p.take('(') && !p.take('{') {
		p.unexpected(`"{"`)
		return nil
	}
	f := p.sum()
	p.closeBracket(open)
	return f
}

// number reads an integer. Of decimals it takes only 2.0 and 2.00, which is
// how spreadsheets write 2: any other may be rounded, or mark thousands.
func (p *parser) number() poly {
	digits, decimals := p.token.text, ""
	if p.accept(".") {
		decimals = "." + p.run(isDigit)
	}
	switch rest := p.text[p.next:]; {
	case len(rest) > 1 && rest[0]|0x20 == 'e' && !slices.Contains(p.names[:], rest[:1]) && strings.Contains("+-0123456789", rest[1:2]):
		p.fail(errors.New("a number in scientific notation may have lost digits; write them all, or use *10^n"))
	case decimals != "" && decimals != ".0" && decimals != ".00":
		p.fail(fmt.Errorf("%s is a decimal; write an exact integer or fraction", Quote(digits+decimals)))
	case len(digits) > 1 && digits[0] == '0':
		p.fail(fmt.Errorf("%s starts with a zero; write numbers with no padding and no thousands separator", Quote(digits)))
	}
	f := p.integer(digits)
	p.locate(p.token.at)
	p.advance()
	return f
}

func (p *parser) integer(digits string) poly {
	if len(digits) > limit.Digits {
		p.fail(limit.ErrDigits)
	}
	if !p.spend(callCost + len(digits)*(8+len(digits)/256)) {
		return nil
	}
	n := new(big.Rat)
	if _, ok := n.Num().SetString(digits, 10); !ok {
		p.fail(fmt.Errorf("%s is not a number", Quote(digits)))
		return nil
	}
	return constant(n)
}

// variable reads one name. Letters that run together, as in xy, are a product.
func (p *parser) variable() poly {
	if f, ok := p.applied(); ok {
		return f
	}
	name := p.token.text
	if len(name) > 1 && !isGreek(name) && name != p.generator && name != p.names[0] {
		p.checkProduct(name)
		name, p.next = name[:1], p.token.at+1
		if p.token.text = name; p.bound[name] != nil {
			return p.named()
		}
	}
	slot := p.slot(name)
	p.locate(p.token.at)
	p.advance()
	return p.reduce(monomial(slot, 1), slots)
}

func (p *parser) checkProduct(letters string) {
	unknown := strings.Trim(letters, "axyXY"+p.names[1]+p.names[2])
	if len(p.names[0]) == 1 {
		unknown = strings.Trim(unknown, "axyXY"+p.names[0])
	}
	switch {
	case strings.EqualFold(letters, "sqrt"):
		p.fail(errRoot)
	case len(letters) > slots || len(unknown) > 1:
		p.fail(fmt.Errorf("unknown word %s; a variable is one letter", Quote(letters)))
	}
}

// slot returns the slot of a name, and gives it a free one if it has none.
func (p *parser) slot(name string) int {
	if slot := slices.Index(p.names[:], name); slot >= 0 {
		return slot
	}
	if name == "a" && p.isCurve {
		p.fail(p.unknownName(name))
	}
	return p.freeSlot(name)
}

// freeSlot is slot for a name that is known to be a variable.
func (p *parser) freeSlot(name string) int {
	if slot := slices.Index(p.names[1:], name); slot >= 0 {
		p.unnamed = p.unnamed && slot > 0
		return 1 + slot
	}
	if p.unnamed && !strings.EqualFold(name, "y") {
		p.names[1], p.unnamed = name, false
		return 1
	}
	if p.fail(p.refuse(name)); p.err != nil {
		return 0
	}
	slot := 1 + slices.Index(p.names[1:], "")
	p.names[slot] = name
	return slot
}
