package divisor

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

const (
	spareCharacters   = 24 // how many more primes than unknowns determine a scalar
	maxCharacterPrime = 1 << 16
	maxHalves         = 64 // that are tried; they differ by points of order 2
)

// Halve returns a reduced divisor whose double is equivalent to a. It returns
// false if U(θ) is not a scalar times a square or has odd degree, and also if no
// half has a rational divisor, which takes a curve with none of odd degree.
// Unless it is given the primes S of a Problem, it factors the discriminant.
func Halve(s *pari.Session, G zx.Poly, a Divisor, primes ...*big.Int) (half Divisor, ok bool) {
	if a.IsZero() {
		return a, true
	}
	if len(a.U)%2 == 0 {
		return Divisor{}, false
	}
	s.Scope(func() {
		g, d := s.IntPoly(pari.X, G), a.pair(s)
		factors := s.Call("factor", g).At(0).Items()
		for _, c := range scalars(s, G, a.U, primes) {
			u, roots := s.Mul(s.Int(c), d.u), []pari.Gen(nil)
			for _, h := range factors {
				if root, ok := squareRoot(s, u, h); ok {
					roots = append(roots, s.Call("Mod", root, h))
				}
			}
			if len(roots) < len(factors) {
				continue
			}
			for signs := 0; signs < maxHalves && signs>>(len(roots)-1) == 0; signs++ {
				xi := s.Call("(R, k)->lift(chinese([R[i] * (-1)^bittest(k, i - 1) | i <- [1 .. #R]]))", s.Vec(roots...), s.Small(signs))
				if e, found := halveWith(s, g, pair{u, d.v}, xi); found {
					half, ok = reduce(s, g, e).divisor(), true
					return
				}
			}
		}
	})
	return half, ok
}

// scalars returns the squarefree c for which c·u(θ) is likely to be a square.
func scalars(s *pari.Session, G, u zx.Poly, primes []*big.Int) (list []*big.Int) {
	disc := s.Call("(g)->2 * pollead(g) * poldisc(g)", s.IntPoly(pari.X, G)).Int()
	if len(primes) == 0 {
		primes = s.PrimeDivisors(disc)
	}
	// A prime of c is in S, or divides u modulo G.
	rest, _ := zx.PseudoRem(u, G)
	_, content := zx.Primitive(rest)
	units := append(zx.Union(primes, s.PrimeDivisors(content, primes...)), big.NewInt(-1))

	var rows []f2.Vec // the characters of the units, and then of u(θ)
	used := 0
	for _, p := range fp.Primes(maxCharacterPrime)[1:] {
		if s.Check(); used == len(units)+spareCharacters {
			break
		}
		k := fp.New(uint64(p))
		if k.Int(disc) == 0 || k.Int(content) == 0 {
			continue
		}
		before := len(rows)
		for _, root := range k.Roots(k.Poly(G)) {
			if value := k.Eval(k.Poly(u), root); value != 0 {
				var row f2.Vec
				for i, unit := range units {
					if k.NonSquare(k.Int(unit)) {
						row.Flip(i)
					}
				}
				if k.NonSquare(value) {
					row.Flip(len(units))
				}
				rows = append(rows, row)
			}
		}
		used += min(1, len(rows)-before)
	}
	solutions := f2.Annihilator(rows, len(units)+1)
	for mask := uint64(1); mask < 2*maxHalves && mask>>len(solutions) == 0; mask++ {
		if exponents := (f2.Vec{mask}).Combine(solutions); exponents.Bit(len(units)) {
			c := big.NewInt(1)
			for i, unit := range units {
				if exponents.Bit(i) {
					c.Mul(c, unit)
				}
			}
			list = append(list, c)
		}
	}
	return list
}

// halveWith returns the half of d that belongs to ξ, where u ≡ ξ² modulo G.
//
// It seeks a function a − b·y with zeros d + 2E. So a ≡ b·v modulo u, and
// a² − b²·G = u·e² for e of degree at most g + 1. Modulo G that is a ≡ ξ·e, which
// is linear too. On the solutions a² − b²·G − u·e² = t·u·G, for a quadratic form t,
// and a zero of t gives the function. Then −E is a half.
func halveWith(s *pari.Session, g pari.Gen, d pair, xi pari.Gen) (pair, bool) {
	functions := s.Call(`(g, u, v, xi)->my(n = poldegree(g), k = poldegree(u));
		my(column = (r, t) -> concat(Col(r % u, -k), Col(t % g, -n)), la = (n + k) / 2 + 1, lb = k / 2 + 1, le = n / 2 + 1);
		my(M = Mat(concat([[column('x^i, 'x^i) | i <- [0 .. la - 1]], [column(-v * 'x^i, 0) | i <- [0 .. lb - 1]],
			[column(0, -xi * 'x^i) | i <- [0 .. le - 1]]])));
		my(K = matkerint(M * denominator(M)));
		Mat([[Polrev(c[1 .. la]), Polrev(c[la + 1 .. la + lb]), Polrev(c[la + lb + 1 .. #c])]~ | c <- Vec(K)])`,
		g, d.u, d.v, xi)
	zeros := s.Call(`(g, u, F)->my(T = F~ * matdiagonal([1, -g, -u]) * F);
		T = simplify(T / (u * g));
		my(z = if(matdet(T), qfsolve(T / content(T)), matker(T)));
		if(type(z) == "t_INT", [], [F * c | c <- Vec(Mat(z))])`, g, d.u, functions)
	if zeros.Len() == 0 {
		return pair{}, false
	}
	// Without the fibres in it, the function's divisor is (norm, a/b).
	whole := s.Call(`(g, f)->my(c = gcd(f[1], f[2]), a = f[1] / c, b = f[2] / c, norm = Pol(a^2 - b^2 * g));
		[norm, if(poldegree(norm), lift(a / Mod(b, norm)), 0)]`, g, zeros.At(0))
	double := compose(s, g, pair{whole.At(0), s.Call("-_", whole.At(1))}, d)
	return pair{s.Call("(u)->my(root); issquare(u / pollead(u), &root); Pol(root)", double.u), double.v}, true
}
