package question

import (
	"context"
	"errors"
	"fmt"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/prover"
)

// Rank asks for bounds on the rank of the Jacobian, starting from the user's divisors.
func Rank(r *run.Run, divisors []string, retry bool) run.Question {
	q := run.Question{Suffix: ".rank", KeepsTime: true, Settings: jacobianSettings(r)}
	q.Solve = func(ctx context.Context, it run.Item) (report.Report, cache.Entry, error) {
		known, err := readDivisors(it.Curve, divisors)
		if err != nil {
			return nil, cache.Entry{}, err
		}
		bounds, err := r.Prover.Rank(ctx, it.Curve, known...)
		e := cache.Entry{Certificate: bounds.Certificate}
		switch {
		case errors.Is(err, errors.ErrUnsupported), errors.Is(err, prover.ErrNoDivisor):
			return nil, e, exit.Usage(err)
		case errors.Is(err, prover.ErrOutOfReach):
			return report.NewVerdict(it.Subject(), prover.Result{Outcome: prover.Undecided, Reason: err.Error()}), e, nil
		case err != nil:
			return nil, e, err
		}
		return newRankReport(it.Subject(), bounds), e, nil
	}
	return q
}

// readDivisors reads --divisor. The prover checks the affine part of each, and knows
// the points at infinity.
func readDivisors(curve arith.Curve, texts []string) (divisors []certificate.Divisor, _ error) {
	for _, text := range texts {
		d, err := syntax.ParseDivisor(text, curve.Genus())
		if err == nil && d.Infinity != nil && !isAtInfinity(curve, *d.Infinity) {
			err = errors.New("the curve has no such rational point at infinity")
		}
		if err != nil {
			return nil, exit.Usagef("--divisor %s: %w", syntax.Quote(text), err)
		}
		if len(d.U) != 1 {
			divisors = append(divisors, certificate.Divisor{U: d.U, V: d.V})
		}
	}
	return divisors, nil
}

func isAtInfinity(curve arith.Curve, p syntax.Point) bool {
	k, weight := nf.New(curve.Field), curve.Genus()+1
	lead := nf.Coeff(k.CompleteSquare(curve.F, curve.H), 2*weight)
	if !p.HasY {
		return len(lead) == 0
	}
	if len(curve.H) > 0 {
		p.Y = nf.Add(nf.Add(p.Y, p.Y), nf.Coeff(curve.H, weight))
	}
	return nf.Equal(k.Mul(p.Y, p.Y), lead)
}

// A rankReport is the answer of rank.
type rankReport struct {
	report.Subject
	Lower      int         `json:"rank_lower"`
	Upper      int         `json:"rank_upper"`
	SelmerRank *int        `json:"selmer_rank,omitempty"`
	Divisors   [][2]string `json:"divisors"`
	Jacobian   string      `json:"jacobian,omitempty"`
	Assumes    []string    `json:"assumes"`
	Reason     string      `json:"reason,omitempty"`
	report.Source
}

func newRankReport(about report.Subject, b prover.RankBounds) *rankReport {
	r := &rankReport{Subject: about, Lower: b.Lower, Upper: b.Upper, Divisors: [][2]string{}, Assumes: append([]string{}, b.Assumes...), Reason: b.Reason}
	if b.SelmerRank >= 0 {
		r.SelmerRank = &b.SelmerRank
	}
	if b.Jacobian != nil {
		r.Jacobian = b.Jacobian.String()
	}
	for _, d := range b.Divisors {
		r.Divisors = append(r.Divisors, [2]string{nf.FormatPoly(d.U, "x"), nf.FormatPoly(d.V, "x")})
	}
	return r
}

func (r *rankReport) Kind() string { return rankKind(r.Lower, r.Upper) }

func (r *rankReport) Row() string {
	selmer := ""
	if r.SelmerRank != nil {
		selmer = fmt.Sprint("Selmer rank ", *r.SelmerRank)
	}
	return r.Columns("rank "+between(r.Lower, r.Upper), selmer, report.Assumption(r.Assumes))
}

func (r *rankReport) Text() string {
	text := r.Heading() + report.Line("rank", between(r.Lower, r.Upper)+r.CachedNote())
	if r.SelmerRank != nil {
		text += report.Line("2-Selmer", fmt.Sprint("rank ", *r.SelmerRank))
	}
	if r.Jacobian != "" {
		text += report.Line("Jacobian", "y^2 = "+r.Jacobian+", on which the divisors lie")
	}
	var divisors []string
	for _, d := range r.Divisors {
		divisors = append(divisors, "["+d[0]+", "+d[1]+"]")
	}
	text += report.Lines("divisors", divisors) + report.AssumesLine(r.Assumes) + report.Line("certificate", report.Printable(r.Certificate))
	if r.Lower == r.Upper {
		return text + fmt.Sprintf("%s Jacobian has rank %d over Q.\n", report.Under(r.Assumes, "The"), r.Lower)
	}
	return text + "The bounds do not meet: " + report.Printable(r.Reason) + ".\n"
}
