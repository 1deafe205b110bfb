package record

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/limit"
)

const (
	// maxGap bounds the blank lines and comments between two parts of a text.
	maxGap = 100
	// maxTentative bounds the lines that are searched for a closing bracket, in a
	// row and in code.
	maxTentative, maxTentativeCode = 100, 5000
)

// A wrapped is a text that may go on over several lines.
type wrapped struct {
	first   line
	last    int // the number of its last line
	lines   int
	width   int  // of its last line
	depth   int  // of the brackets that are open
	gap     bool // whether a blank line or a comment follows
	joining strings.Builder
	err     error

	dialect
	isCode, isPrinted bool
	// alone is set if the text can only be one curve, as an argument is.
	alone bool
	// escaped is set if the last line ended in a backslash, which has been dropped.
	escaped bool
}

// start begins the text with a line.
func (w *wrapped) start(first line) *wrapped {
	w.first, w.isPrinted = first, strings.Contains(first.text, "lliptic") && isPrinted(first.text)
	w.add(first, "")
	return w
}

// isPrinted reports whether a line, perhaps after a label, starts a printed curve.
func isPrinted(text string) bool {
	return syntax.IsPrinted(trim(text)) || syntax.IsPrinted(trim(text[strings.LastIndexAny(text, delimiters)+1:]))
}

func (w *wrapped) text() string { return w.joining.String() }

// strip drops the comment of a line, and its last blanks.
func (w *wrapped) strip(text string) string {
	if w.isCode || w.lines > 0 {
		return w.uncommented(text)
	}
	return strings.TrimRightFunc(withoutComment(text), syntax.IsBlank)
}

// add appends a line after a separator.
func (w *wrapped) add(l line, separator string) {
	text := w.strip(l.text)
	if w.escaped = strings.HasSuffix(text, `\`) && !strings.HasSuffix(text, `\\`); w.escaped {
		text = text[:len(text)-1]
	}
	w.last, w.lines, w.width, w.gap = l.number, w.lines+1, len(l.text), false
	w.depth += nesting(text)
	if w.lines > 1 {
		text = strings.TrimLeftFunc(text, syntax.IsBlank)
		w.width = len(text) + l.indent
	}
	if w.joining.Len() > limit.Line {
		// Only the end is kept, by which to know the lines that follow.
		end := w.text()[w.joining.Len()-1:]
		w.joining.Reset()
		w.joining.WriteString(end)
		w.err = limit.ErrLine
	}
	w.joining.WriteString(separator)
	w.joining.WriteString(text)
}

// addEscaped appends the line after a backslash. Magma may indent the rest of a
// number or a name, so only in a list with no commas can that part two numbers.
func (w *wrapped) addEscaped(l line) {
	separator, text, next := "", w.text(), trim(l.text)
	if l.indent > 0 && next != "" && text != "" {
		switch last := text[len(text)-1]; {
		case isDigit(last) && isDigit(next[0]):
			if end := text[max(len(text)-maxExamined, 0):]; len(strings.Fields(end)) > 1 && isNumbers(strings.TrimLeft(end, "[({ ")) && !strings.ContainsAny(end, ",+") {
				w.doubt(l)
			}
		case !isWordByte(last) || !isWordByte(next[0]):
			separator = " "
		}
	}
	w.add(l, separator)
	w.isPrinted = w.isPrinted || w.joining.Len() < 200 && isPrinted(w.text())
}

func isWordByte(c byte) bool { return c == '_' || isDigit(c) || unicode.IsLetter(rune(c)) }

// doubt notes that it is unclear whether a line belongs to the text.
func (w *wrapped) doubt(l line) {
	if w.err == nil {
		w.err = fmt.Errorf("it is unclear whether line %d goes on with the line before it; write a curve on one line, or end its lines with \\, and put a blank line between two curves", l.number)
	}
}

// take appends a line as a junction says.
func (w *wrapped) take(l line, j junction) {
	stripped := l
	stripped.text = trim(w.uncommented(l.text))
	if j == unclear || j == tentative && w.isBroken(stripped) {
		w.doubt(l)
		w.add(l, "")
		return
	}
	w.add(l, " ")
}

// judge is junction for a line as it was read.
func (w *wrapped) judge(l line) junction {
	if l.text = withoutAlignment(trim(w.uncommented(l.text))); l.text == "" || w.text() == "" {
		return apart
	}
	j := w.junction(l)
	if j == unclear && w.gap && !w.isCode {
		return apart
	}
	return j
}

// withoutAlignment drops the layout that starts a line of LaTeX's align.
func withoutAlignment(text string) string {
	for _, layout := range []string{"&", `\qquad`, `\quad`, `\quad`, "{}"} {
		text = strings.TrimLeft(strings.TrimPrefix(text, layout), " ")
	}
	return text
}

// awaitsSemicolon reports whether the text ends in an assignment of Magma's that
// has no semicolon yet.
func (w *wrapped) awaitsSemicolon() bool {
	if !w.isCode || w.joining.Len() > maxExamined {
		return w.isCode && w.magma
	}
	last := w.text()[strings.LastIndexByte(w.text(), ';')+1:]
	_, value, ok := strings.Cut(last, ":=")
	return ok && !isKeyword(trim(last)) && !isKeyword(trim(value))
}

// isClosed reports whether no line can go on with the text.
func (w *wrapped) isClosed() bool {
	text := trim(w.text())
	return !w.escaped && w.depth <= 0 && (strings.HasSuffix(text, ";") || strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]"))
}

func (w *wrapped) isOpen() bool { return w.escaped || w.depth > 0 || endsInOperator(w.text()) }

var errDangling = errors.New(`the line ends in \, and nothing follows`)

// A retreat is a place to which a text goes back if its bracket is never closed.
type retreat struct {
	length, last int
	err          error
	lines        []line // that have been taken since
}

// extend adds the lines that go on with the text. It reports whether it gave up
// waiting for one.
func (w *wrapped) extend(r *lineReader) (gaveUp bool) {
	if w.depth > 0 && !w.isCode && !w.mayGoOn() && !strings.HasPrefix(trim(w.text()), "[") {
		w.depth = 0 // a bracket in a remark
	}
	var back *retreat
	var gap []line
	for !w.isClosed() && len(gap) < maxGap {
		if w.isOpen() || w.awaitsSemicolon() {
			gaveUp = !r.ready(openWait)
		} else {
			gaveUp = !r.mayGoOn()
		}
		if gaveUp {
			break
		}
		l, err := r.next()
		if err != nil {
			break
		}
		if gap = append(gap, l); isSkipped(l) && !(w.escaped && trim(l.text) != "") {
			w.gap = true
			continue
		}
		j := joined
		if !w.escaped || l.cut {
			j = w.judge(l)
		}
		if j == apart || back != nil && (len(back.lines) > maxTentativeCode || !w.isCode && len(back.lines) > maxTentative || w.joining.Len() > limit.Line/2) {
			break
		}
		if j == tentative && back == nil {
			back = &retreat{length: w.joining.Len(), last: w.last, err: w.err}
		}
		if back != nil {
			back.lines = append(back.lines, gap...)
		}
		if gap = gap[:0]; w.escaped {
			w.addEscaped(l)
		} else {
			w.take(l, j)
		}
		if r.wraps = r.wraps || j == joined; w.depth <= 0 {
			back = nil
		}
	}
	r.unread(gap...)
	if back != nil {
		text := w.text()[:back.length]
		w.joining.Reset()
		w.joining.WriteString(text)
		w.last, w.err, w.escaped = back.last, back.err, false
		r.unread(back.lines...)
	}
	if w.escaped && w.err == nil {
		w.err = errDangling
	}
	return gaveUp
}

// isSkipped reports whether a line is blank or a comment.
func isSkipped(l line) bool {
	_, isComment := Comment(l.text)
	return !l.cut && (isComment || trim(l.text) == "")
}
