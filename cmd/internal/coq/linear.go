package coq

import (
	"github.com/twocover/twocover/internal/arith/pari"
)

// addLinear adds an element ℓ = a·x + b·z with no pencil, and so in any genus. Its
// invariant is (z·ℓ, lc G), which takes two levels.
//
// The norm of ℓ is a square, so lc(G)·G(−b, a) = w². For a form μ with μ(−b, a) = 1,
// it follows that ℓ divides (w·μ)² − lc(G)·G. That is the second level, but for a
// factor lc(G) that makes its links integral. It reports false if a prime that is
// not listed divides all three minors.
func (h *hints) addLinear(s *pari.Session, g, l pari.Gen) bool {
	n, lead := len(h.model)-1, s.Call("pollead", g)
	v := s.Call(`(g,l,n)->l/=content(l); my(a=polcoef(l,1), b=polcoef(l,0), u=gcdext(-b,a), c=pollead(g));
		my(mixed=sqrtint(abs(c*a^n*subst(g,'x,-b/a)))*(u[1]*'x+u[2])^(n/2));
		[l, mixed, (mixed^2-c*g)\l]*c`, g, l, s.Small(n))
	first := firstLevel(s, g, n)
	second := level{odd: formOf(v.At(0), 1), mixed: formOf(v.At(1), n/2), other: formOf(v.At(2), n-1), even: formOf(s.Mul(lead, lead), 0)}
	second.links = orthogonalLinks(first, second)
	if unlisted(second.setBezout(s), h.places).BitLen() > 1 {
		return false
	}
	h.elements = append(h.elements, []level{first, second})
	return true
}
