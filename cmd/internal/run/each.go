package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/cmd/internal/shard"
	"github.com/twocover/twocover/internal/batch"
)

// eachCurve prints the answer for the curve of the command line, or for each of
// a batch.
func (r *Run) eachCurve(ctx context.Context, q Question) error {
	options, err := r.ParseOptions(ctx)
	if err != nil {
		return err
	}
	if r.serving() {
		return r.serve(ctx, q, options)
	}
	var from source
	if r.Flags.IsSet("input") {
		if r.Flags.NArg() > 0 || r.Flags.IsSet("twists") {
			return exit.Usagef("--input takes the place of a curve, and of --twists")
		}
		from, err = fileSource(r.Flags.String("input"), options)
	} else {
		var it Item
		if it, err = r.curveArgument(ctx, options); err != nil {
			return err
		}
		if !r.IsBatch() {
			return r.oneCurve(ctx, q, it)
		}
		from, err = twistSource(it, r.Flags.String("twists"))
	}
	if err != nil {
		return err
	}
	q.Settings += settingsOf(options)
	return r.runBatch(ctx, q, from)
}

// IsBatch reports whether the curves come from --input or --twists.
func (r *Run) IsBatch() bool { return r.Flags.IsSet("input") || r.Flags.IsSet("twists") }

func (r *Run) oneCurve(ctx context.Context, q Question, it Item) error {
	if r.Shard.Count > 0 {
		return exit.Usagef("--shard divides a batch: give --input or --twists")
	}
	end := r.Progress.Begin(it.Curve.String)
	result, err := r.Answer(ctx, q, it)
	r.Commit()
	end()
	r.Progress.Stop()
	if result != nil {
		return errors.Join(r.Print(result), err)
	}
	return err
}

// An output is what a batch prints for one item.
type output struct {
	Text    string `json:"text,omitempty"`
	JSON    string `json:"json,omitempty"`
	Problem string `json:"problem,omitempty"` // for standard error
	Status  int    `json:"status,omitempty"`
	Kind    string `json:"kind,omitempty"` // what the closing count calls it
}

// outputs are an item's output and, in a shard, that of a run with no cache.
type outputs struct {
	_             struct{} `cbor:",toarray"`
	Shown, Merged output
}

func (r *Run) runBatch(ctx context.Context, q Question, from source) error {
	recorder, err := NewRecorder[output](r, q.Settings)
	if err != nil {
		return err
	}
	defer recorder.Close()
	r.Progress.Expect(0)
	defer time.AfterFunc(100*time.Millisecond, func() { r.Progress.Expect(r.Shard.Share(from.count())) }).Stop()
	p := newPrinter(r)
	stream := batch.Stream[Item, outputs]{
		Jobs:  r.Jobs,
		Spill: true,
		Work:  func(ctx context.Context, it Item) (outputs, error) { return r.work(ctx, q, it) },
		Emit: func(group []outputs) error {
			r.Commit() // what is printed is in the cache
			for _, o := range group {
				if err := cmp.Or(p.add(o.Shown), recorder.Add(o.Merged)); err != nil {
					return err
				}
			}
			return p.flush()
		},
	}
	if q.Prefetch {
		stream.Prepare = Prefetcher(r, func(it Item) (arith.Curve, bool) { return it.Curve, it.err == nil })
	}
	if err := stream.Run(ctx, shard.Select(r.Shard, from.items)); err != nil {
		return err
	}
	digest, err := from.finish()
	if err == nil {
		err = recorder.Finish(digest, r.Cached())
	}
	if err != nil {
		return err
	}
	return p.finish()
}

// A problemReport stands for an item that has no answer.
type problemReport struct {
	Line  int    `json:"line,omitempty"`
	Twist int64  `json:"twist,omitempty"`
	Label string `json:"label,omitempty"`
	Error string `json:"error"`
}

func (problemReport) Text() string { return "" }
func (problemReport) Row() string  { return "" }
func (problemReport) Kind() string { return "failed" }

// work answers one item of a batch. Its own faults do not end the batch.
func (r *Run) work(ctx context.Context, q Question, it Item) (outputs, error) {
	defer r.Progress.Begin(it.name)()
	var result report.Report
	err := exit.Usage(it.err)
	if it.err == nil {
		result, err = r.answerSafely(ctx, q, it)
	}
	if ctx.Err() != nil && err != nil {
		return outputs{}, context.Cause(ctx)
	}
	var o output
	if err != nil {
		o.Problem, o.Status = it.place()+": "+err.Error(), exit.StatusOf(err)
	}
	if result == nil {
		result = problemReport{it.line, it.Twist, it.Label, err.Error()}
	}
	shown, err := o.with(result, !r.JSON, r.JSON)
	if err != nil || r.Shard.Count == 0 {
		return outputs{Shown: shown}, err
	}
	if source := report.SourceOf(result); source != nil {
		source.Cached = false
	}
	merged, err := o.with(result, true, true)
	return outputs{Shown: shown, Merged: merged}, err
}

// answerSafely turns a panic into the error of one item. It would otherwise stop
// the batch at the same place each time that it was resumed.
func (r *Run) answerSafely(ctx context.Context, q Question, it Item) (_ report.Report, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal error: %v; run the curve alone for a trace", p)
		}
	}()
	return r.Answer(ctx, q, it)
}

// with adds to an output the forms of a report that are asked for.
func (o output) with(result report.Report, text, json bool) (_ output, err error) {
	short, isRow := result.(report.Brief)
	if isRow {
		o.Kind = short.Kind()
	}
	if text && isRow {
		o.Text = short.Row()
	} else if text {
		o.Text = report.Text(result) + "\n"
	}
	if json {
		o.JSON, err = report.JSON(result)
	}
	o.Text, o.Problem = strings.ToValidUTF8(o.Text, "\uFFFD"), strings.ToValidUTF8(o.Problem, "\uFFFD")
	return o, err
}

func (it Item) place() string {
	if it.Twist != 0 {
		return fmt.Sprint("twist ", it.Twist)
	}
	return fmt.Sprint("line ", it.line)
}

func (it Item) name() string { return it.place() + ": " + it.Curve.String() }
