// Package progress shows how far long work has come.
package progress

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

const (
	redraw = 200 * time.Millisecond
	// Off a terminal, work is first mentioned after firstNotice. The gaps then
	// double, up to lastNotice.
	firstNotice = 5 * time.Second
	lastNotice  = 2 * time.Minute
)

// Progress tells the user that work goes on. On a terminal it keeps one line up
// to date; elsewhere it writes a line now and then. Quick work shows nothing.
// Its methods may be called from any goroutine.
type Progress struct {
	out     io.Writer
	columns func() int
	stop    func()

	screen sync.Mutex // guards out and drawn; never taken by those who work
	drawn  bool

	mu          sync.Mutex
	start       time.Time
	batch       bool
	done, total int64
	stage       string
	running     map[*task]struct{}
	samples     []sample
	gap         time.Duration
	notice      time.Time
}

type task struct {
	name  func() string
	start time.Time
}

// A sample is the count of finished inputs at one moment.
type sample struct {
	at   time.Time
	done int64
}

// New starts to report on out. If that is a terminal, columns gives its
// width; otherwise it is nil.
func New(out io.Writer, columns func() int) *Progress {
	now := time.Now()
	p := &Progress{out: out, columns: columns, start: now, running: map[*task]struct{}{},
		samples: []sample{{now, 0}}, gap: firstNotice, notice: now.Add(firstNotice)}
	quit, ended := make(chan struct{}), make(chan struct{})
	p.stop = sync.OnceFunc(func() { close(quit); <-ended })
	go func() {
		defer close(ended)
		ticker := time.NewTicker(redraw)
		defer ticker.Stop()
		for {
			select {
			case <-quit:
				return
			case <-ticker.C:
				p.show(time.Now())
			}
		}
	}()
	return p
}

// Stop ends the reports and clears the line.
func (p *Progress) Stop() {
	p.stop()
	p.Aside(func() {})
}

// Expect announces a batch of total inputs, or of an unknown number if it is 0.
func (p *Progress) Expect(total int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.batch, p.total = true, total
}

// Stage says what a lone piece of work is doing now.
func (p *Progress) Stage(stage string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stage = stage
}

// Add counts n inputs of a batch as finished.
func (p *Progress) Add(n int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.batch = true
	p.done += n
}

// Begin notes that work on one input starts, which is named if it takes long.
// The function returned counts it as finished.
func (p *Progress) Begin(name func() string) (end func()) {
	t := &task{name, time.Now()}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.running[t] = struct{}{}
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		delete(p.running, t)
		p.done++
	}
}

// Aside clears the line while write prints to the same terminal.
func (p *Progress) Aside(write func()) {
	p.screen.Lock()
	defer p.screen.Unlock()
	if p.drawn {
		fmt.Fprint(p.out, "\r\x1b[K")
		p.drawn = false
	}
	write()
}

func (p *Progress) show(now time.Time) {
	line := p.line(now)
	if line == "" {
		return
	}
	p.screen.Lock()
	defer p.screen.Unlock()
	if p.columns == nil {
		fmt.Fprintln(p.out, "twocover:", line)
		return
	}
	fmt.Fprint(p.out, "\r", shorten(line, p.columns()-1), "\x1b[K")
	p.drawn = true
}

// line returns what to show now, if anything.
func (p *Progress) line(now time.Time) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	rate := p.rate(now)
	if p.columns == nil {
		if now.Before(p.notice) {
			return ""
		}
		p.gap = min(2*p.gap, lastNotice)
		p.notice = now.Add(p.gap)
	}
	var parts []string
	if p.batch {
		parts = p.counts(rate)
	}
	if t := p.oldest(); t != nil && !p.batch && p.stage != "" {
		parts = append(parts, p.stage, clock(now.Sub(t.start))+" on "+shorten(t.name(), 60))
	} else if t != nil && (!p.batch || now.Sub(t.start) >= 2*time.Second) {
		parts = append(parts, clock(now.Sub(t.start))+" on "+shorten(t.name(), 60))
	} else if !p.batch && p.stage != "" {
		parts = append(parts, p.stage, clock(now.Sub(p.start)))
	}
	return strings.Join(parts, ", ")
}

func (p *Progress) oldest() (oldest *task) {
	for t := range p.running {
		if oldest == nil || t.start.Before(oldest.start) {
			oldest = t
		}
	}
	return oldest
}

// rate returns the inputs finished a second, over the last hundred moments at
// which the count grew: a resumed batch starts much faster than it goes on.
func (p *Progress) rate(now time.Time) float64 {
	if p.done > p.samples[len(p.samples)-1].done {
		p.samples = append(p.samples[max(0, len(p.samples)-100):], sample{now, p.done})
	}
	return float64(p.done-p.samples[0].done) / now.Sub(p.samples[0].at).Seconds()
}

func (p *Progress) counts(rate float64) []string {
	speed := fmt.Sprintf("%.0f/s", rate)
	if rate < 10 {
		speed = fmt.Sprintf("%.2g/s", rate)
	}
	if p.total == 0 || p.total < p.done {
		return []string{fmt.Sprintf("%d done", p.done), speed}
	}
	share := float64(p.done) / float64(p.total)
	count := fmt.Sprintf("%d%% %d/%d", int(100*share), p.done, p.total)
	if p.columns != nil {
		const cells = 20
		filled := int(cells * share)
		count = "[" + strings.Repeat("#", filled) + strings.Repeat("-", cells-filled) + "] " + count
	}
	if rate == 0 {
		return []string{count}
	}
	const never = 1e9 // seconds that a Duration still holds
	left := min(float64(p.total-p.done)/rate, never)
	return []string{count, speed, clock(time.Duration(left*float64(time.Second))) + " left"}
}

func clock(d time.Duration) string { return d.Round(time.Second).String() }

func shorten(text string, width int) string {
	if runes := []rune(text); len(runes) > width && width > 1 {
		return string(runes[:width-1]) + "…"
	}
	return text
}
