package question

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/prover"
)

// Rank asks for bounds on the rank of the Jacobian, starting from the user's divisors.
func Rank(r *run.Run, divisors []string, retry bool) run.Question {
	q := run.Question{Suffix: ".rank", KeepsTime: true, Settings: jacobianSettings(r)}
	if len(divisors) == 0 {
		q.Recall = func(ctx context.Context, c *cache.Cache, it run.Item) (report.Report, cache.Entry, error) {
			e, err := c.Find(ctx, it.Curve, cache.Rank, r.Options.Certify)
			// A certificate that was imported alone has no Selmer rank.
			if err != nil || !stands(r, &e, retry) || retry && e.Rank.SelmerRank < 0 {
				return nil, e, cmp.Or(err, cache.ErrMiss)
			}
			return Stored(it, e), e, nil
		}
	}
	q.Solve = func(ctx context.Context, it run.Item) (report.Report, cache.Entry, error) {
		known, err := readDivisors(it.Curve, divisors)
		if err != nil {
			return nil, cache.Entry{}, err
		}
		bounds, err := r.Prover.Rank(ctx, it.Curve, append(known, earlierDivisors(ctx, r, it)...)...)
		var result report.Report
		switch {
		case err == nil:
			result = newRankReport(it.Subject(), bounds)
		case errors.Is(err, errors.ErrUnsupported), errors.Is(err, prover.ErrNoDivisor):
			return nil, cache.Entry{}, exit.Usage(err)
		case errors.Is(err, prover.ErrOutOfReach):
			bounds = prover.RankBounds{SelmerRank: -1, Reason: err.Error()}
		case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil:
			bounds = prover.RankBounds{SelmerRank: -1, Reason: r.TimeoutReason(err), TimedOut: true}
		default:
			return nil, cache.Entry{}, err
		}
		if result == nil {
			result = report.NewVerdict(it.Subject(), prover.Result{Outcome: prover.Undecided, Reason: bounds.Reason})
		}
		// The cache drops the search if the bounds meet.
		return result, cache.Entry{Certificate: bounds.Certificate, Rank: &cache.RankNote{SelmerRank: bounds.SelmerRank}, Searches: search(r, bounds.Reason, bounds.TimedOut)}, nil
	}
	return q
}

// earlierDivisors returns those that the cache has from a run on this model, so that
// trying again loses none.
func earlierDivisors(ctx context.Context, r *run.Run, it run.Item) []certificate.Divisor {
	c := r.Cache()
	if c == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, run.LookUpTime)
	defer cancel()
	if e, err := c.Find(ctx, it.Curve, cache.Rank, false); err == nil && e.Outcome == cache.Rank && !e.Moved {
		if bounds := storedBounds(e); bounds.Jacobian == nil {
			return bounds.Divisors
		}
	}
	return nil
}

// storedBounds reads the divisors of an entry from its verified certificate.
func storedBounds(e cache.Entry) prover.RankBounds {
	s := e.Statement
	b := prover.RankBounds{Lower: s.RankLower, Upper: s.RankUpper, SelmerRank: e.Rank.SelmerRank, Assumes: s.Assumes}
	if b.Lower < b.Upper {
		b.Reason = cmp.Or(lastAttempt(e).Reason, "the certificate was imported without a reason")
	}
	cert, _ := certificate.Decode(e.Certificate)
	k, on := nf.New(e.Curve.Field), iso.Curve{F: e.Curve.F, H: e.Curve.H}
	if cert.Rank.Jacobian {
		on = iso.Curve{F: iso.Jacobian(k, k.CompleteSquare(on.F, on.H))}
		b.Jacobian = &arith.Curve{Field: e.Curve.Field, F: on.F}
	}
	if descent := cert.Rank.Elliptic; descent != nil {
		for _, point := range descent.Points {
			u, v := iso.PointDivisor(k, on.H, point.X, point.Y)
			b.Divisors = append(b.Divisors, certificate.Divisor{U: u, V: v})
		}
	}
	for _, d := range cert.Rank.Descent.Divisors {
		d.U, d.V = (*iso.Model)(cert.Rank.Descent.Model).Divisor(on, d.U, d.V)
		b.Divisors = append(b.Divisors, d)
	}
	return b
}

// readDivisors reads --divisor. The prover checks the affine part of each, and knows
// the points at infinity.
func readDivisors(curve arith.Curve, texts []string) (divisors []certificate.Divisor, _ error) {
	for _, text := range texts {
		d, err := syntax.ParseDivisor(text, nf.New(curve.Field), curve.Genus())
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
		field := "Q"
		if r.Field != "" {
			field = "Q(a)"
		}
		return text + fmt.Sprintf("%s Jacobian has rank %d over %s.\n", report.Under(r.Assumes, "The"), r.Lower, field)
	}
	return text + "The bounds do not meet: " + report.Printable(r.Reason) + ".\n"
}
