package sieve

import (
	"github.com/twocover/twocover/internal/arith/fp"
)

// A Residue is the problem modulo a prime of degree 1.
type Residue struct {
	P uint64
	// Form has the coefficients of x⁰z⁴, …, x⁴z⁰, and Basis the x and z of each basis vector.
	Form  [5]uint64
	Basis [][2]uint64
}

// maybeSquare reports whether the form is a square or zero at (x, z).
func (r Residue) maybeSquare(k fp.Field, x, z uint64) bool {
	value, power := r.Form[4], z
	for i := 3; i >= 0; i-- {
		value, power = k.Add(k.Mul(value, x), k.Mul(r.Form[i], power)), k.Mul(power, z)
	}
	return value == 0 || !k.NonSquare(value)
}

// passes is maybeSquare for a vector of the lattice.
func (r Residue) passes(vector []int) bool {
	var x, z int64
	for i, c := range vector {
		x, z = x+int64(c)*int64(r.Basis[i][0]), z+int64(c)*int64(r.Basis[i][1])
	}
	k := fp.New(r.P)
	return r.maybeSquare(k, k.Int64(x), k.Int64(z))
}

// A mask has a bit for each vector of a box.
type mask [1 << boxSides / 64]uint64

// A filter tells which vectors of a box pass at one prime.
type filter struct {
	p, inverse uint64 // inverse is 2⁶⁴/p, rounded up
	masks      []mask // for the corner (x, z), at x·p + z
}

// newFilter is for the box of the sums of subsets of the sides. It returns false if too
// many vectors would pass.
func newFilter(r Residue, sides []side) (filter, bool) {
	k, p := fp.New(r.P), int(r.P)
	masks, passed := make([]mask, p*p), 0
	pass := func(x, z int) {
		for c := range p {
			masks[c*x%p*p+c*z%p][0] = 1
		}
		passed++
	}
	if r.maybeSquare(k, 1, 0) {
		pass(1, 0)
	}
	for x := range p {
		if r.maybeSquare(k, uint64(x), 1) {
			pass(x, 1)
		}
	}
	if 4*passed > 3*(p+1) {
		return filter{}, false
	}
	// Each side doubles the box, by a copy that is moved along it.
	next := make([]mask, p*p)
	for j, s := range sides {
		dx, dz := s.length*int(r.Basis[s.index][0])%p, s.length*int(r.Basis[s.index][1])%p
		for x := range p {
			row := masks[(x+dx)%p*p:][:p]
			for z, there := 0, dz; z < p; z, there = z+1, there+1 {
				if there == p {
					there = 0
				}
				m := masks[x*p+z]
				if words := 1 << j / 64; words == 0 {
					m[0] |= row[there][0] << (1 << j)
				} else {
					copy(m[words:], row[there][:words])
				}
				next[x*p+z] = m
			}
		}
		masks, next = next, masks
	}
	return filter{r.P, ^uint64(0)/r.P + 1, masks}, true
}
