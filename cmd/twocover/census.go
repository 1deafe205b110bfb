package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cmd/internal/census"
	"github.com/twocover/twocover/corpus"
	"github.com/twocover/twocover/internal/batch"
	"github.com/twocover/twocover/prover"
)

func init() {
	register(censusCommand)
	mergers["census"] = mergeCensus
}

func censusCommand() *cli.Command {
	return &cli.Command{
		Name:      "census",
		Usage:     "count the outcomes on all curves up to a height, or on a sample",
		ArgsUsage: "--genus G --height D",
		Description: "Takes one model from each isomorphism class of the curves y^2 = f(x) over Q whose\n" +
			"coefficients are integers from -D to D, or else random models, and proves each.\n\n" +
			"Example:\n" +
			"   twocover census --genus 2 --height 1..2\n" +
			"   twocover census --genus 2 --height 1..10,20,50 --sample 1000 --plot shares.svg",
		Flags: slices.Concat([]cli.Flag{
			&cli.IntFlag{Name: "genus", Usage: "take curves of genus `G`", Value: 2, Base: 10},
			&cli.StringFlag{Name: "height", Usage: "bound the coefficients by `D`; 1..20,50 gives a row for each"},
			&cli.Int64Flag{Name: "sample", Usage: "draw `N` random models at each height", DefaultText: "take every class", Base: 10},
			&cli.Uint64Flag{Name: "seed", Usage: "draw the sample from the seed `S`", Value: 1, Base: 10},
			&cli.StringFlag{Name: "plot", Usage: "draw the four shares against the height in the SVG `FILE`", TakesFile: true},
			&cli.StringFlag{Name: "rows", Usage: "prove nothing: --plot the --json output of earlier runs, in `FILE`", TakesFile: true},
			&cli.BoolFlag{Name: "list", Usage: "prove nothing: print the curves, with their names", DisableDefaultText: true},
			&cli.StringFlag{Name: "out", Usage: "write each certificate to a file of its own in `DIR`", TakesFile: true},
			&cli.BoolFlag{Name: "retry", Usage: "try again where the cache says undecided", DisableDefaultText: true},
		}, shardFlags()),
		Action: action(runCensus),
	}
}

// censusConflicts lists the options that make no sense beside another.
var censusConflicts = [][]string{
	{"rows", "genus", "height", "sample", "seed", "list", "out", "shard"},
	{"list", "plot", "out"},
}

func runCensus(ctx context.Context, r *run) error {
	if err := r.checkCensusFlags(); err != nil {
		return err
	}
	if r.flags.IsSet("rows") {
		return r.plotSavedRows()
	}
	plan, err := censusPlan(r.flags)
	if err != nil {
		return err
	}
	entries, err := plan.Entries()
	if errors.Is(err, corpus.ErrTooMany) {
		return usagef("%w; estimate the shares with --sample N", err)
	} else if err != nil {
		return usageError{err}
	}
	entries = batch.Select(r.shard, entries)
	if r.flags.Bool("list") {
		return r.listCensus(ctx, plan, entries)
	}
	if err := r.prepareCertificates(); err != nil {
		return err
	}
	table := &censusTable{run: r}
	if table.recorder, err = newRecorder[census.Row](r, plan.String()); err != nil {
		return err
	} else if table.recorder != nil {
		defer table.recorder.Close()
	}
	if err := r.countCensus(ctx, plan, entries, table); err != nil {
		return err
	}
	return table.finish()
}

func (r *run) checkCensusFlags() error {
	switch {
	case r.flags.NArg() > 0:
		return usagef("census takes no argument such as %q; give --genus G --height D", r.flags.Args().First())
	case r.flags.String("field") != "":
		return usagef("the census is over Q: leave out --field")
	case r.flags.IsSet("plot") && r.shard.Count > 0:
		return usagef("a shard cannot --plot; afterwards, run: twocover merge DIR --json | twocover census --rows - --plot FILE")
	case r.flags.IsSet("rows") && !r.flags.IsSet("plot"):
		return usagef("--rows needs --plot FILE")
	}
	for _, names := range censusConflicts {
		if i := slices.IndexFunc(names[1:], r.flags.IsSet); i >= 0 && r.flags.IsSet(names[0]) {
			return usagef("--%s does not go with --%s", names[0], names[1+i])
		}
	}
	return r.checkPlotPath()
}

func censusPlan(c *cli.Context) (plan census.Plan, err error) {
	plan = census.Plan{Genus: c.Int("genus"), Sample: c.Int64("sample"), Seed: c.Uint64("seed")}
	switch {
	case !c.IsSet("height"):
		return plan, usagef("give the bound on the coefficients, such as --height 2")
	case c.IsSet("sample") && (plan.Sample < 1 || plan.Sample > census.MaxSample):
		return plan, usagef("--sample must be from 1 to %d", int64(census.MaxSample))
	case c.IsSet("seed") && !c.IsSet("sample"):
		return plan, usagef("--seed needs --sample N")
	}
	if plan.Heights, err = census.ParseHeights(c.String("height")); err != nil {
		return plan, usagef("--height %w", err)
	}
	return plan, nil
}

// A listedCurve is a line that "prove --input" reads.
type listedCurve struct{ subject }

func (c listedCurve) text() string { return c.columns() }

func (r *run) listCensus(ctx context.Context, plan census.Plan, entries iter.Seq[census.Entry]) error {
	for e := range entries {
		it := item{label: plan.Name(e.Position), curve: e.Curve}
		if err := errors.Join(context.Cause(ctx), r.print(listedCurve{it.subject()})); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) countCensus(ctx context.Context, plan census.Plan, entries iter.Seq[census.Entry], table *censusTable) error {
	r.progress.Expect(r.shard.Share(plan.Size()))
	p, tally := prover.New(r.options), census.NewTally(plan)
	err := batch.Stream[census.Entry, census.Verdict]{
		Jobs:  r.jobs,
		Spill: true,
		Prepare: func(ctx context.Context, group []census.Entry) {
			curves := make([]arith.Curve, len(group))
			for i, e := range group {
				curves[i] = e.Curve
			}
			r.prefetch(ctx, curves)
		},
		Work: func(ctx context.Context, e census.Entry) (census.Verdict, error) {
			return r.decideEntry(ctx, p, plan, e)
		},
		Emit: func(group []census.Verdict) error {
			var rows []census.Row
			for _, v := range group {
				rows = append(rows, tally.Count(v)...)
			}
			return table.add(rows)
		},
	}.Run(ctx, entries)
	if err != nil {
		return err
	}
	r.progress.Stop()
	return table.add(tally.Finish())
}

// decideEntry works on one curve. A failure of the prover is counted, and does
// not end the census.
func (r *run) decideEntry(ctx context.Context, p *prover.Prover, plan census.Plan, e census.Entry) (census.Verdict, error) {
	name := func() string { return fmt.Sprint(plan.Name(e.Position), ": ", e.Curve) }
	defer r.progress.Begin(name)()
	result, _, err := r.decide(ctx, p, item{curve: e.Curve})
	if ctx.Err() != nil {
		return census.Verdict{}, context.Cause(ctx)
	}
	if err != nil {
		r.notef("%s: %v", name(), err)
		return census.Verdict{Position: e.Position}, nil
	}
	if r.wantsCertificates() {
		_, err = r.saveCertificate(item{label: plan.Name(e.Position), curve: e.Curve}, "_"+string(result.Outcome), result.Certificate)
	}
	return census.Verdict{Position: e.Position, Outcome: result.Outcome, TimedOut: result.TimedOut}, err
}
