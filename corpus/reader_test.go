package corpus

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/limit"
	"github.com/twocover/twocover/internal/testkit"
)

// describe gives each entry as "LINE LABEL=CURVE" or "LINE!ERROR", with the
// curves of these tests shortened to F and G.
func describe(r io.Reader, opts arith.ParseOptions) string {
	var out []string
	for reader := NewReader(r, opts); ; {
		switch entry, err := reader.Read(); {
		case err == io.EOF:
			return strings.NewReplacer("2*x^6 + x + 3", "F", "[x^5 - x,x^3 + 1]", "G").Replace(strings.Join(out, " | "))
		case err != nil:
			return strings.Join(append(out, "fatal: "+err.Error()), " | ")
		case entry.Err != nil:
			out = append(out, fmt.Sprintf("%d!%v", entry.Line, entry.Err))
		default:
			out = append(out, fmt.Sprintf("%d %s=%v", entry.Line, entry.Label, entry.Curve))
		}
	}
}

// matches compares a description with a pattern in which … stands for the
// rest of a message.
func matches(got, pattern string) bool {
	return regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(pattern), "…", `[^|]*`) + "$").MatchString(got)
}

var files = map[string]string{
	"":                                   "",
	"2x^6+x+3\n[x^5-x,x^3+1]":            "1 =F | 2 =G",
	"\ufeff2x^6+x+3\r\n\r\n2x^6+x+3\r\n": "1 =F | 3 =F",
	"2x^6+x+3\r\r2x^6+x+3\r\x1a":         "1 =F | 3 =F",
	"# a\n// b\n\\\\ c\n% d\n ,,\n2x^6+x+3 // e\n#2: 2x^6+x+3": "6 =F | 7 #2=F",

	// Titles, and what must not pass for one.
	"Curves y^2 = f(x) of genus 2\n====\nExported 2024-01-15 10:30\n2x^6+x+3": "4 =F",
	"Кривые\n2x^6+x+3":           "2 =F",
	"2x^6+x+?\n2x^6+x+3":         "1!column 8: stray… | 2 =F",
	"first: x6+2\n2x^6+x+3":      "1!… | 2 =F",
	"first,1,2,3,4,?\n2x^6+x+3":  "1!column 15: stray… | 2 =F",
	"y^2 = sin(x)+1\n2x^6+x+3":   "1!… | 2 =F",
	"y^2 = sqrt(2)\n2x^6+x+3":    "1!… | 2 =F",
	"hello":                      "1!column 1: unknown word…",
	"2x^6+x+3\nhello\n2x^6+x+3":  "1 =F | 2!… | 3 =F",
	"curve\nhello\n2x^6+x+3":     "2!… | 3 =F",
	"x^2+1\n(x^3+1)^2\n2x^6+x+3": "1!the degree is below 3… | 2!f has a repeated root… | 3 =F",

	// Tables with no header.
	"c1,2x^6+x+3\nc2,[x^5-x,x^3+1],note":                                          "1 c1=F | 2 c2=G",
	"17,2x^6+x+3\n\"a,\"\"b\"\"\";\"[x^5-x,x^3+1]\"":                              `1 17=F | 2 a,"b"=G`,
	"3,1,0,0,0,0,2\nc;3;1;0;0;0;0;2;;\n\"3\",1,0,0,0,0,2":                         "1 =F | 2 c=F | 3 =F",
	"c,\"3,1,0,0,0,0,2\"\nd\t3 1 0 0 0 0 2":                                       "1 c=F | 2 d=F",
	"2x^6+x+3,\n'2x^6+x+3\n| c | 2x^6+x+3 |":                                      "1 =F | 2 =F | 3 c=F",
	"3:3:[x^5-x,x^3+1]:[1,2]:4,5":                                                 "1 3:3=G",
	"C: [x^5-x,x^3+1], rank 0":                                                    "1 C=G",
	"R<x> := PolynomialRing(Rationals()); C := HyperellipticCurve(x^5-x, x^3+1);": "1 =G",
	"3,1,,0,0,0,2":        "1!coefficient 3 of the row is empty…",
	"3;1,5;0;0;0;0;2":     "1!…decimal comma…",
	"3x,1,0,0,0,0,2":      "1!…",
	",3,1,0,0,0,0,2":      "1!coefficient 1 of the row is empty…",
	"x^5-x,x^3+1":         "1!both…",
	"f = x^5-x; h = 1":    "1!both…",
	"x^6 + x\t+ 2":        "1!both…",
	"x^5-x;x":             "1!both…",
	"x^5-x,3":             "1!both…",
	"c,y^2=x^6+1,234,yes": "1!both…",
	"caf\xe9,2x^6+x+3":    "1!the label is not UTF-8…",

	"(3),1,0,0,0,0,2": "1!…accountant…",
	"NaN,1,0,0,0,0,2\n#N/A,1,0,0,0,0,2\n３,1,0,0,0,0,2": "1!… | 2!… | 3!…",
	"Curves,,,,,,\n3,1,0,0,0,0,2":                      "2 =F",
	"My curves,,,,,,\n3,1,0,0,0,0,2":                   "2 =F",
	"```csv\n2x^6+x+3,c\n```":                          "2 c=F",

	// Tables with a header.
	"id,c0,c1,c2,c3\nTotal,1,0,0,1":                           "2!a row of totals…",
	"size,Curve,Name\n1,2x^6+x+3,c":                           "2 c=F",
	"My curves,,\n\nlabel;f;h\nc;x^5-x;x^3+1\nd;2x^6+x+3;":    "4 c=G | 5 d=F",
	"curve,f,h\nc,\"[0,-1,0,0,0,1]\",\"[1,0,0,1]\"":           "2 c=G",
	"# f\th\nx^5-x\tx^3+1":                                    "2 =G",
	"curve,equation\nc,2x^6+x+3":                              "2 c=F",
	"curve,rhs\nc,2x^6+x+3":                                   "2 c=F",
	",curve\n0,2x^6+x+3":                                      "2 0=F",
	"curve\tsize\n2x^6+x+3\t1\ncurve\tsize\n2x^6+x+3\t1":      "2 =F | 4 =F",
	"id,c6,c5,c4,c3,c2,c1,c0,rank\n7,2,0,0,0,0,1,3,1":         "2 7=F",
	"x^6,x^5,x^4,x^3,x^2,x,1\n2,0,0,0,0,1,3":                  "2 =F",
	"f0,f1,f2,f3,f4,f5,f6,h0,h1,h2,h3\n0,-1,0,0,0,1,,1,0,0,1": "2 =G",
	"id,a,b,c,d,e,f,g\n7,3,1,0,0,0,0,2":                       "2 7=F",
	"label,a1,a2,a3,a4,a6\n37a,0,0,1,-1,0":                    "2 37a=[x^3 - x,1]",
	"coefficients\n3,1,0,0,0,0,2":                             "2 =F",
	"c0,c1,c2,c3,c4,c5,c6\n3,1,0,0,0,2":                       "2!the row has 6 cells…",
	"one,two,three,four\n1,0,0,1":                             "2!the header does not say…",
	"name,curve\nc,x^6+1,234\nd,\né,x^6+?":                    "2!the row has 3 cells… | 3!cell 2… | 4!column 7: stray…",
	"curve,note\n2x^6+x+3,\"see\nx^3+1\"\n2x^6+x+3,":          "2 =F | 4 =F",
	"curve,note\n\"2x^6+x+3,a\n\"2x^6+x+3\",b":                "2!… | 3 =F",

	"# Query: {}\n\n\"1.a.1.1\"\t\"1.a\"\t[4,7,3,-2]\t[[0,-1,0,0,0,1],[1,0,0,1]]\n\n# Label --": "3 1.a.1.1=G",

	`{"curve":"[x^5 - x,x^3 + 1]","label":"c","outcome":"point"}`: "1 c=G",
	`{"label":7,"curve":[3,1,0,0,0,0,2]}`:                         "1 7=F",
	`{"curve":"x^3 + a^2","field":"a^2 - 2"}`:                     "1 =x^3 + 2",
	`{"line":3,"error":"bad"}`:                                    "1!the line records an earlier error…",
	"\ufeff{\"curve\":\"2x^6+x+3\"}\n{\"label\":\"\xe9\"}":        "1 =F | 2!the line is not UTF-8…",

	`{"curve":"2*x^6`: "1!bad JSON…",
	"PK\x03\x04":      "fatal: the file is not text…",
}

func TestFiles(t *testing.T) {
	for content, want := range files {
		got := describe(strings.NewReader(content), arith.ParseOptions{})
		if !matches(got, want) {
			t.Errorf("%q:\n got %s\nwant %s", content, got, want)
		}
		if count, err := Count(strings.NewReader(content)); err == nil && got != "" && count != strings.Count(got, " | ")+1 {
			t.Errorf("%q: counted %d entries in %s", content, count, got)
		}
	}
}

func TestLeadingFirstOverridesIndices(t *testing.T) {
	for _, header := range []string{"", "a0,a1,a2,a3,a4,a5,a6", "c6,c5,c4,c3,c2,c1,c0"} {
		if got := describe(strings.NewReader(header+"\n2,0,0,0,0,1,3"), arith.ParseOptions{LeadingFirst: true}); got != "2 =F" {
			t.Errorf("under %q: got %s", header, got)
		}
	}
}

func zipped(content []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	w.Write(content)
	w.Close()
	return out.Bytes()
}

func TestEncodings(t *testing.T) {
	plain := []byte("name,curve\r\né,y² = 2x⁶ + x + 3\r\n")
	versions := [][]byte{plain, append([]byte("\ufeff"), plain...)}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			encoded, err := unicode.UTF16(order, mark).NewEncoder().Bytes(plain)
			testkit.Must(t, err)
			versions = append(versions, encoded)
		}
	}
	for _, version := range versions {
		for _, content := range [][]byte{version, zipped(version)} {
			if got := describe(iotest.OneByteReader(bytes.NewReader(content)), arith.ParseOptions{}); got != "2 é=F" {
				t.Errorf("%q: got %s", content, got)
			}
		}
	}
}

func TestLineCutShortIsNoCurve(t *testing.T) {
	failing := io.MultiReader(strings.NewReader("x^3+1\nx^3+12"), iotest.ErrReader(errors.New("gone")))
	if got, want := describe(failing, arith.ParseOptions{}), "1 =x^3 + 1 | fatal: reading line 2: gone"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	content := zipped([]byte("x^3+1\nx^3+12"))
	if got := describe(bytes.NewReader(content[:len(content)-8]), arith.ParseOptions{}); !matches(got, "1 =x^3 + 1 | fatal: reading line 2: …") {
		t.Errorf("got %s", got)
	}
}

func TestLongLineIsOneBadEntry(t *testing.T) {
	content := "x^3+" + strings.Repeat("1", 2*limit.Line) + "\n2x^6+x+3"
	if got, want := describe(strings.NewReader(content), arith.ParseOptions{}), "1!"+limit.ErrLine.Error()+" | 2 =F"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAnswersEachLineAsItComes(t *testing.T) {
	source, typist := io.Pipe()
	defer typist.Close()
	reader := NewReader(source, arith.ParseOptions{})
	for i, line := range []string{"x\n", "x^3+1\r", "\nx^3+2\n", "\"x^3\n", "x^6+x\n", "  + 2\n  + x^3;\n"} {
		go io.WriteString(typist, line)
		entry, err := reader.Read()
		if isLate := entry.Err != nil && strings.Contains(entry.Err.Error(), "too late"); err != nil || entry.Line != i+1 || isLate != (i == 5) {
			t.Errorf("%q: got %v, %v", line, entry, err)
		}
	}
}

func TestReadsTheKnownAnswers(t *testing.T) {
	for name, rows := range map[string][]known.Row{
		"published.tsv": known.Published(), "families.tsv": known.Families(),
		"bench/height-1000.txt": known.Bench(1000), "table1.tsv.gz": known.Table1()[:1000],
	} {
		content := testkit.ReadFile(t, "data/"+name)
		reader := NewReader(bytes.NewReader(content), arith.ParseOptions{})
		for _, row := range rows {
			if entry, err := reader.Read(); err != nil || entry.Label != "" || entry.Curve.String() != row.Curve().String() {
				t.Fatalf("%s: got %v, %v; want %s", name, entry, err, row.Text)
			}
		}
	}
}

func FuzzReader(f *testing.F) {
	for content := range files {
		f.Add([]byte(content))
	}
	for _, s := range samples(f) {
		f.Add([]byte(s.content))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		arith.ParseCurve(string(content), arith.ParseOptions{})
		reader, last := NewReader(bytes.NewReader(content), arith.ParseOptions{}), 0
		for entry, err := reader.Read(); err == nil; entry, err = reader.Read() {
			if entry.Line < 1 || (entry.Err == nil) != (entry.Curve.Check() == nil) {
				t.Fatalf("after line %d: %+v", last, entry)
			}
			last = entry.Line
		}
	})
}

func BenchmarkTable(b *testing.B) {
	content := testkit.ReadFile(b, "data/table1.tsv.gz")
	b.Run("Count", func(b *testing.B) {
		for b.Loop() {
			Count(bytes.NewReader(content))
		}
	})
	b.Run("Read", func(b *testing.B) {
		for b.Loop() {
			reader := NewReader(bytes.NewReader(content), arith.ParseOptions{})
			for _, err := reader.Read(); err == nil; _, err = reader.Read() {
			}
		}
	})
}
