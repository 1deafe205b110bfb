package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
)

var constructors = []string{"HyperellipticCurve", "HyperellipticCurveOfGenus", "EllipticCurve", "ellinit", "Curve"}

// IsConstructor reports whether a function of Magma, Sage or GP makes a curve.
func IsConstructor(function string) bool { return slices.Contains(constructors, function) }

// constructed reads a call that makes a curve.
func (p *parser) constructed() (model Model) {
	name := p.token
	args := p.call(1, 300)
	switch name.text {
	case "HyperellipticCurve":
		return p.hyperelliptic(args)
	case "HyperellipticCurveOfGenus":
		genus := p.smallInteger(p.valueIn(args[0]))
		model = p.hyperelliptic(args[1:])
		if p.err == nil && int64(len(nf.New(p.field).CompleteSquare(model.F, model.H))-2)/2 != genus {
			p.failAt(name.at, fmt.Errorf("the curve does not have genus %d", genus))
		}
		return model
	case "Curve":
		if len(args) == 2 {
			p.inside(args[0], func() { p.structure() })
			args = args[1:]
		}
		p.inside(span{args[0].from, args[len(args)-1].to}, func() { model = p.fromEquation(p.difference()) })
		return model
	}
	return p.elliptic(name.text, args)
}

// listOf reads arguments as a list, or returns the only one if that is a list.
func (p *parser) listOf(args []span) item {
	list := item{isList: true}
	for _, arg := range args {
		list.at, list.items = args[0].from, append(list.items, p.itemIn(arg))
	}
	if len(args) == 1 && list.items[0].isList {
		return list.items[0]
	}
	return list
}

func (p *parser) hyperelliptic(args []span) Model {
	var kept []span
	for i, arg := range args {
		key, _, isKeyword := strings.Cut(arg.of(p.text), "=")
		switch name := strings.TrimSpace(key); {
		case isKeyword && (name == "names" || name == "check_squarefree"):
			continue
		case isKeyword && (name == "f" && i == 0 || name == "h" && i == 1):
			arg.from += len(key) + 1
		}
		kept = append(kept, arg)
	}
	return p.fromList(p.listOf(kept), Options{Quartic: true})
}

func (p *parser) elliptic(function string, args []span) (model Model) {
	first := args[0].of(p.text)
	if last := args[len(args)-1].of(p.text); IsLabel(last) && strings.ContainsAny(last, `'"`) {
		p.fail(ErrLabel)
	}
	isField := first == Identifier(first) && p.bound[first] == nil && !isCoordinate(first) && first != p.names[0]
	switch {
	case len(args) == 2 && function == "ellinit" && args[1].of(p.text) == "1":
		args = args[:1]
	case len(args) == 2 && function == "ellinit" && !isDigit(rune(p.text[args[1].from])):
		p.inside(args[1], func() { p.structure() })
		args = args[:1]
	case len(args) == 2 && function == "ellinit":
		p.fail(errNoNumberField(args[1].of(p.text)))
	case len(args) == 2 && (isField || IsStructure(first, p.bound) || strings.HasPrefix(first, "GF(") || strings.HasPrefix(first, "FiniteField(")):
		p.inside(args[0], func() { p.structure() })
		args = args[1:]
	}
	if len(args) == 1 && strings.Contains(args[0].of(p.text), "==") {
		p.inside(args[0], func() { model = p.fromEquation(p.difference()) })
		return p.checkCubic(model)
	}
	list := p.listOf(args)
	if len(args) > 2 || len(list.items) != len(args) || p.isCoefficients(list) || list.items[0].isList {
		return p.fromInvariants(list)
	}
	if len(args) == 1 && p.names[2] != "" {
		return p.checkCubic(p.fromEquation(list.items[0].value))
	}
	return p.checkCubic(p.fromList(list, Options{}))
}

func (p *parser) checkCubic(model Model) Model {
	if len(model.F) != 4 || len(model.H) > 2 {
		p.fail(errors.New("an elliptic curve needs the numbers [a1,a2,a3,a4,a6] or [a4,a6], or a cubic f and an h of degree 1 at most"))
	}
	return model
}
