package coq

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
)

// A level is the record of proof/Chain.v.
type level struct {
	odd, mixed, other, even form
	links                   [][2]form
	bezout                  [3]form
}

const (
	// The search for a basis stops after goodTries, or later if none has served.
	goodTries, maxTries = 12, 200
	// maxExtra bounds the primes that a basis may add to the listed ones.
	maxExtra = 1000
)

// addElement chooses a basis for the pencil. The three minors of a level may
// vanish together modulo a few small primes, which then have to be listed. So
// it tries several, and keeps the one that adds least.
func (h *hints) addElement(m pencil) error {
	var best []level
	var bestExtra []*big.Int
	random, least := rand.New(rand.NewPCG(1, 1)), int64(-1)
	for try := 0; least != 0 && try < maxTries && (best == nil || try < goodTries); try++ {
		m.s.Scope(func() {
			levels, bad := newMinors(m.on(m.shuffle(random, try))).levels()
			if bad == nil {
				return
			}
			factors := m.s.Call("factor", m.s.Int(unlisted(bad, h.places)), m.s.Small(maxExtra))
			extra, cost := []*big.Int{}, int64(0)
			for _, p := range factors.At(0).Items() {
				if p.Int().Cmp(big.NewInt(maxExtra)) > 0 {
					return
				}
				extra, cost = append(extra, p.Int()), cost+p.Int().Int64()
			}
			if best == nil || cost < least {
				best, bestExtra, least = levels, extra, cost
			}
		})
	}
	if best == nil {
		return errors.New("no basis was found in which the checker in Coq could read an element")
	}
	for i := range best[1:] {
		best[i+1].shortenBezout(m.s)
	}
	h.elements, h.places = append(h.elements, best), zx.Union(h.places, bestExtra)
	return nil
}

// shuffle returns a unimodular matrix, which is larger on later tries.
func (m pencil) shuffle(random *rand.Rand, try int) pari.Gen {
	n := m.basis.Len()
	u := m.s.Call("matid", m.s.Small(n))
	for range 2*n + try/2 {
		i := random.IntN(n)
		j := (i + 1 + random.IntN(n-1)) % n
		u = m.s.Call("(u,i,j,c)->u[,i]+=c*u[,j]; u", u, m.s.Small(i+1), m.s.Small(j+1), m.s.Small(2*random.IntN(2)-1))
	}
	return u
}

// minors are those of ⟨z, −lc(G)/z⟩ ⊥ (x·A − z·B). The first block makes the
// discriminant a square on the curve, so that the Hasse invariant depends only
// on x : z. Rows are counted in the second block.
type minors struct {
	s     *pari.Session
	n     int
	g     pari.Gen
	block pari.Gen // −lc(G), the determinant of the first block
	// The entry (i, j) of steps[k] is the minor of x·A − B on the first k rows and
	// columns, the row k + i and the column k + j. Without those last it is pivots[k].
	steps, pivots []pari.Gen
}

// newMinors runs Bareiss's elimination, until a pivot is zero. The last vector of the
// basis is scaled so that G divides the determinant over Z.
func newMinors(p pencil) minors {
	s := p.s
	lead := s.Call("pollead", p.g)
	step := s.Call("(a,b,c)->my(u=matid(#a)); u[#a,#a]=denominator(matdet(a)/c); u*('x*a-b)*u", p.a, p.b, lead)
	m := minors{s, p.basis.Len(), p.g, s.Call("-_", lead), nil, []pari.Gen{s.Small(1)}}
	for k := 0; k < m.n && len(m.pivots[k].Ints(pari.X)) > 0; k++ {
		m.steps, m.pivots = append(m.steps, step), append(m.pivots, step.At(0).At(0))
		step = s.Call("(m,d)->matrix(#m-1, #m-1, i, j, (m[1,1]*m[i+1,j+1]-m[i+1,1]*m[1,j+1])\\d)", step, m.pivots[k])
	}
	return m
}

// minor takes the first k rows and columns, and then the given ones.
func (m minors) minor(k int, rows, columns []int) pari.Gen {
	indices := func(more []int) pari.Gen {
		return m.s.Vec(pari.Map(more, func(i int) pari.Gen { return m.s.Small(i - k + 1) })...)
	}
	return m.s.Mul(m.block, m.s.Call("(m,d,r,c)->matdet(vecextract(m,r,c))\\d^(#r-1)", m.steps[k], m.pivots[k], indices(rows), indices(columns)))
}

func formOf(f pari.Gen, degree int) form { return padded(f.Ints(pari.X), degree) }

// firstLevel is that of the block ⟨z, −lc(G)/z⟩: z·other − mixed² = −lc(G)·G.
func firstLevel(s *pari.Session, g pari.Gen, n int) level {
	block := s.Call("-_", s.Call("pollead", g))
	mixed := s.Mul(block, s.Pow(s.Var(pari.X), n/2))
	other := s.Add(s.Mul(mixed, mixed), s.Mul(block, g))
	return level{
		odd: padded(zx.Ints(1), 1), mixed: formOf(mixed, n/2), other: formOf(other, n-1), even: formOf(block, 0),
		bezout: [3]form{padded(zx.Ints(1), 0), nil, nil},
	}
}

// orthogonalLinks joins the first level to one whose minors are multiples of its
// constant. These links have s = 0.
func orthogonalLinks(first, second level) (links [][2]form) {
	for _, u := range []form{first.odd, first.other} {
		for _, w := range []form{second.odd, second.other} {
			t := lists.Map(zx.Mul(zx.Trim(u), zx.Trim(w)), func(a *big.Int) *big.Int { return new(big.Int).Quo(a, first.even[0]) })
			degree := len(u) + len(w) - 2
			links = append(links, [2]form{padded(nil, degree/2), padded(t, degree)})
		}
	}
	return links
}

// levels returns the levels, and a number whose primes the checker needs listed.
// That is nil if the basis is too special.
func (m minors) levels() ([]level, *big.Int) {
	if len(m.steps) < m.n {
		return nil, nil
	}
	levels := []level{firstLevel(m.s, m.g, m.n)}
	bad := big.NewInt(1)
	for k := 0; k < m.n; k += 2 {
		l, primes := m.level(k)
		if primes == nil {
			return nil, nil
		}
		if k == 0 {
			l.links = orthogonalLinks(levels[0], l)
		}
		levels = append(levels, l)
		bad.Mul(bad, primes)
	}
	return levels, bad
}

// level is that of the rows k and k + 1. Its identities are Sylvester's.
func (m minors) level(k int) (l level, bad *big.Int) {
	s := m.s
	first, second := []int{k}, []int{k + 1}
	odd, mixed, other := m.minor(k, first, first), m.minor(k, first, second), m.minor(k, second, second)
	l.odd, l.mixed, l.other = formOf(odd, k+1), formOf(mixed, k+1), formOf(other, k+1)
	if slices.ContainsFunc([]form{l.odd, l.mixed, l.other}, func(f form) bool { return f[k+1].Sign() == 0 }) {
		return l, nil
	}
	if even := s.Mul(m.block, m.pivots[k+2]); k+2 < m.n {
		l.even = formOf(even, k+2)
	} else {
		l.even = formOf(s.Div(even, m.g), 0)
	}
	// A small prime has to rule out all the roots of a minor at once. With several
	// factors there may be no such prime.
	for _, f := range []form{l.odd, l.even} {
		if len(f) > 1 && (f[len(f)-1].Sign() == 0 || s.Call("polisirreducible", s.IntPoly(pari.X, f)).Small() == 0) {
			return l, nil
		}
	}
	for a := k - 2; k > 0 && a < k; a++ {
		for b := k; b < k+2; b++ {
			columns := []int{a, b}
			l.links = append(l.links, [2]form{formOf(m.minor(k-2, []int{k - 2, k - 1}, columns), k), formOf(m.minor(k-2, columns, columns), k)})
		}
	}
	r := l.setBezout(s)
	// With r ≠ 0, the odd minor has no root in common with G or its neighbours,
	// so the checker's discs come to an end.
	if r.Sign() == 0 {
		return l, nil
	}
	gcd := func(a, b *big.Int) *big.Int { return new(big.Int).GCD(nil, nil, a, b) }
	return l, new(big.Int).Mul(r, gcd(l.odd[k+1], gcd(l.mixed[k+1], l.other[k+1])))
}
