// Package run is the one path of every command. A Question about a curve brings
// its mathematics and its report, and Ask gives it files of curves, twists,
// shards, the cache, progress, timeouts, certificate files, JSON and code.
package run

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/twocover/twocover/cmd/internal/progress"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/shard"
	"github.com/twocover/twocover/cmd/internal/verdict"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/verifier"
)

// A Run is one command at work: its flags, with the common ones checked, and
// its ways to the user.
type Run struct {
	Flags    *cli.Context
	JSON     bool
	Jobs     int
	Options  prover.Options  // Progress goes to the progress line
	Prover   *prover.Prover  // with Options
	Limits   verifier.Limits // of every verification
	Progress *progress.Progress
	Shard    shard.Shard // zero without --shard
	Elliptic bool        // five or two numbers are a-invariants, unless --quartic is given
	cache    cacheState
}

// Action turns a function of a Run into the Action of a command.
func Action(do func(context.Context, *Run) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		r := &Run{Flags: c, JSON: c.Bool("json")}
		if err := cmp.Or(r.readJobs(), r.readOptions(), r.readShard()); err != nil {
			return err
		}
		r.shareMemory()
		r.Progress = newProgress(c.Bool("quiet"))
		defer r.Progress.Stop()
		defer r.closeCache()
		r.Options.Progress = r.Progress.Stage
		r.Prover = prover.New(r.Options)
		err := do(c.Context, r)
		if err != nil && verdict.ForWork(err.Error()) {
			err = fmt.Errorf("%w%s", err, strings.TrimPrefix(verdict.WithRemedy(err.Error()), err.Error()))
		}
		return err
	}
}

// shareMemory divides the limits on memory among the jobs. A single curve has all.
func (r *Run) shareMemory() {
	if r.Flags.NArg() > 0 && !r.IsBatch() || r.serving() {
		pari.ShareMemory(1)
	} else {
		pari.ShareMemory(r.Jobs)
	}
}

func newProgress(quiet bool) *progress.Progress {
	fd := int(os.Stderr.Fd())
	switch {
	case quiet:
		return progress.New(io.Discard, nil)
	case !term.IsTerminal(fd) || os.Getenv("TERM") == "dumb":
		return progress.New(os.Stderr, nil)
	}
	return progress.New(os.Stderr, func() int {
		if columns, _, err := term.GetSize(fd); err == nil && columns > 0 {
			return columns
		}
		return 80
	})
}

// Print writes a report to standard output, in the form that the user chose.
func (r *Run) Print(result report.Report) error {
	if !r.JSON {
		return r.Write(report.Text(result))
	}
	line, err := report.JSON(result)
	if err != nil {
		return err
	}
	return r.Write(line)
}

// Write sends text to standard output as it is.
func (r *Run) Write(text string) (err error) {
	if term.IsTerminal(int(os.Stdout.Fd())) {
		r.Progress.Aside(func() { _, err = os.Stdout.WriteString(text) })
	} else if text != "" {
		_, err = os.Stdout.WriteString(text)
	}
	return err
}

// Notef writes a line to standard error.
func (r *Run) Notef(format string, args ...any) {
	r.Progress.Aside(func() { fmt.Fprintln(os.Stderr, "twocover:", verdict.WithRemedy(fmt.Sprintf(format, args...))) })
}
