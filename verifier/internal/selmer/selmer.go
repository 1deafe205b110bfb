// Package selmer checks Selmer claims over Q. Its search for the classes that
// survive serves any field. Comments cite docs/certificate.md.
package selmer

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

// Check checks the hypotheses of Theorem 2, and returns G. The span, if there is
// one, is left to package span.
func Check(c *exact.Checker, curve rational.Curve, claim *certificate.Selmer) exact.Poly {
	unit := certificate.Number{big.NewRat(1, 1)}
	g := rational.Model(c, curve.R, &certificate.Model{A: unit, D: unit, Scale: claim.Scale})
	generators, norms := make([]exact.Chain, len(claim.Generators)), make([]exact.Integer, len(claim.Generators))
	for i, f := range claim.Generators {
		generators[i] = rational.CheckElement(c, g, f, "generator", i)
		norms[i] = c.NormClass(generators[i], c.Resultant(generators[i]))
	}
	cuts := SquareCuts(c, norms, g.Lead())
	c.Hold(8 * int64(len(generators)) * int64(len(claim.Places.Primes))) // for their cuts
	rational.CheckPlaces(c, g, claim.Places,
		func(v exact.Place, image certificate.Image) []exact.Chain { return CheckTests(c, g, v, image.Tests) },
		func(l *rational.Local) { cuts = append(cuts, Cut{PairGenerators(l, g, generators), l.Values}) })
	CheckClasses(c, len(generators), cuts, claim.Classes)
	for i, class := range claim.Classes {
		if class.Known != nil {
			checkKnownPoint(c, curve, g, generators, class, i)
		}
	}
	return g
}

// CheckTests checks that the tests are units of Q[x]/(g) that serve at v.
func CheckTests(c *exact.Checker, g exact.Poly, v exact.Place, given []certificate.Poly) []exact.Chain {
	tests := make([]exact.Chain, len(given))
	for i, f := range given {
		tests[i] = rational.CheckElement(c, g, f, "test", i)
		if g.Degree()%2 == 0 && c.Class(v, c.NormClass(tests[i], c.Resultant(tests[i]))) != 0 {
			exact.Reject(exact.KindNorm, "the norm of test %d is not a square in the completion", i+1)
		}
	}
	return tests
}

// SquareCuts expresses that a product of the numbers is target times a square.
// Pairwise coprime non-squares are independent modulo squares, so nothing has
// to be factored.
func SquareCuts(c *exact.Checker, numbers []exact.Integer, target exact.Integer) []Cut {
	numbers = append(slices.Clip(numbers), target)
	base := slices.DeleteFunc(CoprimeBase(c, numbers), c.IsSquare)
	var cuts []Cut
	for chunk := range slices.Chunk(append(base, exact.Zero), 64) { // zero stands for the sign
		c.Hold(8 * int64(len(numbers)))
		images := make([]uint64, len(numbers))
		for i, n := range numbers {
			for j, b := range chunk {
				if b == exact.Zero {
					images[i] |= uint64(1-n.Sign()) / 2 << j
				} else if v, _ := c.Strip(n, b); v%2 == 1 {
					images[i] |= 1 << j
				}
			}
		}
		cuts = append(cuts, Cut{images[:len(images)-1], images[len(images)-1:]})
	}
	return cuts
}

// CoprimeBase returns pairwise coprime integers above 1, such that each of the
// non-zero numbers is a product of their powers, up to sign.
func CoprimeBase(c *exact.Checker, numbers []exact.Integer) (base []exact.Integer) {
	for todo := slices.Clone(numbers); len(todo) > 0; {
		n := todo[len(todo)-1].Abs()
		todo = todo[:len(todo)-1]
		for i := 0; i < len(base) && n != exact.One; i++ {
			_, n = c.Strip(n, base[i])
			if d := c.GCD(n, base[i]); d != exact.One {
				todo = append(todo, c.Quo(n, d), c.Quo(base[i], d), d)
				base, n = slices.Delete(base, i, i+1), exact.One
			}
		}
		if n != exact.One {
			base = append(base, n)
		}
	}
	return base
}

// checkKnownPoint checks that μ(P)·δ = Scalar·Root² in Q[x]/(g).
func checkKnownPoint(c *exact.Checker, curve rational.Curve, g exact.Poly, generators []exact.Chain, class certificate.Class, index int) {
	known := class.Known
	rational.CheckPoint(c, curve, known.Point)
	scalar, root := exact.FromNumber(known.Scalar), c.FromPoly(known.Root)
	if g.Degree()%2 == 1 && scalar != (exact.Fraction{Num: exact.One, Den: exact.One}) {
		exact.Reject(exact.KindKnownPoint, "class %d has a scalar other than 1, on a curve of odd degree", index+1)
	}
	left := Mu(c, g, known.Point)
	for i, links := range generators {
		if class.Exponents.Bit(i) == 1 {
			left = c.Reduce(exact.RatPoly{Num: c.MulPoly(left.Num, c.ElementOf(links)), Den: left.Den}, g)
		}
	}
	right := exact.RatPoly{Num: c.MulPoly(root.Num, root.Num).Each(c.Mul, scalar.Num), Den: c.Mul(c.Pow(root.Den, 2), scalar.Den)}
	difference := c.AddPoly(left.Num.Each(c.Mul, right.Den), right.Num.Each(c.Mul, left.Den.Neg()))
	if len(c.PseudoRem(difference, g)) > 0 {
		exact.Reject(exact.KindKnownPoint, "the point %s is not shown to give class %d", exact.PointText(known.Point), index+1)
	}
}

// Mu returns the element μ(P) of Q[x]/(g).
func Mu(c *exact.Checker, g exact.Poly, point certificate.Point) exact.RatPoly {
	switch {
	case point.Infinite && g.Degree()%2 == 0:
		return exact.RatPoly{Num: exact.Poly{exact.One}, Den: exact.One}
	case point.Infinite:
		return exact.RatPoly{Num: exact.Poly{g.Lead()}, Den: exact.One}
	}
	x := exact.FromNumber(point.X)
	mu := exact.RatPoly{Num: exact.Poly{x.Num, x.Den.Neg()}, Den: x.Den}
	if c.Eval(g, x.Num, x.Den) == exact.Zero {
		// g = (den·t − num)·q, with q integral by Gauss's lemma, and μ = x − θ + den·q(θ).
		q, carry := make(exact.Poly, g.Degree()), exact.Zero
		for i := range slices.Backward(q) {
			q[i] = c.Quo(c.Add(g[i+1], carry), x.Den)
			carry = c.Mul(q[i], x.Num)
		}
		mu.Num = c.AddPoly(mu.Num, q.Each(c.Mul, c.Pow(x.Den, 2)))
	}
	return mu
}
