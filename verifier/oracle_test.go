package verifier

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// This file computes Hilbert symbols a second way, from the matrices of the
// forms Tr(c·u²), in big.Rat and with none of the verifier's code.

// textbookHilbert returns (a, b) at p, or at the real place for p = 0.
func textbookHilbert(a, b *big.Rat, p int64) uint64 {
	if p == 0 {
		return uint64((1 - a.Sign()) * (1 - b.Sign()) / 4)
	}
	alpha, u := valuationAndUnit(a, p)
	beta, v := valuationAndUnit(b, p)
	if p == 2 {
		return uint64((u-1)/2*((v-1)/2)+alpha*(v*v-1)/8+beta*(u*u-1)/8) % 2
	}
	legendre := func(n int64) int64 { return int64(1-big.Jacobi(big.NewInt(n), big.NewInt(p))) / 2 }
	return uint64(alpha*beta*(p-1)/2+beta*legendre(u)+alpha*legendre(v)) % 2
}

// valuationAndUnit works up to squares, and gives the unit modulo 8p.
func valuationAndUnit(a *big.Rat, p int64) (valuation, unit int64) {
	n := new(big.Int).Mul(a.Num(), a.Denom())
	for ; new(big.Int).Mod(n, big.NewInt(p)).Sign() == 0; valuation++ {
		n.Quo(n, big.NewInt(p))
	}
	return valuation, n.Mod(n, big.NewInt(8*p)).Int64()
}

func textbookSquare(a *big.Rat, p int64) bool {
	if p == 0 || a.Sign() == 0 {
		return a.Sign() > 0
	}
	valuation, unit := valuationAndUnit(a, p)
	return valuation%2 == 0 && (unit%8 == 1 && p == 2 || p != 2 && big.Jacobi(big.NewInt(unit), big.NewInt(p)) == 1)
}

func ratOf(a exact.Integer) *big.Rat { return new(big.Rat).SetInt(a.Big()) }

// traceDiagonal diagonalizes Tr(c·u²) on Q[x]/(g), for c the product of the factors.
func traceDiagonal(g exact.Poly, factors ...exact.Poly) (diagonal []*big.Rat) {
	n := g.Degree()
	traces := []*big.Rat{big.NewRat(int64(n), 1)} // of θᵏ, by Newton's identities
	for k := 1; k < 4*n; k++ {
		sum := new(big.Rat)
		for i := 1; i <= min(k, n); i++ {
			term := traces[k-i]
			if i == k {
				term = big.NewRat(int64(k), 1)
			}
			sum.Sub(sum, new(big.Rat).Mul(term, ratOf(g[n-i])))
		}
		traces = append(traces, sum.Quo(sum, ratOf(g[n])))
	}
	for _, f := range factors {
		next := make([]*big.Rat, len(traces)-f.Degree())
		for k := range next {
			next[k] = new(big.Rat)
			for i, a := range f {
				next[k].Add(next[k], new(big.Rat).Mul(ratOf(a), traces[k+i]))
			}
		}
		traces = next
	}
	m := make([][]*big.Rat, n)
	for i := range m {
		m[i] = slices.Clone(traces[i : i+n])
	}
	move := func(to, from int, c *big.Rat) { // adds c times one basis vector to another
		for k := range n {
			m[to][k] = new(big.Rat).Add(m[to][k], new(big.Rat).Mul(c, m[from][k]))
		}
		for k := range n {
			m[k][to] = new(big.Rat).Add(m[k][to], new(big.Rat).Mul(c, m[k][from]))
		}
	}
	for i := range n {
		for j := 0; m[i][i].Sign() == 0; j++ {
			move(i, i+1+j%(n-i-1), big.NewRat(1, 1))
		}
		for j := i + 1; j < n; j++ {
			move(j, i, new(big.Rat).Neg(new(big.Rat).Quo(m[i][j], m[i][i])))
		}
		diagonal = append(diagonal, m[i][i])
	}
	return diagonal
}

// matrixSymbol returns the function that gives Σ (a, b)_w over the places above p.
func matrixSymbol(g, a, b exact.Poly) func(p int64) uint64 {
	minus := exact.PolyOf(-1)
	entries := slices.Concat(traceDiagonal(g), traceDiagonal(g, minus, a), traceDiagonal(g, minus, b), traceDiagonal(g, a, b))
	return func(p int64) uint64 {
		sum := uint64(g.Degree()%2) & textbookHilbert(big.NewRat(-1, 1), big.NewRat(-1, 1), p)
		for i, x := range entries {
			for _, y := range entries[:i] {
				sum ^= textbookHilbert(x, y, p)
			}
		}
		return sum
	}
}

// sparsePoly has many zero coefficients, so that degrees fall by more than one.
func sparsePoly(r *rand.Rand, degree int, height int64) exact.Poly {
	f := make(exact.Poly, degree+1)
	for i := range f {
		for again := r.IntN(3) > 0 || i == degree; again; again = f[i] == exact.Zero && i == degree {
			f[i] = exact.FromInt(r.Int64N(2*height+1) - height)
		}
	}
	return f
}

func smoothCurve(r *rand.Rand, degree int, height int64) exact.Poly {
	for {
		if g := sparsePoly(r, degree, height); unmetered().Squarefree(g) {
			return g
		}
	}
}

// unitModulo returns a polynomial that is prime to g, of lower degree.
func unitModulo(r *rand.Rand, g exact.Poly, height int64) exact.Poly {
	for {
		if l := sparsePoly(r, r.IntN(g.Degree()), height); unmetered().Euclid(g, l) != nil {
			return l
		}
	}
}
