package run

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/shard"
)

// Merge prints the results of the shards that the arguments name, as the single
// run would have. A command that is not made by Ask, and calls NewRecorder
// itself, has what prints them in printers, under its name.
func (r *Run) Merge(ctx context.Context, printers map[string]func(*Run, *shard.Shards) error) error {
	paths := r.Flags.Args().Slice()
	if len(paths) == 0 {
		dir, err := r.shardDir()
		if err != nil {
			return err
		}
		paths = []string{dir}
	}
	shards, err := shard.OpenAll(paths)
	if err != nil {
		return err
	}
	if err := r.mergeCaches(ctx, shards); err != nil {
		return err
	}
	if print := printers[shards.Run.Command]; print != nil {
		return print(r, shards)
	}
	if c := r.Flags.App.Command(shards.Run.Command); c == nil || cmdline.Find(c.Flags, "input") == nil {
		return fmt.Errorf("the shards are of a command %q, which this twocover cannot merge", shards.Run.Command)
	}
	p := newPrinter(r)
	for o, err := range shard.Results[output](shards) {
		if err := cmp.Or(err, ctx.Err(), p.add(o)); err != nil {
			return err
		}
	}
	return p.finish()
}

// mergeCaches adds the shards' caches to the user's. A fault in any is a warning,
// since the results do not depend on them.
func (r *Run) mergeCaches(ctx context.Context, shards *shard.Shards) error {
	for i, path := range shards.Paths {
		into := r.Cache()
		if into == nil {
			break
		}
		part := shard.Shard{Index: i + 1, Count: len(shards.Paths)}
		r.Progress.Stage(fmt.Sprint("merging the cache of shard ", part))
		err := r.copyCache(ctx, into, shardCache(filepath.Dir(path), part))
		if ctx.Err() != nil || into.Flush(ctx) != nil {
			break // closeCache warns of the second
		} else if err != nil {
			r.Notef("warning: the cache of shard %v is not fully merged: %v", part, err)
		}
	}
	r.Progress.Stop()
	return ctx.Err()
}

func (r *Run) copyCache(ctx context.Context, into *cache.Cache, dir string) error {
	from := r.OpenCache(dir)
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
