package show

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
)

// covered follows docs/certificate-chabauty.md.
func (w *author) covered(proof *certificate.Covered) {
	set := &proof.Selmer
	w.sayf(w.proofHeading(), "Let $A$ be the algebra of the polynomial of $%s$, and $θ$ its root. A 2-descent, whose generators are proved to span, shows that for a rational point, $x - θ$ has one of %s modulo squares and scalars.",
		w.name, count(len(set.Classes), "class", "classes"))
	w.spanFields(set.Span)
	if len(set.Classes) == 0 {
		return
	}
	w.sayf("", "Let $g$ be a monic quartic factor of that polynomial, over a field $L$. The norm of the class from $L[x]/(g)$ gives a twist $c$ such that $c*g(x)$ is a square in $L$. So each class leads to one of these curves of genus $1$, with the same rational $x$.")
	rows := table{{"Class", "Curve", "Field $L$", "Rank", "Primes", "Rational $x$"}}
	for i, choice := range proof.Choices {
		q := proof.Quotients[choice.Quotient]
		row := []string{strconv.Itoa(i + 1), fmt.Sprintf("$D_%d$", choice.Quotient+1), "$Q$", "", "", ""}
		if q.Chabauty == nil {
			row[3], row[4] = overQ(q.Points)
			row[5] = abscissas(q.Points.List)
		} else {
			row[2], row[3], row[4], row[5] = "$"+nf.Format(q.Field)+"$", formula(uint64(q.Chabauty.Rank)), sievePrimes(&q.Chabauty.Sieve), abscissas(q.Chabauty.Known)
		}
		rows = append(rows, row)
	}
	w.add(rows)
	for i, q := range proof.Quotients {
		var sha string
		if q.Chabauty != nil && q.Chabauty.Descent.Sha != nil {
			sha = fmt.Sprintf(" The Cassels pairing takes $%d$ from the rank of its Selmer group.", len(q.Chabauty.Descent.Sha.Basis))
		}
		w.sayf("", "$D_%d$ is $y^2 = (%s)*(%s)$.%s", i+1, nf.Format(q.Twist), nf.FormatPoly(q.Factor, "x"), sha)
	}
	w.sayf("", "A field is named by the polynomial of $a$. The rank is that of the Jacobian over $L$, by a 2-descent with generators of odd index. "+
		"At the primes $p$ of the table, the residue classes with $x$ in the prime field are tested modulo $p^2$ against the logarithms of the generators, and those that stay open are sieved out. "+
		"Over $Q$ the points are torsion, or there are none. That leaves only the $x$ of the table.")
}

// overQ returns the rank and the primes of a quotient over Q.
func overQ(claim *certificate.Points) (rank, primes string) {
	if claim.Sieved == nil {
		return "any", "none"
	}
	if rank = "any"; len(claim.Sieved.Known) > 0 {
		rank = "$0$"
	}
	if s := &claim.Sieved.Sieve; len(s.Primes) > 0 {
		return rank, sievePrimes(s)
	}
	return rank, listOf(mapped(claim.Sieved.Sieve.Counted, decimal))
}

func sievePrimes(s *certificate.Sieve) string {
	return listOf(mapped(s.Primes, func(p certificate.SievePrime) string { return decimal(p.P) }))
}

func abscissas(points []certificate.Point) string {
	var names []string
	for _, p := range points {
		name := "infinity"
		if !p.Infinite {
			name = "$" + nf.Format(p.X) + "$"
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return "none"
	}
	return inWords(names)
}
