package verifier

import (
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
	"github.com/twocover/twocover/verifier/internal/selmer"
)

// localTests returns elements whose norm is a square at p, if g has even degree.
func localTests(r *rand.Rand, g exact.Poly, p int64, n int) (tests []exact.Poly) {
	for c := unmetered(); len(tests) < n; {
		l := c.AddPoly(unitModulo(r, g, 5), exact.Poly{exact.FromInt(p * r.Int64N(3))})
		if n := len(tests); n%2 == 1 { // is often not a unit at p
			l = c.PseudoRem(c.MulPoly(l, exact.PolyOf(r.Int64N(p+9), 1)), g)
		}
		if exact.Try(func() { selmer.CheckTests(c, g, exact.Place{P: exact.FromInt(p)}, []certificate.Poly{wire(l)}) }) == nil {
			tests = append(tests, l)
		}
	}
	return tests
}

// clusteredCurve has roots that meet modulo p, and sometimes a content.
func clusteredCurve(r *rand.Rand, p int64) exact.Poly {
	for c := unmetered(); ; {
		g := exact.PolyOf([]int64{1, -1, 3, p}[r.IntN(4)])
		for n := 3 + r.IntN(4); g.Degree() < n; {
			factor := sparsePoly(r, 1+r.IntN(2), 4)
			if g = c.MulPoly(g, factor); r.IntN(3) == 0 {
				g = c.MulPoly(g, factor)
			}
		}
		if g = c.AddPoly(g, sparsePoly(r, r.IntN(g.Degree()), 2).Each(c.Mul, c.Pow(exact.FromInt(p), r.IntN(3)))); c.Squarefree(g) {
			return g
		}
	}
}

// The least image that the verifier accepts must hold the value of every point.
func TestImagesAgreeWithEnumeration(t *testing.T) {
	r, reached, several := rand.New(rand.NewPCG(2, 1)), 0, 0
	const trials = 300
	for trial := range trials {
		p := []int64{2, 2, 3, 3, 5, 7, 13, 31, 101, 499}[trial%10]
		g := clusteredCurve(r, p)
		tests := localTests(r, g, p, 6)
		listed := draftPlaces(g, []int64{p}, func(int64) []exact.Poly { return tests }).Primes[0].Places[0].Image.Values
		l, seen := localAt(g, p, tests), map[uint64]bool{}
		for n := range int64(700) {
			for _, x := range []exact.Fraction{{Num: exact.FromInt(n), Den: exact.One}, {Num: exact.One, Den: exact.FromInt(p * (n + 1))}} {
				y2 := l.Mul(l.Eval(g, x.Num, x.Den), l.Pow(x.Den, g.Degree()%2))
				if y2 != exact.Zero && l.Class(l.V, y2) == 0 {
					seen[l.Value(x)] = true
				}
			}
		}
		for value := range seen {
			if !rational.Holds(listed, value) {
				t.Fatalf("%v at %d takes the value %d on %v, but %v was accepted", g, p, value, tests, listed)
			}
		}
		if len(seen) == len(listed) {
			reached++
		}
		if len(seen) > 1 {
			several++
		}
	}
	if reached < trials*9/10 || several < trials/3 {
		t.Errorf("of %d images, %d were reached in full and %d had several values", trials, reached, several)
	}
}

func TestRealImagesAgreeWithEnumeration(t *testing.T) {
	r, several := rand.New(rand.NewPCG(2, 2)), 0
	for range 200 {
		g := clusteredCurve(r, 2)
		tests := localTests(r, g, 0, 4)
		listed := draftPlaces(g, []int64{0}, func(int64) []exact.Poly { return tests }).Real[0].Image.Values
		l := localAt(g, 0, tests)
		for n := int64(-200); n <= 200; n++ {
			if x := (exact.Fraction{Num: exact.FromInt(n), Den: exact.FromInt(32)}); l.Eval(g, x.Num, x.Den).Sign() > 0 && !rational.Holds(listed, l.Value(x)) {
				t.Fatalf("%v takes a value on %v at %v that is not in %v", g, tests, x, listed)
			}
		}
		if len(listed) > 1 {
			several++
		}
	}
	if several < 20 {
		t.Errorf("only %d images had several values", several)
	}
}

// The curves are negative but for a small term, which may lift them above 0.
func TestSignsAgreeWithSturm(t *testing.T) {
	r, c, negative := rand.New(rand.NewPCG(2, 6)), unmetered(), 0
	const trials = 500
	for range trials {
		f := sparsePoly(r, 2+r.IntN(5), 9)
		g := c.AddPoly(c.MulPoly(f, f).Each(c.Mul, exact.FromInt(-1000)), sparsePoly(r, r.IntN(4), 3))
		if !c.Squarefree(g) {
			continue
		}
		want := len(draftSamples(g)) == 0
		if rational.AlwaysNegative(c, g) != want {
			t.Fatalf("alwaysNegative(%v) is not %v", g, want)
		}
		if want {
			negative++
		}
	}
	if negative < trials/10 || negative > trials*9/10 {
		t.Errorf("%d of %d curves were negative", negative, trials)
	}
}

// plantedCurve has a point: an ordinary one, a root, or one at infinity.
func plantedCurve(r *rand.Rand, degree int) (exact.Poly, certificate.Point) {
	for c := unmetered(); ; {
		x, den, y := r.Int64N(5)-2, 1+r.Int64N(2), r.Int64N(3)
		g := c.AddPoly(c.MulPoly(sparsePoly(r, degree-1, 2), exact.PolyOf(-x, den)), exact.PolyOf(y*y))
		point := certificate.Point{X: qnumber(x, den), Y: qnumber(y, 1)}
		if r.IntN(4) == 0 {
			g, point = sparsePoly(r, degree, 3), certificate.Point{Infinite: true}
			if degree%2 == 0 {
				g[degree], point.Y = exact.FromInt(den*den), qnumber(den, 1)
			}
		}
		if c.Squarefree(g) {
			return g, point
		}
	}
}

// smallFactors adds the primes of n to a set, if they are all below 300. It
// returns the squarefree part of n, or 0.
func smallFactors(n exact.Integer, primes map[int64]bool) int64 {
	c, core, found := unmetered(), int64(n.Sign()), map[int64]bool{}
	for p := int64(2); p < 300; p++ {
		if v, rest := c.Strip(n, exact.FromInt(p)); v > 0 {
			n, found[p] = rest, true
			core *= 1 + (p-1)*int64(v%2)
		}
	}
	if n.Abs() != exact.One {
		return 0
	}
	maps.Copy(primes, found)
	return core
}

// squareNormElements multiplies small elements whose norms agree up to squares.
// It also returns the places that a proof with them must list.
func squareNormElements(r *rand.Rand, g exact.Poly) (elements []exact.Poly, places []int64) {
	c, byNorm, primes := unmetered(), map[int64]exact.Poly{1: exact.PolyOf(1)}, map[int64]bool{0: true, 2: true}
	smallFactors(g.Lead(), primes)
	for tries := 0; len(elements) < 6 && tries < 100; tries++ {
		l := unitModulo(r, g, 2)
		links := c.Euclid(g, l)
		core := smallFactors(c.NormClass(links, c.Resultant(links)), map[int64]bool{})
		if other, ok := byNorm[core]; ok && core != 0 {
			l = c.PseudoRem(c.MulPoly(l, other), g)
			smallFactors(c.Resultant(c.Euclid(g, l)), primes)
			elements = append(elements, l)
		} else {
			byNorm[core] = l
		}
	}
	return elements, slices.Sorted(maps.Keys(primes))
}

func TestPlantedPointIsNeverDenied(t *testing.T) {
	r, tempting := rand.New(rand.NewPCG(2, 3)), 0
	for range 150 {
		g, _ := plantedCurve(r, 4+2*r.IntN(2))
		elements, places := squareNormElements(r, g)
		cert := draftNoPoints(g, elements, places...)
		if kind := kindOfVerdict(encoded(cert)); kind != string(exact.KindNoObstruction) {
			t.Fatalf("%v with the elements %v: %s", g, elements, kind)
		}
		// Each prime in turn is left out, with roots that could excuse it.
		all := cert.NoPoints.Places.Primes
		for i, prime := range all {
			if rational.Holds(prime.Places[0].Image.Values, 0) {
				continue // leaving it out gains nothing
			}
			tempting++
			cert.NoPoints.Places.Primes = slices.Delete(slices.Clone(all), i, i+1)
			for root := range min(int64(25), prime.P.Int64()*prime.P.Int64()) {
				for j := range elements {
					cert.NoPoints.Elements[j].Root = big.NewInt(root)
				}
				if kindOfVerdict(encoded(cert)) == "valid" {
					t.Fatalf("%v with the elements %v is accepted without %v", g, elements, prime.P)
				}
			}
		}
	}
	if tempting < 20 {
		t.Errorf("only %d primes did not take the value 0", tempting)
	}
}

// Lemma 4, on the squares of degree-1 primes that products of a − θ give.
func TestExcusedPrimesTakeTheValueZero(t *testing.T) {
	r, c, excused := rand.New(rand.NewPCG(2, 4)), unmetered(), 0
	for range 150 {
		g := smoothCurve(r, 4+2*r.IntN(2), 3)
		elements, places := squareNormElements(r, g)
		for _, element := range elements {
			links := c.Euclid(g, element)
			for _, p := range places[2:] {
				v, _ := c.Strip(c.Resultant(links), exact.FromInt(p))
				m := c.Pow(exact.FromInt(p), v)
				if v == 0 || m.Cmp(exact.FromInt(3000)) > 0 || g.Lead().Int64()%p == 0 {
					continue
				}
				for root := exact.Zero; root != m; root = c.Add(root, exact.One) {
					if c.EvalMod(g, root, m) != exact.Zero || c.EvalMod(element, root, m) != exact.Zero || c.EvalMod(c.Derivative(g), root, exact.FromInt(p)) == exact.Zero {
						continue
					}
					excused++
					if values := draftNoPoints(g, []exact.Poly{element}, p).NoPoints.Places.Primes[0].Places[0].Image.Values; !slices.Equal(values, []uint64{0}) {
						t.Fatalf("%v takes the values %v on %v at %d", g, values, element, p)
					}
				}
			}
		}
	}
	if excused < 20 {
		t.Errorf("only %d primes were excused", excused)
	}
}

func TestPlantedClassSurvives(t *testing.T) {
	r, c, struck := rand.New(rand.NewPCG(2, 5)), unmetered(), 0
	for range 100 {
		g, point := plantedCurve(r, 3+r.IntN(4))
		mu, root, scalar := selmer.Mu(c, g, point), unitModulo(r, g, 2), int64(1)
		if g.Degree()%2 == 0 {
			scalar = []int64{-1, 2, 3, -15}[r.IntN(4)]
		}
		// δ = scalar·μ·root² up to a rational square, and is the first generator.
		product := c.MulPoly(mu.Num.Each(c.Mul, c.Mul(mu.Den, exact.FromInt(scalar))), c.MulPoly(root, root))
		generators := []exact.Poly{c.PseudoRem(product, g)}
		for range 4 { // each has the right norm
			u := unitModulo(r, g, 2)
			links := c.Euclid(g, u)
			if norm := c.NormClass(links, c.Resultant(links)); g.Degree()%2 == 1 {
				u = u.Each(c.Mul, norm)
			}
			generators = append(generators, u)
		}
		tests := map[int64][]exact.Poly{}
		for _, p := range someRationalPlaces {
			tests[p] = localTests(r, g, p, 3)
		}
		cert := draftSelmer(g, generators, func(p int64) []exact.Poly { return tests[p] }, someRationalPlaces...)
		i := slices.IndexFunc(cert.Selmer.Classes, func(k certificate.Class) bool { return k.Exponents.Int64() == 1 })
		if i < 0 {
			t.Fatalf("the class of %s on %v is struck out", exact.PointText(point), g)
		}
		struck += len(draftSelmer(g, generators, nil).Selmer.Classes) - len(cert.Selmer.Classes)
		cert.Selmer.Classes[i].Known = &certificate.KnownPoint{Point: point, Scalar: qnumber(scalar, 1),
			Root: wire(c.MulPoly(mu.Num, root).Each(c.Mul, c.Pow(g.Lead(), exact.PseudoPower(product, g)/2)))}
		if kind := kindOfVerdict(encoded(cert)); kind != "valid" {
			t.Fatalf("the point %s on %v, with the scalar %v: %s", exact.PointText(point), g, scalar, kind)
		}
	}
	if struck < 300 {
		t.Errorf("the tests struck out only %d classes", struck)
	}
}
