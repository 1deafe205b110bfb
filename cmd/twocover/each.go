package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/batch"
)

// A task is what a command does with each curve.
type task struct {
	// answer is called from several goroutines. It may return a report together
	// with an error, such as that of a file which could not be written.
	answer func(context.Context, item) (report, error)
	// settings are the command's own options that affect its results.
	settings string
	// prefetch is set if answer looks up the curve's verdict.
	prefetch bool
}

// eachCurve prints the answer for the curve of the command line, or for each of
// a batch, as batchFlags say.
func (r *run) eachCurve(ctx context.Context, t task) error {
	options, err := r.parseOptions(ctx)
	if err != nil {
		return err
	}
	var from source
	if r.flags.IsSet("input") {
		if r.flags.NArg() > 0 || r.flags.IsSet("twists") {
			return usagef("--input takes the place of a curve, and of --twists")
		}
		from, err = fileSource(r.flags.String("input"), options)
	} else {
		var it item
		if it, err = r.curveArgument(options); err != nil {
			return err
		}
		if !r.isBatch() {
			return r.oneCurve(ctx, t, it)
		}
		from, err = twistSource(it, r.flags.String("twists"))
	}
	if err != nil {
		return err
	}
	t.settings += fmt.Sprintf(" %+v", options)
	return r.runBatch(ctx, t, from)
}

func (r *run) isBatch() bool { return r.flags.IsSet("input") || r.flags.IsSet("twists") }

func (r *run) oneCurve(ctx context.Context, t task, it item) error {
	if r.shard.Count > 0 {
		return usagef("--shard divides a batch: give --input or --twists")
	}
	end := r.progress.Begin(it.curve.String)
	result, err := t.answer(ctx, it)
	r.commit()
	end()
	r.progress.Stop()
	if result != nil {
		return errors.Join(r.print(result), err)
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

func (r *run) runBatch(ctx context.Context, t task, from source) error {
	recorder, err := newRecorder[output](r, t.settings)
	if err != nil {
		return err
	}
	if recorder != nil {
		defer recorder.Close()
	}
	r.progress.Expect(0)
	defer time.AfterFunc(100*time.Millisecond, func() { r.progress.Expect(r.shard.Share(from.count())) }).Stop()
	p := newPrinter(r)
	stream := batch.Stream[item, outputs]{
		Jobs:  r.jobs,
		Spill: true,
		Work:  func(ctx context.Context, it item) (outputs, error) { return r.work(ctx, t, it) },
		Emit: func(group []outputs) error {
			r.commit() // what is printed is in the cache
			for _, o := range group {
				if err := p.add(o.Shown); err != nil {
					return err
				}
				if recorder != nil {
					if err := recorder.Add(o.Merged); err != nil {
						return err
					}
				}
			}
			return p.flush()
		},
	}
	if t.prefetch {
		stream.Prepare = func(ctx context.Context, items []item) { r.prefetch(ctx, curvesOf(items)) }
	}
	if err := stream.Run(ctx, batch.Select(r.shard, from.items)); err != nil {
		return err
	}
	digest, err := from.finish()
	if err == nil && recorder != nil {
		err = recorder.Finish(digest)
	}
	if err != nil {
		return err
	}
	return p.finish()
}

func curvesOf(items []item) (curves []arith.Curve) {
	for _, it := range items {
		if it.err == nil {
			curves = append(curves, it.curve)
		}
	}
	return curves
}

// A row is a report that has a short form for batches.
type row interface {
	row() string
	kind() string
}

// A cacheable is a report that says whether it came from the cache.
type cacheable interface{ uncached() report }

// A problemReport stands for an item that has no answer.
type problemReport struct {
	Line  int    `json:"line,omitempty"`
	Twist int64  `json:"twist,omitempty"`
	Label string `json:"label,omitempty"`
	Error string `json:"error"`
}

func (problemReport) text() string { return "" }
func (problemReport) row() string  { return "" }
func (problemReport) kind() string { return "failed" }

// work answers one item of a batch. Its own faults do not end the batch.
func (r *run) work(ctx context.Context, t task, it item) (outputs, error) {
	defer r.progress.Begin(it.name)()
	var result report
	err := error(usageError{it.err})
	if it.err == nil {
		result, err = t.answerSafely(ctx, it)
	}
	if ctx.Err() != nil && err != nil {
		return outputs{}, context.Cause(ctx)
	}
	var o output
	if err != nil {
		o.Problem, o.Status = it.place()+": "+err.Error(), statusOf(err)
	}
	if result == nil {
		result = problemReport{it.line, it.twist, it.label, err.Error()}
	}
	shown, err := o.with(result, !r.json, r.json)
	if err != nil || r.shard.Count == 0 {
		return outputs{Shown: shown}, err
	}
	if c, ok := result.(cacheable); ok {
		result = c.uncached()
	}
	merged, err := o.with(result, true, true)
	return outputs{Shown: shown, Merged: merged}, err
}

// answerSafely turns a panic into the error of one item. It would otherwise stop
// the batch at the same place each time that it was resumed.
func (t task) answerSafely(ctx context.Context, it item) (_ report, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal error: %v; run the curve alone for a trace", p)
		}
	}()
	return t.answer(ctx, it)
}

// with adds to an output the forms of a report that are asked for.
func (o output) with(result report, text, json bool) (_ output, err error) {
	short, isRow := result.(row)
	if isRow {
		o.Kind = short.kind()
	}
	if text && isRow {
		o.Text = short.row()
	} else if text {
		o.Text = endLine(result.text()) + "\n"
	}
	if json {
		o.JSON, err = jsonLine(result)
	}
	o.Text, o.Problem = strings.ToValidUTF8(o.Text, "\uFFFD"), strings.ToValidUTF8(o.Problem, "\uFFFD")
	return o, err
}

func (it item) place() string {
	if it.twist != 0 {
		return fmt.Sprint("twist ", it.twist)
	}
	return fmt.Sprint("line ", it.line)
}

func (it item) name() string { return it.place() + ": " + it.curve.String() }
