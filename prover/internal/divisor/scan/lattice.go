package scan

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/zx"
)

// A Lattice is Zⁿ with a metric, and a quadratic map to polynomials of degree below n.
type Lattice struct {
	// Rows is a reduced basis in real space, with lengths from 2⁴⁰ to 2⁶⁰.
	Rows [][]int
	// Forms[i][j], for j ≤ i, is a symmetric matrix F. The map is u = Σ cᵢ·cⱼ·Fᵢⱼ.
	Forms [][]zx.Poly
	// Degree is n − 1, or n − 2 to keep to the quadric on which u has that degree.
	Degree int
	// Parts are linear forms modulo 2⁴⁰. A vector at which one vanishes is passed over.
	Parts [][]int
}

// at returns the polynomial of a vector.
func (l *Lattice) at(c []int64) zx.Poly {
	u := zx.Make(len(c))
	var weight, term big.Int
	for i, row := range l.Forms {
		for j, form := range row {
			if weight.SetInt64(c[i] * c[j]); j < i {
				weight.Lsh(&weight, 1)
			}
			for k, a := range form {
				u[k].Add(u[k], term.Mul(a, &weight))
			}
		}
	}
	return zx.Trim(u)
}

// passesOver reports whether one of the parts vanishes at c.
func (l *Lattice) passesOver(c []int64) bool {
	for _, form := range l.Parts {
		var sum int64
		for i, a := range form {
			sum += int64(a) * c[i]
		}
		if sum<<24 == 0 {
			return true
		}
	}
	return false
}

// wordForms is the map of a lattice modulo some number: for each coefficient of u,
// its non-negative coefficients at c₀², c₁c₀, c₁², c₂c₀, c₂c₁, c₂², ….
type wordForms [][]int64

func (l *Lattice) modulo(m int64) wordForms {
	n := len(l.Forms)
	forms, modulus := make(wordForms, n), big.NewInt(m)
	var r big.Int
	for k := range forms {
		forms[k] = make([]int64, 0, n*(n+1)/2)
		for i, row := range l.Forms {
			for j, form := range row {
				var a int64
				if k < len(form) && form[k].IsInt64() {
					a = form[k].Int64() % m
				} else if k < len(form) {
					a = r.Rem(form[k], modulus).Int64()
				}
				if a += a >> 63 & m; j < i {
					a += a - m
					a += a >> 63 & m
				}
				forms[k] = append(forms[k], a)
			}
		}
	}
	return forms
}

// A slab is one coefficient of u, as a polynomial in x = c₀, y = c₁ and z = c₂.
type slab struct{ constant, x, y, z, xx, xy, yy, xz, yz, zz int64 }

func (e *slab) at(x, y, z int64) int64 {
	return e.constant + x*(e.x+x*e.xx+y*e.xy+z*e.xz) + y*(e.y+y*e.yy+z*e.yz) + z*(e.z+z*e.zz)
}

// expand substitutes the coordinates from c₃ on.
func (forms wordForms) expand(c []int64, slabs []slab) {
	for k, form := range forms {
		e := slab{xx: form[0], xy: form[1], yy: form[2], xz: form[3], yz: form[4], zz: form[5]}
		form = form[6:]
		for i := 3; i < len(c); i++ {
			row := form[:i+1]
			var sum int64
			for j, a := range row[3:] {
				sum += a * c[j+3]
			}
			e.x, e.y, e.z, e.constant = e.x+row[0]*c[i], e.y+row[1]*c[i], e.z+row[2]*c[i], e.constant+sum*c[i]
			form = form[i+1:]
		}
		slabs[k] = e
	}
}
