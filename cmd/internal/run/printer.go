package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twocover/twocover/cmd/internal/exit"
)

// A printer prints the outputs of a batch, and counts them.
type printer struct {
	run    *Run
	buffer strings.Builder
	status int
	kinds  map[string]int
}

func newPrinter(r *Run) *printer { return &printer{run: r, kinds: map[string]int{}} }

func (p *printer) add(o output) error {
	if p.run.JSON {
		p.buffer.WriteString(o.JSON)
	} else {
		p.buffer.WriteString(o.Text)
	}
	p.status = max(p.status, o.Status)
	p.kinds[o.Kind]++
	if o.Problem != "" {
		defer p.run.Notef("%s", o.Problem)
	}
	// A pipe takes this much in one piece, so no kill leaves half a line in it.
	const atomic = 4096
	if o.Problem != "" || p.buffer.Len() > atomic/2 {
		return p.flush()
	}
	return nil
}

func (p *printer) flush() error {
	defer p.buffer.Reset()
	return p.run.Write(p.buffer.String())
}

// finish sums the batch up for a reader of text, and returns its status.
func (p *printer) finish() error {
	if err := p.flush(); err != nil {
		return err
	}
	p.run.Progress.Stop()
	var counts []string
	for kind, n := range p.kinds {
		if kind != "" {
			counts = append(counts, fmt.Sprint(kind, " ", n))
		}
	}
	slices.Sort(counts)
	if len(p.kinds) == 0 && p.run.Shard.Count == 0 {
		p.run.Notef("there are no curves in the input")
	} else if len(counts) > 0 && !p.run.JSON && !p.run.Flags.Bool("quiet") {
		p.run.Notef("%s", strings.Join(counts, ", "))
	}
	if p.status != 0 {
		return exit.Status(p.status)
	}
	return nil
}
