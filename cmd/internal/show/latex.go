package show

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/twocover/twocover/cmd/internal/textform"
)

// LaTeX returns the proof as a part of a LaTeX document. It needs no package.
func (p *Proof) LaTeX() string { return p.join(block.latex) + p.printedCertificate() }

const (
	printedWidth = 64 // characters, which fit on a line of an article
	printedLines = 20 // at most
)

// printedCertificate sets a short certificate in a box, so that no page number can
// come between its lines.
func (p *Proof) printedCertificate() string {
	text := textform.Encode(p.data)
	if len(text) > printedWidth*printedLines {
		return ""
	}
	var lines []string
	for line := range slices.Chunk([]byte(text), printedWidth) {
		lines = append(lines, string(line))
	}
	return "\n" + `\medskip\noindent\textbf{Certificate.} The program \texttt{twocover-verify} reads this text, copied as it stands.` +
		"\n\n" + `\nopagebreak\smallskip\noindent\parbox{\linewidth}{\raggedright\footnotesize\ttfamily` + "\n" + strings.Join(lines, "\\\\\n") + "}\n"
}

func (p paragraph) latex() string {
	if p.heading == "" {
		return `\noindent ` + latexProse(p.prose)
	}
	return `\medskip\noindent\textbf{` + p.heading + "} " + latexProse(p.prose)
}

// latex sets each formula as a paragraph, so that a long one breaks into lines.
func (f formulas) latex() string {
	return "\\begin{quote}\\raggedright\n" + strings.Join(mapped(f, latexFormula), "\\\\\n") + "\n\\end{quote}"
}

func (e end) latex() string {
	return `\noindent ` + e.checked() + ` \hfill\rule{0.6em}{0.6em}`
}

// rowsOnAPage bounds one tabular, which cannot cross a page.
const rowsOnAPage = 30

// narrowColumn is the most characters in a column that does not wrap.
const narrowColumn = 16

// columns lets the wide columns share what the narrow ones leave of the line.
func (t table) columns() string {
	room, wide := 1.0, 0
	for _, w := range t.widths() {
		if room -= 0.04; w > narrowColumn {
			wide++
		} else {
			room -= 0.016 * float64(w)
		}
	}
	return strings.Join(mapped(t.widths(), func(w int) string {
		if w <= narrowColumn {
			return "l"
		}
		return fmt.Sprintf(`p{%.2f\linewidth}`, min(room/float64(wide), 0.016*float64(w)))
	}), "")
}

func (t table) latex() string {
	row := func(cells []string) string {
		return strings.Join(mapped(cells, func(cell string) string {
			if width(cell) > narrowColumn {
				return `\raggedright ` + latexProse(cell)
			}
			return latexProse(cell)
		}), " & ") + " \\tabularnewline\n"
	}
	var parts []string
	for rest := t[1:]; len(rest) > 0; rest = rest[min(len(rest), rowsOnAPage):] {
		body := strings.Join(mapped(rest[:min(len(rest), rowsOnAPage)], row), "")
		parts = append(parts, "\\begin{center}\\begin{tabular}{"+t.columns()+"}\n"+row(t[0])+"\\hline\n"+body+"\\end{tabular}\\end{center}")
	}
	return strings.Join(parts, "\n")
}

func mapped[T any](items []T, render func(T) string) []string {
	rendered := make([]string, len(items))
	for i, item := range items {
		rendered[i] = render(item)
	}
	return rendered
}

func latexProse(prose string) string {
	parts := strings.Split(prose, "$")
	for i := 1; i < len(parts); i += 2 {
		parts[i] = latexFormula(parts[i])
	}
	return strings.Join(parts, "")
}

var (
	script    = regexp.MustCompile(`([_^])(\d+)`)
	fraction  = regexp.MustCompile(`(\d+)/(\d+)`)
	manyDigit = regexp.MustCompile(`(\d{20})`)
	symbols   = strings.NewReplacer("*", " ", "θ", `\theta`, "δ", `\delta`, "ℓ", `\ell`, "∞", `\infty`, "μ", `\mu`, "≤", `\le`,
		"Q", `\mathbf{Q}`, "R", `\mathbf{R}`, "F", `\mathbf{F}`, ", ", `,\allowbreak `)
)

func latexFormula(formula string) string {
	formula = script.ReplaceAllString(formula, "$1{$2}")
	formula = fraction.ReplaceAllStringFunc(formula, func(q string) string {
		if len(q) > 40 { // a line cannot break within \frac
			return "(" + q + ")"
		}
		return fraction.ReplaceAllString(q, `\frac{$1}{$2}`)
	})
	return "$" + symbols.Replace(manyDigit.ReplaceAllString(formula, `$1\allowbreak `)) + "$"
}
