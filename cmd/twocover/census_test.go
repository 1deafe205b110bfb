package main

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/twocover/twocover/cmd/internal/census"
	"github.com/twocover/twocover/internal/testkit"
)

// table1 has rows of Table 1 in Bruin and Stoll's paper, as local, descent,
// undecided and point. The first three count classes, and the others samples.
var table1 = map[int64][4]int64{
	1:   {45, 3, 0, 401},
	2:   {2823, 1096, 29, 14116},
	3:   {29403, 27786, 1492, 137490},
	10:  {5903, 9915, 1546, 20242},
	100: {8106, 24063, 7045, 10786},
}

// A cost is what a process used, together with those that it waited for.
type cost struct{ seconds, megabytes float64 }

func measure(t testing.TB, cmd *exec.Cmd) ([]byte, cost) {
	t.Helper()
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v", cmd, err)
	}
	state := cmd.ProcessState
	return out, cost{(state.UserTime() + state.SystemTime()).Seconds(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
}

func censusRows(t testing.TB, want int, args ...string) ([]census.Row, cost) {
	t.Helper()
	out, used := measure(t, exec.Command("twocover", append([]string{"census", "--genus", "2", "--json", "--quiet"}, args...)...))
	rows, err := census.ReadRows(bytes.NewReader(out))
	if err != nil || len(rows) != want {
		t.Fatalf("census %v printed %q: %v", args, out, err)
	}
	return rows, used
}

func exactCensus(t testing.TB, want int, args ...string) cost {
	t.Helper()
	rows, used := censusRows(t, want, args...)
	for _, row := range rows {
		if [4]int64(row.Counts()) != table1[row.Height] {
			t.Errorf("height %d gives %v, want %v", row.Height, row.Counts(), table1[row.Height])
		}
	}
	return used
}

func TestLongCensusIsTable1(t *testing.T) {
	testkit.Long(t)
	exactCensus(t, 3, "--height", "1..3", "--no-cache")
}

func TestLongSamplesAgreeWithTable1(t *testing.T) {
	testkit.Long(t)
	for height, sample := range map[string]string{"10": "20000", "100": "2000"} {
		rows, _ := censusRows(t, 1, "--height", height, "--sample", sample, "--no-cache")
		row, paper := rows[0], table1[rows[0].Height]
		n, m := float64(row.Total), float64(paper[0]+paper[1]+paper[2]+paper[3])
		for i, count := range row.Counts() {
			// Both rows are samples: compare their difference with its standard error.
			pooled := float64(count+paper[i]) / (n + m)
			z := (float64(count)/n - float64(paper[i])/m) / math.Sqrt(pooled*(1-pooled)*(1/n+1/m))
			t.Logf("height %d, %s: %d of %d, %+.1f standard errors from the paper", row.Height, census.Outcomes[i], count, row.Total, z)
			if math.Abs(z) > 3 {
				t.Fail()
			}
		}
	}
}

// BenchmarkCensus runs the census of height 3 with an empty cache, again with
// that cache, and with none. "make bench-census" describes its settings.
func BenchmarkCensus(b *testing.B) {
	reference := 0.0
	if path := os.Getenv("REFERENCE"); path != "" {
		reference = referenceSeconds(b, path)
		b.Logf("the reference's decide: %.0f CPU-s for all the curves", reference)
	}
	cache := "--cache=" + b.TempDir()
	for _, run := range [][2]string{{"no cache", "--no-cache"}, {"empty cache", cache}, {"full cache", cache}} {
		b.Run(run[0], func(b *testing.B) {
			used := exactCensus(b, 1, "--height", "3", run[1])
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(used.seconds, "CPU-s")
			b.ReportMetric(used.megabytes, "peak-MB")
			if reference > 0 {
				b.ReportMetric(used.seconds/reference, "of-reference")
			}
		})
	}
}

// referenceSeconds returns the CPU time that the function decide, of the GP
// script at path, takes on the census. With ONE_IN=n it runs a random n-th of
// the curves, and scales up.
func referenceSeconds(b *testing.B, path string) float64 {
	oneIn, err := strconv.Atoi(os.Getenv("ONE_IN"))
	if err != nil || oneIn < 1 {
		b.Fatal("ONE_IN must be 1 or more")
	}
	list, _ := measure(b, exec.Command("twocover", "census", "--height", "3", "--list"))
	lines := strings.Split(strings.TrimSpace(string(list)), "\n")
	var script bytes.Buffer
	chosen := rand.New(rand.NewPCG(1, 1)).Perm(len(lines))[:max(len(lines)/oneIn, 1)]
	for _, i := range chosen {
		_, curve, _ := strings.Cut(lines[i], "\t")
		fmt.Fprintf(&script, "print(decide(%s))\n", curve)
	}
	gp := exec.Command("gp", "-q", "-f", "-D", "parisizemax=4G", filepath.Clean(path))
	gp.Stdin = &script
	out, used := measure(b, gp)
	answers := 0
	for _, outcome := range census.Outcomes {
		answers += bytes.Count(out, []byte(outcome))
	}
	if answers != len(chosen) {
		b.Fatalf("the reference answered %d of %d curves", answers, len(chosen))
	}
	b.Logf("the reference's decide: %.1f CPU-s and %.0f MB on %d of the %d curves", used.seconds, used.megabytes, len(chosen), len(lines))
	return used.seconds * float64(len(lines)) / float64(len(chosen))
}
