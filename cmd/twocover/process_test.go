package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/testkit"
)

// A process is a running twocover, with its output still to be read.
type process struct {
	*exec.Cmd
	stdin  io.WriteCloser
	pipe   io.ReadCloser
	stdout *bufio.Reader
	stderr bytes.Buffer
}

// startOn starts twocover with JSON output, on the cache in dir.
func startOn(t testing.TB, dir string, args ...string) *process {
	t.Helper()
	return startProcess(t, exec.Command("twocover", append([]string{"--json", "--cache", dir}, args...)...))
}

func startProcess(t testing.TB, command *exec.Cmd) *process {
	t.Helper()
	p := &process{Cmd: command}
	p.Stderr = &p.stderr
	var errIn, errOut error
	p.stdin, errIn = p.StdinPipe()
	p.pipe, errOut = p.StdoutPipe()
	testkit.Must(t, errors.Join(errIn, errOut, p.Start()))
	p.stdout = bufio.NewReader(p.pipe)
	t.Cleanup(func() {
		p.Process.Kill()
		p.Wait()
	})
	return p
}

// line waits for one line of output.
func (p *process) line(t testing.TB) string {
	t.Helper()
	line, err := p.stdout.ReadString('\n')
	if err != nil {
		p.Wait()
		t.Fatalf("%v: %v\n%s", p.Args, err, &p.stderr)
	}
	return line
}

// rest ends the input, and returns the remaining output once the process ends.
func (p *process) rest() string {
	p.stdin.Close()
	output, _ := io.ReadAll(p.stdout)
	p.Wait()
	return string(output)
}

// answer is rest for a process that must succeed, with so many warnings.
func (p *process) answer(t testing.TB, warnings int) string {
	t.Helper()
	output := p.rest()
	if !p.ProcessState.Success() || strings.Count(p.stderr.String(), "warning") != warnings {
		t.Fatalf("%v: %v; want success with %d warnings\n%s", p.Args, p.ProcessState, warnings, &p.stderr)
	}
	return output
}

// children returns the process that holds the cache, where /proc tells.
func (p *process) children() (found []*os.Process) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", p.Process.Pid))
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		for word := range strings.FieldsSeq(string(text)) {
			if pid, err := strconv.Atoi(word); err == nil {
				child, _ := os.FindProcess(pid)
				found = append(found, child)
			}
		}
	}
	return found
}

// quickCurves returns n lines of distinct curves that have an obvious point.
func quickCurves(first, n int) string {
	var lines strings.Builder
	for i := first; i < first+n; i++ {
		fmt.Fprintf(&lines, "x^6 + 3*x^2 + %d*x + 1\n", i+10)
	}
	return lines.String()
}

func inputFile(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "curves.txt")
	testkit.Must(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

// wantCached checks that the cache opens, and holds each result of the output.
// It returns their number.
func wantCached(t testing.TB, dir, output string) (n int) {
	t.Helper()
	c := cache.Open(dir, cache.Options{Warn: func(err error) { t.Error("warning:", err) }})
	defer c.Close()
	if _, err := c.Get(t.Context(), known.Curve("x^9 + 11")); err != cache.ErrMiss {
		t.Fatal(err)
	}
	for line := range strings.Lines(output) {
		var result struct{ Curve, Outcome string }
		if err := json.Unmarshal([]byte(line), &result); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		if e, err := c.Get(t.Context(), known.Curve(result.Curve)); err != nil || string(e.Outcome) != result.Outcome {
			t.Fatalf("%s was printed, but the cache has %q, error %v", line, e.Outcome, err)
		}
		n++
	}
	return n
}
