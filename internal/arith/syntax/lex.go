package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A kind of token is one of the constants below, or an ASCII operator or
// bracket, which stands for itself however it was spelled.
type kind rune

const (
	end      kind = -iota - 1
	number        // digits
	word          // letters
	raised        // superscript digits, given as plain ones
	fraction      // LaTeX's \frac
	stray         // a character that has no meaning here
)

type token struct {
	kind kind
	text string
	at   int // the offset of its first byte
}

// A lexer reads the tokens of text[next:].
type lexer struct {
	text string
	next int
	// These names are one token each, whatever their length.
	bound     Names
	generator string
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"

var plainDigits = strings.NewReplacer("⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9", "⁻", "-")

// latex gives the meaning of LaTeX's commands. Those of kind 0 only lay out.
var latex = map[string]kind{
	"cdot": '*', "times": '*', "ast": '*',
	"frac": fraction, "dfrac": fraction, "tfrac": fraction,
	"left": 0, "right": 0, "big": 0, "bigl": 0, "bigr": 0, "Big": 0, "Bigl": 0, "Bigr": 0,
	"quad": 0, "qquad": 0, "displaystyle": 0,
	",": 0, ";": 0, "!": 0, " ": 0, "(": 0, ")": 0, "[": 0, "]": 0, `\`: 0,
}

// greek spells the Greek letters that commonly name the generator of a field.
var greek = map[string]string{
	"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "ζ": "zeta", "η": "eta", "θ": "theta",
	"λ": "lambda", "μ": "mu", "ν": "nu", "ξ": "xi", "ρ": "rho", "σ": "sigma", "τ": "tau", "φ": "phi", "ω": "omega",
	"ϕ": "phi", "ϑ": "theta", "ϵ": "epsilon", "ι": "iota", "κ": "kappa", "χ": "chi", "ψ": "psi",
}

func isGreek(name string) bool {
	for _, spelling := range greek {
		if name == spelling {
			return true
		}
	}
	return false
}

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func isLetter(c rune) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// IsBlank reports whether c is white space, or one of the invisible marks that
// come along with text copied from a page.
func IsBlank(c rune) bool {
	return unicode.IsSpace(c) || c > unicode.MaxASCII && unicode.Is(unicode.Cf, c)
}

func operator(c rune) kind {
	switch c {
	case '+', '-', '*', '/', '^', '=', '(', ')', '[', ']', '{', '}', ',', '!', '|':
		return kind(c)
	case '−', '–', '—', '‐', '‑', '‒', '－':
		return '-'
	case '·', '⋅', '×', '∗', '∙':
		return '*'
	case '⁄', '∕':
		return '/'
	case 'ˆ':
		return '^'
	}
	return stray
}

// run consumes the longest run of characters that satisfy in.
func (l *lexer) run(in func(rune) bool) string {
	rest := l.text[l.next:]
	n := len(rest) - len(strings.TrimLeftFunc(rest, in))
	l.next += n
	return rest[:n]
}

// accept consumes prefix if it comes next.
func (l *lexer) accept(prefix string) bool {
	found := strings.HasPrefix(l.text[l.next:], prefix)
	if found {
		l.next += len(prefix)
	}
	return found
}

func (l *lexer) scan() token {
	for {
		l.run(IsBlank)
		at := l.next
		if name := l.scanKnown(); name != "" {
			return token{word, name, at}
		}
		if k, text := l.scanOne(); k == word && len(l.generator) > len(text) && l.acceptSubscript(text) {
			return token{k, l.generator, at}
		} else if k != 0 {
			return token{k, text, at}
		}
	}
}

// scanKnown consumes a bound name or the generator, if one comes next.
func (l *lexer) scanKnown() string {
	if l.bound == nil && len(l.generator) < 2 {
		return ""
	}
	name := Identifier(l.text[l.next:])
	if strings.HasSuffix(l.generator, ".1") && l.accept(l.generator) {
		return l.generator
	}
	if name != l.generator && l.bound[name] == nil {
		return ""
	}
	l.next += len(name)
	return name
}

// acceptSubscript consumes what makes a letter the generator, as _{5} does to
// the \zeta of zeta5.
func (l *lexer) acceptSubscript(letter string) bool {
	index, ok := strings.CutPrefix(l.generator, letter)
	index = strings.TrimPrefix(index, "_")
	return ok && index != "" && isDigit(rune(index[0])) && (l.accept(index) || l.accept("_"+index) || l.accept("_{"+index+"}"))
}

func (l *lexer) scanOne() (kind, string) {
	c, size := utf8.DecodeRuneInString(l.text[l.next:])
	switch {
	case size == 0:
		return end, ""
	case isDigit(c):
		return number, l.run(isDigit)
	case isLetter(c):
		return word, l.run(isLetter)
	case l.accept("$.1"): // Magma's name for a variable that has none
		return word, "x"
	case l.accept("$") || l.accept("&"): // LaTeX's layout
		return 0, ""
	case l.accept("**"):
		return '^', "**"
	case l.accept("=="):
		return '=', "=="
	case l.accept(`\`):
		return l.scanCommand()
	case c > unicode.MaxASCII && strings.ContainsRune(superscripts, c):
		return raised, plainDigits.Replace(l.run(func(c rune) bool { return strings.ContainsRune(superscripts, c) }))
	}
	text := l.text[l.next : l.next+size]
	l.next += size
	if name, ok := greek[text]; ok {
		return word, name
	}
	if '𝑎' <= c && c <= '𝑧' {
		return word, string(c - '𝑎' + 'a')
	}
	return operator(c), text
}

// scanCommand reads what follows a backslash.
func (l *lexer) scanCommand() (kind, string) {
	name := l.run(isLetter)
	if name == "" && l.next < len(l.text) {
		name = l.text[l.next : l.next+1]
		l.next++
	}
	if letter := strings.TrimPrefix(name, "var"); isGreek(letter) || len(letter) > 1 && letter == l.generator {
		return word, letter
	}
	if k, ok := latex[name]; ok {
		return k, `\` + name
	}
	return stray, `\` + name
}
