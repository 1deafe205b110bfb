package nf

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Format writes u as a polynomial in a, in the syntax of PARI/GP.
func Format(u Elem) string { return FormatPoly(Raise(u), "a") }

// FormatPoly writes f as a polynomial in the named variable, as PARI/GP does.
func FormatPoly(f Poly, variable string) string {
	var sum Sum
	for i, c := range slices.Backward(f) {
		switch {
		case len(c) == 1:
			sum.Add(c[0].RatString(), variable, i)
		case len(c) > 1 && i == 0:
			sum.Add(bracket(Format(c)), variable, i)
		case len(c) > 1:
			sum.Add(Format(c), variable, i)
		}
	}
	return sum.String()
}

// A Sum collects the terms of a polynomial as text.
type Sum struct{ text strings.Builder }

// Add appends coefficient·baseⁿ, for a base that is safe to use as a factor.
func (s *Sum) Add(coefficient, base string, n int) {
	if coefficient == "0" {
		return
	}
	if n > 0 {
		coefficient = bracket(coefficient)
	}
	magnitude, negative := strings.CutPrefix(coefficient, "-")
	switch {
	case s.text.Len() > 0 && negative:
		s.text.WriteString(" - ")
	case s.text.Len() > 0:
		s.text.WriteString(" + ")
	case negative:
		s.text.WriteString("-")
	}
	if n == 0 {
		s.text.WriteString(magnitude)
		return
	}
	if magnitude != "1" {
		s.text.WriteString(magnitude + "*")
	}
	if s.text.WriteString(base); n > 1 {
		s.text.WriteString("^" + strconv.Itoa(n))
	}
}

func (s *Sum) String() string { return cmp.Or(s.text.String(), "0") }

// bracket makes a sum safe to use as a factor.
func bracket(text string) string {
	if strings.Contains(text, " ") {
		return "(" + text + ")"
	}
	return text
}
