package fp

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
)

func TestAgreesWithPARI(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	primes := []uint64{3, 5, 7, 149, 151, 65537, 1<<26 - 5, 1<<31 - 1}
	nftest.WithPARI(t, func(s *pari.Session) {
		sample := func(degree int) pari.Gen {
			f := []*big.Int{}
			for range degree {
				f = append(f, big.NewInt(random.Int64N(41)-20))
			}
			return s.IntPoly(pari.X, append(f, big.NewInt(2)))
		}
		for i := range 400 {
			p := primes[i%len(primes)]
			k, modulus := New(p), s.Small(int(p))
			product, other := s.Mul(s.Pow(sample(random.IntN(3)), 1+i%3), sample(1+random.IntN(9))), sample(random.IntN(12))
			f, g := k.Poly(product.Ints(pari.X)), k.Poly(other.Ints(pari.X))
			want := s.Call("lift", s.Call("factormod", product, modulus).At(0)).Items()
			got := k.Factor(f)
			for _, factor := range want {
				if len(got) != len(want) || !slices.ContainsFunc(got, func(h Poly) bool { return slices.Equal(h, k.Poly(factor.Ints(pari.X))) }) {
					t.Errorf("factors of %v mod %d: got %v", f, p, got)
				}
			}
			roots := s.Call("vecsort", s.Call("lift", s.Call("polrootsmod", product, modulus))).Smalls()
			if got := k.Roots(f); !slices.EqualFunc(got, roots, func(a uint64, b int) bool { return a == uint64(b) }) {
				t.Errorf("roots of %v mod %d: got %v, want %v", f, p, got, roots)
			}
			resultant := s.Call("polresultant", product, other).Int()
			if got := k.Resultant(f, g); got != k.Int(resultant) {
				t.Errorf("Res(%v, %v) mod %d: got %d, want %d", f, g, p, got, k.Int(resultant))
			}
			if got, want := Jacobi(k.Int(resultant), p), big.Jacobi(resultant, big.NewInt(int64(p))); got != want {
				t.Errorf("(%v/%d) = %d, want %d", resultant, p, got, want)
			}
		}
	})
}

func TestPrimes(t *testing.T) {
	if small, large := Primes(7), Primes(100000); !slices.Equal(small, []uint32{2, 3, 5, 7}) || len(large) != 9592 {
		t.Errorf("got %v, and %d primes below 100000", small, len(large))
	}
}

func TestIsPrime(t *testing.T) {
	// The second range holds a strong pseudoprime to the bases 2, 3 and 5.
	for _, start := range []uint64{63, 25326001 - 1000, MaxPrime - 2001} {
		for n := start; n < start+2000; n += 2 {
			if IsPrime(n) != new(big.Int).SetUint64(n).ProbablyPrime(0) {
				t.Errorf("IsPrime(%d) is %v", n, IsPrime(n))
			}
		}
	}
}

func TestDeterminant(t *testing.T) {
	if got := New(101).Determinant([][]uint64{{0, 2, 1}, {3, 1, 4}, {5, 9, 2}}); got != 50 {
		t.Errorf("got %d, want 50", got)
	}
	if got := New(7).Determinant([][]uint64{{1, 2}, {4, 1}}); got != 0 {
		t.Errorf("got %d, want 0", got)
	}
}

func TestSqrt(t *testing.T) {
	for _, p := range []uint64{2, 3, 5, 17, 257, 65537, 2013265921, MaxPrime - 1} {
		k := New(p)
		for n := range uint64(300) {
			square := k.Mul(k.Reduce(n*1000003), k.Reduce(n*1000003))
			if root := k.Sqrt(square); k.Mul(root, root) != square {
				t.Fatalf("%d is no root of %d modulo %d", root, square, p)
			}
		}
	}
}
