package span

import (
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A support is the set S.
type support struct {
	*exact.Checker
	primes  []exact.Integer // all of whose places are in S
	outside []exact.Integer // the other primes that have been proved prime
	// partial are the primes of outside whose places are in S if they divide
	// Res(G, G′). There are none over Q.
	partial []exact.Integer
}

func checkSupport(c *exact.Checker, given *certificate.Span) *support {
	s := &support{Checker: c, primes: checkPrimes(c, given.S), outside: checkPrimes(c, given.Outside)}
	if !has(s.primes, exact.Two) {
		exact.Reject(exact.KindMissingPlace, "S does not hold 2")
	}
	for _, p := range s.outside {
		if has(s.primes, p) {
			exact.Reject(exact.KindPlaces, "%v is listed both in S and outside it", p)
		}
	}
	return s
}

func checkPrimes(c *exact.Checker, given []certificate.ProvedPrime) (primes []exact.Integer) {
	for i, p := range given {
		if i > 0 && p.P.Cmp(given[i-1].P) <= 0 {
			exact.Reject(exact.KindPlaces, "the primes of the span are not in increasing order")
		}
		c.CheckPrime(p.P, p.Proof)
		primes = append(primes, exact.FromBig(p.P))
	}
	return primes
}

// has searches an increasing list.
func has(primes []exact.Integer, p exact.Integer) bool {
	_, found := slices.BinarySearchFunc(primes, p, exact.Integer.Cmp)
	return found
}

// without divides the primes out of n ≠ 0, and drops its sign.
func (s *support) without(primes []exact.Integer, n exact.Integer) exact.Integer {
	for _, p := range primes {
		_, n = s.Strip(n, p)
	}
	return n.Abs()
}

// checkRational checks that S holds the primes of lc(g), and those whose square
// divides disc(g).
func (s *support) checkRational(g exact.Poly) {
	if s.checkBadPrimes(g.Lead(), s.resultant(g, s.Derivative(g))); len(s.partial) > 0 {
		exact.Reject(exact.KindMissingPlace, "S does not hold %v, which divides lc(G), or disc(G) twice", s.partial[0])
	}
}

// checkBadPrimes takes the norms of lc(G) and of Res(G, G′), which lc(G) divides.
// It checks that all their primes are listed, and finds the partial ones.
func (s *support) checkBadPrimes(lead, resultant exact.Integer) {
	rest := s.without(s.primes, resultant)
	for _, p := range s.outside {
		var v int
		if v, rest = s.Strip(rest, p); v > 1 || s.Mod(lead, p) == exact.Zero {
			s.partial = append(s.partial, p)
		}
	}
	if rest != exact.One {
		exact.Reject(exact.KindMissingPlace, "the span does not list the primes of %v, which divides lc(G)·disc(G)", rest)
	}
}

// resultant is for coprime a and b, with deg b < deg a.
func (s *support) resultant(a, b exact.Poly) exact.Integer {
	defer s.Restore(s.Memory)
	return s.Resultant(s.Euclid(a, b))
}
