package record

import (
	"errors"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// This file tells a list of curves from a list that is one curve.

// opener returns the length of the bracket that starts a text, or 0.
func opener(text string) int {
	switch {
	case strings.HasPrefix(text, "[*"):
		return 2
	case text != "" && strings.IndexByte("[({<", text[0]) >= 0:
		return 1
	}
	return 0
}

// partsOf returns what a text holds between commas, if it is all in one bracket.
func partsOf(text string) []string {
	n := opener(text)
	if n == 0 || len(text) < 2*n || bracketLength(text) != len(text) && !(text[0] == '<' && strings.HasSuffix(text, ">")) {
		return nil
	}
	return split(text[n:len(text)-n], ',')
}

func isAlgebra(text string) bool {
	return strings.Contains(text, "x^") || looksLike(algebra, text) || strings.Contains(text, "Pol(") || strings.Contains(text, "Polrev(") || strings.Contains(text, "Polynomial(") || strings.Contains(text, "([")
}

// isLabel reports whether a text is a string that is no curve, list or number.
func isLabel(text string) bool {
	value := unquote(text)
	return value != text && !isNumbers(value) && !isAlgebra(value) && !strings.HasPrefix(value, "[")
}

// isScalar reports whether a text may be a coefficient.
func isScalar(text string) bool {
	value := unquote(text)
	if isNumbers(value) {
		return !strings.Contains(value, ",")
	}
	return !isLabel(text) && !strings.ContainsAny(text[:1], "[{<") && !strings.ContainsAny(value, "xX=") && len(partsOf(value)) < 2 &&
		!strings.Contains(value, "Curve") && !strings.Contains(value, "ellinit") && value[0] != '['
}

// isFlat reports whether a text is a list of numbers.
func isFlat(text string) bool {
	return strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") && isNumbers(withoutQuotes("[" + text[1:len(text)-1])[1:])
}

// isNested reports whether a text is a list of lists of numbers.
func isNested(text string) bool {
	parts := partsOf(text)
	return len(parts) > 0 && !slices.ContainsFunc(parts, func(part string) bool { return !isFlat(part) })
}

// degreeOf returns the degree of a polynomial or of a list of coefficients, or −1
// if the text does not show it.
func degreeOf(text string) int {
	if text = unquote(text); isFlat(text) {
		return max(len(partsOf(text))-1, 0)
	}
	return powersOf(text, variableOf(text)).degree()
}

// isWhole reports whether an element can only be a curve or a row, and not f or h.
func isWhole(text string) bool {
	text = unquote(text)
	return strings.Contains(text, "=") || syntax.IsConstructor(syntax.Identifier(text)) || len(partsOf(text)) > 1 && !isFlat(text) &&
		(text[0] != '[' || slices.ContainsFunc(partsOf(text), func(part string) bool { return !isScalar(part) })) || strings.HasPrefix(text, `{"`) || strings.HasPrefix(text, "{ ")
}

// isTooHigh reports whether a degree is higher than h has in the usual models
// with an f of the other degree.
func isTooHigh(h, f int) bool { return h > 4 && 2*h > f+2 }

// A layout is how a list was written, as far as that shows what it is.
type layout struct {
	// asList is set if the layout or the name is that of a list of curves: it has
	// a line for its opening bracket, or is called data or curves.
	asList bool
	// broken is set if a line ends at its first comma, as in Sage's lists, or if a
	// blank follows the bracket, as in Magma's.
	broken   bool
	elliptic bool
}

var errPairOrList = errors.New("this may be the pair [f,h] or a list of two curves; write a pair on one line, or each curve on a line of its own with no brackets")

// holdsCurves reports whether the parts of a square bracket are curves, or rows
// that each hold one, as against the parts of one curve.
func holdsCurves(parts []string, how layout) (bool, error) {
	switch {
	case len(parts) == 0:
		return how.asList, nil
	case outermost(parts[0], "|:") >= 0 && opener(parts[0]) == 0 || strings.Contains(parts[0], " for "):
		return false, nil // a universe, or a comprehension
	case isLabel(parts[0]):
		return !slices.ContainsFunc(parts, func(part string) bool { return !isLabel(part) }), nil
	case isWhole(parts[0]) && (len(parts) == 1 || !isScalar(parts[1])):
		return true, nil
	case len(parts) > 2:
		return !slices.ContainsFunc(parts[:3], func(part string) bool { return isScalar(part) && degreeOf(part) < 3 }), nil
	case len(parts) == 1:
		return unquote(parts[0]) != parts[0] || how.asList && !isScalar(parts[0]), nil
	case isWhole(parts[1]):
		return !isScalar(parts[0]), nil
	}
	if unquote(parts[0]) != parts[0] && !isScalar(parts[0]) {
		how.asList = true
	}
	f, h := degreeOf(parts[0]), degreeOf(parts[1])
	switch {
	case !how.asList && !how.broken || 0 <= f && f < 3 || 0 <= h && h < 3:
		return how.asList && how.elliptic && f == 1 && h == 1 && isFlat(parts[0]), nil
	case how.elliptic && f == 4 && h == 4 && isFlat(parts[0]):
		return true, nil
	case isTooHigh(h, f) || h < 0 && how.asList && isAlgebra(parts[1]):
		if how.asList && h > 0 {
			return true, nil
		}
		return false, errPairOrList
	case how.asList || f == h:
		return false, errPairOrList
	}
	return false, nil
}

// holdsLabelledCurves reports whether the members of an object are labels with
// their curves, or hold a list of curves, as against describing one curve.
func holdsLabelledCurves(members map[string]string) bool {
	if key, _ := firstOf(members, curveKeys); key != "" {
		return false
	}
	if wrapsList(members) {
		return true
	}
	for key := range members {
		if isRecordKey(key) {
			return false
		}
	}
	for _, value := range members {
		if opener(unquote(value)) > 0 || isAlgebra(value) {
			return true
		}
	}
	return false
}

func wrapsList(members map[string]string) bool {
	_, value := firstOf(members, listKeys)
	return opener(value) > 0
}
