package question

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/prover"
)

// Selmer asks for the fake 2-Selmer set, and for the classes of the points.
func Selmer(r *run.Run, language codeout.Language, points []string) run.Question {
	q := run.Question{Suffix: ".selmer", Language: language, Settings: fmt.Sprintf("--certify=%t --format=%s", r.Options.Certify, language)}
	if len(points) == 0 { // only a set that has just been computed can place a point
		q.Recall = func(ctx context.Context, c *cache.Cache, it run.Item) (report.Report, cache.Entry, error) {
			e, err := c.GetSelmer(ctx, it.Curve, r.Effort())
			if err == nil && r.WantsCertificates() && lacksSpan(e.Certificate) {
				err = cache.ErrMiss // a fresh certificate will prove more, and replace this one
			}
			return Stored(it, e), e, err
		}
	}
	q.Solve = func(ctx context.Context, it run.Item) (_ report.Report, e cache.Entry, err error) {
		asked := make([]syntax.Point, len(points))
		for i, text := range points {
			if asked[i], err = syntax.ParsePoint(it.InA(text), nf.New(it.Curve.Field), it.Curve.Genus()); err != nil {
				return nil, e, exit.Usagef("--point %s: %w", syntax.Quote(text), err)
			}
		}
		start := time.Now()
		set, err := r.Prover.Selmer(ctx, it.Curve)
		if err != nil {
			return nil, e, err
		}
		s := newSelmerReport(it.Subject(), set)
		for i, text := range points {
			if err := s.place(ctx, asked[i]); errors.Is(err, prover.ErrNoPoint) {
				return nil, e, exit.Usagef("--point %s: %w", syntax.Quote(text), err)
			} else if err != nil {
				return nil, e, err
			}
		}
		e.Selmer = storedSet(set, r.Effort())
		e.Certificate, err = certify(ctx, r, it, "set", time.Since(start), set.Certificate)
		if e.Certificate != nil && len(set.Classes) == 0 { // the certificate decides the curve too
			r.Remember(ctx, cache.Entry{Curve: it.Curve, Labels: it.Labels(), Certificate: e.Certificate})
		}
		return s, e, err
	}
	return q
}

// lacksSpan reports whether a Selmer claim takes its generators on trust.
func lacksSpan(data []byte) bool {
	cert, err := certificate.Decode(data)
	return err == nil && cert.Selmer != nil && cert.Selmer.Span == nil
}

func storedSet(set prover.SelmerSet, effort cache.Effort) *cache.SelmerSet {
	stored := &cache.SelmerSet{Effort: effort, Exact: set.Exact, PrimeBound: set.PrimeBound, Assumes: set.Assumes}
	for _, class := range set.Classes {
		stored.Classes = append(stored.Classes, cache.SelmerClass(class))
	}
	return stored
}

// selmerSetOf returns a set that can be printed, but whose methods do not work.
func selmerSetOf(stored *cache.SelmerSet) prover.SelmerSet {
	set := prover.SelmerSet{Exact: stored.Exact, PrimeBound: stored.PrimeBound, Assumes: stored.Assumes}
	for _, class := range stored.Classes {
		set.Classes = append(set.Classes, prover.SelmerClass(class))
	}
	return set
}

// A selmerReport is the answer of selmer.
type selmerReport struct {
	report.Subject
	Size        int                    `json:"size"`
	Classes     []string               `json:"classes"`
	Exact       bool                   `json:"exact"`
	Assumes     []string               `json:"assumes"`
	PrimeBound  int                    `json:"prime_bound"`
	KnownPoints [][]report.Coordinates `json:"known_points"` // for each class
	Unexplained int                    `json:"unexplained"`
	Asked       []placedPoint          `json:"points,omitempty"`
	report.Source

	set prover.SelmerSet
}

// A placedPoint is a point of --point, with its class.
type placedPoint struct {
	Point report.Coordinates `json:"point"`
	Index int                `json:"index"` // in Classes
	Class string             `json:"class"`
}

func newSelmerReport(about report.Subject, set prover.SelmerSet) *selmerReport {
	s := &selmerReport{Subject: about, Size: len(set.Classes), Classes: []string{}, Exact: set.Exact,
		Assumes: append([]string{}, set.Assumes...), PrimeBound: set.PrimeBound, KnownPoints: [][]report.Coordinates{}, set: set}
	for _, class := range set.Classes {
		points := []report.Coordinates{}
		for _, point := range class.Points {
			points = append(points, report.CoordinatesOf(point))
		}
		if len(points) == 0 {
			s.Unexplained++
		}
		s.Classes, s.KnownPoints = append(s.Classes, nf.FormatPoly(class.Delta, "t")), append(s.KnownPoints, points)
	}
	return s
}

// place counts a point of the user's among the known ones. Without its y, it stands
// for either of the points with its x.
func (s *selmerReport) place(ctx context.Context, asked syntax.Point) (err error) {
	point := certificate.Point{Infinite: asked.Infinite, X: asked.X, Y: asked.Y}
	if !asked.HasY {
		if point, err = s.set.PointAt(ctx, asked.X, asked.Infinite); err != nil {
			return err
		}
	}
	index, err := s.set.ClassOf(ctx, point)
	if err != nil {
		return err
	}
	p := report.CoordinatesOf(point)
	s.Asked = append(s.Asked, placedPoint{p, index, s.Classes[index]})
	if len(s.KnownPoints[index]) == 0 {
		s.KnownPoints[index] = []report.Coordinates{p}
		s.Unexplained--
	}
	return nil
}

func (s *selmerReport) Code(language codeout.Language) string {
	return language.Selmer(s.Label, s.Model, s.set)
}

func (s *selmerReport) Kind() string {
	if s.Size == 0 {
		return "empty"
	}
	return "not empty"
}

func (s *selmerReport) Row() string {
	size := fmt.Sprint("size ", s.Size)
	if !s.Exact {
		size = fmt.Sprint("size at most ", s.Size)
	}
	return s.Columns(size, fmt.Sprint(s.Unexplained, " unexplained"), report.Assumption(s.Assumes))
}

func (s *selmerReport) Text() string {
	size := fmt.Sprint(s.Size)
	if !s.Exact {
		size += fmt.Sprintf(", not exact: primes above %d were left out, and could remove classes", s.PrimeBound)
	}
	assumes := "nothing"
	if len(s.Assumes) > 0 {
		assumes = report.Labels(s.Assumes) + ", for a class group; --certify proves it"
	}
	text := s.Heading() + report.Line("size", size+s.CachedNote()) + report.Line("assumes", assumes) + s.classLines()
	for _, p := range s.Asked {
		text += report.Line("point", fmt.Sprintf("%v has class %d, %s", p.Point, p.Index+1, p.Class))
	}
	return text + report.Line("certificate", report.Printable(s.Certificate)) + s.conclusion()
}

func (s *selmerReport) classLines() string {
	if s.Size == 0 {
		return ""
	}
	var lines strings.Builder
	root := nf.New(s.Model.Field).CompleteSquare(s.Model.F, s.Model.H)
	lines.WriteString(report.Line("classes", "in t, where "+nf.FormatPoly(root, "t")+" = 0"))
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

func (s *selmerReport) conclusion() string {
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
