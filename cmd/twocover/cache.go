package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/internal/atomicfile"
)

func init() { register(cacheCommand) }

func cacheCommand() *cli.Command {
	return &cli.Command{
		Name:        "cache",
		Usage:       "look into the cache of results, check it, and move it",
		Description: "Example:\n   twocover cache get 'y^2 = 2x^6 + x + 2'",
		Subcommands: []*cli.Command{{
			Name: "get", Usage: "print the verdict on a curve, under any isomorphic model", ArgsUsage: "CURVE",
			Description: "Exits with status 1 if the curve is not in the cache.\n\nExample:\n   twocover cache get '2x^6 + x^5 + 2' -o c.cbor",
			Flags: slices.Concat([]cli.Flag{outputFlag("the certificate, for this model,"), certifyFlag(),
				&cli.BoolFlag{Name: "selmer", Usage: "print the Selmer set even if there is a verdict", DisableDefaultText: true}}, curveFlags()),
			Action: cacheAction(cacheGet),
		}, {
			Name: "list", Usage: "print the entries", ArgsUsage: " ",
			Description: "With --field, only the entries over that field; --field Q gives those over Q.\n\nExample:\n   twocover cache list --outcome descent --genus 2 --label '169.*'",
			Flags:       filterFlags(), Action: cacheAction(cacheList),
		}, {
			Name: "stats", Usage: "count the entries", ArgsUsage: " ",
			Description: "Example:\n   twocover cache stats --json",
			Action:      cacheAction(cacheStats),
		}, {
			Name: "check", Usage: "verify every entry again", ArgsUsage: " ",
			Description: "Exits with status 1 if one fails. \"cache remove --invalid\" deletes those.\n\nExample:\n   twocover cache check",
			Action:      cacheAction(cacheCheck),
		}, {
			Name: "export", Usage: "write all entries as a CBOR sequence", ArgsUsage: "[FILE]",
			Description: "Writes to standard output without a file.\n\nExample:\n   twocover cache export all.cbor && twocover-verify all.cbor",
			Flags:       []cli.Flag{outputFlag("the sequence")}, Action: cacheAction(cacheExport),
		}, {
			Name: "import", Usage: "verify exports or certificates, and merge them in", ArgsUsage: "[FILE]...",
			Description: "Reads standard input without a file.\n\nExample:\n   twocover cache import all.cbor certificates/*.cbor",
			Action:      cacheAction(cacheImport),
		}, {
			Name: "remove", Usage: "delete a curve's entries, those that match, or all", ArgsUsage: "[CURVE]",
			Description: "With --field, only entries over that field are deleted.\n\nExample:\n   twocover cache remove '2x^6 + x + 2'\n   twocover cache remove --outcome undecided",
			Flags: slices.Concat(filterFlags(), []cli.Flag{
				&cli.BoolFlag{Name: "invalid", Usage: "only entries that fail \"cache check\"", DisableDefaultText: true},
				&cli.BoolFlag{Name: "all", Usage: "delete everything, even from a damaged cache", DisableDefaultText: true},
			}, curveFlags()),
			Action: cacheAction(cacheRemove),
		}},
	}
}

// cacheAction is action for a command to which a fault of the cache is an error.
func cacheAction(do func(context.Context, *run, *cache.Cache) error) cli.ActionFunc {
	return action(func(ctx context.Context, r *run) error {
		if r.flags.Bool("no-cache") {
			return usagef("cache %s cannot work with --no-cache", r.flags.Command.Name)
		}
		if r.flags.Command.ArgsUsage == " " && r.flags.NArg() > 0 {
			return usagef("cache %s takes no arguments", r.flags.Command.Name)
		}
		dir, err := r.cacheDir()
		if err != nil {
			return err
		}
		c := cache.Open(dir, cache.Options{Warn: r.warnOfDamage, Jobs: r.jobs})
		return cmp.Or(do(ctx, r, c), c.Close())
	})
}

// theCurve reads the argument of a command that takes one curve and no batch.
func (r *run) theCurve(ctx context.Context) (item, error) {
	options, err := r.parseOptions(ctx)
	if err != nil {
		return item{}, err
	}
	return r.curveArgument(options)
}

func cacheGet(ctx context.Context, r *run, c *cache.Cache) error {
	it, err := r.theCurve(ctx)
	if err := cmp.Or(err, r.prepareCertificates()); err != nil {
		return err
	}
	e, err := cache.Entry{}, cache.ErrMiss
	if !r.flags.Bool("selmer") {
		e, err = c.Get(ctx, it.curve)
	}
	if errors.Is(err, cache.ErrMiss) {
		e, err = c.GetSelmer(ctx, it.curve, r.effort())
	}
	if certified := r.effort(); errors.Is(err, cache.ErrMiss) && !certified.Certify {
		certified.Certify = true
		e, err = c.GetSelmer(ctx, it.curve, certified)
	}
	if errors.Is(err, cache.ErrMiss) && r.flags.Bool("selmer") {
		return fmt.Errorf("the Selmer set of %s is %w, for this model, --prime-bound and --search-height", it.curve, err)
	} else if errors.Is(err, cache.ErrMiss) {
		return fmt.Errorf("%s is %w", it.curve, err)
	} else if err != nil {
		return err
	}
	path, err := r.saveCertificate(it, "", e.Certificate)
	if e.Selmer != nil {
		s := newSelmerReport(it, selmerSetOf(e.Selmer), true)
		s.Certificate = path
		return errors.Join(r.print(s), err)
	}
	v := newVerdictReport(it, resultOf(e), true)
	v.Certificate, v.Labels = path, e.Labels
	return errors.Join(r.print(v), err)
}

// A countReport says how many entries a command dealt with.
type countReport struct {
	Exported *int `json:"exported,omitempty"`
	Imported *int `json:"imported,omitempty"`
	Rejected *int `json:"rejected,omitempty"`
	Removed  *int `json:"removed,omitempty"`
	Checked  *int `json:"checked,omitempty"`
	Invalid  *int `json:"invalid,omitempty"`
}

func (c countReport) text() (text string) {
	names := []string{"exported", "imported", "rejected", "removed", "checked", "invalid"}
	for i, n := range []*int{c.Exported, c.Imported, c.Rejected, c.Removed, c.Checked, c.Invalid} {
		if n != nil {
			text += field(names[i], fmt.Sprint(*n))
		}
	}
	return text
}

func cacheExport(ctx context.Context, r *run, c *cache.Cache) error {
	path := cmp.Or(r.flags.String("output"), r.flags.Args().First(), "-")
	if r.flags.NArg() > 1 || r.flags.NArg() == 1 && r.flags.IsSet("output") {
		return usagef("give one file to export to")
	}
	r.progress.Stage("exporting")
	if path == "-" {
		if term.IsTerminal(int(os.Stdout.Fd())) {
			return usagef("an export is not for a terminal: give a file")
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
	return r.print(countReport{Exported: &n})
}

func cacheImport(ctx context.Context, r *run, c *cache.Cache) error {
	paths := r.flags.Args().Slice()
	if len(paths) == 0 && term.IsTerminal(int(os.Stdin.Fd())) {
		return usagef("give the files to import")
	} else if len(paths) == 0 {
		paths = []string{"-"}
	}
	var imported, rejected int
	var failures []error
	for _, path := range paths {
		r.progress.Stage("importing " + printable(path))
		n, err := importFile(ctx, c, path, func(position int, err error) {
			rejected++
			r.notef("%s, entry %d: %s", printable(path), position, printable(err.Error()))
		})
		if imported += n; err != nil {
			failures = append(failures, err)
		}
		if c.Flush(ctx) != nil {
			break // err has said why
		}
	}
	if err := errors.Join(append(failures, r.print(countReport{Imported: &imported, Rejected: &rejected}))...); err != nil || rejected == 0 {
		return err
	}
	return exitStatus(statusFailure)
}

func importFile(ctx context.Context, c *cache.Cache, path string, reject func(int, error)) (n int, err error) {
	file := os.Stdin
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return 0, usageError{err}
		}
		defer file.Close()
	}
	if n, err = c.Import(ctx, file, reject); err != nil {
		err = fmt.Errorf("importing %s: %w", path, err)
	}
	return n, err
}

func cacheRemove(ctx context.Context, r *run, c *cache.Cache) error {
	f, err := r.filter()
	if err != nil {
		return err
	}
	invalid := r.flags.Bool("invalid")
	byCurve, all := r.flags.NArg() > 0, r.flags.Bool("all")
	// A script may pass --field to every command, so that alone asks for nothing.
	byFilter := invalid || f != filter{field: f.field}
	var n int
	r.progress.Stage("removing")
	switch {
	case all && !byCurve && !byFilter && f.field == "":
		return c.Clear(ctx)
	case byFilter != all && !byCurve:
		n, err = c.RemoveFunc(ctx, func(e cache.Entry) bool { return f.matches(e) && (!invalid || e.Check() != nil) })
	case byCurve && !byFilter && !all:
		var it item
		if it, err = r.theCurve(ctx); err == nil {
			n, err = c.Remove(ctx, it.curve)
		}
		if err == nil && n == 0 {
			err = fmt.Errorf("%s is %w", it.curve, cache.ErrMiss)
		}
	default:
		return usagef("say what to remove in one way: a curve, filters such as --outcome undecided, or --all")
	}
	if err != nil {
		return err
	}
	return r.print(countReport{Removed: &n})
}
