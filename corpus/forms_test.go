package corpus

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/limit"
)

// A sample is a file and what is read from it. In testdata, each is written
//
//	=== NAME | FIELD
//	CONTENT
//	--> ENTRY | ENTRY
//
// where the field is optional, and the entries are as summary gives them.
type sample struct{ name, field, content, want string }

func samples(t testing.TB) (all []sample) {
	paths, _ := filepath.Glob("testdata/*.txt")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, part := range strings.Split("\n"+string(text), "\n=== ")[1:] {
			var s sample
			title, rest, _ := strings.Cut(part, "\n")
			s.name, s.field, _ = strings.Cut(title, " | ")
			s.content, s.want, _ = strings.Cut(strings.TrimSuffix(rest, "\n"), "--> ")
			all = append(all, s)
		}
	}
	if len(all) < 50 {
		t.Fatalf("found only %d samples", len(all))
	}
	return all
}

// summary is describe with fields and without lines.
func summary(r io.Reader, n arith.Notation) string {
	var out []string
	reader := NewReaderIn(r, n)
	entry, err := reader.Read()
	for ; err == nil; entry, err = reader.Read() {
		switch {
		case entry.Err != nil:
			out = append(out, "!"+strings.ReplaceAll(entry.Err.Error(), "|", "¦"))
		case len(entry.Curve.Field) > 0:
			out = append(out, fmt.Sprintf("%s=%v over %s", entry.Label, entry.Curve, nf.Format(entry.Curve.Field)))
		default:
			out = append(out, fmt.Sprintf("%s=%v", entry.Label, entry.Curve))
		}
	}
	if err != io.EOF {
		out = append(out, "fatal: "+err.Error())
	}
	return strings.NewReplacer("=2*x^6 + x + 3", "=F", "=[x^5 - x,x^3 + 1]", "=G").Replace(strings.Join(out, " | "))
}

func TestSamples(t *testing.T) {
	for _, s := range samples(t) {
		var n arith.Notation
		n.Field, n.Generator, _ = syntax.Field(s.field)
		for how, source := range map[string]io.Reader{
			"as it is":              strings.NewReader(s.content),
			"from Windows":          strings.NewReader("\ufeff" + strings.ReplaceAll(s.content, "\n", "\r\n")),
			"with no last ending":   strings.NewReader(strings.TrimSuffix(s.content, "\n")),
			"with blanks at ends":   strings.NewReader(strings.ReplaceAll(s.content, "\n", " \n")),
			"a byte at a time, CRs": iotest.OneByteReader(strings.NewReader(strings.ReplaceAll(s.content, "\n", "\r"))),
		} {
			if got := summary(source, n); !matches(got, s.want) {
				t.Errorf("%s, %s:\n got %s\nwant %s", s.name, how, got, s.want)
				break
			}
		}
	}
}

func TestFormThatIsNotReadGetsOneMessage(t *testing.T) {
	content := strings.Repeat("11 a -2 -1 1 -2 +1 4\n", 3000) + "2x^6+x+3\n"
	if got := summary(strings.NewReader(content), arith.Notation{}); !matches(got, "!…next 2999 entries…line 3000) | =F") {
		t.Errorf("got %.300s", got)
	}
	if got := summary(strings.NewReader(strings.Repeat("x^4\n", 100)), arith.Notation{}); strings.Count(got, "!") != 100 {
		t.Errorf("singular curves are reported together: %.300s", got)
	}
}

func TestListOnOneLongLineIsStreamed(t *testing.T) {
	element := `{"label": "` + strings.Repeat("a, ]", 999) + `", "curve": "x^5 + 1234567"}, `
	n := 3 * limit.Line / len(element)
	reader := NewReader(strings.NewReader("["+strings.Repeat(element, n)+`"x^5 + 1234567"]`), arith.ParseOptions{})
	for i := range n + 1 {
		if entry, err := reader.Read(); err != nil || entry.Err != nil || entry.Curve.String() != "x^5 + 1234567" {
			t.Fatalf("element %d: %v, %v, %v", i, entry.Curve, entry.Err, err)
		}
	}
	if _, err := reader.Read(); err != io.EOF {
		t.Errorf("after the list: %v", err)
	}
}

// An endless repeats a text for ever.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.read%len(e.text):])
	e.read += n
	return n, nil
}

func TestReadsLittleAhead(t *testing.T) {
	for _, form := range [][2]string{
		{"", "-x^6 - 1\n"},
		{"", "f := x^6 + 1;\n"},
		{"R<x> := PolynomialRing(Rationals());\n", "f := x^6 + 1;\nC := HyperellipticCurve(f);\n"},
		{"data := [\\\n", "[[1,0,0,0,0,1],[]],\\\n"},
		{"L := [\n", "x^6 + 1,\n"},
		{"{\n", "\"C\": \"x^6 + 1\",\n"},
		{"{\"data\": [\n", "{\"curve\": \"x^6 + 1\"},\n"},
	} {
		rest := &endless{text: form[1]}
		reader := NewReader(io.MultiReader(strings.NewReader(form[0]), rest), arith.ParseOptions{})
		for i := range 3000 {
			if entry, err := reader.Read(); err != nil || entry.Err != nil {
				t.Fatalf("%q, entry %d: %v, %v", form, i, entry.Err, err)
			}
		}
		if rest.read > 4100*len(form[1]) {
			t.Errorf("%q: %d curves were read for 3000", form, rest.read/len(form[1]))
		}
	}
}
