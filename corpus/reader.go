package corpus

import (
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/record"
)

// longRun is the number of unreadable entries in a row that make one error, as
// they are then in some form that is not read. Two labels make one too.
const longRun = 50

// An Entry is a part of a file that should hold a curve.
type Entry struct {
	Line  int // where it starts, counted from 1
	Label string
	Curve arith.Curve
	// Err says why the entry holds no valid curve. It does not repeat Line.
	Err error
}

// A Reader reads a file of curves, in any form of docs/input.md, as a stream: it
// returns each curve as soon as the next line shows it to be complete. If the
// source cannot seek and falls silent, the Reader soon gives up waiting for that
// line, and leaves a call of the source's Read running until the line comes.
type Reader struct {
	source  io.Reader
	opts    syntax.Options
	scanner *record.Scanner
	queue   []Entry
	err     error // final, and due after the queue
}

// NewReader returns a Reader of r, which is first read by Read.
func NewReader(r io.Reader, opts arith.ParseOptions) *Reader {
	return NewReaderIn(r, arith.Notation{ParseOptions: opts})
}

// NewReaderIn is NewReader for curves in the notation n.
func NewReaderIn(r io.Reader, n arith.Notation) *Reader {
	return &Reader{source: r, opts: syntax.Options{Field: n.Field, LeadingFirst: n.LeadingFirst,
		Quartic: n.Quartic, AInvariants: n.AInvariants, Generator: n.Generator, Elliptic: n.Elliptic}}
}

// Read returns the next entry, or io.EOF after the last. A bad line, or a long
// run of them, is an entry with Err set, and reading goes on. Any other error is
// that of the file as a whole, and is final.
func (r *Reader) Read() (Entry, error) {
	if len(r.queue) == 0 {
		r.fill()
	}
	if len(r.queue) == 0 {
		return Entry{}, r.err
	}
	entry := r.queue[0]
	r.queue = r.queue[1:]
	return entry, nil
}

// fill queues the next readable entry, and the unreadable ones before it.
func (r *Reader) fill() {
	count, last, onlyLabels := 0, 0, true
	var readable []Entry
	for count == 0 || r.scanner.Ready() {
		item, ok := r.nextItem()
		if !ok {
			break
		}
		entry, isReadable := r.parse(item)
		if isReadable {
			readable = append(readable, entry)
			break
		}
		if count, last, onlyLabels = count+1, entry.Line, onlyLabels && errors.Is(entry.Err, syntax.ErrLabel); count < longRun {
			r.queue = append(r.queue, entry)
		}
	}
	if count >= longRun || count > 1 && onlyLabels {
		r.queue = r.queue[:1]
		r.queue[0].Err = fmt.Errorf("%w (nor are the next %d entries read, up to line %d)", r.queue[0].Err, count-1, last)
	}
	r.queue = append(r.queue, readable...)
}

func (r *Reader) nextItem() (item record.Item, ok bool) {
	if r.scanner == nil && r.err == nil {
		live := isLive(r.source)
		text, err := decode(r.source)
		r.scanner, r.err = record.NewScanner(text, live, r.opts), err
	}
	if r.err == nil {
		item, r.err = r.scanner.Next()
	}
	return item, r.err == nil
}

// isLive reports whether a source may be a program or a person that waits for
// an answer before it writes more. One that can seek is a file.
func isLive(source io.Reader) bool {
	seeker, ok := source.(io.Seeker)
	if ok {
		_, err := seeker.Seek(0, io.SeekCurrent)
		ok = err == nil
	}
	return !ok
}

// parse returns the entry of an item, and whether its text is an equation, which
// may still be no valid curve.
func (r *Reader) parse(item record.Item) (_ Entry, isReadable bool) {
	label, model, err := item.Read(r.opts)
	entry := Entry{Line: item.Line, Label: label, Err: err}
	if err != nil {
		return entry, false
	}
	curve := arith.Curve{Field: model.Field, F: model.F, H: model.H}
	if entry.Err = curve.Check(); entry.Err == nil && !utf8.ValidString(label) {
		entry.Err = errors.New("the label is not UTF-8; save the file as UTF-8")
	}
	if entry.Err == nil {
		entry.Curve = curve
	}
	return entry, true
}

// Count returns the number of entries that a Reader of r would return, with each
// bad line counted. It parses no curve, so it is a quick first pass that gives a
// progress bar its total.
func Count(r io.Reader) (count int, _ error) {
	reader := NewReader(r, arith.ParseOptions{})
	for _, ok := reader.nextItem(); ok; _, ok = reader.nextItem() {
		count++
	}
	if reader.err == io.EOF {
		return count, nil
	}
	return count, reader.err
}
