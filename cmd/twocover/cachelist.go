package main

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
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/batch"
	"github.com/twocover/twocover/internal/store"
)

var outcomes = []cache.Outcome{cache.Point, cache.Local, cache.Descent, cache.Undecided, cache.Selmer}

func filterFlags() []cli.Flag {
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

func (r *run) filter() (filter, error) {
	f := filter{outcome: cache.Outcome(r.flags.String("outcome")), genus: r.flags.Int("genus"), label: r.flags.String("label")}
	if r.flags.IsSet("field") {
		field, err := arith.ParseField(r.flags.String("field"))
		if err != nil {
			return f, usageError{err}
		}
		f.field = fieldName(field)
	}
	switch {
	case r.flags.IsSet("outcome") && !slices.Contains(outcomes, f.outcome):
		return f, usagef("--outcome %q is not point, local, descent, undecided or selmer", f.outcome)
	case r.flags.IsSet("genus") && f.genus < 1:
		return f, usagef("--genus must be 1 or more")
	case r.flags.IsSet("label") && f.label == "":
		return f, usagef("--label is empty")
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
	subject
	Outcome cache.Outcome `json:"outcome"`
	Genus   int           `json:"genus"`
	Labels  []string      `json:"labels"`
	Error   string        `json:"error,omitempty"`
}

func (e entryReport) text() string {
	genus := fmt.Sprint("genus ", e.Genus)
	if e.Field != "" {
		genus += " over " + e.Field
	}
	return e.columns(string(e.Outcome), genus, labelList(e.Labels), printable(e.Error))
}

func labelList(labels []string) string { return printable(strings.Join(labels, ", ")) }

// verifyEntries verifies the entries that match, on all cores, and shows each to see.
func (r *run) verifyEntries(ctx context.Context, c *cache.Cache, f filter, see func(entryReport) error) error {
	var failure error
	entries := func(yield func(cache.Entry) bool) {
		for e, err := range c.All(ctx) {
			if failure = err; err != nil || f.matches(e) && !yield(e) {
				return
			}
		}
	}
	r.progress.Expect(0)
	err := batch.Stream[cache.Entry, entryReport]{
		Jobs: r.jobs,
		Work: func(_ context.Context, e cache.Entry) (entryReport, error) {
			defer r.progress.Begin(e.Curve.String)()
			result := entryReport{subject: item{curve: e.Curve}.subject(), Outcome: e.Outcome, Genus: e.Curve.Genus(), Labels: append([]string{}, e.Labels...)}
			if err := e.Check(); err != nil {
				result.Error = err.Error()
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

func cacheList(ctx context.Context, r *run, c *cache.Cache) error {
	f, err := r.filter()
	if err != nil {
		return err
	}
	return r.verifyEntries(ctx, c, f, func(e entryReport) error {
		if e.Error != "" {
			r.notef("warning: leaving out the entry for %.200s: %s", e.Curve, printable(e.Error))
			return nil
		}
		return r.print(e)
	})
}

func cacheCheck(ctx context.Context, r *run, c *cache.Cache) error {
	var checked, invalid int
	err := r.verifyEntries(ctx, c, filter{}, func(e entryReport) error {
		if checked++; e.Error == "" {
			return nil
		}
		invalid++
		return r.print(e)
	})
	if err != nil {
		return err
	}
	if err := r.print(countReport{Checked: &checked, Invalid: &invalid}); err != nil || invalid == 0 {
		return err
	}
	return fmt.Errorf("entries fail the check; \"twocover cache remove --invalid\" deletes them")
}

type statsReport struct {
	Folder    string      `json:"folder"`
	Bytes     int64       `json:"bytes"`
	Entries   int         `json:"entries"`
	Point     int         `json:"point"`
	Local     int         `json:"local"`
	Descent   int         `json:"descent"`
	Undecided int         `json:"undecided"`
	Selmer    int         `json:"selmer"`
	Genus     map[int]int `json:"genus"`
}

func (s *statsReport) counts() map[cache.Outcome]*int {
	return map[cache.Outcome]*int{cache.Point: &s.Point, cache.Local: &s.Local, cache.Descent: &s.Descent, cache.Undecided: &s.Undecided, cache.Selmer: &s.Selmer}
}

func (s *statsReport) text() string {
	text := field("folder", s.Folder) + field("size", fmt.Sprintf("%.1f MB", float64(s.Bytes)/1e6)) + field("entries", fmt.Sprint(s.Entries))
	for _, outcome := range outcomes {
		text += field(string(outcome), fmt.Sprint(*s.counts()[outcome]))
	}
	for _, genus := range slices.Sorted(maps.Keys(s.Genus)) {
		text += field(fmt.Sprint("genus ", genus), fmt.Sprint(s.Genus[genus]))
	}
	return text
}

func cacheStats(ctx context.Context, r *run, c *cache.Cache) error {
	dir, _ := r.cacheDir() // c is open
	s := &statsReport{Folder: dir, Bytes: store.Size(dir), Genus: map[int]int{}}
	counts := s.counts()
	for e, err := range c.All(ctx) {
		if err != nil {
			return err
		}
		r.progress.Add(1)
		s.Entries++
		if n := counts[e.Outcome]; n != nil {
			*n++
			s.Genus[e.Curve.Genus()]++
		}
	}
	return r.print(s)
}
