// Package show words a verified certificate as a short proof, in plain text, HTML or
// LaTeX. Every word is its own and every number is printed from its value, so
// nothing in a certificate can reach the output as markup.
package show

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/textform"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/verifier"
)

// A Proof is the account of one certificate that the verifier has accepted.
type Proof struct {
	Statement   verifier.Statement
	Certificate *certificate.Certificate
	data        []byte
	blocks      []block
}

// New verifies a certificate and words it. Its errors are those of the verifier.
func New(data []byte, limits verifier.Limits) (*Proof, error) {
	statement, err := limits.Verify(data)
	if err != nil {
		return nil, err
	}
	return Of(data, statement)
}

// Base64 returns the certificate itself, in its text form.
func (p *Proof) Base64() string { return textform.Encode(p.data) + "\n" }

// Of words a certificate for which the verifier has returned the statement.
func Of(data []byte, statement verifier.Statement) (*Proof, error) {
	cert, err := certificate.Decode(data)
	if err != nil {
		return nil, err
	}
	w := &author{Proof: &Proof{Statement: statement, Certificate: cert, data: data}, curve: cert.Curve, name: "C", k: nf.New(cert.Curve.Field)}
	w.r = w.k.CompleteSquare(w.curve.F, w.curve.H)
	switch {
	case cert.Point != nil:
		w.point(*cert.Point)
	case cert.Selmer != nil:
		w.selmer(cert.Selmer)
	case cert.Rank != nil:
		w.rank(cert.Rank)
	case cert.Points != nil:
		w.points(cert.Points)
	case statement.Place != "":
		w.local(cert.NoPoints)
	default:
		w.descent(cert.NoPoints)
	}
	return w.Proof, nil
}

// An author adds the blocks of a proof.
type author struct {
	*Proof
	curve   certificate.Curve // that of the claim, or the one to which the proof has moved on
	name    string            // of that curve, as a formula
	proving bool              // whether the proof has had its heading
	k       nf.Field
	r       nf.Poly // of the model y² = R
}

func (w *author) add(b block) { w.blocks = append(w.blocks, b) }

func (w *author) sayf(heading, format string, args ...any) {
	w.add(paragraph{heading, fmt.Sprintf(format, args...)})
}

// proofHeading is that of the proof's first paragraph, and empty for the others.
func (w *author) proofHeading() string {
	if w.proving {
		return ""
	}
	w.proving = true
	return "Proof."
}

// moveOn displays the curve y² = f, of which the rest of the proof speaks.
func (w *author) moveOn(f nf.Poly, number int) {
	w.curve, w.r, w.name = certificate.Curve{Field: w.curve.Field, F: f}, f, fmt.Sprint("C_", number)
	w.add(formulas{"y^2 = " + nf.FormatPoly(f, "x")})
}

// field is the name of the base field in a formula.
func (w *author) field() string {
	if w.k.IsQ() {
		return "Q"
	}
	return "k"
}

// introduce starts the statement with the field and the curve.
func (w *author) introduce(heading string) {
	if w.k.IsQ() {
		w.sayf(heading, "Let $C$ be the curve")
	} else {
		w.sayf(heading, "Let $k = Q[a]/(%s)$, and let $C$ be the curve", nf.Format(w.curve.Field))
	}
	left := "y^2"
	if len(w.curve.H) > 0 {
		left += " + (" + nf.FormatPoly(w.curve.H, "x") + ")*y"
	}
	w.add(formulas{left + " = " + nf.FormatPoly(w.curve.F, "x")})
}

func (w *author) point(p certificate.Point) {
	w.introduce("Theorem.")
	w.sayf("", "Then $C$ has a point over $%s$.", w.field())
	if p.Infinite {
		w.sayf("Proof.", "It has the point %s.", w.atInfinity(p))
	} else {
		w.sayf("Proof.", "The point $(x, y) = (%s, %s)$ satisfies its equation.", nf.Format(p.X), nf.Format(p.Y))
	}
	w.add(end{})
}

// weight is g + 1, for the genus g.
func (w *author) weight() int { return len(w.r) / 2 }

// hasPole reports whether y/x^(g+1) is infinite at infinity. Terms that cancel in
// 4f + h² allow that, and the Y of a point there is then no coordinate.
func (w *author) hasPole() bool { return len(w.curve.H)-1 > w.weight() }

// atInfinity tells a point at infinity from the other.
func (w *author) atInfinity(p certificate.Point) string {
	if w.hasPole() {
		return fmt.Sprintf("at infinity where the expansion of $y$ has the coefficient $%s$ at $x^%d$", nf.Format(p.Y), w.weight())
	}
	return fmt.Sprintf("at infinity where $y/x^%d = %s$", w.weight(), nf.Format(p.Y))
}

// pointName is prose, with its formulas marked.
func (w *author) pointName(p certificate.Point) string {
	switch {
	case !p.Infinite:
		return "$(" + nf.Format(p.X) + ", " + nf.Format(p.Y) + ")$"
	case w.hasPole():
		return w.atInfinity(p)
	}
	return "$(1 : " + nf.Format(p.Y) + " : 0)$"
}

// A place is one row of local data.
type place struct {
	name   string // a formula
	image  certificate.Image
	real   bool
	pieces int // the intervals, or the discs that are not divided further
}

// places returns the places in the order in which the verifier checks them.
func places(given certificate.Places) (all []place) {
	for _, at := range given.Real {
		name := "∞"
		if e := at.Embedding; e != nil {
			name = e.Lower.RatString() + " < a < " + e.Upper.RatString()
		}
		all = append(all, place{name, at.Image, true, len(at.Samples)})
	}
	for _, prime := range given.Primes {
		for _, at := range prime.Places {
			all = append(all, place{idealName(prime.P, at.Ideal), at.Image, false, discs(at.Affine) + discs(at.Infinity)})
		}
	}
	return all
}

func idealName(p *big.Int, ideal *certificate.Ideal) string {
	switch {
	case ideal == nil:
		return p.String()
	case nf.Equal(ideal.Uniformizer, nf.Int(p)):
		return "(" + p.String() + ")"
	}
	return "(" + p.String() + ", " + nf.Format(ideal.Uniformizer) + ")"
}

// discs counts the discs that a rule accounts for directly, in whole or in part.
func discs(d certificate.Disc) (n int) {
	if d.Kind != certificate.Split {
		n = 1
	}
	for _, child := range d.Children {
		n += discs(child)
	}
	return n
}

func (p place) covering() string {
	if p.real {
		return count(p.pieces, "interval", "intervals")
	}
	if p.image.Constant != nil {
		return count(len(p.image.Constant.Witnesses), "witness", "witnesses")
	}
	return count(p.pieces, "disc", "discs")
}

// placeLegend explains the names of the places of a number field.
func (w *author) placeLegend(all []place) string {
	if w.k.IsQ() {
		return ""
	}
	legend := ""
	if slices.ContainsFunc(all, func(p place) bool { return p.real }) {
		legend += " A real place is named by the image of $a$."
	}
	if slices.ContainsFunc(all, func(p place) bool { return !p.real }) {
		legend += " A prime is named by generators."
	}
	return legend
}

func count(n int, singular, plural string) string {
	if n == 1 {
		return "1 " + singular
	}
	return fmt.Sprint(n, " ", plural)
}

// numbered writes name_i = f(θ) for each polynomial.
func numbered(name string, polys []nf.Poly) formulas {
	list := make(formulas, len(polys))
	for i, f := range polys {
		list[i] = fmt.Sprintf("%s_%d = %s", name, i+1, nf.FormatPoly(f, "θ"))
	}
	return list
}

// inWords joins one item of prose or more with commas and "and".
func inWords(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// listOf joins formulas with commas, between which a line may break.
func listOf(items []string) string { return "$" + strings.Join(items, "$, $") + "$" }
