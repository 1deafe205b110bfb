package record

import (
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/limit"
)

// An element is the text of a list up to its next comma, with its lines joined.
type element struct {
	text       string
	line       int
	err        error
	isLast     bool
	isCutShort bool      // by the end of the file
	inner      *openList // set if the element is a member whose list has been entered
}

// An elementEnd looks for the end of an element, a piece at a time.
type elementEnd struct {
	depth            int
	isTuple, started bool // a tuple is Magma's <…>
}

// find returns the offset in a piece of the comma or the bracket that ends the
// element, or else that of the comment or the end of the piece.
func (e *elementEnd) find(text string, entersList bool) (at int, found bool) {
	if !e.started && trim(text[:min(len(text), 200)]) != "" {
		e.started, e.isTuple = true, strings.HasPrefix(trim(text[:min(len(text), 200)]), "<")
	}
	for at := range code(text) {
		c := text[at]
		if (c == '#' || c == '/' || c == '\\') && (dialect{}).startsComment(text[:at], text[at:]) {
			return at, false
		}
		change := syntax.Nesting(c)
		if e.isTuple && (c == '<' || c == '>') {
			change = '=' - int(c)
		}
		if entersList && e.depth == 0 && change > 0 {
			if key, _, _ := member(text[:at]); slices.Contains(listKeys, key) {
				return at, true
			}
		}
		if e.depth += change; e.depth < 0 || e.depth == 0 && c == ',' {
			return at, true
		}
	}
	return len(text), false
}

// cutElement reads an element, and puts back the rest of its last line. If
// entersList is set, it stops inside the list of a member such as "data".
func (s *Scanner) cutElement(entersList bool) (e element) {
	var end elementEnd
	w := &wrapped{alone: true}
	for {
		l, err := s.lines.next()
		if err != nil {
			return element{line: w.first.number, isCutShort: true}
		}
		before := end
		at, found := end.find(l.text, entersList)
		if l.cut && (!found || len(beforeOpenString(l.text[:at])) < at) && len(l.text) <= limit.Line {
			// The element runs into the next piece of a long line.
			if rest, err := s.lines.next(); err == nil {
				l.text, l.cut, end = l.text+rest.text, rest.cut, before
				s.lines.unread(l)
				continue
			}
		}
		piece := l
		piece.text, piece.cut = l.text[:at], false
		if found && l.text[at] == ']' {
			piece.text = strings.TrimSuffix(piece.text, "*")
		}
		w.addPiece(piece)
		if !found {
			continue
		}
		e = element{text: trim(w.text()), line: w.first.number, err: w.err, isLast: end.depth < 0}
		if c := l.text[at]; syntax.Nesting(c) > 0 {
			e.inner = &openList{role: ofCurves, line: l.number}
			if c == '{' {
				e.inner.role = ofLabelledCurves
			}
		}
		l.text, l.resumed = l.text[at+1:], false
		s.lines.unread(l)
		return e
	}
}

// addPiece adds a line to a text that it is known to be part of.
func (w *wrapped) addPiece(l line) {
	switch text := trim(l.text); {
	case text == "" || text == `\`:
	case w.lines == 0:
		w.isCode = true // for its comments
		w.start(l)
		w.isCode = false
	case w.escaped:
		w.addEscaped(l)
	default:
		j := w.judge(l)
		if j == apart {
			j = unclear
		}
		w.take(l, j)
	}
}
