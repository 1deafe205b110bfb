package run

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
)

// A reply is a line that --serve prints. docs/bindings.md describes it.
type reply struct {
	Result report.Report `json:"result,omitempty"`
	CBOR   []byte        `json:"cbor,omitempty"`
	Error  string        `json:"error,omitempty"`
	Status int           `json:"status,omitempty"`
}

// commitDelay lets the answers of a quick loop share one write to the cache.
const commitDelay = 50 * time.Millisecond

func (r *Run) serving() bool { return r.Flags.Bool("serve") }

// serve answers each line of standard input before it reads the next. A line is a
// JSON string, so it is whole when it ends, as a line of --input need not be.
func (r *Run) serve(ctx context.Context, q Question, options arith.Notation) error {
	if r.Flags.NArg() > 0 || r.IsBatch() || r.Shard.Count > 0 {
		return exit.Usagef("--serve takes the place of a curve, of --input and of --twists, and has no shards")
	}
	r.Progress.Stop()
	done := make(chan error, 1)
	var busy atomic.Bool
	go func() { done <- r.answerLines(ctx, q, options, &busy) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		if busy.Load() { // and not blocked on the input
			<-done
		}
		return context.Cause(ctx)
	}
}

func (r *Run) answerLines(ctx context.Context, q Question, options arith.Notation, busy *atomic.Bool) error {
	var due atomic.Bool
	in, out := bufio.NewReader(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		line, err := in.ReadBytes('\n')
		if err == io.EOF && len(line) == 0 {
			return nil
		} else if err != nil && err != io.EOF {
			return err
		}
		if busy.Store(true); ctx.Err() != nil {
			return context.Cause(ctx)
		}
		answer, err := r.answerLine(ctx, q, options, line)
		if busy.Store(false); ctx.Err() != nil {
			return context.Cause(ctx)
		} else if err != nil {
			answer = reply{Error: err.Error(), Status: exit.StatusOf(err)}
		}
		if err := out.Encode(answer); err != nil {
			return err
		}
		if !due.Swap(true) {
			time.AfterFunc(commitDelay, func() {
				due.Store(false)
				r.commitUnlessClosed()
			})
		}
	}
}

func (r *Run) answerLine(ctx context.Context, q Question, options arith.Notation, line []byte) (answer reply, _ error) {
	var text string
	if json.Unmarshal(line, &text) != nil {
		return answer, exit.Usagef("--serve reads each curve as a JSON string, on a line of its own")
	}
	label, curve, err := options.Parse(text)
	if err != nil {
		return answer, exit.Usage(err)
	}
	it := newItem(label, curve, options)
	if it.ownField {
		err = checkField(ctx, curve.Field)
	}
	if err == nil {
		answer.Result, answer.CBOR, err = r.answerWithCertificate(ctx, q, it)
	}
	return answer, err
}
