package syntax

import (
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
)

func TestDivisors(t *testing.T) {
	for text, want := range map[string]string{
		"[x^2 + 1, 2x - 1/3]":     "x^2 + 1; 2*x - 1/3",
		`["x^2 + 1","x"]`:         "x^2 + 1; x",
		"(x-1)(x+1), (x+2)":       "x^2 - 1; x + 2",
		"((x-1)(x+1), (x+2))":     "x^2 - 1; x + 2",
		"(x^2 + 1, x, 2)":         "x^2 + 1; x",
		"<x - 1, 3>":              "x - 1; 3",
		"(x - 1, -x^3 + 2, 2)":    "x - 1; -x^3 + 2; -1",
		"(x^2 + 1, y - 3*x + 1)":  "x^2 + 1; 3*x - 1",
		"(x, y)":                  "x; 0",
		"(1/2, -3)":               "x - 1/2; -3",
		"[2, 3]":                  "x - 2; 3",
		"(1 : 16 : 2)":            "x - 1/2; 2",
		"(1 : 2 : 0) at infinity": "1; 0; 2",
		"[1, 0]":                  "1; 0",
		"(1, 0)":                  "x - 1; 0",
	} {
		d, err := ParseDivisor(text, nf.Q, 2)
		got := nf.FormatPoly(d.U, "x") + "; " + nf.FormatPoly(d.V, "x")
		if d.Infinity != nil {
			got += "; " + nf.Format(d.Infinity.Y)
		}
		if err != nil || got != want {
			t.Errorf("%s gives %s, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "x", "3", "[x]", "[x, 1, 2, 3]", "(x^2 + 1, x, 1)", "(x, 1, 3/2)", "[x, y^2]", "[x, y*x]", "[x, 1)", "[x, system(1)]"} {
		if d, err := ParseDivisor(text, nf.Q, 2); err == nil {
			t.Errorf("%q gives %v", text, d)
		}
	}
}
