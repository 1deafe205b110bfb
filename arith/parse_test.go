package arith

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/testkit"
)

const sextic = "2*x^6 + x + 2"

// forms maps texts over Q to the curves that they mean.
var forms = map[string]string{
	"y^2 = 2x^6 + x + 2":        sextic,
	"2*x**6+x+2":                sextic,
	"Y^2 = 2t^6+t+2":            sextic,
	"2x^6+x+2 = y^2":            sextic,
	"y^2 - x = 2(x^6+1)":        sextic,
	"y^2 - 2*x^6 - x - 2":       sextic,
	"v^2 == 2u^6+u+2.":          sextic,
	"f(x) = 2x^6+x+2":           sextic,
	"f := 2*x^6+x+2;":           sextic,
	"2y^6+y+2":                  sextic,
	"𝑦² = 2·𝑥⁶\u00a0+ 𝑥 + 2":    sextic,
	"\ufeff 2x^6+x+2\r\n":       sextic,
	"2x^6+x+2 # from the paper": sextic,
	`"2x^6+x+2"`:                sextic,
	"y² = −x⁶ + 3":              "-x^6 + 3",
	"y^2 = x¹⁰ – 3":             "x^10 - 3",
	"5*(x^2+1)*(x^4-3)":         "5*x^6 + 5*x^4 - 15*x^2 - 15",
	"x(x-1)(x+1)":               "x^3 - x",
	"3y^2 = x^6/4 - 7":          "1/12*x^6 - 7/3",
	"-y^2 = x^6+1":              "-x^6 - 1",
	"1/2x^3 + 2^-2":             "1/2*x^3 + 1/4",
	"-x^2^2 - -2^2":             "-x^4 + 4",
	"x^6/2/3*5+1":               "5/6*x^6 + 1",
	"(x^7-1)/(x-1)":             "x^6 + x^5 + x^4 + x^3 + x^2 + x + 1",
	"2.0x^3 + 1.00":             "2*x^3 + 1",

	"y^2=-x^{6} + 2x^{5} + 3x^{4} - x^{3} + x^{2} + x - 3":         "-x^6 + 2*x^5 + 3*x^4 - x^3 + x^2 + x - 3",
	`$y^{2} = \frac{1}{2}x^5 + 3\cdot\left(x+\tfrac{1}{3}\right)$`: "1/2*x^5 + 3*x + 1",
	`\[ y^2 = 2\,x^6+x+2 \]`:                                       sextic,

	"y^2 + (x^3+1)*y = x^5 - x":      "[x^5 - x,x^3 + 1]",
	"y^2 + x^3y + y - x^5 + x = 0":   "[x^5 - x,x^3 + 1]",
	"y(y+x^3+1) = x^5 - x":           "[x^5 - x,x^3 + 1]",
	"[x^5-x, x^3+1]":                 "[x^5 - x,x^3 + 1]",
	"(x^5-x, x^3+1)":                 "[x^5 - x,x^3 + 1]",
	"2y^2 + xy = x^3+1":              "[1/2*x^3 + 1/2,1/2*x]",
	"y^2 + x^3*y = 1":                "[1,x^3]",
	"[-x^6+x^5+1, 2x^3]":             "[-x^6 + x^5 + 1,2*x^3]",
	"[2x^6+x+2, 0]":                  sextic,
	"[2x^6+x+2]":                     sextic,
	"[[-5,0,7,0,-3],[0,1,0,1]]":      "[-3*x^4 + 7*x^2 - 5,x^3 + x]",
	"[[2,1,0,0,0,0,2],[]]":           sextic,
	"HyperellipticCurve(2*x^6+x+2);": sextic,

	"HyperellipticCurve(R![0,1,1,-2,-1,1], R![1])":                                     "[x^5 - x^4 - 2*x^3 + x^2 + x,1]",
	"HyperellipticCurve(R([0,0,0,0,1,1]), R([1,1,0,1]))":                               "[x^5 + x^4,x^3 + x + 1]",
	"HyperellipticCurve([Polynomial([0,0,0,0,1,1]), Polynomial([1,1,0,1])])":           "[x^5 + x^4,x^3 + x + 1]",
	"R<x> := PolynomialRing(Rationals()); C := HyperellipticCurve(R![1,0,0,1], R![]);": "x^3 + 1",
	"R.<x> = PolynomialRing(QQ); C = HyperellipticCurve(R([1,0,0,1]), R([]));":         "x^3 + 1",
	"Hyperelliptic Curve defined by y^2 = x^5 + 1 over Rational Field":                 "x^5 + 1",
	"Hyperelliptic Curve over Rational Field defined by y^2 + y = x^5":                 "[x^5,1]",
	"Elliptic Curve defined by y^2 + y = x^3 - x over Rational Field":                  "[x^3 - x,1]",

	"HyperellipticCurve(Polynomial(Rationals(), [2,1,0,0,0,0,2]))":    sextic,
	"HyperellipticCurve(PolynomialRing(Rationals())![2,1,0,0,0,0,2])": sextic,
	"2*$.1^6 + $.1 + 2": sextic,

	"EllipticCurve([1,2,3,4,6])": "[x^3 + 2*x^2 + 4*x + 6,x + 3]",
	"E = ellinit([-1,0])":        "x^3 - x",
	"Pol([1,0,0,0,2])":           "x^4 + 2",
	"Polrev([1,0,0,0,2])":        "2*x^4 + 1",
	"[2,1,0,0,0,0,2]":            sextic,
	"2 1 0 0 0 0 2":              sextic,
	"2, 1, 0, 0, 0, 0, 2":        sextic,
	"2\t1\t0\t0\t0\t0\t2":        sextic,
	"[2 1 0 0 0 0 2]":            sextic,
	"{2,1,0,0,0,0,2}":            sextic,
	"-1/2 -1 0 −3":               "-3*x^3 - x - 1/2",
}

func TestForms(t *testing.T) {
	for text, want := range forms {
		if c, err := ParseCurve(text, ParseOptions{}); err != nil || c.String() != want {
			t.Errorf("%q: got %v, %v; want %s", text, c, err, want)
		}
	}
}

func TestLabels(t *testing.T) {
	for text, want := range map[string]string{
		"C: y^2 = 2x^6+x+2":                                     "C",
		"X_0^+(67): 2x^6+x+2":                                   "X_0^+(67)",
		"first: 2 1 0 0 0 0 2":                                  "first",
		"first: 2, 1, 0, 0, 0, 0, 2":                            "first",
		"3993:3993:[2*x^6+x+2,0]":                               "3993:3993",
		"169:169:[2*x^6+x+2,0]:1:[4,793,3757,-21632]:[x^3+2,1]": "169:169",
		"1.a.1.1\t1.a\t[1,2,3,4]\tx^3+2\t[[2,1,0,0,0,0,2],[]]":  "1.a.1.1",
		"\"1.a.1.1\"\t\"[[2,1,0,0,0,0,2],[]]\"":                 "1.a.1.1",
		"1.a.1.1 [[2,1,0,0,0,0,2],[]]":                          "1.a.1.1",
		"11 a 1 [2,1,0,0,0,0,2] 0 5":                            "11 a 1",
		"2. y^2 = 2x^6+x+2":                                     "2",
		"3) 2x^6+x+2":                                           "3",
		"2x^6+x+2\tC1":                                          "C1",
		"C1 y^2 = 2x^6+x+2":                                     "C1",
		"2*x^6+x+2\t0\thttps://example.org":                     "",
	} {
		label, c, err := ParseLabeled(text, ParseOptions{})
		if err != nil || label != want || c.String() != sextic {
			t.Errorf("%q: got %q, %v, %v; want the label %q", text, label, c, err, want)
		}
	}
}

func mustField(t testing.TB, text string) ParseOptions {
	t.Helper()
	field, err := ParseField(text)
	if err != nil {
		t.Fatal(err)
	}
	return ParseOptions{Field: field}
}

func TestOptions(t *testing.T) {
	root2 := mustField(t, "a^2-2")
	for _, test := range []struct {
		text string
		opts ParseOptions
		want string
	}{
		{"[2,0,0,0,0,1,3]", ParseOptions{LeadingFirst: true}, "2*x^6 + x + 3"},
		{"[[2,0,0,1],[1,0]]", ParseOptions{LeadingFirst: true}, "[2*x^3 + 1,x]"},
		{"HyperellipticCurve(R![2,0,0,1])", ParseOptions{LeadingFirst: true}, "x^3 + 2"},
		{"[1,0,0,0,2]", ParseOptions{Quartic: true}, "2*x^4 + 1"},
		{"1 0 0 0 2", ParseOptions{Quartic: true, LeadingFirst: true}, "x^4 + 2"},
		{"[0,−1,1,−929,−10595]", ParseOptions{AInvariants: true}, "[x^3 - x^2 - 929*x - 10595,1]"},
		{"[-1,0]", ParseOptions{AInvariants: true}, "x^3 - x"},
		{"y^2 = x^3 + (2-2a)x + (2-9a)", root2, "x^3 + (-2*a + 2)*x + (-9*a + 2)"},
		{"ay^2 = a^3x^3 + 2ax + 1/(1+a)", root2, "2*x^3 + 2*x + (-1/2*a + 1)"},
		{"[a,0,0,a^2]", root2, "2*x^3 + a"},
		{"x^3 + a^2", mustField(t, "3t^2 = 1"), "x^3 + 1/3"},
		{"x^3 + 2", mustField(t, "a-1"), "x^3 + 2"},
	} {
		if c, err := ParseCurve(test.text, test.opts); err != nil || c.String() != test.want {
			t.Errorf("%q: got %v, %v; want %s", test.text, c, err, test.want)
		}
	}
}

// faults maps texts over Q to a part of the message that they get.
var faults = map[string]string{
	"":                       "there is no curve",
	"(x-1)^2(x^4+1)":         "repeated root (where x - 1 = 0)",
	"[-x^6+x^4, 2x^3]":       "4f + h^2 has a repeated root",
	"x^2+1":                  "degree is below 3",
	"0":                      "degree is below 3",
	"[-x^6+x, 2x^3]":         "4f + h^2 has degree 1",
	"y² = x⁶ + 3?":           `column 12: stray character "?"`,
	"C: x^6 @ 3":             `column 8: stray character "@"`,
	"x^6+\x1b[2J":            `stray character "\x1b"`,
	"x\xb3+2":                "not UTF-8",
	"x^6+":                   "column 5: the text ends",
	"(x^6+1":                 `column 1: this "(" is never closed`,
	"x^6+1)":                 `column 6: found ")"`,
	"x6+1":                   "column 2: an operator is missing",
	"x^6 + 1 000":            "an operator is missing",
	"x^6+1,000":              "starts with a zero",
	"x^6+1,234":              "a comma stands outside brackets",
	"0.333x^6+1":             `"0.333" is a decimal`,
	"2.y^2=x^6+1":            "is a decimal",
	"(2) y^2=x^6+1":          "a label or a factor",
	"x^6+1.000":              "is a decimal",
	"x^6+1.2E+15":            "scientific notation",
	"x^6+1e5":                "scientific notation",
	"x^6+1/0":                "column 6: division by zero",
	"x^6+1/x":                "does not give a polynomial",
	"x^6+x^-1":               "does not give a polynomial",
	"x^6+x^(1/2)":            "whole number",
	"x^6+2^x":                "whole number",
	"x^6/2x+1":               "unclear",
	"x^6+1/2(3)":             "unclear",
	"x^6+sqrt(2)":            "--field",
	"x^6+a^2":                "--field",
	"x^6+b^2":                `unknown name "b"`,
	"y^2=b*x^6+1":            `unknown name "b"`,
	"y^2z^4=x^6+z^6":         "three variables",
	`system("ls")`:           `unknown word "system"`,
	"y^3=x^4+1":              "not of the form",
	"y=x^5+1":                "not of the form",
	"xy^2=x^5+1":             "not of the form",
	"x^2=y^5+1":              "not of the form",
	"y^2=x^5+1=0":            `found "="`,
	"[x^5+1,y]":              "one variable",
	"[x^5+1,1,1]":            "[f,h]",
	"[0,-1,1,-929,-10595]":   "--quartic or --a-invariants",
	"1 0 0 0 2":              "--quartic or --a-invariants",
	"EllipticCurve([1,2,3])": "[a1,a2,a3,a4,a6]",
	"x^5-x\tx^3+1":           "write a pair as [f,h]",
	"x^5-x\t1":               "write a pair as [f,h]",
	"c\tx^6+?\t[1,2,3,4]":    "column 7: stray",

	"Hyperelliptic Curve defined by y^2 = x^5 + 1 over GF(7)":  `"GF(7)" is not read`,
	"R<x> := PolynomialRing(GF(7)); HyperellipticCurve(x^5+1)": "column",
}

func TestFaults(t *testing.T) {
	for text, want := range faults {
		if c, err := ParseCurve(text, ParseOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want an error with %q", text, c, err, want)
		}
	}
}

func TestFaultsOverFields(t *testing.T) {
	for _, test := range [][3]string{
		{"a^2-2", "(x^2-2)(x-a)", "repeated root"},
		{"a^2-2", "(a^2-2)x^6+x", "degree is below 3"},
		{"a^2-2", "x^3+1/2a", "unclear"},
		{"a^2-2", "x^3+1/(a^2-2)", "division by zero"},
		{"w^2-2", "y^2=x^3+w", "is called a"},
		{"a^2-1", "x^3+1/(a-1)", "reducible"},
		{"a^2-1", "(a+1)y^2=x^3+1", "reducible"},
		{"a^2", "x^3+1", "reducible"},
		{"7", "x^3+1", "not constant"},
		{"a^2-b", "x^3+1", "one variable"},
		{"a^33-2", "x^3+1", "limit of 32"},
	} {
		field, err := ParseField(test[0])
		if err == nil {
			_, err = ParseCurve(test[1], ParseOptions{Field: field})
		}
		if err == nil || !strings.Contains(err.Error(), test[2]) {
			t.Errorf("%q: got %v", test, err)
		}
	}
}

// FuzzParseCurve checks that nothing panics, and that what is accepted is
// printed as a text that means the same curve.
func FuzzParseCurve(f *testing.F) {
	for _, texts := range []map[string]string{forms, faults} {
		for text := range texts {
			f.Add(text, "", uint8(0))
		}
	}
	f.Add("ay^2 = x^3 + 1/(a+1)", "a^3-a-1", uint8(3))
	f.Fuzz(func(t *testing.T, text, fieldText string, flags uint8) {
		field, _ := ParseField(fieldText)
		c, err := ParseCurve(text, ParseOptions{field, flags&1 != 0, flags&2 != 0, flags&4 != 0})
		if err != nil {
			return
		}
		again, err := ParseCurve(c.String(), ParseOptions{Field: field})
		if err != nil || again.String() != c.String() {
			t.Errorf("%q is read as %v, and that as %v, %v", text, c, again, err)
		}
	})
}

func BenchmarkParseSextic(b *testing.B) {
	for b.Loop() {
		if _, err := ParseCurve("-9*x^6 - 6*x^5 - 10*x^4 + 9*x^3 - x^2 - 2*x + 10", ParseOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}

func ExampleParseCurve() {
	c, _ := ParseCurve("y² + (x³+1)y = x⁵ − x", ParseOptions{})
	fmt.Println(c, "has genus", c.Genus())
	_, err := ParseCurve("y^2 = (x-1)^2 (x^4+1)", ParseOptions{})
	fmt.Println(err)
	// Output:
	// [x^5 - x,x^3 + 1] has genus 2
	// f has a repeated root (where x - 1 = 0), so the model is singular; divide out the square factor
}

func TestFormsInTheManualAreRead(t *testing.T) {
	page := testkit.ReadFile(t, "../docs/input.md")
	_, table, _ := strings.Cut(string(page), "## Forms")
	table, _, _ = strings.Cut(table, "A variable is")
	examples := regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(table, -1)
	if len(examples) < 20 {
		t.Fatalf("found only %d examples", len(examples))
	}
	for _, example := range examples {
		if _, err := ParseCurve(example[1], ParseOptions{}); err != nil {
			t.Errorf("%s: %v", example[1], err)
		}
	}
}
