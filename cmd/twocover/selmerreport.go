package main

import (
	"fmt"
	"strings"

	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover"
)

// A selmerReport is the answer of selmer.
type selmerReport struct {
	subject
	Size        int             `json:"size"`
	Classes     []string        `json:"classes"`
	Exact       bool            `json:"exact"`
	Assumes     []string        `json:"assumes"`
	PrimeBound  int             `json:"prime_bound"`
	KnownPoints [][]coordinates `json:"known_points"` // for each class
	Unexplained int             `json:"unexplained"`
	Asked       []placedPoint   `json:"points,omitempty"`
	Cached      bool            `json:"cached"`
	Certificate string          `json:"certificate,omitempty"`

	set prover.SelmerSet
}

// A placedPoint is a point of --point, with its class.
type placedPoint struct {
	Point coordinates `json:"point"`
	Index int         `json:"index"` // in Classes
	Class string      `json:"class"`
}

func newSelmerReport(it item, set prover.SelmerSet, cached bool) selmerReport {
	s := selmerReport{subject: it.subject(), Size: len(set.Classes), Classes: []string{}, Exact: set.Exact,
		Assumes: append([]string{}, set.Assumes...), PrimeBound: set.PrimeBound, KnownPoints: [][]coordinates{}, Cached: cached, set: set}
	for _, class := range set.Classes {
		points := []coordinates{}
		for _, point := range class.Points {
			points = append(points, coordinatesOf(point))
		}
		if len(points) == 0 {
			s.Unexplained++
		}
		s.Classes, s.KnownPoints = append(s.Classes, nf.FormatPoly(class.Delta, "t")), append(s.KnownPoints, points)
	}
	return s
}

// addAsked counts the user's points among the known ones.
func (s *selmerReport) addAsked(points []placedPoint) {
	s.Asked = points
	for _, p := range points {
		if len(s.KnownPoints[p.Index]) == 0 {
			s.KnownPoints[p.Index] = []coordinates{p.Point}
			s.Unexplained--
		}
	}
}

// in returns the report, or with --format its code.
func (s selmerReport) in(language codeout.Language) report {
	if language == "" {
		return s
	}
	return codeReport{s.subject, language.Selmer(s.Label, s.model, s.set)}
}

func (s selmerReport) uncached() report {
	s.Cached = false
	return s
}

func (s selmerReport) kind() string {
	if s.Size == 0 {
		return "empty"
	}
	return "not empty"
}

func (s selmerReport) row() string {
	size, assumes := fmt.Sprint("size ", s.Size), ""
	if !s.Exact {
		size = fmt.Sprint("size at most ", s.Size)
	}
	if len(s.Assumes) > 0 {
		assumes = "assumes " + printable(strings.Join(s.Assumes, ", "))
	}
	return s.columns(size, fmt.Sprint(s.Unexplained, " unexplained"), assumes)
}

func (s selmerReport) text() string {
	size := fmt.Sprint(s.Size)
	if !s.Exact {
		size += fmt.Sprintf(", not exact: primes above %d were left out, and could remove classes", s.PrimeBound)
	}
	if s.Cached {
		size += " (from the cache)"
	}
	assumes := "nothing"
	if len(s.Assumes) > 0 {
		assumes = printable(strings.Join(s.Assumes, ", ")) + ", for a class group; --certify proves it"
	}
	text := s.heading() + field("size", size) + field("assumes", assumes) + s.classLines()
	for _, p := range s.Asked {
		text += field("point", fmt.Sprintf("%v has class %d, %s", p.Point, p.Index+1, p.Class))
	}
	return text + field("certificate", printable(s.Certificate)) + s.conclusion()
}

func (s selmerReport) classLines() string {
	if s.Size == 0 {
		return ""
	}
	var lines strings.Builder
	root := nf.New(s.model.Field).CompleteSquare(s.model.F, s.model.H)
	lines.WriteString(field("classes", "in t, where "+nf.FormatPoly(root, "t")+" = 0"))
	for i, class := range s.Classes {
		known := "unexplained: no point is known"
		if len(s.KnownPoints[i]) > 0 {
			var points []string
			for _, p := range s.KnownPoints[i] {
				points = append(points, p.String())
			}
			known = "from " + strings.Join(points, ", ")
		}
		fmt.Fprintf(&lines, "%5d. %-16s  %s\n", i+1, class, known)
	}
	return lines.String()
}

func (s selmerReport) conclusion() string {
	switch {
	case s.Size == 0 && len(s.Assumes) > 0:
		return "The set is empty. \"twocover prove\" shows, with no hypothesis, that there is no rational point.\n"
	case s.Size == 0:
		return "The set is empty, so there is no rational point.\n"
	case s.Unexplained == 0:
		return "Each class has a known point. The curve may have other points in these classes.\n"
	}
	return fmt.Sprintf("Unexplained classes: %d of %d. Any class may hold points that are not known.\n", s.Unexplained, s.Size)
}

// A codeReport is the answer with --format.
type codeReport struct {
	subject
	Code string `json:"code"`
}

func (c codeReport) text() string { return c.Code }
