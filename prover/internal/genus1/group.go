package genus1

import (
	"errors"
	"math/bits"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/strategy"
)

var errNoGroup = errors.New("the Selmer classes do not form a group")

// maxCharacterPrime ends the search for characters, which would otherwise run
// for ever on a list that has one class twice.
const maxCharacterPrime = 1 << 20

// arrange orders the Selmer classes of Y² = r so that their indices add by XOR.
// The earliest classes that are independent become the basis.
func (k field) arrange(r nf.Poly, classes []strategy.SelmerClass) ([]strategy.SelmerClass, error) {
	// The classes are a coset: the group consists of their products with the
	// class of the origin, which is the leading coefficient.
	elements := make([]nf.Poly, len(classes))
	for i, class := range classes {
		elements[i] = k.K.PolyScale(class.Delta, nf.Lead(r))
	}
	vectors, ok := k.characters(r, elements, func(vectors []f2.Vec, _ int) bool { return distinct(vectors) })
	var basis f2.Span
	for _, v := range vectors {
		if !basis.Contains(v) {
			basis.Add(v)
		}
	}
	if !ok || len(classes) == 0 || log2(len(classes)) != basis.Dim() {
		return nil, errNoGroup
	}
	arranged := make([]strategy.SelmerClass, len(classes))
	for i, v := range vectors {
		_, combination := basis.Reduce(v)
		index := 0
		for bit := range combination.Ones {
			index |= 1 << bit
		}
		arranged[index] = classes[i]
	}
	return arranged, nil
}

// characters maps units of k[x]/(r) modulo squares to vectors, by a homomorphism:
// their Legendre symbols at n unramified primes of degree 1. It takes primes until
// they are enough, or reports that they never were.
func (k field) characters(r nf.Poly, elements []nf.Poly, enough func(vectors []f2.Vec, n int) bool) (vectors []f2.Vec, ok bool) {
	s := k.s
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

func distinct(vectors []f2.Vec) bool {
	seen := map[string]bool{}
	for _, v := range vectors {
		seen[v.Key()] = true
	}
	return len(seen) == len(vectors)
}

// log2 returns the largest n with 2ⁿ ≤ size.
func log2(size int) int { return bits.Len(uint(size)) - 1 }
