package coq

import (
	"fmt"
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
	for _, height := range []int{3, 10, 100} {
		t.Run(fmt.Sprint("height-", height), func(t *testing.T) { checkRows(t, known.Bench(height), 1) })
	}
	t.Run("families", func(t *testing.T) { checkRows(t, empty(known.Families()), 0.95) })
}

func TestCensus(t *testing.T) { checkRows(t, empty(known.Table1()), 1) }

func empty(rows []known.Row) []known.Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r known.Row) bool { return r.Outcome != "local" && r.Outcome != "descent" })
}

// cpuTime matches the user time of a command, as coqc -time prints it.
var cpuTime = regexp.MustCompile(`secs \(([0-9.]+)u`)

// checkRows has Coq check the curves that have no points. The given share of them
// must be exported, and all that are must pass.
func checkRows(t *testing.T, rows []known.Row, share float64) {
	testkit.Long(t)
	needCoq(t)
	oneIn, _ := strconv.Atoi(os.Getenv("ONE_IN"))
	var seconds []float64
	refused, others := 0, 0
	for batch := range slices.Chunk(rows, 200*max(oneIn, 1)) {
		var curves, texts []string
		exporter := new(Exporter)
		for i := 0; i < len(batch); i += max(oneIn, 1) {
			if c := prove(t, batch[i].Text); c == nil {
				others++
			} else if text, err := exporter.Export(t.Context(), c); err != nil {
				refused++
				t.Logf("%s: %v", batch[i].Text, err)
			} else {
				curves, texts = append(curves, batch[i].Text), append(texts, text)
			}
		}
		// Print Assumptions walks the whole library each time. TestCoqAccepts has it.
		output, err := coqc(t, strings.ReplaceAll(strings.Join(texts, "\n"), "Print Assumptions", "Locate"), "-time")
		theorems := strings.Split(output, "Constant Exported.no_points")
		passed := len(theorems) - 1
		if err != nil || passed != len(texts) {
			t.Errorf("%d of %d pass, and then not %q: %v\n%s", passed, len(texts), curves[passed:min(passed+1, len(curves))], err, theorems[passed])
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
	n := len(seconds)
	if n == 0 || float64(n) < share*float64(n+refused) {
		t.Fatalf("%d curves pass, and %d are refused", n, refused)
	}
	slices.Sort(seconds)
	t.Logf("%d curves pass, %d are refused, and %d have no such certificate; CPU seconds: median %.2f, most %.1f",
		n, refused, others, seconds[n/2], seconds[n-1])
}
