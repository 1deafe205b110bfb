package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/twocover/twocover/internal/batch"
	"github.com/twocover/twocover/prover"
)

// A run is one command at work: its flags, with the common ones checked, and
// its ways to the user.
type run struct {
	flags    *cli.Context
	json     bool
	jobs     int
	options  prover.Options // Progress goes to the progress line
	progress *batch.Progress
	shard    batch.Shard // zero without --shard
	cache    cacheState
}

// action turns a function of a run into the Action of a command.
func action(do func(context.Context, *run) error) cli.ActionFunc {
	return func(c *cli.Context) (err error) {
		r := &run{flags: c, json: c.Bool("json")}
		if r.jobs, err = jobCount(c); err != nil {
			return err
		}
		if r.options, err = proverOptions(c); err != nil {
			return err
		}
		if r.shard, err = shardOption(c); err != nil {
			return err
		}
		r.progress = newProgress(c.Bool("quiet"))
		defer r.progress.Stop()
		defer r.closeCache()
		r.options.Progress = r.progress.Stage
		return do(c.Context, r)
	}
}

func newProgress(quiet bool) *batch.Progress {
	fd := int(os.Stderr.Fd())
	switch {
	case quiet:
		return batch.NewProgress(io.Discard, nil)
	case !term.IsTerminal(fd) || os.Getenv("TERM") == "dumb":
		return batch.NewProgress(os.Stderr, nil)
	}
	return batch.NewProgress(os.Stderr, func() int {
		if columns, _, err := term.GetSize(fd); err == nil && columns > 0 {
			return columns
		}
		return 80
	})
}

// A report is a result as the user sees it: as JSON by its exported fields, or
// as text, which is one line or several.
type report interface {
	text() string
}

// print writes a report to standard output, in the form that the user chose.
func (r *run) print(result report) error {
	if !r.json {
		return r.write(endLine(result.text()))
	}
	line, err := jsonLine(result)
	if err != nil {
		return err
	}
	return r.write(line)
}

func endLine(text string) string { return strings.TrimSuffix(text, "\n") + "\n" }

func jsonLine(result report) (string, error) {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(result)
	return line.String(), err
}

// write sends text to standard output as it is.
func (r *run) write(text string) (err error) {
	if term.IsTerminal(int(os.Stdout.Fd())) {
		r.progress.Aside(func() { _, err = os.Stdout.WriteString(text) })
	} else if text != "" {
		_, err = os.Stdout.WriteString(text)
	}
	return err
}

// notef writes a line to standard error.
func (r *run) notef(format string, args ...any) {
	r.progress.Aside(func() { fmt.Fprintf(os.Stderr, "twocover: "+format+"\n", args...) })
}
