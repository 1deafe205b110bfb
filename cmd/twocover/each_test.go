package main

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/batch"
)

func TestAPanicCostsOnlyItsLine(t *testing.T) {
	r := &run{json: true, progress: batch.NewProgress(io.Discard, nil)}
	defer r.progress.Stop()
	o, err := r.work(t.Context(), task{answer: func(context.Context, item) (report, error) { panic("a bug") }}, item{line: 7})
	if err != nil || o.Shown.Status != statusFailure || !strings.HasPrefix(o.Shown.JSON, `{"line":7,"error":"internal error: a bug`) {
		t.Errorf("got %+v, %v", o.Shown, err)
	}
}
