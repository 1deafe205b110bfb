package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/internal/batch"
)

func init() { register(mergeCommand) }

// mergers holds, by the name of a command, what prints its shards' results as
// the single run would have. A command that records with newRecorder adds its
// own in an init function, and reads them with batch.Results. A command that
// uses eachCurve needs none.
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
	if err := r.mergeCaches(ctx, shards); err != nil {
		return err
	}
	if merger := mergers[shards.Run.Command]; merger != nil {
		return merger(ctx, r, shards)
	}
	if c := r.flags.App.Command(shards.Run.Command); c == nil || findFlag(c.Flags, "input") == nil {
		return fmt.Errorf("the shards are of a command %q, which this twocover cannot merge", shards.Run.Command)
	}
	p := newPrinter(r)
	for o, err := range batch.Results[output](shards) {
		if err := cmp.Or(err, ctx.Err(), p.add(o)); err != nil {
			return err
		}
	}
	return p.finish()
}

// mergeCaches adds the shards' caches to the user's. A fault in any is a warning,
// since the results do not depend on them.
func (r *run) mergeCaches(ctx context.Context, shards *batch.Shards) error {
	for i, path := range shards.Paths {
		into := r.usableCache()
		if into == nil {
			break
		}
		shard := batch.Shard{Index: i + 1, Count: len(shards.Paths)}
		r.progress.Stage(fmt.Sprint("merging the cache of shard ", shard))
		err := r.copyCache(ctx, into, shardCache(filepath.Dir(path), shard))
		if ctx.Err() != nil || into.Flush(ctx) != nil {
			break // closeCache warns of the second
		} else if err != nil {
			r.notef("warning: the cache of shard %v is not fully merged: %v", shard, err)
		}
	}
	r.progress.Stop()
	return ctx.Err()
}

func (r *run) copyCache(ctx context.Context, into *cache.Cache, dir string) error {
	from := cache.Open(dir, cache.Options{Warn: r.warnOfDamage})
	defer from.Close()
	reader, writer := io.Pipe()
	defer reader.Close()
	go func() {
		_, err := from.Export(ctx, writer)
		writer.CloseWithError(err)
	}()
	var rejected error
	_, err := into.Import(ctx, reader, func(_ int, err error) { rejected = fmt.Errorf("an entry is left out: %w", err) })
	return cmp.Or(err, rejected)
}
