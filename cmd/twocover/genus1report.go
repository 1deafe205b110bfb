package main

import (
	"fmt"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover"
)

// A genus1Report is the answer of genus1.
type genus1Report struct {
	subject
	Jacobian    string        `json:"jacobian,omitempty"`
	Size        int           `json:"size"`
	SelmerRank  int           `json:"selmer_rank"`
	TorsionRank int           `json:"two_torsion_rank"`
	RankLower   int           `json:"rank_lower"`
	RankUpper   int           `json:"rank_upper"`
	ShaLower    int           `json:"sha2_rank_lower"`
	ShaUpper    int           `json:"sha2_rank_upper"`
	Assumes     []string      `json:"assumes"`
	Classes     []classReport `json:"classes"`

	modulus string // of t
}

type classReport struct {
	Delta        string         `json:"delta"`
	Quartic      string         `json:"quartic"`
	Outcome      prover.Outcome `json:"outcome"`
	QuarticPoint coordinates    `json:"quartic_point,omitempty"`
	Point        coordinates    `json:"point,omitempty"`
	Reason       string         `json:"reason,omitempty"`
	Certificate  string         `json:"certificate,omitempty"`
}

func newGenus1Report(it item, result prover.Genus1Result) genus1Report {
	e := result.Curve
	g := genus1Report{subject: it.subject(), Size: len(result.Classes), SelmerRank: result.SelmerRank, TorsionRank: result.TorsionRank,
		RankLower: result.RankLower, RankUpper: result.RankUpper, ShaLower: result.ShaLower, ShaUpper: result.ShaUpper,
		Assumes: append([]string{}, result.Assumes...), modulus: nf.FormatPoly(nf.New(e.Field).CompleteSquare(e.F, e.H), "t")}
	if result.Jacobian {
		g.Jacobian = e.String()
	}
	for _, class := range result.Classes {
		c := classReport{Delta: nf.FormatPoly(class.Delta, "t"), Quartic: class.Quartic.String(), Outcome: class.Outcome, Reason: class.Reason}
		if class.Outcome == prover.Point {
			c.QuarticPoint, c.Point = coordinatesOf(class.QuarticPoint), coordinatesOf(class.Point)
		}
		g.Classes = append(g.Classes, c)
	}
	return g
}

func (g genus1Report) kind() string {
	if g.RankLower == g.RankUpper {
		return fmt.Sprint("rank ", g.RankLower, ":")
	}
	return "rank not determined:"
}

func (g genus1Report) row() string {
	assumes := ""
	if len(g.Assumes) > 0 {
		assumes = "assumes " + strings.Join(g.Assumes, ", ")
	}
	return g.columns("rank "+between(g.RankLower, g.RankUpper), fmt.Sprint("Selmer rank ", g.SelmerRank),
		"Sha[2] rank "+between(g.ShaLower, g.ShaUpper), assumes)
}

func between(lower, upper int) string {
	if lower == upper {
		return fmt.Sprint(lower)
	}
	return fmt.Sprint(lower, " to ", upper)
}

func (g genus1Report) text() string {
	var text strings.Builder
	text.WriteString(g.heading())
	if g.Jacobian != "" {
		text.WriteString(field("Jacobian", "y^2 = "+g.Jacobian+", to which all that follows refers"))
	}
	assumes := "nothing"
	if len(g.Assumes) > 0 {
		assumes = strings.Join(g.Assumes, ", ") + ", for the size of the group and the upper bounds; --certify removes it"
	}
	text.WriteString(field("2-Selmer", fmt.Sprintf("rank %d, size %d", g.SelmerRank, g.Size)) +
		field("2-torsion", fmt.Sprint("rank ", g.TorsionRank)) +
		field("rank", between(g.RankLower, g.RankUpper)) +
		field("Sha[2]", "rank "+between(g.ShaLower, g.ShaUpper)) +
		field("assumes", assumes) +
		field("classes", "in t, where "+g.modulus+" = 0; their numbers add by XOR"))
	for i, class := range g.Classes {
		fmt.Fprintf(&text, "\nClass %d, delta = %s\n%s", i, class.Delta, class.text())
	}
	if g.ShaLower > 0 {
		text.WriteString("\nSha is not trivial. That needs no hypothesis.\n")
	}
	return text.String()
}

func (c classReport) text() string {
	meaning := "undecided: " + c.Reason
	switch {
	case c.Outcome == prover.Descent:
		meaning = "descent: no point, so this is a non-zero element of Sha"
	case len(c.Point) == 3:
		meaning = fmt.Sprintf("point: %v, over the origin", c.QuarticPoint)
	case c.Outcome == prover.Point:
		meaning = fmt.Sprintf("point: %v, over %v", c.QuarticPoint, c.Point)
	}
	return field("quartic", "y^2 = "+c.Quartic) + field("outcome", meaning) + field("certificate", printable(c.Certificate))
}
