package relation

import (
	"math"
	"math/bits"

	"github.com/twocover/twocover/internal/arith/fp"
)

// mersenne is the prime 2⁶¹ − 1.
const mersenne = 1<<61 - 1

// maxNormBits bounds the norms in use. A float gives their top 39 bits with room
// to spare, and their residue modulo mersenne gives the rest.
const maxNormBits = 100

// A wide is an unsigned integer of 128 bits.
type wide struct{ hi, lo uint64 }

func (n wide) bitLen() int {
	if n.hi != 0 {
		return 64 + bits.Len64(n.hi)
	}
	return bits.Len64(n.lo)
}

// quotient returns n/p and true if the odd p divides n. inverse is 1/p mod 2⁶⁴.
func (n wide) quotient(p, inverse uint64) (wide, bool) {
	lo := n.lo * inverse
	carry, _ := bits.Mul64(lo, p)
	hi := (n.hi - carry) * inverse
	overflow, _ := bits.Mul64(hi, p)
	return wide{hi, lo}, overflow == 0 && n.hi >= carry
}

func mulMersenne(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	sum := (hi<<3 | lo>>61) + lo&mersenne
	return min(sum, sum-mersenne)
}

func powMersenne(a, e uint64) uint64 {
	power := uint64(1)
	for ; e > 0; e, a = e>>1, mulMersenne(a, a) {
		if e&1 == 1 {
			power = mulMersenne(power, a)
		}
	}
	return power
}

// resultantMersenne returns Res(f, g) modulo mersenne, and overwrites f and g.
func resultantMersenne(f, g fp.Poly) uint64 {
	numerator, denominator := uint64(1), uint64(1)
	for len(g) > 1 {
		// With r = lc(g)ᵉ·f mod g, Res(f, g) = ±Res(g, r)·lc(g)^(n − deg r − em).
		n, m := len(f)-1, len(g)-1
		for i := n; i >= m; i-- {
			for j := range i {
				f[j] = mulMersenne(f[j], g[m])
			}
			for j, c := range g[:m] {
				difference := f[i-m+j] - mulMersenne(f[i], c)
				f[i-m+j] = min(difference, difference+mersenne)
			}
		}
		r := fp.Trim(f[:m])
		if len(r) == 0 {
			return 0
		}
		denominator = mulMersenne(denominator, powMersenne(g[m], uint64((n-m+1)*m+len(r)-1-n)))
		if n*m%2 == 1 {
			numerator = mersenne - numerator
		}
		f, g = g, r
	}
	numerator = mulMersenne(numerator, powMersenne(g[0], uint64(len(f)-1)))
	return mulMersenne(numerator, powMersenne(denominator, mersenne-2))
}

// resultant returns |Res(g, ℓ)| and whether it is negative, or false if it is too
// large or the approximation and the residue disagree.
func (f *field) resultant(l []int64) (n wide, minus, ok bool) {
	approximation := f.embedding.resultant(l, f.leadFloat)
	size := math.Abs(approximation)
	if nearest := math.Round(size); size < 1<<30 && math.Abs(size-nearest) < 1e-4 {
		return wide{0, uint64(nearest)}, approximation < 0, nearest > 0
	}
	if !(size < 1<<maxNormBits) {
		return wide{}, false, false
	}
	scratch := append(f.scratch[:0], f.residues...)
	for _, c := range l {
		scratch = append(scratch, uint64(c%mersenne+mersenne)%mersenne)
	}
	f.scratch = scratch
	residue := resultantMersenne(scratch[:len(f.residues)], scratch[len(f.residues):])
	if approximation < 0 {
		residue = (mersenne - residue) % mersenne
	}
	multiple := math.Round((size - float64(residue)) / mersenne)
	if multiple < 0 || !(math.Abs((float64(residue)+multiple*mersenne)/size-1) < 1e-7) {
		return wide{}, false, false
	}
	hi, lo := bits.Mul64(uint64(multiple), mersenne)
	lo, carry := bits.Add64(lo, residue, 0)
	return wide{hi + carry, lo}, approximation < 0, true
}
