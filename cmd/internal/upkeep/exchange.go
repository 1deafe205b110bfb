package upkeep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/atomicfile"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
)

// Export writes all entries to a file, or to standard output.
func Export(ctx context.Context, r *run.Run, c *cache.Cache) error {
	path := cmp.Or(r.Flags.String("output"), r.Flags.Args().First(), "-")
	if r.Flags.NArg() > 1 || r.Flags.NArg() == 1 && r.Flags.IsSet("output") {
		return exit.Usagef("give one file to export to")
	}
	r.Progress.Stage("exporting")
	if path == "-" {
		if term.IsTerminal(int(os.Stdout.Fd())) {
			return exit.Usagef("an export is not for a terminal: give a file")
		}
		_, err := c.Export(ctx, os.Stdout)
		return err
	}
	var n int
	err := atomicfile.WriteFunc(path, func(w io.Writer) (err error) {
		n, err = c.Export(ctx, w)
		return err
	})
	if err != nil && n > 0 {
		return fmt.Errorf("%w\n%s is not written; an export to standard output keeps what can be read", err, path)
	} else if err != nil {
		return err
	}
	return r.Print(counts{"exported": n})
}

// Import merges in the files that the arguments name.
func Import(ctx context.Context, r *run.Run, c *cache.Cache) error {
	paths := r.Flags.Args().Slice()
	if len(paths) == 0 && term.IsTerminal(int(os.Stdin.Fd())) {
		return exit.Usagef("give the files to import")
	} else if len(paths) == 0 {
		paths = []string{"-"}
	}
	var imported, rejected int
	var failures []error
	for _, path := range paths {
		r.Progress.Stage("importing " + report.Printable(path))
		n, err := importFile(ctx, c, path, func(position int, err error) {
			rejected++
			r.Notef("%s, entry %d: %s", report.Printable(path), position, report.Printable(err.Error()))
		})
		if imported += n; err != nil {
			failures = append(failures, err)
		}
		if c.Flush(ctx) != nil {
			break // err has said why
		}
	}
	if err := errors.Join(append(failures, r.Print(counts{"imported": imported, "rejected": rejected}))...); err != nil || rejected == 0 {
		return err
	}
	return exit.Status(exit.Failure)
}

func importFile(ctx context.Context, c *cache.Cache, path string, reject func(int, error)) (n int, err error) {
	file, done, err := cmdline.Open(path)
	if err != nil {
		return 0, err
	}
	defer done()
	if n, err = c.Import(ctx, file, reject); err != nil {
		err = fmt.Errorf("importing %s: %w", path, err)
	}
	return n, err
}
