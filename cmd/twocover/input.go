package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/corpus"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// curveFlags are those of a command that reads a curve.
func curveFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "leading-first", Usage: "read a bare list with its leading coefficient first", DisableDefaultText: true},
		&cli.BoolFlag{Name: "quartic", Usage: "read five numbers as the coefficients of a quartic", DisableDefaultText: true},
		&cli.BoolFlag{Name: "a-invariants", Usage: "read five numbers as [a1,a2,a3,a4,a6]", DisableDefaultText: true},
	}
}

// batchFlags are those of a command that calls eachCurve. They include curveFlags.
func batchFlags() []cli.Flag {
	flags := []cli.Flag{
		&cli.StringFlag{Name: "input", Aliases: []string{"i"}, Usage: "read one curve a line from `FILE`; - is standard input", TakesFile: true},
		&cli.StringFlag{Name: "twists", Usage: "run the twists of the curve by each squarefree d in `A..B`"},
	}
	return append(append(flags, shardFlags()...), curveFlags()...)
}

// An item is one curve to work on, or a line that should have held one.
type item struct {
	line  int   // in the input file, or 0
	twist int64 // d, or 0
	label string
	curve arith.Curve
	err   error
}

// parseOptions reads --field, which it checks to be one, and curveFlags.
func (r *run) parseOptions(ctx context.Context) (arith.ParseOptions, error) {
	field, err := arith.ParseField(r.flags.String("field"))
	options := arith.ParseOptions{Field: field, LeadingFirst: r.flags.Bool("leading-first"),
		Quartic: r.flags.Bool("quartic"), AInvariants: r.flags.Bool("a-invariants")}
	switch {
	case err != nil:
		return options, usageError{err}
	case options.Quartic && options.AInvariants:
		return options, usagef("give --quartic or --a-invariants, not both")
	case field == nil:
		return options, nil
	}
	err = pari.Do(ctx, func(s *pari.Session) error { return parinf.Check(s, nf.New(field)) })
	if errors.Is(err, parinf.ErrReducible) {
		err = usageError{err}
	}
	return options, err
}

// curveArgument reads the command's one argument.
func (r *run) curveArgument(options arith.ParseOptions) (item, error) {
	switch n := r.flags.NArg(); {
	case n == 0:
		return item{}, usagef("give a curve, such as 'y^2 = 2x^6 + x + 2'; see \"%s --help\"", r.flags.Command.HelpName)
	case n > 1:
		return item{}, usagef("there are %d arguments, not one curve: put the curve in quotes", n)
	}
	text := r.flags.Args().First()
	label, curve, err := arith.ParseLabeled(text, options)
	if err != nil && findFlag(r.flags.Command.Flags, "input") != nil {
		if _, errFile := os.Stat(text); errFile == nil || text == "-" {
			return item{}, usagef("%q is not a curve; to read a file, give --input before it", text)
		}
	}
	if err != nil {
		return item{}, usageError{err}
	}
	return item{label: label, curve: curve}, nil
}

// A source is the curves of a batch.
type source struct {
	items iter.Seq[item]
	// count returns the number of items, roughly, or 0. It may take a while.
	count func() int64
	// finish, after the last item, returns a digest of the input, or the error
	// that cut it short.
	finish func() (digest string, _ error)
}

func fileSource(path string, options arith.ParseOptions) (source, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return source{}, usageError{err}
		}
	}
	digest := sha256.New()
	reader := corpus.NewReader(io.TeeReader(file, digest), options)
	var failure error
	return source{
		items: func(yield func(item) bool) {
			entry, err := reader.Read()
			for err == nil && yield(item{line: entry.Line, label: entry.Label, curve: entry.Curve, err: entry.Err}) {
				entry, err = reader.Read()
			}
			if err != nil && err != io.EOF {
				failure = usagef("%s: %w", path, err)
			}
		},
		count: func() int64 {
			// This reads at offsets, which a pipe refuses and the reader does not feel.
			n, _ := corpus.Count(io.NewSectionReader(file, 0, math.MaxInt64))
			return int64(n)
		},
		finish: func() (string, error) { return fmt.Sprintf("%x", digest.Sum(nil)), failure },
	}, nil
}

func twistSource(base item, bounds string) (source, error) {
	a, b, _ := strings.Cut(bounds, "..")
	first, errFirst := strconv.ParseInt(strings.TrimSpace(a), 10, 64)
	last, errLast := strconv.ParseInt(strings.TrimSpace(b), 10, 64)
	if errFirst != nil || errLast != nil || first > last {
		return source{}, usagef("--twists %q is not A..B with integers A ≤ B of up to 18 digits, such as -100..100", bounds)
	}
	twists := corpus.Twists(base.curve, first, last)
	return source{
		items: func(yield func(item) bool) {
			for d, curve := range twists {
				if !yield(item{twist: d, label: base.label, curve: curve}) {
					return
				}
			}
		},
		count: func() (n int64) {
			if length := float64(last) - float64(first); length > 1e5 {
				return int64(min(length*6/(math.Pi*math.Pi), 1e18)) // the density of squarefree numbers
			}
			for range twists {
				n++
			}
			return n
		},
		finish: func() (string, error) {
			return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, first, last, base.label, base.curve))), nil
		},
	}, nil
}
