package main

import (
	"context"
	"runtime"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/prover"
)

const (
	defaultTimeout = "10m"
	maxJobs        = 4096
)

// commonFlags are accepted by every command, so that a script can pass the same
// options to all. A command's own flag of the same name takes precedence.
func commonFlags() []cli.Flag {
	const category = "Common options:"
	return []cli.Flag{
		&cli.BoolFlag{Name: "json", Usage: "print one JSON object a line", Category: category, DisableDefaultText: true},
		&cli.StringFlag{Name: "cache", Usage: "keep the cache in `DIR`", EnvVars: []string{"TWOCOVER_CACHE"},
			DefaultText: "twocover in the user's cache folder", Category: category, TakesFile: true},
		&cli.BoolFlag{Name: "no-cache", Usage: "neither read nor write the cache", Category: category, DisableDefaultText: true},
		&cli.IntFlag{Name: "jobs", Aliases: []string{"j"}, Usage: "work on `N` curves at once", DefaultText: "one a core", Category: category, Base: 10},
		&cli.StringFlag{Name: "timeout", Usage: "give each curve at most `TIME`, such as 30s or 2h; 0 for no limit", Value: defaultTimeout, Category: category},
		&cli.IntFlag{Name: "prime-bound", Usage: "descend with the good primes up to `N`", DefaultText: "all that can matter, up to genus 3", Category: category, Base: 10},
		&cli.IntFlag{Name: "search-height", Usage: "search for points up to height `N`", Value: prover.DefaultSearchHeight, Category: category, Base: 10},
		&cli.StringFlag{Name: "field", Usage: "work over Q(a), where a is a root of `POLY`", DefaultText: "Q", Category: category},
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "show no progress", Category: category, DisableDefaultText: true},
	}
}

func certifyFlag() cli.Flag {
	return &cli.BoolFlag{Name: "certify", Usage: "prove each class group, so that nothing rests on GRH", DisableDefaultText: true}
}

func formatFlag() cli.Flag {
	return &cli.StringFlag{Name: "format", Usage: "print code for `LANGUAGE`: gp, sage or magma"}
}

// language reads formatFlag. It is empty without one.
func (r *run) language() (codeout.Language, error) {
	if !r.flags.IsSet("format") {
		return "", nil
	}
	language, err := codeout.ParseLanguage(r.flags.String("format"))
	if err != nil {
		return "", usagef("--format: %w", err)
	}
	return language, nil
}

// withTimeout bounds all the work on one curve by --timeout.
func (r *run) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if r.options.Timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, r.options.Timeout)
}

// proverOptions reads the flags that say how hard to try.
func proverOptions(c *cli.Context) (prover.Options, error) {
	for _, name := range []string{"prime-bound", "search-height"} {
		if c.IsSet(name) && c.Int(name) < 1 {
			return prover.Options{}, usagef("--%s must be 1 or more", name)
		}
	}
	timeout, err := parseTimeout(c.String("timeout"))
	return prover.Options{
		Timeout:      timeout,
		PrimeBound:   c.Int("prime-bound"),
		SearchHeight: c.Int("search-height"),
		Certify:      c.Bool("certify"),
	}, err
}

// parseTimeout reads a duration, in which a bare number counts seconds.
func parseTimeout(text string) (time.Duration, error) {
	withUnit := text
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		withUnit += "s"
	}
	timeout, err := time.ParseDuration(withUnit)
	if err != nil || timeout < 0 {
		return 0, usagef("--timeout %q is not a time such as 30s, 10m or 2h", text)
	}
	return timeout, nil
}

func jobCount(c *cli.Context) (int, error) {
	switch jobs := c.Int("jobs"); {
	case jobs < 0 || jobs > maxJobs:
		return 0, usagef("--jobs must be from 1 to %d, or 0 for one a core", maxJobs)
	case jobs == 0:
		return runtime.GOMAXPROCS(0), nil
	default:
		return jobs, nil
	}
}
