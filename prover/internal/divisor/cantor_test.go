package divisor

import (
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// forPlanted calls test on curves of genus 1 to 3, a third of them reducible.
func forPlanted(t *testing.T, count int, height int64, test func(s *pari.Session, G zx.Poly, d Divisor)) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range count {
		inSession(t, func(s *pari.Session) {
			genus := 1 + i%3
			G, d := plant(s, r, genus, 1+r.IntN(genus+1), height, i/3%3 == 0)
			test(s, G, d)
		})
	}
}

// same reports whether a = b up to order 2, which is all that a reducible G allows.
func same(s *pari.Session, G zx.Poly, a, b Divisor) bool {
	difference := Add(s, G, a, Neg(b))
	if len(newProblem(s, G).Factors) > 1 {
		difference = Add(s, G, difference, difference)
	}
	return difference.IsZero()
}

func TestMultiplesDoNotDependOnTheChain(t *testing.T) {
	moved := 0
	forPlanted(t, 90, 3, func(s *pari.Session, G zx.Poly, d Divisor) {
		multiples := []Divisor{{}}
		for i := range 6 {
			multiples = append(multiples, Add(s, G, multiples[i], d))
			check(t, s, G, multiples[i+1])
		}
		if !same(s, G, Add(s, G, multiples[3], multiples[3]), multiples[6]) || !same(s, G, Add(s, G, multiples[5], Neg(multiples[3])), multiples[2]) {
			t.Errorf("G = %v: the multiples of %v disagree", G, d)
		}
		if !same(s, G, multiples[5], multiples[2]) {
			moved++
		}
	})
	if moved < 60 {
		t.Errorf("only %d divisors have an order above 6", moved)
	}
}

func TestReduceKeepsAPencilSmall(t *testing.T) {
	inSession(t, func(s *pari.Session) {
		// G = v² − u·w, so (a²·u + 2ab·v + b²·w, …) is in the pencil of (u, v).
		u, v, w := zx.Ints(1, 1, 0, 2), zx.Ints(1, -1, 2, 1), zx.Ints(3, 0, 1, 1)
		g := s.Call("(u, v, w)->v^2 - u * w", s.IntPoly(pari.X, u), s.IntPoly(pari.X, v), s.IntPoly(pari.X, w))
		far := pair{s.IntPoly(pari.X, u), s.Call("(u, v)->v + 1000003 / 700001 * u", s.IntPoly(pari.X, u), s.IntPoly(pari.X, v))}.step(s, g).divisor()
		near := Reduce(s, g.Ints(pari.X), far)
		if zx.BitLen(far.U) < 38 || zx.BitLen(near.U) > 3 || !same(s, g.Ints(pari.X), far, near) {
			t.Errorf("%v reduces to %v", far, near)
		}
	})
}

func TestHalveUndoesDoubling(t *testing.T) {
	forPlanted(t, 72, 4, func(s *pari.Session, G zx.Poly, d Divisor) {
		for range 2 {
			double := Add(s, G, d, d)
			// Taking out a factor of G may have changed the class.
			p := newProblem(s, G)
			if !double.IsZero() && !newCharacters(p.Factors).of(classOf(s, p, double.U)).IsZero() {
				return
			}
			half, ok := Halve(s, G, double)
			check(t, s, G, half)
			if !ok || !same(s, G, Add(s, G, half, half), double) {
				t.Fatalf("G = %v: half of %v is %v, %v", G, double, half, ok)
			}
			d = Add(s, G, double, d)
		}
	})
}

func TestHalveRefusesOtherClasses(t *testing.T) {
	forPlanted(t, 45, 4, func(s *pari.Session, G zx.Poly, d Divisor) {
		p := newProblem(s, G)
		if _, ok := Halve(s, G, d, p.Primes...); ok && !newCharacters(p.Factors).of(classOf(s, p, d.U)).IsZero() {
			t.Errorf("G = %v: %v was halved", G, d)
		}
	})
}

func TestFromU(t *testing.T) {
	forPlanted(t, 45, 9, func(s *pari.Session, G zx.Poly, d Divisor) {
		got, ok := FromU(s, G, d.U)
		if check(t, s, G, got); !ok || !zx.Equal(got.U, d.U) {
			t.Errorf("G = %v: over %v lies %v, %v", G, d.U, got, ok)
		}
	})
	G := zx.Mul(zx.Ints(1, 0, 1), zx.Ints(1, 0, 0, 0, 2)) // G(0) = 1, G(1) = 6, G(√2) = 27, G(√−2) = −9
	x, other := zx.Ints(0, 1), zx.Ints(-1, 1)
	for _, c := range []struct {
		u, want zx.Poly
		ok      bool
	}{
		{zx.Ints(0, -6), x, true},
		{zx.Ints(0, 0, 0, 1), zx.Ints(0, 0, 0, 1), true},
		{other, nil, false},
		{zx.Mul(x, other), nil, false},
		{zx.Mul(x, zx.Mul(other, other)), x, true},
		{zx.Ints(0, 1, 0, 1), x, true},
		{zx.Ints(1, 0, 1), nil, true},
		{zx.Ints(5), nil, true},
		{zx.Ints(-2, 0, 1), nil, false},
		{zx.Ints(-3, 0, 1), nil, false},
	} {
		inSession(t, func(s *pari.Session) {
			if got, ok := FromU(s, G, c.u); ok != c.ok || !zx.Equal(got.U, c.want) {
				t.Errorf("over %v lies %v, %v", c.u, got, ok)
			}
		})
	}
}
