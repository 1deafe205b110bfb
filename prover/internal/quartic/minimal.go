package quartic

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/zx"
)

// A matrix [a, b, c, d] replaces x by (ax + b)/(cx + d).
type matrix [4]*big.Int

func matrixOf(a, b, c, d int64) matrix {
	return matrix{big.NewInt(a), big.NewInt(b), big.NewInt(c), big.NewInt(d)}
}

// apply substitutes in a form of degree n.
func (m matrix) apply(f zx.Poly, n int) zx.Poly {
	return zx.Substitute(f, n, m[0], m[1], m[2], m[3], func() {})
}

// then returns the matrix that substitutes m, and then next.
func (m matrix) then(next matrix) matrix {
	product, term := zx.Make(4), new(big.Int)
	for i, entry := range product {
		entry.Add(entry.Mul(m[i&2], next[i&1]), term.Mul(m[i&2+1], next[i&1+2]))
	}
	return matrix(product)
}

// A moved quartic over Z is another one after a change of x, and divided by a square.
type moved struct {
	g       zx.Poly
	change  matrix
	divisor *big.Int
}

func (m *moved) move(by matrix) { m.g, m.change = by.apply(m.g, 4), m.change.then(by) }

// minimal is shrink.Prime.Minimal over Q, at each of the primes.
func minimal(g zx.Poly, primes []*big.Int) moved {
	m := moved{g, matrixOf(1, 0, 0, 1), big.NewInt(1)}
	for _, p := range primes {
		// A step raises the level by 1, and each p² that goes lowers it by 1. If the first step gains
		// nothing, it leaves the content p, from which a second one may.
		v := m.dropSquares(p) % 2
		for trial := m; trial.zoom(p, v); {
			content := trial.dropSquares(p)
			if content < 3+v {
				break
			} else if v = content % 2; content > 3 {
				m = trial
			}
		}
	}
	return m
}

// dropSquares divides by p² while it can, and returns the valuation of the content before.
func (m *moved) dropSquares(p *big.Int) (v int) {
	var rest big.Int
	for g := m.g; ; v++ {
		next := zx.Make(len(g))
		for i, c := range g {
			if next[i].QuoRem(c, p, &rest); rest.Sign() != 0 {
				return v
			}
		}
		if g = next; v%2 == 1 {
			divisor := new(big.Int).Mul(m.divisor, p)
			m.g, m.divisor = g, divisor.Mul(divisor, p)
		}
	}
}

// zoom moves in on a root of multiplicity 3 or more modulo p, if there is one, given the
// valuation of the content, which is 0 or 1.
func (m *moved) zoom(p *big.Int, v int) bool {
	h := zx.Make(5)
	for i, c := range m.g {
		if h[i].Set(c); v == 1 {
			h[i].Quo(c, p)
		}
		h[i].Mod(h[i], p)
	}
	zero, one := new(big.Int), big.NewInt(1)
	if len(zx.Trim(h)) <= 2 {
		m.move(matrix{one, zero, zero, p})
		return true
	}
	for _, r := range tripleRoots(h, p) {
		if shifted := zx.Shift(zx.Trim(h), r, one); zx.Divides(p, shifted[0]) && zx.Divides(p, shifted[1]) && zx.Divides(p, shifted[2]) {
			m.g, m.change = zx.Shift(m.g, r, p), m.change.then(matrix{p, r, zero, one})
			return true
		}
	}
	return false
}

// tripleRoots returns residues among which is the root of multiplicity 3 or more of a quartic, if
// it has one. The Hessian is then a fourth power with that root, or is zero if the quartic is one.
func tripleRoots(h zx.Poly, p *big.Int) []*big.Int {
	if p.BitLen() <= 2 {
		return []*big.Int{big.NewInt(0), big.NewInt(1), big.NewInt(2)}[:p.Int64()]
	}
	term := func(n int64, i, j int) *big.Int {
		t := big.NewInt(n)
		return t.Mul(t.Mul(t, h[i]), h[j])
	}
	// Only a quartic whose invariant I vanishes has such a root.
	if i := term(12, 4, 0); !zx.Divides(p, i.Add(i.Add(i, term(-3, 3, 1)), term(1, 2, 2))) {
		return nil
	}
	above, below := term(1, 3, 2), term(8, 4, 2)
	if above.Add(above, term(-6, 4, 1)); zx.Divides(p, below.Add(below, term(-3, 3, 3))) {
		above, below = above.Neg(h[3]), below.Lsh(h[4], 2)
	}
	if below.ModInverse(below.Mod(below, p), p) == nil {
		return nil
	}
	return []*big.Int{above.Mod(above.Mul(above, below), p)}
}
