package record

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/lazy"
)

// This file streams a list of curves, or an object from labels to curves, in
// JSON, Magma, Sage or GP.

// maxLabels bounds a list of labels, which is held until its curves come.
const maxLabels = 1 << 22

// A role is what the elements of a list are.
type role int

const (
	ofCurves role = iota
	ofLabelledCurves
	ofLists   // the members of an object, of which one is a list of curves
	ofMembers // those of an object that describes one curve
	ofLabels
	ofColumns
)

// An openList is a list whose opening bracket has been read.
type openList struct {
	role  role
	line  int
	count int      // of the elements so far
	kept  []string // the members that matter, for ofMembers
	// isBraced is set if GP's braces are round it.
	isBraced bool
}

// listStart matches up to the bracket of a list, which may have a name.
var listStart = lazy.Regexp(`^(\{\s*)?(?:(\w+)\s*:?=\s*\\?\s*)?(\{\s*)?\[`)

// opensList starts on a list, if one of curves opens on a line.
func (s *Scanner) opensList(l line) bool {
	text := trim(l.text)
	if s.script.inBlock(l) || !strings.ContainsAny(text, "[{") {
		return false
	}
	if text[0] == '{' && (len(text) == 1 || strings.ContainsAny(trim(text[1:])[:1], `"'`)) {
		return s.opensObject(l, text)
	}
	if !l.cut && text[0] == '[' && strings.Count(text, ",") < 2 && strings.HasSuffix(text, "]") && !strings.ContainsAny(text, `"'C`) && text[1] != ' ' {
		return false // the usual [f,h]
	}
	if text[0] != '[' && !strings.Contains(text[:min(len(text), 80)], "=") && text[0] != '{' {
		return false
	}
	m := listStart().FindStringSubmatch(text[:min(len(text), 80)])
	if m == nil {
		if at := strings.Index(text, "{"); at > 0 && strings.HasSuffix(trim(text[:at]), "=") && slices.Contains(listKeys, syntax.Identifier(text)) {
			return s.opensObject(l, text[at:])
		}
		return false
	}
	return s.opensBracket(l, m[2], text[len(m[0])-1:], m[1]+m[3] != "")
}

func (s *Scanner) opensBracket(l line, name, text string, isBraced bool) bool {
	isData := name == "data" || name == "curves"
	list := &openList{line: l.number, isBraced: isBraced}
	p := s.preview(l, text)
	switch {
	case p.after != "" && !strings.ContainsAny(p.after[:1], ";}") && p.after != ",":
		return false // a row that starts with a list, or an expression
	case name == "labels" && len(p.parts) > 0 && (isLabel(p.parts[0]) || isNumbers(unquote(p.parts[0]))):
		list.role, s.download.labels = ofLabels, nil
	case name == "columns" && len(p.parts) > 0 && isLabel(p.parts[0]):
		list.role, s.download.columns = ofColumns, nil
	case name != "" && !isData && (p.isClosed || len(p.parts) < 3), name != "" && len(p.parts) > 0 && s.script.names[p.parts[0]] != nil:
		return false // a value, which the script may use
	case !p.isClosed && len(p.parts) < 3 && !p.how.asList && !isData && (len(p.parts) == 0 || !isWhole(p.parts[0])):
		return false // a misprint
	default:
		p.how.asList = p.how.asList || isData
		p.how.elliptic = s.download.elliptic || s.opts.AInvariants || s.opts.Elliptic && !s.opts.Quartic
		holds, err := holdsCurves(p.parts, p.how)
		if isData && len(s.download.labels) > 0 {
			holds, err = true, nil
		}
		if s.alone && !isData && err != nil {
			return false
		}
		if p.isClosed && err != nil {
			s.script.row(Item{Line: l.number, err: err}, l.prompt)
			s.skip(p.lines)
			return true
		}
		if !holds {
			return p.isClosed && name == "" && s.readsEntry(l, p)
		}
		s.script.openList(name, l.number, p.parts)
	}
	s.push(list, l, text)
	return true
}

// readsEntry takes up a list that is one row of a table, with a label in quotes,
// or one curve with its coefficients in quotes.
func (s *Scanner) readsEntry(l line, p preview) bool {
	if !strings.ContainsAny(p.text, `"'`) {
		return false
	}
	it := s.element(p.text)
	it.Line = l.number
	s.script.row(it, l.prompt)
	s.skip(p.lines)
	return true
}

func (s *Scanner) skip(lines int) {
	for range lines {
		s.lines.next()
	}
}

func (s *Scanner) opensObject(l line, text string) bool {
	if strings.Contains(text, `"curve":`) && strings.HasPrefix(text, `{"`) && !strings.Contains(text[1:], "{") && strings.HasSuffix(text, "}") {
		return false // the usual line of JSON
	}
	p := s.preview(l, text)
	members := membersOf(p.parts)
	list := &openList{role: ofMembers, line: l.number}
	switch {
	case len(p.parts) == 0 || !strings.ContainsAny(p.parts[0][:min(1, len(p.parts[0]))], `"'`):
		return false
	case members["cells"] != "":
		s.err = errForeign("a Jupyter notebook; export it as a script")
		return true
	case wrapsList(members) && holdsLabelledCurves(members):
		list.role = ofLists
	case holdsLabelledCurves(members):
		list.role = ofLabelledCurves
	case !l.cut && isObjectLine(text) && (p.lines == 0 || !p.isClosed && !strings.HasSuffix(text, ",")):
		return false // one line of JSON, perhaps cut short
	}
	s.push(list, l, text)
	return true
}

// push goes into the list that opens with text, the rest of a line.
func (s *Scanner) push(list *openList, l line, text string) {
	if l.cut {
		text = l.text[strings.Index(l.text, text):] // its last blanks may matter
	}
	l.text, l.resumed = text[opener(text):], false
	s.lines.unread(l)
	s.lists = append(s.lists, list)
}

// nextElement takes up an element of the innermost list.
func (s *Scanner) nextElement() {
	list := s.lists[len(s.lists)-1]
	e := s.cutElement(list.role == ofLists)
	switch {
	case e.inner != nil:
		s.lists = append(s.lists, e.inner)
		return
	case e.isCutShort:
		s.lists = nil
		s.emit(Item{Line: cmp.Or(e.line, s.lines.number), err: fmt.Errorf("the list that opens on line %d is never closed, so its end may be missing", list.line)})
		return
	case e.text != "" || e.err != nil:
		s.takeElement(list, e)
		list.count++
	}
	if e.isLast {
		s.closeList(list)
	}
}

func (s *Scanner) takeElement(list *openList, e element) {
	var it Item
	switch list.role {
	case ofLists:
		return
	case ofLabels:
		if len(s.download.labels) < maxLabels {
			s.download.labels = append(s.download.labels, strings.Clone(unquote(e.text)))
		}
		return
	case ofColumns:
		s.download.columns = append(s.download.columns[:min(len(s.download.columns), maxCells)], unquote(e.text))
		return
	case ofMembers:
		if key, _, _ := member(e.text); isRecordKey(key) && len(list.kept) < maxCells {
			list.kept = append(list.kept, e.text)
		}
		return
	case ofLabelledCurves:
		at := max(outermost(e.text, ":"), 0)
		it = s.element(trim(e.text[min(at+1, len(e.text)):]))
		if it.label = unquote(trim(e.text[:at])); at == 0 {
			it.err = errors.New("a label and a colon should stand before the curve")
		}
	case ofCurves:
		if it = s.element(e.text); list.count < len(s.download.labels) {
			it.label = s.download.labels[list.count]
		}
	}
	it.Line, it.err = e.line, cmp.Or(e.err, it.err)
	s.emit(it)
}

// element returns the item of one element of a list.
func (s *Scanner) element(text string) Item {
	parts := partsOf(text)
	if len(parts) > 0 && text[0] == '{' && outermost(parts[0], ":") >= 0 {
		it, _ := fromMembers(membersOf(parts))
		return it
	}
	if len(parts) > 1 {
		if it, ok := s.download.entry(parts, text[0] == '<'); ok {
			it.text, it.names = withoutQuotes(it.text), s.script.names.UsedBy(it.text)
			return it
		}
	}
	if value := unquote(text); value != text {
		return Item{text: value, form: quoted}
	}
	if strings.HasPrefix(text, "[*") && parts != nil {
		text = "[" + strings.Join(parts, ",") + "]"
	}
	return Item{text: withoutQuotes(text), names: s.script.names.UsedBy(text)}
}

func (s *Scanner) closeList(list *openList) {
	s.lists = s.lists[:len(s.lists)-1]
	switch labels := len(s.download.labels); {
	case list.role == ofMembers:
		it, _ := fromMembers(membersOf(list.kept))
		it.Line = list.line
		s.emit(it)
	case list.role == ofCurves && labels > 0 && labels != list.count:
		s.emit(Item{Line: list.line, err: fmt.Errorf("the list has %d curves and %d labels, so the labels may be wrong", list.count, labels)})
	}
	if list.role == ofCurves {
		s.download.labels = nil
	}
	// The rest of the line is read as a line.
	for len(s.lists) == 0 {
		l, err := s.lines.next()
		if err != nil {
			return
		}
		rest, isClosed := strings.CutPrefix(trim(l.text), "}")
		if l.text = strings.TrimLeft(rest, ";,\\ "); !list.isBraced || isClosed || l.text != "" {
			s.lines.unread(l)
			return
		}
	}
}
