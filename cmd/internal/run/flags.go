package run

import (
	"cmp"
	"runtime"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/verdict"
	"github.com/twocover/twocover/prover"
)

const (
	defaultTimeout = "10m"
	maxJobs        = 4096
	maxEffort      = 1_000_000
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
		&cli.IntFlag{Name: "jobs", Aliases: []string{"j"}, Usage: "use `N` cores", DefaultText: "one a core", Category: category, Base: 10},
		&cli.StringFlag{Name: "timeout", Usage: "give each curve at most `TIME`, such as 30s or 2h; 0 for no limit", Value: defaultTimeout, Category: category},
		&cli.IntFlag{Name: "prime-bound", Usage: "descend with the good primes up to `N`", DefaultText: "all that can matter, up to genus 3", Category: category, Base: 10},
		&cli.IntFlag{Name: "search-height", Usage: "search for points up to height `N`", Value: prover.DefaultSearchHeight, Category: category, Base: 10},
		&cli.StringFlag{Name: "work-limit", Usage: "let the verifier take `N` steps for a certificate, such as 1e12", DefaultText: "by its size", Category: category},
		&cli.StringFlag{Name: "field", Usage: "work over Q(a), where a, or its own letter, is a root of `POLY`", DefaultText: "Q", Category: category},
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "show no progress", Category: category, DisableDefaultText: true},
	}
}

// CertifyFlag sets Options.Certify.
func CertifyFlag() cli.Flag {
	return cmdline.Switch("certify", "prove each class group, so that nothing rests on GRH")
}

// EffortFlag sets Options.Effort.
func EffortFlag() cli.Flag {
	return &cli.StringFlag{Name: "effort", Usage: "search for divisors, and sieve, `X` times as long before giving up", Value: "1"}
}

// SieveFlag sets Options.Sieve.
func SieveFlag() cli.Flag {
	return cmdline.Switch("sieve", "go on to the Mordell–Weil sieve where descent leaves a curve over Q undecided")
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
	r.Options = prover.Options{Timeout: timeout, PrimeBound: c.Int("prime-bound"), SearchHeight: c.Int("search-height"), Certify: c.Bool("certify"),
		Sieve: c.Bool("sieve"), Workers: 1}
	if cmdline.Find(c.Command.Flags, "input") != nil && !r.IsBatch() {
		r.Options.Workers = r.Jobs // they have one curve to share
	}
	return cmp.Or(err, r.readEffort(), r.readWorkLimit())
}

// readEffort leaves Options.Effort zero unless the command works on the Jacobian.
func (r *Run) readEffort() (err error) {
	c := r.Flags
	if cmdline.Find(c.Command.Flags, "sieve") != nil && !r.Options.Sieve {
		if c.IsSet("effort") {
			return exit.Usagef("--effort needs --sieve")
		}
	} else if cmdline.Find(c.Command.Flags, "effort") != nil {
		r.Options.Effort, err = strconv.ParseFloat(c.String("effort"), 64)
		if err != nil || !(0 < r.Options.Effort && r.Options.Effort <= maxEffort) {
			return exit.Usagef("--effort %q is not a number above 0 and up to %d, such as 0.1 or 20", c.String("effort"), maxEffort)
		}
	}
	return nil
}

func (r *Run) readWorkLimit() (err error) {
	if r.Flags.IsSet("work-limit") {
		if r.Limits, err = verdict.ParseWorkLimit(r.Flags.String("work-limit")); err != nil {
			return exit.Usage(err)
		}
	}
	r.Options.WorkLimit = r.Limits.Work
	return nil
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
