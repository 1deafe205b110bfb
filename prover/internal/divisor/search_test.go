package divisor

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/divisor/scan"
	"github.com/twocover/twocover/prover/internal/divisor/xi"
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
	forPlanted(t, 90, 30, func(s *pari.Session, G zx.Poly, d Divisor) {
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
	if found < 80 {
		t.Errorf("only %d divisors were needed", found)
	}
}

// A twist by a prime confines ξ to a few sublattices, and one must hold the divisor.
func TestTwistsKeepTheirDivisors(t *testing.T) {
	for _, f := range []zx.Poly{zx.Ints(1, -4, 6, -2, 1, -2, 1), zx.Ints(2, 1, 0, -1, 3), zx.Ints(-2, 1, 0, 0, 1, 0, 0, 1, 15), zx.Ints(0, 1, 0, -1, 0, 1, 21)} {
		for a := int64(20); a < 26; a++ {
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

// hard is the curve of height 3 whose generator is largest, and hardU is over it.
var hard, hardU = zx.Ints(3, 2, -2, 0, -2, 1, -3), zx.Ints(13929, 49066, 59577, 35028)

func hardProblem(s *pari.Session) *Problem {
	p := newProblem(s, hard)
	p.seek(s, classOf(s, p, hardU))
	return p
}

func TestOnlyTheTotalEffortMatters(t *testing.T) {
	inSession(t, func(s *pari.Session) {
		p := hardProblem(s)
		once := New(s, *p)
		want := once.Run(1000)
		if len(want) != 1 || !zx.Equal(want[0].U, hardU) {
			t.Fatalf("found %v", want)
		}
		p.Workers = 3
		often, calls := New(s, *p), 0
		for ; often.Missing() > 0 && calls < 1000; calls++ {
			s.Scope(func() { often.Run(1) })
		}
		if calls < 2 || often.spent != once.spent || fmt.Sprint(often.Found()) != fmt.Sprint(want) {
			t.Errorf("%d calls spent %d ticks, not %d, and found %v", calls, often.spent, once.spent, often.Found())
		}
	})
}

func TestEvenClassesAreFound(t *testing.T) {
	forPlanted(t, 27, 4, func(s *pari.Session, G zx.Poly, d Divisor) {
		if len(d.U)%2 == 0 {
			return
		}
		p := newProblem(s, G)
		p.seek(s, classOf(s, p, d.U))
		if z := onlyLattices(s, p); len(z.Run(200)) != len(p.Basis)-len(p.Known) {
			t.Errorf("G = %v: the class of %v is not explained", G, d)
		}
	})
}

func TestAStoppedSearchKeepsWhatItFound(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var z *Search
	err := pari.Do(ctx, func(s *pari.Session) error {
		p := hardProblem(s)
		p.Basis = append(p.Basis, Class{Parts: []zx.Poly{zx.Ints(1)}, Odd: true}) // which has no divisor
		p.Progress = func(string) { stop() }
		z = New(s, *p)
		z.Run(math.MaxInt)
		return nil
	})
	if !errors.Is(err, context.Canceled) || len(z.Found()) != 1 || z.Missing() != 1 {
		t.Errorf("%v, with %v", err, z.Found())
	}
}

// G = v² − x·(x ± 1)·…·(x ± 5)·(x − 6) has twelve points, which are independent but for
// one relation. The search must span their classes without opening them all.
func TestALargeGroupIsSpannedFromFewClasses(t *testing.T) {
	inSession(t, func(s *pari.Session) {
		product, v := zx.Ints(-1), zx.Ints(1, 0, 1)
		for x := int64(-5); x <= 6; x++ {
			product = zx.Mul(product, zx.Ints(-x, 1))
		}
		p := newProblem(s, zx.Add(zx.Mul(v, v), product))
		var classes []Class
		for x := int64(-5); x <= 6; x++ {
			classes = append(classes, classOf(s, p, zx.Ints(-x, 1)))
		}
		p.seek(s, classes...)
		z := New(s, *p)
		if found := z.Run(1000); len(found) != 11 || z.classes > 64 {
			t.Errorf("found %d divisors from %d classes", len(found), z.classes)
		}
	})
}

func TestEveryClassHasItsTurnOnce(t *testing.T) {
	for dimension := 1; dimension < 10; dimension++ {
		z, seen := New(nil, Problem{G: hard, Basis: make([]Class, dimension)}), map[string]bool{}
		for class := z.nextClass(); class != nil; class = z.nextClass() {
			seen[class.Key()] = true
		}
		if len(seen) != 1<<dimension-1 {
			t.Errorf("dimension %d: %d classes", dimension, len(seen))
		}
	}
}

// A large square in δ makes its lattice very skew, and must change nothing.
func TestALargeSquareInAClassIsHarmless(t *testing.T) {
	inSession(t, func(s *pari.Session) {
		p := hardProblem(s)
		large := s.Call("(g, d)->d = lift(d * Mod('x^2 - 3 * 'x + 2, g)^400); d * denominator(content(d))^2",
			s.IntPoly(pari.X, hard), s.IntPoly(pari.X, p.Basis[0].Parts[0]))
		p.Basis[0].Parts[0] = large.Ints(pari.X)
		if found := New(s, *p).Run(200); len(found) != 1 {
			t.Errorf("found %v", found)
		}
	})
}

func TestRefiningKeepsTheDivisor(t *testing.T) {
	inSession(t, func(s *pari.Session) {
		p := hardProblem(s)
		whole := xi.New(s, p.G, p.Factors, p.Primes, [][]zx.Poly{p.Basis[0].Parts}).Lattices(s, f2.Unit(0), 5)[0]
		refined := whole.Refine(s)
		if want, got := firstDivisor(s, hard, whole, 1e8), firstDivisor(s, hard, refined.Lattice, 1e8); refined.Index < 2 || want == nil || !zx.Equal(got, want) {
			t.Errorf("index %v: the first divisor is %v, not %v", refined.Index, got, want)
		}
	})
}

// Roots that meet modulo many primes split the lattice of a class into branches.
// One of them must hold a small divisor early.
func TestSplittingKeepsTheDivisor(t *testing.T) {
	r, split := rand.New(rand.NewPCG(4, 4)), 0
	for i := range 12 {
		inSession(t, func(s *pari.Session) {
			f := zx.Ints(1)
			for len(f) < 5+2*(i%2) {
				f = zx.Mul(f, randomPoly(r, 1+len(f)%2*r.IntN(2), 5))
			}
			u, _ := zx.Primitive(randomPoly(r, 1, 8))
			twist := s.Call("(f, u)->my(d = core(polresultant(f, u))); d * (issquarefree(f) && !issquare(d * pollead(f)))",
				s.IntPoly(pari.X, f), s.IntPoly(pari.X, u)).Int()
			if twist.Sign() == 0 {
				return
			}
			p := newProblem(s, zx.Scale(f, twist))
			lattices := xi.New(s, p.G, p.Factors, p.Primes, [][]zx.Poly{classOf(s, p, u).Parts}).Lattices(s, f2.Unit(0), len(f)-2)
			for ; len(lattices) > 0; lattices = lattices[1:] {
				var branches []xi.Branch
				if len(lattices) < 8 && split < 10*(i+1) {
					branches = lattices[0].Split(s)
				}
				for _, b := range branches {
					lattices, split = append(lattices, b.Lattice), split+1
				}
				if branches == nil && firstDivisor(s, p.G, lattices[0], 1e5) != nil {
					return
				}
			}
			t.Errorf("G = %v: no branch has the class of %v", p.G, u)
		})
	}
	if split < 10 {
		t.Errorf("only %d branches", split)
	}
}

// firstDivisor returns the first u of a divisor among so many vectors of a lattice.
func firstDivisor(s *pari.Session, G zx.Poly, l *xi.Lattice, most float64) zx.Poly {
	curve := scan.NewCurve(G)
	for from, to := 0.0, 100.0; from < most; from, to = to, 2*to {
		for shell := curve.NewShell(&l.Lattice, from, to, 1); !shell.Done(); {
			candidates, _ := shell.Next()
			for _, u := range candidates {
				if _, ok := FromU(s, G, u); ok {
					return u
				}
			}
		}
	}
	return nil
}
