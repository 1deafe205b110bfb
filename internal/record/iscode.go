package record

import (
	"maps"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// isCode reports whether a line is a statement, as against a row or a title.
func (s *script) isCode(l line, started bool) bool {
	text := trim(l.text)
	if s.inBlock(l) || text == "{" || text == "}" && s.active {
		return true
	}
	text = strings.TrimLeft(text, "{ ")
	first := syntax.Identifier(text)
	if !s.active && l.prompt == noPrompt && !strings.Contains(text, "=") && (len(first) < 2 || !strings.ContainsAny(text, " (;")) && !strings.HasPrefix(text, `\`) {
		return false
	}
	text = dialect{magma: true}.uncommented(text)
	statements := split(text, ';')
	if len(statements) == 0 {
		return false
	}
	if a, ok := parseAssignment(statements[0]); ok {
		return !a.isEquation(s.names) && (s.isScript || len(a.generators) > 0 || !s.isRow(a, statements[1:]))
	}
	if first == "" && !s.active && text[0] != '\\' {
		return false
	}
	mayBeLabel := !s.isScript && outermost(text, ":,") >= 0 && isAlgebra(text) && len(callsIn(text)) == 0
	if surelyCode().MatchString(text) || (s.active || l.prompt != noPrompt) && isKeyword(text) && !mayBeLabel {
		return true
	}
	if outermost(statements[0], ":\t|") >= 0 || outermost(statements[0], ",") >= 0 && isAlgebra(text) && !strings.HasSuffix(text, ";") || syntax.IsPrinted(text) {
		return false
	}
	calls := callsIn(text)
	if len(calls) > 0 && (strings.HasPrefix(text[len(first):], "(") || strings.HasPrefix(text[len(first):], ".") || s.isScript) {
		if syntax.IsConstructor(first) {
			return s.active && outermost(text, ",") < 0 || len(curvesIn(text)) > 1 && len(statements) > 1 || len(calls) > 1 && strings.Contains(text, ").")
		}
		isWhole := outermost(text, ",=") < 0 && (strings.HasSuffix(statements[0], ")") || nesting(text) > 0)
		return s.isScript && !strings.HasPrefix(text, "y^") || isWhole && (s.active || len(curvesIn(text)) > 0 || l.prompt != noPrompt || !started && !isAlgebra(text))
	}
	// What is left is an expression. It is a curve if it looks like one.
	usesValue := slices.ContainsFunc(slices.Collect(maps.Values(s.names.UsedBy(text))), func(b *syntax.Binding) bool { return !b.Generator })
	isEquation := strings.HasPrefix(text, "[") || strings.Contains(text, "y^2")
	return usesValue && !isEquation && (s.built || !isAlgebra(text)) && (s.names[first] != nil || s.isScript) ||
		(s.isScript || l.prompt != noPrompt) && (first == statements[0] || unquote(statements[0]) != statements[0] && !isAlgebra(text))
}

// isRow reports whether a line that starts as an assignment does is a row of a
// table, as "d=5, x^6+5" and "f = x^6+1; first" are.
func (s *script) isRow(a assignment, others []string) bool {
	if outermost(a.value, ":|\t") >= 0 && !isKeyword(a.value) && !strings.Contains(a.value, "<") || (outermost(a.value, ",") >= 0) != (len(a.targets) > 1) && len(callsIn(a.value)) == 0 {
		return true
	}
	if len(a.targets) > 1 && len(split(a.value, ',')) != len(a.targets) && len(callsIn(a.value)) == 0 {
		return true
	}
	return len(others) > 0 && !slices.ContainsFunc(others, func(other string) bool {
		_, isAssignment := parseAssignment(other)
		for _, name := range syntax.Identifiers(other) {
			if slices.Contains(a.targets, name) {
				return true
			}
		}
		return isAssignment || len(callsIn(other)) > 0 || other == ""
	})
}
