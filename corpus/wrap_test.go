package corpus

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/twocover/twocover/arith"
)

// printedPoly returns a random polynomial as Magma, Sage and GP print it.
func printedPoly(random *rand.Rand, degree int) string {
	var terms []string
	digits := []int{1, 1, 3, 25}[random.IntN(4)]
	for i := degree; i >= 0; i-- {
		if 0 < i && i < degree && random.IntN(3) == 0 {
			continue
		}
		c := []string{"", "-"}[random.IntN(2)] + fmt.Sprint(2+random.IntN(8))
		for range random.IntN(digits) {
			c += fmt.Sprint(random.IntN(10))
		}
		terms = append(terms, c+[]string{"", "*x", fmt.Sprint("*x^", i)}[min(i, 2)])
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}

// atBlanks wraps a text at the last blank that fits, or else the first.
func atBlanks(text string, width int, ending string) string {
	var lines []string
	for len(text) > width {
		at := strings.LastIndexByte(text[:width], ' ')
		if at < 0 {
			if at = strings.IndexByte(text, ' '); at < 0 {
				break
			}
		}
		lines, text = append(lines, text[:at]), text[at+1:]
	}
	return strings.Join(append(lines, text), ending)
}

func anywhere(text string, width int, ending string) string {
	var lines []string
	for ; len(text) > width; text = text[width:] {
		lines = append(lines, text[:width])
	}
	return strings.Join(append(lines, text), ending)
}

var wrapStyles = []struct {
	wrap     func(text string, width int, ending string) string
	ending   string
	narrow   int // the least width
	mustRead bool
}{
	{atBlanks, "\n    ", 24, true},
	{atBlanks, " \r\n", 24, true},
	{atBlanks, " \\\n    ", 24, true},
	{anywhere, "\\\n", 24, true},
	{anywhere, "\\\r\n    ", 24, true},
	{atBlanks, "\n", 4, false},
	{anywhere, "\\\n", 1, false},
	{anywhere, "\n", 40, false},
}

// frames are texts with a place for f and for h.
var frames = []string{
	"<f>", "y^2 = <f>", "C1: y^2 + (<h>)*y = <f>", "[<f>, <h>]", "f := <f>;", "f = <f>", "%1 = <f>",
	"C := HyperellipticCurve(<f>, <h>);", "sage: C = HyperellipticCurve(<f>)",
	"Hyperelliptic Curve defined by y^2 + (<h>)*y = <f> over Rational Field",
	"Hyperelliptic Curve over Rational Field defined by y^2 = <f>",
	"Hyperelliptic Curve defined by y^2 = <f> over Number Field with defining polynomial x^2 - 1234567 over the Rational Field",
}

func TestWrappedCurveIsThatCurveOrAnError(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 1))
	failures := 0
	for range 4000 {
		fill := strings.NewReplacer("<f>", printedPoly(random, 5+random.IntN(8)), "<h>", printedPoly(random, 2))
		text := fill.Replace(frames[random.IntN(len(frames))])
		want, err := arith.ParseCurve(text, arith.ParseOptions{})
		if err != nil && strings.Contains(err.Error(), "repeated root") {
			continue
		} else if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		same := func(c arith.Curve) bool { return fmt.Sprint(c, c.Field) == fmt.Sprint(want, want.Field) }
		style := wrapStyles[random.IntN(len(wrapStyles))]
		wrapped := style.wrap(text, style.narrow+random.IntN(60), style.ending)
		if c, err := arith.ParseCurve(wrapped, arith.ParseOptions{}); err == nil && !same(c) || err != nil && style.mustRead {
			t.Errorf("the argument\n%s\ngives %v, %v", wrapped, c, err)
			failures++
		}
		reader, found := NewReader(strings.NewReader(wrapped+"\n"), arith.ParseOptions{}), 0
		for entry, err := reader.Read(); err != io.EOF; entry, err = reader.Read() {
			if found++; err != nil || entry.Err == nil && !same(entry.Curve) || style.mustRead && (entry.Err != nil || found > 1) {
				t.Errorf("the file\n%s\ngives %v, %v, %v", wrapped, entry.Curve, entry.Err, err)
				failures++
				break
			}
		}
		if found == 0 || failures > 10 {
			t.Fatalf("stopped at\n%s\nwhich gives %d entries", wrapped, found)
		}
	}
}

func TestCurvesOnTheirOwnLinesStayApart(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 2))
	for range 300 {
		var content, want []string
		indent := strings.Repeat(" ", random.IntN(3))
		frame := []string{"F", "y^2 = F", "C: F", "F,C", "[F,1]", "f := F;"}[random.IntN(6)]
		for range 10 {
			text := strings.ReplaceAll(frame, "F", printedPoly(random, 3+random.IntN(6)))
			if random.IntN(2) == 0 {
				text = strings.ReplaceAll(text, " ", "")
			}
			content, want = append(content, indent+text), append(want, summary(strings.NewReader(text), arith.Notation{}))
		}
		if got := summary(strings.NewReader(strings.Join(content, "\n")), arith.Notation{}); got != strings.Join(want, " | ") {
			t.Fatalf("%s\ngives %s", strings.Join(content, "\n"), got)
		}
	}
}
