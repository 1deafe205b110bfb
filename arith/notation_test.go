package arith

import (
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
)

// check parses a text. What is wanted is a curve, or ! and a part of an error.
func check(t *testing.T, n Notation, text, want string) {
	t.Helper()
	_, c, err := n.Parse(text)
	if part, isError := strings.CutPrefix(want, "!"); isError != (err != nil) || isError && !strings.Contains(err.Error(), part) || !isError && c.String() != want {
		t.Errorf("%q: got %v, %v; want %s", text, c, err, want)
	}
}

func notation(t *testing.T, field string) (n Notation) {
	t.Helper()
	var err error
	if n.Field, n.Generator, err = syntax.Field(field); err != nil {
		t.Fatalf("%s: %v", field, err)
	}
	return n
}

func TestGeneratorsLetter(t *testing.T) {
	for _, test := range [][3]string{
		{"w^2-2", "y^2 = x^3 + wx + w^3", "x^3 + a*x + 2*a"},
		{"w^2-2", "y^2 = x^3 + a", "x^3 + a"},
		{"w^2-2", "x^3 + a*x + w", "!unknown name"},
		{"w^2-2", "x^3 + b", "!the generator of the field is called w"},
		{"w^2-2", "w^2 = x^3 + 1", "x^3 + 1"},
		{"t^2-2", "t^6 + t + 2", "x^6 + x + 2"},
		{"t^2-2", "y^2 = t^6 + a", "x^6 + a"},
		{"t^2-2", "[t^5 + 1, t]", "[x^5 + 1,x]"},
		{"t^2-2", "[t,0,0,1]", "x^3 + a"},
		{"t^3-2", "EllipticCurve([t, t^2+1])", "x^3 + a*x + (a^2 + 1)"},
		{"e^2-2", "x^3 + 2e+1", "x^3 + (2*a + 1)"},
		{"i^2+1", "HyperellipticCurve(x^6 + i)", "x^6 + a"},
		{"x^2+7", "x^6 + x + 1", "x^6 + x + 1"},
		{"x^2+7", "EllipticCurve(K, [0,0,0,1,a])", "x^3 + x + a"},
		{"x^2+7", "EllipticCurve([K | 1, K.1])", "x^3 + x + a"},
		{"x^2+7", "ellinit([1, x], K)", "x^3 + x + a"},
		{"x^2+7", "x^2 = y^5 + 1", "!not of the form"},
		{"y^2+7", "y^2 - x^6 - 1", "x^6 + 1"},
		{"y^2+7", "x^6 + y*x + 1", "x^6 + a*x + 1"},
		{"y^2+7", "y^3 = x^4 + 1", "!not of the form"},
		{"alpha^2-2", "x^3 + α*x + \\alpha", "x^3 + a*x + a"},
		{"phi^2-phi-1", `{y}^2+{x}{y}+\phi{y}={x}^{3}+\left(\varphi+1\right){x}^{2}+\phi{x}`, "[x^3 + (a + 1)*x^2 + a*x,x + a]"},
		{"zeta3^2+zeta3+1", `x^3 + zeta3*x + \zeta_{3}`, "x^3 + a*x + a"},
		{"sqrt2^2 = 2", "x^3 + sqrt2", "x^3 + a"},
		{"a1^2-2", "x^3 + a1", "x^3 + a"},
		{"K.<w> = NumberField(x^2-2)", "x^3 + w", "x^3 + a"},
		{"Number Field in w with defining polynomial x^2 - 2", "x^3 + w^3", "x^3 + 2*a"},
		{"Q(a), where a^2 - 2 = 0", "x^3 + a^2", "x^3 + 2"},
		{"the extension of degree 2 where b^2 - 2 = 0", "E:  y^2 = gamma*G = x^4 + b", "x^4 + a"},
		{"w^2-2", "Elliptic Curve defined by y^2 = x^3 + w over K", "x^3 + a"},
		{"w^2-2", "Elliptic Curve defined by y^2 = x^3 + a over Number Field in a with defining polynomial x^2 + 23", "!not that of --field"},
		{"w^2-2", "K<s> := QuadraticField(2); EllipticCurve([s, 0]);", "x^3 + a*x"},
		{"w^2-2", "K<s> := QuadraticField(3); EllipticCurve([s, 0]);", "!two fields"},
		{"w^2-2", "R<w> := PolynomialRing(Rationals()); HyperellipticCurve(w^5 + 1);", "x^5 + 1"},
	} {
		check(t, notation(t, test[0]), test[1], test[2])
	}
}

func TestListsOfInvariants(t *testing.T) {
	for _, test := range [][4]string{ // field, text, with Elliptic, with AInvariants
		{"t^3-2", "[t, t^2+1]", "!may be the generator", "x^3 + a*x + (a^2 + 1)"},
		{"x^3-2", "[x, x^2+1]", "!may be the generator", "x^3 + a*x + (a^2 + 1)"},
		{"t^3-2", "[t, 1]", "x^3 + a*x + 1", "x^3 + a*x + 1"},
		{"x^2+7", "[x^3-x, 1]", "[x^3 - x,1]", "[x^3 - x,1]"},
		{"t^2-2", "[K | 0,0,0,t,1]", "x^3 + a*x + 1", "x^3 + a*x + 1"},
		{"", "1 0 0 1", "x^3 + 1", "!there are 4"},
		{"", "0 1 1 -72 210   4", "4*x^5 + 210*x^4 - 72*x^3 + x^2 + x", "!there are 6"},
		{"", "[[0,1,1,-72,210], 4]", "!may be a-invariants", "!may be a-invariants"},
		{"", "[[1,0,0,0,2],[]]", "2*x^4 + 1", "2*x^4 + 1"},
	} {
		n := notation(t, test[0])
		n.Elliptic = true
		check(t, n, test[1], test[2])
		n.AInvariants = true
		check(t, n, test[1], test[3])
	}
}

func TestArgumentsAsPasted(t *testing.T) {
	for text, want := range map[string]string{
		"2*x^6\n+x\n+2":       sextic,
		"C1:\n2*x^6+x+2":      sextic,
		"2 1 0 0\n0 0 2":      sextic,
		"2, 1, 0, 0,\n0,0,2":  sextic,
		"\n2*x^6+x+2\n\n":     sextic,
		"[\n2*x^6+x+2,\n0\n]": sextic,
		"x^6+1\nx^5+2":        "!several curves",
		"x^6+1\n-x^6-2":       "!several curves",
		"[x^6+1,x^6+2,x^6+3]": "![f,h]",

		"sage: 2*x^6+x+2":                                   sextic,
		"? f = 2*x^6+x+2":                                   sextic,
		"gp > 2*x^6+x+2":                                    sextic,
		"%12 = 2*x^6+x+2":                                   sextic,
		"%1 = \x1b[0;35m2*x^6+x+2\x1b[0m":                   sextic,
		"t = polygen(QQ, 't'); 2*t^6+t+2":                   sextic,
		"a = Mod(a, a^2-2); ellinit([a, 1])":                "x^3 + a*x + 1",
		"g = 2*x^6+x+2":                                     sextic,
		"f = x^5-x; h = 1":                                  "!both",
		"f := x^5-x; h := 1; HyperellipticCurve(f, h);":     "[x^5 - x,1]",
		"> C := HyperellipticCurveOfGenus(2, 2*x^6+x+2);":   sextic,
		"TwoCoverDescent(HyperellipticCurve(2*x^6+x+2));":   sextic,
		"QuadraticTwist(HyperellipticCurve(2*x^6+x+2), 2);": "!makes another curve",
		`{"curve": "2*x^6+x+2"}`:                            sextic,

		"EllipticCurve((x+2)*(x^2-2))":           "x^3 + 2*x^2 - 2*x - 4",
		"EllipticCurve(x^3-x, 1)":                "[x^3 - x,1]",
		"EllipticCurve(x^5+1)":                   "!a cubic",
		"EllipticCurve(1728)":                    "![a4,a6]",
		"EllipticCurve(0,0,1,-1,0)":              "[x^3 - x,1]",
		"EllipticCurve([Rationals()|-1,0])":      "x^3 - x",
		"EllipticCurve([GF(7)|-1,0])":            "!GF(7)",
		"EllipticCurve(K, [-1,0])":               "!--field",
		"HyperellipticCurve(GF(7)![1,0,0,1])":    "!",
		"Mod(t,t^2-2)*x^3 + Mod(1,t^2-2)":        "a*x^3 + 1",
		"Mod(1,7)*x^5 + Mod(1,7)":                "!modulo a number",
		"571a1":                                  "!labels are not looked up",
		"11.a2":                                  "!labels are not looked up",
		"169.a.169.1":                            "!labels are not looked up",
		"EllipticCurve('389a')":                  "!labels are not looked up",
		`ellinit("11a1")`:                        "!labels are not looked up",
		`EllipticCurve(CremonaDatabase(),"11a")`: "!labels are not looked up",
	} {
		check(t, Notation{}, text, want)
	}
}

func TestFieldsAsPasted(t *testing.T) {
	for text, want := range map[string]string{
		"QuadraticField(-1)":         "a^2 + 1",
		"CyclotomicField(12)":        "a^4 - a^2 + 1",
		"nfinit(y^3-2)":              "a^3 - 2",
		"K<w> := ext<Q | x^2-5>;":    "a^2 - 5",
		"Rational Field":             "0",
		"a2-2":                       "!",
		"2.2.5.1":                    "!",
		"NumberField([x^2-2,x^2-3])": "!",
	} {
		if field, err := ParseField(text); (err != nil) != (want == "!") || err == nil && nf.Format(field) != want {
			t.Errorf("%s: got %s, %v; want %s", text, nf.Format(field), err, want)
		}
	}
}
