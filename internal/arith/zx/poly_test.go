package zx_test

import (
	"math/big"
	"math/rand"
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
)

// The sizes cross the bounds of the paths in machine words, and half of the
// numbers are as large as their length allows.
func TestAgreesWithRationalArithmetic(t *testing.T) {
	random := rand.New(rand.NewSource(7))
	number := func(bits int) *big.Int {
		n := new(big.Int).Lsh(big.NewInt(1), uint(bits))
		if n.Sub(n, big.NewInt(1)); random.Intn(2) == 0 {
			n.Add(n.Rand(random, n), big.NewInt(1))
		}
		if random.Intn(3) == 0 {
			n.Neg(n)
		}
		return n
	}
	poly := func(degree, bits int) (f zx.Poly) {
		for range degree + 1 {
			f = append(f, number(bits))
		}
		return f
	}
	k := nf.Q
	for range 3000 {
		size := 1 + random.Intn(12)
		f, g, a, b := poly(1+random.Intn(6), 1+random.Intn(64)), poly(random.Intn(4), size), number(size), number(1+random.Intn(size))
		n, x, z := len(f)-1, nf.Int(a), nf.Int(b)
		remainder, exponent := zx.PseudoRem(f, g)
		for name, pair := range map[string][2]nf.Poly{
			"zx.Shift":     {zx.Rats(zx.Shift(f, a, b)), k.Substitute(zx.Rats(f), n, z, x, nil, nf.Int64(1))},
			"zx.PseudoRem": {zx.Rats(remainder), k.PolyMod(k.PolyScale(zx.Rats(f), k.Pow(nf.Int(zx.Lead(g)), exponent)), zx.Rats(g))},
			"zx.EvalForm":  {{nf.Int(zx.EvalForm(f, a, b))}, {k.Mul(k.Eval(zx.Rats(f), k.Div(x, z)), k.Pow(z, n+n%2))}},
			"zx.Mul":       {zx.Rats(zx.Mul(f, g)), k.PolyMul(zx.Rats(f), zx.Rats(g))},
		} {
			if !nf.PolyEqual(pair[0], pair[1]) {
				t.Fatalf("%s of %v, %v, %v, %v: got %v, want %v", name, f, g, a, b, pair[0], pair[1])
			}
		}
	}
}
