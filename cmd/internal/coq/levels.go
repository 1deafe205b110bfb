package coq

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A level is the record of proof/Chain.v.
type level struct {
	odd, mixed, other, even  form
	links                    [][2]form
	bezoutMixed, bezoutOther [2]form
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
	s      *pari.Session
	n      int
	g      pari.Gen
	block  pari.Gen // −lc(G), the determinant of the first block
	matrix pari.Gen // x·A − B, scaled so that G divides its determinant over Z
}

func newMinors(m pencil) minors {
	s := m.s
	lead := s.Call("pollead", m.g)
	matrix := s.Call("(a,b,c)->('x*a-b)*denominator(matdet(a)/c)", m.a, m.b, lead)
	return minors{s, m.basis.Len(), m.g, s.Call("-_", lead), matrix}
}

// minor takes the first k rows and columns, and then the given ones.
func (m minors) minor(k int, rows, columns []int) pari.Gen {
	indices := func(more []int) pari.Gen {
		return m.s.Call("(k,v)->concat([1..k], [i+1 | i<-v])", m.s.Small(k), m.s.Vec(pari.Map(more, m.s.Small)...))
	}
	return m.s.Mul(m.block, m.s.Call("(m,r,c)->matdet(vecextract(m,r,c))", m.matrix, indices(rows), indices(columns)))
}

func (m minors) form(f pari.Gen, degree int) form { return padded(f.Ints(pari.X), degree) }

// levels returns the levels, and a number whose primes the checker needs listed.
// That is nil if the basis is too special.
func (m minors) levels() ([]level, *big.Int) {
	s, n := m.s, m.n
	// z·other − mixed² = −lc(G)·G
	mixed := s.Mul(m.block, s.Pow(s.Var(pari.X), n/2))
	other := s.Add(s.Mul(mixed, mixed), s.Mul(m.block, m.g))
	power := func(degree int) [2]form { return [2]form{padded(zx.Ints(1), degree), padded(nil, 0)} }
	levels := []level{{
		odd: padded(zx.Ints(1), 1), mixed: m.form(mixed, n/2), other: m.form(other, n-1), even: m.form(m.block, 0),
		bezoutMixed: power(n/2 - 1), bezoutOther: power(n - 2),
	}}
	bad := big.NewInt(1)
	for k := 0; k < n; k += 2 {
		l, primes := m.level(k)
		if primes == nil {
			return nil, nil
		}
		if k == 0 { // The blocks are orthogonal, so these links have s = 0.
			for _, u := range []form{levels[0].odd, levels[0].other} {
				for b := range 2 {
					t := zx.Mul(zx.Trim(u), s.Div(m.minor(0, []int{b}, []int{b}), m.block).Ints(pari.X))
					l.links = append(l.links, [2]form{padded(nil, len(u)/2), padded(t, len(u))})
				}
			}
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
	l.odd, l.mixed, l.other = m.form(odd, k+1), m.form(mixed, k+1), m.form(other, k+1)
	if slices.ContainsFunc([]form{l.odd, l.mixed, l.other}, func(f form) bool { return f[k+1].Sign() == 0 }) {
		return l, nil
	}
	if even := m.minor(k+2, nil, nil); k+2 < m.n {
		l.even = m.form(even, k+2)
	} else {
		l.even = m.form(s.Div(even, m.g), 0)
	}
	for a := k - 2; k > 0 && a < k; a++ {
		for b := k; b < k+2; b++ {
			columns := []int{a, b}
			l.links = append(l.links, [2]form{m.form(m.minor(k-2, []int{k - 2, k - 1}, columns), k), m.form(m.minor(k-2, columns, columns), k)})
		}
	}
	bezout := func(f pari.Gen) ([2]form, *big.Int) {
		v := s.Call("(f,g)->my(v=polresultantext(f,g)); if(v[3], v/gcd([content(u) | u<-v]), v)", odd, f)
		return [2]form{m.form(v.At(0), k), m.form(v.At(1), k)}, v.At(2).Int()
	}
	var r, t *big.Int
	l.bezoutMixed, r = bezout(mixed)
	l.bezoutOther, t = bezout(other)
	// With r ≠ 0, the odd minor has no root in common with G or its neighbours,
	// so the checker's discs come to an end.
	if r.Sign() == 0 {
		return l, nil
	}
	gcd := func(a, b *big.Int) *big.Int { return new(big.Int).GCD(nil, nil, a, b) }
	return l, new(big.Int).Mul(gcd(r, t), gcd(l.odd[k+1], gcd(l.mixed[k+1], l.other[k+1])))
}
