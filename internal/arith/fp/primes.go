package fp

import (
	"math/bits"
	"slices"
	"sync/atomic"
)

type primeTable struct {
	bound  int
	primes []uint32
}

var sieved atomic.Pointer[primeTable]

// Primes returns the primes up to bound, 2 included. The slice is shared, and
// must not be modified.
func Primes(bound int) []uint32 {
	table := sieved.Load()
	if table == nil || table.bound < bound {
		table = sieve(max(2*bound, 4096))
		sieved.Store(table)
	}
	n, _ := slices.BinarySearch(table.primes, uint32(bound+1))
	return table.primes[:n:n]
}

func sieve(bound int) *primeTable {
	table := &primeTable{bound, []uint32{2}}
	composite := make([]bool, bound/2+1)
	for p := 3; p <= bound; p += 2 {
		if composite[p/2] {
			continue
		}
		table.primes = append(table.primes, uint32(p))
		for m := p * p; m <= bound; m += 2 * p {
			composite[m/2] = true
		}
	}
	return table
}

// IsPrime reports whether an odd n, above 61 and below MaxPrime, is prime. No
// composite of that size is a strong probable prime to the bases 2, 7 and 61.
func IsPrime(n uint64) bool {
	k, twos := New(n), bits.TrailingZeros64(n-1)
	for _, base := range [...]uint64{2, 7, 61} {
		power := uint64(1)
		for e := n >> twos; e > 0; e, base = e>>1, k.Mul(base, base) {
			if e&1 == 1 {
				power = k.Mul(power, base)
			}
		}
		passes := power == 1
		for range twos {
			passes, power = passes || power == n-1, k.Mul(power, power)
		}
		if !passes {
			return false
		}
	}
	return true
}
