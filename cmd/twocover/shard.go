package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/internal/batch"
)

// shardFlags are those of a command that can be divided among cluster tasks.
func shardFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "shard", Usage: "do only part `I/N` of the work, for \"twocover merge\" to join; I counts from 1"},
		&cli.StringFlag{Name: "shard-dir", Usage: "keep each shard's record and cache in `DIR`", DefaultText: "shards in the cache folder", TakesFile: true},
	}
}

func shardOption(c *cli.Context) (batch.Shard, error) {
	if !c.IsSet("shard") {
		if c.IsSet("shard-dir") {
			return batch.Shard{}, usagef("--shard-dir needs --shard I/N")
		}
		return batch.Shard{}, nil
	}
	shard, err := batch.ParseShard(c.String("shard"))
	if err != nil {
		return shard, usagef("--shard %v", err)
	}
	return shard, nil
}

// cacheDir returns the folder of the user's cache, which no shard opens.
func (r *run) cacheDir() (string, error) {
	if dir := r.flags.String("cache"); dir != "" {
		return dir, nil
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("%w; name a folder with --cache", err)
	}
	return filepath.Join(dir, "twocover"), nil
}

// shardDir returns the folder that holds the shards' records and caches.
func (r *run) shardDir() (string, error) {
	if dir := r.flags.String("shard-dir"); dir != "" {
		return dir, nil
	}
	dir, err := r.cacheDir()
	return filepath.Join(dir, "shards"), err
}

func shardCache(dir string, s batch.Shard) string { return filepath.Join(dir, s.Name()+".cache") }

// newRecorder starts the record of this shard's results, for merge to read. It
// returns nil if none is wanted: without --shard, or with --no-cache and no
// --shard-dir. The settings are the command's own options that affect results.
func newRecorder[T any](r *run, settings string) (*batch.Recorder[T], error) {
	if r.shard.Count == 0 || r.flags.Bool("no-cache") && !r.flags.IsSet("shard-dir") {
		return nil, nil
	}
	dir, err := r.shardDir()
	if err != nil {
		return nil, err
	}
	// The timeout is left out, so that a shard may be run again with more time.
	settings += fmt.Sprintf(" --prime-bound %d --search-height %d", r.options.PrimeBound, r.options.SearchHeight)
	return batch.NewRecorder[T](dir, batch.Run{Command: r.flags.Command.Name, Settings: settings}, r.shard)
}
