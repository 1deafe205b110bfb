package record

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/twocover/twocover/internal/limit"
)

// A line is a line of text, without its ending. Blanks stand in place of its
// prompt and of its block comments.
type line struct {
	number int
	text   string
	indent int // the blanks that follow the prompt
	prompt prompt
	// A line past the limit comes in pieces. All but the last are cut, and all
	// but the first are resumed.
	cut, resumed bool
}

// A line may be continued by the next, so it is complete only once the next has
// been seen. A program that writes one line and waits for the answer would then
// wait for ever, so a pipe or a terminal is given only so long to go on. The
// time shrinks as long as no line has been continued.
const (
	firstWait = 1500 * time.Millisecond
	leastWait = 20 * time.Millisecond
	// openWait is for a line that cannot be complete.
	openWait = 3 * time.Second
)

// A lineReader reads the lines of a text, whatever their endings.
type lineReader struct {
	text    *bufio.Reader
	err     error // final
	number  int   // of the last line that was read
	afterCR bool
	midLine bool
	buffer  []byte
	pending []line // in reverse order

	// patient is set if the next line is waited for without limit.
	patient bool
	wait    time.Duration
	wraps   bool          // whether a line has been continued
	arrival chan struct{} // if not nil, a goroutine has text until it closes this

	// verbatim turns off prompts and block comments, for the rows of a table.
	verbatim bool
	comment  blockComment
}

func linesOf(text string) *lineReader {
	return &lineReader{text: bufio.NewReaderSize(strings.NewReader(text), min(len(text), 4096)), patient: true}
}

// unread puts lines back.
func (r *lineReader) unread(lines ...line) {
	for _, l := range slices.Backward(lines) {
		r.pending = append(r.pending, l)
	}
}

// ready reports whether the next line, or the end, starts within a time.
func (r *lineReader) ready(wait time.Duration) bool {
	if r.patient || len(r.pending) > 0 {
		return true
	}
	if r.arrival == nil {
		if r.err != nil || r.text.Buffered() > 1 {
			return true
		}
		arrival := make(chan struct{})
		r.arrival = arrival
		go func() {
			defer close(arrival)
			r.awaitByte() // fill meets any error again
		}()
	}
	select {
	case <-r.arrival:
		r.arrival = nil
		return true
	case <-time.After(wait):
		return false
	}
}

// mayGoOn is ready for the line after one that may be complete.
func (r *lineReader) mayGoOn() bool {
	if r.wraps {
		return r.ready(firstWait)
	}
	isReady := r.ready(r.wait)
	if !isReady {
		r.wait = max(r.wait/4, leastWait)
	}
	return isReady
}

// awaitByte waits for a byte that is not the LF of a CRLF.
func (r *lineReader) awaitByte() error {
	for {
		head, err := r.text.Peek(1)
		if err != nil {
			return err
		}
		isEnding := r.afterCR && head[0] == '\n'
		if r.afterCR = false; !isEnding {
			return nil
		}
		r.text.Discard(1)
	}
}

func (r *lineReader) next() (line, error) {
	if last := len(r.pending) - 1; last >= 0 {
		l := r.pending[last]
		r.pending = r.pending[:last]
		return l, nil
	}
	if r.arrival != nil {
		<-r.arrival
		r.arrival = nil
	}
	if r.err != nil {
		return line{}, r.err
	}
	l := line{resumed: r.midLine}
	if !l.resumed {
		r.number++
	}
	// A line that a failure cuts short is dropped: it could pass for another curve.
	if r.err = r.fill(); r.err != nil && r.err != io.EOF {
		r.err = fmt.Errorf("reading line %d: %w", r.number, r.err)
		return line{}, r.err
	}
	if r.err != nil && len(r.buffer) == 0 && !l.resumed {
		return line{}, io.EOF
	}
	l.number, l.text, l.cut = r.number, string(r.buffer), r.midLine
	if !r.verbatim && !l.cut && !l.resumed {
		l.text, l.prompt, l.indent = withoutPrompt(withoutColours(l.text))
		l.text = r.comment.blankOut(l)
	}
	return l, nil
}

// fill reads a line into the buffer, or as much of it as is a byte past the limit.
func (r *lineReader) fill() error {
	r.buffer, r.midLine = r.buffer[:0], false
	for len(r.buffer) <= limit.Line {
		if err := r.awaitByte(); err != nil {
			return err
		}
		// Peek and Discard cannot fail on what is buffered.
		chunk, _ := r.text.Peek(min(r.text.Buffered(), limit.Line+1-len(r.buffer)))
		if n := bytes.IndexAny(chunk, "\r\n"); n >= 0 {
			r.buffer, r.afterCR = append(r.buffer, chunk[:n]...), chunk[n] == '\r'
			r.text.Discard(n + 1)
			return nil
		}
		r.buffer = append(r.buffer, chunk...)
		r.text.Discard(len(chunk))
	}
	r.midLine = true
	return nil
}
