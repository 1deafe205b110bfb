package syntax

import (
	"regexp"
	"strings"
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

// before matches what Magma and Sage put before a curve over Q or the given
// field: a polynomial ring, an assignment, and a description.
var before = regexp.MustCompile(`^(?:\w+\.?<\w+>\s*:?=\s*(?:PolynomialRing\((?:Rationals\(\)|RationalField\(\)|Integers\(\)|QQ|ZZ|[QKk])\)|QQ\[\])\s*;\s*)?` +
	`(?:\w+\s*:=|f\s*(?:\(\w\)\s*)?=|\w+\s*=\s*(?P<call>(?:Hypere|E)llipticCurve|ellinit))?\s*` +
	`(?i:(?:hyper)?elliptic curve (?:over rational field )?defined by)?`)

var after = regexp.MustCompile(`(?i)\s+over\s+rational\s+field$`)

// unframe narrows s to the curve, without the words and punctuation round it.
func unframe(text string, s span) span {
	s = s.trim(text)
	s.to = s.from + len(strings.TrimRight(s.of(text), ";.,$ "))
	if s.from == s.to || !isLetter(rune(text[s.from])) || strings.HasPrefix(text[s.from+1:], "^") {
		return s
	}
	match := before.FindStringSubmatchIndex(text[s.from:min(s.to, s.from+frameLength)])
	if call := match[2]; call >= 0 {
		s.from += call
	} else {
		s.from += match[1]
	}
	tail := max(s.from, s.to-frameLength)
	if match := after.FindStringIndex(text[tail:s.to]); match != nil {
		s.to = tail + match[0]
	}
	return s.trim(text)
}
