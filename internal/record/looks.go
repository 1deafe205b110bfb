package record

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/twocover/twocover/internal/lazy"
)

// These patterns judge text by its look and not by parsing it, so that a curve
// with a misprint is reported, and never passed over for another cell.
var (
	power = `[b-zA-Z𝑏-𝑧]\s*(?:(?:\^|\*\*)\s*[{(]?\s*\d|[⁰¹²³⁴-⁹])`
	// algebra matches a power of a variable, x beside an operator, or a call.
	algebra = lazy.Regexp(`(?:^|[^A-Zb-z_])` + power + `|(?:^|[^A-Za-z_])x\s*[-+*−]\s*[\d(x]|[-+*−]\s*x(?:$|[^\w])|llipticCurve|ellinit|!\s*\[`)
	// linear matches the polynomials in x of low degree that algebra does not.
	linear = lazy.Regexp(`^[-−]?[\d/ ]*[xXt](?:[-+−/\d ]*)$`)
	// nested matches the start of [[f],[h]].
	nested = lazy.Regexp(`^\[\s*\[`)
	// list matches four numbers or more, with at least the separators of a list.
	list = lazy.Regexp(`^[\[({]\s*[-+−\da]|(?:[-+−]?\d[\d/.]*["']?[,;|\s]+["']?){3}[-+−]?\d`)
	// number matches what may be meant as a number, over any field.
	number = lazy.Regexp(`^[-+−–(]*\s*(?:a|[\d.]+(?:[eE][-+]?\d+)?a?)(?:[-+−*/^()²³ ][-+−*/^()²³ \da]*)?$`)
	// continued matches a cell that starts in the middle of an expression.
	continued = lazy.Regexp(`^(?:[+*/^=]|[-−] +)\s*[\d(a-z]`)
	// setsH matches a cell that gives h by name.
	setsH = lazy.Regexp(`^h\s*(?:\(\w\)\s*)?:?=`)
	// name matches what can only be a label.
	name = lazy.Regexp(`^[\pL\d][^=]*\pL[^=]*$|^[b-zA-Z]\d*$`)
	// wordy matches a remark, as against the right side of an operator.
	wordy = lazy.Regexp(`\pL{2} +[\pL\d]|^// *\pL{4,} *$`)
	// prose matches a word.
	prose = lazy.Regexp(`\pL{3}|[^\P{L}\p{Latin}\p{Greek}\p{Common}]`)
	// mathematics matches what a title has no need of: x outside f(x), a power
	// of anything but y, a list, or an equation at its start.
	mathematics = lazy.Regexp(`^\PL*[yY]\PL|(?:^|[^\pL(])x(?:$|\PL)|\(x[^)]|[^yY\s]\s*(?:\^|\*\*\d|[²³⁴-⁹])|\[\s*[-−\d\[]|llipticCurve`)
)

// glance is as much of a cell as its look depends on.
const glance = 12000

func looksLike(pattern func() *regexp.Regexp, text string) bool {
	if len(text) > 2*glance {
		text = text[:glance] + text[len(text)-glance:]
	}
	return pattern().MatchString(text)
}

// IsTitle reports whether a line is in words, with nothing like a curve in it.
func IsTitle(line string) bool {
	return looksLike(prose, line) && !looksLike(mathematics, line) && !looksLike(list, strings.TrimLeft(line, "[({"))
}

// IsFiller reports whether a line is empty but for delimiters, or is a rule or
// a fence of Markdown or LaTeX.
func IsFiller(line string) bool {
	rest := strings.Trim(trimmed(line, 0).text, " \t,;|\"\x1a")
	return rest == "" || fence().MatchString(rest) || len(rest) >= 3 && strings.Trim(rest, "-=:|+ \t") == ""
}

// Comment returns the text of a line that is a comment, in the style of the
// shell, Magma, GP or LaTeX.
func Comment(line string) (text string, ok bool) {
	line = strings.TrimPrefix(trimmed(line, 0).text, `"`)
	for _, mark := range commentMarks {
		if text, ok := strings.CutPrefix(line, mark); ok {
			return text, mark != "#" || !hashed().MatchString(text)
		}
	}
	return "", false
}

var (
	commentMarks = []string{"#", "//", `\\`, "%"}
	// hashed matches what follows # in a first cell: the number of a curve, or a
	// spreadsheet's error.
	hashed = lazy.Regexp(`^(?:\d+|N/A|[A-Z/0]+[!?])"?[:,;\t]`)
	fence  = lazy.Regexp("^```[a-z]*$|" + `^\\(?:begin|end)\{(?:align|equation|multline|gather|split)\w*\*?\}$`)
)

// withoutComment drops a comment that follows the curve, after a blank.
func withoutComment(line string) string {
	for _, mark := range commentMarks[:3] {
		if head, _, ok := strings.Cut(line, " "+mark); ok && strings.Count(head, `"`)%2 == 0 && (looksLike(algebra, head) || looksLike(list, head)) {
			line = head
		}
	}
	return line
}

// MayBeHeader is a quick test that passes over nearly every row of curves. It
// lets a header come again, as where files were joined.
func MayBeHeader(line string) bool {
	return !strings.ContainsAny(line, "^[=+*²³⁵⁶") && strings.ContainsFunc(line, unicode.IsLetter) && !looksLike(list, line)
}
