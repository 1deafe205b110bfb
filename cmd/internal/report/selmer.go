package report

import (
	"fmt"
	"strings"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover"
)

// A Selmer is the answer of selmer.
type Selmer struct {
	Subject
	Size        int             `json:"size"`
	Classes     []string        `json:"classes"`
	Exact       bool            `json:"exact"`
	Assumes     []string        `json:"assumes"`
	PrimeBound  int             `json:"prime_bound"`
	KnownPoints [][]coordinates `json:"known_points"` // for each class
	Unexplained int             `json:"unexplained"`
	Asked       []placedPoint   `json:"points,omitempty"`
	Source

	Set prover.SelmerSet `json:"-"`
}

// A placedPoint is a point of --point, with its class.
type placedPoint struct {
	Point coordinates `json:"point"`
	Index int         `json:"index"` // in Classes
	Class string      `json:"class"`
}

// NewSelmer returns the report on a set.
func NewSelmer(about Subject, set prover.SelmerSet) *Selmer {
	s := &Selmer{Subject: about, Size: len(set.Classes), Classes: []string{}, Exact: set.Exact,
		Assumes: append([]string{}, set.Assumes...), PrimeBound: set.PrimeBound, KnownPoints: [][]coordinates{}, Set: set}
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

// AddAsked counts a point of the user's, in the class of that index, among the known ones.
func (s *Selmer) AddAsked(point certificate.Point, index int) {
	p := coordinatesOf(point)
	s.Asked = append(s.Asked, placedPoint{p, index, s.Classes[index]})
	if len(s.KnownPoints[index]) == 0 {
		s.KnownPoints[index] = []coordinates{p}
		s.Unexplained--
	}
}

func (s *Selmer) in(language codeout.Language) code {
	return code{s.Subject, language.Selmer(s.Label, s.model, s.Set)}
}

func (s *Selmer) Kind() string {
	if s.Size == 0 {
		return "empty"
	}
	return "not empty"
}

func (s *Selmer) Row() string {
	size := fmt.Sprint("size ", s.Size)
	if !s.Exact {
		size = fmt.Sprint("size at most ", s.Size)
	}
	return s.Columns(size, fmt.Sprint(s.Unexplained, " unexplained"), assumption(s.Assumes))
}

func (s *Selmer) Text() string {
	size := fmt.Sprint(s.Size)
	if !s.Exact {
		size += fmt.Sprintf(", not exact: primes above %d were left out, and could remove classes", s.PrimeBound)
	}
	assumes := "nothing"
	if len(s.Assumes) > 0 {
		assumes = Labels(s.Assumes) + ", for a class group; --certify proves it"
	}
	text := s.heading() + Line("size", size+s.cachedNote()) + Line("assumes", assumes) + s.classLines()
	for _, p := range s.Asked {
		text += Line("point", fmt.Sprintf("%v has class %d, %s", p.Point, p.Index+1, p.Class))
	}
	return text + Line("certificate", Printable(s.Certificate)) + s.conclusion()
}

func (s *Selmer) classLines() string {
	if s.Size == 0 {
		return ""
	}
	var lines strings.Builder
	root := nf.New(s.model.Field).CompleteSquare(s.model.F, s.model.H)
	lines.WriteString(Line("classes", "in t, where "+nf.FormatPoly(root, "t")+" = 0"))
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

func (s *Selmer) conclusion() string {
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
