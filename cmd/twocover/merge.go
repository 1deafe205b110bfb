package main

import (
	"context"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/census"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/shard"
)

func mergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "join the shards of a batch or a census into the single run's result",
		ArgsUsage: "[DIR | RECORD]...",
		Description: "Prints what one run would have printed, and adds the shards' caches to the cache.\n" +
			"If a shard is missing, cut short or from another run, it is named and nothing is merged.\n" +
			"If a certificate cannot be imported, that is said after the results, and the status is 1.\n\n" +
			"Example:\n" +
			"   twocover prove --input curves.txt --shard 1/2 --shard-dir run\n" +
			"   twocover prove --input curves.txt --shard 2/2 --shard-dir run\n" +
			"   twocover merge run",
		Action: run.Action(func(ctx context.Context, r *run.Run) error {
			return r.Merge(ctx, map[string]func(*run.Run, *shard.Shards) error{"census": census.Merge})
		}),
	}
}
