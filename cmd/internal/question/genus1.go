package question

import (
	"context"
	"errors"
	"fmt"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/prover"
)

// Genus1 asks for the first and the second 2-descent on a curve of genus 1.
func Genus1(r *run.Run) run.Question {
	return run.Question{
		KeepsTime: true, Settings: fmt.Sprintf("--certify=%t", r.Options.Certify),
		Solve: func(ctx context.Context, it run.Item) (report.Report, cache.Entry, error) {
			result, err := r.Prover.Genus1(ctx, it.Curve)
			if errors.Is(err, prover.ErrGenus) {
				err = exit.Usagef("%w; for such a curve use prove, selmer or covers", err)
			}
			if err != nil {
				return nil, cache.Entry{}, err
			}
			g := report.NewGenus1(it.Subject(), result)
			return g, cache.Entry{}, saveSha(r, it, result, g)
		},
	}
}

// saveSha caches the certificates of the empty quartics, writes them where the
// user asked, and notes the paths in the report.
func saveSha(r *run.Run, it run.Item, result prover.Genus1Result, g report.Genus1) error {
	var sequence []byte
	var empty []int
	for i, class := range result.Classes {
		if class.Outcome == prover.Descent {
			r.Remember(cache.Entry{Curve: class.Quartic, Certificate: class.Certificate})
			sequence, empty = append(sequence, class.Certificate...), append(empty, i)
		}
	}
	if !r.Flags.IsSet("out") {
		path, err := r.SaveCertificate(it, "", sequence)
		for _, i := range empty {
			g.Classes[i].Certificate = path
		}
		return err
	}
	for _, i := range empty {
		var err error
		if g.Classes[i].Certificate, err = r.SaveCertificate(it, fmt.Sprint(".class", i), result.Classes[i].Certificate); err != nil {
			return err
		}
	}
	return nil
}
