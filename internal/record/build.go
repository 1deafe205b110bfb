package record

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// This file finds the curves that the statements of a script build.

// A call is a place in a statement where a curve is built.
type call struct {
	text  string
	forGP bool // if text is the first argument of one of gpFunctions
}

// curvesIn finds the curves that a statement builds.
func curvesIn(text string) (calls []call) {
	end := 0
	for w, name := range words(text) {
		if w.at < end || !w.isCalled() || !syntax.IsConstructor(name) && !slices.Contains(gpFunctions, name) {
			continue
		}
		end = len(text) - len(w.rest) + cmp.Or(bracketLength(w.rest), len(w.rest))
		if syntax.IsConstructor(name) {
			calls = append(calls, call{text: text[w.at:end]})
		} else if parts := partsOf(text[len(text)-len(w.rest) : end]); len(parts) > 0 {
			calls = append(calls, call{parts[0], true})
		}
	}
	return calls
}

// build gives the curves that a statement builds, and reports whether it has any.
func (s *script) build(text string, w *wrapped) bool {
	number, calls := w.first.number, curvesIn(text)
	if function := s.deriverIn(text, calls); function != "" {
		s.refuse(number, fmt.Errorf("%s makes another curve, which is not worked out; give its equation, or use --twists or --field", function))
		return true
	}
	if len(calls) == 0 {
		return false
	}
	if isComprehension(text) {
		s.refuse(number, errNotRun)
		return true
	}
	for _, c := range calls {
		it := Item{Line: number, last: w.last, text: c.text, names: s.names.UsedBy(c.text), err: w.err}
		if c.forGP && it.text == s.lastGP.text && maps.Equal(it.names, s.lastGP.names) {
			continue
		}
		if c.forGP {
			s.lastGP = it
		} else if at := strings.Index(w.text(), c.text); at >= 0 && at < 200 {
			it.text = strings.Repeat(" ", at) + c.text // which keeps the columns true
		}
		if s.use(c.text) || s.isScript {
			s.built, s.spare = true, nil
		}
		s.flush()
		s.emit(it)
	}
	s.builtAny = true
	return true
}

// isComprehension reports whether a statement has a loop or a function in an expression.
func isComprehension(text string) bool {
	for w, name := range words(text) {
		if name == "in" || name == "lambda" || name == "func" || name == "select" || name == "if" || name == "where" || w.isCalled() && (name == "vector" || name == "apply") {
			return true
		}
	}
	return strings.Contains(text, "<-") || strings.Contains(text, "->")
}

// deriverIn returns the function by which a statement makes one curve from
// another, or "". A reduction modulo p of a curve that has a name is passed over.
func (s *script) deriverIn(text string, calls []call) string {
	hasCurve := len(calls) > 0
	for _, b := range s.names.UsedBy(text) {
		hasCurve = hasCurve || len(curvesIn(b.Text)) > 0 && !strings.Contains(text, "GF(") && !strings.Contains(text, "FiniteField(")
	}
	for _, function := range words(text) {
		onPolynomial := function == "ChangeRing" && len(calls) > 0 && strings.Contains(calls[0].text, function)
		if hasCurve && slices.Contains(derivers, function) && !onPolynomial {
			return function
		}
	}
	return ""
}

// refuse reports a curve that is built in a way that is not followed. After a
// list of curves, a loop only builds those.
func (s *script) refuse(number int, why error) {
	s.built, s.spare = true, nil
	if !s.hasData || why != errNotRun {
		s.emit(Item{Line: number, err: why})
	}
}
