package record

import (
	"iter"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// This file has what Magma, Sage, GP and JSON share: strings, brackets and comments.

// stringLength returns the length of the string literal that starts a text, or 0.
// GP's 'x starts none.
func stringLength(text string) int {
	quote := text[0]
	if quote != '"' && quote != '\'' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		if text[i] == '\\' {
			i++
		} else if text[i] == quote && quote == '\'' && syntax.Identifier(text[i+1:]) != "" {
			return 0
		} else if text[i] == quote {
			return i + 1
		}
	}
	return 0
}

// code yields the offset of each byte outside strings, with the number of
// brackets round it. A bracket is outside itself.
func code(text string) iter.Seq2[int, int] {
	return func(yield func(at, depth int) bool) {
		for at, depth := 0, 0; at < len(text); at++ {
			if n := stringLength(text[at:]); n > 0 {
				at += n - 1
				continue
			}
			if text[at] == '\\' && at+1 < len(text) && (text[at+1] == '"' || text[at+1] == '\'') {
				at++
				continue
			}
			change := syntax.Nesting(text[at])
			if depth += change; !yield(at, depth-max(change, 0)) {
				return
			}
		}
	}
}

// beforeOpenString drops from a text a string that is not closed.
func beforeOpenString(text string) string {
	for at := range code(text) {
		if text[at] == '"' {
			return text[:at]
		}
	}
	return text
}

// nesting returns the change that a text makes to the depth of brackets.
func nesting(text string) (change int) {
	for at := range code(text) {
		change += syntax.Nesting(text[at])
	}
	return change
}

// outermost returns the offset of the first of some bytes that is outside strings
// and brackets, or −1. The colon of := does not count.
func outermost(text, bytes string) int {
	for at, depth := range code(text) {
		if depth <= 0 && strings.IndexByte(bytes, text[at]) >= 0 && !strings.HasPrefix(text[at:], ":=") {
			return at
		}
	}
	return -1
}

// split cuts a text at a byte, outside strings and brackets, into trimmed parts.
// An empty last part is left out.
func split(text string, separator byte) (parts []string) {
	from := 0
	for at, depth := range code(text) {
		if depth <= 0 && text[at] == separator && len(parts) < maxCells {
			parts, from = append(parts, trim(text[from:at])), at+1
		}
	}
	if last := trim(text[from:]); last != "" {
		parts = append(parts, last)
	}
	return parts
}

// bracketLength returns the length of the bracket that starts a text, or 0 if it
// is never closed.
func bracketLength(text string) int {
	for at, depth := range code(text) {
		if depth <= 0 && at > 0 {
			return at + 1
		}
	}
	return 0
}

// words yields the offset and the depth of each name outside strings.
func words(text string) iter.Seq2[word, string] {
	return func(yield func(word, string) bool) {
		end := 0
		for at, depth := range code(text) {
			if at < end {
				continue
			}
			name := syntax.Identifier(text[at:])
			if end = at + len(name); name != "" && !yield(word{at, depth, strings.TrimLeft(text[end:], " \t")}, name) {
				return
			}
		}
	}
}

// A word is the place of a name in a text.
type word struct {
	at, depth int
	rest      string // what follows it and its blanks
}

func (w word) isCalled() bool { return strings.HasPrefix(w.rest, "(") }

// A dialect says how to take the marks that start a comment in one language, and
// are operators in another.
type dialect struct {
	magma bool // #S is a size
	sage  bool // a // b may be a quotient
	names syntax.Names
}

// uncommented returns a line of code without its comment and its last blanks.
func (d dialect) uncommented(text string) string {
	if strings.ContainsAny(text, `#/\`) {
		for at := range code(text) {
			if d.startsComment(text[:at], text[at:]) {
				text = text[:at]
				break
			}
		}
	}
	return strings.TrimRightFunc(text, syntax.IsBlank)
}

func (d dialect) startsComment(before, text string) bool {
	if text[0] != '#' && !strings.HasPrefix(text, "//") {
		return strings.HasPrefix(text, `\\`)
	}
	before = trim(before)
	switch {
	case before == "" || strings.HasSuffix(before, ";") || strings.HasSuffix(before, ","):
		return !(d.magma && text[0] == '#' && strings.HasSuffix(trim(text), ";"))
	case text[0] == '#':
		return !d.magma || len(text) == 1 || text[1] == ' '
	case d.sage && !d.magma:
		name := syntax.Identifier(trim(text[2:]))
		return wordy().MatchString(text) || name != "" && name != "x" && name == trim(text[2:]) && d.names[name] == nil && !strings.Contains(before, ";")
	}
	return true
}

// A blockComment follows /* … */ and Python's """ … """ from line to line.
type blockComment struct {
	closer string // of the comment that is open, or ""
	line   int    // where it starts
}

// blankOut returns the text of a line with blanks for its block comments.
func (b *blockComment) blankOut(l line) string {
	if b.closer == "" && !strings.Contains(l.text, "/*") && !strings.Contains(l.text, `"""`) {
		return l.text
	}
	text, from := []byte(l.text), 0
	for {
		skip := 0
		if b.closer == "" {
			at, closer := blockStart(l.text, from)
			if at < 0 {
				return string(text)
			}
			from, skip, b.closer, b.line = at, len(closer), closer, l.number
		}
		to := len(text)
		if n := strings.Index(l.text[from+skip:], b.closer); n >= 0 {
			to, b.closer = from+skip+n+len(b.closer), ""
		}
		for ; from < to; from++ {
			text[from] = ' '
		}
		if b.closer != "" {
			return string(text)
		}
	}
}

// blockStart returns the offset of the first block comment from an offset on, or
// −1, and the mark that will close it.
func blockStart(text string, from int) (_ int, closer string) {
	// In CSV, three quotes start a cell that starts with a quote.
	if start := strings.TrimPrefix(trim(text), "r"); from == 0 && strings.HasPrefix(start, `"""`) {
		if n := strings.Count(start, `"`); n == 3 || n == 6 && strings.HasSuffix(start, `"""`) {
			return strings.Index(text, trim(text)), `"""`
		}
	}
	rest := text[from:]
	for at := range code(rest) {
		if strings.HasPrefix(rest[at:], "/*") && (at == 0 || strings.IndexByte(" \t;,\xbf", rest[at-1]) >= 0 || strings.Contains(rest[at:], "*/")) {
			return from + at, "*/"
		}
		if strings.HasPrefix(rest[at:], "//") || strings.HasPrefix(rest[at:], `\\`) || strings.HasPrefix(rest[at:], "# ") {
			break
		}
	}
	return -1, ""
}
