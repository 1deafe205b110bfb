package run

import (
	"cmp"
	"runtime"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/prover"
)

const (
	defaultTimeout = "10m"
	maxJobs        = 4096
)

// CommonFlags are accepted by every command, so that a script can pass the same
// options to all. A command's own flag of the same name takes precedence.
func CommonFlags() []cli.Flag {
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
		&cli.StringFlag{Name: "field", Usage: "work over Q(a), where a, or its own letter, is a root of `POLY`", DefaultText: "Q", Category: category},
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "show no progress", Category: category, DisableDefaultText: true},
	}
}

// CertifyFlag sets Options.Certify.
func CertifyFlag() cli.Flag {
	return cmdline.Switch("certify", "prove each class group, so that nothing rests on GRH")
}

func (r *Run) readJobs() error {
	jobs := r.Flags.Int("jobs")
	if jobs < 0 || jobs > maxJobs {
		return exit.Usagef("--jobs must be from 1 to %d, or 0 for one a core", maxJobs)
	}
	r.Jobs = cmp.Or(jobs, runtime.GOMAXPROCS(0))
	return nil
}

// readOptions reads the flags that say how hard to try.
func (r *Run) readOptions() error {
	c := r.Flags
	for _, name := range []string{"prime-bound", "search-height"} {
		if c.IsSet(name) && c.Int(name) < 1 {
			return exit.Usagef("--%s must be 1 or more", name)
		}
	}
	timeout, err := parseTimeout(c.String("timeout"))
	r.Options = prover.Options{Timeout: timeout, PrimeBound: c.Int("prime-bound"), SearchHeight: c.Int("search-height"), Certify: c.Bool("certify")}
	return err
}

// parseTimeout reads a duration, in which a bare number counts seconds.
func parseTimeout(text string) (time.Duration, error) {
	withUnit := text
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		withUnit += "s"
	}
	timeout, err := time.ParseDuration(withUnit)
	if err != nil || timeout < 0 {
		return 0, exit.Usagef("--timeout %q is not a time such as 30s, 10m or 2h", text)
	}
	return timeout, nil
}
