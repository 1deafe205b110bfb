package syntax

import (
	"errors"
	"fmt"
	"strconv"
	"unicode/utf8"
)

// An Error is a fault at one spot of a text.
type Error struct {
	Column int // counted in characters, from 1
	Err    error
}

func (e *Error) Error() string { return fmt.Sprintf("column %d: %v", e.Column, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// locate pins a failure that has no column yet to an offset in the text.
func (p *parser) locate(at int) {
	if p.err == nil {
		return
	}
	if _, located := errors.AsType[*Error](p.err); !located {
		p.err = &Error{utf8.RuneCountInString(p.text[:at]) + 1, p.err}
	}
}

func (p *parser) failAt(at int, err error) {
	p.fail(err)
	p.locate(at)
}

// unexpected fails on the current token, where want should have come.
func (p *parser) unexpected(want string) {
	var err error
	switch t := p.token; {
	case p.err != nil:
	case t.kind == end:
		err = fmt.Errorf("the text ends where %s should follow", want)
	case t.kind == stray && !utf8.ValidString(t.text):
		err = fmt.Errorf("stray byte %q: the text is not UTF-8; save it as UTF-8, or write powers with ^", t.text)
	case t.kind == stray && (t.text == "√" || t.text == `\sqrt`):
		err = errRoot
	case t.kind == stray:
		err = fmt.Errorf("stray character %s; remove it", Quote(t.text))
	default:
		err = fmt.Errorf("found %s where %s should be", Quote(t.text), want)
	}
	p.failAt(p.token.at, err)
}

var errRoot = errors.New("roots are not read; define the field, as in --field 'a^2-2', and write the coefficients in a")

// Quote shows users' text in a message: shortened, and with no control character.
func Quote(text string) string {
	const longest = 40
	if utf8.RuneCountInString(text) > longest {
		text = fmt.Sprintf("%.*s…", longest, text)
	}
	if strconv.CanBackquote(text) {
		return `"` + text + `"`
	}
	return strconv.Quote(text)
}
