package show

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
)

// hypothesis opens a theorem that rests on a span.
func (w *author) hypothesis() (prose string, grh bool) {
	if slices.Contains(w.Statement.Assumes, "GRH") {
		return "Assume GRH. ", true
	}
	return "", false
}

// rank follows docs/certificate-rank.md.
func (w *author) rank(claim *certificate.Rank) {
	hypothesis, grh := w.hypothesis()
	w.introduce("Theorem.")
	bounds, relation := fmt.Sprintf("$%d$", claim.Lower), fmt.Sprint("r = ", claim.Lower)
	if claim.Lower != claim.Upper {
		bounds = fmt.Sprintf("at least $%d$ and at most $%d$", claim.Lower, claim.Upper)
		relation = fmt.Sprintf("%d ≤ r ≤ %d", claim.Lower, claim.Upper)
	}
	w.sayf("", "%sThen the Jacobian of $C$ has rank %s over $%s$.", hypothesis, bounds, w.field())
	if claim.Jacobian {
		w.sayf(w.proofHeading(), "By the invariants of the quartic, the Jacobian is the elliptic curve $C_1$,")
		w.moveOn(iso.Jacobian(w.k, w.r), 1)
	}
	if claim.Elliptic != nil {
		w.elliptic(claim.Elliptic)
		w.sayf("", "The kernel of $μ$ is twice the group of points. So its image has the dimension $r + %d$, for the rank $r$, and lies between $V$ and $W$. "+
			"Counting dimensions gives $%s$.", len(claim.Elliptic.Span.Fields)-1, relation)
		w.add(end{grh})
		return
	}
	w.picard(&claim.Descent)
	counting := "Counting dimensions"
	if claim.Descent.Second != nil {
		counting = "With the second bound, counting dimensions"
	}
	w.sayf("", "The kernel of $μ$ is twice the group of the classes that the Galois group fixes. That group has the rank $r$ of the Jacobian, and holds $P$ with an index $2^e$. "+
		"Let $d$ be the dimension of its 2-torsion, which the fields of $A$ give. Then $μ(P)$ has dimension $r + d - e$, and lies between $V$ and $W$. "+
		"Only places with no divisor of odd degree add to $e$, and the witnesses bound their number. "+
		"%s gives $%s$.", counting, relation)
	w.add(end{grh})
}

// picard words a descent on the divisor classes, as far as the spaces V and W.
func (w *author) picard(d *certificate.Descent) {
	w.model(d.Model)
	w.sayf("", "Let $θ$ be the image of $x$ in $A = Q[x]/(G)$, and $P$ the group of the classes of rational divisors on this model, modulo the fibres of $x$. "+
		"Write $[u, v]$ for the divisor where $u(x) = 0$ and $y = v(x)$. As in the descent of Poonen and Schaefer, a homomorphism $μ$ takes it to "+
		"the pair of $u(θ)$, modulo squares and scalars, and the parity of its degree.")
	w.sayf("", "%s Then $u(θ)$, for a primitive $u$, lies in $A(2,S)$, the group of the elements of $A$, modulo squares, with even valuations outside $S$.", w.support(d.Span))
	w.spanFields(d.Span)
	w.sayf("", "The certificate has elements of $A(2,S)$ whose rank, by quadratic characters, reaches the sum of these bounds. So they span it.")
	w.witnesses(d)
	w.divisors(d)
	if second := d.Second; second != nil {
		w.sayf("", "The Jacobian is the elliptic curve $y^2 = x^3 - 27*I*x - 27*J$, for the invariants of the quartic $G$. "+
			"The certificate also has a 2-descent on that cubic, which bounds the rank by the dimension of a group that holds the classes of its points. %s "+
			"That lowers this second bound by $%d$.", pairing(second.Sha, "that group", "those classes"), len(second.Sha.Basis))
	}
}

func (w *author) divisors(d *certificate.Descent) {
	list := divisorList(generators(d), 0)
	if len(list) == 0 {
		w.sayf("", "Let $V$ be its trivial subgroup.")
		return
	}
	w.sayf("", "Let $V$ be its subgroup that is spanned by the images under $μ$ of")
	if w.add(list); len(d.Span.Fields) > 1 {
		w.sayf("", "Where $v = 0$, the polynomial $u - G/u$ of an equivalent divisor stands for $u$.")
	}
}

func (w *author) witnesses(d *certificate.Descent) {
	w.sayf("", "A witness at a place is a polynomial at whose roots $G$ is a square, over the completion. By Weil reciprocity, the Hilbert symbols of its value at $θ$ with $u(θ)$, "+
		"added over the fields of $A$, depend only on the two degrees and leading coefficients. Let $W$ be the group of the pairs, from $A(2,S)$, that have the norm of an image of $μ$, "+
		"and meet the conditions of these witnesses. It holds $μ(P)$.")
	rows := table{{"Place", "Witnesses"}}
	for i, list := range d.Witnesses {
		name, cell := "∞", "none"
		if i > 0 {
			name = d.Span.S[i-1].P.String()
		}
		if len(list) > 0 {
			cell = listOf(mapped(list, func(t certificate.Witness) string { return nf.FormatPoly(t.T, "x") }))
		}
		rows = append(rows, []string{"$" + name + "$", cell})
	}
	w.add(rows)
}

// generators returns the divisors of a descent, and those of all factors but the last.
func generators(d *certificate.Descent) []certificate.Divisor {
	list := slices.Clone(d.Divisors)
	for _, f := range d.Span.Fields[:len(d.Span.Fields)-1] {
		list = append(list, certificate.Divisor{U: zx.Rats(f.Poly)})
	}
	return list
}

// divisorList numbers divisors, after so many others.
func divisorList(divisors []certificate.Divisor, before int) (list formulas) {
	for i, d := range divisors {
		list = append(list, "D_"+strconv.Itoa(before+i+1)+" = ["+nf.FormatPoly(d.U, "x")+", "+nf.FormatPoly(d.V, "x")+"]")
	}
	return list
}
