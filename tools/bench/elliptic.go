package main

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
)

// slowTime bounds the wall time of mwrank, and that of rank, on one row.
const slowTime = 3 * time.Second

// A ellipticFamily draws [a2, a4, a6], given a source of integers up to a height.
type ellipticFamily struct {
	torsion, coefficients string
	count                 int
	draw                  func(n func(int64) int64) [3]int64
}

func split(a, b int64) [3]int64 { return [3]int64{a + b, a * b, 0} }

var ellipticFamilies = []ellipticFamily{
	{"0", "a₄ ≤ 500, a₆ ≤ 5,000", 100, func(n func(int64) int64) [3]int64 { return [3]int64{n(1), n(500), n(5000)} }},
	{"0", "a₄ ≤ 10⁵, a₆ ≤ 10⁷", 30, func(n func(int64) int64) [3]int64 { return [3]int64{n(1), n(1e5), n(1e7)} }},
	{"Z/2", "a₂ ≤ 10³, a₄ ≤ 10⁵", 150, func(n func(int64) int64) [3]int64 { return [3]int64{n(1e3), n(1e5), 0} }},
	{"Z/2", "a₂ ≤ 10⁶, a₄ ≤ 10¹²", 30, func(n func(int64) int64) [3]int64 { return [3]int64{n(1e6), n(1e12), 0} }},
	{"Z/2 × Z/2", "roots ≤ 10³", 150, func(n func(int64) int64) [3]int64 { return split(n(1e3), n(1e3)) }},
	{"Z/2 × Z/2", "roots ≤ 10⁶", 30, func(n func(int64) int64) [3]int64 { return split(n(1e6), n(1e6)) }},
}

func (f ellipticFamily) curves(source *rand.Rand) (list []arith.Curve, invariants []string) {
	for len(list) < f.count {
		a := f.draw(func(height int64) int64 { return source.Int64N(2*height+1) - height })
		if curve := (arith.Curve{F: nf.Ints(a[2], a[1], a[0], 1)}); curve.Check() == nil {
			list, invariants = append(list, curve), append(invariants, fmt.Sprintf("[0,%d,0,%d,%d]", a[0], a[1], a[2]))
		}
	}
	return list, invariants
}

func elliptic() {
	header("Elliptic curves: the time for each, and the share whose rank is settled with points. `rank` takes the first 10, with `--effort 0.1`.",
		"2-torsion", "Curves", "Count", "`ellrank`", "`genus1`", "Ratio", "`rank`", "`mwrank`")
	cell := func(cpu time.Duration, settled, n int) string { return each(cpu, n) + ", " + share(settled, n) }
	for i, f := range ellipticFamilies {
		list, invariants := f.curves(rand.New(rand.NewPCG(*seed, uint64(i))))
		ms, settled := gp(list, `t = getabstime(); R = [ellrank(ellinit([0, polcoef(f, 2), 0, polcoef(f, 1), polcoef(f, 0)])) | f <- L];
print(getabstime() - t, " ", #[r | r <- R, #r[4] == r[2]])`)
		theirs, ours := time.Duration(ms)*time.Millisecond, twocover("genus1", list)
		certified := twocover("rank", list[:10], "--effort", "0.1", "--timeout", slowTime.String())
		eclib := "over " + slowTime.String()
		if cpu, settled, done := mwrank(invariants); done > 0 {
			if eclib = cell(cpu, settled, done); done < f.count {
				eclib += fmt.Sprintf(" (first %d)", done)
			}
		}
		row(f.torsion, f.coefficients, strconv.Itoa(f.count), cell(theirs, settled, f.count), cell(ours.cpu, ours.settled(), f.count),
			ratio(ours.cpu, theirs), cell(certified.cpu, certified.settled(), 10), eclib)
	}
}

// settled counts the curves whose bounds on the rank meet.
func (r run) settled() (n int) {
	for _, l := range r.lines {
		if l.Upper != nil && l.Lower == *l.Upper {
			n++
		}
	}
	return n
}

// mwrankAnswer is the start of [[rank], points] or of [[lower, upper], points].
var mwrankAnswer = regexp.MustCompile(`(?m)^\[\[\d+(,\d+)?\],`)

// mwrank runs eclib's program without saturation, for at most slowTime. It returns its CPU
// time, and how many curves it settled and finished.
func mwrank(invariants []string) (cpu time.Duration, settled, done int) {
	ctx, cancel := context.WithTimeout(context.Background(), slowTime)
	defer cancel()
	var output bytes.Buffer
	cmd := exec.CommandContext(ctx, "mwrank", "-q", "-v", "0", "-o", "-S", "0")
	cmd.Dir, cmd.Stdin, cmd.Stdout = scratch, strings.NewReader(strings.Join(invariants, "\n")+"\n"), &output
	if err := cmd.Run(); cmd.ProcessState == nil {
		check(err)
	}
	for _, answer := range mwrankAnswer.FindAllSubmatch(output.Bytes(), -1) {
		if done++; len(answer[1]) == 0 {
			settled++
		}
	}
	return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), settled, done
}
