package report

import (
	"fmt"
	"strings"

	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/prover"
)

// A Covers is the answer of covers.
type Covers struct {
	Subject
	Size        int              `json:"size"`
	Exact       bool             `json:"exact"`
	Assumes     []string         `json:"assumes"`
	Covers      []coverReport    `json:"covers"`
	Quotients   []quotientReport `json:"quotients"`
	Complete    bool             `json:"quotients_complete"`
	Certificate string           `json:"certificate,omitempty"`

	selmer    *Selmer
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

// NewCovers returns the report on the covers of a set.
func NewCovers(s *Selmer, d prover.Covers) Covers {
	s.Cached = false // the text must not depend on the cache
	c := Covers{Subject: s.Subject, Size: s.Size, Exact: s.Exact, Assumes: s.Assumes, Covers: []coverReport{},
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

func (c Covers) in(language codeout.Language) code {
	return code{c.Subject, language.Covers(c.Label, c.model, c.selmer.Set, c.described)}
}

func (c Covers) Text() string {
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
	case len(c.Quotients) == 0 && c.Size > 0 && c.model.Genus() > 1:
		text.WriteString("\nThere is no quotient of genus 1 over this field.\n")
	}
	return text.String()
}

func (c coverReport) Text() string {
	d := c.cover
	var text strings.Builder
	text.WriteString(Line("coordinates", strings.Join(d.Coordinates, ", ")))
	name := "quadrics"
	for _, q := range c.Quadrics {
		text.WriteString(Line(name, q+" = 0"))
		name = ""
	}
	return text.String() + Line("map", "x = -Q0/Q1") + Line("", "y = "+strings.ReplaceAll(d.Y, "X", "x")) +
		Line("where", "Q0 = "+d.Q0) + Line("", "Q1 = "+d.Q1) + Line("", "N = the norm of "+d.U)
}

func (q quotientReport) Text() string {
	over := "the base field"
	if q.Over != "" {
		over = fmt.Sprintf("the extension of degree %d where %s = 0", q.Degree, q.Over)
	}
	var text strings.Builder
	text.WriteString(Line("over", over) + Line("factors", "G = "+q.Factor) + Line("", "H = "+q.Cofactor))
	for i, t := range q.Twists {
		text.WriteString(Line(fmt.Sprint("cover ", i+1), "gamma = "+t.Gamma))
		if t.SameAs != i {
			text.WriteString(Line("", fmt.Sprint("the same as for cover ", t.SameAs+1, ", modulo squares")))
		} else {
			text.WriteString(Line("", "E:  y^2 = gamma*G = "+t.E) + Line("", "E': y^2 = gamma*H = "+t.EPrime))
		}
	}
	return text.String()
}
