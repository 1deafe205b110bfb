package main

import (
	"context"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/internal/batch"
)

func init() { register(mergeCommand) }

// mergers holds, by the name of a command, what prints its shards' results as
// the single run would have. A command that records with newRecorder adds its
// own in an init function, and reads them with batch.Results.
var mergers = map[string]func(context.Context, *run, *batch.Shards) error{}

func mergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "join the shards of a batch or a census into the single run's result",
		ArgsUsage: "[DIR | RECORD]...",
		Description: "Prints what one run would have printed, and adds the shards' caches to the cache.\n" +
			"If a shard is missing, cut short or from another run, it is named and nothing is merged.\n\n" +
			"Example:\n" +
			"   twocover prove --input curves.txt --shard 1/2 --shard-dir run\n" +
			"   twocover prove --input curves.txt --shard 2/2 --shard-dir run\n" +
			"   twocover merge run",
		Action: action(merge),
	}
}

func merge(ctx context.Context, r *run) error {
	paths := r.flags.Args().Slice()
	if len(paths) == 0 {
		dir, err := r.shardDir()
		if err != nil {
			return err
		}
		paths = []string{dir}
	}
	shards, err := batch.OpenShards(paths)
	if err != nil {
		return err
	}
	merger := mergers[shards.Run.Command]
	if merger == nil {
		return fmt.Errorf("the shards are of a command %q, which this twocover cannot merge", shards.Run.Command)
	}
	return merger(ctx, r, shards)
}
