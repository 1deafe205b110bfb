package report

import (
	"fmt"
	"strings"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover"
)

// A Genus1 is the answer of genus1.
type Genus1 struct {
	Subject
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

// NewGenus1 returns the report on a result.
func NewGenus1(about Subject, result prover.Genus1Result) Genus1 {
	e := result.Curve
	g := Genus1{Subject: about, Size: len(result.Classes), SelmerRank: result.SelmerRank, TorsionRank: result.TorsionRank,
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

func (g Genus1) Kind() string {
	if g.RankLower == g.RankUpper {
		return fmt.Sprint("rank ", g.RankLower, ":")
	}
	return "rank not determined:"
}

func (g Genus1) Row() string {
	return g.Columns("rank "+between(g.RankLower, g.RankUpper), fmt.Sprint("Selmer rank ", g.SelmerRank),
		"Sha[2] rank "+between(g.ShaLower, g.ShaUpper), assumption(g.Assumes))
}

func between(lower, upper int) string {
	if lower == upper {
		return fmt.Sprint(lower)
	}
	return fmt.Sprint(lower, " to ", upper)
}

func (g Genus1) Text() string {
	var text strings.Builder
	text.WriteString(g.heading())
	if g.Jacobian != "" {
		text.WriteString(Line("Jacobian", "y^2 = "+g.Jacobian+", to which all that follows refers"))
	}
	assumes := "nothing"
	if len(g.Assumes) > 0 {
		assumes = strings.Join(g.Assumes, ", ") + ", for the size of the group and the upper bounds; --certify removes it"
	}
	text.WriteString(Line("2-Selmer", fmt.Sprintf("rank %d, size %d", g.SelmerRank, g.Size)) +
		Line("2-torsion", fmt.Sprint("rank ", g.TorsionRank)) +
		Line("rank", between(g.RankLower, g.RankUpper)) +
		Line("Sha[2]", "rank "+between(g.ShaLower, g.ShaUpper)) +
		Line("assumes", assumes) +
		Line("classes", "in t, where "+g.modulus+" = 0; their numbers add by XOR"))
	for i, class := range g.Classes {
		fmt.Fprintf(&text, "\nClass %d, delta = %s\n%s", i, class.Delta, class.Text())
	}
	if g.ShaLower > 0 {
		text.WriteString("\nSha is not trivial. That needs no hypothesis.\n")
	}
	return text.String()
}

func (c classReport) Text() string {
	meaning := "undecided: " + c.Reason
	switch {
	case c.Outcome == prover.Descent:
		meaning = "descent: no point, so this is a non-zero element of Sha"
	case len(c.Point) == 3:
		meaning = fmt.Sprintf("point: %v, over the origin", c.QuarticPoint)
	case c.Outcome == prover.Point:
		meaning = fmt.Sprintf("point: %v, over %v", c.QuarticPoint, c.Point)
	}
	return Line("quartic", "y^2 = "+c.Quartic) + Line("outcome", meaning) + Line("certificate", Printable(c.Certificate))
}
