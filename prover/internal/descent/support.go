package descent

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A support is a set S of finite places of k, which holds those above 2.
type support struct {
	primes []*big.Int // below the places, in increasing order
	// marker is an algebraic integer. Of the places above the primes, S has those
	// that divide it, or all if it is zero.
	marker nf.Elem
}

// with adds all the places above p.
func (set support) with(k nf.Field, p *big.Int) support {
	return support{zx.Union(set.primes, []*big.Int{p}), k.Mul(set.marker, nf.Int(p))}
}

// in returns the completions of f above S, given the image of the marker.
func (set support) in(f *field, marker func(nf.Elem) pari.Gen) []*completion {
	list := f.completionsOver(set.primes)
	if len(set.marker) == 0 {
		return list
	}
	x := marker(set.marker)
	return slices.DeleteFunc(list, func(c *completion) bool { return !c.marked(x) })
}

// cheapFirst lists nil for the real places, the odd primes, and then 2.
func cheapFirst(primes []*big.Int) []*big.Int {
	return slices.Concat([]*big.Int{nil}, primes[1:], primes[:1])
}

func containsPrime(primes []*big.Int, p *big.Int) bool {
	return slices.ContainsFunc(primes, func(q *big.Int) bool { return q.Cmp(p) == 0 })
}
