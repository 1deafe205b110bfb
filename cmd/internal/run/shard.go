package run

import (
	"fmt"
	"path/filepath"

	"github.com/urfave/cli/v2"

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
