package record

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/limit"
)

const (
	// maxTitles bounds the lines of words that are passed over at the top.
	maxTitles = 20
	// maxRowLines bounds the lines that a row with a quoted line break may span.
	maxRowLines = 20
)

// A Scanner cuts a file into items, as a stream.
type Scanner struct {
	lines *lineReader
	opts  syntax.Options
	// alone is set for an argument, which is one curve.
	alone bool
	queue []Item
	err   error // final, and due after the queue

	header *Header
	// started is set once a row has been found, after which nothing is a title.
	started bool
	titles  []line
	// hasty is the last text, if the wait for its next line was given up.
	hasty *wrapped

	script   script
	download download
	report   report
	lists    []*openList // the innermost last
}

// NewScanner returns a Scanner of a text in UTF-8, whose reader repeats its first
// error. If the text is live, more of it may depend on the items so far.
func NewScanner(text *bufio.Reader, live bool, opts syntax.Options) *Scanner {
	return newScanner(&lineReader{text: text, patient: !live, wait: firstWait}, opts)
}

func newScanner(lines *lineReader, opts syntax.Options) *Scanner {
	s := &Scanner{lines: lines, opts: opts, header: &Header{}}
	s.script.emit, s.script.element = s.emit, s.element
	return s
}

// Next returns the next item, or io.EOF after the last. Any error is final.
func (s *Scanner) Next() (Item, error) {
	for len(s.queue) == 0 && s.err == nil {
		if len(s.lists) > 0 {
			s.nextElement()
		} else if s.script.mayBeList() && !s.lines.ready(openWait) {
			s.script.flush()
		} else if l, err := s.lines.next(); err != nil {
			s.end(err)
		} else {
			s.scan(l)
		}
	}
	if len(s.queue) == 0 {
		return Item{}, s.err
	}
	it := s.queue[0]
	s.queue = s.queue[1:]
	return it, nil
}

// Ready reports whether more of the file is at hand.
func (s *Scanner) Ready() bool {
	return len(s.queue) > 0 || s.err != nil || s.lines.ready(50*time.Millisecond)
}

func (s *Scanner) emit(it Item) {
	it.elliptic = it.elliptic || s.download.elliptic
	s.queue, s.started, s.titles, s.script.gaveItem = append(s.queue, it), true, nil, true
}

func (s *Scanner) end(err error) {
	if s.err = err; err != io.EOF {
		return
	}
	s.script.end()
	if open := s.lines.comment; open.closer != "" {
		s.emit(Item{Line: open.line, err: fmt.Errorf("this comment is never closed by %s, so nothing after it was read", open.closer)})
	}
	if !s.started {
		// A title with nothing under it is more likely a bad line.
		for _, l := range s.titles {
			s.emit(Item{Line: l.number, text: l.text, form: tableRow, header: s.header})
		}
	}
}

// scan takes up a line that is in no list.
func (s *Scanner) scan(l line) {
	text := trim(l.text)
	if !s.started && len(s.titles) == 0 {
		if s.err = foreignForm(text); s.err != nil {
			return
		}
	}
	switch {
	case l.resumed || s.isLate(l) || s.skipsComment(l) || s.readsReport(l):
	case s.script.isEcho(l):
		s.wrap(l, false)
	case s.header.width < 2 || !s.header.Known() || !s.started && len(s.titles) > 0:
		s.scanFree(l)
	default:
		s.scanRow(l)
	}
}

// scanFree takes up a line that no header governs.
func (s *Scanner) scanFree(l line) {
	switch {
	case s.opensList(l):
	case !l.cut && s.script.isCode(l, s.started):
		s.script.run(s.wrap(l, true))
	default:
		s.scanRow(l)
	}
}

func (s *Scanner) scanRow(l line) {
	if l.cut {
		s.emit(Item{Line: l.number, err: limit.ErrLine})
		return
	}
	if isObjectLine(l.text) {
		s.emit(objectLine(l))
		return
	}
	if s.skipsHeader(l) {
		return
	}
	w := s.wrap(s.completeRow(l), false)
	if w.lines == 1 && s.skipsTitle(l) {
		return
	}
	if w.lines > 1 && !s.header.Known() && s.script.isCode(line{text: w.text()}, s.started) {
		s.script.run(w) // its first line was too short to tell
		return
	}
	it := Item{Line: l.number, last: w.last, text: w.text(), err: w.err, form: tableRow, header: s.header}
	if w.lines == 1 && s.header.width > 1 {
		it.text = w.first.text // its last cells may be empty
	}
	it.text, it.field = cutField(it.text)
	if s.alone {
		it.form = labelled
	}
	s.script.row(it, l.prompt)
}

// wrap returns the text that starts with a line.
func (s *Scanner) wrap(l line, isCode bool) *wrapped {
	w := &wrapped{isCode: isCode, alone: s.alone && !isCode}
	w.magma = s.script.magma || strings.Contains(l.text, ":=")
	w.sage, w.names = isCode && !w.magma, s.script.names
	if w.start(l).extend(s.lines) {
		s.hasty = w
	}
	return w
}

// isLate reports a line that goes on with a text which has been given out.
func (s *Scanner) isLate(l line) bool {
	w := s.hasty
	if w == nil || isSkipped(l) {
		return false
	}
	s.hasty = nil
	j := w.judge(l)
	if !w.escaped && (j == apart || j == tentative) {
		return false
	}
	s.lines.wraps = true
	w.add(l, " ")
	w.extend(s.lines)
	err := fmt.Errorf("this line goes on with line %d, but came too late: disregard any answer for that line, and read the curves from a file", w.first.number)
	s.script.forget(w, err)
	s.emit(Item{Line: l.number, err: err})
	return true
}

// skipsComment reports whether a line is blank or a comment, and takes note of a
// header in one.
func (s *Scanner) skipsComment(l line) bool {
	if l.cut {
		return false
	}
	if IsFiller(l.text) {
		return true
	}
	text, isComment := Comment(l.text)
	if !isComment {
		return false
	}
	if s.err = s.download.note(text); !s.started && !s.header.Known() && !s.script.active {
		if header := ParseHeader(text, s.opts.LeadingFirst); header.Known() && header.width > 1 && !s.codeFollows() {
			s.setHeader(header)
		}
	}
	return true
}

// codeFollows reports whether the next line that is no comment is code, or opens
// a list. A comment such as "# f, h" is then no header.
func (s *Scanner) codeFollows() bool {
	var seen []line
	defer func() { s.lines.unread(seen...) }()
	for len(seen) < maxGap {
		l, err := s.lines.next()
		if err != nil {
			break
		}
		if seen = append(seen, l); !isSkipped(l) {
			return s.script.isCode(l, false) || trim(l.text) == "["
		}
	}
	return false
}

func (s *Scanner) setHeader(h Header) {
	s.header, s.titles, s.lines.verbatim = &h, nil, h.width > 1
}

func (s *Scanner) skipsHeader(l line) bool {
	if s.alone || s.started && !MayBeHeader(l.text) {
		return false
	}
	header := ParseHeader(l.text, s.opts.LeadingFirst)
	if header.Known() {
		s.setHeader(header)
	}
	return header.Known()
}

func (s *Scanner) skipsTitle(l line) bool {
	if s.started || s.header.Known() || len(s.titles) == maxTitles || !IsTitle(l.text) {
		return false
	}
	header := ParseHeader(l.text, s.opts.LeadingFirst)
	s.header, s.titles = &header, append(s.titles, l)
	return true
}

// completeRow adds the lines over which a quoted cell goes on. If they make no
// row of the table, the quote is a fault of the first line alone.
func (s *Scanner) completeRow(first line) line {
	row := first
	var taken []line
	for s.header.Unfinished(row.text) && len(taken) < maxRowLines && len(row.text) < limit.Line {
		l, err := s.lines.next()
		if err != nil {
			break
		}
		taken = append(taken, l)
		row.text += "\n" + l.text
	}
	if len(taken) > 0 && !s.header.Fits(row.text) {
		s.lines.unread(taken...)
		return first
	}
	return row
}
