package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/lists"
)

// scratch is the folder for certificates and other output.
var scratch string

// A run is what twocover did on a list of curves.
type run struct {
	cpu       time.Duration
	megabytes int
	lines     []line
}

type line struct {
	Outcome, Reason, Certificate string
	Assumes                      []string
	Size                         int
	Lower                        int  `json:"rank_lower"`
	Upper                        *int `json:"rank_upper"`
}

// twocover runs a command on the curves, on one core and without the cache.
func twocover(command string, list []arith.Curve, flags ...string) run {
	var input strings.Builder
	for _, curve := range list {
		fmt.Fprintln(&input, curve)
	}
	// Linux counts our own peak of memory in that of a child, so GNU time stands between.
	peak, err := os.CreateTemp(scratch, "")
	check(err)
	defer peak.Close()
	cmd := exec.Command("/usr/bin/time", append([]string{"-f", "%M", "-o", peak.Name(), *binary, command, "--input", "-", "--json", "--no-cache", "--quiet", "--jobs", "1"}, flags...)...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input.String()), os.Stderr
	output, err := cmd.Output()
	check(err)
	text, err := os.ReadFile(peak.Name())
	check(err)
	kilobytes, err := strconv.Atoi(strings.TrimSpace(string(text)))
	check(err)
	r := run{cpu: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), megabytes: kilobytes / 1000}
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var l line
		check(decoder.Decode(&l))
		r.lines = append(r.lines, l)
	}
	return r
}

// proveAll runs prove, and has it write each certificate.
func proveAll(list []arith.Curve, flags ...string) run { return writeAll("prove", list, flags...) }

// writeAll runs a command, and has it write each certificate.
func writeAll(command string, list []arith.Curve, flags ...string) run {
	out, err := os.MkdirTemp(scratch, "")
	check(err)
	return twocover(command, list, append(flags, "--out", out)...)
}

func (r run) count(outcome string) (n int) {
	for _, l := range r.lines {
		if l.Outcome == outcome {
			n++
		}
	}
	return n
}

// gp runs a script in which L is the list of the curves' polynomials, and returns
// the two integers that it prints. Curves print as numbers and x alone.
func gp(list []arith.Curve, script string, files ...string) (first, second int) {
	texts := lists.Map(list, arith.Curve.String)
	cmd := exec.Command("gp", append([]string{"-q", "-f", "-D", "parisize=256M", "-D", "parisizemax=4G", "-D", "debugmem=0", "-D", "nbthreads=1"}, files...)...)
	cmd.Stdin, cmd.Stderr = strings.NewReader("L = ["+strings.Join(texts, ",")+"];\n"+script+"\n"), os.Stderr
	output, err := cmd.Output()
	check(err)
	_, err = fmt.Sscan(string(output), &first, &second)
	check(err)
	return first, second
}

// bnfinit returns the time of bnfinit with units on the fields of the curves,
// after polredbest, and how many curves it finished. seconds bounds each, unless 0.
func bnfinit(list []arith.Curve, seconds int) (time.Duration, int) {
	ms, done := gp(list, fmt.Sprintf(`field(g) = my(c = pollead(g)); polredbest(subst(g, 'x, 'y / c) * c^(poldegree(g) - 1));
F = [apply(field, factor(f)[, 1]) | f <- L]; units(K) = foreach(K, T, bnfinit(T, 1)); 1;
t = getabstime(); done = sum(i = 1, #F, if(%[1]d, alarm(%[1]d, units(F[i])) === 1, units(F[i]))); print(getabstime() - t, " ", done)`, seconds))
	return time.Duration(ms) * time.Millisecond, done
}

// fakeselmer returns the time of the reference on the curves.
func fakeselmer(list []arith.Curve) time.Duration {
	path, err := filepath.Abs(*reference)
	check(err)
	ms, _ := gp(list, `t = getabstime(); foreach(L, f, fakeselmer(f)); print(getabstime() - t, " ", #L)`, path)
	return time.Duration(ms) * time.Millisecond
}

// ownTime returns the CPU time of this process.
func ownTime() time.Duration {
	var usage syscall.Rusage
	check(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
