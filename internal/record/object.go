package record

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// This file reads an object of JSON, or a dictionary of Python, that describes
// one curve.

// The keys of such an object, the most telling first, and those under which an
// object may hold a list of curves.
var (
	curveKeys = []string{"curve", "eqn", "ainvs", "equation", "quartic", "f", "coefficients", "coeffs", "polynomial"}
	labelKeys = []string{"label", "lmfdb_label", "name", "id"}
	otherKeys = []string{"h", "field", "field_coeffs", "field_label", "over", "error"}
	listKeys  = []string{"data", "curves", "results", "rows"}
)

func isRecordKey(key string) bool {
	return slices.Contains(curveKeys, key) || slices.Contains(labelKeys, key) || slices.Contains(otherKeys, key)
}

// unquote returns the value of a string literal, and any other text as it is.
func unquote(text string) string {
	if text == "" || stringLength(text) != len(text) {
		return text
	}
	var value string
	if strings.Contains(text, `\`) && json.Unmarshal([]byte(text), &value) == nil {
		return value
	}
	return text[1 : len(text)-1]
}

// member splits "key": value. The released keys are matched in any case.
func member(text string) (key, value string, ok bool) {
	at := outermost(text, ":")
	if at < 0 {
		return "", text, false
	}
	key = unquote(trim(text[:at]))
	if lower := strings.ToLower(key); len(key) > 1 && isRecordKey(lower) {
		key = lower
	}
	return key, trim(text[at+1:]), true
}

func membersOf(parts []string) map[string]string {
	members := map[string]string{}
	for _, part := range parts {
		if key, value, ok := member(part); ok && value != "null" && value != "None" {
			members[key] = value
		}
	}
	return members
}

func firstOf(members map[string]string, keys []string) (key, value string) {
	for _, key := range keys {
		if value := unquote(members[key]); value != "" {
			return key, value
		}
	}
	return "", ""
}

// fromMembers returns the item of an object, and whether that has a curve.
func fromMembers(members map[string]string) (it Item, ok bool) {
	_, it.label = firstOf(members, labelKeys)
	_, it.field = firstOf(members, []string{"field", "over"})
	key, text := firstOf(members, curveKeys)
	if other, equation := firstOf(members, curveKeys[1:]); key == "curve" && other != "" && isLabel(members[key]) {
		it.label, key, text = cmp.Or(it.label, text), other, equation
	}
	if coefficients := members["field_coeffs"]; coefficients != "" {
		it.field = inPowersOfA(partsOf(unquote(coefficients)))
	}
	it.text, it.form = withoutQuotes(text), quoted
	switch h := unquote(members["h"]); {
	case key == "" && members["error"] != "":
		it.err = fmt.Errorf("the line records an earlier error, and no curve: %s", syntax.Quote(unquote(members["error"])))
	case key == "":
		it.err = errors.New(`the JSON object has no "curve"`)
	case members["field"] != "" && members["over"] != "":
		it.err = errRelative
	case key == "ainvs":
		it.text = invariants(text)
	case key == "f" && isAlgebra(unquote(members["g"])):
		it.err = unclearCells(text, members["g"])
	case h != "" && (key == "f" || key == "polynomial" || strings.HasPrefix(key, "coeff")):
		it.text = "[" + it.text + "," + withoutQuotes(h) + "]"
	}
	if base := unquote(members["field_label"]); it.field == "" && base != "" && base != "1.1.1.1" {
		it.needsField = base
	}
	return it, key != ""
}

// withoutQuotes drops the quotes inside a list, in which JSON keeps large
// numbers, fractions and polynomials.
func withoutQuotes(text string) string {
	if strings.HasPrefix(text, "[") {
		return strings.NewReplacer(`"`, "", "'", "").Replace(text)
	}
	return text
}

// isObjectLine reports whether a line starts as a JSON object does.
func isObjectLine(text string) bool {
	rest, ok := strings.CutPrefix(trim(text), "{")
	return ok && strings.HasPrefix(trim(rest), `"`)
}

// objectLine reads a line such as twocover prints with --json.
func objectLine(l line) Item {
	text := strings.TrimSuffix(trim(l.text), ",")
	if !utf8.ValidString(text) {
		return Item{Line: l.number, err: errors.New("the line is not UTF-8; save the file as UTF-8")}
	}
	if err := json.Unmarshal([]byte(text), &struct{}{}); err != nil {
		return Item{Line: l.number, err: fmt.Errorf("bad JSON: %w", err)}
	}
	it, _ := fromMembers(membersOf(partsOf(text)))
	it.Line = l.number
	return it
}
