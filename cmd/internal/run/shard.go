package run

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/shard"
)

// ShardFlags are those of a command that can be divided among cluster tasks.
func ShardFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "shard", Usage: "do only part `I/N` of the work, for \"twocover merge\" to join; I counts from 1"},
		&cli.StringFlag{Name: "shard-dir", Usage: "keep each shard's record and cache in `DIR`", DefaultText: "shards in the cache folder", TakesFile: true},
	}
}

func (r *Run) readShard() (err error) {
	if r.Flags.IsSet("shard") {
		if r.Shard, err = shard.Parse(r.Flags.String("shard")); err != nil {
			return exit.Usagef("--shard %v", err)
		}
	} else if r.Flags.IsSet("shard-dir") {
		return exit.Usagef("--shard-dir needs --shard I/N")
	}
	return nil
}

// shardDir returns the folder that holds the shards' records and caches.
func (r *Run) shardDir() (string, error) {
	if dir := r.Flags.String("shard-dir"); dir != "" {
		return dir, nil
	}
	dir, err := r.CacheDir()
	return filepath.Join(dir, "shards"), err
}

func shardCache(dir string, s shard.Shard) string { return filepath.Join(dir, s.Name()+".cache") }

// NewRecorder starts the record of this shard's results, for merge to read. It
// returns nil if none is wanted: without --shard, or with --no-cache and no
// --shard-dir. The settings are the command's own options that affect results.
func NewRecorder[T any](r *Run, settings string) (*shard.Recorder[T], error) {
	if r.Shard.Count == 0 || r.Flags.Bool("no-cache") && !r.Flags.IsSet("shard-dir") {
		return nil, nil
	}
	dir, err := r.shardDir()
	if err != nil {
		return nil, err
	}
	// The timeout is left out, so that a shard may be run again with more time.
	settings += fmt.Sprintf(" --prime-bound %d --search-height %d", r.Options.PrimeBound, r.Options.SearchHeight)
	return shard.NewRecorder[T](dir, shard.Run{Command: r.Flags.Command.Name, Settings: settings}, r.Shard)
}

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
