// Package textform writes a certificate in letters and digits alone, and reads it
// back from whatever a PDF or a mail has made of that. docs/web.md specifies it.
package textform

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"regexp"
	"strings"
	"unicode"

	"github.com/twocover/twocover/certificate"
)

const (
	opening = "TC"
	closing = "ZZ"
	// longest is past the text of any certificate, were all its digits escaped.
	longest = 3 * certificate.MaxSize
)

// No hyphen is left in a text, so that one at the end of a line means nothing.
var (
	escape    = strings.NewReplacer("Z", "Z0", "-", "Z1", "_", "Z2")
	unescape  = strings.NewReplacer("Z0", "Z", "Z1", "-", "Z2", "_", "Z", "!")
	ligatures = map[rune]string{'ﬀ': "ff", 'ﬁ': "fi", 'ﬂ': "fl", 'ﬃ': "ffi", 'ﬄ': "ffl", 'ﬅ': "st", 'ﬆ': "st"}
)

// Encode returns the text form of a certificate.
func Encode(data []byte) string {
	summed := binary.BigEndian.AppendUint32(bytes.Clone(data), crc32.ChecksumIEEE(data))
	return opening + escape.Replace(base64.RawURLEncoding.EncodeToString(summed)) + closing
}

// letters returns what a character of a wrapped text stands for.
func letters(r rune) string {
	if unicode.IsSpace(r) || unicode.In(r, unicode.Pd, unicode.Cf) || r == '−' {
		return ""
	}
	if joined, ok := ligatures[r]; ok {
		return joined
	}
	return string(r)
}

// ordinary matches the start of a CBOR map in the base64 of RFC 4648.
var ordinary = regexp.MustCompile(`^[op][\w+/-]{11}`)

// Decoded returns the CBOR that source holds: as it is, as text forms, or in
// ordinary base64. A damaged text gives a *certificate.Error.
func Decoded(source io.Reader) io.Reader {
	in := bufio.NewReader(source)
	first, err := in.Peek(1)
	if err != nil {
		return &texts{err: err}
	} else if first[0]>>5 == 5 { // a map, with which no UTF-8 starts
		return in
	}
	head, _ := in.Peek(in.Size())
	var start strings.Builder
	for _, r := range string(head) {
		start.WriteString(letters(r))
	}
	switch {
	case strings.HasPrefix(start.String(), opening):
		return &texts{in: in, next: readText}
	case ordinary.Match(head):
		return &texts{in: in, next: readOrdinary}
	}
	return in
}

// texts decodes one text at a time.
type texts struct {
	in   *bufio.Reader
	next func(*bufio.Reader) ([]byte, error)
	data []byte
	err  error
}

func (t *texts) Read(p []byte) (int, error) {
	for len(t.data) == 0 {
		if t.err != nil {
			return 0, t.err
		}
		t.data, t.err = t.next(t.in)
	}
	n := copy(p, t.data)
	t.data = t.data[n:]
	return n, nil
}

func damaged(format string, args ...any) error {
	return &certificate.Error{Kind: "malformed", Detail: "the text form " + fmt.Sprintf(format, args...)}
}

var errLong = &certificate.Error{Kind: "limit", Detail: "the text form is longer than that of any certificate"}

func readText(in *bufio.Reader) ([]byte, error) {
	var text []byte
	for !bytes.HasSuffix(text, []byte(closing)) {
		r, _, err := in.ReadRune()
		switch more := letters(r); {
		case err == io.EOF && len(text) > 0:
			return nil, damaged("is cut short: it should end in %s", closing)
		case err != nil:
			return nil, err
		case len(text) > longest:
			return nil, errLong
		case more == "" || r == '.' && len(text) == 0: // a sentence may end with a text
		case !isAlphanumeric(more[0]):
			return nil, damaged("has %q after %d letters and digits", r, len(text))
		default:
			text = append(text, more...)
		}
	}
	body, opened := strings.CutPrefix(strings.TrimSuffix(string(text), closing), opening)
	summed, err := base64.RawURLEncoding.Strict().DecodeString(unescape.Replace(body))
	n := len(summed) - crc32.Size
	if !opened || err != nil || n < 1 || crc32.ChecksumIEEE(summed[:n]) != binary.BigEndian.Uint32(summed[n:]) {
		return nil, damaged("fails its checksum: a character was lost, added or changed in copying")
	}
	return summed[:n], nil
}

func isAlphanumeric(c byte) bool { return '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z' }

func readOrdinary(in *bufio.Reader) ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(in, longest+1))
	if err != nil {
		return nil, err
	} else if len(text) > longest {
		return nil, errLong
	}
	digits := strings.NewReplacer("+", "-", "/", "_", " ", "", "=", "").Replace(string(text))
	data, err := base64.RawURLEncoding.DecodeString(digits)
	if err != nil {
		return nil, &certificate.Error{Kind: "malformed", Detail: "the text is neither a certificate nor its base64"}
	}
	return data, io.EOF
}
