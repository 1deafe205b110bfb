// Package report has what all answers share as the user sees them, in text, JSON
// and code. The names of their JSON fields are a promise.
package report

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/twocover/twocover/cmd/internal/codeout"
)

// A Report is a result as the user sees it: as JSON by its exported fields, or
// as text, which is one line or several.
type Report interface{ Text() string }

// A Brief is a report that has a short form for batches.
type Brief interface {
	Row() string  // its line
	Kind() string // what the closing count calls it
}

// A Coded is a report that has a form for --format.
type Coded interface{ Code(codeout.Language) string }

// A Source says where an answer came from, and where its certificate went. A
// report embeds one to have it filled in.
type Source struct {
	Cached      bool   `json:"cached"`
	Certificate string `json:"certificate,omitempty"`
}

func (s *Source) source() *Source { return s }

// SourceOf returns the Source that a report embeds, or nil.
func SourceOf(r Report) *Source {
	if r, ok := r.(interface{ source() *Source }); ok {
		return r.source()
	}
	return nil
}

// CachedNote follows the answer in the text.
func (s *Source) CachedNote() string {
	if s.Cached {
		return " (from the cache)"
	}
	return ""
}

// JSON returns a report as one line.
func JSON(r Report) (string, error) {
	var line strings.Builder
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(r)
	return line.String(), err
}

// Text returns a report as whole lines.
func Text(r Report) string { return strings.TrimSuffix(r.Text(), "\n") + "\n" }

const nameWidth = 13

// Line returns one line of a report, or nothing if it has no value.
func Line(name, value string) string {
	if value == "" {
		return ""
	}
	if name != "" {
		name += ":"
	}
	return fmt.Sprintf("%-*s%s\n", nameWidth, name, value)
}

// Lines returns a line for each value, under one name.
func Lines(name string, values []string) string {
	if len(values) == 0 {
		return Line(name, "none")
	}
	return Line(name, strings.Join(values, "\n"+strings.Repeat(" ", nameWidth)))
}

// AssumesLine says what a certificate that proves its span assumes.
func AssumesLine(assumes []string) string {
	if len(assumes) == 0 {
		return Line("assumes", "nothing")
	}
	return Line("assumes", Labels(assumes)+", for a class group; --certify does without it")
}

// Under returns the first word of a sentence, after its hypotheses.
func Under(assumes []string, word string) string {
	if len(assumes) == 0 {
		return word
	}
	return "Under " + Labels(assumes) + ", " + strings.ToLower(word)
}

// Printable keeps a stranger's text from forging lines or driving the terminal.
func Printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// Labels returns a list of labels in one line.
func Labels(labels []string) string { return Printable(strings.Join(labels, ", ")) }

// Assumption is the cell of a row that names its hypotheses, if there are any.
func Assumption(assumes []string) string {
	if len(assumes) == 0 {
		return ""
	}
	return "assumes " + Labels(assumes)
}

// In returns a report as code, if it has that form.
func In(language codeout.Language, about Subject, r Report) Report {
	if v, ok := r.(*Verdict); ok {
		return comment{v, language.Comment(v.Curve + ": " + v.meaning())}
	}
	if r, ok := r.(Coded); ok {
		return code{about, r.Code(language)}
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
