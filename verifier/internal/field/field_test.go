package field

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

func smallPoly(r *rand.Rand, degree int) exact.Poly {
	return exact.PolyOf(r.Int64N(7)-3, r.Int64N(7)-3, 1+r.Int64N(3))[2-degree:]
}

func TestNoWitnessMakesAProductIrreducible(t *testing.T) {
	c, r := exact.NewChecker(1<<30), rand.New(rand.NewPCG(7, 8))
	for range 40 {
		_, m := c.Primitive(c.MulPoly(smallPoly(r, 1+r.IntN(2)), smallPoly(r, 1+r.IntN(2))))
		m = c.Scaled(m, exact.FromInt(int64(m.Lead().Sign())))
		for n := range int64(40 * 40) {
			witness := certificate.Irreducibility{At: exact.FromInt(n/40 - 10).Big(), Cofactor: exact.FromInt(n%40 - 5).Big()}
			if exact.Try(func() { checkIrreducible(c, m, witness) }) == nil {
				t.Fatalf("%v passes with %v", m, witness)
			}
		}
	}
}

// Over a field of q elements there are (q^d − q)/d monic irreducible polynomials
// of prime degree d, and (q⁴ − q²)/4 of degree 4.
func TestIrreduciblePolynomialsOverF9AreCounted(t *testing.T) {
	k := &field{Checker: exact.NewChecker(1 << 30), modulus: exact.PolyOf(1, 0, 1), p: exact.FromInt(3)}
	for degree, want := range map[int]int{2: 36, 3: 240, 4: 1620} {
		got := 0
		for n := range k.Pow(exact.FromInt(9), degree).Int64() {
			var f poly
			for ; len(f) < degree; n /= 9 {
				f = append(f, k.ratio(exact.Poly{exact.FromInt(n), exact.FromInt(n / 3)}, exact.One))
			}
			if k.isIrreducible(append(f, numberOne), exact.FromInt(9).Big()) {
				got++
			}
		}
		if got != want {
			t.Errorf("degree %d: %d irreducible polynomials, want %d", degree, got, want)
		}
	}
}

// Sparse polynomials make the degree fall by several steps at once.
func TestChainsOverAFieldStayShort(t *testing.T) {
	k, r := newField(exact.NewChecker(1<<30), exact.PolyOf(-2, 0, 0, 1)), rand.New(rand.NewPCG(9, 10))
	sparse := func(degree int) poly {
		f := slices.Repeat(poly{numberZero}, degree+1)
		for _, i := range []int{0, r.IntN(degree), r.IntN(degree), degree} {
			f[i] = number{smallPoly(r, 2), exact.One}
		}
		return f
	}
	for range 10 {
		for _, link := range k.chain(sparse(24), sparse(18)) {
			if words := link.next.lead().Num.Lead().Words(); words > 4 { // Hadamard's bound is 42 rows of 5 bits
				t.Fatalf("a remainder of degree %d has coefficients of %d words", link.next.degree(), words)
			}
		}
	}
}

// SmallPoint searches x = ∞ and x = m + n·b for a value that every character
// takes for a square.
func SmallPoint(given certificate.Curve) bool {
	c := exact.NewChecker(1 << 30)
	k := newField(c, fieldPolynomial(c, given.Field))
	r := k.readEquation(given).r
	values := []number{r.at(rational.EvenDegree(r))}
	for n := range int64(9) {
		values = append(values, k.evaluate(r, number{exact.Poly{exact.FromInt(n/3 - 1), exact.FromInt(n%3 - 1)}.Trim(), exact.One}, numberOne))
	}
	return slices.ContainsFunc(values, func(u number) bool { return u.isZero() || k.characterCuts([]number{u})[0].Values[0] == 0 })
}
