// Package record finds the curves, and their labels, in what users have: tables,
// lists, scripts, sessions and reports, wrapped or not. It leaves the reading of
// each curve to package syntax.
//
// A Scanner takes lines from a lineReader, and gives each to the form that it
// starts: a report, a list, a statement of a script, or else a row. The last two
// are first joined with the lines that go on with them. Forms are told by their
// look, and where that leaves two readings the item is an error.
package record

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/lazy"
)

// A Record is the label of a line, and the text of its curve.
type Record struct {
	Label string
	Text  string

	line   string
	pieces []piece
	// elliptic is set if the line shows that five numbers are a-invariants.
	elliptic bool
}

// A piece is a cell that was copied to an offset in Text.
type piece struct {
	cell
	offset int
}

func (r *Record) write(c cell) {
	r.pieces = append(r.pieces, piece{c, len(r.Text)})
	r.Text += c.text
}

// writeList writes the cells between commas, in the given brackets.
func (r *Record) writeList(open string, cells []cell, shut string) {
	var text strings.Builder
	text.WriteString(r.Text + open)
	for i, c := range cells {
		if i > 0 {
			text.WriteByte(',')
		}
		r.pieces = append(r.pieces, piece{c, text.Len()})
		text.WriteString(c.text)
	}
	r.Text = text.String() + shut
}

// Locate turns the column in an error about Text into a column of the line.
func (r Record) Locate(err error) error {
	located, ok := errors.AsType[*syntax.Error](err)
	if !ok || len(r.pieces) == 0 {
		return err
	}
	offset := 0
	for range located.Column - 1 {
		_, size := utf8.DecodeRuneInString(r.Text[offset:])
		offset += size
	}
	p := r.pieces[0]
	for _, later := range r.pieces {
		if later.offset <= offset {
			p = later
		}
	}
	at := min(p.at+max(offset-p.offset, 0), len(r.line))
	return &syntax.Error{Column: utf8.RuneCountInString(r.line[:at]) + 1, Err: located.Err}
}

// find reads a line by the look of its cells, at the first of the delimiters
// that sets off a curve.
func find(line, delimiters string) (Record, error) {
	line = withoutComment(line)
	if record, ok := findCremona(line); ok {
		return record, nil
	}
	for _, delimiter := range []byte(delimiters) {
		if strings.IndexByte(line, delimiter) < 0 {
			continue
		}
		if r := cut(line, delimiter); len(r.filled()) > 1 {
			if record, err := r.guess(); err != nil || len(record.pieces) > 0 {
				return record, err
			}
		} else if len(r.cells) > 1 && len(r.filled()) == 1 && delimiter != ':' {
			return single(line, r.filled()[0]), nil
		}
	}
	return single(line, newCell(line, 0)), nil
}

// spacedLabel matches a label that only blanks set off: from a list, which plain
// numbers may follow as in Cremona's tables; from an equation; or as "2." and
// "2)" are in a numbered list.
var spacedLabel = lazy.Regexp(`^(\w[\w.\- ]*?) +(\[.*\])(?: +\d+)*$` +
	`|^(\w*[A-Za-z][\d._][\w.\-]*) +([yY](?:\^|²).*)$` +
	`|^(\d+)[.)] +(.*[xX\[].*)$`)

// mayHaveSpacedLabel spares most lines the cost of spacedLabel.
func mayHaveSpacedLabel(text string) bool {
	first, rest, _ := strings.Cut(text, " ")
	return rest != "" && !strings.ContainsAny(first, "^*+[")
}

func single(line string, c cell) Record {
	record := Record{line: line}
	if len(c.text) < glance && mayHaveSpacedLabel(c.text) {
		if m := spacedLabel().FindStringSubmatchIndex(c.text); m != nil {
			m = slices.DeleteFunc(m[2:], func(offset int) bool { return offset < 0 })
			record.Label, c = c.text[m[0]:m[1]], cell{text: c.text[m[2]:m[3]], at: c.at + m[2]}
		}
	}
	record.write(c)
	return record
}

// guess finds the curve in a row with no header. The record is empty if no cell
// looks like one.
func (r row) guess() (Record, error) {
	cells := r.filled()
	record := Record{line: r.line}
	i, err := r.curveCell(cells)
	if at := invariantsCell(cells); at > 0 {
		i, err, record.elliptic = at, nil, true
	}
	if i < 0 {
		return r.coefficients(cells)
	}
	switch {
	case i > 0 && r.delimiter == ':':
		record.Label = newCell(r.line[:strings.LastIndexByte(r.line[:cells[i].at], ':')], 0).value()
	case i > 0:
		record.Label = cells[0].value()
	case len(cells) == 2 && name().MatchString(cells[1].text) && !strings.Contains(cells[0].text, ":"):
		record.Label = cells[1].value()
	}
	record.write(cells[i])
	return record, err
}

// curveCell returns the index of the cell that holds a whole curve, or −1.
func (r row) curveCell(cells []cell) (int, error) {
	matching := func(pattern func() *regexp.Regexp) (indices []int) {
		for i, c := range cells {
			if looksLike(pattern, c.text) {
				indices = append(indices, i)
			}
		}
		return indices
	}
	last := len(cells) - 1
	found := matching(algebra)
	if r.delimiter == '\t' && nested().MatchString(cells[last].text) && !slices.Contains(found, 0) && !nested().MatchString(cells[0].text) {
		return last, nil // the LMFDB's layout
	}
	if len(found) == 0 {
		found = matching(nested)
	}
	if len(found) == 0 {
		found = slices.DeleteFunc(matching(list), func(i int) bool { return number().MatchString(cells[i].text) && cells[i].text[0] == '(' })
	}
	if len(found) == 0 {
		return -1, nil
	}
	i := found[0]
	switch {
	case r.delimiter == ':' && strings.HasPrefix(cells[i].text, "[") && looksLike(algebra, cells[i].text):
		// Sutherland's layout, in which anything may follow.
	case len(matching(setsH)) > 0:
		return i, unclearCells(cells[i].text, cells[matching(setsH)[0]].text)
	case i < last && otherField().MatchString(cells[i+1].text):
		return i, fmt.Errorf("%s names a field in a cell of its own, which is not read; give a number field with --field", syntax.Quote(cells[i+1].text))
	case len(found) > 1:
		return i, unclearCells(cells[i].text, cells[found[1]].text)
	case i < last && r.mayBeH(cells[i], cells[i+1], i+1 == last):
		return i, unclearCells(cells[i].text, cells[i+1].text)
	}
	return i, nil
}

// mayBeH reports whether the cell after a curve may belong to the
// curve: as h, as further terms, or as digits after a comma.
func (r row) mayBeH(f, next cell, isLast bool) bool {
	switch {
	case linear().MatchString(next.text) || continued().MatchString(next.text):
		return true
	case r.delimiter == ',' && next.at == f.at+len(f.text)+1 && thousands().MatchString(r.line[next.at-2:]):
		return true
	case strings.ContainsAny(f.text, "=[") || !isLast:
		return false
	}
	return next.text == "1" || r.delimiter == ',' && next.text != "0" && number().MatchString(next.text)
}

var otherField = lazy.Regexp(`^(?:over (?:GF\(|F_|Finite|Number|Q\(|K$)|mod(?:ulo)? \d)`)

var thousands = lazy.Regexp(`^\d,\d{3}(?:$|[^\d.\w]|x)`)

func unclearCells(first, second string) error {
	return fmt.Errorf("both %s and %s may be part of the curve; write a pair as [f,h], or name the columns in a header row (curve, or f and h)",
		syntax.Quote(first), syntax.Quote(second))
}

// coefficients reads a row with a number in each cell, after a label if the
// first is no number.
func (r row) coefficients(cells []cell) (Record, error) {
	record := Record{line: r.line}
	isNumber := func(c cell) bool { return looksLike(number, c.text) }
	if first := cells[0].text; !isNumber(cells[0]) && !misprint().MatchString(first) {
		record.Label, cells = cells[0].value(), cells[1:]
	}
	if r.delimiter == ':' || len(cells) < 2 || !slices.ContainsFunc(cells[1:], isNumber) || strings.Contains(record.Label, ":") && r.delimiter != '\t' {
		return Record{}, nil
	}
	if record.Label == "" && r.cells[0].text == "" && r.delimiter != '|' {
		cells = append(r.cells[:1:1], cells...) // an empty label, or a lost coefficient
	}
	record.writeList("[", cells, "]")
	return record, checkCells(cells)
}

// misprint matches a first cell that is more like a faulty number than a label,
// or that marks the sums under a table.
var misprint = lazy.Regexp(`^[-+−–]|^[\d\s.,'/?]*$|^\pN+\pL?$|^\pN\PL*$|^#\pL|^(?i:nan?|n/a|null|none|inf|infinity|total|sum)$`)

var bracketed = lazy.Regexp(`^\([\d.]+\)$`)

// checkCells fails on a coefficient that would be misread in a list.
func checkCells(cells []cell) error {
	for i, c := range cells {
		if c.text == "" {
			return fmt.Errorf("coefficient %d of the row is empty; write 0 for zero", i+1)
		}
		if bracketed().MatchString(c.text) {
			return fmt.Errorf("the coefficient %s may be an accountant's negative; write it with its sign", syntax.Quote(c.text))
		}
		if strings.ContainsAny(c.text, ",[]") {
			return fmt.Errorf("the coefficient %s is not one number; write it with no decimal comma or thousands separator", syntax.Quote(c.text))
		}
	}
	return nil
}
