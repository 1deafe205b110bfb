package show

import (
	"fmt"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
)

// model starts the proof with the curve y² = G on which it works.
func (w *author) model(m *certificate.Model) {
	if m != nil && w.modelBits(m) > longModel {
		w.modelByFormula(m)
		return
	}
	g, change := w.r, ""
	if m != nil {
		g = w.k.PolyScale(w.k.Substitute(w.r, 2*w.weight(), m.A, m.B, m.C, m.D), w.k.Mul(m.Scale, m.Scale))
		change = substitution(m)
	}
	switch {
	case change != "":
		w.sayf(w.proofHeading(), "Replacing $x$ by $%s$, and changing $y$ to match, turns $%s$ into $y^2 = G(x)$, with", change, w.name)
	case !nf.PolyEqual(g, w.curve.F) || len(w.curve.H) > 0:
		w.sayf(w.proofHeading(), "A change of $y$ turns $%s$ into $y^2 = G(x)$, with", w.name)
	default:
		w.sayf(w.proofHeading(), "Write $G(x)$ for the right side%s.", w.ofLaterCurve())
		return
	}
	w.add(formulas{"G(x) = " + nf.FormatPoly(g, "x")})
}

func (w *author) ofLaterCurve() string {
	if w.name == "C" {
		return ""
	}
	return " of $" + w.name + "$"
}

// longModel is the size in bits above which G is not multiplied out. Nobody would
// read it, and a short certificate could make that take minutes.
const longModel = 1 << 18

// modelBits estimates the size of G from above.
func (w *author) modelBits(m *certificate.Model) int64 {
	n, d := int64(2*w.weight()), int64(w.k.Degree())
	step := height(m.A, m.B, m.C, m.D) + (d-1)*height(w.curve.Field) + 1
	return n * d * (height(w.r...) + height(m.Scale) + n*step)
}

// height bounds the bits in the coordinates, once they have a common denominator.
func height(numbers ...nf.Elem) int64 {
	most := 0
	for _, q := range slices.Concat(numbers...) {
		most = max(most, q.Num().BitLen())
	}
	return int64(most + nf.Denominator(numbers).BitLen())
}

func (w *author) modelByFormula(m *certificate.Model) {
	numerator, denominator := linear(m.A, m.B), linear(m.C, m.D)
	w.sayf(w.proofHeading(), "A change of $x$ and $y$ turns $%s$ into $y^2 = G(x)$, with", w.name)
	w.add(formulas{
		fmt.Sprintf("G(x) = (%s)^2*(%s)^%d*r((%s)/(%[2]s))", nf.Format(m.Scale), denominator, 2*w.weight(), numerator),
		"r(x) = " + nf.FormatPoly(w.r, "x"),
	})
}

func linear(a, b nf.Elem) string { return nf.FormatPoly(nf.PolyTrim(nf.Poly{b, a}), "x") }

// substitution returns (Ax+B)/(Cx+D), or nothing if that is x.
func substitution(m *certificate.Model) string {
	if len(m.B) == 0 && len(m.C) == 0 && nf.Equal(m.A, m.D) {
		return ""
	}
	numerator, denominator := linear(m.A, m.B), linear(m.C, m.D)
	if denominator == "1" {
		return numerator
	}
	return "(" + numerator + ")/(" + denominator + ")"
}

// emptyPlace returns the first place with no points, if there is one.
func emptyPlace(claim *certificate.NoPoints) (at place, found bool) {
	for _, at := range places(claim.Places) {
		if len(at.image.Values) == 0 {
			return at, true
		}
	}
	return at, false
}

func (w *author) local(claim *certificate.NoPoints) {
	at, _ := emptyPlace(claim)
	w.introduce("Theorem.")
	w.sayf("", "Then $C$ has no point over %s, and so none over $%s$.", w.completion(at), w.field())
	w.localProof(claim, at)
	w.add(end{})
}

func (w *author) localProof(claim *certificate.NoPoints, at place) {
	w.model(claim.Model)
	checked := at.covering()
	if at.real {
		checked = "the whole line"
		w.sayf("", "At that place $G$ has even degree and a negative leading coefficient, and by Sturm's theorem it has no real root.")
	} else {
		w.sayf("", "The certificate covers the projective line over that field by discs. "+
			"On each, the Taylor coefficients of $G$ show that it takes no square value, at infinity included.")
	}
	w.add(table{{"Place", "Checked on", "Points"}, {"$" + at.name + "$", checked, "none"}})
}

func (w *author) completion(at place) string {
	switch {
	case w.k.IsQ() && at.real:
		return "$R$"
	case w.k.IsQ():
		return "$Q_" + at.name + "$"
	case at.real:
		return "the real completion of $k$ in which $" + at.name + "$"
	}
	return "the completion of $k$ at the prime $" + at.name + "$"
}

func (w *author) descent(claim *certificate.NoPoints) {
	w.introduce("Theorem.")
	w.sayf("", "Then $C$ has no point over $%s$.", w.field())
	w.descentProof(claim)
	w.add(end{})
}

func (w *author) descentProof(claim *certificate.NoPoints) {
	w.model(claim.Model)
	elements := make([]nf.Poly, len(claim.Elements))
	for i, element := range claim.Elements {
		elements[i] = element.Poly
	}
	subject, symbols := "each of these elements", "the vector whose digit $i$ is the sum of the Hilbert symbols $(ℓ_i, x(P) - θ)_w$"
	if len(elements) == 1 {
		subject, symbols = "this element", "the sum of the Hilbert symbols $(ℓ_1, x(P) - θ)_w$"
	}
	w.sayf("", "Let $θ$ be the image of $x$ in $A = %s[x]/(G)$. The norm of %s of $A$ is a non-zero square:", w.field(), subject)
	w.add(numbered("ℓ", elements))
	all := places(claim.Places)
	w.sayf("", "The value of a point $P$ over the completion at a place $v$ is %s, in $F_2$, over the places $w$ of $A$ above $v$. "+
		"Every value is in this table.%s", symbols, w.placeLegend(all))
	rows := table{{"Place", "Checked on", "Values"}}
	for _, at := range all {
		rows = append(rows, []string{"$" + at.name + "$", at.covering(), valueSet(at.image.Values, len(elements))})
	}
	w.add(append(rows, []string{"any other", "", valueSet([]uint64{0}, len(elements))}))
	if slices.ContainsFunc(all, func(at place) bool { return at.image.Constant != nil }) {
		w.sayf("", "A witness is the $x$ of a point over the completion. Where a row counts witnesses, $ℓ_1$ is there a scalar times a square times the product of their $x - θ$. "+
			"By Weil reciprocity, the scalar then gives the value of every point.")
	}
	w.sayf("", "By Hilbert reciprocity, the values of a point over $%s$ add up to zero. "+
		"No choice of one value from each row does.", w.field())
}
