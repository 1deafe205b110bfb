package squarefree

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
)

func randomPoly(random *rand.Rand, k nf.Field, degree int) nf.Poly {
	f := make(nf.Poly, degree+1)
	for i := range f {
		for range k.Degree() {
			f[i] = append(f[i], big.NewRat(random.Int64N(3)-1, 1+random.Int64N(2)))
		}
		f[i] = nf.Trim(f[i])
	}
	return nf.PolyTrim(f)
}

func TestAgreesWithExactArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	seen := map[bool]int{}
	for _, modulus := range []nf.Poly{nil, nf.Ints(-2, 0, 1), nf.Ints(1, 1, 0, 3)} {
		k := nf.New(nf.Lower(modulus))
		for range 200 {
			g, h := randomPoly(random, k, random.IntN(2)), randomPoly(random, k, random.IntN(5)-1)
			r := k.PolyMul(k.PolyMul(g, g), randomPoly(random, k, 1+random.IntN(4)))
			f := k.PolyScale(nf.PolySub(r, k.PolyMul(h, h)), nf.Rat(big.NewRat(1, 4)))
			if len(r) < 2 {
				continue
			}
			want := len(k.PolyNorm(r, nf.Derivative(r))) > 0
			if degree, got := Test(k, f, h); degree != len(r)-1 || got != want {
				t.Fatalf("%s: got degree %d and %v", nf.FormatPoly(r, "x"), degree, got)
			}
			seen[want]++
		}
	}
	if seen[true] < 100 || seen[false] < 100 {
		t.Errorf("too few cases of one kind: %v", seen)
	}
}

func TestFirstPrimeMayBeBad(t *testing.T) {
	p := nf.Int64(firstPrime)
	if !big.NewInt(firstPrime).ProbablyPrime(0) {
		t.Fatal("the first prime is composite")
	}
	for name, test := range map[string]struct {
		modulus, f nf.Poly
		want       bool
	}{
		"in the discriminant":     {nil, nf.Ints(firstPrime, 0, 0, 1), true},
		"in the leading term":     {nil, nf.Ints(1, 0, 1, firstPrime), true},
		"in a denominator":        {nil, nf.Poly{nf.Q.Inv(p), nil, nil, nf.Int64(1)}, true},
		"leading the field":       {nf.Ints(1, 0, firstPrime), nf.Ints(1, 0, 0, 1), true},
		"hiding a repeated root":  {nil, nf.Q.PolyMul(nf.Q.PolyMul(nf.Ints(1, firstPrime), nf.Ints(1, firstPrime)), nf.Ints(1, 1)), false},
		"hiding it, and ramified": {nf.Ints(-firstPrime, 0, 1), nf.Poly{nil, nf.Int64(1), nf.Lower(nf.Ints(0, 2)), p}, false},
	} {
		if degree, got := Test(nf.New(nf.Lower(test.modulus)), test.f, nil); degree != 3 || got != test.want {
			t.Errorf("%s: got degree %d and %v", name, degree, got)
		}
	}
}
