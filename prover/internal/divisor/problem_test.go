package divisor

import (
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

func inSession(t testing.TB, work func(s *pari.Session)) {
	t.Helper()
	if err := pari.Do(t.Context(), func(s *pari.Session) error { work(s); return nil }); err != nil {
		t.Fatal(err)
	}
}

// characters tell classes apart, modulo scalars: each is the product of the
// quadratic characters at two roots of G modulo one prime.
type characters []struct {
	fp.Field
	roots, factors [2]uint64
}

func newCharacters(factors []zx.Poly) (list characters) {
	for primes := fp.Primes(1 << 22); len(list) < 32; primes = primes[:len(primes)-1] {
		k := fp.New(uint64(primes[len(primes)-1]))
		var roots, owners []uint64
		for i, h := range factors {
			for _, root := range k.Roots(k.Poly(h)) {
				roots, owners = append(roots, root), append(owners, uint64(i))
			}
		}
		for i := 1; i < len(roots); i++ {
			list = append(list, characters{{k, [2]uint64{roots[0], roots[i]}, [2]uint64{owners[0], owners[i]}}}...)
		}
	}
	return list
}

func (list characters) of(c Class) (v f2.Vec) {
	if c.Odd {
		v.Flip(0)
	}
	for i, chi := range list {
		for j, root := range chi.roots {
			if chi.NonSquare(chi.Eval(chi.Poly(c.Parts[chi.factors[j]]), root)) {
				v.Flip(i + 1)
			}
		}
	}
	return v
}

// classOf returns the class of a divisor. At a factor h of both u and G, it takes −G/h for h.
func classOf(s *pari.Session, p *Problem, u zx.Poly) Class {
	c := Class{Odd: len(u)%2 == 0}
	for _, h := range p.Factors {
		part := s.Call("(g, h, u)->u = if(u == h, -g / h, u) % h; Pol(u * denominator(content(u))^2)",
			s.IntPoly(pari.X, p.G), s.IntPoly(pari.X, h), s.IntPoly(pari.X, u))
		c.Parts = append(c.Parts, part.Ints(pari.X))
	}
	return c
}

func newProblem(s *pari.Session, G zx.Poly) *Problem {
	p, g := &Problem{G: G, Workers: 1}, s.IntPoly(pari.X, G)
	for _, h := range s.Call("factor", g).At(0).Items() {
		p.Factors = append(p.Factors, h.Ints(pari.X))
	}
	// No curve of the tests has a large prime twice in its discriminant, but in its content.
	squares := s.Call("(g)->my(F = factor(abs(poldisc(g)), 2^16)); 2 * pollead(g) * prod(i = 1, #F~, F[i, 1]^(F[i, 2] > 1))", g)
	p.Primes = s.PrimeDivisors(squares.Int())
	return p
}

// seek makes the span of the classes and the 2-torsion stand for the Selmer group.
// A divisor outside it counts for nothing.
func (p *Problem) seek(s *pari.Session, classes ...Class) {
	chis := newCharacters(p.Factors)
	var span f2.Span
	add := func(c Class) {
		if v := chis.of(c); !span.Contains(v) {
			span.Add(v)
			p.Basis = append(p.Basis, c)
		}
	}
	if len(p.Factors) > 1 {
		for _, h := range p.Factors {
			add(classOf(s, p, h))
		}
	}
	for i := range p.Basis {
		p.Known = append(p.Known, f2.Unit(i))
	}
	for _, c := range classes {
		add(c)
	}
	p.Coordinates = func(u zx.Poly) f2.Vec {
		if rest, combination := span.Reduce(chis.of(classOf(s, p, u))); rest.IsZero() {
			return combination
		}
		return nil
	}
}

func randomPoly(r *rand.Rand, degree int, height int64) zx.Poly {
	c := make([]int64, degree+1)
	for i := range c {
		for c[i] = r.Int64N(2*height+1) - height; i == degree && c[i] == 0; {
			c[i] = 1
		}
	}
	return zx.Ints(c...)
}

// plant returns a curve of the given genus with a divisor of the given degree. If
// split, G has a factor of degree 1 or 2.
func plant(s *pari.Session, r *rand.Rand, genus, degree int, height int64, split bool) (zx.Poly, Divisor) {
	for {
		u, _ := zx.Primitive(randomPoly(r, degree, height))
		h := zx.Ints(1)
		if split {
			h = randomPoly(r, 1+r.IntN(2), 2)
		}
		v := zx.Mul(h, randomPoly(r, genus+2-len(h), 2))
		G := zx.Add(zx.Mul(v, v), zx.Mul(zx.Mul(u, h), randomPoly(r, 2*genus+3-degree-len(h), 2)))
		if len(G) != 2*genus+3 || !s.Call("(g, u)->issquarefree(g) && !issquare(pollead(g)) && polresultant(g, u) != 0",
			s.IntPoly(pari.X, G), s.IntPoly(pari.X, u)).Bool() {
			continue
		}
		return G, pair{s.IntPoly(pari.X, u), s.IntPoly(pari.X, v)}.normal(s, s.IntPoly(pari.X, G)).divisor()
	}
}

// check fails unless d is a reduced divisor on y² = G.
func check(t testing.TB, s *pari.Session, G zx.Poly, d Divisor) {
	t.Helper()
	if d.IsZero() {
		return
	}
	if len(d.U) < 2 || len(d.V) >= len(d.U) || 2*len(d.U) > len(G)+1 ||
		!s.Call("(g, u, v)->(v^2 - g) % u == 0 && content(u) == 1 && polresultant(g, u) != 0",
			s.IntPoly(pari.X, G), s.IntPoly(pari.X, d.U), s.RatPoly(pari.X, d.V)).Bool() {
		t.Fatalf("G = %v: %v is not a reduced divisor", G, d)
	}
}
