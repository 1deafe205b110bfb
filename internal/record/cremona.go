package record

import (
	"strings"

	"github.com/twocover/twocover/internal/lazy"
)

// cremonaRow matches a row of Cremona's tables: the conductor, the class and the
// number, or the label in one word; in degphi, a degree and its primes; the
// a-invariants; and any columns of numbers, such as generators.
var cremonaRow = lazy.Regexp(`^(\d+\s+[a-zA-Z]+\s+\d+|\d+[a-zA-Z]+\d+)\s+(?:\d+\s+\{[\d,]*\}\s+)?(\[\s*-?\d+(?:\s*,\s*-?\d+){4}\s*\])(?:\s[^x^]*)?$`)

// findCremona reads a line if it is a row of Cremona's tables.
func findCremona(line string) (Record, bool) {
	c := trimmed(line, 0)
	if c.text == "" || !isDigit(c.text[0]) || !strings.Contains(c.text, "[") || strings.Contains(c.text, "^") {
		return Record{}, false
	}
	m := cremonaRow().FindStringSubmatchIndex(c.text)
	if m == nil {
		return Record{}, false
	}
	record := Record{Label: strings.Join(strings.Fields(c.text[m[2]:m[3]]), " "), line: line, elliptic: true}
	record.write(cell{text: c.text[m[4]:m[5]], at: c.at + m[4]})
	return record, true
}
