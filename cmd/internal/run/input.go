package run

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
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/corpus"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// CurveFlags are those of a command that reads a curve.
func CurveFlags() []cli.Flag {
	return []cli.Flag{
		cmdline.Switch("leading-first", "read a bare list with its leading coefficient first"),
		cmdline.Switch("quartic", "read five numbers as the coefficients of a quartic"),
		cmdline.Switch("a-invariants", "read five numbers as [a1,a2,a3,a4,a6]"),
	}
}

// An Item is one curve to work on, or a line that should have held one.
type Item struct {
	line  int   // in the input file, or 0
	Twist int64 // d, or 0
	Label string
	Curve arith.Curve
	err   error
}

// Subject returns what opens a report on the item.
func (it Item) Subject() report.Subject { return report.About(it.Curve, it.Label, it.Twist) }

// Labels returns what the cache keeps of the item's label. That of a twist
// belongs to another curve.
func (it Item) Labels() []string {
	switch {
	case it.Label == "":
		return nil
	case it.Twist != 0 && it.Twist != 1:
		return []string{fmt.Sprintf("%s twist %d", it.Label, it.Twist)}
	}
	return []string{it.Label}
}

// ParseOptions reads --field, which it checks to be one, and CurveFlags.
func (r *Run) ParseOptions(ctx context.Context) (arith.ParseOptions, error) {
	field, err := arith.ParseField(r.Flags.String("field"))
	options := arith.ParseOptions{Field: field, LeadingFirst: r.Flags.Bool("leading-first"),
		Quartic: r.Flags.Bool("quartic"), AInvariants: r.Flags.Bool("a-invariants")}
	switch {
	case err != nil:
		return options, exit.Usage(err)
	case options.Quartic && options.AInvariants:
		return options, exit.Usagef("give --quartic or --a-invariants, not both")
	case field == nil:
		return options, nil
	}
	err = pari.Do(ctx, func(s *pari.Session) error { return parinf.Check(s, nf.New(field)) })
	if errors.Is(err, parinf.ErrReducible) {
		err = exit.Usage(err)
	}
	return options, err
}

// TheCurve reads the argument of a command that takes one curve and no batch.
func (r *Run) TheCurve(ctx context.Context) (Item, error) {
	options, err := r.ParseOptions(ctx)
	if err != nil {
		return Item{}, err
	}
	return r.curveArgument(options)
}

func (r *Run) curveArgument(options arith.ParseOptions) (Item, error) {
	switch n := r.Flags.NArg(); {
	case n == 0:
		return Item{}, exit.Usagef("give a curve, such as 'y^2 = 2x^6 + x + 2'; see \"%s --help\"", r.Flags.Command.HelpName)
	case n > 1:
		return Item{}, exit.Usagef("there are %d arguments, not one curve: put the curve in quotes", n)
	}
	text := r.Flags.Args().First()
	label, curve, err := arith.ParseLabeled(text, options)
	if err != nil && cmdline.Find(r.Flags.Command.Flags, "input") != nil {
		if _, errFile := os.Stat(text); errFile == nil || text == "-" {
			return Item{}, exit.Usagef("%q is not a curve; to read a file, give --input before it", text)
		}
	}
	if err != nil {
		return Item{}, exit.Usage(err)
	}
	return Item{Label: label, Curve: curve}, nil
}

// A source is the curves of a batch.
type source struct {
	items iter.Seq[Item]
	// count returns the number of items, roughly, or 0. It may take a while.
	count func() int64
	// finish, after the last item, returns a digest of the input, or the error
	// that cut it short.
	finish func() (digest string, _ error)
}

func fileSource(path string, options arith.ParseOptions) (source, error) {
	file, _, err := cmdline.Open(path) // it may be read until the program ends
	if err != nil {
		return source{}, err
	}
	digest := sha256.New()
	reader := corpus.NewReader(io.TeeReader(file, digest), options)
	var failure error
	return source{
		items: func(yield func(Item) bool) {
			entry, err := reader.Read()
			for err == nil && yield(Item{line: entry.Line, Label: entry.Label, Curve: entry.Curve, err: entry.Err}) {
				entry, err = reader.Read()
			}
			if err != nil && err != io.EOF {
				failure = exit.Usagef("%s: %w", path, err)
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

func twistSource(base Item, bounds string) (source, error) {
	a, b, _ := strings.Cut(bounds, "..")
	first, errFirst := strconv.ParseInt(strings.TrimSpace(a), 10, 64)
	last, errLast := strconv.ParseInt(strings.TrimSpace(b), 10, 64)
	if errFirst != nil || errLast != nil || first > last {
		return source{}, exit.Usagef("--twists %q is not A..B with integers A ≤ B of up to 18 digits, such as -100..100", bounds)
	}
	twists := corpus.Twists(base.Curve, first, last)
	return source{
		items: func(yield func(Item) bool) {
			for d, curve := range twists {
				if !yield(Item{Twist: d, Label: base.Label, Curve: curve}) {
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
			return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, first, last, base.Label, base.Curve))), nil
		},
	}, nil
}
