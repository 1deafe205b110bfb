package record

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/lazy"
)

// A download is what a file from the LMFDB has said of its list called data.
type download struct {
	elliptic bool
	columns  []string
	labels   []string // in older files, a list of their own
}

var (
	noCurves      = lazy.Regexp(`(?i)field|form|group|character|variet|lattice|representation|function|map`)
	ellipticLabel = lazy.Regexp(`^"?\d+\.?[a-z]+\d+"?$`)
)

// note reads a comment for the kind of download.
func (d *download) note(comment string) error {
	subject, _, ok := strings.Cut(comment, " downloaded from the LMFDB")
	if !ok {
		return nil
	}
	if subject = strings.ToLower(trim(subject)); !strings.Contains(subject, "curve") && noCurves().MatchString(subject) {
		return errForeign("a download of " + syntax.Quote(subject) + ", and holds no curves")
	}
	*d = download{elliptic: strings.HasPrefix(subject, "elliptic curve")}
	return nil
}

// entry reads the parts of an element that may be a row of a table. It reports
// false for one that is a curve as it stands.
func (d *download) entry(parts []string, isTuple bool) (Item, bool) {
	if len(d.columns) == len(parts) {
		members := map[string]string{}
		for i, name := range d.columns {
			members[name] = parts[i]
		}
		if it, ok := fromMembers(members); ok {
			return it, true
		}
	}
	if len(parts) == 2 && isFlat(parts[0]) && len(partsOf(parts[1])) == 5 && isNested(parts[1]) {
		return fromMembers(map[string]string{"field_coeffs": parts[0], "ainvs": parts[1]})
	}
	if !slices.ContainsFunc(parts, func(part string) bool { return !isScalar(part) }) {
		return Item{}, false
	}
	if len(parts) > 2 || isTuple || isLabel(parts[0]) || len(parts) == 2 && (isLabel(parts[1]) || isNested(parts[1])) {
		return d.byLook(parts), true
	}
	if len(parts) == 2 && isNumbers(parts[0]) && (isFlat(parts[1]) || powersOf(parts[1], 'x').degree() > 4) {
		return Item{err: errors.New("the number before the curve may be a label, or the f of a pair [f,h]; put quotes round a label")}, true
	}
	return Item{}, false
}

// byLook finds the curve in a row whose columns have no names.
func (d *download) byLook(parts []string) Item {
	it := Item{form: quoted}
	if i := slices.IndexFunc(parts, isLabel); i >= 0 {
		it.label = unquote(parts[i])
	}
	matching := func(is func(string) bool) (found []int) {
		for i, part := range parts {
			if is(unquote(part)) {
				found = append(found, i)
			}
		}
		return found
	}
	found := matching(func(part string) bool { return isFlat(part) && len(partsOf(part)) == 5 })
	if it.elliptic = len(found) == 1 && (d.elliptic || ellipticLabel().MatchString(it.label)); it.elliptic {
		it.text = unquote(parts[found[0]])
		return it
	}
	if found = matching(func(part string) bool { return isNested(part) && len(partsOf(part)) == 2 }); len(found) == 1 {
		it.text = unquote(parts[found[0]])
		return it
	}
	if found = matching(isAlgebra); len(found) == 0 {
		found = matching(func(part string) bool { return isFlat(part) && len(partsOf(part)) > 3 })
	}
	switch {
	case len(found) == 0:
		it.err = errors.New("no part of the entry is a curve; download the column with the equation too")
	case len(found) > 1:
		it.err = unclearCells(parts[found[0]], parts[found[1]])
	default:
		it.text = unquote(parts[found[0]])
		if next := found[0] + 1; next < len(parts) && mayBeH(it.text, unquote(parts[next])) {
			it.err = unclearCells(it.text, parts[next])
		}
	}
	return it
}

// invariantsCell returns the index of the only list of five numbers in a row that
// starts with the label of an elliptic curve, or else 0.
func invariantsCell(cells []cell) (index int) {
	if first := cells[0].text; first == "" || !isDigit(first[0]) || strings.Contains(first, "^") || !ellipticLabel().MatchString(first) {
		return 0
	}
	for i, c := range cells {
		if isFlat(c.text) && strings.Count(c.text, ",") == 4 {
			if index > 0 {
				return 0
			}
			index = i
		}
	}
	return index
}

// mayBeH reports whether the part after a curve may be its h.
func mayBeH(f, next string) bool {
	if isFlat(f) {
		return isFlat(next)
	}
	return !strings.ContainsAny(f, "=[") && (next == "1" || linear().MatchString(next))
}

// inPowersOfA writes coordinates on 1, a, a², … as a polynomial in a.
func inPowersOfA(coordinates []string) string {
	terms := []string{"0"}
	for i, c := range coordinates {
		terms = append(terms, fmt.Sprintf("(%s)*a^%d", c, i))
	}
	return strings.Join(terms, "+")
}

// invariants rewrites the LMFDB's a-invariants over a number field, which are
// lists of coordinates, or "1,0;0,1;…". It leaves any others as they are.
func invariants(text string) string {
	var elements []string
	switch {
	case strings.Count(text, ";") == 4:
		for _, element := range strings.Split(text, ";") {
			elements = append(elements, inPowersOfA(split(element, ',')))
		}
	case isNested(text):
		for _, element := range partsOf(text) {
			elements = append(elements, inPowersOfA(partsOf(element)))
		}
	case strings.HasPrefix(text, "["):
		for _, element := range partsOf(text) {
			elements = append(elements, unquote(element))
		}
	default:
		return text
	}
	return "EllipticCurve([" + strings.Join(elements, ",") + "])"
}
