package quartic

import (
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// maxCharacterPrime ends the search for characters, which would otherwise run
// for ever on a list that has one class twice.
const maxCharacterPrime = 1 << 20

// Characters maps units of k[x]/(r) modulo squares to vectors, by a homomorphism:
// their Legendre symbols at n unramified primes of degree 1. It takes primes until
// they are enough, or reports that they never were.
func Characters(s *pari.Session, k *parinf.Field, r nf.Poly, elements []nf.Poly, enough func(vectors []f2.Vec, n int) bool) (vectors []f2.Vec, ok bool) {
	data := s.Call("lift", s.Vec(k.Pol, k.Poly(r), s.Vec(pari.Map(elements, k.Poly)...)))
	vectors = make([]f2.Vec, len(elements))
	for p, n := 1000, 0; !enough(vectors, n); {
		if p = s.Call("nextprime", s.Small(p+1)).Small(); p > maxCharacterPrime {
			return nil, false
		}
		for _, symbols := range s.Call(`(data, p)->my([m, r, v] = data, out = List());
			if(denominator(data, 1) % p == 0, return([]));
			foreach(polrootsmod(m, p), a, my(f = subst(r, 'y, a) * Mod(1, p)); if(subst(m', 'y, a) == 0 || f == 0, next);
				foreach(polrootsmod(f), t, if(subst(f', 'x, t) == 0, next);
					my(w = [kronecker(lift(Mod(1, p) * substvec(e, ['x, 'y], [t, a])), p) | e <- v]);
					if(vecprod(w), listput(out, w))));
			Vec(out)`, data, s.Small(p)).Items() {
			for i, symbol := range symbols.Smalls() {
				if symbol < 0 {
					vectors[i].Flip(n)
				}
			}
			n++
		}
	}
	return vectors, true
}
