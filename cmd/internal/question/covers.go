package question

import (
	"context"
	"fmt"
	"strings"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/prover"
)

// Covers asks for the covers of the classes of the fake 2-Selmer set, and for their
// quotients: over a field and for a factor, unless those texts are empty.
func Covers(ctx context.Context, r *run.Run, language codeout.Language, over, factor string) (run.Question, error) {
	options, err := r.ParseOptions(ctx)
	if err != nil {
		return run.Question{}, err
	}
	ctx, cancel := r.WithTimeout(ctx)
	defer cancel()
	// The letter of --field is its root, unless the extension takes that letter.
	if _, err := syntax.ParseExtension(syntax.InA(over, options.Generator), nf.New(options.Field)); options.Generator != "x" && (over == "" || err == nil) {
		over, factor = syntax.InA(over, options.Generator), syntax.InA(factor, options.Generator)
	}
	common, errCommon := prover.ParseQuotientChoice(ctx, options.Field, over, factor)
	// With no --field, a may be the generator of a field that comes with a curve.
	if err = errCommon; options.Field == nil && strings.Contains(over+factor, "a") {
		err = nil
	} else if err != nil && ctx.Err() == nil {
		err = exit.Usage(err)
	}
	selmer := Selmer(r, language, nil)
	return run.Question{
		Language: language, Settings: selmer.Settings + fmt.Sprintf(" --over=%q --factor=%q", over, factor),
		Solve: func(ctx context.Context, it run.Item) (_ report.Report, _ cache.Entry, err error) {
			choice, err := common, errCommon
			if !nf.Equal(it.Curve.Field, options.Field) {
				choice, err = prover.ParseQuotientChoice(ctx, it.Curve.Field, over, factor)
			}
			if err == nil {
				err = choice.Check(it.Curve)
			}
			if err != nil {
				return nil, cache.Entry{}, exit.Usage(err)
			}
			result, e, errSet := r.Resolve(ctx, selmer, it)
			s, ok := result.(*selmerReport)
			if !ok {
				return nil, cache.Entry{}, errSet
			} else if errSet == nil {
				s.Certificate, errSet = r.SaveCertificate(it, selmer.Suffix, e.Certificate)
			}
			d, err := r.Prover.Covers(ctx, it.Curve, s.set.Classes, choice)
			if err != nil {
				return nil, cache.Entry{}, err
			}
			return newCoversReport(s, d), cache.Entry{}, errSet
		},
	}, err
}

// A coversReport is the answer of covers.
type coversReport struct {
	report.Subject
	Size        int              `json:"size"`
	Exact       bool             `json:"exact"`
	Assumes     []string         `json:"assumes"`
	Covers      []coverReport    `json:"covers"`
	Quotients   []quotientReport `json:"quotients"`
	Complete    bool             `json:"quotients_complete"`
	Certificate string           `json:"certificate,omitempty"`

	selmer    *selmerReport
	described prover.Covers
}

type coverReport struct {
	Delta    string   `json:"delta"`
	Quadrics []string `json:"quadrics"`
	X        string   `json:"x"`
	Y        string   `json:"y"`
	YAbove   string   `json:"y_numerator"`
	YBelow   string   `json:"y_denominator"`

	cover prover.Cover
}

type quotientReport struct {
	Over          string        `json:"over,omitempty"`
	Degree        int           `json:"degree"`
	Factor        string        `json:"factor"`
	Cofactor      string        `json:"cofactor"`
	Genus         int           `json:"genus"`
	CofactorGenus int           `json:"cofactor_genus"`
	Twists        []twistReport `json:"twists"`
}

type twistReport struct {
	Delta  string `json:"delta"`
	Gamma  string `json:"gamma"`
	E      string `json:"e"`
	EPrime string `json:"e_prime"`
	SameAs int    `json:"same_as"`
}

func newCoversReport(s *selmerReport, d prover.Covers) coversReport {
	s.Cached = false // the text must not depend on the cache
	c := coversReport{Subject: s.Subject, Size: s.Size, Exact: s.Exact, Assumes: s.Assumes, Covers: []coverReport{},
		Quotients: []quotientReport{}, Complete: d.Complete, Certificate: s.Certificate, selmer: s, described: d}
	for i, cover := range d.Covers {
		c.Covers = append(c.Covers, coverReport{s.Classes[i], cover.Quadrics, cover.GP.X, cover.GP.Y, cover.GP.YNumerator, cover.GP.YDenominator, cover})
	}
	for _, q := range d.Quotients {
		c.Quotients = append(c.Quotients, newQuotientReport(q, s.Classes))
	}
	return c
}

func newQuotientReport(q prover.Quotient, classes []string) quotientReport {
	r := quotientReport{Over: q.Over, Degree: q.Degree, Factor: q.G, Cofactor: q.H, Genus: q.Genus, CofactorGenus: q.CofactorGenus}
	for i, t := range q.Twists {
		r.Twists = append(r.Twists, twistReport{classes[i], t.Gamma, t.E, t.EPrime, t.SameAs})
	}
	return r
}

func (c coversReport) Code(language codeout.Language) string {
	return language.Covers(c.Label, c.Model, c.selmer.set, c.described)
}

func (c coversReport) Text() string {
	var text strings.Builder
	text.WriteString(c.selmer.Text())
	for i, cover := range c.Covers {
		fmt.Fprintf(&text, "\nCover %d, for delta = %s\n%s", i+1, cover.Delta, cover.Text())
	}
	for i, q := range c.Quotients {
		fmt.Fprintf(&text, "\nQuotient %d, of genus %d and %d\n%s", i+1, q.Genus, q.CofactorGenus, q.Text())
	}
	switch {
	case !c.Complete && len(c.Quotients) == 0:
		fmt.Fprintf(&text, "\nNo quotient of genus 1 was found over a field of degree up to %d. Choose one with --factor and --over.\n", prover.MaxQuotientDegree)
	case !c.Complete:
		text.WriteString("\nA limit may have kept quotients off this list. Choose one with --factor and --over.\n")
	case len(c.Quotients) == 0 && c.Size > 0 && c.Model.Genus() > 1:
		text.WriteString("\nThere is no quotient of genus 1 over this field.\n")
	}
	return text.String()
}

func (c coverReport) Text() string {
	d := c.cover
	var text strings.Builder
	text.WriteString(report.Line("coordinates", strings.Join(d.Coordinates, ", ")))
	name := "quadrics"
	for _, q := range c.Quadrics {
		text.WriteString(report.Line(name, q+" = 0"))
		name = ""
	}
	return text.String() + report.Line("map", "x = -Q0/Q1") + report.Line("", "y = "+strings.ReplaceAll(d.Y, "X", "x")) +
		report.Line("where", "Q0 = "+d.Q0) + report.Line("", "Q1 = "+d.Q1) + report.Line("", "N = the norm of "+d.U)
}

func (q quotientReport) Text() string {
	over := "the base field"
	if q.Over != "" {
		over = fmt.Sprintf("the extension of degree %d where %s = 0", q.Degree, q.Over)
	}
	var text strings.Builder
	text.WriteString(report.Line("over", over) + report.Line("factors", "G = "+q.Factor) + report.Line("", "H = "+q.Cofactor))
	for i, t := range q.Twists {
		text.WriteString(report.Line(fmt.Sprint("cover ", i+1), "gamma = "+t.Gamma))
		if t.SameAs != i {
			text.WriteString(report.Line("", fmt.Sprint("the same as for cover ", t.SameAs+1, ", modulo squares")))
		} else {
			text.WriteString(report.Line("", "E:  y^2 = gamma*G = "+t.E) + report.Line("", "E': y^2 = gamma*H = "+t.EPrime))
		}
	}
	return text.String()
}
