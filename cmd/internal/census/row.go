package census

import (
	"math"
	"slices"

	"github.com/twocover/twocover/prover"
)

// Outcomes are the columns of the paper's Table 1, in its order.
var Outcomes = [4]prover.Outcome{prover.Local, prover.Descent, prover.Undecided, prover.Point}

// A Row counts the outcomes at one height. Shards store it as JSON.
type Row struct {
	Genus  int   `json:"genus"`
	Height int64 `json:"height"`
	// Seed is nil if the row counts isomorphism classes, and not a sample.
	Seed      *uint64 `json:"seed,omitempty"`
	Local     int64   `json:"local"`
	Descent   int64   `json:"descent"`
	Undecided int64   `json:"undecided"`
	Point     int64   `json:"point"`
	Total     int64   `json:"total"`
	// TimedOut counts the undecided curves that more time might decide.
	TimedOut int64 `json:"timed_out"`
	// Failed counts the undecided curves on which the prover gave an error.
	Failed int64 `json:"failed,omitempty"`
}

// Counts returns the counts in the order of Outcomes.
func (r Row) Counts() [4]int64 { return [4]int64{r.Local, r.Descent, r.Undecided, r.Point} }

// A Verdict is what a census keeps of the work on one curve.
type Verdict struct {
	Position
	Outcome  prover.Outcome // empty if the prover failed
	TimedOut bool
}

// counters returns the fields that add up, starting with those of Outcomes.
func (r *Row) counters() []*int64 {
	return []*int64{&r.Local, &r.Descent, &r.Undecided, &r.Point, &r.Total, &r.TimedOut, &r.Failed}
}

func (r *Row) count(v Verdict) {
	if !slices.Contains(Outcomes[:], v.Outcome) {
		v.Outcome = prover.Undecided
		r.Failed++
	} else if v.Outcome == prover.Undecided && v.TimedOut {
		r.TimedOut++
	}
	*r.counters()[slices.Index(Outcomes[:], v.Outcome)]++
	r.Total++
}

func (r *Row) add(other Row) {
	for i, n := range other.counters() {
		*r.counters()[i] += *n
	}
}

// Share returns count as a part of the total, or 0 in an empty row.
func (r Row) Share(count int64) float64 { return float64(count) / float64(max(r.Total, 1)) }

// Interval returns Wilson's 95% confidence interval for the share that a count
// in a sample estimates. Unlike the normal approximation, it holds up for
// counts near 0 and near the total.
func (r Row) Interval(count int64) (low, high float64) {
	const z = 1.959963984540054
	k, n := float64(count), float64(r.Total)
	// The ends are the roots p of (k − np)² = z²·np(1−p).
	middle, radius := k+z*z/2, z*math.Sqrt(k*(1-r.Share(count))+z*z/4)
	low, high = (middle-radius)/(n+z*z), (middle+radius)/(n+z*z)
	if count == 0 {
		low = 0
	}
	if count == r.Total {
		high = 1
	}
	return low, high
}

// A Tally turns the verdicts on a plan's entries, or on a shard of them, into
// one row for each height.
type Tally struct {
	pending []int64 // the heights whose rows are still to come
	row     Row
}

// NewTally returns an empty tally.
func NewTally(p Plan) *Tally {
	t := &Tally{p.Heights, Row{Genus: p.Genus}}
	if p.Sample > 0 {
		t.row.Seed = &p.Seed
	}
	return t
}

// Count takes the next verdict, in the order of the entries. It returns the
// rows that are thereby known to be complete.
func (t *Tally) Count(v Verdict) []Row {
	rows := t.below(v.Height)
	t.row.count(v)
	return rows
}

// Finish returns the remaining rows.
func (t *Tally) Finish() []Row { return t.below(math.MaxInt64) }

func (t *Tally) below(height int64) (rows []Row) {
	for ; len(t.pending) > 0 && t.pending[0] < height; t.pending = t.pending[1:] {
		t.row.Height = t.pending[0]
		rows = append(rows, t.row)
		if t.row.Seed != nil {
			t.row = Row{Genus: t.row.Genus, Seed: t.row.Seed}
		}
	}
	return rows
}
