package census

import (
	"fmt"
	"math"
	"strings"

	"github.com/twocover/twocover/prover"
)

// A Report is a row as the user sees it.
type Report struct {
	Row
	// Intervals has, for a sample, the 95% confidence interval of each share.
	Intervals map[prover.Outcome][2]float64 `json:"intervals,omitempty"`
	// Shard is "I/N" if the row counts only that part of the curves.
	Shard string `json:"shard,omitempty"`

	first bool // of its table
}

// Report adds to r what follows from it.
func (r Row) Report() Report {
	report := Report{Row: r}
	if r.Seed != nil {
		report.Intervals = map[prover.Outcome][2]float64{}
		for i, count := range r.Counts() {
			low, high := r.Interval(count)
			report.Intervals[Outcomes[i]] = [2]float64{math.Floor(1e6*low) / 1e6, math.Ceil(1e6*high) / 1e6}
		}
	}
	return report
}

// heading returns the lines above r, if it starts a table.
func (r Report) heading() string {
	if !r.first {
		return ""
	}
	text := fmt.Sprintf("Genus %d: one model of each isomorphism class.", r.Genus)
	if r.Seed != nil {
		text = fmt.Sprintf("Genus %d: random models from seed %d, with 95%% confidence intervals.", r.Genus, *r.Seed)
	}
	if r.Shard != "" {
		text += " Shard " + r.Shard + " only."
	}
	return text + "\n" + tableLine("height", func(i int) string { return string(Outcomes[i]) }, "total")
}

// Text returns r as part of a table.
func (r Report) Text() string {
	counts := r.Counts()
	text := r.heading() + tableLine(fmt.Sprint(r.Height), func(i int) string {
		return fmt.Sprintf("%d %5.1f%%", counts[i], 100*r.Share(counts[i]))
	}, fmt.Sprint(r.Total))
	if r.Intervals != nil {
		text += tableLine("", func(i int) string {
			interval := r.Intervals[Outcomes[i]]
			return fmt.Sprintf("%.1f-%.1f%%", 100*interval[0], 100*interval[1])
		}, "")
	}
	return text
}

func tableLine(first string, cell func(int) string, last string) string {
	return strings.TrimRight(fmt.Sprintf("%6s %15s %15s %15s %15s %9s", first, cell(0), cell(1), cell(2), cell(3), last), " ") + "\n"
}
