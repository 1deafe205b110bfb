package main

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
)

// A subject opens every report on a curve: it echoes the curve as it was read.
type subject struct {
	Label string `json:"label,omitempty"`
	Twist int64  `json:"twist,omitempty"`
	Curve string `json:"curve"`
	Field string `json:"field,omitempty"`

	model arith.Curve
}

func (it item) subject() subject {
	s := subject{Label: it.label, Twist: it.twist, Curve: it.curve.String(), model: it.curve}
	if len(it.curve.Field) > 0 {
		s.Field = nf.Format(it.curve.Field)
	}
	return s
}

// labels returns what the cache keeps of the item's label. That of a twist
// belongs to another curve.
func (it item) labels() []string {
	switch {
	case it.label == "":
		return nil
	case it.twist != 0 && it.twist != 1:
		return []string{fmt.Sprintf("%s twist %d", it.label, it.twist)}
	}
	return []string{it.label}
}

// heading returns the lines that name the curve.
func (s subject) heading() string {
	equation := "y^2"
	if len(s.model.H) > 0 {
		equation += " + (" + nf.FormatPoly(s.model.H, "x") + ")*y"
	}
	text := field("label", printable(s.Label)) + field("curve", equation+" = "+nf.FormatPoly(s.model.F, "x"))
	if s.Twist != 0 {
		text += field("twist", fmt.Sprint(s.Twist))
	}
	if s.Field != "" {
		text += field("field", "Q(a), where "+s.Field+" = 0")
	}
	return text
}

// columns returns a line of a batch: the label and the twist if there are any,
// the curve, and the cells, among tabs.
func (s subject) columns(cells ...string) string {
	var first []string
	if s.Label != "" {
		first = append(first, printable(s.Label))
	}
	if s.Twist != 0 {
		first = append(first, fmt.Sprint("d=", s.Twist))
	}
	return strings.TrimRight(strings.Join(append(append(first, s.Curve), cells...), "\t"), "\t") + "\n"
}

// field returns one line of a report, or nothing if it has no value.
func field(name, value string) string {
	if value == "" {
		return ""
	}
	if name != "" {
		name += ":"
	}
	return fmt.Sprintf("%-13s%s\n", name, value)
}

// printable keeps a stranger's text from forging lines or driving the terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// coordinates are [x, y], or [1, Y, 0] at infinity, where Y is the coefficient of
// x^(g+1) in y.
type coordinates []string

func coordinatesOf(p certificate.Point) coordinates {
	if p.Infinite {
		return coordinates{"1", nf.Format(p.Y), "0"}
	}
	return coordinates{nf.Format(p.X), nf.Format(p.Y)}
}

func (c coordinates) String() string {
	if len(c) == 3 {
		return "(" + strings.Join(c, " : ") + ") at infinity"
	}
	return "(" + strings.Join(c, ", ") + ")"
}
