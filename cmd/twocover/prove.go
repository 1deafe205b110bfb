package main

import (
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/prover"
)

func init() { register(proveCommand) }

func proveCommand() *cli.Command {
	return &cli.Command{
		Name:      "prove",
		Usage:     "decide whether a curve has rational points, with a certificate",
		ArgsUsage: "CURVE | --input FILE",
		Description: "Searches for points, tests local solubility, then descends. The outcome is point,\n" +
			"local, descent or undecided. Each but the last has a verified certificate.\n\n" +
			"Example:\n" +
			"   twocover prove 'y^2 = 2x^6 + x + 2' -o c.cbor\n" +
			"   twocover prove '-x^6 + 3' --twists -50..50\n" +
			"   twocover prove --input curves.txt --out certificates --json",
		Flags: slices.Concat(certificateFlags(), batchFlags(), []cli.Flag{
			&cli.BoolFlag{Name: "certify", Usage: "has no effect: no verdict of prove rests on GRH", DisableDefaultText: true},
			&cli.BoolFlag{Name: "retry", Usage: "try again where the cache says undecided", DisableDefaultText: true},
		}),
		Action: action(prove),
	}
}

func prove(ctx context.Context, r *run) error {
	if err := r.prepareCertificates(); err != nil {
		return err
	}
	p := prover.New(r.options)
	return r.eachCurve(ctx, task{prefetch: true, answer: func(ctx context.Context, it item) (report, error) {
		result, cached, err := r.decide(ctx, p, it)
		if err != nil {
			return nil, err
		}
		v := newVerdictReport(it, result, cached)
		v.Certificate, err = r.saveCertificate(it, "", result.Certificate)
		return v, err
	}})
}

// decide returns the verdict on a curve, from the cache or else from p, which
// must have the run's options. The verdict is in the cache after the next commit.
func (r *run) decide(ctx context.Context, p *prover.Prover, it item) (_ prover.Result, cached bool, _ error) {
	e, found := r.lookUp(ctx, func(c *cache.Cache) (cache.Entry, error) { return c.Get(ctx, it.curve) })
	if e, ok := r.answers(e); found && ok {
		r.addLabels(e, it)
		return resultOf(e), !e.Recent, nil
	}
	result, err := p.Prove(ctx, it.curve)
	if err != nil {
		return result, false, err
	}
	e = cache.Entry{Curve: it.curve, Labels: it.labels(), Certificate: result.Certificate}
	if result.Outcome == prover.Undecided {
		e.Attempts = []cache.Attempt{{Effort: r.effort(), Reason: result.Reason}}
		if result.TimedOut {
			e.Attempts[0].Timeout = r.options.Timeout
		}
	}
	r.remember(e)
	return result, false, nil
}

// answers reports whether an entry may stand for a fresh run, and leaves in it
// only the attempts that do.
func (r *run) answers(e cache.Entry) (cache.Entry, bool) {
	if e.Outcome != cache.Undecided {
		// Another model's proof may show another point. What a batch prints must not
		// depend on which of its jobs came first, or on how it is sharded.
		return e, !e.Moved || !e.Recent && r.shard.Count == 0
	}
	e.Attempts = slices.DeleteFunc(e.Attempts, func(a cache.Attempt) bool { return !a.Covers(r.effort(), r.options.Timeout) })
	// A point search on one model says little of another.
	return e, len(e.Attempts) > 0 && !e.Moved && !r.flags.Bool("retry")
}
