package xi

import (
	"math/rand/v2"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

const (
	maxRefinedPrime = 7
	maxRefinements  = 6 // at one prime
	// A sublattice is trusted once so many samples in a row have lain in it.
	confirmations = 12
	sampleBatch   = 32
	maxBatches    = 32
)

// Refine returns the sublattice that the small bad primes confine ξ to. Its
// index at 2 is most often 4. It is for lattices of odd degree.
//
// At a point x₀ the quadratic form u(x₀) is g hyperbolic planes and a multiple of the
// norm from Q(√G(x₀)), and on the ξ of a divisor class it takes only the values of the
// latter. Refine draws ξ that meet this condition at many x₀ over Q_p, and takes their
// span. If they were too few, the search is only slower: any sublattice holds a
// multiple of each ξ.
func (l *Lattice) Refine(s *pari.Session) Branch {
	a, random := l.algebra, rand.New(rand.NewPCG(1, 1))
	refined := Branch{Index: 1}
	s.Scope(func() {
		b, g := l.load(s), s.IntPoly(pari.X, a.g)
		disc := s.Call("poldisc", g).Int()
		for _, prime := range a.primes {
			if !prime.IsInt64() || prime.Int64() > maxRefinedPrime {
				continue
			}
			p := int(prime.Int64())
			if exponent, _ := zx.Remove(disc, prime); exponent < 2 && p > 2 {
				continue
			}
			tests := normTests(s, g, primitive(s, b.forms), p)
			a.spend(testTicks * int64(tests.Len()))
			columns := s.Call("matid", s.Small(len(a.g)-1))
			for range maxRefinements {
				smaller, ok := a.sampleSpan(s, tests, columns, p, random)
				if !ok {
					break
				}
				columns = smaller
			}
			b, refined.Index = a.sublattice(s, b, columns), refined.Index*index(s, columns)
		}
		refined.Lattice = a.export(s, b, l.Degree, l.primes)
	})
	return refined
}

// normTests returns [Q, d, sign] for some points of the line over Q_p. A ξ that gives a
// divisor has the Hilbert symbol (Q(ξ), d) = sign, which comes from the Hasse invariant.
func normTests(s *pari.Session, g, forms pari.Gen, p int) pari.Gen {
	return s.Call(`(g, U, p)->my(n = #U, h = n / 2 - 1, q = p^(logint(9, p) + 1), tests = List());
		my(V = matrix(n, n, i, j, Vecrev(U[i, j], n)), C = vector(n, k, apply(v -> v[k], V)));
		foreach(concat([[a, 1] | a <- [0 .. q - 1]], [[1, p * a] | a <- [0 .. q / p - 1]]), P,
			my(d = sum(k = 0, n, polcoef(g, k) * P[1]^k * P[2]^(n - k)));
			if(!d || issquare(d + O(p^(valuation(d, p) + 3))), next);
			my(Q = sum(k = 1, n, C[k] * (P[1]^(k - 1) * P[2]^(n - k))), R = qfgaussred(Q), minor = 1);
			my(sign = hilbert(-1, (-1)^(h * (h + 1) / 2) * d^h, p));
			for(i = 1, n, sign *= hilbert(minor, R[i, i], p); minor *= R[i, i]);
			listput(tests, [Q, d, sign]));
		Vec(tests)`, g, forms, s.Small(p))
}

// sampleSpan returns the span of p times the columns and of their combinations that
// pass the tests, if that is less than the columns span.
func (a *Algebra) sampleSpan(s *pari.Session, tests, columns pari.Gen, p int, random *rand.Rand) (pari.Gen, bool) {
	n, span, streak := columns.Len(), s.Mat(), 0
	for range maxBatches {
		a.spend(sampleTicks * sampleBatch)
		batch := make([]pari.Gen, sampleBatch)
		for i := range batch {
			c := make([]int, n)
			for j := range c {
				c[j] = random.IntN(p << 10)
			}
			batch[i] = s.Col(pari.Map(c, s.Small)...)
		}
		passed := s.Call(`(tests, C, p, batch)->select(c -> my(xi = C * c, ok = c % p != 0);
			foreach(tests, t, if(!ok, break); ok = hilbert(qfeval(t[1], xi), t[2], p) != -t[3]); ok, batch)`,
			tests, columns, s.Small(p), s.Vec(batch...))
		for _, c := range passed.Items() {
			larger := s.Call("(M, c, p)->matimage(concat(M, Mat(c * Mod(1, p))))", span, c, s.Small(p))
			if streak++; larger.Len() > span.Len() {
				span, streak = larger, 0
			}
			if span.Len() == n {
				return pari.Gen{}, false
			}
			if streak == confirmations {
				return s.Call("(C, M, p)->C * mathnfmodid(lift(M), p)", columns, span, s.Small(p)), true
			}
		}
	}
	return pari.Gen{}, false
}
