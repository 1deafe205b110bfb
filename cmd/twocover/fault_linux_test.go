package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/internal/testkit"
)

// smallDisk mounts a file system of 40 MB, or skips the test.
func smallDisk(t *testing.T) string {
	dir := t.TempDir()
	if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, "size=40m"); err != nil {
		t.Skip("cannot mount a tmpfs:", err)
	}
	t.Cleanup(func() { syscall.Unmount(dir, syscall.MNT_DETACH) })
	return dir
}

// fillDisk leaves no room on the disk of dir, until the file it returns goes.
func fillDisk(t *testing.T, dir string) string {
	file, err := os.Create(filepath.Join(dir, "ballast"))
	testkit.Must(t, err)
	defer file.Close()
	for block := make([]byte, 1<<20); err == nil; {
		_, err = file.Write(block)
	}
	return file.Name()
}

func wantHit(t *testing.T, dir string) {
	t.Helper()
	if output := startOn(t, dir, "prove", "x^5+1").answer(t, 0); !strings.Contains(output, `"cached":true`) {
		t.Errorf("no hit: %s", output)
	}
}

func TestAFullDisk(t *testing.T) {
	dir := smallDisk(t)
	startOn(t, dir, "prove", "x^5+1").answer(t, 0)
	fillDisk(t, dir)
	wantProofDespite(t, dir, "MB free")
	wantHit(t, dir)

	p := startOn(t, dir, "prove", "x^5+1", "-o", filepath.Join(dir, "c.cbor"))
	output := p.rest()
	left, _ := filepath.Glob(filepath.Join(dir, "*.[ct][bm]*"))
	if p.ProcessState.ExitCode() != exit.Failure || !strings.Contains(output, `"point"`) || len(left) > 0 {
		t.Errorf("a certificate on a full disk: %v, files %v\n%s%s", p.ProcessState, left, output, &p.stderr)
	}
}

// The disk fills while Badger has its files mapped, where a write is a SIGBUS.
func TestADiskThatFillsDuringABatch(t *testing.T) {
	const n = 500
	dir := smallDisk(t)
	p := startOn(t, dir, "prove", "--input", "-")
	io.WriteString(p.stdin, quickCurves(0, 1))
	first := p.line(t)
	ballast := fillDisk(t, dir)
	io.WriteString(p.stdin, quickCurves(1, n))
	if output := p.answer(t, 1); strings.Count(output, `"outcome":"point"`) != n {
		t.Errorf("the batch prints\n%s", output)
	}
	t.Log(&p.stderr)
	os.Remove(ballast)
	wantCached(t, dir, first)
}

func TestAReadOnlyCache(t *testing.T) {
	dir := smallDisk(t)
	startOn(t, dir, "prove", "x^5+1").answer(t, 0)
	testkit.Must(t, syscall.Mount("", dir, "", syscall.MS_REMOUNT|syscall.MS_RDONLY, ""))
	wantProofDespite(t, dir, "read-only")
	wantHit(t, dir)
}

func TestABatchOutlivesItsCacheProcess(t *testing.T) {
	p := startOn(t, t.TempDir(), "prove", "--input", "-")
	io.WriteString(p.stdin, quickCurves(0, 1))
	p.line(t)
	children := p.children()
	if len(children) != 1 {
		t.Skip("/proc does not list children")
	}
	children[0].Kill()
	io.WriteString(p.stdin, quickCurves(1, 100))
	if output := p.answer(t, 1); strings.Count(output, `"outcome":"point"`) != 100 {
		t.Errorf("the batch prints\n%s", output)
	}
}

// BenchmarkBatch reports the CPU time of a curve and the peak memory of the
// larger process, for a batch and one ten times as long, with a cache and without.
func BenchmarkBatch(b *testing.B) {
	for _, n := range []int{20_000, 200_000} {
		for _, noCache := range []bool{true, false} {
			b.Run(fmt.Sprintf("curves=%d/cache=%t", n, !noCache), func(b *testing.B) {
				input := inputFile(b, quickCurves(0, n))
				var p *process
				for b.Loop() {
					p = startOn(b, b.TempDir(), "prove", "--input", input, fmt.Sprint("--no-cache=", noCache))
					io.Copy(io.Discard, p.stdout)
					p.answer(b, 0)
				}
				state := p.ProcessState
				b.ReportMetric(float64((state.UserTime()+state.SystemTime()).Microseconds())/float64(n), "CPU-µs/curve")
				b.ReportMetric(float64(state.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MB")
			})
		}
	}
}
