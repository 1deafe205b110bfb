package record

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// This file keeps the polynomials of a script that has built no curve so far.

// A spare is a polynomial that has a name, and may be meant as a curve.
type spare struct {
	name    string
	binding *syntax.Binding
	isCurve bool // by its look
	// isMentioned is set if a value that is no polynomial was made from it. It is
	// then taken for the curve only if nothing else is.
	isMentioned bool
}

// mayBeList reports whether polynomials are held back though nothing shows the
// file to be a script. Its writer may be waiting for their answers.
func (s *script) mayBeList() bool { return len(s.spare) > 0 && !s.isScript }

func (s *script) mention(text string) {
	used := s.names.UsedBy(text)
	for i, p := range s.spare {
		s.spare[i].isMentioned = p.isMentioned || used[p.name] == p.binding
	}
}

// looksLikeCurve reports whether a value is a polynomial or a list of
// coefficients, or is made from one.
func (s *script) looksLikeCurve(b *syntax.Binding) bool {
	return isAlgebra(b.Text) || looksLike(list, b.Text) || looksLike(nested, b.Text) || len(b.Uses) > 0 && slices.ContainsFunc(s.spare, func(p spare) bool {
		return p.isCurve && b.Uses[p.name] == p.binding
	})
}

// keep holds back the value of a name, which a later statement may use.
func (s *script) keep(name string, isCurve bool) {
	if s.built || !isCurve && !isH(name) {
		return
	}
	if s.spare = append(s.spare, spare{name: name, binding: s.names[name], isCurve: isCurve}); len(s.spare) > maxSpare {
		s.flush()
	}
}

// use drops the values that a text uses, and reports whether there were any.
func (s *script) use(text string) bool {
	used, before := s.names.UsedBy(text), len(s.spare)
	if used != nil {
		s.spare = slices.DeleteFunc(s.spare, func(p spare) bool { return used[p.name] == p.binding })
	}
	return len(s.spare) < before
}

// isH reports whether a name is one that the h of y² + hy = f is given.
func isH(name string) bool {
	return strings.EqualFold(strings.TrimRight(name, "0123456789_x"), "h") || name == "Q"
}

// pairAmong finds two values that may be the f and the h of a curve.
func pairAmong(spares []spare) (f, h spare, ok bool) {
	for _, h := range spares {
		if !isH(h.name) {
			continue
		}
		for _, f := range spares {
			if !isH(f.name) && !isTooHigh(degreeOf(h.binding.Text), degreeOf(f.binding.Text)) {
				return f, h, true
			}
		}
	}
	return f, h, false
}

var errSeveralSpares = errors.New("the script works with several polynomials, and builds no curve; add HyperellipticCurve(f) or HyperellipticCurve(f, h)")

// flush gives the values that nothing has used, each as a curve.
func (s *script) flush() {
	spares := s.spare
	s.spare = nil
	if f, h, ok := pairAmong(spares); ok {
		s.emit(Item{Line: min(f.binding.Line, h.binding.Line), err: fmt.Errorf(
			"both %[1]s and %[2]s may be part of one curve, but none is built; add HyperellipticCurve(%[1]s, %[2]s), or write each curve without a name", f.name, h.name)})
		return
	}
	if mentioned := slices.DeleteFunc(slices.Clone(spares), func(p spare) bool { return !p.isMentioned }); len(mentioned) < len(spares) {
		spares = slices.DeleteFunc(spares, func(p spare) bool { return p.isMentioned })
	} else if len(mentioned) > 1 {
		s.emit(Item{Line: spares[0].binding.Line, err: errSeveralSpares})
		return
	}
	for _, p := range spares {
		if b := p.binding; p.isCurve {
			s.give(p.name, Item{Line: b.Line, text: b.Text, names: b.Uses, err: b.Err})
		}
	}
}

// give emits a value, or its elements if it is a list of curves.
func (s *script) give(name string, it Item) {
	var parts []string
	if strings.HasPrefix(it.text, "[") {
		parts = partsOf(it.text)
	}
	// A name in the plural, or L, is that of a list. Under any other, an h of too
	// high a degree is suspect.
	holds, err := holdsCurves(parts, layout{asList: len(parts) > 0 && (strings.HasSuffix(name, "s") || name == "L"), broken: true})
	if !holds {
		if it.err == nil {
			it.err = err
		}
		s.emit(it)
		return
	}
	for _, part := range parts {
		element := s.element(part)
		element.Line, element.names = it.Line, it.names
		s.emit(element)
	}
}
