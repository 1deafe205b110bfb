package progress

import (
	"io"
	"testing"
	"time"
)

// stopped returns a Progress whose clock the test sets.
func stopped(columns func() int) *Progress {
	p := New(io.Discard, columns)
	p.Stop()
	return p
}

func TestTheBarHasRateAndTimeLeft(t *testing.T) {
	p := stopped(func() int { return 80 })
	p.Expect(1000)
	p.Add(250)
	const want = "[#####---------------] 25% 250/1000, 25/s, 30s left"
	if got := p.line(p.start.Add(10 * time.Second)); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestALongCurveIsMentionedOffATerminal(t *testing.T) {
	p := stopped(nil)
	p.Begin(func() string { return "x^5 + 1" })
	p.Stage("factoring")
	start := p.oldest().start
	var last time.Duration
	lines := 0
	for at := time.Second; at <= time.Hour; at += time.Second {
		line := p.line(start.Add(at))
		if line == "" {
			continue
		}
		if want := "factoring, " + at.String() + " on x^5 + 1"; line != want || at-last < firstNotice || at-last > lastNotice {
			t.Fatalf("%q came %v after the line before; want %q", line, at-last, want)
		}
		last, lines = at, lines+1
	}
	if lines < 30 {
		t.Errorf("only %d lines in an hour", lines)
	}
}
