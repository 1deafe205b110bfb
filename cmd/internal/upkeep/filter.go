package upkeep

import (
	"math/big"
	"path"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/internal/arith/nf"
)

var outcomes = []cache.Outcome{cache.Point, cache.Local, cache.Descent, cache.Undecided, cache.Selmer}

// FilterFlags choose the entries for List and Remove.
func FilterFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "outcome", Usage: "only entries with `OUTCOME`: point, local, descent, undecided or selmer"},
		&cli.IntFlag{Name: "genus", Usage: "only curves of genus `G`", DefaultText: "any", Base: 10},
		&cli.StringFlag{Name: "label", Usage: "only curves with a label that matches `PATTERN`, with * and ?"},
	}
}

// A filter chooses entries. Its zero fields choose all.
type filter struct {
	outcome cache.Outcome
	genus   int
	label   string
	field   string // as fieldName gives it
}

// fieldName returns the polynomial of a field, or "Q".
func fieldName(field []*big.Rat) string {
	if len(field) == 0 {
		return "Q"
	}
	return nf.Format(field)
}

func readFilter(r *run.Run) (filter, error) {
	f := filter{outcome: cache.Outcome(r.Flags.String("outcome")), genus: r.Flags.Int("genus"), label: r.Flags.String("label")}
	if r.Flags.IsSet("field") {
		field, err := arith.ParseField(r.Flags.String("field"))
		if err != nil {
			return f, exit.Usage(err)
		}
		f.field = fieldName(field)
	}
	switch {
	case r.Flags.IsSet("outcome") && !slices.Contains(outcomes, f.outcome):
		return f, exit.Usagef("--outcome %q is not point, local, descent, undecided or selmer", f.outcome)
	case r.Flags.IsSet("genus") && f.genus < 1:
		return f, exit.Usagef("--genus must be 1 or more")
	case r.Flags.IsSet("label") && f.label == "":
		return f, exit.Usagef("--label is empty")
	}
	return f, nil
}

func (f filter) matches(e cache.Entry) bool {
	return (f.outcome == "" || e.Outcome == f.outcome) &&
		(f.genus == 0 || e.Curve.Genus() == f.genus) &&
		(f.field == "" || fieldName(e.Curve.Field) == f.field) &&
		(f.label == "" || slices.ContainsFunc(e.Labels, f.matchesLabel))
}

func (f filter) matchesLabel(label string) bool {
	// A slash is nothing special in a label.
	ok, _ := path.Match(strings.ReplaceAll(f.label, "/", "\x00"), strings.ReplaceAll(label, "/", "\x00"))
	return ok || label == f.label
}
