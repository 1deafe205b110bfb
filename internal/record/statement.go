package record

import (
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/lazy"
)

// This file knows the statements of Magma, Sage and GP by their look.

// An assignment is a statement such as f := …, R.<x> = …, f, h = … or f +:= ….
type assignment struct {
	targets    []string
	generators []string // the names in < >
	operator   string   // that precedes the sign, or ""
	value      string
	isMagma    bool
	// parameters is the text in f(x) = …, if isFunction is set.
	parameters string
	isFunction bool
	isPartial  bool // if only a part is set, as in v[1] := …
}

var assigns = lazy.Regexp(`^(?:(?:my|local)\s*\(\s*)?[\[(]?([A-Za-z_]\w*(?:\s*,\s*[A-Za-z_]\w*)*)[\])]?\s*(?:\.?<([\w\s,]+)>|\(([\w\s,=]*)\)|(\[[^=]*\]|` + "`" + `\w+))?\s*(\*\*|//|[-+*/^%]|div|cat)?(:?)=`)

func parseAssignment(text string) (a assignment, ok bool) {
	head := text[:min(len(text), 200)]
	if !strings.Contains(head, "=") || strings.HasPrefix(head, "y^") {
		return a, false
	}
	m := assigns().FindStringSubmatchIndex(head)
	if m == nil || strings.HasPrefix(text[m[1]:], "=") {
		return a, false
	}
	group := func(i int) string { return text[max(m[2*i], 0):max(m[2*i+1], 0)] }
	a = assignment{targets: split(group(1), ','), generators: split(group(2), ','), parameters: group(3), isFunction: m[6] >= 0,
		isPartial: m[8] >= 0, operator: group(5), isMagma: group(6) != "", value: trim(text[m[1]:])}
	if strings.HasPrefix(text, "my") && nesting(a.value) < 0 {
		a.value = strings.TrimSuffix(a.value, ")")
	}
	return a, true
}

// isEquation reports whether an assignment may be an equation, as y = x^5 + 1,
// y2 = x^3 + 1 and y(y) = x^3 + 1 are.
func (a assignment) isEquation(names syntax.Names) bool {
	name := a.targets[0]
	if a.isMagma || len(a.generators) > 0 || len(a.targets) > 1 || names[name] != nil || declaresVariables(a.value) || strings.HasPrefix(a.value, "Mod(") {
		return false
	}
	if strings.Trim(name, "xyXY0123456789") == "" && (name[0]|0x20 == 'y' || len(name) == 1) {
		return isAlgebra(a.value) && len(callsIn(a.value)) == 0
	}
	for _, other := range words(a.value) {
		if other == name && len(name) == 1 {
			return true
		}
	}
	return false
}

// declaresVariables reports whether a value makes its targets plain variables.
func declaresVariables(value string) bool {
	return strings.HasPrefix(value, "var(") || strings.HasPrefix(value, "SR.var(") || strings.HasPrefix(value, "varhigher(") || strings.HasPrefix(value, "varlower(") ||
		len(value) > 1 && value[0] == '\'' && syntax.Identifier(value[1:]) == strings.TrimRight(value[1:], "; ")
}

var (
	// openers start a block of Magma, which end or until closes.
	openers  = strings.Fields("for while if case try repeat function procedure intrinsic")
	keywords = slices.Concat(openers, strings.Fields("end until else elif then do catch when return def class except finally with "+
		"print printf vprint import from load attach assert time delete del quit exit clear freeze forward"))
)

func isKeyword(text string) bool { return slices.Contains(keywords, syntax.Identifier(text)) }

// surelyCode matches the statements, other than assignments, that no title or row
// starts as.
var surelyCode = lazy.Regexp(`^(?:for\s.*\s(?:in|:=)\s.*(?:\bdo\b|:$)|(?:if|while)\s.*\s(?:then|do)\b|(?:def|function|procedure|intrinsic)\s+\w+\s*\(|` +
	`(?:for\w*|while|if)\(|import\s+[\w.]+|from\s+[\w.]+\s+import\s|(?:load|print|printf|attach)\s*["(]|\\[a-z]{1,2}(?:\s+\S+)?$|(?:clear|freeze|quit);)`)

// callsIn returns the functions that a text calls, other than those which make a
// polynomial. A name of one or two letters is a ring, or a factor.
func callsIn(text string) (calls []string) {
	for w, name := range words(text) {
		isMethod := w.at > 0 && text[w.at-1] == '.'
		if w.isCalled() && (isMethod || len(name) > 2) && !syntax.IsArithmetic(name) && !slices.Contains(listFunctions, name) {
			calls = append(calls, name)
		}
	}
	return calls
}

var listFunctions = []string{"Vecrev", "Reverse", "QQx", "ZZx", "PolynomialRing", "Rationals", "left", "right", "cdot"}

// gpFunctions take a curve as f or [f,h], since GP has no type for one.
var gpFunctions = strings.Fields("hyperellratpoints hyperelldisc hyperellminimaldisc hyperellminimalmodel hyperellred hyperellisoncurve genus2red genus2igusa lfungenus2")

// derivers make a curve that is not the one that they are given.
var derivers = strings.Fields("QuadraticTwist QuadraticTwists Twists BaseChange BaseExtend ChangeRing " +
	"quadratic_twist quartic_twist sextic_twist change_ring base_extend elltwist")

// mutators are Python's methods that change a list in place.
var mutators = strings.Fields("append extend insert pop remove reverse sort clear")

// changedBy returns the names that a statement may change. Those inside brackets
// count only if deep is set, as elsewhere they are keyword arguments.
func changedBy(text string, deep bool) (changed []string) {
	var run []string // the names of "f, h", up to here
	inLoopHead := false
	for w, name := range words(text) {
		rest := w.rest
		if strings.HasPrefix(rest, "[") {
			rest = trim(rest[bracketLength(rest):])
		}
		inLoopHead = name == "for" && w.depth == 0 || inLoopHead && name != "in" && name != "to"
		method := syntax.Identifier(strings.TrimPrefix(rest, "."))
		sign := strings.TrimLeft(rest, "+-*/^%:<>.]) ")
		run = append(run, name)
		switch {
		case inLoopHead || w.at > 0 && text[w.at-1] == '~' || strings.HasPrefix(rest, "++") || strings.HasPrefix(rest, "--"),
			strings.HasPrefix(rest, ".") && slices.Contains(mutators, method),
			strings.HasSuffix(text[:w.at], "listput("):
			changed = append(changed, name)
		case strings.HasPrefix(sign, "=") && !strings.HasPrefix(sign, "==") && !strings.HasPrefix(rest, "<=") && !strings.HasPrefix(rest, ">=") && (deep || w.depth == 0),
			strings.HasPrefix(rest, "div:=") || strings.HasPrefix(rest, "cat:="):
			changed = append(changed, run...)
		}
		if !strings.HasPrefix(rest, ",") && !strings.HasPrefix(strings.TrimPrefix(rest, "."), "<") {
			run = run[:0]
		}
	}
	return changed
}
