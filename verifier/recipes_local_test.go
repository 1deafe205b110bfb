package verifier

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// twistedAt claims that p·(x² − a)², moved slightly, has no p-adic point. That
// is true of a prime p at which a is not a square.
func twistedAt(p *big.Int, a int64, proof ...certificate.PrimeStep) *certificate.Certificate {
	c, n := unmetered(), exact.FromBig(p)
	factor := exact.Poly{c.Add(n, exact.FromInt(-a)), exact.Zero, exact.One}
	g := c.AddPoly(exact.PolyOf(a*a, 0, -2*a, 0, 1), exact.Poly{n}).Each(c.Mul, n)
	cover := certificate.FinitePlace{Affine: certificate.Disc{Kind: certificate.Factored, Factors: []certificate.Poly{wire(factor)}}}
	return &certificate.Certificate{Curve: certificate.Curve{F: wire(g)}, NoPoints: &certificate.NoPoints{
		Places: certificate.Places{Primes: []certificate.Prime{{P: p, Proof: proof, Places: []certificate.FinitePlace{cover}}}}}}
}

func (b *cookbook) primality() {
	large, _ := new(big.Int).SetString("73786976294838206473", 10)
	b.add("large-prime", valid, "no point at a prime above 2^64, with its proof from PARI's primecert", twistedAt(large, 5, certificate.PrimeStep{
		T: big.NewInt(17179869178), S: big.NewInt(2234142256), A: new(big.Int), X: big.NewInt(2169871353760194456), Y: big.NewInt(3811260048188466579)}))
	b.add("large-prime-unproved", exact.KindPrimality, "a prime above 2^64 with no proof", twistedAt(large, 5))
	b.add("composite", exact.KindPrimality, "15 is listed as a prime", twistedAt(big.NewInt(15), 2))
	b.add("pseudoprime", exact.KindPrimality, "a strong pseudoprime to the bases up to 23", twistedAt(big.NewInt(3825123056546413051), 2))
	const n = 10009
	step := func(name string, verdict exact.Kind, about string, t, s, a, x, y int64) {
		b.add(name, verdict, about, twistedAt(big.NewInt(n), 7, certificate.PrimeStep{
			T: big.NewInt(t), S: big.NewInt(s), A: big.NewInt(a), X: big.NewInt(x), Y: big.NewInt(y)}))
	}
	step("step", valid, "10009 is proved prime by a curve of order 3*3391", n+1-3*3391, 3, 0, 6543, 8739)
	step("step-s-zero", exact.KindPrimality, "S = 0", n+1, 0, 0, 6543, 8739)
	step("step-s-large", exact.KindPrimality, "S > N", n+1-10011*3391, 10011, 0, 6543, 8739)
	step("step-remainder", exact.KindPrimality, "S does not divide N+1-T", n-3*3391, 3, 0, 6543, 8739)
	step("step-q-large", exact.KindPrimality, "Q > N", n+1-10099, 1, 1, 4334, 7527)
	step("step-q-small", exact.KindPrimality, "Q = 43 is too small", n+1-229*43, 229, 0, 6572, 5195)
	step("step-singular", exact.KindPrimality, "the curve has a node", n+1-72*139, 72, -3, 2, 2)
	step("step-torsion", exact.KindPrimality, "the point has order 2", n+1-3*3391, 3, 1, 0, 0)
	step("step-wrong-x", exact.KindPrimality, "(Q-1)P has the y of -P, and another x", n+1-3*557, 3, 0, 6543, 8739)
	step("step-wrong-y", exact.KindPrimality, "(Q-1)P is P", n+1-2*4987, 2, 1, 2469, 2243)
}

// covering adds a certificate that g has no p-adic point, or, if there are
// values, that no point takes another. Its disc at infinity is honest.
func (b *cookbook) covering(name string, verdict exact.Kind, about string, g exact.Poly, p int64, affine certificate.Disc, values ...uint64) {
	b.alter(name, verdict, about, draftNoPoints(g, nil, p), func(c *certificate.NoPoints) {
		c.Places.Primes[0].Places[0].Affine, c.Places.Primes[0].Places[0].Image.Values = affine, values
	})
}

func (b *cookbook) discs() {
	void := certificate.Disc{}
	leaf := func(num, den int64) certificate.Disc {
		return certificate.Disc{Kind: certificate.Leaf, Sample: qnumber(num, den)}
	}
	b.covering("disc-left-out", exact.KindDisc, "a Split disc has one child", exact.PolyOf(3, 0, 0, 0, 6), 2, certificate.Disc{Kind: certificate.Split, Children: []certificate.Disc{void}})
	b.covering("split-odd", exact.KindDisc, "Split at 3, which omits the residue 2", exact.PolyOf(2, -1, -1, 0, 2), 3, certificate.Disc{Kind: certificate.Split, Children: []certificate.Disc{void, void}})
	b.covering("factored-at-2", exact.KindDisc, "Factored at 2", exact.PolyOf(3, 0, 0, 0, 6), 2, certificate.Disc{Kind: certificate.Factored})
	b.covering("void-not-constant", exact.KindDisc, "Void, on a curve with the point (1, 1)", exact.PolyOf(2, 0, 0, 0, -1), 3, void)
	b.covering("void-square", exact.KindDisc, "Void, on a curve with the point (0, 1)", exact.PolyOf(1, 0, 0, 0, 3), 3, void)
	b.covering("void-mod-2", exact.KindDisc, "Void, for 3 modulo 2, on a curve with the point (1, 3)", exact.PolyOf(3, 0, 0, 0, 6), 2, void)
	b.covering("void-mod-4", exact.KindDisc, "Void, for 5 modulo 4, on a curve with the point (1, 5)", exact.PolyOf(5, 0, 0, 0, 20), 2, void)
	b.covering("leaf-near-roots", exact.KindDisc, "Leaf, with roots at the distance 4", exact.PolyOf(1, 16, 16, 0, 1024), 2, leaf(0, 1), 0)
	b.covering("leaf-two-roots", exact.KindDisc, "Leaf, with a second root at the distance 4", exact.PolyOf(1, 1, 4, 0, 128), 2, leaf(0, 1), 0)
	b.covering("leaf-fraction", exact.KindDisc, "the sample is not an integer", exact.PolyOf(1, 0, 0, 0, 3), 3, leaf(1, 3), 0)
	b.covering("leaf-zero", exact.KindDisc, "the sample is a root", exact.PolyOf(0, 1, 0, 0, 3), 3, leaf(0, 1), 0)
	b.covering("leaf-not-square", exact.KindDisc, "g is not a square at the sample", exact.PolyOf(0, 1, 0, 0, 3), 3, leaf(2, 1), 0)
}

func (b *cookbook) factorizations() {
	factored := func(factors ...certificate.Poly) certificate.Disc {
		return certificate.Disc{Kind: certificate.Factored, Factors: factors}
	}
	g, f := exact.PolyOf(3, 0, 6, 0, 12), wire(exact.PolyOf(1, 0, 1)) // g is 3(x² + 1)² modulo 9
	factors := func(name, about string, list ...certificate.Poly) {
		b.covering(name, exact.KindFactors, about, g, 3, factored(list...))
	}
	b.covering("factored", valid, "no 3-adic point, by one factor", g, 3, factored(f))
	factors("factor-left-out", "no factor is listed")
	factors("factor-twice", "a factor is listed twice", f, f)
	factors("factor-foreign", "a factor does not divide", f, wire(exact.PolyOf(2, 1, 1)))
	factors("factor-constant", "a factor is 1", wire(exact.PolyOf(1)), f)
	factors("factor-not-monic", "a factor is not monic", wire(exact.PolyOf(1, 0, 2)))
	factors("factor-not-reduced", "a coefficient is not below p", wire(exact.PolyOf(4, 0, 1)))
	factors("factor-fraction", "a factor has denominators", certificate.Poly{qnumber(1, 2), nil, qnumber(1, 2)})
	b.covering("factor-reducible", exact.KindFactors, "x^2-1 hides the point (1, 3)", exact.PolyOf(3, 0, -6, 0, 12), 3, factored(wire(exact.PolyOf(2, 0, 1))))
	split := factored(wire(exact.PolyOf(1, 1)), wire(exact.PolyOf(2, 1)))
	b.covering("root-disc-left-out", exact.KindDisc, "the roots have no discs", exact.PolyOf(3, 0, -6, 0, 12), 3, split)
	// On (x² + 1)(x² + 2), this element is 12479 at the first factor and 1 at the second.
	cert := draftNoPoints(exact.PolyOf(2, 0, 3, 0, 1), []exact.Poly{exact.PolyOf(2*12479-1, 0, 12479-1)}, 0, 2, 12479)
	b.alter("value-dropped-factored", exact.KindImage, "a value is dropped at 12479", cert,
		func(c *certificate.NoPoints) { c.Places.Primes[1].Places[0].Image.Values = []uint64{0} })
}

// y² = x³ − x, where the generators take the values (−1, −1, 1), (2, 1, 2),
// (−1, 1, 1) and (1, 2, 2) at the roots −1, 0, 1, up to squares.
func cubicSelmer() *certificate.Certificate {
	generators := []exact.Poly{exact.PolyOf(-1, 1, 1), exact.PolyOf(1, 0, 1), exact.PolyOf(1, 1, -1), exact.PolyOf(8, 2, -2)}
	cert := draftSelmer(exact.PolyOf(0, -1, 0, 1), generators, func(int64) []exact.Poly { return generators }, 0, 2)
	for i, class := range cert.Selmer.Classes {
		if class.Exponents.Sign() == 0 {
			cert.Selmer.Classes[0], cert.Selmer.Classes[i] = class, cert.Selmer.Classes[0]
		}
	}
	cert.Selmer.Classes[0].Known = &certificate.KnownPoint{Point: certificate.Point{Infinite: true}, Scalar: qnumber(1, 1), Root: wire(exact.PolyOf(1))}
	return cert
}

// alterSelmer adds cubicSelmer after a change to its claim.
func (b *cookbook) alterSelmer(name string, verdict exact.Kind, about string, change func(*certificate.Selmer)) {
	cert := cubicSelmer()
	change(cert.Selmer)
	b.add(name, verdict, about, cert)
}

func (b *cookbook) selmerSets() {
	extra := func(e int64) func(*certificate.Selmer) {
		return func(s *certificate.Selmer) {
			s.Classes = append(s.Classes, certificate.Class{Exponents: big.NewInt(e)})
		}
	}
	b.alterSelmer("selmer", valid, "classes of x^3-x", func(*certificate.Selmer) {})
	b.alterSelmer("selmer-certified", valid, "the same, with the prover's word that GRH is not needed", func(s *certificate.Selmer) { s.Certified = true })
	b.alterSelmer("class-left-out", exact.KindClasses, "a surviving class is not listed", func(s *certificate.Selmer) { s.Classes = s.Classes[1:] })
	b.alterSelmer("class-twice", exact.KindClasses, "a class is listed twice", extra(0))
	b.alterSelmer("class-struck", exact.KindClasses, "a class of the wrong norm is listed", extra(4))
	b.alterSelmer("selmer-no-places", exact.KindClasses, "more classes survive without the places", func(s *certificate.Selmer) { s.Places = certificate.Places{} })
	b.alterSelmer("selmer-value-dropped", exact.KindImage, "a value is dropped at 2", func(s *certificate.Selmer) {
		image := &s.Places.Primes[0].Places[0].Image
		image.Values = image.Values[1:]
	})
	b.alterSelmer("generator-common-factor", exact.KindCommonFactor, "a generator divides G", func(s *certificate.Selmer) { s.Generators[0] = wire(exact.PolyOf(0, 1)) })
	b.alterSelmer("known-off-curve", exact.KindPoint, "the known point is not on the curve", func(s *certificate.Selmer) { s.Classes[0].Known.Point.Y = qnumber(1, 1) })
	b.alterSelmer("known-wrong-class", exact.KindKnownPoint, "the known point gives another class", func(s *certificate.Selmer) { s.Classes[1].Known = s.Classes[0].Known })
	b.alterSelmer("known-scalar", exact.KindKnownPoint, "a scalar for odd degree", func(s *certificate.Selmer) {
		s.Classes[0].Known.Scalar, s.Classes[0].Known.Root = qnumber(1, 4), wire(exact.PolyOf(2))
	})
	cert := draftSelmer(sextic, []exact.Poly{exact.PolyOf(0, 1)}, func(int64) []exact.Poly { return []exact.Poly{exact.PolyOf(0, 1)} }, 5)
	b.add("selmer-empty", valid, "no class in the span of x has the norm 2", cert)
	cert.Selmer.Places.Primes[0].Places[0].Image = certificate.Image{Tests: wireAll([]exact.Poly{exact.PolyOf(1, -1)}), Values: []uint64{0, 1}}
	b.add("test-norm", exact.KindNorm, "the norm of a test is not a 5-adic square", cert)
}

func (b *cookbook) vastWork() {
	g := slices.Repeat(exact.Poly{exact.One}, 257)
	claim := func() *certificate.Certificate { return draftNoPoints(g, nil) }
	b.alter("vast-model", exact.KindLimit, "a large change of model in degree 256", claim(), func(c *certificate.NoPoints) {
		large := wire(exact.Poly{unmetered().Pow(exact.FromInt(3), 2000)})[0]
		c.Model = &certificate.Model{A: large, B: qnumber(1, 1), C: qnumber(1, 1), D: large, Scale: qnumber(1, 1)}
	})
	b.alter("vast-depth", exact.KindLimit, "200 discs, one within another, in degree 256", claim(), func(c *certificate.NoPoints) {
		var d certificate.Disc
		for range 200 {
			d = certificate.Disc{Kind: certificate.Split, Children: []certificate.Disc{d, {}}}
		}
		c.Places.Primes = []certificate.Prime{{P: big.NewInt(2), Places: []certificate.FinitePlace{{Affine: d}}}}
	})
}
