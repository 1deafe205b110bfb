package report

import (
	"fmt"
	"strings"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
)

// A Subject opens every report on a curve: it echoes the curve as it was read.
type Subject struct {
	Label string `json:"label,omitempty"`
	Twist int64  `json:"twist,omitempty"`
	Curve string `json:"curve"`
	Field string `json:"field,omitempty"`

	Model arith.Curve `json:"-"`
	// Generator is what --field calls a, and OwnField is set if the field came
	// with the curve instead.
	Generator string `json:"-"`
	OwnField  bool   `json:"-"`
}

// About returns the subject for a curve, whose label and twist may be zero.
func About(curve arith.Curve, label string, twist int64) Subject {
	s := Subject{Label: label, Twist: twist, Curve: curve.String(), Model: curve}
	if len(curve.Field) > 0 {
		s.Field = nf.Format(curve.Field)
	}
	return s
}

// Heading returns the lines that name the curve.
func (s Subject) Heading() string {
	equation := "y^2"
	if len(s.Model.H) > 0 {
		equation += " + (" + nf.FormatPoly(s.Model.H, "x") + ")*y"
	}
	text := Line("label", Printable(s.Label)) + Line("curve", equation+" = "+nf.FormatPoly(s.Model.F, "x"))
	if s.Twist != 0 {
		text += Line("twist", fmt.Sprint(s.Twist))
	}
	if s.Field != "" {
		text += Line("field", s.fieldInWords())
	}
	if s.Generator != "" && s.Generator != "a" && s.Generator != "x" {
		text += Line("", "a is the "+s.Generator+" of --field")
	}
	return text
}

func (s Subject) fieldInWords() string { return "Q(a), where " + s.Field + " = 0" }

// Columns returns a line of a batch: the label and the twist if there are any,
// the curve, the cells, and a field that came with the curve, among tabs.
func (s Subject) Columns(cells ...string) string {
	var first []string
	if s.Label != "" {
		first = append(first, Printable(s.Label))
	}
	if s.Twist != 0 {
		first = append(first, fmt.Sprint("d=", s.Twist))
	}
	if s.OwnField {
		cells = append(cells, s.fieldInWords())
	}
	return strings.TrimRight(strings.Join(append(append(first, s.Curve), cells...), "\t"), "\t") + "\n"
}

// Coordinates are [x, y], or [1, Y, 0] at infinity, where Y is the coefficient of
// x^(g+1) in y.
type Coordinates []string

// CoordinatesOf returns those of a point.
func CoordinatesOf(p certificate.Point) Coordinates {
	if p.Infinite {
		return Coordinates{"1", nf.Format(p.Y), "0"}
	}
	return Coordinates{nf.Format(p.X), nf.Format(p.Y)}
}

func (c Coordinates) String() string {
	if len(c) == 3 {
		return c.Short() + " at infinity"
	}
	return c.Short()
}

// Short is String with no words.
func (c Coordinates) Short() string {
	if len(c) == 3 {
		return "(" + strings.Join(c, " : ") + ")"
	}
	return "(" + strings.Join(c, ", ") + ")"
}
