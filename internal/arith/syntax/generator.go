package syntax

import (
	"fmt"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
)

// eitherReading reads a curve whose field was given in a letter other than a.
// In the curve that letter may be the generator, or else a variable, while the
// generator is a. A reading counts only if it gives a curve.
func eitherReading(text string, s span, opts Options) (Model, error) {
	letter := opts.Generator
	asVariable, errVariable := readCurve(text, s, opts, "a")
	asRoot, errRoot := readCurve(text, s, opts, letter)
	isVariable, isRoot := errVariable == nil && asVariable.isCurve(), errRoot == nil && asRoot.isCurve()
	if isCoordinate(letter) && isRoot {
		// A field is often given in x or y with no thought of the curve's letters.
		// They are its root only where they can hardly be coordinates.
		isRoot = asRoot.isList && (!isVariable || asVariable.degree() < len(opts.Field)-1) || !isVariable && letter == "y" && !strings.Contains(s.of(text), "=")
	}
	switch {
	case isVariable && isRoot && nf.PolyEqual(asVariable.F, asRoot.F) && nf.PolyEqual(asVariable.H, asRoot.H):
		return asRoot, nil
	case isVariable && isRoot && !(opts.AInvariants && asRoot.isList):
		return Model{}, fmt.Errorf("%s may be the generator of the field or the variable of the curve; call the generator a, or write a-invariants as EllipticCurve([…])", letter)
	case isRoot:
		return asRoot, nil
	case errVariable == nil || isCoordinate(letter):
		return asVariable, errVariable
	}
	return asRoot, errRoot
}

// degree returns the larger of the degrees of F and H.
func (m Model) degree() int { return max(len(m.F), len(m.H)) - 1 }

func (m Model) isCurve() bool { return len(m.F) > 3 || len(m.H) > 2 }

// InA rewrites a text so that the generator of the field is called a. One that
// has an a already is left as it is.
func InA(text, generator string) string {
	var out strings.Builder
	l, copied := lexer{text: text, generator: generator}, 0
	for t := l.scan(); t.kind != end; t = l.scan() {
		if t.kind == word && t.text == "a" {
			return text
		}
		if t.kind == word && t.text == generator {
			out.WriteString(text[copied:t.at] + " a")
			copied = l.next
		}
	}
	return out.String() + text[copied:]
}
