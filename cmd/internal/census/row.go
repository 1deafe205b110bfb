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
	Seed    *uint64 `json:"seed,omitempty"`
	Local   int64   `json:"local"`
	Descent int64   `json:"descent"`
	// Sieve is nil unless the census went on to the sieve. Rows share it, so it is
	// replaced and never changed.
	Sieve     *int64 `json:"sieve,omitempty"`
	Undecided int64  `json:"undecided"`
	Point     int64  `json:"point"`
	Total     int64  `json:"total"`
	// TimedOut counts the undecided curves that more time might decide.
	TimedOut int64 `json:"timed_out"`
	// Failed counts the undecided curves on which the prover gave an error.
	Failed int64 `json:"failed,omitempty"`
	// GRH counts the verdicts of the sieve that assume it.
	GRH int64 `json:"sieve_grh,omitempty"`
}

// Columns returns Outcomes, with the sieve after descent if the row counts it.
func (r Row) Columns() []prover.Outcome {
	if r.Sieve == nil {
		return Outcomes[:]
	}
	return slices.Concat(Outcomes[:2], []prover.Outcome{prover.Sieve}, Outcomes[2:])
}

// Counts returns the counts in the order of Columns.
func (r Row) Counts() []int64 {
	if r.Sieve == nil {
		return []int64{r.Local, r.Descent, r.Undecided, r.Point}
	}
	return []int64{r.Local, r.Descent, *r.Sieve, r.Undecided, r.Point}
}

// A Verdict is what a census keeps of the work on one curve.
type Verdict struct {
	Position
	Outcome  prover.Outcome // empty if the prover failed
	TimedOut bool
	GRH      bool
}

// counters returns the fields that add up but Sieve, starting with those of Outcomes.
func (r *Row) counters() []*int64 {
	return []*int64{&r.Local, &r.Descent, &r.Undecided, &r.Point, &r.Total, &r.TimedOut, &r.Failed, &r.GRH}
}

func (r *Row) count(v Verdict) {
	if r.Total++; v.Outcome == prover.Sieve && r.Sieve != nil {
		if r.Sieve = new(*r.Sieve + 1); v.GRH {
			r.GRH++
		}
		return
	}
	if !slices.Contains(Outcomes[:], v.Outcome) {
		v.Outcome = prover.Undecided
		r.Failed++
	} else if v.Outcome == prover.Undecided && v.TimedOut {
		r.TimedOut++
	}
	*r.counters()[slices.Index(Outcomes[:], v.Outcome)]++
}

func (r *Row) add(other Row) {
	for i, n := range other.counters() {
		*r.counters()[i] += *n
	}
	if r.Sieve != nil && other.Sieve != nil {
		r.Sieve = new(*r.Sieve + *other.Sieve)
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
	pending    []int64 // the heights whose rows are still to come
	row, empty Row
}

// NewTally returns an empty tally.
func NewTally(p Plan) *Tally {
	empty := Row{Genus: p.Genus}
	if p.Sample > 0 {
		empty.Seed = &p.Seed
	}
	if p.Sieve {
		empty.Sieve = new(int64)
	}
	return &Tally{p.Heights, empty, empty}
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
			t.row = t.empty
		}
	}
	return rows
}
