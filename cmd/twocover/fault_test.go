package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/testkit"
	"github.com/twocover/twocover/verifier"
)

const fallsByDescent = "2x^6 + x + 2"

func TestKillsLoseNothingThatWasPrinted(t *testing.T) { killBatches(t, 4) }

func TestLongAHundredKills(t *testing.T) {
	testkit.Long(t)
	killBatches(t, 100)
}

// killBatches kills a batch together with its cache's process, which would
// otherwise close the database well. Some kills are timed from the start, to meet
// the opening, and half come while a rival makes the batch close and compact.
func killBatches(t *testing.T, kills int) {
	random := rand.New(rand.NewPCG(9, 9))
	dir, printed := t.TempDir(), 0
	for i := range kills {
		args := []string{"prove", fmt.Sprintf("x^5 + x^2 + %d*x", i+1), "--twists", "1..1000000000"}
		out := t.TempDir()
		if i%4 == 1 {
			args = append(args, "--out", out)
		}
		p, first, span := startOn(t, dir, args...), "", 150*time.Millisecond
		if i%4 != 0 {
			first = p.line(t)
		}
		stopRival := func() {}
		if i%4 >= 2 {
			stopRival, span = rival(t, dir), 4*span
		}
		timer := time.AfterFunc(time.Duration(random.Int64N(int64(span))), func() {
			for _, process := range append([]*os.Process{p.Process}, p.children()...) {
				process.Kill()
			}
		})
		output := first + p.rest()
		stopRival()
		if timer.Stop() || strings.Contains(p.stderr.String(), "warning") {
			t.Fatalf("batch %d: %v\n%s", i, p.ProcessState, &p.stderr)
		}
		printed += wantCached(t, dir, output)
		files, _ := filepath.Glob(filepath.Join(out, "*.cbor"))
		for _, file := range files {
			wantCertificate(t, file)
		}
	}
	if printed == 0 {
		t.Fatal("no batch printed anything")
	}
	t.Log(printed, "results printed;", startOn(t, dir, "cache", "check").answer(t, 0))
}

// rival asks for the cache over and over, until it is stopped.
func rival(t *testing.T, dir string) (stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	var done sync.WaitGroup
	done.Go(func() {
		for ; ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
			c := cache.Open(dir, cache.Options{})
			if _, err := c.Get(t.Context(), known.Curve("x^9 + 11")); err != cache.ErrMiss {
				t.Error(err)
			}
			c.Close()
		}
	})
	return func() { cancel(); done.Wait() }
}

func wantCertificate(t *testing.T, path string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err == nil {
		_, err = verifier.Verify(data)
	}
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
}

func TestSixteenCommandsAtOnce(t *testing.T) {
	dir := t.TempDir()
	var provers, others []*process
	for i := range 4 {
		provers = append(provers,
			startOn(t, dir, "prove", "--input", inputFile(t, quickCurves(100*i, 200))),
			startOn(t, dir, "prove", fallsByDescent),
			startOn(t, dir, "prove", strings.TrimSpace(quickCurves(1000+i, 1))))
		others = append(others, startOn(t, dir, "cache", []string{"list", "stats", "check", "export"}[i]))
	}
	var output string
	for _, p := range provers {
		output += p.answer(t, 0)
	}
	for _, p := range others {
		p.answer(t, 0)
	}
	if n := wantCached(t, dir, output); n != 4*202 {
		t.Errorf("%d results", n)
	}
	if stats := startOn(t, dir, "cache", "stats").answer(t, 0); !strings.Contains(stats, `"entries":505,`) {
		t.Errorf("stats: %s", stats)
	}
}

// Each of these batches goes on until the other command has ended.
func TestNoCommandWaitsOutAnother(t *testing.T) {
	for name, hold := range map[string]func(*process){
		"running":                 func(p *process) { go io.Copy(io.Discard, p.stdout) },
		"blocked on its output":   func(p *process) {},
		"stopped, as with Ctrl-Z": func(p *process) { p.Process.Signal(syscall.SIGSTOP) },
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			p := startOn(t, dir, "prove", "x^6 + x^2 - x", "--twists", "1..1000000000", "--jobs", "1")
			p.line(t)
			hold(p)
			wantCached(t, dir, startOn(t, dir, "prove", fallsByDescent).answer(t, 0))
			p.Process.Kill()
			startOn(t, dir, "cache", "remove", "--all").answer(t, 0) // waits for the last lease
		})
	}
}

func TestAClosedPipeEndsABatchQuietly(t *testing.T) {
	dir := t.TempDir()
	p := startOn(t, dir, "prove", "x^6 + x^2 - x", "--twists", "1..1000000000", "--quiet")
	first := p.line(t)
	p.pipe.Close()
	if p.Wait(); p.ProcessState.ExitCode() != 141 || p.stderr.Len() > 0 {
		t.Errorf("%v\n%s", p.ProcessState, &p.stderr)
	}
	wantCached(t, dir, first)
}

func TestAnInterruptedBatchResumes(t *testing.T) {
	const n = 50
	dir := t.TempDir()
	p := startOn(t, dir, "prove", "--input", "-")
	io.WriteString(p.stdin, quickCurves(0, n))
	for range n {
		p.line(t)
	}
	p.Process.Signal(syscall.SIGTERM) // SIGINT may be ignored where the tests run
	if p.Wait(); p.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGTERM || !strings.Contains(p.stderr.String(), "interrupted") {
		t.Errorf("%v\n%s", p.ProcessState, &p.stderr)
	}
	input := inputFile(t, quickCurves(0, 2*n))
	resumed, whole := startOn(t, dir, "prove", "--input", input).answer(t, 0), startOn(t, dir, "prove", "--input", input, "--no-cache").answer(t, 0)
	if strings.Count(resumed, `"cached":true`) != n || butCached(resumed) != whole {
		t.Errorf("the resumed batch prints\n%s", resumed)
	}
}

// wantProofDespite checks that a fault of the cache costs one warning, no more.
func wantProofDespite(t *testing.T, dir, cause string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "c.cbor")
	p := startOn(t, dir, "prove", fallsByDescent, "-o", path)
	if output := p.answer(t, 1); !strings.Contains(output, `"outcome":"descent"`) || !strings.Contains(p.stderr.String(), cause) {
		t.Errorf("%s%swant a warning with %q", output, &p.stderr, cause)
	}
	wantCertificate(t, path)
}

func TestADamagedCache(t *testing.T) {
	for name, damage := range map[string]struct {
		files string
		spoil func([]byte) []byte
	}{
		"a manifest of rubbish": {"MANIFEST", func([]byte) []byte { return []byte("rubbish") }},
		"a table cut short":     {"*.sst", func(data []byte) []byte { return data[:len(data)/2] }},
		"an empty table":        {"*.sst", func([]byte) []byte { return nil }},
		"a changed byte":        {"*.sst", func(data []byte) []byte { data[100] ^= 1; return data }},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			startOn(t, dir, "prove", "--input", inputFile(t, quickCurves(0, 200))).answer(t, 0)
			files, _ := filepath.Glob(filepath.Join(dir, "db", damage.files))
			data, err := os.ReadFile(files[0])
			testkit.Must(t, errors.Join(err, os.WriteFile(files[0], damage.spoil(data), 0o666)))
			wantProofDespite(t, dir, "damaged")
			p := startOn(t, dir, "cache", "check")
			if p.rest(); p.ProcessState.ExitCode() != exit.Failure {
				t.Errorf("cache check: %v", p.ProcessState)
			}
			startOn(t, dir, "cache", "remove", "--all").answer(t, 0)
			wantCached(t, dir, startOn(t, dir, "prove", fallsByDescent).answer(t, 0))
		})
	}
}

func TestACacheThatIsAFile(t *testing.T) { wantProofDespite(t, inputFile(t, ""), "not a directory") }

func TestALimitOnFileSize(t *testing.T) {
	dir := t.TempDir()
	p := startProcess(t, exec.Command("sh", "-c", `ulimit -f 8; exec twocover prove --cache "$0" "$1"`, dir, fallsByDescent))
	if output := p.answer(t, 1); !strings.Contains(output, "descent") {
		t.Error(output)
	}
	wantCached(t, dir, startOn(t, dir, "prove", fallsByDescent).answer(t, 0))
}
