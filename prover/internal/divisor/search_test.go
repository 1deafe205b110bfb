package divisor

import (
	"testing"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// onlyLattices returns a search whose direct tasks never get a turn after their first.
func onlyLattices(s *pari.Session, p *Problem) *Search {
	z := New(s, *p)
	for _, t := range z.tasks {
		t.next = func() ([]zx.Poly, int64, bool) { return nil, 100_000, false }
	}
	return z
}

func TestPlantedDivisorsAreFound(t *testing.T) {
	found := 0
	forPlanted(t, 135, 30, func(s *pari.Session, G zx.Poly, d Divisor) {
		p := newProblem(s, G)
		p.seek(s, classOf(s, p, d.U))
		z := onlyLattices(s, p)
		for _, e := range z.Run(2000) {
			check(t, s, G, e)
			found++
		}
		if z.Missing() > 0 {
			t.Errorf("G = %v: the class of %v is not explained", G, d)
		}
	})
	if found < 120 {
		t.Errorf("only %d divisors were needed", found)
	}
}

// A twist by a prime confines ξ to a few sublattices, and one must hold the divisor.
func TestTwistsKeepTheirDivisors(t *testing.T) {
	for _, f := range []zx.Poly{zx.Ints(1, -4, 6, -2, 1, -2, 1), zx.Ints(2, 1, 0, -1, 3), zx.Ints(-2, 1, 0, 0, 1, 0, 0, 1, 15), zx.Ints(0, 1, 0, -1, 0, 1, 21)} {
		for a := int64(20); a < 32; a++ {
			inSession(t, func(s *pari.Session) {
				u := zx.Ints(-a, 37)
				G := zx.Scale(f, s.Call("(f, u)->core(polresultant(f, u))", s.IntPoly(pari.X, f), s.IntPoly(pari.X, u)).Int())
				p := newProblem(s, G)
				p.seek(s, classOf(s, p, u))
				z := onlyLattices(s, p)
				if z.Run(500); z.Missing() > 0 {
					t.Errorf("G = %v: the class of %v is not explained", G, u)
				}
			})
		}
	}
}
