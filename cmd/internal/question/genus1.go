package question

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/prover"
)

// Genus1 asks for the first and the second 2-descent on a curve of genus 1, starting from
// the user's points. Certificates are made only if they are to be written.
func Genus1(r *run.Run, points []string, rankCertificate bool) run.Question {
	settings := fmt.Sprintf("--certify=%t", r.Options.Certify)
	if rankCertificate {
		settings += " --rank-certificate"
	}
	return run.Question{
		KeepsTime: true, Settings: settings,
		Solve: func(ctx context.Context, it run.Item) (report.Report, cache.Entry, error) {
			known, err := readPoints(it, points)
			if err != nil {
				return nil, cache.Entry{}, err
			}
			result, err := r.Prover.Genus1With(ctx, it.Curve, prover.Genus1Options{Points: known, QuarticCertificates: r.WantsCertificates(), RankCertificate: rankCertificate})
			if errors.Is(err, prover.ErrGenus) {
				err = exit.Usagef("%w; for such a curve use prove, selmer or covers", err)
			} else if errors.Is(err, prover.ErrNoPoint) && len(known) > 0 {
				err = exit.Usagef("--point: %w", err)
			}
			if err != nil {
				return nil, cache.Entry{}, err
			}
			g := newGenus1Report(it.Subject(), result)
			return g, cache.Entry{}, saveCertificates(ctx, r, it, result, g)
		},
	}
}

var origin = regexp.MustCompile(`^\s*[(\[]\s*0\s*:\s*1\s*:\s*0\s*[)\]]\s*$`)

// readPoints reads --point. On a cubic, (X : Y : Z) may be in the ordinary plane, as other
// programs print it, or in the weighted one.
func readPoints(it run.Item, texts []string) (points []certificate.Point, _ error) {
	c, k := it.Curve, nf.New(it.Curve.Field)
	cubic := len(k.CompleteSquare(c.F, c.H)) == 4
	for _, text := range texts {
		if cubic && origin.MatchString(text) {
			continue
		}
		inA := it.InA(text)
		p, err := syntax.ParsePoint(inA, k, 1)
		if err != nil {
			return nil, exit.Usagef("--point %s: %w", syntax.Quote(text), err)
		}
		if cubic && p.Infinite {
			continue
		}
		holds := func(y nf.Elem) bool { return nf.Equal(k.Mul(y, nf.Add(y, k.Eval(c.H, p.X))), k.Eval(c.F, p.X)) }
		if colon := strings.LastIndex(inA, ":"); cubic && colon >= 0 {
			last := strings.TrimSpace(inA[colon+1:])
			if z, err := syntax.ParsePoint(last[:max(len(last)-1, 0)], k, 1); err == nil && holds(k.Mul(p.Y, z.X)) {
				p.Y = k.Mul(p.Y, z.X)
			}
		}
		if p.HasY && !p.Infinite && !holds(p.Y) {
			return nil, exit.Usagef("--point %s is %w", syntax.Quote(text), prover.ErrNoPoint)
		}
		points = append(points, certificate.Point{Infinite: p.Infinite, X: p.X, Y: p.Y})
	}
	return points, nil
}

// saveCertificates caches those of the empty quartics, writes them and that of the rank
// where the user asked, and notes the paths in the report.
func saveCertificates(ctx context.Context, r *run.Run, it run.Item, result prover.Genus1Result, g genus1Report) (err error) {
	var sequence []byte
	var empty []int
	for i, class := range result.Classes {
		if class.Certificate != nil {
			r.Remember(ctx, cache.Entry{Curve: class.Quartic, Certificate: class.Certificate})
			sequence, empty = append(sequence, class.Certificate...), append(empty, i)
		}
	}
	var rank []byte
	if result.Proof != nil {
		rank = result.Proof.Certificate
	}
	if !r.Flags.IsSet("out") {
		path, err := r.SaveCertificate(it, "", append(sequence, rank...))
		if rank != nil {
			g.Proof.Certificate = path
		}
		for _, i := range empty {
			g.Classes[i].Certificate = path
		}
		return err
	}
	for _, i := range empty {
		if g.Classes[i].Certificate, err = r.SaveCertificate(it, fmt.Sprint(".class", i), result.Classes[i].Certificate); err != nil {
			return err
		}
	}
	if rank != nil {
		g.Proof.Certificate, err = r.SaveCertificate(it, ".rank", rank)
	}
	return err
}

// A genus1Report is the answer of genus1.
type genus1Report struct {
	report.Subject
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
	Proof       *proofReport  `json:"rank_certificate,omitempty"`

	modulus string // of t
}

// A proofReport says what the certificate of the rank proves, or why there is none.
type proofReport struct {
	*provedBounds
	Reason      string `json:"reason,omitempty"`
	Certificate string `json:"certificate,omitempty"`
}

type provedBounds struct {
	Lower   int      `json:"rank_lower"`
	Upper   int      `json:"rank_upper"`
	Assumes []string `json:"assumes"`
}

func (p *proofReport) Text() string {
	switch {
	case p == nil:
		return ""
	case p.provedBounds == nil:
		return report.Line("certified", "nothing: "+report.Printable(p.Reason))
	}
	proved := "rank " + between(p.Lower, p.Upper)
	if len(p.Assumes) > 0 {
		proved += ", under " + strings.Join(p.Assumes, ", ")
	}
	return report.Line("certified", proved) + report.Line("certificate", report.Printable(p.Certificate))
}

type classReport struct {
	Delta        string             `json:"delta"`
	Quartic      string             `json:"quartic"`
	Outcome      prover.Outcome     `json:"outcome"`
	QuarticPoint report.Coordinates `json:"quartic_point,omitempty"`
	Point        report.Coordinates `json:"point,omitempty"`
	Reason       string             `json:"reason,omitempty"`
	Certificate  string             `json:"certificate,omitempty"`
}

func newGenus1Report(about report.Subject, result prover.Genus1Result) genus1Report {
	e := result.Curve
	g := genus1Report{Subject: about, Size: len(result.Classes), SelmerRank: result.SelmerRank, TorsionRank: result.TorsionRank,
		RankLower: result.RankLower, RankUpper: result.RankUpper, ShaLower: result.ShaLower, ShaUpper: result.ShaUpper,
		Assumes: append([]string{}, result.Assumes...), modulus: nf.FormatPoly(nf.New(e.Field).CompleteSquare(e.F, e.H), "t")}
	if result.Jacobian {
		g.Jacobian = e.String()
	}
	if p := result.Proof; p != nil {
		if g.Proof = (&proofReport{Reason: p.Reason}); p.Certificate != nil {
			g.Proof.provedBounds = &provedBounds{p.Lower, p.Upper, p.Assumes}
		}
	}
	for _, class := range result.Classes {
		c := classReport{Delta: nf.FormatPoly(class.Delta, "t"), Quartic: class.Quartic.String(), Outcome: class.Outcome, Reason: class.Reason}
		if class.Outcome == prover.Point {
			c.QuarticPoint, c.Point = report.CoordinatesOf(class.QuarticPoint), report.CoordinatesOf(class.Point)
		}
		g.Classes = append(g.Classes, c)
	}
	return g
}

func (g genus1Report) Kind() string { return rankKind(g.RankLower, g.RankUpper) }

func rankKind(lower, upper int) string {
	if lower == upper {
		return fmt.Sprint("rank ", lower, ":")
	}
	return "rank not determined:"
}

func (g genus1Report) Row() string {
	return g.Columns("rank "+between(g.RankLower, g.RankUpper), fmt.Sprint("Selmer rank ", g.SelmerRank),
		"Sha[2] rank "+between(g.ShaLower, g.ShaUpper), report.Assumption(g.Assumes))
}

func between(lower, upper int) string {
	if lower == upper {
		return fmt.Sprint(lower)
	}
	return fmt.Sprint(lower, " to ", upper)
}

func (g genus1Report) Text() string {
	var text strings.Builder
	text.WriteString(g.Heading())
	if g.Jacobian != "" {
		text.WriteString(report.Line("Jacobian", "y^2 = "+g.Jacobian+", to which all that follows refers"))
	}
	assumes := "nothing"
	if len(g.Assumes) > 0 {
		assumes = strings.Join(g.Assumes, ", ") + ", for the size of the group and the upper bounds; --certify removes it"
	}
	text.WriteString(report.Line("2-Selmer", fmt.Sprintf("rank %d, size %d", g.SelmerRank, g.Size)) +
		report.Line("2-torsion", fmt.Sprint("rank ", g.TorsionRank)) +
		report.Line("rank", between(g.RankLower, g.RankUpper)) +
		report.Line("Sha[2]", "rank "+between(g.ShaLower, g.ShaUpper)) +
		report.Line("assumes", assumes) + g.Proof.Text() +
		report.Line("classes", "in t, where "+g.modulus+" = 0; their numbers add by XOR"))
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
	return report.Line("quartic", "y^2 = "+c.Quartic) + report.Line("outcome", meaning) + report.Line("certificate", report.Printable(c.Certificate))
}
