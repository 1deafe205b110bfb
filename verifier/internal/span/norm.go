package span

import (
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// A normModulus is a prime just below 2^wordBits that does not divide lc(h).
type normModulus struct {
	wordField
	h residues
}

// norm returns |Res(h, u)|, for a number u ≠ 0 with integer coordinates. That is
// an integer, and the norm of u times a power of lc(h). It is found modulo enough
// primes to pass twice Hadamard's bound.
func (f *Field) norm(u exact.RatPoly) exact.Integer {
	n := f.degree()
	size := (u.Num.Degree()*f.squaredBits+n*f.squaredLength(u.Num).BitLen()+1)/2 - n*(u.Den.BitLen()-1)
	norm, product := exact.Zero, exact.One
	for i := 0; product.BitLen() < size+2; i++ {
		k := f.modulus(i)
		num, den := k.reduce(u.Num), f.Residue(u.Den, k.p)
		if len(num) < len(u.Num) || den == 0 {
			continue
		}
		if den != 1 {
			num = k.quotient(num, residues{den})
		}
		gap := k.resultant(slices.Clone(k.h), num) + k.p - f.Residue(norm, k.p)
		digit := gap * k.inverse(f.Residue(product, k.p)) % k.p
		norm, product = f.Add(norm, f.Mul(product, exact.FromInt(int64(digit)))), f.Mul(product, exact.FromInt(int64(k.p)))
	}
	if other := f.Sub(product, norm); other.Cmp(norm) < 0 {
		return other
	}
	return norm
}

func (f *Field) squaredLength(u exact.Poly) (sum exact.Integer) {
	for _, a := range u {
		sum = f.Add(sum, f.Mul(a, a))
	}
	return sum
}

// modulus is asked for each i in turn.
func (f *Field) modulus(i int) normModulus {
	p := uint64(1<<wordBits + 1)
	if i > 0 {
		p = f.moduli[i-1].p
	}
	for i == len(f.moduli) {
		p -= 2
		if f.Spend(1000); isPrime(p) && f.Residue(f.Poly.Lead(), p) != 0 {
			f.Hold(48 + 8*int64(len(f.Poly)))
			k := wordField{f.Checker, p}
			f.moduli = append(f.moduli, normModulus{k, k.reduce(f.Poly)})
		}
	}
	return f.moduli[i]
}

// trialBits bounds the primes of trial division.
const trialBits = 16

// A trialPrime is odd. It divides n exactly when n·inverse mod 2⁶⁴ ≤ most, and
// that is then the quotient.
type trialPrime struct{ p, inverse, most uint64 }

var trialPrimes = sync.OnceValue(func() (table []trialPrime) {
	for _, p := range primesUpTo(1 << trialBits)[1:] {
		inverse := p // right to 3 bits, and each step doubles that
		for range 5 {
			inverse *= 2 - p*inverse
		}
		table = append(table, trialPrime{p, inverse, math.MaxUint64 / p})
	}
	return table
})

func primesUpTo(bound uint64) (primes []uint64) {
	composite := make([]bool, bound+1)
	for p := uint64(2); p <= bound; p++ {
		if !composite[p] {
			primes = append(primes, p)
			for n := p * p; n <= bound; n += p {
				composite[n] = true
			}
		}
	}
	return primes
}

// isPrime is for an odd n with 1 < n < 2^wordBits.
func isPrime(n uint64) bool {
	for _, t := range trialPrimes() {
		if t.p*t.p > n {
			break
		} else if n*t.inverse <= t.most {
			return false
		}
	}
	return true
}

type primePower struct {
	p        uint64
	exponent int
}

// factor factors an odd n > 0, if its part above 2^trialBits is 1, a prime below
// 2^wordBits, or the square, fourth power, … of one. The next call overwrites the
// result.
func (f *Field) factor(n exact.Integer) (powers []primePower, ok bool) {
	powers, table := f.factorsSpace[:0], trialPrimes()
	for ; len(table) > 0 && n.BitLen() > 62; table = table[1:] {
		if p := table[0].p; f.Residue(n, p) == 0 {
			var exponent int
			exponent, n = f.Strip(n, exact.FromInt(int64(p)))
			powers = append(powers, primePower{p, exponent})
		}
	}
	if n.BitLen() <= 62 {
		rest, i := uint64(n.Int64()), 0
		for ; i < len(table) && table[i].p*table[i].p <= rest; i++ {
			if t := &table[i]; rest*t.inverse <= t.most {
				power := primePower{t.p, 0}
				for ; rest*t.inverse <= t.most; rest *= t.inverse {
					power.exponent++
				}
				powers = append(powers, power)
			}
		}
		f.Spend(2 * int64(i)) // afterwards, as it is at most 13,100
		n = exact.FromInt(int64(rest))
	}
	// n is now 1 or a prime, or has no prime factor below 2^trialBits.
	exponent := 1
	for ; n.BitLen() > wordBits && f.IsSquare(n); exponent *= 2 {
		n = exact.FromBig(new(big.Int).Sqrt(n.Big()))
	}
	if n != exact.One {
		powers = append(powers, primePower{uint64(n.Int64()), exponent})
	}
	f.factorsSpace = powers
	return powers, n.BitLen() <= wordBits
}
