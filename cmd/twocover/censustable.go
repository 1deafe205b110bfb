package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/twocover/twocover/cmd/internal/census"
	"github.com/twocover/twocover/internal/atomicfile"
	"github.com/twocover/twocover/internal/batch"
)

// A censusTable prints the rows of a census as they come, and records them if
// it is a shard's.
type censusTable struct {
	run      *run
	recorder *batch.Recorder[census.Row] // may be nil
	rows     []census.Row
}

type censusReport struct {
	census.Report
	first bool
}

func (c censusReport) text() string {
	if c.first {
		return c.Heading() + c.Lines()
	}
	return c.Lines()
}

func (t *censusTable) add(rows []census.Row) error {
	for _, row := range rows {
		t.run.commit() // what is counted is in the cache
		report := censusReport{row.Report(), len(t.rows) == 0}
		if t.run.shard.Count > 0 {
			report.Shard = t.run.shard.String()
		}
		t.rows = append(t.rows, row)
		if err := t.run.print(report); err != nil {
			return err
		}
		if row.TimedOut > 0 {
			t.run.notef("at height %d, %d of the undecided curves ran out of time; a longer --timeout may decide them", row.Height, row.TimedOut)
		}
		if t.recorder != nil {
			if err := t.recorder.Add(row); err != nil {
				return err
			}
		}
	}
	return nil
}

// finish completes the record and draws the plot. It returns an error if the
// prover gave one on any curve.
func (t *censusTable) finish() error {
	if t.recorder != nil {
		if err := t.recorder.Finish(""); err != nil {
			return err
		}
	}
	if path := t.run.flags.String("plot"); path != "" {
		if err := atomicfile.Write(path, census.Plot(t.rows)); err != nil {
			return err
		}
	}
	for _, row := range t.rows {
		if row.Failed > 0 {
			return fmt.Errorf("at height %d the prover failed on %d curves, which are counted as undecided", row.Height, row.Failed)
		}
	}
	return nil
}

func mergeCensus(_ context.Context, r *run, shards *batch.Shards) error {
	rows, err := census.Sum(batch.Results[census.Row](shards))
	if err != nil {
		return err
	}
	table := &censusTable{run: r}
	if err := table.add(rows); err != nil {
		return err
	}
	return table.finish()
}

// checkPlotPath finds what it can of a bad --plot before the work, not after.
func (r *run) checkPlotPath() error {
	if !r.flags.IsSet("plot") {
		return nil
	}
	path := r.flags.String("plot")
	if !strings.EqualFold(filepath.Ext(path), ".svg") {
		return usagef("--plot draws SVG, so %q must end in .svg", path)
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func (r *run) plotSavedRows() error {
	file, path := os.Stdin, r.flags.String("rows")
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return usageError{err}
		}
		defer file.Close()
	}
	rows, err := census.ReadRows(file)
	if err != nil {
		return usagef("--rows %s: %w", path, err)
	}
	return atomicfile.Write(r.flags.String("plot"), census.Plot(rows))
}
