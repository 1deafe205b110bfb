package run

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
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
	print := printers[shards.Run.Command]
	if print == nil {
		if c := r.Flags.App.Command(shards.Run.Command); c == nil || cmdline.Find(c.Flags, "input") == nil {
			return fmt.Errorf("the shards are of a command %q, which this twocover cannot merge", shards.Run.Command)
		}
		print = func(r *Run, shards *shard.Shards) error { return r.printOutputs(ctx, shards) }
	}
	faults := r.importCaches(ctx, shards)
	if r.Progress.Stop(); ctx.Err() != nil {
		return ctx.Err()
	}
	if err = print(r, shards); len(faults) == 0 {
		return err
	}
	for _, fault := range faults {
		r.Notef("%v", fault)
	}
	r.Notef("not every certificate is in your cache, so keep the shards' folder; --no-cache merges the results alone")
	return cmp.Or(err, error(exit.Status(exit.Failure)))
}

func (r *Run) printOutputs(ctx context.Context, shards *shard.Shards) error {
	p := newPrinter(r)
	for o, err := range shard.Results[output](shards) {
		if err := cmp.Or(err, ctx.Err(), p.add(o)); err != nil {
			return err
		}
	}
	return p.finish()
}

// importCaches adds the shards' caches to the user's, and says what it could not.
func (r *Run) importCaches(ctx context.Context, shards *shard.Shards) (faults []error) {
	if r.Flags.Bool("no-cache") {
		return nil
	}
	dir, err := r.CacheDir()
	if err != nil {
		return []error{fmt.Errorf("no shard's cache is imported: %w", err)}
	}
	into, bare := r.OpenCache(dir), 0
	for i, path := range shards.Paths {
		part := shard.Shard{Index: i + 1, Count: len(shards.Paths)}
		r.Progress.Stage(fmt.Sprint("merging the cache of shard ", part))
		from := shardCache(filepath.Dir(path), part)
		n, err := importCache(ctx, into, from)
		if err := cmp.Or(ctx.Err(), into.Flush(ctx)); err != nil {
			into.Close()
			return append(faults, fmt.Errorf("the caches from shard %v on are not imported: %w", part, err))
		}
		// Only a write creates the folder of a cache, so an empty one has failed.
		_, errFolder := os.Stat(from)
		switch cached := shards.Cached[i]; {
		case err != nil:
			faults = append(faults, fmt.Errorf("the cache of shard %v is not fully imported: %w", part, err))
		case cached == shard.CachedPart:
			faults = append(faults, fmt.Errorf("shard %v could not cache all its certificates, as its log says: run it again", part))
		case n == 0 && (cached == shard.CachedAll || cached == "" && errFolder == nil):
			faults = append(faults, fmt.Errorf("the cache of shard %v (%s) is missing or empty: run the shard again", part, from))
		case n == 0 && cached != shard.CachedNothing:
			bare++
		}
	}
	if bare > 0 {
		r.Notef("warning: %d of the %d shards have no cache, so no certificate of theirs is imported", bare, len(shards.Paths))
	}
	if err := into.Close(); err != nil {
		faults = append(faults, err)
	}
	return faults
}

// importCache copies the cache in dir, and counts the entries that it took. Each
// one that is left out makes an error.
func importCache(ctx context.Context, into *cache.Cache, dir string) (int, error) {
	var damage atomic.Pointer[error]
	from := cache.Open(dir, cache.Options{Warn: func(err error) { damage.CompareAndSwap(nil, &err) }})
	defer from.Close()
	reader, writer := io.Pipe()
	defer reader.Close()
	go func() {
		_, err := from.Export(ctx, writer)
		writer.CloseWithError(err)
	}()
	var rejected int
	var first error
	n, err := into.Import(ctx, reader, func(_ int, err error) { rejected, first = rejected+1, cmp.Or(first, err) })
	if rejected > 0 {
		err = cmp.Or(err, fmt.Errorf("%d of its %d entries are left out, the first since %w", rejected, rejected+n, first))
	}
	if warning := damage.Load(); warning != nil {
		err = cmp.Or(err, *warning)
	}
	return n, err
}
