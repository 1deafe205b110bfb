package relation

import (
	"math"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/prover/internal/lattice"
)

// A walk moves a lattice in the field by one prime ideal at a time, and keeps its
// basis reduced. It holds no large number: only the images of the basis, and the
// matrix by which lc(g)·θ acts on it, whose entries stay small.
type walk struct {
	field   *field
	lattice *lattice.Lattice
	action  [][]int64 // exact modulo 2⁶⁴
	steps   []lattice.Step

	product  [][]int64
	residues [][]uint64
}

// inverseRoot walks to the inverse of the square root of the quotient's ideal. A
// short vector γ there makes quotient·γ² small. It returns nil if the walk left
// the range of machine words.
func (f *field) inverseRoot(q *quotient, check func()) *walk {
	n := f.degree
	w := &walk{field: f, action: lattice.Matrix[int64](n, n), product: lattice.Matrix[int64](n, n), residues: lattice.Matrix[uint64](n, n)}
	for i, c := range f.g[:n] {
		if w.action[n-1][i] = -c.Int64(); i > 0 {
			w.action[i-1][i] = f.g[n].Int64()
		}
	}
	weights, top := make([]float64, len(f.roots)), slices.Max(q.logs)
	for k, log := range q.logs {
		weights[k] = math.Exp2(max(log-top, -60) / 2)
	}
	rows, monomial := lattice.Matrix[float64](n, n), make([]int64, n)
	for i, row := range rows {
		monomial[i] = 1
		f.image(row, monomial[:i+1], weights)
		monomial[i] = 0
	}
	w.lattice = lattice.New(rows)
	w.finishStep(1)
	for _, power := range q.Powers {
		for ideal, e := power.Ideal, power.Exponent>>1; e != 0 && ideal.phi != nil; {
			check()
			if !w.multiply(ideal, e > 0) {
				return nil
			}
			e -= e / max(e, -e)
		}
	}
	return w
}

// multiply multiplies the lattice L by the ideal 𝔭 = (p, φ(θ)) or by its inverse.
// In L/pL, 𝔭L is the image of φ(θ), and p·𝔭⁻¹L is its kernel.
func (w *walk) multiply(i *ideal, inverse bool) bool {
	k, n := fp.New(i.p), w.field.degree
	m := w.evaluate(k, i.phi, inverse)
	pivots := k.Echelon(m)
	if len(pivots) != n-(len(i.phi)-1) {
		return false
	}
	for j := range n {
		if slices.Contains(pivots, j) {
			continue
		}
		for row, pivot := range pivots {
			if inverse {
				w.lattice.Add(j, pivot, -int64(m[row][j]))
			} else {
				w.lattice.Add(pivot, j, int64(m[row][j]))
			}
		}
	}
	for j := range n {
		if slices.Contains(pivots, j) == inverse {
			w.lattice.Scale(j, i.p)
		}
	}
	if inverse {
		w.finishStep(i.p)
	} else {
		w.finishStep(1)
	}
	return true
}

// evaluate returns a multiple of the matrix of φ(θ) modulo p, or of its transpose.
func (w *walk) evaluate(k fp.Field, phi fp.Poly, transpose bool) [][]uint64 {
	n, m := w.field.degree, w.residues
	for i := range n {
		for j := range n {
			if transpose {
				m[i][j] = k.Int64(w.action[j][i])
			} else {
				m[i][j] = k.Int64(w.action[i][j])
			}
		}
	}
	action, lead, power := m, k.Int(w.field.g[n]), uint64(1)
	for d := len(phi) - 2; d >= 0; d-- {
		if d < len(phi)-2 {
			previous := m
			m = lattice.Matrix[uint64](n, n)
			for i := range n * n * n {
				m[i/n/n][i%n] = k.Reduce(m[i/n/n][i%n] + previous[i/n/n][i/n%n]*action[i/n%n][i%n])
			}
		} else if d > 0 {
			action = lattice.Matrix[uint64](n, n)
			for i := range m {
				copy(action[i], m[i])
			}
		}
		power = k.Mul(power, lead)
		for i := range n {
			m[i][i] = k.Reduce(m[i][i] + power*phi[d])
		}
	}
	return m
}

// finishStep reduces the basis, conjugates the action, and records the change.
func (w *walk) finishStep(divisor uint64) {
	l, n := w.lattice, w.field.degree
	l.Reduce()
	change := lattice.Matrix[int64](n, n)
	for i := range n {
		copy(change[i], l.Change[i])
		for j := range n {
			w.product[j][i] = lattice.Dot(w.action[i], l.Dual[j])
		}
	}
	scale := 1 / math.Sqrt(lattice.Dot(l.Rows[0], l.Rows[0]))
	for i := range n {
		for j := range n {
			w.action[i][j] = lattice.Dot(change[i], w.product[j])
			l.Rows[i][j] *= scale
		}
	}
	w.steps = append(w.steps, lattice.Step{Change: change, Divisor: divisor})
	l.Reset()
}

// vector returns basis vector i of the last lattice, as a polynomial in θ over k.
func (w *walk) vector(k fp.Field, i int) fp.Poly {
	return fp.Trim(lattice.Replay(k, w.steps, w.field.degree, i))
}

// fits reports whether the first action is exact in machine words.
func (f *field) fits() bool {
	return !slices.ContainsFunc(f.g, func(c *big.Int) bool { return c.BitLen() > 56 })
}
