package verifier

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/selmer"
)

func TestIrreducibleAgreesWithFactoring(t *testing.T) {
	r, c, found := rand.New(rand.NewPCG(1, 3)), unmetered(), 0
	for range 3000 {
		p := []int64{3, 5, 7, 73, 12479, 1<<31 - 1}[r.IntN(6)]
		f := sparsePoly(r, 1+r.IntN(9), p).Each(c.Mod, exact.FromInt(p))
		f = append(f, exact.One)
		if f.Degree() == 0 {
			continue
		}
		want := slices.Equal(factorMod(f, p)[0], f)
		if c.Irreducible(f, exact.FromInt(p)) != want {
			t.Fatalf("irreducible(%v, %d) is not %v", f, p, want)
		}
		if want {
			found++
		}
	}
	if found < 200 {
		t.Errorf("only %d were irreducible", found)
	}
}

// The resultant of Π(qᵢx − pᵢ) and ℓ is Π qᵢ^deg(ℓ)·ℓ(pᵢ/qᵢ).
func TestResultantOfSplitPolynomials(t *testing.T) {
	r, c := rand.New(rand.NewPCG(1, 4)), unmetered()
	for range 2000 {
		n := 1 + r.IntN(8)
		g, l, want := exact.PolyOf(1), sparsePoly(r, r.IntN(n), 6), exact.One
		for range n {
			factor := sparsePoly(r, 1, 3)
			g, want = c.MulPoly(g, factor), c.Mul(want, c.Eval(l, factor[0].Neg(), factor[1]))
		}
		got := exact.Zero
		if links := c.Euclid(g, l); links != nil {
			got = c.Resultant(links)
		}
		if got.Cmp(want) != 0 {
			t.Fatalf("Res(%v, %v) = %v, want %v", g, l, got, want)
		}
	}
}

func TestSquarefreeWhereEveryShortcutFails(t *testing.T) {
	c := unmetered()
	m := c.Mul(exact.FromInt(524287*1000003), exact.FromInt(1<<61-1))
	if f := (exact.Poly{exact.Zero, m, exact.Zero, exact.One}); !c.Squarefree(f) {
		t.Errorf("%v is squarefree", f)
	}
	// The repeated factor is constant modulo each prime.
	if f := c.MulPoly(c.MulPoly(exact.Poly{exact.One, m}, exact.Poly{exact.One, m}), exact.PolyOf(1, 1, 1)); c.Squarefree(f) {
		t.Errorf("%v is not squarefree", f)
	}
}

var someRationalPlaces = []int64{0, 2, 3, 5, 7}

func TestSymbolsAgreeWithMatrices(t *testing.T) {
	r, ones := rand.New(rand.NewPCG(1, 5)), uint64(0)
	for range 200 {
		g := smoothCurve(r, 3+r.IntN(4), 6)
		a, b := unitModulo(r, g, 6), unitModulo(r, g, 6)
		want := matrixSymbol(g, a, b)
		for _, p := range someRationalPlaces {
			l := localAt(g, p, []exact.Poly{a})
			got := selmer.PairGenerators(l, g, []exact.Chain{l.Euclid(g, b)})[0]
			if ones += got; got != want(p) {
				t.Fatalf("(%v, %v) modulo %v at %d is not %d", a, b, g, p, got)
			}
		}
	}
	if ones < 150 {
		t.Errorf("only %d symbols were not trivial", ones)
	}
}

func TestPairingAgreesWithMatrices(t *testing.T) {
	r, c, ones, zeros := rand.New(rand.NewPCG(1, 6)), unmetered(), uint64(0), 0
	for range 400 {
		g := smoothCurve(r, 3+r.IntN(4), 4)
		element, x := unitModulo(r, g, 4), exact.Fraction{Num: exact.FromInt(r.Int64N(5) - 2), Den: exact.FromInt([]int64{1, 1, -1, 2, -3}[r.IntN(5)])}
		y2 := new(big.Rat).Quo(ratOf(c.Eval(g, x.Num, x.Den)), ratOf(c.Pow(x.Den, g.Degree())))
		if y2.Sign() == 0 {
			continue
		}
		want := matrixSymbol(g, element, exact.Poly{c.Mul(x.Num, x.Den), c.Mul(x.Den, x.Den).Neg()})
		for _, p := range someRationalPlaces {
			if !textbookSquare(y2, p) {
				continue
			}
			l := localAt(g, p, []exact.Poly{element})
			if slices.ContainsFunc(l.Pairings[0].Links, func(k exact.Link) bool { return c.Eval(k.Next, x.Num, x.Den) == exact.Zero }) {
				zeros++
			}
			if ones += l.Value(x); l.Value(x) != want(p) {
				t.Fatalf("⟨%v, %v⟩ modulo %v at %d is not %d", element, x, g, p, l.Value(x))
			}
		}
	}
	if ones < 50 || zeros < 30 {
		t.Errorf("only %d values were not trivial, and %d samples were zeros of a remainder", ones, zeros)
	}
}

// What follows computes Hilbert symbols a second way, from the matrices of the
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
