package exact

import (
	"slices"
	"strconv"
	"strings"

	"github.com/twocover/twocover/certificate"
)

func PointText(p certificate.Point) string {
	if p.Infinite {
		return "(1 : " + NumberText(p.Y) + " : 0)"
	}
	return "(" + NumberText(p.X) + ", " + NumberText(p.Y) + ")"
}

func PolyText(f certificate.Poly) string {
	coefficients := make([]string, len(f))
	for i, u := range f {
		if coefficients[i] = NumberText(u); strings.Contains(coefficients[i], " ") {
			coefficients[i] = "(" + coefficients[i] + ")"
		}
	}
	return sumText(coefficients, "x")
}

func NumberText(u certificate.Number) string {
	coefficients := make([]string, len(u))
	for i, q := range u {
		coefficients[i] = q.RatString()
	}
	return sumText(coefficients, "a")
}

// sumText writes Σ coefficients[i]·variableⁱ as PARI/GP does.
func sumText(coefficients []string, variable string) string {
	var terms []string
	for i, term := range slices.Backward(coefficients) {
		if term == "0" {
			continue
		}
		if i > 0 {
			if term += "*"; term == "1*" || term == "-1*" {
				term = strings.TrimSuffix(term, "1*")
			}
			term += variable
		}
		if i > 1 {
			term += "^" + strconv.Itoa(i)
		}
		terms = append(terms, term)
	}
	if len(terms) == 0 {
		return "0"
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}
