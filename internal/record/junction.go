package record

import (
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// A junction says how a line stands to the text before it.
type junction int

const (
	apart   junction = iota
	joined           // it goes on with the text
	unclear          // it may, so neither gets an answer
	// tentative is for a line that is inside a bracket, if that is ever closed.
	// It is apart otherwise.
	tentative
)

// A terminal, and GP with linewrap, break a line anywhere and leave no mark. That
// is suspected from these widths on: the first where the next line is no curve,
// the second where it is one, and the third if the signs also lack GP's blanks.
const narrowWrap, wideWrap, terminalWrap = 20, 40, 72

// junction judges the next line, whose text has been trimmed and is not empty.
func (w *wrapped) junction(next line) junction {
	text := w.text()
	switch {
	case next.prompt == newInput || next.prompt == output || next.cut || strings.HasSuffix(text, "import *"):
		return apart
	case w.depth > 0:
		return w.inBrackets(next)
	case strings.HasPrefix(next.text, "over ") || next.text == "over" || w.isPrinted && w.wordsGoOn(next.text):
		return joined
	case endsInOperator(text):
		return w.afterOperator(next)
	case !w.alone && !strings.HasSuffix(text, ",") && isCoefficientRow(next.text):
		return apart
	case startsWithSign(next.text):
		return w.beforeSign(next)
	case strings.IndexByte("*/^", next.text[0]) >= 0 || strings.HasPrefix(next.text, "·") || strings.HasPrefix(next.text, `\cdot`):
		return when(w.mayGoOn(), joined)
	case next.text[0] == '=' || strings.HasPrefix(next.text, ":="):
		return when(!strings.Contains(text, "=") && !strings.HasPrefix(next.text, `="`), joined)
	case next.text == ";" && w.isCode:
		return joined
	case strings.HasSuffix(text, ",") || next.text[0] == ',' && w.alone:
		return w.afterComma(next)
	case w.alone && (strings.HasSuffix(text, ":") || isNumbers(text) && isNumbers(next.text) && w.width < wideWrap):
		return joined
	case w.awaitsSemicolon() && !strings.Contains(next.text, ":=") && !isKeyword(next.text) && (w.indents(next) || strings.HasSuffix(next.text, ";") && syntax.Identifier(next.text) == ""):
		return unclear
	case next.text[0] == '(' && strings.HasSuffix(text, ")") && w.indents(next) && !w.startsAnew(next.text):
		return unclear
	case w.isPrinted && !strings.Contains(text, "over") && strings.Contains(next.text, " over") && !strings.Contains(next.text, "="):
		return unclear
	}
	return w.withoutOperator(next)
}

func when(condition bool, j junction) junction {
	if condition {
		return j
	}
	return apart
}

func endsInOperator(text string) bool {
	return text != "" && strings.IndexByte("+-*/^=!", text[len(text)-1]) >= 0 || strings.HasSuffix(text, "−") || strings.HasSuffix(text, "–") || strings.HasSuffix(text, "·") || strings.HasSuffix(text, `\cdot`)
}

func startsWithSign(text string) bool { return len(afterSign(text)) < len(text) }

func afterSign(text string) string {
	for _, sign := range []string{"-", "+", "−", "–"} {
		if rest, ok := strings.CutPrefix(text, sign); ok {
			return rest
		}
	}
	return text
}

// startsWithSpacedSign tells "- 3*x", which is how programs print a later term,
// from "-3*x", which is how they print the first.
func startsWithSpacedSign(text string) bool {
	rest := afterSign(text)
	return len(rest) < len(text) && (rest == "" || rest != strings.TrimLeftFunc(rest, syntax.IsBlank))
}

func isNumbers(text string) bool { return strings.Trim(text, "0123456789-+/, \t") == "" }

// isCoefficientRow reports whether a line is several numbers, with no operator between.
func isCoefficientRow(text string) bool {
	if strings.Trim(text, "0123456789-+/ ,;|\t") != "" {
		return false
	}
	cells := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(" ,;|\t", c) })
	return len(cells) > 1 && !slices.ContainsFunc(cells, func(cell string) bool { return !isDigit(cell[len(cell)-1]) })
}

func (w *wrapped) indents(next line) bool { return next.indent > w.first.indent }

// tail returns the polynomial that ends the text, without a label or a left side.
func (w *wrapped) tail() string {
	text := w.text()
	if len(text) > maxExamined {
		return text
	}
	if at := strings.LastIndex(text, "polynomial"); at >= 0 && w.isPrinted {
		text = text[at+len("polynomial"):]
	}
	from := 0
	for at, depth := range code(text) {
		if depth <= 0 && strings.IndexByte(delimiters+"=", text[at]) >= 0 {
			from = at + 1
		}
	}
	if _, equation, ok := strings.Cut(text[from:], ") "); ok && nesting(text[from:]) < 0 {
		return equation // after the number of an item
	}
	return strings.TrimLeft(text[from:], ` "'$`)
}

// head returns the polynomial that starts a line.
func head(text string) string {
	for _, end := range []string{" over", " defined", " with", "\t"} {
		text, _, _ = strings.Cut(text, end)
	}
	return strings.TrimRight(text, `;,.$"' `)
}

// mayGoOn reports whether the text ends in a polynomial, as against a title, a
// list, or the cells that follow a curve.
func (w *wrapped) mayGoOn() bool {
	text := w.text()
	if w.isCode || w.isPrinted || w.alone || w.lines > 1 {
		return true
	}
	if strings.HasSuffix(text, `"`) || strings.HasSuffix(text, "$") {
		return false
	}
	tail := w.tail()
	if before := text[:len(text)-len(tail)]; before != "" && outermost(before, delimiters) >= 0 {
		cells := strings.TrimRight(before[:strings.LastIndexAny(before, delimiters)], " ")
		if strings.Contains(cells, "x^") || strings.Contains(cells, "[") || isNumbers(cells) && isNumbers(tail) {
			return false
		}
		return strings.Contains(before, "=") || strings.ContainsAny(tail, "^*xXy([") || strings.HasSuffix(trim(before), ":")
	}
	return strings.ContainsAny(text, "^*=([") && !IsTitle(text) || strings.ContainsAny(text, "0123456789xy²³⁴⁵⁶") && !looksLike(prose, text)
}

// startsAnew reports whether a line has a label or a left side of its own.
func (w *wrapped) startsAnew(next string) bool {
	if at := outermost(next, ",;:|\t"); at >= 0 && (!w.isCode || next[at] != ';') && strings.ContainsAny(next[at:], "^[") && !strings.Contains(next[:at], "^") {
		return true
	}
	if w.isCode {
		next, _, _ = strings.Cut(next, ";")
	}
	return outermost(head(next), "=") >= 0 && (strings.Contains(w.text(), "=") || !strings.ContainsAny(w.text(), "yY") || strings.Contains(w.text(), "Curve(")) || syntax.IsPrinted(next)
}

func (w *wrapped) inBrackets(next line) junction {
	text := w.text()
	switch last := text[len(text)-1]; {
	case startsWithSign(next.text) && !startsWithSpacedSign(next.text) && !w.indents(next) && last != ',' && !endsInOperator(text):
		return tentative
	case endsInOperator(text) || strings.IndexByte(",([{|:;", last) >= 0:
		return joined
	case startsWithSign(next.text) || strings.IndexByte(",)]}*/^=|!:", next.text[0]) >= 0:
		return joined
	}
	return tentative
}

// isBroken reports whether a tentative line has nothing to link it to the text,
// so that a number may have been cut or a comma lost.
func (w *wrapped) isBroken(next line) bool {
	text := w.text()
	spacedList := isNumbers(strings.Trim(text, "[({")) && !strings.Contains(text, ",") && (w.indents(next) || w.width < narrowWrap)
	return !startsWithSign(next.text) && !spacedList
}

func (w *wrapped) afterOperator(next line) junction {
	if !w.mayGoOn() || w.startsAnew(next.text) || w.isCode && strings.Contains(next.text, ":=") {
		return apart
	}
	if w.indents(next) || w.isCode || w.isPrinted || w.alone {
		return joined
	}
	// The text may be a misprint, and the next line a curve.
	variable := variableOf(w.tail() + next.text)
	before, after := powersOf(w.tail(), variable), powersOf(head(next.text), variable)
	switch all := powersOf(w.tail()+head(next.text), variable); {
	case all == nil || all.inOrder() || !after.isCurve():
		return joined
	case before.shares(after) && w.lines == 1:
		return apart
	}
	return unclear
}

func (w *wrapped) beforeSign(next line) junction {
	spaced, indented := startsWithSpacedSign(next.text), w.indents(next)
	rest := head(next.text)
	if !w.mayGoOn() || w.startsAnew(next.text) {
		return apart
	}
	if strings.Contains(rest, "=") && !w.isCode || afterSign(next.text) == "" || w.isCode && (indented || w.awaitsSemicolon() && strings.HasSuffix(next.text, ";")) || w.isPrinted && spaced {
		return joined
	}
	if at := outermost(rest, delimiters); at >= 0 {
		rest = rest[:at]
	}
	variable := variableOf(w.tail() + rest)
	before, after := powersOf(w.tail(), variable), powersOf(rest, variable)
	if other := variableOf(rest); other != variable && !spaced && !indented && !w.alone && powersOf(rest, other).degree() >= 3 {
		return apart // a curve in another letter
	}
	inOrder := before != nil && after != nil && slices.Concat(before, after).inOrder()
	if inOrder && before[len(before)-1] == 0 && after[0] == 0 && after.isCurve() {
		inOrder = false
	}
	// In a list whose curves all start so, a spaced sign says nothing.
	spaced = spaced && !startsWithSpacedSign(trim(w.text()))
	switch {
	case before.shares(after) && after.isCurve():
		return when(spaced && indented, unclear)
	case w.alone || spaced && indented:
		return joined
	case !after.isCurve():
		if inOrder || spaced || indented {
			return joined
		}
		return when(!before.shares(after), unclear)
	case inOrder && (spaced || indented || w.lines > 1):
		return joined
	case inOrder || spaced || indented || before == nil && (w.lines > 1 || after != nil && slices.Min(after) > 1):
		return unclear
	}
	return when(strings.HasPrefix(next.text, "+") && !strings.HasPrefix(trim(w.text()), "+"), unclear)
}

// afterComma judges a list that has no brackets. A spreadsheet ends a short row
// with commas, but then all rows have as many.
func (w *wrapped) afterComma(next line) junction {
	text := w.text()
	switch {
	case w.alone || w.isCode && w.indents(next):
		return joined
	case !isNumbers(text) || !isNumbers(next.text):
		return when(w.indents(next) && w.depth == 0 && !powersOf(head(next.text), 'x').isCurve(), unclear)
	case w.indents(next) && strings.Count(text, ",") != strings.Count(next.text, ",") && next.indent > w.first.indent+1:
		return joined
	}
	return when(!strings.HasSuffix(next.text, ",") && strings.Count(text, ",") != strings.Count(next.text, ",") || w.lines > 1, unclear)
}

// withoutOperator looks for a break inside a term.
func (w *wrapped) withoutOperator(next line) junction {
	text, indented := w.text(), w.indents(next)
	if !indented && (w.width < narrowWrap || len(next.text) > w.width || w.gap) {
		return apart
	}
	if inNumber := isDigit(text[len(text)-1]) && isDigit(next.text[0]); !inNumber && (!indented || strings.Contains(text, "*")) {
		return apart
	}
	tail, rest := w.tail(), head(next.text)
	variable := variableOf(tail + rest)
	if at := outermost(rest, delimiters); at >= 0 && !strings.ContainsAny(rest[at:], "^[") && !isNumbers(rest) {
		rest = rest[:at]
	}
	if !powersOf(tail+rest, variable).inOrder() || !w.mayGoOn() || w.startsAnew(next.text) {
		return apart
	}
	width := wideWrap
	if !strings.Contains(tail, " ") && strings.ContainsAny(afterSign(tail), "+-") {
		width = terminalWrap
	}
	return when(w.width >= width || w.lines > 1 || !powersOf(rest, variable).isCurve(), unclear)
}

// The words of a printed curve that never end it, and those that may.
var (
	innerWords = strings.Fields("defined by over the Rational Number Quadratic Cyclotomic Finite in with defining polynomial of size order and degree")
	lastWords  = []string{"Curve", "Field", "Ring"}
)

// wordsGoOn reports whether a line goes on with the words of a printed curve.
func (w *wrapped) wordsGoOn(next string) bool {
	text := w.text()
	first, _, _ := strings.Cut(next, " ")
	return slices.Contains(innerWords, text[strings.LastIndexByte(text, ' ')+1:]) ||
		slices.Contains(innerWords, first) || slices.Contains(lastWords, first)
}
