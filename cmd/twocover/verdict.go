package main

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/prover"
)

// A verdictReport is the answer of prove and of cache get.
type verdictReport struct {
	subject
	Outcome     prover.Outcome `json:"outcome"`
	Cached      bool           `json:"cached"`
	Certificate string         `json:"certificate,omitempty"`
	Point       coordinates    `json:"point,omitempty"`
	Place       string         `json:"place,omitempty"`
	Reason      string         `json:"reason,omitempty"`
	Labels      []string       `json:"labels,omitempty"`
}

func newVerdictReport(it item, result prover.Result, cached bool) verdictReport {
	v := verdictReport{subject: it.subject(), Outcome: result.Outcome, Cached: cached, Place: result.Place, Reason: result.Reason}
	if result.Point != nil {
		v.Point = coordinatesOf(*result.Point)
	}
	return v
}

// resultOf returns the verdict in an entry, with the reason of its last attempt.
func resultOf(e cache.Entry) prover.Result {
	result := prover.Result{Outcome: prover.Outcome(e.Outcome), Point: e.Point, Place: e.Place, Certificate: e.Certificate}
	for _, a := range e.Attempts {
		result.Reason, result.TimedOut = a.Reason, a.Timeout > 0
	}
	return result
}

func (v verdictReport) uncached() report {
	v.Cached = false
	return v
}

func (v verdictReport) kind() string { return string(v.Outcome) }

func (v verdictReport) row() string {
	detail := v.Place + printable(v.Reason)
	if v.Point != nil {
		detail = v.Point.String()
	}
	return v.columns(string(v.Outcome), detail)
}

func (v verdictReport) text() string {
	outcome := string(v.Outcome)
	if v.Cached {
		outcome += " (from the cache)"
	}
	return v.heading() + field("labels", labelList(v.Labels)) + field("outcome", outcome) + field("", v.meaning()) + field("certificate", printable(v.Certificate))
}

func (v verdictReport) meaning() string {
	none := "There is no rational point: "
	if v.Field != "" {
		none = "There is no point over Q(a): "
	}
	switch {
	case len(v.Point) == 3 && len(v.model.H) > v.model.Genus()+2: // y/x^(g+1) has a pole there
		return "The curve has a point at infinity."
	case v.Point != nil:
		return "The curve has the point " + v.Point.String() + "."
	case v.Outcome == prover.Descent:
		return none + "the fake 2-Selmer set is empty, though there are points everywhere locally."
	case v.Outcome != prover.Local:
		return "Nothing is proved: " + printable(v.Reason) + "."
	case v.Field != "":
		return none + "there is none over the completion at the place " + v.Place + "."
	case v.Place == "real":
		return none + "there is none over R."
	}
	return none + "there is none over Q_" + v.Place + "."
}

// in returns the report, whose text is a comment if code was asked for.
func (v verdictReport) in(language codeout.Language) report {
	if language == "" {
		return v
	}
	return commentReport{v, language.Comment(v.Curve + ": " + v.meaning())}
}

// A commentReport has the JSON of a verdict, and keeps a stream of code readable.
type commentReport struct {
	verdict verdictReport
	comment string
}

func (c commentReport) text() string { return c.comment }

func (c commentReport) MarshalJSON() ([]byte, error) { return json.Marshal(c.verdict) }

// timedOut is the report on a curve whose time ran out, with the stage that err
// names, if it does.
func (r *run) timedOut(it item, err error) verdictReport {
	reason := fmt.Sprintf("the time limit of %v ran out", r.options.Timeout)
	if stage, ok := strings.CutSuffix(fmt.Sprint(err), ": "+context.DeadlineExceeded.Error()); ok {
		reason = fmt.Sprintf("%s (the time limit is %v)", stage, r.options.Timeout)
	}
	return newVerdictReport(it, prover.Result{Outcome: prover.Undecided, Reason: reason}, false)
}
