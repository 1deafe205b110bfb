package record

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/limit"
)

// An Item is a part of a file that should hold one curve.
type Item struct {
	Line  int // where it starts
	last  int // where it ends, if that is later
	label string
	err   error

	text   string
	form   form
	header *Header // for a tableRow
	field  string  // as the file gives it, or ""
	// needsField is the label of the field, if the file gives no more than that.
	needsField string
	names      syntax.Names
	// elliptic is set if the file shows that five numbers are a-invariants.
	elliptic bool
}

// A form says what the text of an item may hold beside the curve.
type form int

const (
	bare     form = iota // nothing
	labelled             // cells that tabs or colons set off
	quoted               // whatever an argument may
	tableRow             // the other cells of a row
)

// maxQuoting bounds the depth of curves quoted in lists that are quoted in turn.
const maxQuoting = 8

// Argument returns the item of a text that stands alone.
func Argument(text string) Item { return Item{text: text, form: quoted} }

// Read returns the label and the curve.
func (it Item) Read(opts syntax.Options) (label string, model syntax.Model, err error) {
	label, model, err = it.read(opts, 0)
	if located, ok := errors.AsType[*syntax.Error](err); ok && it.last > it.Line {
		err = fmt.Errorf("joined with the lines up to %d, at character %d: %w", it.last, located.Column, located.Err)
	}
	return strings.Clone(label), model, err
}

func (it Item) read(opts syntax.Options, depth int) (label string, model syntax.Model, err error) {
	switch {
	case it.err != nil:
		return it.label, model, it.err
	case len(it.text) > limit.Line:
		return it.label, model, limit.ErrLine
	case depth > maxQuoting:
		return it.label, model, limit.ErrNesting
	}
	if opts, err = it.options(opts); err != nil {
		return it.label, model, err
	}
	var found Record
	inner := Item{form: bare}
	switch it.form {
	case bare:
		model, err = syntax.Curve(it.text, opts)
		return it.label, model, err
	case quoted:
		label, model, err = onlyItem(it.text, opts).read(opts, depth+1)
		return cmp.Or(it.label, label), model, err
	case labelled:
		found, err = find(it.text, "\t:")
	case tableRow:
		found, err = it.header.Find(it.text)
		inner.form = quoted
	}
	inner.text, inner.label, inner.elliptic, inner.err = found.Text, found.Label, found.elliptic, err
	label, model, err = inner.read(opts, depth)
	return cmp.Or(it.label, label), model, found.Locate(err)
}

// options adds what the file says of the item.
func (it Item) options(opts syntax.Options) (syntax.Options, error) {
	if opts.Elliptic = opts.Elliptic || it.elliptic; it.names != nil {
		opts.Names = it.names
	}
	if it.needsField != "" && len(opts.Field) == 0 {
		return opts, fmt.Errorf("the field is given by its label, %s, and labels are not looked up; give its polynomial with --field", syntax.Quote(it.needsField))
	}
	if it.field == "" {
		return opts, nil
	}
	field, generator, err := syntax.Field(it.field)
	switch {
	case err != nil:
		return opts, fmt.Errorf("field %s: %w", syntax.Quote(it.field), err)
	case len(opts.Field) > 0 && !nf.Equal(field, opts.Field):
		return opts, fmt.Errorf("the line's field, %s, is not that of --field", syntax.Quote(it.field))
	}
	opts.Field, opts.Generator = field, cmp.Or(generator, opts.Generator)
	return opts, nil
}

// onlyItem finds the curve of a text that should hold just one.
func onlyItem(text string, opts syntax.Options) Item {
	if isPlain(text) {
		return Item{text: text, form: labelled}
	}
	s := newScanner(linesOf(text), opts)
	s.alone, s.started = true, true
	first, err := s.Next()
	if err == io.EOF {
		return Item{}
	}
	if err != nil {
		return Item{err: err}
	}
	if second, err := s.Next(); err != io.EOF {
		return Item{err: cmp.Or(first.err, second.err, err, errSeveral)}
	}
	return first
}

var errSeveral = errors.New("the text holds several curves, or lines that do not join; give one curve, or a file with --input")

// isPlain is a quick test for a text that is one line, and no script or JSON.
func isPlain(text string) bool {
	if strings.ContainsAny(text, "\n\r\x1b;>?%\"'") || strings.Contains(text, "/*") || strings.Contains(text, ": ") || strings.Contains(text, "Curve(") || strings.Contains(text, "\tQ(a)") {
		return false
	}
	_, isAssignment := parseAssignment(trim(text))
	return !isAssignment
}
