package show

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
)

// points follows docs/certificate-points.md.
func (w *author) points(claim *certificate.Points) {
	hypothesis, grh := w.hypothesis()
	w.introduce("Theorem.")
	if len(claim.List) == 0 {
		w.sayf("", "%sThen $C$ has no point over $Q$.", hypothesis)
	} else {
		names := mapped(claim.List, w.pointName)
		if w.hasPole() {
			for i, p := range claim.List {
				if p.Infinite {
					names[i] = "the point " + names[i]
				}
			}
		}
		w.sayf("", "%sThen $C$ has exactly %s over $Q$: %s.", hypothesis, count(len(names), "point", "points"), inWords(names))
	}
	for i, m := range claim.Maps {
		if nf.PolyEqual(m.P, nf.Ints(0, 1)) && nf.PolyEqual(m.Q, nf.Ints(1)) && nf.PolyEqual(m.F, w.r) && len(w.curve.H) == 0 {
			continue // the identity
		}
		w.sayf(w.proofHeading(), "A map of degree %d takes $%s$ to the curve $C_%d$,", max(len(m.P), len(m.Q))-1, w.name, i+1)
		w.moveOn(m.F, i+1)
		image := nf.FormatPoly(m.P, "x")
		if q := nf.FormatPoly(m.Q, "x"); q != "1" {
			image = "(" + image + ")/(" + q + ")"
		}
		w.sayf("", "It sends $x$ to $%s$, and rational points to rational points.", image)
	}
	if claim.Sieved != nil {
		w.sieved(claim.Sieved)
	} else if claim.Covered != nil {
		w.covered(claim.Covered)
	} else if at, found := emptyPlace(claim.NoPoints); found {
		w.sayf(w.proofHeading(), "The curve $%s$ has no point over %s.", w.name, w.completion(at))
		w.localProof(claim.NoPoints, at)
	} else {
		w.descentProof(claim.NoPoints)
	}
	switch {
	case claim.Covered != nil:
		w.sayf("", "On $C$, that leaves %s.", theList(claim))
	case len(claim.Maps) > 0 && (claim.Sieved == nil || len(claim.Sieved.Known) == 0):
		w.sayf("", "So $%s$ has no rational point, and nor has $C$.", w.name)
	case len(claim.Maps) > 0:
		w.sayf("", "So each rational point of $C$ lies above one of these points of $%s$. Solving for $x$, one map at a time, leaves %s.", w.name, theList(claim))
	case claim.Sieved != nil && len(claim.Sieved.Known) > 0:
		w.sayf("", "On $C$, these are the points of the theorem.")
	}
	w.add(end{grh})
}

func theList(claim *certificate.Points) string {
	if len(claim.List) == 0 {
		return "none"
	}
	return "the points of the theorem"
}

// sieved follows docs/certificate-sieve.md.
func (w *author) sieved(proof *certificate.Sieved) {
	w.picard(&proof.Descent)
	s, rank := &proof.Sieve, w.Statement.SieveRank
	if len(proof.Known) == 0 {
		w.sayf("", "Suppose that $%s$ has a rational point.", w.name)
	} else {
		w.sayf("", "The model has rational points above $x =$ %s.", listOf(mapped(proof.Known, (*big.Rat).RatString)))
	}
	if rank < 0 {
		w.sayf("", "Then the kernel of $μ$ is $2P$, and $W$ is too small to hold the images of the torsion of $P$. That is a contradiction.")
		return
	}
	known := generators(&proof.Descent)
	subgroup := "$P$ is finite of odd order"
	if len(known) > 0 {
		subgroup = "the $D_i$ generate a subgroup of finite odd index in $P$"
	}
	spanning := "$V = W$"
	if proof.Descent.Second != nil {
		spanning = "$V$ is as large as these bounds allow $μ(P)$ to be"
	}
	w.sayf("", "With a rational point, the kernel of $μ$ is $2P$. Linear algebra shows that %s. So the Jacobian has rank $%d$, and %s.", spanning, rank, subgroup)
	if len(s.Divisors) > 0 {
		w.sayf("", "Take as further generators")
		w.add(divisorList(s.Divisors, len(known)))
	}
	counted := listOf(mapped(s.Counted, decimal))
	if w.weight() == 2 && rank == 0 && len(proof.Known) > 0 {
		w.sayf("", "So $%s$ is an elliptic curve with only torsion points. Counting points modulo %s bounds their number, and the theorem of Nagell and Lutz finds it. "+
			"It is the number of the points above those $x$, so there are no others.", w.name, counted)
		return
	}
	if odd := oddPrimes(s.Primes); len(odd) > 0 {
		w.sayf("", "The groups of classes modulo %s bound the torsion, and show that the index of the subgroup is prime to %s.", counted, inWords(mapped(odd, formula)))
	}
	w.chabauty(s, rank)
	w.sieve(s, len(proof.Known) > 0)
}

func (w *author) chabauty(s *certificate.Sieve, rank int) {
	var primes []uint64
	for _, p := range s.Primes {
		if p.Chabauty {
			primes = append(primes, p.P)
		}
	}
	switch at := inWords(mapped(primes, formula)); {
	case len(primes) == 0:
	case rank == 0:
		w.sayf("", "Reduction modulo $p$, for $p =$ %s, is injective on rational points, as the rank is $0$. Call the residue classes of the known points closed.", at)
	default:
		w.sayf("", "Chabauty's test is made at $p =$ %s. Multiples of the generators that vanish modulo $p$ span, modulo $p^2$, a subspace of dimension $%d$ in the tangent space of the Jacobian. "+
			"If the tangent to the curve at a known point is not in that subspace, then the residue class of the point holds no other rational point. Call such a class closed.", at, rank)
	}
}

func (w *author) sieve(s *certificate.Sieve, hasPoints bool) {
	point, image := "A rational point", "a point of the curve"
	if hasPoints {
		point, image = "Any other rational point", "a point of the curve whose class is not closed"
	}
	w.sayf("", "For the Mordell-Weil sieve, take at each prime below the map that reduces a class modulo $p$, and multiplies it by $m$. (At a prime of bad reduction, the rational points reduce to smooth ones, and the classes are those of the generalized Jacobian.) The exponent kills the images of the generators and of the points. "+
		"%s would give one combination of the generators whose image, at each prime, is that of %s.", point, image)
	rows := table{{"Prime $p$", "Multiplier $m$", "Exponent"}}
	for _, p := range s.Primes {
		rows = append(rows, mapped([]uint64{p.P, p.Multiplier, p.Exponent}, formula))
	}
	w.add(rows)
	w.refinements(s)
	index := big.NewInt(1)
	for _, step := range s.Steps {
		index.Mul(index, new(big.Int).SetUint64(step.Index))
	}
	if len(s.Steps) == 0 {
		w.sayf("", "No combination has such images.")
	} else {
		w.sayf("", "A search in %s, through the cosets of a sublattice of index $%v$, taken modulo $%d$, shows that no combination has such images.",
			count(len(s.Steps), "step", "steps"), index, s.Modulus)
	}
}

// refinements says what the sieve knows besides the classes modulo its primes.
func (w *author) refinements(s *certificate.Sieve) {
	var lifted []uint64
	for _, p := range s.Primes {
		if p.Lifted {
			lifted = append(lifted, p.P)
		}
	}
	if len(lifted) > 0 {
		w.sayf("", "For $p =$ %s, the classes are taken modulo $p^2$, and the exponent is $p$ times as large.", inWords(mapped(lifted, formula)))
	}
	if s.Places == nil {
		return
	}
	var places []string
	if len(s.Places.Real) > 0 {
		places = append(places, "the real place")
	}
	for _, prime := range s.Places.Primes {
		places = append(places, "$"+prime.P.String()+"$")
	}
	if len(places) > 0 {
		w.sayf("", "Modulo $2$, the combination would also have the image under $μ$ of a local point, at %s.", inWords(places))
	}
}

// oddPrimes returns those that are lifted, and those of the exponents, which are below 2³¹.
func oddPrimes(primes []certificate.SievePrime) (odd []uint64) {
	for _, p := range primes {
		if p.Lifted {
			odd = append(odd, p.P)
		}
		n := p.Exponent
		for l := uint64(2); n > 1; l++ {
			if l*l > n {
				l = n
			}
			for ; n%l == 0; n /= l {
				odd = append(odd, l)
			}
		}
	}
	slices.Sort(odd)
	return slices.DeleteFunc(slices.Compact(odd), func(l uint64) bool { return l == 2 })
}

func decimal(n uint64) string { return strconv.FormatUint(n, 10) }
func formula(n uint64) string { return fmt.Sprint("$", n, "$") }
