package main

import (
	"fmt"
	"strings"

	"github.com/twocover/twocover/prover"
)

// A coversReport is the answer of covers.
type coversReport struct {
	subject
	Size        int              `json:"size"`
	Exact       bool             `json:"exact"`
	Assumes     []string         `json:"assumes"`
	Covers      []coverReport    `json:"covers"`
	Quotients   []quotientReport `json:"quotients"`
	Complete    bool             `json:"quotients_complete"`
	Certificate string           `json:"certificate,omitempty"`

	selmer selmerReport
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

func newCoversReport(s selmerReport, d prover.Covers) coversReport {
	s.Cached = false // the text must not depend on the cache
	c := coversReport{subject: s.subject, Size: s.Size, Exact: s.Exact, Assumes: s.Assumes, Covers: []coverReport{},
		Quotients: []quotientReport{}, Complete: d.Complete, Certificate: s.Certificate, selmer: s}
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

func (c coversReport) text() string {
	var text strings.Builder
	text.WriteString(c.selmer.text())
	for i, cover := range c.Covers {
		fmt.Fprintf(&text, "\nCover %d, for delta = %s\n%s", i+1, cover.Delta, cover.text())
	}
	for i, q := range c.Quotients {
		fmt.Fprintf(&text, "\nQuotient %d, of genus %d and %d\n%s", i+1, q.Genus, q.CofactorGenus, q.text())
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

func (c coverReport) text() string {
	d := c.cover
	var text strings.Builder
	text.WriteString(field("coordinates", strings.Join(d.Coordinates, ", ")))
	name := "quadrics"
	for _, q := range c.Quadrics {
		text.WriteString(field(name, q+" = 0"))
		name = ""
	}
	return text.String() + field("map", "x = -Q0/Q1") + field("", "y = "+strings.ReplaceAll(d.Y, "X", "x")) +
		field("where", "Q0 = "+d.Q0) + field("", "Q1 = "+d.Q1) + field("", "N = the norm of "+d.U)
}

func (q quotientReport) text() string {
	over := "the base field"
	if q.Over != "" {
		over = fmt.Sprintf("the extension of degree %d where %s = 0", q.Degree, q.Over)
	}
	var text strings.Builder
	text.WriteString(field("over", over) + field("factors", "G = "+q.Factor) + field("", "H = "+q.Cofactor))
	for i, t := range q.Twists {
		text.WriteString(field(fmt.Sprint("cover ", i+1), "gamma = "+t.Gamma))
		if t.SameAs != i {
			text.WriteString(field("", fmt.Sprint("the same as for cover ", t.SameAs+1, ", modulo squares")))
		} else {
			text.WriteString(field("", "E:  y^2 = gamma*G = "+t.E) + field("", "E': y^2 = gamma*H = "+t.EPrime))
		}
	}
	return text.String()
}
