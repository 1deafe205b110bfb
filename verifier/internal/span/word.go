package span

import (
	"math/bits"
	"slices"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// wordBits bounds the primes of a wordField.
const wordBits = 31

// A wordField is F_p, for a prime p below 2^wordBits.
type wordField struct {
	*exact.Checker
	p uint64
}

// residues is a polynomial over F_p, constant term first, with coefficients in
// [0, p) and no trailing zero.
type residues []uint64

func (a residues) degree() int { return len(a) - 1 }

func (a residues) trim() residues {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

func (a residues) lift() exact.Poly {
	f := make(exact.Poly, len(a))
	for i, c := range a {
		f[i] = exact.FromInt(int64(c))
	}
	return f
}

func (k wordField) reduce(f exact.Poly) residues {
	a := make(residues, len(f))
	for i, c := range f {
		a[i] = k.Residue(c, k.p)
	}
	return a.trim()
}

func (k wordField) evaluate(a residues, x uint64) (value uint64) {
	k.Spend(5 + 8*int64(len(a)))
	for _, c := range slices.Backward(a) {
		value = (value*x + c) % k.p
	}
	return value
}

// inverse is for 0 < x < p.
func (k wordField) inverse(x uint64) uint64 {
	k.Spend(6 * int64(bits.Len64(x)))
	a, b, u, v := uint32(k.p), uint32(x), int64(0), int64(1) // a ≡ ux and b ≡ vx
	for b > 1 {
		a, b, u, v = b, a%b, v, u-int64(a/b)*v
	}
	if v < 0 {
		v += int64(k.p)
	}
	return uint64(v)
}

// addMultiple adds c·b to sum, whose entries stay below p·2^wordBits, and are
// not reduced.
func (k wordField) addMultiple(sum, b []uint64, c uint64) {
	for i, x := range b {
		t := sum[i] + c*x
		sum[i] = min(t, t-k.p<<wordBits) // the difference wraps around if t is less
	}
}

func (k wordField) normalize(a []uint64) residues {
	for i := range a {
		a[i] %= k.p
	}
	return residues(a).trim()
}

// product leaves the coefficients as addMultiple does.
func (k wordField) product(a, b residues) []uint64 {
	k.Spend(50 + 2*int64(len(a)*len(b)))
	sum := make([]uint64, max(len(a)+len(b)-1, 0))
	for i, c := range a {
		k.addMultiple(sum[min(i, len(sum)):], b, c)
	}
	return sum
}

func (k wordField) times(a, b residues) residues { return k.normalize(k.product(a, b)) }

// divide overwrites a, which need not be reduced, with its quotient and remainder by b ≠ 0.
func (k wordField) divide(a []uint64, b residues) (q, r residues) {
	n := b.degree()
	k.Spend(20 + 8*int64(len(a)) + int64(max(len(a)-n, 0))*int64(10+2*n))
	inverse := k.inverse(b[n])
	for top := len(a) - 1; top >= n; top-- {
		if a[top] %= k.p; inverse != 1 {
			a[top] = a[top] * inverse % k.p
		}
		k.addMultiple(a[top-n:], b[:n], k.p-a[top])
	}
	cut := min(len(a), n)
	return residues(a[cut:]).trim(), k.normalize(a[:cut])
}

func (k wordField) quotient(a, b residues) residues {
	q, _ := k.divide(slices.Clone(a), b)
	return q
}

// monic is for a ≠ 0.
func (k wordField) monic(a residues) residues { return k.quotient(a, a[a.degree():]) }

// gcd is monic. a is not zero.
func (k wordField) gcd(a, b residues) residues {
	a, b = slices.Clone(a), slices.Clone(b)
	for len(b) > 0 {
		_, r := k.divide(a, b)
		a, b = b, r
	}
	return k.monic(a)
}

func (k wordField) timesMod(a, b, m residues) residues {
	_, r := k.divide(k.product(a, b), m)
	return r
}

// powerMod returns aⁿ modulo m, for n ≥ 1. It is not reduced if n = 1.
func (k wordField) powerMod(a residues, n uint64, m residues) residues {
	power := a
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		if power = k.timesMod(power, power, m); n>>i&1 == 1 {
			power = k.timesMod(a, power, m)
		}
	}
	return power
}

// minusMonomial returns a − xⁿ.
func (k wordField) minusMonomial(a residues, n int) residues {
	difference := make(residues, max(len(a), n+1))
	copy(difference, a)
	difference[n] = (difference[n] + k.p - 1) % k.p
	return difference.trim()
}

// distinctDegrees returns, at index i, the product of the distinct monic
// irreducible factors of a ≠ 0 of degree i + 1. It may stop where pⁱ⁺¹ > limit.
func (k wordField) distinctDegrees(a residues, limit uint64) (parts []residues) {
	a = k.monic(a)
	frobenius := residues{0, 1}
	for i := 1; a.degree() > 0 && normOf(k.p, i) <= limit; i++ {
		part := residues{1}
		if a.degree() == i { // as its factors have degree i or more
			part = a
		} else if a.degree() >= 2*i {
			frobenius = k.powerMod(frobenius, k.p, a)
			part = k.gcd(a, k.minusMonomial(frobenius, 1))
		}
		parts = append(parts, part)
		for ; part.degree() > 0 && normOf(k.p, i+1) <= limit; part = k.gcd(a, part) {
			a = k.quotient(a, part)
		}
	}
	return parts
}

// factors returns the distinct monic irreducible factors of the monic a, for odd p.
func (k wordField) factors(a residues) (factors []residues) {
	if a.degree() == 1 {
		return []residues{a}
	}
	for i, part := range k.distinctDegrees(a, hugeNorm) {
		if part.degree() > 0 {
			factors = append(factors, k.split(part, i+1)...)
		}
	}
	return factors
}

// split factors a product of distinct irreducibles of one degree, by the method
// of Cantor and Zassenhaus. It tries every polynomial in turn, so it ends.
func (k wordField) split(a residues, degree int) []residues {
	for n := k.p; a.degree() > degree; n++ {
		var u residues
		for digits := n; digits > 0; digits /= k.p {
			u = append(u, digits%k.p)
		}
		norm := u
		for range degree - 1 {
			u = k.powerMod(u, k.p, a)
			norm = k.timesMod(norm, u, a)
		}
		if part := k.gcd(a, k.minusMonomial(k.powerMod(norm, k.p/2, a), 0)); part.degree() > 0 && len(part) < len(a) {
			return append(k.split(part, degree), k.split(k.quotient(a, part), degree)...)
		}
	}
	return []residues{a}
}

// resultant overwrites a and b, which are not zero, and returns Res(a, b).
func (k wordField) resultant(a, b residues) uint64 {
	res := uint64(1)
	for len(b) > 0 {
		// Res(a, b) = (−1)^(deg a·deg b)·lc(b)^(deg a − deg r)·Res(b, r).
		var r residues
		if b.degree() > 0 {
			_, r = k.divide(a, b)
		}
		k.Spend(8 * int64(len(a)))
		for range a.degree() - max(r.degree(), 0) {
			res = res * b[b.degree()] % k.p
		}
		if a.degree()*b.degree()%2 == 1 {
			res = k.p - res
		}
		a, b = b, r
	}
	if a.degree() > 0 {
		return 0
	}
	return res
}
