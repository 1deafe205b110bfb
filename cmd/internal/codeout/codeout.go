// Package codeout writes Selmer sets and covers as code for GP, Sage or Magma.
//
// All of the code is printed from numbers. The one text of the user's that it
// shows is a label, in a comment, and cut down to harmless characters.
package codeout

import (
	"cmp"
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"
	"text/template"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover"
)

//go:embed *.tmpl
var files embed.FS

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"list": func(items []string) string { return strings.Join(items, ", ") },
		"plus": func(m, n int) int { return m + n },
	}).ParseFS(files, "*.tmpl"))
})

// A Language is "gp", "sage" or "magma".
type Language string

// ParseLanguage returns the language with the given name, in any case.
func ParseLanguage(name string) (Language, error) {
	language := Language(strings.ToLower(name))
	if !slices.Contains([]Language{"gp", "sage", "magma"}, language) {
		return "", fmt.Errorf("%q is not gp, sage or magma", name)
	}
	return language, nil
}

// A page is what the templates show. Its strings are expressions that all three
// languages read, but for the Comments.
type page struct {
	Comments []string
	Field    string   // in a; empty for Q
	F, H     string   // in x
	Shifted  *shifted // nil unless deg h > g + 1
	Modulus  string   // of θ, in t
	Classes  []string

	WithCovers  bool
	Coordinates []string
	Covers      []prover.Cover
	Generator   string // the name of that of L
	Quotients   []prover.Quotient
}

// A shifted is the equation in y + Shift, whose H has degree at most g + 1. Sage and
// Magma read the genus from the degrees, and take any other for singular at infinity.
type shifted struct {
	F, H, Shift string // in x
	At          string // Shift, in X
}

// shift writes h as H + 2s. Then y² + hy = f is (y+s)² + H·(y+s) = f + s² + Hs.
func shift(k nf.Field, c arith.Curve) *shifted {
	low := c.Genus() + 2
	if len(c.H) <= low {
		return nil
	}
	high := append(make(nf.Poly, low), c.H[low:]...)
	h, s := nf.PolySub(c.H, high), k.PolyScale(high, k.Inv(nf.Int64(2)))
	return &shifted{nf.FormatPoly(nf.PolyAdd(c.F, k.PolyMul(s, nf.PolyAdd(s, h))), "x"), nf.FormatPoly(h, "x"), nf.FormatPoly(s, "x"), nf.FormatPoly(s, "X")}
}

// Selmer returns code that defines the curve and the classes of its set.
func (l Language) Selmer(label string, c arith.Curve, set prover.SelmerSet) string {
	return l.render(newPage(label, c, set))
}

// Covers returns the code of Selmer, and code that defines the covers of the
// classes, their maps to the curve, and their quotients.
func (l Language) Covers(label string, c arith.Curve, set prover.SelmerSet, d prover.Covers) string {
	p := newPage(label, c, set)
	p.WithCovers, p.Covers, p.Quotients = true, d.Covers, d.Quotients
	if len(d.Covers) > 0 {
		p.Coordinates = d.Covers[0].Coordinates
	}
	for _, q := range d.Quotients {
		p.Generator = cmp.Or(q.Generator, p.Generator)
	}
	if !d.Complete {
		p.Comments = append(p.Comments, "A limit may have kept quotients off the list.")
	}
	return l.render(p)
}

// Comment returns one line of our own text as a comment.
func (l Language) Comment(line string) string {
	return map[Language]string{"gp": `\\ `, "sage": "# ", "magma": "// "}[l] + line + "\n"
}

func newPage(label string, c arith.Curve, set prover.SelmerSet) page {
	k := nf.New(c.Field)
	r := k.CompleteSquare(c.F, c.H)
	p := page{F: nf.FormatPoly(c.F, "x"), H: nf.FormatPoly(c.H, "x"), Modulus: nf.FormatPoly(k.PolyScale(r, k.Inv(nf.Lead(r))), "t")}
	if p.Shifted = shift(k, c); !k.IsQ() {
		p.Field = nf.Format(c.Field)
	}
	p.Classes = lists.Map(set.Classes, func(class prover.SelmerClass) string { return nf.FormatPoly(class.Delta, "t") })
	size := fmt.Sprint("Its size is ", len(set.Classes))
	if !set.Exact {
		size = fmt.Sprintf("Its size is at most %d, by the good primes up to %d", len(set.Classes), set.PrimeBound)
	}
	if len(set.Assumes) > 0 {
		size += ", assuming " + strings.Join(set.Assumes, " and ")
	}
	// The label comes third, since Python obeys a comment in the first two lines.
	p.Comments = []string{"The fake 2-Selmer set of y^2 + h*y = f, for [f, h] = [" + p.F + ", " + p.H + "].", size + "."}
	if label != "" {
		p.Comments = append(p.Comments, "Label: "+strings.Map(harmless, label))
	}
	return p
}

// harmless replaces whatever could end or continue a comment, or act on a terminal.
func harmless(c rune) rune {
	if 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || strings.ContainsRune(" .,:_+-", c) {
		return c
	}
	return '_'
}

func (l Language) render(p page) string {
	var code strings.Builder
	if err := templates().ExecuteTemplate(&code, string(l)+".tmpl", p); err != nil {
		panic(err) // the templates and their data are fixed
	}
	return code.String()
}
