package verifier

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
)

// twistedAt claims that p·(x² − a)², moved slightly, has no p-adic point. That
// is true of a prime p at which a is not a square.
func twistedAt(p *big.Int, a int64, proof ...certificate.PrimeStep) *certificate.Certificate {
	c, n := unmetered(), fromBig(p)
	factor := poly{c.add(n, fromInt(-a)), zero, one}
	g := c.addPoly(zpoly(a*a, 0, -2*a, 0, 1), poly{n}).each(c.mul, n)
	cover := certificate.FinitePlace{Affine: certificate.Disc{Kind: certificate.Factored, Factors: []certificate.Poly{factor.wire()}}}
	return &certificate.Certificate{Curve: certificate.Curve{F: g.wire()}, NoPoints: &certificate.NoPoints{
		Places: certificate.Places{Primes: []certificate.Prime{{P: p, Proof: proof, Places: []certificate.FinitePlace{cover}}}}}}
}

func (b *cookbook) primality() {
	large, _ := new(big.Int).SetString("73786976294838206473", 10)
	b.add("large-prime", valid, "no point at a prime above 2^64, with its proof from PARI's primecert", twistedAt(large, 5, certificate.PrimeStep{
		T: big.NewInt(17179869178), S: big.NewInt(2234142256), A: new(big.Int), X: big.NewInt(2169871353760194456), Y: big.NewInt(3811260048188466579)}))
	b.add("large-prime-unproved", kindPrimality, "a prime above 2^64 with no proof", twistedAt(large, 5))
	b.add("composite", kindPrimality, "15 is listed as a prime", twistedAt(big.NewInt(15), 2))
	b.add("pseudoprime", kindPrimality, "a strong pseudoprime to the bases up to 23", twistedAt(big.NewInt(3825123056546413051), 2))
	const n = 10009
	step := func(name string, verdict Kind, about string, t, s, a, x, y int64) {
		b.add(name, verdict, about, twistedAt(big.NewInt(n), 7, certificate.PrimeStep{
			T: big.NewInt(t), S: big.NewInt(s), A: big.NewInt(a), X: big.NewInt(x), Y: big.NewInt(y)}))
	}
	step("step", valid, "10009 is proved prime by a curve of order 3*3391", n+1-3*3391, 3, 0, 6543, 8739)
	step("step-s-zero", kindPrimality, "S = 0", n+1, 0, 0, 6543, 8739)
	step("step-s-large", kindPrimality, "S > N", n+1-10011*3391, 10011, 0, 6543, 8739)
	step("step-remainder", kindPrimality, "S does not divide N+1-T", n-3*3391, 3, 0, 6543, 8739)
	step("step-q-large", kindPrimality, "Q > N", n+1-10099, 1, 1, 4334, 7527)
	step("step-q-small", kindPrimality, "Q = 43 is too small", n+1-229*43, 229, 0, 6572, 5195)
	step("step-singular", kindPrimality, "the curve has a node", n+1-72*139, 72, -3, 2, 2)
	step("step-torsion", kindPrimality, "the point has order 2", n+1-3*3391, 3, 1, 0, 0)
	step("step-wrong-x", kindPrimality, "(Q-1)P has the y of -P, and another x", n+1-3*557, 3, 0, 6543, 8739)
	step("step-wrong-y", kindPrimality, "(Q-1)P is P", n+1-2*4987, 2, 1, 2469, 2243)
}

// covering adds a certificate that g has no p-adic point, or, if there are
// values, that no point takes another. Its disc at infinity is honest.
func (b *cookbook) covering(name string, verdict Kind, about string, g poly, p int64, affine certificate.Disc, values ...uint64) {
	b.alter(name, verdict, about, draftNoPoints(g, nil, p), func(c *certificate.NoPoints) {
		c.Places.Primes[0].Places[0].Affine, c.Places.Primes[0].Places[0].Image.Values = affine, values
	})
}

func (b *cookbook) discs() {
	void := certificate.Disc{}
	leaf := func(num, den int64) certificate.Disc {
		return certificate.Disc{Kind: certificate.Leaf, Sample: qnumber(num, den)}
	}
	b.covering("disc-left-out", kindDisc, "a Split disc has one child", zpoly(3, 0, 0, 0, 6), 2, certificate.Disc{Kind: certificate.Split, Children: []certificate.Disc{void}})
	b.covering("split-odd", kindDisc, "Split at 3, which omits the residue 2", zpoly(2, -1, -1, 0, 2), 3, certificate.Disc{Kind: certificate.Split, Children: []certificate.Disc{void, void}})
	b.covering("factored-at-2", kindDisc, "Factored at 2", zpoly(3, 0, 0, 0, 6), 2, certificate.Disc{Kind: certificate.Factored})
	b.covering("void-not-constant", kindDisc, "Void, on a curve with the point (1, 1)", zpoly(2, 0, 0, 0, -1), 3, void)
	b.covering("void-square", kindDisc, "Void, on a curve with the point (0, 1)", zpoly(1, 0, 0, 0, 3), 3, void)
	b.covering("void-mod-2", kindDisc, "Void, for 3 modulo 2, on a curve with the point (1, 3)", zpoly(3, 0, 0, 0, 6), 2, void)
	b.covering("void-mod-4", kindDisc, "Void, for 5 modulo 4, on a curve with the point (1, 5)", zpoly(5, 0, 0, 0, 20), 2, void)
	b.covering("leaf-near-roots", kindDisc, "Leaf, with roots at the distance 4", zpoly(1, 16, 16, 0, 1024), 2, leaf(0, 1), 0)
	b.covering("leaf-two-roots", kindDisc, "Leaf, with a second root at the distance 4", zpoly(1, 1, 4, 0, 128), 2, leaf(0, 1), 0)
	b.covering("leaf-fraction", kindDisc, "the sample is not an integer", zpoly(1, 0, 0, 0, 3), 3, leaf(1, 3), 0)
	b.covering("leaf-zero", kindDisc, "the sample is a root", zpoly(0, 1, 0, 0, 3), 3, leaf(0, 1), 0)
	b.covering("leaf-not-square", kindDisc, "g is not a square at the sample", zpoly(0, 1, 0, 0, 3), 3, leaf(2, 1), 0)
}

func (b *cookbook) factorizations() {
	factored := func(factors ...certificate.Poly) certificate.Disc {
		return certificate.Disc{Kind: certificate.Factored, Factors: factors}
	}
	g, f := zpoly(3, 0, 6, 0, 12), zpoly(1, 0, 1).wire() // g is 3(x² + 1)² modulo 9
	factors := func(name, about string, list ...certificate.Poly) {
		b.covering(name, kindFactors, about, g, 3, factored(list...))
	}
	b.covering("factored", valid, "no 3-adic point, by one factor", g, 3, factored(f))
	factors("factor-left-out", "no factor is listed")
	factors("factor-twice", "a factor is listed twice", f, f)
	factors("factor-foreign", "a factor does not divide", f, zpoly(2, 1, 1).wire())
	factors("factor-constant", "a factor is 1", zpoly(1).wire(), f)
	factors("factor-not-monic", "a factor is not monic", zpoly(1, 0, 2).wire())
	factors("factor-not-reduced", "a coefficient is not below p", zpoly(4, 0, 1).wire())
	factors("factor-fraction", "a factor has denominators", certificate.Poly{qnumber(1, 2), nil, qnumber(1, 2)})
	b.covering("factor-reducible", kindFactors, "x^2-1 hides the point (1, 3)", zpoly(3, 0, -6, 0, 12), 3, factored(zpoly(2, 0, 1).wire()))
	split := factored(zpoly(1, 1).wire(), zpoly(2, 1).wire())
	b.covering("root-disc-left-out", kindDisc, "the roots have no discs", zpoly(3, 0, -6, 0, 12), 3, split)
	// On (x² + 1)(x² + 2), this element is 12479 at the first factor and 1 at the second.
	cert := draftNoPoints(zpoly(2, 0, 3, 0, 1), []poly{zpoly(2*12479-1, 0, 12479-1)}, 0, 2, 12479)
	b.alter("value-dropped-factored", kindImage, "a value is dropped at 12479", cert,
		func(c *certificate.NoPoints) { c.Places.Primes[1].Places[0].Image.Values = []uint64{0} })
}

// y² = x³ − x, where the generators take the values (−1, −1, 1), (2, 1, 2),
// (−1, 1, 1) and (1, 2, 2) at the roots −1, 0, 1, up to squares.
func cubicSelmer() *certificate.Certificate {
	generators := []poly{zpoly(-1, 1, 1), zpoly(1, 0, 1), zpoly(1, 1, -1), zpoly(8, 2, -2)}
	cert := draftSelmer(zpoly(0, -1, 0, 1), generators, func(int64) []poly { return generators }, 0, 2)
	for i, class := range cert.Selmer.Classes {
		if class.Exponents.Sign() == 0 {
			cert.Selmer.Classes[0], cert.Selmer.Classes[i] = class, cert.Selmer.Classes[0]
		}
	}
	cert.Selmer.Classes[0].Known = &certificate.KnownPoint{Point: certificate.Point{Infinite: true}, Scalar: qnumber(1, 1), Root: zpoly(1).wire()}
	return cert
}

func (b *cookbook) selmerSets() {
	alter := func(name string, verdict Kind, about string, change func(*certificate.Selmer)) {
		cert := cubicSelmer()
		change(cert.Selmer)
		b.add(name, verdict, about, cert)
	}
	extra := func(e int64) func(*certificate.Selmer) {
		return func(s *certificate.Selmer) {
			s.Classes = append(s.Classes, certificate.Class{Exponents: big.NewInt(e)})
		}
	}
	alter("selmer", valid, "classes of x^3-x", func(*certificate.Selmer) {})
	alter("selmer-certified", valid, "the same, with the prover's word that GRH is not needed", func(s *certificate.Selmer) { s.Certified = true })
	alter("class-left-out", kindClasses, "a surviving class is not listed", func(s *certificate.Selmer) { s.Classes = s.Classes[1:] })
	alter("class-twice", kindClasses, "a class is listed twice", extra(0))
	alter("class-struck", kindClasses, "a class of the wrong norm is listed", extra(4))
	alter("selmer-no-places", kindClasses, "more classes survive without the places", func(s *certificate.Selmer) { s.Places = certificate.Places{} })
	alter("selmer-value-dropped", kindImage, "a value is dropped at 2", func(s *certificate.Selmer) {
		image := &s.Places.Primes[0].Places[0].Image
		image.Values = image.Values[1:]
	})
	alter("generator-common-factor", kindCommonFactor, "a generator divides G", func(s *certificate.Selmer) { s.Generators[0] = zpoly(0, 1).wire() })
	alter("known-off-curve", kindPoint, "the known point is not on the curve", func(s *certificate.Selmer) { s.Classes[0].Known.Point.Y = qnumber(1, 1) })
	alter("known-wrong-class", kindKnownPoint, "the known point gives another class", func(s *certificate.Selmer) { s.Classes[1].Known = s.Classes[0].Known })
	alter("known-scalar", kindKnownPoint, "a scalar for odd degree", func(s *certificate.Selmer) {
		s.Classes[0].Known.Scalar, s.Classes[0].Known.Root = qnumber(1, 4), zpoly(2).wire()
	})
	cert := draftSelmer(sextic, []poly{zpoly(0, 1)}, func(int64) []poly { return []poly{zpoly(0, 1)} }, 5)
	b.add("selmer-empty", valid, "no class in the span of x has the norm 2", cert)
	cert.Selmer.Places.Primes[0].Places[0].Image = certificate.Image{Tests: wireAll([]poly{zpoly(1, -1)}), Values: []uint64{0, 1}}
	b.add("test-norm", kindNorm, "the norm of a test is not a 5-adic square", cert)
}

func (b *cookbook) vastWork() {
	g := slices.Repeat(poly{one}, 257)
	claim := func() *certificate.Certificate { return draftNoPoints(g, nil) }
	b.alter("vast-model", KindLimit, "a large change of model in degree 256", claim(), func(c *certificate.NoPoints) {
		large := poly{unmetered().pow(fromInt(3), 2000)}.wire()[0]
		c.Model = &certificate.Model{A: large, B: qnumber(1, 1), C: qnumber(1, 1), D: large, Scale: qnumber(1, 1)}
	})
	b.alter("vast-depth", KindLimit, "200 discs, one within another, in degree 256", claim(), func(c *certificate.NoPoints) {
		var d certificate.Disc
		for range 200 {
			d = certificate.Disc{Kind: certificate.Split, Children: []certificate.Disc{d, {}}}
		}
		c.Places.Primes = []certificate.Prime{{P: big.NewInt(2), Places: []certificate.FinitePlace{{Affine: d}}}}
	})
}
