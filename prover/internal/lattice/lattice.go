// Package lattice reduces small lattices in floating point. Rounding can spoil
// the quality of a basis, but the change of basis is always exact.
package lattice

import (
	"math"
	"slices"
)

// A Lattice is a basis in real space, with the integer matrix that made it from
// the basis given to Reset.
type Lattice struct {
	// Rows is the basis.
	Rows [][]float64
	// Change expresses Rows on the first basis, and Dual is its inverse,
	// transposed. Both are exact modulo 2⁶⁴.
	Change, Dual [][]int64

	first, star, mu [][]float64
	lengths         []float64 // of the rows of star, squared
}

// Matrix returns a zero matrix in one allocation.
func Matrix[T int64 | uint64 | float64](rows, columns int) [][]T {
	storage, m := make([]T, rows*columns), make([][]T, rows)
	for i := range m {
		m[i] = storage[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return m
}

// New returns the lattice with the given basis, which it takes over.
func New(rows [][]float64) *Lattice {
	n, dimension := len(rows), len(rows[0])
	l := &Lattice{
		Rows: rows, Change: Matrix[int64](n, n), Dual: Matrix[int64](n, n),
		first: Matrix[float64](n, dimension), star: Matrix[float64](n, dimension), mu: Matrix[float64](n, n),
		lengths: make([]float64, n),
	}
	l.Reset()
	return l
}

// Reset makes the present basis the first.
func (l *Lattice) Reset() {
	for i, row := range l.Rows {
		copy(l.first[i], row)
		clear(l.Change[i])
		clear(l.Dual[i])
		l.Change[i][i], l.Dual[i][i] = 1, 1
	}
}

// Add adds q times row j to row i.
func (l *Lattice) Add(i, j int, q int64) {
	AddMultiple(l.Rows[i], l.Rows[j], float64(q))
	AddMultiple(l.Change[i], l.Change[j], q)
	AddMultiple(l.Dual[j], l.Dual[i], -q)
}

// Scale multiplies row i by an odd p.
func (l *Lattice) Scale(i int, p uint64) {
	AddMultiple(l.Rows[i], l.Rows[i], float64(p-1))
	AddMultiple(l.Change[i], l.Change[i], int64(p-1))
	AddMultiple(l.Dual[i], l.Dual[i], int64(Inverse(p)-1))
}

// Double multiplies the given rows by 2, which has no inverse modulo 2⁶⁴. So Dual
// becomes twice what it should be.
func (l *Lattice) Double(rows []int) {
	for i := range l.Rows {
		if slices.Contains(rows, i) {
			AddMultiple(l.Rows[i], l.Rows[i], 1)
			AddMultiple(l.Change[i], l.Change[i], 1)
		} else {
			AddMultiple(l.Dual[i], l.Dual[i], 1)
		}
	}
}

// Inverse returns the inverse of an odd p modulo 2⁶⁴.
func Inverse(p uint64) uint64 {
	inverse := p // right to 3 bits, and each step of Newton's doubles them
	for range 5 {
		inverse *= 2 - p*inverse
	}
	return inverse
}

// AddMultiple adds q times one vector to another.
func AddMultiple[T int64 | float64](to, from []T, q T) {
	to = to[:len(from)]
	for k, c := range from {
		to[k] += q * c
	}
}

// Dot returns the dot product of u and v.
func Dot[T int64 | float64](u, v []T) (sum T) {
	v = v[:len(u)]
	for k, c := range u {
		sum += c * v[k]
	}
	return sum
}

// Reduce runs the algorithm of Lenstra, Lenstra and Lovász.
func (l *Lattice) Reduce() {
	const delta = 0.85
	n := len(l.Rows)
	for k, budget := 0, 200*n*n; k < n && budget > 0; budget-- {
		if !l.shorten(k) {
			continue
		}
		if k == 0 || l.lengths[k] >= (delta-l.mu[k][k-1]*l.mu[k][k-1])*l.lengths[k-1] {
			k++
			continue
		}
		l.Rows[k], l.Rows[k-1] = l.Rows[k-1], l.Rows[k]
		l.Change[k], l.Change[k-1] = l.Change[k-1], l.Change[k]
		l.Dual[k], l.Dual[k-1] = l.Dual[k-1], l.Dual[k]
		k--
	}
	// The steps passed through long vectors, and the direct product does not.
	for i, row := range l.Rows {
		clear(row)
		for j, c := range l.Change[i] {
			AddMultiple(row, l.first[j], float64(c))
		}
	}
}

// shorten orthogonalizes row k and reduces it by the earlier rows. It returns
// false if that cancelled so many digits that it should be done again.
func (l *Lattice) shorten(k int) bool {
	star, mu := l.star[k], l.mu[k]
	copy(star, l.Rows[k])
	for j := range k {
		mu[j] = Dot(star, l.star[j]) / l.lengths[j]
		AddMultiple(star, l.star[j], -mu[j])
	}
	l.lengths[k] = Dot(star, star)
	settled := true
	for j := k - 1; j >= 0; j-- {
		if size := math.Abs(mu[j]); size > 0.51 && size < 1<<52 {
			q := math.RoundToEven(mu[j])
			l.Add(k, j, -int64(q))
			AddMultiple(mu[:j], l.mu[j][:j], -q)
			mu[j] -= q
			settled = settled && size < 1<<20
		}
	}
	return settled
}
