package record

import (
	"errors"
	"strings"

	"github.com/twocover/twocover/internal/lazy"
)

// A report follows the text that twocover prints on one curve. It gives that
// curve, the quartics of genus1, and the quotients of covers, each with its field.
type report struct {
	active bool
	field  string // of the curve
	over   string // the extension of the quotient, or ""
	// isConic is set while E' has genus 0.
	isConic bool
}

// valueColumn is where the values of a report start.
const valueColumn = 13

// reportLine matches the lines of a report that have no name before them.
var reportLine = lazy.Regexp(`^(?: {13}| +\d+\. |(?:Class|Cover|Quotient) \d+, |[A-Z][a-z]* [a-z].*\.$)`)

// reportField splits a line such as "curve:       y^2 = x^6 + 1".
func reportField(text string) (name, value string) {
	if len(text) > valueColumn && text[valueColumn-1] == ' ' && text[valueColumn] != ' ' && text[0] != ' ' {
		if name, ok := strings.CutSuffix(strings.TrimRight(text[:valueColumn], " "), ":"); ok {
			return name, trim(text[valueColumn:])
		}
	}
	return "", ""
}

// cutField takes the field from the end of a row that a batch has printed.
func cutField(row string) (rest, field string) {
	if at := strings.Index(row, "\tQ(a), where "); at >= 0 {
		return row[:at], trim(row[at:])
	}
	return row, ""
}

// readsReport takes up a line if it is part of a report.
func (s *Scanner) readsReport(l line) bool {
	r := &s.report
	name, value := reportField(strings.TrimPrefix(l.text, "\ufeff"))
	switch {
	case name == "label" || name == "curve" && strings.HasPrefix(value, "y^2 "):
		return s.readsHeading(l, name, value)
	case name == "over" && (value == "the base field" || strings.HasPrefix(value, "the extension of")):
		r.active, r.over = true, strings.TrimPrefix(value, "the base field")
	case !r.active:
		return false
	case strings.HasPrefix(l.text, "Quotient "):
		r.isConic = strings.HasSuffix(trim(l.text), " and 0")
	case s.alone && s.script.gaveItem:
	case name == "quartic":
		s.emit(Item{Line: l.number, label: name, text: value, field: r.field})
	case name == "" && strings.Contains(l.text, "y^2 = gamma*"):
		s.readQuotient(l)
	case name == "" && !reportLine().MatchString(l.text):
		*r = report{}
	}
	return r.active
}

// readsHeading reads the lines that name the curve of a report.
func (s *Scanner) readsHeading(l line, name, value string) bool {
	it := Item{Line: l.number}
	var seen []line
	for name == "label" && len(seen) == 0 || name == "curve" && it.text == "" || it.text != "" && (name == "twist" || name == "field") {
		switch name {
		case "label":
			it.label = value
		case "curve":
			it.Line, it.text = l.number, value
		case "field":
			it.field = value
		}
		var err error
		if l, err = s.lines.next(); err != nil {
			l = line{} // a blank line stands for the end
		}
		seen = append(seen, l)
		name, value = reportField(l.text)
	}
	// What follows a heading is a field. Else this is a row with a label.
	if it.text == "" || len(seen) == 1 && name == "" {
		s.lines.unread(seen...)
		return false
	}
	s.lines.unread(seen[len(seen)-1])
	s.report = report{active: true, field: it.field}
	s.emit(it)
	return true
}

var errRelative = errors.New("the curve is over an extension of a number field, which is not read; write it over one polynomial with rational coefficients, as GP's rnfequation gives")

func (s *Scanner) readQuotient(l line) {
	r := &s.report
	label, equation, _ := strings.Cut(trim(l.text), ":")
	it := Item{Line: l.number, label: label, text: equation, field: r.field}
	switch {
	case label == "E'" && r.isConic:
		return
	case r.over != "" && r.field != "":
		it.err = errRelative
	case r.over != "":
		it.field = r.over
	}
	s.emit(it)
}
