package verifier

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/twocover/twocover/certificate"
)

func curveText(c certificate.Curve) string {
	if len(c.H) == 0 {
		return polyText(c.F)
	}
	return "[" + polyText(c.F) + "," + polyText(c.H) + "]"
}

func equationText(c certificate.Curve) string {
	if len(c.H) == 0 {
		return "y^2 = " + polyText(c.F)
	}
	return "y^2 + (" + polyText(c.H) + ")*y = " + polyText(c.F)
}

func pointText(p certificate.Point) string {
	if p.Infinite {
		return "(1 : " + numberText(p.Y) + " : 0)"
	}
	return "(" + numberText(p.X) + ", " + numberText(p.Y) + ")"
}

func polyText(f certificate.Poly) string {
	coefficients := make([]string, len(f))
	for i, u := range f {
		if coefficients[i] = numberText(u); strings.Contains(coefficients[i], " ") {
			coefficients[i] = "(" + coefficients[i] + ")"
		}
	}
	return sumText(coefficients, "x")
}

func numberText(u certificate.Number) string {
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

func (d disc) String() string {
	coordinate := "x"
	if d.inverted {
		coordinate = "1/x"
	}
	return fmt.Sprintf("the disc %s = %v mod %v", coordinate, d.centre, d.radius)
}
