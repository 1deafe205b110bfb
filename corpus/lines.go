package corpus

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/twocover/twocover/internal/limit"
)

// A line is a line of text, without its ending.
type line struct {
	number  int
	text    string
	tooLong bool // in which case text is empty
}

// A lineReader reads the lines of a file, whatever its compression, encoding
// and line endings. It never waits for input past the end of a line.
type lineReader struct {
	source  io.Reader
	text    *bufio.Reader // source as UTF-8, from the first line on
	err     error         // final
	number  int           // of the last line that was read
	afterCR bool
	buffer  []byte
	pending []line
}

// unread puts lines back.
func (r *lineReader) unread(lines []line) { r.pending = slices.Concat(lines, r.pending) }

func (r *lineReader) next() (line, error) {
	if len(r.pending) > 0 {
		l := r.pending[0]
		r.pending = r.pending[1:]
		return l, nil
	}
	if r.text == nil && r.err == nil {
		r.text, r.err = decode(r.source)
	}
	if r.err != nil {
		return line{}, r.err
	}
	// A line that a failure cuts short is dropped: it could pass for another curve.
	if r.err = r.fill(); r.err != nil && r.err != io.EOF {
		r.err = fmt.Errorf("reading line %d: %w", r.number+1, r.err)
		return line{}, r.err
	}
	if r.err != nil && len(r.buffer) == 0 {
		return line{}, io.EOF
	}
	if r.number++; len(r.buffer) > limit.Line {
		return line{number: r.number, tooLong: true}, nil
	}
	return line{number: r.number, text: string(r.buffer)}, nil
}

// fill reads a line into the buffer, of which it keeps a byte past the limit.
func (r *lineReader) fill() error {
	r.buffer = r.buffer[:0]
	for {
		if _, err := r.text.Peek(1); err != nil {
			return err
		}
		// Peek and Discard cannot fail on what is buffered.
		chunk, _ := r.text.Peek(r.text.Buffered())
		if r.afterCR {
			if r.afterCR = false; chunk[0] == '\n' {
				r.text.Discard(1)
				continue
			}
		}
		n := bytes.IndexAny(chunk, "\r\n")
		if n < 0 {
			n = len(chunk)
		}
		r.buffer = append(r.buffer, chunk[:min(n, limit.Line+1-len(r.buffer))]...)
		if n < len(chunk) {
			r.afterCR = chunk[n] == '\r'
			r.text.Discard(n + 1)
			return nil
		}
		r.text.Discard(n)
	}
}

// startsWith compares the start of r with a pattern, in which ? is any byte but
// zero. It waits for no byte after the first that differs.
func startsWith(r *bufio.Reader, pattern string) bool {
	for i := range len(pattern) {
		head, err := r.Peek(i + 1)
		if err != nil || head[i] != pattern[i] && (pattern[i] != '?' || head[i] == 0) {
			return false
		}
	}
	return true
}

// encodings are known by a byte-order mark, or by the zeros in an ASCII letter.
var encodings = []struct {
	start    string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
	{"?\x00", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\x00?", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// foreign are the starts of files that are mistaken for text, with a remedy.
var foreign = map[string]string{
	"PK\x03\x04":       "a zip archive or a workbook; unpack it, or save the sheet as CSV",
	"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
	"\xfd7zXZ":         "compressed with xz; pipe it through xzcat",
	"\x28\xb5\x2f\xfd": "compressed with zstd; pipe it through zstdcat",
	"%PDF-":            "a PDF; copy the curves to a text file",
}

// decode undoes the compression and the encoding that the first bytes show. A
// UTF-8 byte-order mark stays, as the parser takes it for a blank.
func decode(source io.Reader) (*bufio.Reader, error) {
	r := bufio.NewReader(&stickyReader{source: source})
	if startsWith(r, "\x1f\x8b") {
		unzipped, err := gzip.NewReader(r)
		if err != nil {
			return nil, fmt.Errorf("the compressed file is damaged: %w", err)
		}
		r = bufio.NewReader(&stickyReader{source: unzipped})
	} else if startsWith(r, "BZh?1AY&SY") {
		r = bufio.NewReader(&stickyReader{source: bzip2.NewReader(r)})
	}
	for start, remedy := range foreign {
		if startsWith(r, start) {
			return nil, fmt.Errorf("the file is not text: it is %s", remedy)
		}
	}
	for _, e := range encodings {
		if startsWith(r, e.start) {
			return bufio.NewReader(e.encoding.NewDecoder().Reader(r)), nil
		}
	}
	return r, nil
}

// A stickyReader repeats its first error, which a bufio.Reader reports only
// once, and so loses to a Peek.
type stickyReader struct {
	source io.Reader
	err    error
}

func (r *stickyReader) Read(p []byte) (n int, _ error) {
	if r.err == nil {
		n, r.err = r.source.Read(p)
	}
	return n, r.err
}
