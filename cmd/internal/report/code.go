package report

import (
	"encoding/json"

	"github.com/twocover/twocover/cmd/internal/codeout"
)

// In returns a report as code, or as it is if the language is empty.
func In(language codeout.Language, r Report) Report {
	if v, ok := r.(*Verdict); ok && language != "" {
		return comment{v, language.Comment(v.Curve + ": " + v.meaning())}
	}
	if r, ok := r.(interface{ in(codeout.Language) code }); ok && language != "" {
		return r.in(language)
	}
	return r
}

// A code is the answer with --format.
type code struct {
	Subject
	Code string `json:"code"`
}

func (c code) Text() string { return c.Code }

// A comment has the JSON of a verdict, and keeps a stream of code readable.
type comment struct {
	verdict *Verdict
	text    string
}

func (c comment) Text() string                 { return c.text }
func (c comment) MarshalJSON() ([]byte, error) { return json.Marshal(c.verdict) }
