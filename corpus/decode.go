package corpus

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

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
			return bufio.NewReader(&stickyReader{source: e.encoding.NewDecoder().Reader(r)}), nil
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
