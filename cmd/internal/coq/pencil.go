package coq

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A pencil x·A − B is an element ℓ as a pair of symmetric integer matrices. Up
// to a scalar, they are those of Tr(ℓ·u²/G′(θ)) and Tr(ℓ·θ·u²/G′(θ)), on a
// lattice in Q[x]/(G). So det(x·A − B) = det(A)·G/lc(G).
type pencil struct {
	s     *pari.Session
	g, l  pari.Gen
	basis pari.Gen // of the lattice, as a vector of polynomials
	a, b  pari.Gen
}

// newPencil is that of 1, on the order of the binary form G.
func newPencil(s *pari.Session, g pari.Gen) pencil {
	basis := s.Call("(g)->my(n=poldegree(g), u=g/content(g)); vector(n, k, if(k==1, 1, 'x*(u\\'x^(n-k+2))))", g)
	return pencil{s: s, g: g, l: s.Small(1), basis: basis}
}

// times multiplies the element by l, and keeps the lattice.
func (m pencil) times(l pari.Gen) pencil {
	s := m.s
	gram := func(c pari.Gen) pari.Gen {
		return s.Call("(g,c,b)->matrix(#b, #b, i, j, polcoef(c*b[i]*b[j]%g, #b-1, 'x))", m.g, c, m.basis)
	}
	m.l = s.Call("(g,k,l)->my(u=k*l%g); u/content(u)", m.g, m.l, l)
	m.a, m.b = gram(m.l), gram(s.Mul(m.l, s.Var(pari.X)))
	return m.on(s.Call("matid", s.Small(m.basis.Len())))
}

// on passes to the basis in the columns of u, and makes the pencil primitive.
func (m pencil) on(u pari.Gen) pencil {
	s := m.s
	both := s.Call("(a,b,u)->my(v=[u~*a*u, u~*b*u]); v/gcd(content(v[1]), content(v[2]))", m.a, m.b, u)
	m.a, m.b, m.basis = both.At(0), both.At(1), s.Mul(m.basis, u)
	return m
}

func (m pencil) determinant() *big.Int { return m.s.Call("abs", m.s.Call("matdet", m.a)).Int() }

// enlarged adds v/q to the lattice, for each v with A·v ≡ B·v ≡ 0 modulo qᵉ.
func (m pencil) enlarged(q *big.Int, e int) pencil {
	return m.on(m.s.Call("(a,b,q,e)->mathnf(concat(matkermod(matconcat([a;b]), q^e), q*matid(#a)))/q",
		m.a, m.b, m.s.Int(q), m.s.Small(e)))
}

// minimal takes the unlisted primes out of det(A). They are those of the
// element's root, and make a square. It takes out what it can of the listed
// ones too, which saves the checker discs.
func (m pencil) minimal(places []*big.Int) pencil {
	if rest := unlisted(m.determinant(), places); rest.BitLen() > 1 {
		m = m.enlarged(new(big.Int).Sqrt(rest), 2)
	}
	for _, p := range places {
		for e := 2; e > 0 && p.Sign() > 0; e-- {
			if next := m.enlarged(p, e); next.determinant().Cmp(m.determinant()) < 0 {
				m, e = next, 3
			}
		}
	}
	return m
}

// reduced makes the entries small, by LLL for a definite form that bounds both
// matrices: the sum over the roots of |ℓ(θ)/G′(θ)|·(1 + |θ|)·|u(θ)|².
func (m pencil) reduced() pencil {
	s := m.s
	bits := 64 + s.Call("(v)->exponent(v)-min(0, exponent(content(v)))", s.Vec(m.g, m.l, m.basis, m.a)).Small()
	s.SetPrecision(2 * bits * m.basis.Len())
	embedding := s.Call(`(g,l,b)->my(r=polroots(g), w=[sqrt(abs(subst(l,'x,t)/subst(g','x,t))*(1+abs(t))) | t<-r]);
		matrix(#b, #b, i, j, w[i]*subst(b[j],'x,r[i]))`, m.g, m.l, m.basis)
	return m.on(s.Call("(e,k)->my(c); qflll(matconcat([round(matconcat([real(e);imag(e)])*2^k, &c); matid(#e)]))",
		embedding, s.Small(bits)))
}

// unlisted returns a non-zero n with the listed primes divided out.
func unlisted(n *big.Int, places []*big.Int) *big.Int {
	for _, p := range places {
		if p.Sign() > 0 {
			_, n = zx.Remove(n, p)
		}
	}
	return n
}
