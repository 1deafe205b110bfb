package show

import (
	"html"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// HTML returns the proof as a part of a page, with its formulas in MathML. Each
// heading opens a section, whose class is theorem, proof, not-proved or the like.
func (p *Proof) HTML() string {
	var out strings.Builder
	for i, b := range p.blocks {
		if start, ok := b.(paragraph); i == 0 || ok && start.heading != "" {
			if i > 0 {
				out.WriteString("</section>")
			}
			class := strings.ReplaceAll(strings.ToLower(strings.TrimSuffix(start.heading, ".")), " ", "-")
			out.WriteString(`<section class="` + html.EscapeString(class) + `">`)
		}
		out.WriteString(b.html() + "\n")
	}
	return out.String() + "</section>"
}

func (p paragraph) html() string {
	if p.heading == "" {
		return "<p>" + htmlProse(p.prose) + "</p>"
	}
	return "<p><strong>" + html.EscapeString(p.heading) + "</strong> " + htmlProse(p.prose) + "</p>"
}

func (f formulas) html() string {
	return `<p class="formula">` + strings.Join(mapped(f, mathML), `</p><p class="formula">`) + "</p>"
}

func (e end) html() string { return "<p>" + e.text() + "</p>" }

func (t table) html() string {
	row := func(tag string, cells []string) string {
		return "<tr><" + tag + ">" + strings.Join(mapped(cells, htmlProse), "</"+tag+"><"+tag+">") + "</" + tag + "></tr>"
	}
	body := mapped(t[1:], func(cells []string) string { return row("td", cells) })
	return `<div class="table"><table><thead>` + row("th", t[0]) + "</thead><tbody>" + strings.Join(body, "") + "</tbody></table></div>"
}

func htmlProse(prose string) string {
	parts := strings.Split(prose, "$")
	for i, part := range parts {
		if parts[i] = html.EscapeString(part); i%2 == 1 {
			parts[i] = mathML(part)
		}
	}
	return strings.Join(parts, "")
}

// A token is a fraction of numbers, a number, a script, a word, or any one character.
var token = regexp.MustCompile(`\d+/\d+|\d+|[_^](?:\{[^{}]*\}|-?\d+|[^\s({])|[A-Z]?[a-z]{2,}|\S`)

// longNumber is the most characters in a number or a fraction that no line may break.
const longNumber = 24

// mathML sets a formula as a run of math elements, since a browser breaks no line
// within one. A long one parts after each operator, comma and long number.
func mathML(formula string) string {
	gap := "</math><wbr><math>"
	if width(formula) <= narrowColumn {
		gap = ""
	}
	return "<math>" + strings.ReplaceAll(strings.Join(mathItems(formula), ""), "<wbr>", gap) + "</math>"
}

func mathItems(formula string) (items []string) {
	operand := false // whether the last item can stand before a binary operator
	for _, t := range token.FindAllString(formula, -1) {
		first, _ := utf8.DecodeRuneInString(t)
		item, wasOperand := "", operand
		operand = true
		switch numerator, denominator, isFraction := strings.Cut(t, "/"); {
		case len(t) > 1 && (first == '_' || first == '^') && wasOperand:
			tag, last := map[rune]string{'_': "msub", '^': "msup"}[first], len(items)-1
			base := items[last]
			if script := mathItems(strings.Trim(t[1:], "{}")); len(script) > 0 {
				items, item = items[:last], "<"+tag+">"+base+"<mrow>"+strings.ReplaceAll(strings.Join(script, ""), "<wbr>", "")+"</mrow></"+tag+">"
			}
		case unicode.IsDigit(first) && len(t) > longNumber:
			for ; len(t) > longNumber; t = t[longNumber:] {
				items = append(items, "<mn>"+t[:longNumber]+"</mn><wbr>")
			}
			item = "<mn>" + t + "</mn>"
		case unicode.IsDigit(first) && isFraction:
			item = "<mfrac><mn>" + numerator + "</mn><mn>" + denominator + "</mn></mfrac>"
		case unicode.IsDigit(first):
			item = "<mn>" + t + "</mn>"
		case t == "Q" || t == "R" || t == "F":
			item = `<mi class="field">` + t + "</mi>"
		case t == "∞" || unicode.IsLetter(first) && utf8.RuneCountInString(t) > 1:
			item = `<mi class="upright">` + t + "</mi>"
		case unicode.IsLetter(first):
			item = "<mi>" + t + "</mi>"
		case t == "*":
			item, operand = `<mspace width="0.1em"></mspace>`, false
		case t == "-" && !wasOperand:
			item, operand = `<mo form="prefix">−</mo>`, false
		case strings.Contains("()[]{}/'|", t):
			item, operand = `<mo stretchy="false" lspace="0" rspace="0">`+html.EscapeString(t)+"</mo>", strings.Contains(")]}'|", t)
		case t == ":":
			item, operand = `<mo lspace="0.25em" rspace="0.25em">:</mo><wbr>`, false
		default:
			item, operand = `<mo form="infix">`+html.EscapeString(strings.ReplaceAll(t, "-", "−"))+"</mo><wbr>", false
		}
		items = append(items, item)
	}
	return items
}
