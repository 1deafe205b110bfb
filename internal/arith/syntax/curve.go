package syntax

import (
	"errors"
	"fmt"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/lazy"
	"github.com/twocover/twocover/internal/limit"
)

// Options say what the text of a curve leaves open. arith.ParseOptions and
// arith.Notation describe all but Names.
type Options struct {
	Field        nf.Elem
	LeadingFirst bool
	Quartic      bool
	AInvariants  bool
	Generator    string
	Elliptic     bool
	Names        Names // those that a script has set
}

// A Model is the equation y² + H·y = F, which may be singular or of low degree.
type Model struct {
	Field  nf.Elem // that of the options, or the one that the text gives
	F, H   nf.Poly
	isList bool // whether it was written as a list of numbers
}

// ErrFiveNumbers reports a bare list that the options do not settle.
var ErrFiveNumbers = errors.New("five numbers may be a quartic or an elliptic curve; give --quartic or --a-invariants to say which")

var itemNumber = lazy.Regexp(`^\(\d+\) +[\w-]`)

// Curve reads a text that holds a curve and no label.
func Curve(text string, opts Options) (Model, error) {
	if len(text) > limit.Line {
		return Model{}, limit.ErrLine
	}
	if opts.Quartic && opts.AInvariants {
		return Model{}, errors.New("give --quartic or --a-invariants, not both")
	}
	s := unframe(text, whole(text))
	switch inner := s.of(text); {
	case inner == "":
		return Model{}, errors.New("there is no curve; give one such as 'y^2 = 2x^6 + x + 2'")
	case IsLabel(inner):
		return Model{}, ErrLabel
	case inner[0] == '(' && itemNumber().MatchString(inner):
		return Model{}, errors.New("the number in brackets at the start may be a label or a factor; put : or * after it")
	case IsPrinted(inner) || strings.Contains(inner, " over ") || strings.Contains(inner, " Over "):
		return readPrinted(text, s, opts)
	}
	return readEquation(text, s, opts)
}

// readEquation reads a curve with no words round it.
func readEquation(text string, s span, opts Options) (Model, error) {
	if len(opts.Field) > 0 && opts.Generator != "" && opts.Generator != "a" {
		return eitherReading(text, s, opts)
	}
	return readCurve(text, s, opts, "a")
}

// readCurve reads a curve in which the generator of the field has the given name.
func readCurve(text string, s span, opts Options, generator string) (Model, error) {
	p := newParserIn(text, s, nf.New(opts.Field), lexer{bound: opts.Names, generator: generator})
	if p.isCurve = true; p.field != nil {
		p.names[0] = generator
	}
	p.refuse = func(name string) error {
		if p.names[2] != "" {
			return p.thirdName(name)
		}
		return nil
	}
	model := p.curve(opts)
	if err := p.finish(); err != nil {
		return Model{}, err
	}
	model.Field, model.isList = p.field, p.isList
	if len(model.H) == 0 {
		model.H = nil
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

func (p *parser) curve(opts Options) (model Model) {
	switch {
	case p.standsAlone() && p.peek().kind == end:
		p.follow(func() { model = p.curve(opts) })
		return model
	case IsConstructor(p.token.text):
		return p.constructed()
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

// fromList reads [f], [f,h] or a bare list of coefficients.
func (p *parser) fromList(list item, opts Options) Model {
	n, elliptic := len(list.items), opts.AInvariants || opts.Elliptic && !opts.Quartic
	p.isList = p.isCoefficients(list)
	switch {
	case p.isCoefficients(list) && elliptic && (n == 5 || n == 2):
		return p.fromInvariants(list)
	case p.isCoefficients(list) && opts.AInvariants:
		p.failAt(list.at, fmt.Errorf("--a-invariants needs five numbers or two, and there are %d; put the curve's in [ ], or name the columns in a header row", n))
	case elliptic && n == 2 && len(list.items[0].items) == 5 && (!list.items[1].isList && p.isScalar(list.items[1].value) || opts.AInvariants && len(list.items[1].items) == 5):
		p.failAt(list.at, errors.New("the five numbers may be a-invariants, or the f of a pair [f,h]; give them alone, or write f and h as polynomials"))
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
	return Model{F: f.dense(1), H: h.dense(1)}
}

// fromInvariants reads [a₁,a₂,a₃,a₄,a₆] or [a₄,a₆] as the curve
// y² + (a₁x + a₃)y = x³ + a₂x² + a₄x + a₆.
func (p *parser) fromInvariants(list item) Model {
	a := list.items
	p.isList = true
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
			return Model{F: p.div(f, c).dense(x), H: p.div(h, c).dense(x)}
		}
	}
	p.fail(errors.New("the equation is not of the form y^2 + h(x)*y = f(x): it needs a term in y^2 with a constant coefficient, and no higher power of y"))
	return Model{}
}

// A span is the part text[from:to] of a text. Parsing spans of the whole text,
// and not copies, keeps the columns in errors true.
type span struct{ from, to int }

func whole(text string) span { return span{0, len(text)} }

func (s span) of(text string) string { return text[s.from:s.to] }

// trim drops blanks from both ends of s.
func (s span) trim(text string) span {
	s.from = s.to - len(strings.TrimLeftFunc(s.of(text), IsBlank))
	s.to = s.from + len(strings.TrimRightFunc(s.of(text), IsBlank))
	return s
}

// frameLength bounds the words on either side of a curve.
const frameLength = 200

// before matches an assignment before a curve, and the name that covers gives
// to the right side of a quotient.
var before = lazy.Regexp(`^(?:\w+\s*:=|f\s*(?:\(\w\)\s*)?=|\w+\s*=\s*(?P<call>(?:Hypere|E)llipticCurve|ellinit)|y\^2 = gamma\*[GH] =)`)

// unframe narrows s to the curve, without the words and punctuation round it.
func unframe(text string, s span) span {
	s = s.trim(text)
	s.to = s.from + len(strings.TrimRight(s.of(text), ";.,$ "))
	head := text[s.from:min(s.to, s.from+frameLength)]
	if !strings.Contains(head, "=") || strings.HasPrefix(head[1:], "^") && !strings.Contains(head, "gamma") {
		return s
	}
	if match := before().FindStringSubmatchIndex(head); match != nil && match[2] >= 0 {
		s.from += match[2]
	} else if match != nil {
		s.from += match[1]
	}
	return s.trim(text)
}
