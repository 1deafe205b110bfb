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
	// Assumes is set if the row counts the sieve.
	Assumes []string `json:"assumes,omitzero"`
	// Shard is "I/N" if the row counts only that part of the curves.
	Shard string `json:"shard,omitempty"`

	first bool // of its table
}

// Report adds to r what follows from it.
func (r Row) Report() Report {
	report := Report{Row: r}
	if r.GRH > 0 {
		report.Assumes = []string{"GRH"}
	} else if r.Sieve != nil {
		report.Assumes = []string{}
	}
	if r.Seed != nil {
		report.Intervals = map[prover.Outcome][2]float64{}
		for i, count := range r.Counts() {
			low, high := r.Interval(count)
			report.Intervals[r.Columns()[i]] = [2]float64{math.Floor(1e6*low) / 1e6, math.Ceil(1e6*high) / 1e6}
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
	return text + "\n" + r.tableLine("height", func(i int) string { return string(r.Columns()[i]) }, "total")
}

// Text returns r as part of a table.
func (r Report) Text() string {
	counts := r.Counts()
	text := r.heading() + r.tableLine(fmt.Sprint(r.Height), func(i int) string {
		return fmt.Sprintf("%d %5.1f%%", counts[i], 100*r.Share(counts[i]))
	}, fmt.Sprint(r.Total))
	if r.Intervals != nil {
		text += r.tableLine("", func(i int) string {
			interval := r.Intervals[r.Columns()[i]]
			return fmt.Sprintf("%.1f-%.1f%%", 100*interval[0], 100*interval[1])
		}, "")
	}
	return text
}

func (r Report) tableLine(first string, cell func(int) string, last string) string {
	line := fmt.Sprintf("%6s", first)
	for i := range r.Columns() {
		line += fmt.Sprintf(" %15s", cell(i))
	}
	return strings.TrimRight(fmt.Sprintf("%s %9s", line, last), " ") + "\n"
}
