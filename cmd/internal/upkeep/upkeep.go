// Package upkeep is the commands that look into the cache, check it and move it.
package upkeep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/verdict"
)

// Action is run.Action for a command to which a fault of the cache is an error.
func Action(do func(context.Context, *run.Run, *cache.Cache) error) cli.ActionFunc {
	return run.Action(func(ctx context.Context, r *run.Run) error {
		if r.Flags.Bool("no-cache") {
			return exit.Usagef("cache %s cannot work with --no-cache", r.Flags.Command.Name)
		}
		if r.Flags.Command.ArgsUsage == " " && r.Flags.NArg() > 0 {
			return exit.Usagef("cache %s takes no arguments", r.Flags.Command.Name)
		}
		dir, err := r.CacheDir()
		if err != nil {
			return err
		}
		c := r.OpenCache(dir)
		if err = cmp.Or(do(ctx, r, c), c.Close()); errors.Is(err, context.DeadlineExceeded) {
			err = fmt.Errorf("the time limit of %v ran out in the search of the cache", r.Options.Timeout)
		}
		return err
	})
}

// forOneCurve bounds the search for a curve by --timeout.
func forOneCurve(ctx context.Context, r *run.Run) (context.Context, context.CancelFunc) {
	if r.Options.Timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, max(r.Options.Timeout, run.LookUpTime))
}

// A counts says how many entries a command dealt with, and how.
type counts map[string]int

func (c counts) Text() (text string) {
	for _, name := range slices.Sorted(maps.Keys(c)) { // the order of the JSON
		text += report.Line(name, fmt.Sprint(c[name]))
	}
	return text
}

// isInvalid spares an entry that may only need a higher --work-limit.
func isInvalid(e cache.Entry) bool {
	err := e.Check()
	return err != nil && !verdict.ForWork(err.Error())
}

// Remove deletes a curve's entries, those that match, or all.
func Remove(ctx context.Context, r *run.Run, c *cache.Cache) error {
	f, err := readFilter(r)
	if err != nil {
		return err
	}
	invalid := r.Flags.Bool("invalid")
	byCurve, all := r.Flags.NArg() > 0, r.Flags.Bool("all")
	// A script may pass --field to every command, so that alone asks for nothing.
	byFilter := invalid || f != filter{field: f.field}
	var n int
	r.Progress.Stage("removing")
	switch {
	case all && !byCurve && !byFilter && f.field == "":
		return c.Clear(ctx)
	case byFilter != all && !byCurve:
		n, err = c.RemoveFunc(ctx, func(e cache.Entry) bool { return f.matches(e) && (!invalid || isInvalid(e)) })
	case byCurve && !byFilter && !all:
		var it run.Item
		if it, err = r.TheCurve(ctx); err == nil {
			ctx, cancel := forOneCurve(ctx, r)
			defer cancel()
			n, err = c.Remove(ctx, it.Curve)
		}
		if err == nil && n == 0 {
			err = fmt.Errorf("%s is %w", it.Curve, cache.ErrMiss)
		}
	default:
		return exit.Usagef("say what to remove in one way: a curve, filters such as --outcome undecided, or --all")
	}
	if err != nil {
		return err
	}
	return r.Print(counts{"removed": n})
}
