package verifier

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// edgeInteger is often next to a power of 2 at which the representation changes.
func edgeInteger(r *rand.Rand) *big.Int {
	n := big.NewInt(r.Int64N(7) - 3)
	if r.IntN(2) == 0 {
		n.Add(n, new(big.Int).Lsh(big.NewInt(1), []uint{0, 30, 31, 32, 61, 62, 63, 64, 124}[r.IntN(9)]))
	} else {
		n.Mul(n, big.NewInt(r.Int64()>>r.IntN(63)))
	}
	return n.Mul(n, big.NewInt(1-2*r.Int64N(2)))
}

func TestIntegersAgreeWithBig(t *testing.T) {
	r, c := rand.New(rand.NewPCG(1, 1)), unmetered()
	for range 20000 {
		x, y := edgeInteger(r), edgeInteger(r)
		a, b := fromBig(x), fromBig(y)
		same := func(op string, got integer, want *big.Int) {
			if got.big().Cmp(want) != 0 || (got.large == nil) != (want.BitLen() <= smallBits) {
				t.Fatalf("%s(%v, %v) = %#v, want %v", op, x, y, got, want)
			}
		}
		same("add", c.add(a, b), new(big.Int).Add(x, y))
		same("mul", c.mul(a, b), new(big.Int).Mul(x, y))
		same("gcd", c.gcd(a, b), new(big.Int).GCD(nil, nil, x, y))
		same("abs", a.abs(), new(big.Int).Abs(x))
		same("cmp", fromInt(int64(a.cmp(b))), big.NewInt(int64(x.Cmp(y))))
		same("pow", c.pow(a, 5), new(big.Int).Exp(x, big.NewInt(5), nil))
		if y.Sign() != 0 {
			same("quo", c.quo(a, b), new(big.Int).Div(x, y))
			same("mod", c.mod(a, b), new(big.Int).Mod(x, y))
		}
		square := c.mul(a, a)
		if !c.isSquare(square) || c.isSquare(c.add(square, two)) || a != zero && c.isSquare(square.neg()) {
			t.Fatalf("isSquare is wrong near %v", square)
		}
	}
}

func TestValuationsAndResidues(t *testing.T) {
	r, c := rand.New(rand.NewPCG(1, 2)), unmetered()
	for _, text := range []string{"3", "5", "7", "17", "12479", "2305843009213693951", "73786976294838206473"} {
		prime, _ := new(big.Int).SetString(text, 10)
		p := fromBig(prime)
		for v := range 300 {
			a := fromBig(edgeInteger(r))
			if got, want := c.nonResidue(a, p), big.Jacobi(a.big(), prime) < 0; got != want {
				t.Fatalf("nonResidue(%v, %v) = %v", a, p, got)
			}
			if c.mod(a, p) == zero {
				continue
			}
			if got, unit := c.strip(c.mul(a, c.pow(p, v)), p); got != v || unit.cmp(a) != 0 {
				t.Fatalf("strip(%v·%v^%d) = %d, %v", a, p, v, got, unit)
			}
		}
	}
}

func TestSmallPrimes(t *testing.T) {
	c := unmetered()
	for _, start := range []int64{-3, 1<<22 - 500, 2039*2039 - 5, 3215031751 - 5, 3825123056546413051 - 5} {
		for n := start; n < start+1000; n++ {
			if got := c.smallPrime(fromInt(n)); got != big.NewInt(n).ProbablyPrime(2) {
				t.Errorf("smallPrime(%d) = %v", n, got)
			}
		}
	}
}

func TestBoundOnTheOrder(t *testing.T) {
	c := unmetered()
	for k := int64(2); k < 200; k++ { // at N = k⁴ the bound is (k+1)²
		n, bound := fromInt(k*k*k*k), (k+1)*(k+1)
		if c.largeEnough(fromInt(bound), n) || !c.largeEnough(fromInt(bound+1), n) || c.largeEnough(two, n) {
			t.Errorf("the bound is wrong at N = %v", n)
		}
	}
}

func TestIrreducibleAgreesWithFactoring(t *testing.T) {
	r, c, found := rand.New(rand.NewPCG(1, 3)), unmetered(), 0
	for range 3000 {
		p := []int64{3, 5, 7, 73, 12479, 1<<31 - 1}[r.IntN(6)]
		f := sparsePoly(r, 1+r.IntN(9), p).each(c.mod, fromInt(p))
		f = append(f, one)
		if f.degree() == 0 {
			continue
		}
		want := slices.Equal(factorMod(f, p)[0], f)
		if c.irreducible(f, fromInt(p)) != want {
			t.Fatalf("irreducible(%v, %d) is not %v", f, p, want)
		}
		if want {
			found++
		}
	}
	if found < 200 {
		t.Errorf("only %d were irreducible", found)
	}
}

// The resultant of Π(qᵢx − pᵢ) and ℓ is Π qᵢ^deg(ℓ)·ℓ(pᵢ/qᵢ).
func TestResultantOfSplitPolynomials(t *testing.T) {
	r, c := rand.New(rand.NewPCG(1, 4)), unmetered()
	for range 2000 {
		n := 1 + r.IntN(8)
		g, l, want := zpoly(1), sparsePoly(r, r.IntN(n), 6), one
		for range n {
			factor := sparsePoly(r, 1, 3)
			g, want = c.mulPoly(g, factor), c.mul(want, c.eval(l, factor[0].neg(), factor[1]))
		}
		got := zero
		if links := c.euclid(g, l); links != nil {
			got = c.resultant(links)
		}
		if got.cmp(want) != 0 {
			t.Fatalf("Res(%v, %v) = %v, want %v", g, l, got, want)
		}
	}
}

func TestSquarefreeWhereEveryShortcutFails(t *testing.T) {
	c := unmetered()
	m := c.mul(fromInt(524287*1000003), fromInt(1<<61-1))
	if f := (poly{zero, m, zero, one}); !c.squarefree(f) {
		t.Errorf("%v is squarefree", f)
	}
	// The repeated factor is constant modulo each prime.
	if f := c.mulPoly(c.mulPoly(poly{one, m}, poly{one, m}), zpoly(1, 1, 1)); c.squarefree(f) {
		t.Errorf("%v is not squarefree", f)
	}
}

var someRationalPlaces = []int64{0, 2, 3, 5, 7}

func TestSymbolsAgreeWithMatrices(t *testing.T) {
	r, ones := rand.New(rand.NewPCG(1, 5)), uint64(0)
	for range 200 {
		g := smoothCurve(r, 3+r.IntN(4), 6)
		a, b := unitModulo(r, g, 6), unitModulo(r, g, 6)
		want := matrixSymbol(g, a, b)
		for _, p := range someRationalPlaces {
			l := localAt(g, p, []poly{a})
			got := l.pairGenerators(g, []chain{l.euclid(g, b)})[0]
			if ones += got; got != want(p) {
				t.Fatalf("(%v, %v) modulo %v at %d is not %d", a, b, g, p, got)
			}
		}
	}
	if ones < 150 {
		t.Errorf("only %d symbols were not trivial", ones)
	}
}

func TestPairingAgreesWithMatrices(t *testing.T) {
	r, c, ones, zeros := rand.New(rand.NewPCG(1, 6)), unmetered(), uint64(0), 0
	for range 400 {
		g := smoothCurve(r, 3+r.IntN(4), 4)
		element, x := unitModulo(r, g, 4), fraction{fromInt(r.Int64N(5) - 2), fromInt([]int64{1, 1, -1, 2, -3}[r.IntN(5)])}
		y2 := new(big.Rat).Quo(ratOf(c.eval(g, x.num, x.den)), ratOf(c.pow(x.den, g.degree())))
		if y2.Sign() == 0 {
			continue
		}
		want := matrixSymbol(g, element, poly{c.mul(x.num, x.den), c.mul(x.den, x.den).neg()})
		for _, p := range someRationalPlaces {
			if !textbookSquare(y2, p) {
				continue
			}
			l := localAt(g, p, []poly{element})
			if slices.ContainsFunc(l.pairings[0].links, func(k link) bool { return c.eval(k.next, x.num, x.den) == zero }) {
				zeros++
			}
			if ones += l.value(x); l.value(x) != want(p) {
				t.Fatalf("⟨%v, %v⟩ modulo %v at %d is not %d", element, x, g, p, l.value(x))
			}
		}
	}
	if ones < 50 || zeros < 30 {
		t.Errorf("only %d values were not trivial, and %d samples were zeros of a remainder", ones, zeros)
	}
}
