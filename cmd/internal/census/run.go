package census

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cmd/internal/atomicfile"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/shard"
	"github.com/twocover/twocover/corpus"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/batch"
	"github.com/twocover/twocover/prover"
)

// Run prints the rows of a census, or of the run's shard of it, and draws them in
// the SVG file plot unless that is empty. The question's report is a *report.Verdict.
func Run(ctx context.Context, r *run.Run, plan Plan, q run.Question, plot string) error {
	entries, err := plan.share(r)
	if err == nil {
		err = r.PrepareCertificates()
	}
	if err != nil {
		return err
	}
	t, tally := &table{run: r, plot: plot}, NewTally(plan)
	if t.recorder, err = run.NewRecorder[Row](r, plan.String()+q.Settings); err != nil {
		return err
	}
	defer t.recorder.Close()
	r.Progress.Expect(r.Shard.Share(plan.Size()))
	err = batch.Stream[Entry, Verdict]{
		Jobs:    r.Jobs,
		Spill:   true,
		Prepare: run.Prefetcher(r, func(e Entry) (arith.Curve, bool) { return e.Curve, true }),
		Work:    func(ctx context.Context, e Entry) (Verdict, error) { return plan.decide(ctx, r, q, e) },
		Emit: func(group []Verdict) error {
			var rows []Row
			for _, v := range group {
				rows = append(rows, tally.Count(v)...)
			}
			return t.add(rows)
		},
	}.Run(ctx, entries)
	if err != nil {
		return err
	}
	r.Progress.Stop()
	return t.finish(tally.Finish())
}

// share returns the entries that fall to the run's shard.
func (p Plan) share(r *run.Run) (iter.Seq[Entry], error) {
	entries, err := p.Entries()
	if errors.Is(err, corpus.ErrTooMany) {
		return nil, exit.Usagef("%w; estimate the shares with --sample N", err)
	} else if err != nil {
		return nil, exit.Usage(err)
	}
	return shard.Select(r.Shard, entries), nil
}

// decide works on one curve. A failure of the prover is counted, and does not end
// the census.
func (p Plan) decide(ctx context.Context, r *run.Run, q run.Question, e Entry) (Verdict, error) {
	name := func() string { return fmt.Sprint(p.Name(e.Position), ": ", e.Curve) }
	defer r.Progress.Begin(name)()
	result, stored, err := r.Resolve(ctx, q, run.Item{Curve: e.Curve})
	if ctx.Err() != nil {
		return Verdict{}, context.Cause(ctx)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return Verdict{e.Position, prover.Undecided, true, false}, nil
	} else if err != nil {
		r.Notef("%s: %v", name(), err)
		if errors.Is(err, pari.ErrMemory) {
			return Verdict{Position: e.Position, Outcome: prover.Undecided}, nil
		}
		return Verdict{Position: e.Position}, nil
	}
	v := result.(*report.Verdict)
	if r.WantsCertificates() {
		_, err = r.SaveCertificate(run.Item{Label: p.Name(e.Position), Curve: e.Curve}, "_"+string(v.Outcome), stored.Certificate)
	}
	return Verdict{e.Position, v.Outcome, v.TimedOut, len(v.Assumes) > 0}, err
}

// A listed is a line that "prove --input" reads.
type listed struct{ report.Subject }

func (l listed) Text() string { return l.Columns() }

// List prints the curves of a census, with their names.
func List(ctx context.Context, r *run.Run, plan Plan) error {
	entries, err := plan.share(r)
	if err != nil {
		return err
	}
	for e := range entries {
		if err := errors.Join(context.Cause(ctx), r.Print(listed{report.About(e.Curve, plan.Name(e.Position), 0)})); err != nil {
			return err
		}
	}
	return nil
}

// Merge prints the rows of a census from those of its shards.
func Merge(r *run.Run, shards *shard.Shards) error {
	rows, err := Sum(shard.Results[Row](shards))
	if err != nil {
		return err
	}
	return (&table{run: r}).finish(rows)
}

// PlotFile draws the rows in a file of JSON lines in the SVG file plot.
func PlotFile(path, plot string) error {
	file, done, err := cmdline.Open(path)
	if err != nil {
		return err
	}
	defer done()
	rows, err := ReadRows(file)
	if err != nil {
		return exit.Usagef("--rows %s: %w", path, err)
	}
	return atomicfile.Write(plot, Plot(rows))
}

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
		shown := row.Report()
		if shown.first = len(t.rows) == 0; t.run.Shard.Count > 0 {
			shown.Shard = t.run.Shard.String()
		}
		t.rows = append(t.rows, row)
		if err := cmp.Or(t.run.Print(shown), t.recorder.Add(row)); err != nil {
			return err
		}
		if row.TimedOut > 0 {
			t.run.Notef("at height %d, %d of the undecided curves ran out of time; a longer --timeout may decide them", row.Height, row.TimedOut)
		}
		if row.GRH > 0 {
			t.run.Notef("at height %d, %d of the sieve's verdicts assume GRH; --certify does without it", row.Height, row.GRH)
		}
	}
	return nil
}

// finish adds the last rows, completes the record and draws the plot. It returns
// an error if the prover gave one on any curve.
func (t *table) finish(last []Row) error {
	err := t.add(last)
	if err == nil {
		err = t.recorder.Finish("", t.run.Cached())
	}
	open := func(row Row) bool { return row.Sieve == nil && row.Undecided > row.TimedOut+row.Failed }
	if err == nil && slices.ContainsFunc(t.rows, open) {
		t.run.Notef("--sieve goes on to the Mordell–Weil sieve, which may decide the undecided curves")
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
