package strategy

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/known"
)

func TestALongStepOnALargeCurveIsNotAwaited(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Within(ctx, known.Curve("x^256+3"), func() (int, error) {
		cancel()
		<-t.Context().Done()
		return 0, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if p := recover(); !strings.HasPrefix(fmt.Sprint(p), "a bug") {
			t.Errorf("got %v", p)
		}
	}()
	_, _ = Within(t.Context(), known.Curve("x^256+3"), func() (int, error) { panic("a bug") })
}
