package verdict

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier"
)

// A Line is a verdict in JSON. Its field names are a promise.
type Line struct {
	File        string         `json:"file"`
	Index       int            `json:"index,omitempty"`
	Valid       bool           `json:"valid"`
	Curve       string         `json:"curve,omitempty"`
	Field       string         `json:"field,omitempty"`
	Claim       verifier.Claim `json:"claim,omitempty"`
	Place       string         `json:"place,omitempty"`
	Size        *int           `json:"size,omitempty"`
	RankLower   *int           `json:"rank_lower,omitempty"`
	RankUpper   *int           `json:"rank_upper,omitempty"`
	Points      [][]string     `json:"points,omitzero"`
	Method      string         `json:"method,omitempty"`
	Proved      string         `json:"proved,omitempty"`
	Conditional string         `json:"conditional,omitempty"`
	Assumes     []string       `json:"assumes"`
	Kind        verifier.Kind  `json:"kind,omitempty"`
	Error       string         `json:"error,omitempty"`
}

func (v verdict) line() Line {
	l := Line{File: v.file, Index: v.index, Valid: v.err == nil, Assumes: []string{}}
	if v.err != nil {
		l.Error = WithRemedy(v.err.Error())
		if e, ok := errors.AsType[*verifier.Error](v.err); ok {
			l.Curve, l.Claim, l.Place, l.Kind = e.Curve, e.Claim, e.Place, e.Kind
		}
		return l
	}
	s := v.statement
	l.Curve, l.Field, l.Claim, l.Place = s.CurveText(), s.FieldText(), s.Claim, s.Place
	l.Proved, l.Conditional, l.Assumes = s.Proved(), s.Conditional(), append(l.Assumes, s.Assumes...)
	switch s.Claim {
	case verifier.Selmer:
		l.Size = &s.Classes
	case verifier.Rank:
		l.RankLower, l.RankUpper = &s.RankLower, &s.RankUpper
	case verifier.Points:
		l.Points, l.Method = [][]string{}, s.Method
		for _, p := range s.Points {
			l.Points = append(l.Points, coordinates(p))
		}
	}
	return l
}

// coordinates writes a point over Q as prove does, with none of the prover's arithmetic.
func coordinates(p certificate.Point) []string {
	text := func(u certificate.Number) string {
		if len(u) == 0 {
			return "0"
		}
		return u[0].RatString()
	}
	if p.Infinite {
		return []string{"1", text(p.Y), "0"}
	}
	return []string{text(p.X), text(p.Y)}
}

func (v verdict) print(options Options) error {
	l := v.line()
	name := printable(l.File)
	if l.Index > 0 {
		name += fmt.Sprintf(", certificate %d", l.Index)
	}
	if v.status() == statusUnreadable {
		fmt.Fprintf(options.Stderr, "%s: %s\n", name, printable(l.Error))
		if !options.JSON {
			return nil
		}
	}
	if options.JSON {
		encoder := json.NewEncoder(options.Stdout)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(l)
	}
	_, err := io.WriteString(options.Stdout, name+": "+l.text())
	return err
}

func (l Line) text() string {
	if !l.Valid {
		text := "REJECTED: " + printable(l.Error) + "\n"
		if l.Curve != "" {
			text += "  Curve: " + l.Curve + "\n"
		}
		return text
	}
	text := fmt.Sprintf("valid %s certificate\n", l.Claim)
	if l.Method != "" {
		text += "  Method: " + l.Method + "\n"
	}
	text += "  Proved, with no hypothesis: " + l.Proved + "\n"
	if slices.Equal(l.Assumes, []string{"GRH"}) {
		text += "  Proved, under a hypothesis: " + l.Conditional + "\n"
	} else if l.Conditional != "" {
		text += "  Not proved: " + l.Conditional + "\n"
	}
	return text
}

// printable keeps a stranger's file name from forging a line of output.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}
