package quartic

import (
	"math"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/lattice"
)

// A legendre is the conic Σ aᵢwᵢ² = 0, for squarefree and coprime aᵢ.
type legendre struct {
	a      [3]*big.Int
	primes [3][]fp.Field // of each aᵢ
}

// parametrize returns quadratics wᵢ that run through the conic and have good reduction at every odd
// prime outside the aᵢ. It returns false if machine words do not suffice, or there is no point.
//
// Modulo each prime of the aᵢ the conic is a pair of lines. On the lattice that lies on one line of
// each pair, the form over a₀a₁a₂ is unimodular, so a short vector is a point.
func (c legendre) parametrize() (w [3]zx.Poly, ok bool) {
	basis := c.reducedBasis()
	gram, ok := c.gram(basis)
	if !ok {
		return w, false
	}
	pair := func(u, v [3]int64) *big.Int {
		sum, term := new(big.Int), new(big.Int)
		for i := range 9 {
			if n := u[i/3] * v[i%3]; n != 0 {
				sum.Add(sum, term.Mul(gram[i], term.SetInt64(n)))
			}
		}
		return sum
	}
	// The point is one basis vector plus small multiples of the others, f and g.
	for _, m := range [...][2]int64{{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}, {2, 1}, {2, -1}, {-2, 1}, {-2, -1}, {1, 2}, {1, -2}, {-1, 2}, {-1, -2}} {
		for i := range 3 {
			var e, f, g [3]int64
			f[(i+1)%3], g[(i+2)%3] = 1, 1
			if e[i], e[(i+1)%3], e[(i+2)%3] = 1, m[0], m[1]; pair(e, e).Sign() != 0 {
				continue
			}
			// The line through e and v = xf + g meets the conic again at (v, v)·e − 2(e, v)·v.
			twice := func(n *big.Int) *big.Int { return n.Lsh(n, 1) }
			square, line := zx.Poly{pair(g, g), twice(pair(f, g)), pair(f, f)}, zx.Poly{twice(pair(e, g)), twice(pair(e, f))}
			for l := range w {
				on := func(v [3]int64) int64 { return v[0]*basis[0][l] + v[1]*basis[1][l] + v[2]*basis[2][l] }
				w[l] = zx.Add(zx.Scale(square, big.NewInt(on(e))), zx.Mul(line, zx.Ints(-on(g), -on(f))))
			}
			return w, true
		}
	}
	return w, false
}

// reducedBasis returns one of the lattice, for the length Σ |aᵢ|wᵢ². It is right modulo 2⁶⁴.
func (c legendre) reducedBasis() [][]int64 {
	rows := lattice.Matrix[float64](3, 3)
	for i, a := range c.a {
		size, _ := a.Float64()
		rows[i][i] = math.Sqrt(math.Abs(size))
	}
	l := lattice.New(rows)
	for i, primes := range c.primes {
		for _, k := range primes {
			first, second := (i+1)%3, (i+2)%3
			slope := k.Sqrt(k.Neg(k.Mul(k.Int(c.a[second]), k.Inv(k.Int(c.a[first])))))
			var form [3]uint64
			for j, v := range l.Change {
				form[j] = k.Sub(k.Int64(v[first]), k.Mul(slope, k.Int64(v[second])))
			}
			if pivot := lattice.Normalize(k, form[:]); pivot >= 0 {
				l.Restrict(k.P, [][]uint64{form[:]}, []int{pivot})
				l.Reduce()
			}
		}
	}
	return l.Change
}

// gram returns the matrix of the form over a₀a₁a₂, row by row, if it is unimodular on a basis that
// leaves room for small combinations.
func (c legendre) gram(basis [][]int64) (gram zx.Poly, ok bool) {
	if slices.ContainsFunc(slices.Concat(basis...), func(n int64) bool { return n>>60 != n>>63 }) {
		return nil, false
	}
	gram = zx.Make(9)
	product := new(big.Int).Mul(c.a[0], c.a[1])
	product.Mul(product, c.a[2])
	var term, factor big.Int
	for i, entry := range gram {
		if i%3 < i/3 {
			entry.Set(gram[i%3*3+i/3])
			continue
		}
		for l, a := range c.a {
			term.Mul(a, factor.SetInt64(basis[i/3][l]))
			entry.Add(entry, term.Mul(&term, factor.SetInt64(basis[i%3][l])))
		}
		if entry.QuoRem(entry, product, &term); term.Sign() != 0 {
			return nil, false
		}
	}
	det := new(big.Int)
	for j := range 3 {
		term.Sub(term.Mul(gram[3+(j+1)%3], gram[6+(j+2)%3]), factor.Mul(gram[3+(j+2)%3], gram[6+(j+1)%3]))
		det.Add(det, term.Mul(&term, gram[j]))
	}
	return gram, det.BitLen() == 1
}
