package units

import (
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
)

// firstCharacter is odd, and above every large prime.
const firstCharacter = largePrimeRatio*largestBound + 1

// characters are quadratic characters at ideals of degree 1 that no relation has.
type characters struct {
	last   uint64 // the last prime that was tried
	ideals []*ideal
	values []f2.Vec // by relation; nil until they are needed
}

// add takes in more characters.
func (cs *characters) add(c *collector, count int) {
	cs.last = max(cs.last, firstCharacter)
	for goal := len(cs.ideals) + count; len(cs.ideals) < goal; {
		cs.last = nextPrime(cs.last)
		k := fp.New(cs.last)
		if c.s.Check(); k.Int(c.awkward) == 0 || k.Int(c.frame.polys.denominator) == 0 {
			continue
		}
		// Conjugate ideals may share their characters on much of the group.
		roots := k.Roots(k.Poly(c.pol))
		for _, root := range roots[:min(len(roots), 2)] {
			i := newIdeal(k, 1)
			i.forms = [][]uint64{c.frame.polys.at(k, root)}
			for j, value := range i.forms[0] {
				i.forms[0][j] = k.Mul(value, k.Int(c.frame.polys.denominator))
			}
			cs.ideals = append(cs.ideals, i)
		}
	}
	clear(cs.values)
	c.found = f2.Span{}
	for _, product := range c.kernel {
		c.found.Add(cs.of(c.relations, product))
	}
}

// nextPrime returns the least prime above an odd n.
func nextPrime(n uint64) uint64 {
	for n += 2; !fp.IsPrime(n); {
		n += 2
	}
	return n
}

// of returns the characters of a product of relations.
func (cs *characters) of(relations []*relation, product f2.Vec) (sum f2.Vec) {
	cs.values = append(cs.values, make([]f2.Vec, len(relations)-len(cs.values))...)
	for id := range product.Ones {
		if cs.values[id] == nil {
			cs.values[id] = make(f2.Vec, len(cs.ideals)/64+1)
			for j, i := range cs.ideals {
				switch fp.Jacobi(i.value(i.forms[0], relations[id].x), i.k.P) {
				case -1:
					cs.values[id].Flip(j)
				case 0: // only an ideal that coverUpTo could not write gets here
					panic(errScarce)
				}
			}
		}
		sum.Add(cs.values[id])
	}
	return sum
}
