package syntax

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
)

// Options say what the text of a curve leaves open. They convert from
// arith.ParseOptions, which describes them.
type Options struct {
	Field        nf.Elem
	LeadingFirst bool
	Quartic      bool
	AInvariants  bool
}

// A Model is the equation y² + H·y = F, which may be singular or of low degree.
type Model struct{ F, H nf.Poly }

// ErrFiveNumbers reports a bare list that the options do not settle.
var ErrFiveNumbers = errors.New("five numbers may be a quartic or an elliptic curve; give --quartic or --a-invariants to say which")

var itemNumber = regexp.MustCompile(`^\(\d+\) +[\w-]`)

// Curve reads a text that holds a curve and no label.
func Curve(text string, opts Options) (Model, error) {
	s := unframe(text, whole(text))
	if s.from == s.to {
		return Model{}, errors.New("there is no curve; give one such as 'y^2 = 2x^6 + x + 2'")
	}
	if text[s.from] == '(' && itemNumber.MatchString(s.of(text)) {
		return Model{}, errors.New("the number in brackets at the start may be a label or a factor; put : or * after it")
	}
	p := newParser(text, s, nf.New(opts.Field))
	p.refuse = func(name string) error {
		if name == "a" || p.names[2] != "" {
			return p.thirdName(name)
		}
		return nil
	}
	model := p.curve(opts)
	if err := p.finish(); err != nil {
		return Model{}, err
	}
	return model, nil
}

// thirdName is the error for a variable too many. It blames the one that is
// least like a coordinate.
func (p *parser) thirdName(name string) error {
	for _, other := range p.names[1:] {
		if isCoordinate(name) && other != "" && !isCoordinate(other) {
			name = other
		}
	}
	if isCoordinate(name) || name == "z" || name == "Z" {
		return fmt.Errorf("there are three variables, %s, %s and %s; give an affine equation in two", p.names[1], p.names[2], name)
	}
	return p.unknownName(name)
}

func isCoordinate(name string) bool {
	return strings.EqualFold(name, "x") || strings.EqualFold(name, "y")
}

func (p *parser) curve(opts Options) Model {
	switch name := p.token.text; {
	case name == "HyperellipticCurve":
		return p.fromList(p.arguments(), Options{Quartic: true})
	case name == "EllipticCurve" || name == "ellinit":
		return p.fromInvariants(p.arguments())
	case p.opensTuple():
		return p.fromList(p.list(), opts)
	}
	items := p.items()
	first := items[0]
	switch {
	case len(items) > 1:
		list := item{at: first.at, isList: true, items: items}
		if !p.isCoefficients(list) && !items[1].isList {
			p.failAt(items[1].at, errors.New("a comma stands outside brackets; write a pair as [f,h], and numbers with no thousands separator"))
		}
		return p.fromList(list, opts)
	case first.isList:
		return p.fromList(first, opts)
	case p.take('='):
		return p.fromEquation(p.sub(first.value, p.sum()))
	case p.names[2] != "" && (strings.EqualFold(p.names[1], "y") || strings.EqualFold(p.names[2], "y")):
		return p.fromEquation(first.value)
	}
	return p.fromPair(first.value, nil)
}

// arguments reads a call, and returns its arguments, or its only one if that
// is a list.
func (p *parser) arguments() item {
	if p.advance(); p.token.kind != '(' {
		p.unexpected(`"("`)
	}
	list := p.list()
	if len(list.items) == 1 && list.items[0].isList {
		return list.items[0]
	}
	return list
}

// fromList reads [f], [f,h] or a bare list of coefficients.
func (p *parser) fromList(list item, opts Options) Model {
	n := len(list.items)
	switch {
	case p.isCoefficients(list) && opts.AInvariants && (n == 5 || n == 2):
		return p.fromInvariants(list)
	case p.isCoefficients(list) && n == 5 && !opts.Quartic:
		p.fail(ErrFiveNumbers)
	case n == 1 && list.items[0].isList:
		return p.fromList(list.items[0], opts)
	case p.isCoefficients(list):
		return p.fromPair(p.polynomial(list, opts.LeadingFirst), nil)
	case n == 1:
		return p.fromPair(list.items[0].value, nil)
	case n == 2:
		return p.fromPair(p.polynomial(list.items[0], opts.LeadingFirst), p.polynomial(list.items[1], opts.LeadingFirst))
	case p.names[1] != "" && !isCoordinate(p.names[1]):
		p.failAt(list.at, p.unknownName(p.names[1]))
	default:
		p.failAt(list.at, errors.New("a list must be [f,h], or hold only coefficients"))
	}
	return Model{}
}

func (p *parser) fromPair(f, h poly) Model {
	if name := p.names[2]; name != "" && p.token.kind == end {
		if isCoordinate(name) && isCoordinate(p.names[1]) {
			p.fail(fmt.Errorf("f and h are polynomials in one variable, not in both %s and %s", p.names[1], name))
		} else if isCoordinate(name) {
			name = p.names[1]
		}
		p.fail(p.unknownName(name))
	}
	return Model{f.dense(1), h.dense(1)}
}

// fromInvariants reads [a₁,a₂,a₃,a₄,a₆] or [a₄,a₆] as the curve
// y² + (a₁x + a₃)y = x³ + a₂x² + a₄x + a₆.
func (p *parser) fromInvariants(list item) Model {
	a := list.items
	if len(a) == 2 {
		a = []item{{}, {}, {}, a[0], a[1]}
	}
	if len(a) != 5 || !p.isCoefficients(list) {
		p.failAt(list.at, errors.New("an elliptic curve needs the numbers [a1,a2,a3,a4,a6] or [a4,a6]"))
		return Model{}
	}
	f := item{isList: true, items: []item{a[4], a[3], a[1], {value: constant(one)}}}
	h := item{isList: true, items: []item{a[2], a[0]}}
	return p.fromPair(p.polynomial(f, false), p.polynomial(h, false))
}

// fromEquation reads c·y² + b(x)·y + e(x) = 0 as y² + (b/c)·y = −e/c, which
// has the same points.
func (p *parser) fromEquation(equation poly) Model {
	if p.finish() != nil {
		return Model{}
	}
	for y := 1; y <= 2; y++ {
		x, c := 3-y, equation.lead(y)
		if equation.degree(y) == 2 && p.isScalar(c) && !strings.EqualFold(p.names[x], "y") {
			f, h := p.neg(equation.coefficient(y, 0)), equation.coefficient(y, 1)
			return Model{p.div(f, c).dense(x), p.div(h, c).dense(x)}
		}
	}
	p.fail(errors.New("the equation is not of the form y^2 + h(x)*y = f(x): it needs a term in y^2 with a constant coefficient, and no higher power of y"))
	return Model{}
}
