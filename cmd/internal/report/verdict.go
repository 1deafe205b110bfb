package report

import (
	"github.com/twocover/twocover/cmd/internal/verdict"
	"github.com/twocover/twocover/prover"
)

// A Verdict is the answer of prove and of cache get.
type Verdict struct {
	Subject
	Outcome prover.Outcome `json:"outcome"`
	Source
	Point    Coordinates `json:"point,omitempty"`
	Place    string      `json:"place,omitempty"`
	Assumes  []string    `json:"assumes,omitzero"` // for the outcome sieve
	Reason   string      `json:"reason,omitempty"`
	Labels   []string    `json:"labels,omitempty"`
	TimedOut bool        `json:"-"`
}

// NewVerdict returns the report on a result.
func NewVerdict(about Subject, result prover.Result) *Verdict {
	v := &Verdict{Subject: about, Outcome: result.Outcome, Place: result.Place, Reason: verdict.WithRemedy(result.Reason), TimedOut: result.TimedOut}
	if result.Point != nil {
		v.Point = CoordinatesOf(*result.Point)
	}
	if result.Outcome == prover.Sieve {
		v.Assumes = append([]string{}, result.Assumes...)
	}
	return v
}

func (v *Verdict) Kind() string { return string(v.Outcome) }

func (v *Verdict) Row() string {
	detail := v.Place + Printable(v.Reason) + Assumption(v.Assumes)
	if v.Point != nil {
		detail = v.Point.String()
	}
	return v.Columns(string(v.Outcome), detail)
}

func (v *Verdict) Text() string {
	text := v.Heading() + Line("labels", Labels(v.Labels)) + Line("outcome", string(v.Outcome)+v.CachedNote()) + Line("", v.meaning())
	if v.Outcome == prover.Sieve {
		text += AssumesLine(v.Assumes)
	}
	return text + Line("certificate", Printable(v.Certificate))
}

func (v *Verdict) meaning() string {
	none := "There is no rational point: "
	if v.Field != "" {
		none = "There is no point over Q(a): "
	}
	switch {
	case len(v.Point) == 3 && len(v.Model.H) > v.Model.Genus()+2: // y/x^(g+1) has a pole there
		return "The curve has a point at infinity."
	case v.Point != nil:
		return "The curve has the point " + v.Point.String() + "."
	case v.Outcome == prover.Descent:
		return none + "the fake 2-Selmer set is empty, though there are points everywhere locally."
	case v.Outcome == prover.Sieve:
		return Under(v.Assumes, "There") + " is no rational point: the Mordell–Weil sieve leaves none."
	case v.Outcome != prover.Local:
		return "Nothing is proved: " + Printable(v.Reason) + "."
	case v.Field != "":
		return none + "there is none over the completion at the place " + v.Place + "."
	case v.Place == "real":
		return none + "there is none over R."
	}
	return none + "there is none over Q_" + v.Place + "."
}
