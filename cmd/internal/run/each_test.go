package run

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/progress"
	"github.com/twocover/twocover/cmd/internal/report"
)

func TestAPanicCostsOnlyItsLine(t *testing.T) {
	r := &Run{JSON: true, Progress: progress.New(io.Discard, nil)}
	defer r.Progress.Stop()
	q := Question{Solve: func(context.Context, Item) (report.Report, cache.Entry, error) { panic("a bug") }}
	o, err := r.work(t.Context(), q, Item{line: 7})
	if err != nil || o.Shown.Status != exit.Failure || !strings.HasPrefix(o.Shown.JSON, `{"line":7,"error":"internal error: a bug`) {
		t.Errorf("got %+v, %v", o.Shown, err)
	}
}
