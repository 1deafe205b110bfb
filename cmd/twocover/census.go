package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/census"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/question"
	"github.com/twocover/twocover/cmd/internal/run"
)

func censusCommand() *cli.Command {
	return &cli.Command{
		Name:      "census",
		Usage:     "count the outcomes on all curves up to a height, or on a sample",
		ArgsUsage: "--genus G --height D",
		Description: "Takes one model from each isomorphism class of the curves y^2 = f(x) over Q whose\n" +
			"coefficients are integers from -D to D, or else random models, and proves each.\n\n" +
			"Example:\n" +
			"   twocover census --genus 2 --height 1..2 --sieve\n" +
			"   twocover census --genus 2 --height 1..10,20,50 --sample 1000 --plot shares.svg",
		Flags: slices.Concat([]cli.Flag{
			&cli.IntFlag{Name: "genus", Usage: "take curves of genus `G`", Value: 2, Base: 10},
			&cli.StringFlag{Name: "height", Usage: "bound the coefficients by `D`; 1..20,50 gives a row for each"},
			&cli.Int64Flag{Name: "sample", Usage: "draw `N` random models at each height", DefaultText: "take every class", Base: 10},
			&cli.Uint64Flag{Name: "seed", Usage: "draw the sample from the seed `S`", Value: 1, Base: 10},
			cmdline.Path("plot", "draw the shares against the height in the SVG `FILE`"),
			cmdline.Path("rows", "prove nothing: --plot the --json output of earlier runs, in `FILE`"),
			cmdline.Switch("list", "prove nothing: print the curves, with their names"),
			run.OutFlag(),
		}, sieveFlags(), run.ShardFlags()),
		Action: run.Action(runCensus),
	}
}

// censusConflicts lists the options that make no sense beside another.
var censusConflicts = [][]string{
	{"rows", "genus", "height", "sample", "seed", "list", "out", "shard", "sieve"},
	{"list", "plot", "out"},
}

func runCensus(ctx context.Context, r *run.Run) error {
	if err := checkCensusFlags(r); err != nil {
		return err
	}
	if r.Flags.IsSet("rows") {
		return census.PlotFile(r.Flags.String("rows"), r.Flags.String("plot"))
	}
	plan, err := censusPlan(r.Flags)
	if err != nil {
		return err
	}
	if r.Flags.Bool("list") {
		return census.List(ctx, r, plan)
	}
	return census.Run(ctx, r, plan, question.Prove(r, r.Flags.Bool("retry")), r.Flags.String("plot"))
}

func checkCensusFlags(r *run.Run) error {
	switch {
	case r.Flags.NArg() > 0:
		return exit.Usagef("census takes no argument such as %q; give --genus G --height D", r.Flags.Args().First())
	case r.Flags.String("field") != "":
		return exit.Usagef("the census is over Q: leave out --field")
	case r.Flags.IsSet("plot") && r.Shard.Count > 0:
		return exit.Usagef("a shard cannot --plot; afterwards, run: twocover merge DIR --json | twocover census --rows - --plot FILE")
	case r.Flags.IsSet("rows") && !r.Flags.IsSet("plot"):
		return exit.Usagef("--rows needs --plot FILE")
	}
	for _, names := range censusConflicts {
		if i := slices.IndexFunc(names[1:], r.Flags.IsSet); i >= 0 && r.Flags.IsSet(names[0]) {
			return exit.Usagef("--%s does not go with --%s", names[0], names[1+i])
		}
	}
	// What can be found of a bad --plot is found before the work, not after.
	if !r.Flags.IsSet("plot") {
		return nil
	}
	path := r.Flags.String("plot")
	if !strings.EqualFold(filepath.Ext(path), ".svg") {
		return exit.Usagef("--plot draws SVG, so %q must end in .svg", path)
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func censusPlan(c *cli.Context) (plan census.Plan, err error) {
	plan = census.Plan{Genus: c.Int("genus"), Sample: c.Int64("sample"), Seed: c.Uint64("seed"), Sieve: c.Bool("sieve")}
	switch {
	case !c.IsSet("height"):
		return plan, exit.Usagef("give the bound on the coefficients, such as --height 2")
	case c.IsSet("sample") && (plan.Sample < 1 || plan.Sample > census.MaxSample):
		return plan, exit.Usagef("--sample must be from 1 to %d", int64(census.MaxSample))
	case c.IsSet("seed") && !c.IsSet("sample"):
		return plan, exit.Usagef("--seed needs --sample N")
	}
	if plan.Heights, err = census.ParseHeights(c.String("height")); err != nil {
		return plan, exit.Usagef("--height %w", err)
	}
	return plan, nil
}
