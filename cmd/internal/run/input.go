package run

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"math/big"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/corpus"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/arith/syntax"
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
	// generator is what --field calls a. If ownField is set, the curve came with
	// its number field instead.
	generator string
	ownField  bool
}

// Subject returns what opens a report on the item.
func (it Item) Subject() report.Subject {
	s := report.About(it.Curve, it.Label, it.Twist)
	s.Generator, s.OwnField = it.generator, it.ownField
	return s
}

// InA rewrites an option's text so that the generator of the field is called a.
func (it Item) InA(text string) string { return syntax.InA(text, it.generator) }

func newItem(label string, curve arith.Curve, n arith.Notation) Item {
	return Item{Label: label, Curve: curve, generator: n.Generator, ownField: len(curve.Field) > 0 && len(n.Field) == 0}
}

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
func (r *Run) ParseOptions(ctx context.Context) (arith.Notation, error) {
	field, err := arith.ParseField(r.Flags.String("field"))
	options := arith.Notation{Elliptic: r.Elliptic, ParseOptions: arith.ParseOptions{Field: field,
		LeadingFirst: r.Flags.Bool("leading-first"), Quartic: r.Flags.Bool("quartic"), AInvariants: r.Flags.Bool("a-invariants")}}
	switch {
	case err != nil:
		return options, exit.Usage(err)
	case options.Quartic && options.AInvariants:
		return options, exit.Usagef("give --quartic or --a-invariants, not both")
	}
	_, options.Generator, _ = syntax.Field(r.Flags.String("field"))
	return options, checkField(ctx, field)
}

func checkField(ctx context.Context, field []*big.Rat) error {
	if len(field) == 0 {
		return nil
	}
	err := pari.Do(ctx, func(s *pari.Session) error { return parinf.Check(s, nf.New(field)) })
	if errors.Is(err, parinf.ErrReducible) {
		err = exit.Usage(err)
	}
	return err
}

// settingsOf describes a notation for the record of a shard. Released records
// have the first part alone.
func settingsOf(n arith.Notation) string {
	options := n.ParseOptions
	options.AInvariants = n.AInvariants || n.Elliptic && !n.Quartic
	if n.Generator == "" || n.Generator == "a" || n.Generator == "x" {
		return fmt.Sprintf(" %+v", options)
	}
	return fmt.Sprintf(" %+v in %s", options, n.Generator)
}

// TheCurve reads the argument of a command that takes one curve and no batch.
func (r *Run) TheCurve(ctx context.Context) (Item, error) {
	options, err := r.ParseOptions(ctx)
	if err != nil {
		return Item{}, err
	}
	return r.curveArgument(ctx, options)
}

func (r *Run) curveArgument(ctx context.Context, options arith.Notation) (Item, error) {
	switch n := r.Flags.NArg(); {
	case n == 0:
		return Item{}, exit.Usagef("give a curve, such as 'y^2 = 2x^6 + x + 2'; see \"%s --help\"", r.Flags.Command.HelpName)
	case n > 1:
		return Item{}, exit.Usagef("there are %d arguments, not one curve: put the curve in quotes", n)
	}
	text := r.Flags.Args().First()
	label, curve, err := options.Parse(text)
	if err != nil && cmdline.Find(r.Flags.Command.Flags, "input") != nil {
		if _, errFile := os.Stat(text); errFile == nil || text == "-" {
			return Item{}, exit.Usagef("%q is not a curve; to read a file, give --input before it", text)
		}
	}
	if err != nil {
		return Item{}, exit.Usage(err)
	}
	it := newItem(label, curve, options)
	if it.ownField {
		err = checkField(ctx, curve.Field)
	}
	return it, err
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

// A digestedFile reads a file into a digest. It can seek if the file can, which
// tells the reader of curves that no writer waits for an answer.
type digestedFile struct {
	io.Reader
	io.Seeker
}

func fileSource(path string, options arith.Notation) (source, error) {
	file, _, err := cmdline.Open(path) // it may be read until the program ends
	if err != nil {
		return source{}, err
	}
	digest := sha256.New()
	reader := corpus.NewReaderIn(digestedFile{io.TeeReader(file, digest), file}, options)
	var failure error
	return source{
		items: func(yield func(Item) bool) {
			entry, err := reader.Read()
			for ; err == nil; entry, err = reader.Read() {
				it := newItem(entry.Label, entry.Curve, options)
				if it.line, it.err = entry.Line, entry.Err; !yield(it) {
					return
				}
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
