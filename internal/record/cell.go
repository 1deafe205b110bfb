package record

import (
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
)

// maxCells bounds the cells that a line is cut into. The last takes the rest.
const maxCells = 4096

// A cell is one field of a line, without the blanks and quotes round it.
type cell struct {
	text   string
	at     int // the offset of text in the line
	quoted bool
}

// value returns the text with CSV's doubled quotes undone, and without its link.
func (c cell) value() string {
	if !c.quoted {
		return c.text
	}
	text := strings.ReplaceAll(c.text, `""`, `"`)
	if link, ok := strings.CutPrefix(text, "=HYPERLINK"); ok && len(partsOf(link)) == 2 {
		return unquote(partsOf(link)[1]) // as in the LMFDB's CSV
	}
	return text
}

// A row is a line cut at a delimiter.
type row struct {
	line      string
	delimiter byte
	cells     []cell
}

// at returns cell i, which is empty if the row is shorter.
func (r row) at(i int) cell {
	if i < 0 || i >= len(r.cells) {
		return cell{at: len(r.line)}
	}
	return r.cells[i]
}

// cut splits a line at a delimiter, except inside quotes and brackets. The
// standard CSV reader would not do: it knows nothing of brackets.
func cut(line string, delimiter byte) row {
	r := row{line: line, delimiter: delimiter}
	for from := 0; from <= len(line); {
		to := len(line)
		if len(r.cells) < maxCells {
			to = from + cellLength(line[from:], delimiter)
		}
		r.cells = append(r.cells, newCell(line[from:to], from))
		from = to + 1
	}
	return r
}

func cellLength(text string, delimiter byte) int {
	start := len(text) - len(strings.TrimLeft(text, " "))
	depth := 0
	for i := start + max(quotedLength(text[start:]), 0); i < len(text); i++ {
		if text[i] == delimiter && (depth <= 0 || delimiter == '\t') && !strings.HasPrefix(text[i:], ":=") && !strings.HasSuffix(text[:i], `\`) {
			return i
		}
		depth += syntax.Nesting(text[i])
	}
	return len(text)
}

// quotedLength returns the length of the quotation that starts text: 0 if there
// is none, and −1 if it is never closed.
func quotedLength(text string) int {
	if !strings.HasPrefix(text, `"`) {
		return 0
	}
	for i := 1; i < len(text); i++ {
		if strings.HasPrefix(text[i:], `""`) {
			i++
		} else if text[i] == '"' {
			return i + 1
		}
	}
	return -1
}

func newCell(text string, at int) cell {
	c := trimmed(text, at)
	if n := quotedLength(c.text); n > 0 && n == len(c.text) {
		c = trimmed(c.text[1:n-1], c.at+1)
		c.quoted = true
		return c
	}
	for _, quotes := range [][2]string{{"'", "'"}, {"“", "”"}, {"‘", "’"}, {"`", "`"}, {`="`, `"`}} {
		if inner, ok := strings.CutPrefix(c.text, quotes[0]); ok && strings.HasSuffix(inner, quotes[1]) {
			return trimmed(strings.TrimSuffix(inner, quotes[1]), c.at+len(quotes[0]))
		}
	}
	// Spreadsheets need an apostrophe before text that starts with a sign.
	if strings.HasPrefix(c.text, "'") {
		return trimmed(c.text[1:], c.at+1)
	}
	return c
}

func trimmed(text string, at int) cell {
	rest := strings.TrimLeftFunc(text, syntax.IsBlank)
	return cell{text: strings.TrimRightFunc(rest, syntax.IsBlank), at: at + len(text) - len(rest)}
}

// filled returns the cells from the first to the last that is not empty.
func (r row) filled() []cell {
	cells := r.cells
	for len(cells) > 0 && cells[len(cells)-1].text == "" {
		cells = cells[:len(cells)-1]
	}
	for len(cells) > 0 && cells[0].text == "" {
		cells = cells[1:]
	}
	return cells
}
