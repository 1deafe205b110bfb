package census

import (
	"cmp"
	"fmt"

	"github.com/twocover/twocover/cmd/internal/atomicfile"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/shard"
)

// A table prints the rows of a census as they come, and records them if it is a
// shard's.
type table struct {
	run      *run.Run
	plot     string // may be empty
	recorder *shard.Recorder[Row]
	rows     []Row
}

func (t *table) add(rows []Row) error {
	for _, row := range rows {
		t.run.Commit() // what is counted is in the cache
		report := row.Report()
		if report.first = len(t.rows) == 0; t.run.Shard.Count > 0 {
			report.Shard = t.run.Shard.String()
		}
		t.rows = append(t.rows, row)
		if err := cmp.Or(t.run.Print(report), t.recorder.Add(row)); err != nil {
			return err
		}
		if row.TimedOut > 0 {
			t.run.Notef("at height %d, %d of the undecided curves ran out of time; a longer --timeout may decide them", row.Height, row.TimedOut)
		}
	}
	return nil
}

// finish adds the last rows, completes the record and draws the plot. It returns
// an error if the prover gave one on any curve.
func (t *table) finish(last []Row) error {
	err := t.add(last)
	if err == nil {
		err = t.recorder.Finish("")
	}
	if err == nil && t.plot != "" {
		err = atomicfile.Write(t.plot, Plot(t.rows))
	}
	for _, row := range t.rows {
		if err == nil && row.Failed > 0 {
			err = fmt.Errorf("at height %d the prover failed on %d curves, which are counted as undecided", row.Height, row.Failed)
		}
	}
	return err
}
