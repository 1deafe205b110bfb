package squarefree

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/arith/nf"
)

// A ring is F_p[a] modulo the field's polynomial, for p < 2⁶⁰ and a degree n
// below 256. An element is n words, and a polynomial is its coefficients end to
// end, constant first.
type ring struct {
	p      uint64
	n      int
	power  []uint64 // aⁿ
	bad    bool     // whether a division by p was needed
	matrix []uint64 // of the product by some element, row by row
	column []uint64
}

func newRing(p uint64, k nf.Field) *ring {
	n := k.Degree()
	space := make([]uint64, n*(n+2))
	r := &ring{p: p, n: n, power: space[:n], column: space[n : 2*n], matrix: space[2*n:]}
	if modulus := k.Modulus(); len(modulus) > 0 {
		scale := p - r.invert(r.rat(modulus[n]))
		for i := range r.power {
			r.power[i] = r.mul(scale, r.rat(modulus[i]))
		}
	}
	return r
}

func (r *ring) mul(u, v uint64) uint64 {
	hi, lo := bits.Mul64(u, v)
	return bits.Rem64(hi, lo, r.p)
}

func (r *ring) invert(u uint64) uint64 {
	inverse := new(big.Int).ModInverse(new(big.Int).SetUint64(u), new(big.Int).SetUint64(r.p))
	if inverse == nil {
		r.bad = true
		return 0
	}
	return inverse.Uint64()
}

func (r *ring) int(n *big.Int) uint64 {
	if n.IsInt64() {
		return uint64(n.Int64()%int64(r.p)+int64(r.p)) % r.p
	}
	return new(big.Int).Mod(n, new(big.Int).SetUint64(r.p)).Uint64()
}

func (r *ring) rat(c *big.Rat) uint64 {
	if c.IsInt() {
		return r.int(c.Num())
	}
	return r.mul(r.int(c.Num()), r.invert(r.int(c.Denom())))
}

func (r *ring) poly(f nf.Poly) []uint64 {
	reduced := make([]uint64, len(f)*r.n)
	for i, c := range f {
		for j := range c {
			reduced[i*r.n+j] = r.rat(c[j])
		}
	}
	return reduced
}

func (r *ring) trim(f []uint64) []uint64 {
	for len(f) > 0 && slices.Max(f[len(f)-r.n:]) == 0 {
		f = f[:len(f)-r.n]
	}
	return f
}

// setMatrix makes r.matrix that of the product by c: column j is c·aʲ.
func (r *ring) setMatrix(c []uint64) {
	n := r.n
	for i := range n {
		r.matrix[i*n] = c[i]
	}
	for j := 1; j < n; j++ {
		overflow, shifted := r.matrix[(n-1)*n+j-1], uint64(0)
		for i := range n {
			r.matrix[i*n+j] = (shifted + r.mul(overflow, r.power[i])) % r.p
			shifted = r.matrix[i*n+j-1]
		}
	}
}

// dot returns start + row i of r.matrix times u. Fewer than 2⁸ products, each
// below 2¹²⁰, fit in two words.
func (r *ring) dot(start uint64, i int, u []uint64) uint64 {
	hi, lo := uint64(0), start
	for j, m := range r.matrix[i*r.n:][:len(u)] {
		h, l := bits.Mul64(m, u[j])
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		hi += h + carry
	}
	return bits.Rem64(hi, lo, r.p)
}

// addMultiple adds c·g to f.
func (r *ring) addMultiple(f, g, c []uint64) {
	r.setMatrix(c)
	for at := 0; at < len(g); at += r.n {
		for i := range r.n {
			f[at+i] = r.dot(f[at+i], i, g[at:at+r.n])
		}
	}
}

// scale multiplies f by c, which may be part of f.
func (r *ring) scale(f, c []uint64) {
	r.setMatrix(c)
	for at := 0; at < len(f); at += r.n {
		copy(r.column, f[at:])
		for i := range r.n {
			f[at+i] = r.dot(0, i, r.column)
		}
	}
}
