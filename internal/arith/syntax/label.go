package syntax

import (
	"errors"
	"strings"

	"github.com/twocover/twocover/internal/lazy"
)

// ErrLabel reports a curve that is given by its name in a database.
var ErrLabel = errors.New("this is a label, and labels are not looked up; give the curve's equation or coefficients, from the LMFDB or Cremona's tables")

// label matches Cremona's labels, and the LMFDB's for elliptic curves, curves of
// genus 2, their isogeny classes, and elliptic curves over number fields.
var label = lazy.Regexp(`^(?:\d+[a-wA-W][a-zA-Z]{0,3}\d*|\d+ [a-z]+ \d+|\d+\.[a-z]+(?:\d*|\.\d+\.\d+)|\d+(?:\.\d+){3}-\d+\.\d+-[a-zA-Z]+\d*)$`)

// IsLabel reports whether a text, which may be in quotes, is a database's label.
func IsLabel(text string) bool {
	text = strings.Trim(text, `"' `)
	return text != "" && len(text) < 60 && isDigit(rune(text[0])) && label().MatchString(text)
}
