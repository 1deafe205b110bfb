package exact

import (
	"math/big"
	"math/rand/v2"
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
	r, c := rand.New(rand.NewPCG(1, 1)), NewChecker(1<<30)
	for range 20000 {
		x, y := edgeInteger(r), edgeInteger(r)
		a, b := FromBig(x), FromBig(y)
		same := func(op string, got Integer, want *big.Int) {
			if got.Big().Cmp(want) != 0 || (got.large == nil) != (want.BitLen() <= smallBits) {
				t.Fatalf("%s(%v, %v) = %#v, want %v", op, x, y, got, want)
			}
		}
		same("add", c.Add(a, b), new(big.Int).Add(x, y))
		same("mul", c.Mul(a, b), new(big.Int).Mul(x, y))
		same("gcd", c.GCD(a, b), new(big.Int).GCD(nil, nil, x, y))
		same("abs", a.Abs(), new(big.Int).Abs(x))
		same("cmp", FromInt(int64(a.Cmp(b))), big.NewInt(int64(x.Cmp(y))))
		same("pow", c.Pow(a, 5), new(big.Int).Exp(x, big.NewInt(5), nil))
		if y.Sign() != 0 {
			same("quo", c.Quo(a, b), new(big.Int).Div(x, y))
			same("mod", c.Mod(a, b), new(big.Int).Mod(x, y))
		}
		square := c.Mul(a, a)
		if !c.IsSquare(square) || c.IsSquare(c.Add(square, Two)) || a != Zero && c.IsSquare(square.Neg()) {
			t.Fatalf("isSquare is wrong near %v", square)
		}
	}
}

func TestValuationsAndResidues(t *testing.T) {
	r, c := rand.New(rand.NewPCG(1, 2)), NewChecker(1<<30)
	for _, text := range []string{"3", "5", "7", "17", "12479", "2305843009213693951", "73786976294838206473"} {
		prime, _ := new(big.Int).SetString(text, 10)
		p := FromBig(prime)
		for v := range 300 {
			a := FromBig(edgeInteger(r))
			if got, want := c.NonResidue(a, p), big.Jacobi(a.Big(), prime) < 0; got != want {
				t.Fatalf("nonResidue(%v, %v) = %v", a, p, got)
			}
			if c.Mod(a, p) == Zero {
				continue
			}
			if got, unit := c.Strip(c.Mul(a, c.Pow(p, v)), p); got != v || unit.Cmp(a) != 0 {
				t.Fatalf("strip(%v·%v^%d) = %d, %v", a, p, v, got, unit)
			}
		}
	}
}

func TestSmallPrimes(t *testing.T) {
	c := NewChecker(1 << 30)
	for _, start := range []int64{-3, 1<<22 - 500, 2039*2039 - 5, 3215031751 - 5, 3825123056546413051 - 5} {
		for n := start; n < start+1000; n++ {
			if got := c.SmallPrime(FromInt(n)); got != big.NewInt(n).ProbablyPrime(2) {
				t.Errorf("smallPrime(%d) = %v", n, got)
			}
		}
	}
}

func TestBoundOnTheOrder(t *testing.T) {
	c := NewChecker(1 << 30)
	for k := int64(2); k < 200; k++ { // at N = k⁴ the bound is (k+1)²
		n, bound := FromInt(k*k*k*k), (k+1)*(k+1)
		if c.largeEnough(FromInt(bound), n) || !c.largeEnough(FromInt(bound+1), n) || c.largeEnough(Two, n) {
			t.Errorf("the bound is wrong at N = %v", n)
		}
	}
}
