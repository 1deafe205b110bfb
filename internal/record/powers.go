package record

import (
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// A powers holds the degree of each term of a polynomial, in the order of
// writing. A program prints them in order, which tells the rest of a wrapped
// polynomial from the start of another. It is nil for a text that is not
// multiplied out, or is no polynomial.
type powers []int

// maxExamined bounds the text whose powers are looked at.
const maxExamined = 1 << 16

var toASCII = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer("−", "-", "–", "-", "·", "*", "\u00a0", " ", "\ufeff", "", "𝑥", "x",
		"⁰", "^0", "¹", "^1", "²", "^2", "³", "^3", "⁴", "^4", "⁵", "^5", "⁶", "^6", "⁷", "^7", "⁸", "^8", "⁹", "^9")
})

// variableOf guesses the letter of a polynomial's variable.
func variableOf(text string) byte {
	if strings.Contains(text, "x") || strings.Contains(text, "$.1") {
		return 'x'
	}
	for at, name := range syntax.Identifiers(text) {
		if rest := text[at+len(name):]; len(name) == 1 && name != "a" && rest != "" && (rest[0] == '^' || rest[0] >= utf8.RuneSelf || strings.HasPrefix(rest, "**")) {
			return name[0]
		}
	}
	return 'x'
}

func powersOf(text string, variable byte) (p powers) {
	if len(text) > maxExamined {
		return nil
	}
	if strings.ContainsFunc(text, func(c rune) bool { return c >= utf8.RuneSelf }) {
		text = toASCII().Replace(text)
	}
	if !strings.Contains(text, "x") {
		text = strings.ReplaceAll(text, "$.1", "x")
	}
	degree, depth, last := 0, 0, byte('+')
	for at := 0; at < len(text); at++ {
		c := text[at]
		switch name := syntax.Identifier(text[at:]); {
		case c == ' ' || c == '\t':
			continue
		case c == variable && len(name) == 1 && depth == 0:
			n, length := exponent(text[at+1:])
			if degree, at = degree+n, at+length; length > 0 && strings.HasPrefix(text[at+1:], "^") {
				return nil // a tower, or a superscript of several digits
			}
		case name != "":
			if name[0] == variable && len(name) == 1 || last != '*' && last != '\\' && at > 0 && isDigit(text[at-1]) && len(name) > 1 || len(name) > 1 && !strings.Contains(text, "^") {
				return nil
			}
			at += len(name) - 1
		case (c == '+' || c == '-') && depth == 0 && strings.IndexByte("+-*/^", last) < 0:
			p, degree = append(p, degree), 0
		case strings.IndexByte(",;:|[]=", c) >= 0 || isDigit(c) && isDigit(last) && !isDigit(text[at-1]):
			return nil
		}
		depth, last = depth+syntax.Nesting(c), text[at]
	}
	if strings.IndexByte("+-", last) >= 0 {
		return p
	}
	return append(p, degree)
}

// exponent reads what follows a variable.
func exponent(text string) (n, length int) {
	if sign := strings.TrimLeft(text, " "); !strings.HasPrefix(sign, "^") && !strings.HasPrefix(sign, "**") {
		return 1, 0
	}
	digits := strings.TrimLeft(text, "^*{ ")
	rest := strings.TrimLeft(digits, "0123456789")
	n, err := strconv.Atoi(digits[:len(digits)-len(rest)])
	if err != nil {
		return 1, 0
	}
	return n, len(text) - len(strings.TrimPrefix(rest, "}"))
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func (p powers) degree() int {
	if p == nil {
		return -1
	}
	return slices.Max(p)
}

// isCurve reports whether the polynomial may have the degree of a curve.
func (p powers) isCurve() bool { return p == nil || p.degree() >= 3 }

// inOrder reports whether the powers fall or rise throughout. Over a number field
// the constant may be several terms.
func (p powers) inOrder() bool {
	falls, rises := p != nil, p != nil
	for i := 1; i < len(p); i++ {
		constant := p[i] == 0 && p[i-1] == 0
		falls, rises = falls && (p[i] < p[i-1] || constant), rises && (p[i] > p[i-1] || constant)
	}
	return falls || rises
}

// shares reports whether two polynomials have a power in common.
func (p powers) shares(q powers) bool {
	return slices.ContainsFunc(p, func(n int) bool { return slices.Contains(q, n) })
}
