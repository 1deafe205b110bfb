package corpus

import (
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/limit"
	"github.com/twocover/twocover/internal/record"
)

const (
	// maxTitles bounds the lines of words that are passed over at the top.
	maxTitles = 20
	// maxRowLines bounds the lines that a row with a quoted line break may span.
	maxRowLines = 20
)

// An Entry is a line of a file that should hold a curve.
type Entry struct {
	Line  int // counted from 1
	Label string
	Curve arith.Curve
	// Err says why the line holds no valid curve. It does not repeat Line.
	Err error
}

// A Reader reads a file of curves, in any form of docs/input.md, as a stream:
// it holds one row at a time, and returns each as soon as it is complete.
type Reader struct {
	lines  *lineReader
	opts   arith.ParseOptions
	header record.Header
	// started is set once a row has been found, after which nothing is a title.
	started bool
	titles  []line
}

// NewReader returns a Reader of r, which is first read by Read.
func NewReader(r io.Reader, opts arith.ParseOptions) *Reader {
	return &Reader{lines: &lineReader{source: r}, opts: opts}
}

// Read returns the next entry, or io.EOF after the last. A bad line is an entry
// with Err set, and reading goes on. Any other error is that of the file as a
// whole, and is final.
func (r *Reader) Read() (Entry, error) {
	row, err := r.nextRow()
	if err != nil {
		return Entry{}, err
	}
	entry := Entry{Line: row.number}
	switch {
	case row.tooLong:
		entry.Err = limit.ErrLine
	case isJSON(row.text):
		entry.Label, entry.Curve, entry.Err = parseJSON(row.text, r.opts)
	default:
		entry.Label, entry.Curve, entry.Err = r.parseRow(row.text)
	}
	if entry.Err == nil && !utf8.ValidString(entry.Label) {
		entry.Curve, entry.Err = arith.Curve{}, errors.New("the label is not UTF-8; save the file as UTF-8")
	}
	return entry, nil
}

// Count returns the number of entries that a Reader of r would return, bad ones
// included. It parses no curve, so it is a quick first pass that gives a
// progress bar its total.
func Count(r io.Reader) (int, error) {
	reader := NewReader(r, arith.ParseOptions{})
	for count := 0; ; count++ {
		if _, err := reader.nextRow(); err == io.EOF {
			return count, nil
		} else if err != nil {
			return count, err
		}
	}
}

func (r *Reader) parseRow(text string) (string, arith.Curve, error) {
	found, err := r.header.Find(text)
	if err != nil {
		return found.Label, arith.Curve{}, err
	}
	label, curve, err := arith.ParseLabeled(found.Text, r.opts)
	if found.Label != "" {
		label = found.Label
	}
	return strings.Clone(label), curve, found.Locate(err)
}

// nextRow passes over the lines that are not entries.
func (r *Reader) nextRow() (line, error) {
	for {
		l, err := r.lines.next()
		if err == io.EOF && !r.started && len(r.titles) > 0 {
			// A title with nothing under it is more likely a bad line.
			l, r.titles = r.titles[0], r.titles[1:]
			return l, nil
		}
		if err != nil {
			return line{}, err
		}
		if l.tooLong || !r.skip(l) {
			r.started, r.titles = true, nil
			return r.completeRow(l), nil
		}
	}
}

// skip reports whether a line is blank, a comment, a header or a title, and
// takes note of the last two.
func (r *Reader) skip(l line) bool {
	if record.IsFiller(l.text) {
		return true
	}
	text, isComment := record.Comment(l.text)
	if isComment && r.started {
		return true
	}
	if !isComment {
		text = l.text
	}
	if r.started && !record.MayBeHeader(text) {
		return false
	}
	header := record.ParseHeader(text, r.opts.LeadingFirst)
	switch {
	case header.Known() && (!isComment || header.Width() > 1 && !r.header.Known()):
		r.header, r.titles = header, nil
		return true
	case isComment || r.started || r.header.Known() || len(r.titles) == maxTitles || isJSON(text) || !record.IsTitle(text):
		return isComment
	}
	r.header, r.titles = header, append(r.titles, l)
	return true
}

// completeRow adds the lines over which a quoted cell goes on. If they make no
// row of the table, the quote is a fault of the first line alone.
func (r *Reader) completeRow(first line) line {
	row := first
	var taken []line
	for r.header.Unfinished(row.text) && len(taken) < maxRowLines && len(row.text) < limit.Line {
		l, err := r.lines.next()
		if err != nil {
			break
		}
		taken = append(taken, l)
		row.text += "\n" + l.text
	}
	if len(taken) > 0 && !r.header.Fits(row.text) {
		r.lines.unread(taken)
		return first
	}
	return row
}
