package pari

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"time"

	"github.com/twocover/twocover/internal/memory"
)

// A thread's state, which an interruption renews, takes over 500 KB.
func TestInterruptionsFreeTheStateOfTheirThread(t *testing.T) {
	const rounds = 60
	do(t, func(*Session) {})
	before := allocated()
	for range rounds {
		ctx, cancel := context.WithCancel(t.Context())
		err := Do(ctx, func(s *Session) error {
			time.AfterFunc(5*time.Millisecond, cancel)
			s.Call("()->factor((10^59 + 19) * (7^80 + 106))")
			return nil
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	}
	if each := (allocated() - before) / rounds; each > 100<<10 {
		t.Errorf("each interruption leaves %d bytes behind", each)
	}
}

func TestStacksFitTheLimits(t *testing.T) {
	const none, mb = memory.Unlimited, 1 << 20
	for _, test := range []struct {
		address, resident uint64
		jobs              int
		want              uint64
	}{
		{none, none, 64, maxStack},
		{none, 3000 * mb, 1, 2000 * mb},
		{6256 * mb, 24000 * mb, 8, 500 * mb},
		{100 * mb, none, 8, 0},
	} {
		if got := stackSize(memory.Limits{Address: test.address, Resident: test.resident}, test.jobs); got != min(test.want, maxStack) {
			t.Errorf("%+v: got %d", test, got)
		}
	}
}

// PARI keeps tables in variables that closing a thread's state does not reset.
func TestARenewedThreadHasNoStaleTables(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	const size = "()->vecsum(getcache()[, 2])"
	do(t, func(s *Session) {
		if s.Call("()->mfdim([96, 4], 0) + #mfcoefs(mfDelta(), 9) + #mfcoefs(mftraceform([23, 2]), 2000)"); s.Call(size).Small() == 0 {
			t.Error("no table was made")
		}
	})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := Do(ctx, func(s *Session) error {
		time.AfterFunc(5*time.Millisecond, cancel)
		s.Call("()->factor((10^59 + 19) * (7^80 + 106))")
		return nil
	}); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	do(t, func(s *Session) {
		if n := s.Call(size).Small(); n != 0 {
			t.Errorf("the tables have %d entries after their memory was freed", n)
		}
	})
}
