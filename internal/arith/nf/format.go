package nf

import (
	"strconv"
	"strings"
)

// Format writes u as a polynomial in a, in the syntax of PARI/GP.
func Format(u Elem) string { return FormatPoly(Raise(u), "a") }

// FormatPoly writes f as a polynomial in the named variable, as PARI/GP does.
func FormatPoly(f Poly, variable string) string {
	var out strings.Builder
	for i := len(f) - 1; i >= 0; i-- {
		if len(f[i]) == 0 {
			continue
		}
		c, negative := strings.CutPrefix(formatCoefficient(f[i]), "-")
		switch {
		case out.Len() > 0 && negative:
			out.WriteString(" - ")
		case out.Len() > 0:
			out.WriteString(" + ")
		case negative:
			out.WriteString("-")
		}
		if i == 0 {
			out.WriteString(c)
			break
		}
		if c != "1" {
			out.WriteString(c + "*")
		}
		out.WriteString(variable)
		if i > 1 {
			out.WriteString("^" + strconv.Itoa(i))
		}
	}
	if out.Len() == 0 {
		return "0"
	}
	return out.String()
}

func formatCoefficient(u Elem) string {
	if len(u) == 1 {
		return u[0].RatString()
	}
	text := Format(u)
	if strings.Contains(text, " ") {
		return "(" + text + ")"
	}
	return text
}
