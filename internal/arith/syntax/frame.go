package syntax

import (
	"strings"

	"github.com/twocover/twocover/internal/lazy"
)

// A span is the part text[from:to] of a text. Parsing spans of the whole text,
// and not copies, keeps the columns in errors true.
type span struct{ from, to int }

func whole(text string) span { return span{0, len(text)} }

func (s span) of(text string) string { return text[s.from:s.to] }

// trim drops blanks from both ends of s.
func (s span) trim(text string) span {
	s.from = s.to - len(strings.TrimLeftFunc(s.of(text), IsBlank))
	s.to = s.from + len(strings.TrimRightFunc(s.of(text), IsBlank))
	return s
}

// frameLength bounds the words on either side of a curve.
const frameLength = 200

// before matches an assignment before a curve, and the name that covers gives
// to the right side of a quotient.
var before = lazy.Regexp(`^(?:\w+\s*:=|f\s*(?:\(\w\)\s*)?=|\w+\s*=\s*(?P<call>(?:Hypere|E)llipticCurve|ellinit)|y\^2 = gamma\*[GH] =)`)

// unframe narrows s to the curve, without the words and punctuation round it.
func unframe(text string, s span) span {
	s = s.trim(text)
	s.to = s.from + len(strings.TrimRight(s.of(text), ";.,$ "))
	head := text[s.from:min(s.to, s.from+frameLength)]
	if !strings.Contains(head, "=") || strings.HasPrefix(head[1:], "^") && !strings.Contains(head, "gamma") {
		return s
	}
	if match := before().FindStringSubmatchIndex(head); match != nil && match[2] >= 0 {
		s.from += match[2]
	} else if match != nil {
		s.from += match[1]
	}
	return s.trim(text)
}
