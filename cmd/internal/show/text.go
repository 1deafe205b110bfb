package show

import (
	"strings"
	"unicode/utf8"
)

// A block is a part of a proof. In its prose, formulas stand between dollar
// signs. A formula is in the syntax of PARI/GP, with _ before a subscript.
type block interface {
	text() string
	latex() string
	html() string
}

type (
	paragraph struct{ heading, prose string }
	formulas  []string           // displayed, one under another
	table     [][]string         // of prose, with the headings first; only the last column wraps
	end       struct{ grh bool } // of the proof
)

const (
	lineWidth = 79
	indent    = "    "
)

// Text returns the proof as plain text.
func (p *Proof) Text() string { return p.join(block.text) }

func (p *Proof) join(render func(block) string) string {
	parts := make([]string, len(p.blocks))
	for i, b := range p.blocks {
		parts[i] = render(b)
	}
	return strings.Join(parts, "\n\n") + "\n"
}

func (p paragraph) text() string { return wrap(strings.TrimSpace(p.heading+" "+p.prose), "") }

// text keeps each formula on one line, so that it can be pasted.
func (f formulas) text() string { return indent + strings.Join(f, "\n"+indent) }

func (e end) text() string { return e.checked() + " ∎" }

func (e end) checked() string {
	if e.grh {
		return "The twocover verifier checked each step, with no hypothesis but GRH."
	}
	return "The twocover verifier checked each step, with no hypothesis."
}

func (t table) text() string {
	widths := t.widths()
	lines := make([]string, len(t))
	for i, row := range t {
		start := indent
		for j, cell := range row[:len(row)-1] {
			start += plain(cell) + strings.Repeat(" ", widths[j]+2-width(cell))
		}
		lines[i] = start + wrap(row[len(row)-1], strings.Repeat(" ", width(start)))
	}
	return strings.Join(lines, "\n")
}

func (t table) widths() []int {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for j, cell := range row {
			widths[j] = max(widths[j], width(cell))
		}
	}
	return widths
}

func plain(prose string) string { return strings.ReplaceAll(prose, "$", "") }

func width(prose string) int { return utf8.RuneCountInString(plain(prose)) }

// wrap breaks prose outside its formulas, for lines that start after the margin.
func wrap(prose, margin string) string {
	var out strings.Builder
	column, inFormula := 0, false
	words := strings.FieldsFunc(prose, func(r rune) bool {
		inFormula = inFormula != (r == '$')
		return r == ' ' && !inFormula
	})
	for i, word := range words {
		switch {
		case i == 0:
			column = len(margin)
		case column+1+width(word) > lineWidth:
			out.WriteString("\n" + margin)
			column = len(margin)
		default:
			out.WriteByte(' ')
			column++
		}
		out.WriteString(plain(word))
		column += width(word)
	}
	return out.String()
}
