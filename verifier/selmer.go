package verifier

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
)

// checkSelmer checks the hypotheses of Theorem 2.
func (c *checker) checkSelmer(curve curve, claim *certificate.Selmer) {
	unit := certificate.Number{big.NewRat(1, 1)}
	g := c.model(curve.r, &certificate.Model{A: unit, D: unit, Scale: claim.Scale})
	generators, norms := make([]chain, len(claim.Generators)), make([]integer, len(claim.Generators))
	for i, f := range claim.Generators {
		generators[i] = c.element(g, f, "generator", i)
		norms[i] = c.normClass(generators[i], c.resultant(generators[i]))
	}
	cuts := c.squareCuts(norms, g.lead())
	c.hold(8 * int64(len(generators)) * int64(len(claim.Places.Primes))) // for their cuts
	c.checkPlaces(g, claim.Places,
		func(v place, image certificate.Image) []chain { return c.tests(g, v, image.Tests) },
		func(l *local) { cuts = append(cuts, cut{l.pairGenerators(g, generators), l.values}) })
	c.checkClasses(len(generators), cuts, claim.Classes)
	for i, class := range claim.Classes {
		if class.Known != nil {
			c.checkKnownPoint(curve, g, generators, class, i)
		}
	}
}

func (c *checker) tests(g poly, v place, given []certificate.Poly) []chain {
	tests := make([]chain, len(given))
	for i, f := range given {
		tests[i] = c.element(g, f, "test", i)
		if g.degree()%2 == 0 && c.class(v, c.normClass(tests[i], c.resultant(tests[i]))) != 0 {
			reject(kindNorm, "the norm of test %d is not a square in the completion", i+1)
		}
	}
	return tests
}

// squareCuts expresses that a product of the numbers is target times a square.
// Pairwise coprime non-squares are independent modulo squares, so nothing has
// to be factored.
func (c *checker) squareCuts(numbers []integer, target integer) []cut {
	numbers = append(slices.Clip(numbers), target)
	base := slices.DeleteFunc(c.coprimeBase(numbers), c.isSquare)
	var cuts []cut
	for chunk := range slices.Chunk(append(base, zero), 64) { // zero stands for the sign
		c.hold(8 * int64(len(numbers)))
		images := make([]uint64, len(numbers))
		for i, n := range numbers {
			for j, b := range chunk {
				if b == zero {
					images[i] |= uint64(1-n.sign()) / 2 << j
				} else if v, _ := c.strip(n, b); v%2 == 1 {
					images[i] |= 1 << j
				}
			}
		}
		cuts = append(cuts, cut{images[:len(images)-1], images[len(images)-1:]})
	}
	return cuts
}

// coprimeBase returns pairwise coprime integers above 1, such that each of the
// non-zero numbers is a product of their powers, up to sign.
func (c *checker) coprimeBase(numbers []integer) (base []integer) {
	for todo := slices.Clone(numbers); len(todo) > 0; {
		n := todo[len(todo)-1].abs()
		todo = todo[:len(todo)-1]
		for i := 0; i < len(base) && n != one; i++ {
			_, n = c.strip(n, base[i])
			if d := c.gcd(n, base[i]); d != one {
				todo = append(todo, c.quo(n, d), c.quo(base[i], d), d)
				base, n = slices.Delete(base, i, i+1), one
			}
		}
		if n != one {
			base = append(base, n)
		}
	}
	return base
}

// checkKnownPoint checks that μ(P)·δ = Scalar·Root² in Q[x]/(g).
func (c *checker) checkKnownPoint(curve curve, g poly, generators []chain, class certificate.Class, index int) {
	known := class.Known
	c.checkPoint(curve, known.Point)
	scalar, root := fromNumber(known.Scalar), c.fromPoly(known.Root)
	if g.degree()%2 == 1 && scalar != (fraction{one, one}) {
		reject(kindKnownPoint, "class %d has a scalar other than 1, on a curve of odd degree", index+1)
	}
	left := c.mu(g, known.Point)
	for i, links := range generators {
		if class.Exponents.Bit(i) == 1 {
			left = c.reduce(ratPoly{c.mulPoly(left.num, c.elementOf(links)), left.den}, g)
		}
	}
	right := ratPoly{c.mulPoly(root.num, root.num).each(c.mul, scalar.num), c.mul(c.pow(root.den, 2), scalar.den)}
	difference := c.addPoly(left.num.each(c.mul, right.den), right.num.each(c.mul, left.den.neg()))
	if len(c.pseudoRem(difference, g)) > 0 {
		reject(kindKnownPoint, "the point %s is not shown to give class %d", pointText(known.Point), index+1)
	}
}

// mu returns the element μ(P) of Q[x]/(g).
func (c *checker) mu(g poly, point certificate.Point) ratPoly {
	switch {
	case point.Infinite && g.degree()%2 == 0:
		return ratPoly{poly{one}, one}
	case point.Infinite:
		return ratPoly{poly{g.lead()}, one}
	}
	x := fromNumber(point.X)
	mu := ratPoly{poly{x.num, x.den.neg()}, x.den}
	if c.eval(g, x.num, x.den) == zero {
		// g = (den·t − num)·q, with q integral by Gauss's lemma, and μ = x − θ + den·q(θ).
		q, carry := make(poly, g.degree()), zero
		for i := range slices.Backward(q) {
			q[i] = c.quo(c.add(g[i+1], carry), x.den)
			carry = c.mul(q[i], x.num)
		}
		mu.num = c.addPoly(mu.num, q.each(c.mul, c.pow(x.den, 2)))
	}
	return mu
}

// reduce returns f ≠ 0 modulo g, in lowest terms.
func (c *checker) reduce(f ratPoly, g poly) ratPoly {
	num, den := c.pseudoRem(f.num, g), c.mul(f.den, c.pow(g.lead(), pseudoPower(f.num, g)))
	_, part := c.primitive(append(num, den))
	return ratPoly{part[:len(num)], part.lead()}
}
