package question

import (
	"context"
	"fmt"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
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
	choice, err := prover.ParseQuotientChoice(ctx, options.Field, over, factor)
	if err != nil && ctx.Err() == nil {
		err = exit.Usage(err)
	}
	selmer := Selmer(r, language, nil)
	return run.Question{
		Language: language, Settings: selmer.Settings + fmt.Sprintf(" --over=%q --factor=%q", over, factor),
		Solve: func(ctx context.Context, it run.Item) (_ report.Report, _ cache.Entry, err error) {
			if err := choice.Check(it.Curve); err != nil {
				return nil, cache.Entry{}, exit.Usage(err)
			}
			result, e, errSet := r.Resolve(ctx, selmer, it)
			s, ok := result.(*report.Selmer)
			if !ok {
				return nil, cache.Entry{}, errSet
			} else if errSet == nil {
				s.Certificate, errSet = r.SaveCertificate(it, selmer.Suffix, e.Certificate)
			}
			d, err := r.Prover.Covers(ctx, it.Curve, s.Set.Classes, choice)
			if err != nil {
				return nil, cache.Entry{}, err
			}
			return report.NewCovers(s, d), cache.Entry{}, errSet
		},
	}, err
}
