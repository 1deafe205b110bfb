package coq

import (
	"fmt"
	"iter"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/testkit"
)

func TestCorpus(t *testing.T) {
	testkit.Long(t)
	needCoq(t)
	for _, height := range []int{3, 10, 100, 1000} {
		t.Run(fmt.Sprint("height-", height), func(t *testing.T) { checkRows(t, known.Bench(height)) })
	}
	t.Run("families", func(t *testing.T) { checkRows(t, empty(known.Families())) })
}

func TestCensus(t *testing.T) {
	testkit.Long(t)
	needCoq(t)
	rows, accepted := empty(known.Table1()), 0
	if len(rows) != 57189 {
		t.Errorf("the census has %d curves with a local obstruction or a descent, want 57189", len(rows))
	}
	for curves, file := range exported(t, rows) {
		for i, verdict := range extracted(t, file, len(curves)) {
			if verdict == "accepted" {
				accepted++
			} else {
				t.Errorf("%s is %s", curves[i], verdict)
			}
		}
	}
	t.Logf("the extracted checker accepts %d curves", accepted)
}

func empty(rows []known.Row) []known.Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r known.Row) bool { return r.Outcome != "local" && r.Outcome != "descent" })
}

// exported yields batches of curves, each with its file. Every curve must get a
// certificate of no points, and none may be refused.
func exported(t *testing.T, rows []known.Row) iter.Seq2[[]string, string] {
	oneIn, _ := strconv.Atoi(os.Getenv("ONE_IN"))
	oneIn = max(oneIn, 1)
	return func(yield func([]string, string) bool) {
		for batch := range slices.Chunk(rows, 200*oneIn) {
			var curves, texts []string
			exporter := new(Exporter)
			for i := 0; i < len(batch); i += oneIn {
				text, err := exporter.Export(t.Context(), prove(t, batch[i].Text))
				if err != nil {
					t.Fatalf("%s: %v", batch[i].Text, err)
				}
				curves, texts = append(curves, batch[i].Text), append(texts, text)
			}
			if !yield(curves, strings.Join(texts, "\n")) {
				return
			}
		}
	}
}

// cpuTime matches the user time of a command, as coqc -time prints it.
var cpuTime = regexp.MustCompile(`secs \(([0-9.]+)u`)

// checkRows has coqc check the curves, and logs its times.
func checkRows(t *testing.T, rows []known.Row) {
	var seconds []float64
	for curves, file := range exported(t, rows) {
		// Print Assumptions walks the whole library each time. TestCoqAccepts has it.
		output, err := coqc(t, strings.ReplaceAll(file, "Print Assumptions", "Locate"), "-time")
		theorems := strings.Split(output, "Constant Exported.no_points")
		passed := len(theorems) - 1
		if err != nil || passed != len(curves) {
			t.Fatalf("%d of %d pass, and then not %q: %v\n%s", passed, len(curves), curves[passed:min(passed+1, len(curves))], err, theorems[passed])
		}
		for _, theorem := range theorems[:passed] {
			sum := 0.0
			for _, match := range cpuTime.FindAllStringSubmatch(theorem, -1) {
				s, err := strconv.ParseFloat(match[1], 64)
				testkit.Must(t, err)
				sum += s
			}
			seconds = append(seconds, sum)
		}
	}
	slices.Sort(seconds)
	n := len(seconds)
	t.Logf("%d curves pass; CPU seconds: median %.2f, most %.1f", n, seconds[n/2], seconds[n-1])
}
