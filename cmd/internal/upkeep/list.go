package upkeep

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"path"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/verdict"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/batch"
	"github.com/twocover/twocover/internal/store"
)

var outcomes = []cache.Outcome{cache.Point, cache.Local, cache.Descent, cache.Undecided, cache.Selmer, cache.Sieve, cache.Points, cache.Incomplete, cache.Rank}

const outcomeNames = "point, local, descent, undecided, selmer, sieve, points, incomplete or rank"

// FilterFlags choose the entries for List and Remove.
func FilterFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "outcome", Usage: "only entries with `OUTCOME`: " + outcomeNames},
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
		return f, exit.Usagef("--outcome %q is not %s", f.outcome, outcomeNames)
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

// An entryReport is a line of cache list, or a failure of cache check.
type entryReport struct {
	report.Subject
	Outcome cache.Outcome `json:"outcome"`
	Genus   int           `json:"genus"`
	Labels  []string      `json:"labels"`
	Error   string        `json:"error,omitempty"`
}

func (e entryReport) Text() string {
	genus := fmt.Sprint("genus ", e.Genus)
	if e.Field != "" {
		genus += " over " + e.Field
	}
	return e.Columns(string(e.Outcome), genus, report.Labels(e.Labels), report.Printable(e.Error))
}

// verifyEntries verifies the entries that match, on all cores, and shows each to see.
func verifyEntries(ctx context.Context, r *run.Run, c *cache.Cache, f filter, see func(entryReport) error) error {
	var failure error
	entries := func(yield func(cache.Entry) bool) {
		for e, err := range c.All(ctx) {
			if failure = err; err != nil || f.matches(e) && !yield(e) {
				return
			}
		}
	}
	r.Progress.Expect(0)
	err := batch.Stream[cache.Entry, entryReport]{
		Jobs: r.Jobs,
		Work: func(_ context.Context, e cache.Entry) (entryReport, error) {
			defer r.Progress.Begin(e.Curve.String)()
			result := entryReport{Subject: report.About(e.Curve, "", 0), Outcome: e.Outcome, Genus: e.Curve.Genus(), Labels: append([]string{}, e.Labels...)}
			if err := e.Check(); err != nil {
				result.Error = verdict.WithRemedy(err.Error())
			}
			return result, nil
		},
		Emit: func(group []entryReport) error {
			for _, e := range group {
				if err := see(e); err != nil {
					return err
				}
			}
			return nil
		},
	}.Run(ctx, entries)
	if err != nil {
		return err
	}
	return failure
}

// List prints the entries that match.
func List(ctx context.Context, r *run.Run, c *cache.Cache) error {
	f, err := readFilter(r)
	if err != nil {
		return err
	}
	return verifyEntries(ctx, r, c, f, func(e entryReport) error {
		if e.Error != "" {
			r.Notef("warning: leaving out the entry for %.200s: %s", e.Curve, report.Printable(e.Error))
			return nil
		}
		return r.Print(e)
	})
}

// Check verifies every entry, and prints those that fail.
func Check(ctx context.Context, r *run.Run, c *cache.Cache) error {
	var checked, invalid int
	err := verifyEntries(ctx, r, c, filter{}, func(e entryReport) error {
		if checked++; e.Error == "" {
			return nil
		}
		invalid++
		return r.Print(e)
	})
	if err != nil {
		return err
	}
	if err := r.Print(counts{"checked": checked, "invalid": invalid}); err != nil || invalid == 0 {
		return err
	}
	return fmt.Errorf("entries fail the check; \"twocover cache remove --invalid\" deletes them, but for those past --work-limit")
}

type statsReport struct {
	Folder     string      `json:"folder"`
	Bytes      int64       `json:"bytes"`
	Entries    int         `json:"entries"`
	Point      int         `json:"point"`
	Local      int         `json:"local"`
	Descent    int         `json:"descent"`
	Undecided  int         `json:"undecided"`
	Selmer     int         `json:"selmer"`
	Genus      map[int]int `json:"genus"`
	Sieve      int         `json:"sieve"`
	Points     int         `json:"points"`
	Incomplete int         `json:"incomplete"`
	Rank       int         `json:"rank"`
}

func (s *statsReport) counts() map[cache.Outcome]*int {
	return map[cache.Outcome]*int{cache.Point: &s.Point, cache.Local: &s.Local, cache.Descent: &s.Descent, cache.Undecided: &s.Undecided, cache.Selmer: &s.Selmer,
		cache.Sieve: &s.Sieve, cache.Points: &s.Points, cache.Incomplete: &s.Incomplete, cache.Rank: &s.Rank}
}

func (s *statsReport) Text() string {
	text := report.Line("folder", s.Folder) + report.Line("size", fmt.Sprintf("%.1f MB", float64(s.Bytes)/1e6)) + report.Line("entries", fmt.Sprint(s.Entries))
	for _, outcome := range outcomes {
		text += report.Line(string(outcome), fmt.Sprint(*s.counts()[outcome]))
	}
	for _, genus := range slices.Sorted(maps.Keys(s.Genus)) {
		text += report.Line(fmt.Sprint("genus ", genus), fmt.Sprint(s.Genus[genus]))
	}
	return text
}

// Stats counts the entries.
func Stats(ctx context.Context, r *run.Run, c *cache.Cache) error {
	dir, _ := r.CacheDir() // c is open
	s := &statsReport{Folder: dir, Bytes: store.Size(dir), Genus: map[int]int{}}
	byOutcome := s.counts()
	for e, err := range c.All(ctx) {
		if err != nil {
			return err
		}
		r.Progress.Add(1)
		s.Entries++
		if n := byOutcome[e.Outcome]; n != nil {
			*n++
			s.Genus[e.Curve.Genus()]++
		}
	}
	return r.Print(s)
}
