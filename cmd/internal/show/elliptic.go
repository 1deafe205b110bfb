package show

import (
	"fmt"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
)

// elliptic words the descent on a cubic over a number field, as far as the spaces V and W. It
// follows docs/certificate-elliptic.md.
func (w *author) elliptic(d *certificate.Elliptic) {
	w.model(d.Model)
	w.sayf("", "Let $θ$ be the image of $x$ in $A = k[x]/(G)$. A homomorphism $μ$ takes a point to $x - θ$, modulo squares. "+
		"%s Then the image of $μ$ lies in $A(2,S)$, the group of the elements of $A$, modulo squares, with even valuations outside $S$.", w.support(d.Span))
	w.spanFields(d.Span)
	w.sayf("", "The certificate has elements of $A(2,S)$ whose rank, by quadratic characters, reaches the sum of these bounds. So they span it.")
	const norm = "Let $W$ be the group of its members whose norm is a square at some primes of degree 1"
	if all := places(d.Places); len(all) == 0 {
		w.sayf("", norm+". It holds the image of $μ$.")
	} else {
		w.sayf("", norm+", and whose Hilbert symbols with $x - θ$, added over the places of $A$ above a place of $k$, are trivial for each witness $x$ there. "+
			"A witness is the $x$ of a point over the completion, so by Weil reciprocity $W$ holds the image of $μ$.%s", w.placeLegend(all))
		w.add(witnessTable(all))
	}
	if d.Sha != nil {
		w.sayf("", "%s Replace $W$ by its quotient by that subgroup.", pairing(d.Sha, "$W$", "that image"))
	}
	if len(d.Points) == 0 {
		w.sayf("", "Let $V$ be its trivial subgroup.")
		return
	}
	w.sayf("", "Let $V$ be its subgroup that is spanned by the images of the points of $%s$ with", w.name)
	var list formulas
	for _, p := range d.Points {
		list = append(list, "x = "+nf.Format(p.X))
	}
	w.add(list)
	w.sayf("", "Quadratic characters bound its dimension from below.")
}

// pairing words the part of a group that has no class of a point.
func pairing(sha *certificate.Sha, group, image string) string {
	return fmt.Sprintf("The Cassels pairing shows that a subgroup of %s of dimension $%d$ meets %s only in $0$. For each of its other members, the certificate has the quartic, and a form "+
		"whose Hilbert symbols would add up to $0$ at a point of it. Witnesses at %s show that they add up to $1$.",
		group, len(sha.Basis), image, count(len(places(sha.Places)), "place", "places"))
}

func witnessTable(all []place) table {
	rows := table{{"Place", "Witnesses"}}
	for _, at := range all {
		rows = append(rows, []string{"$" + at.name + "$", count(len(at.image.Witnesses), "point", "points")})
	}
	return rows
}
