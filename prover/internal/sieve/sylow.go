package sieve

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
)

// maxSylow bounds the Sylow subgroups that are listed element by element.
const maxSylow = 1 << 15

// maxExponent bounds the product of those that one prime uses.
const maxExponent = 1 << 28

// A sylow is the part at one prime l of the classes modulo p. The fields after
// power describe the subgroup that the generators give, once they are needed.
type sylow struct {
	l, power uint64 // power is the part of the order

	index     map[class]int32 // of each even element, in vectors
	vectors   []vector        // modulo power
	relations []vector
	forms     []form  // onto the cyclic factors
	logs      []int32 // the index of each shifted point, or −1
}

// factor lists the parts of the order that are small enough to use.
func (r *reduction) factor() bool {
	rest, product := r.order, uint64(1)
	for _, prime := range fp.Primes(maxSylow) {
		l, power := uint64(prime), uint64(1)
		if l*l > rest {
			l = rest
		}
		for rest > 1 && rest%l == 0 {
			rest, power = rest/l, power*l
		}
		if power > 1 && power <= maxSylow && product*power < maxExponent {
			product *= power
			r.sylows = append(r.sylows, &sylow{l: l, power: power})
		}
		if rest == 1 {
			break
		}
	}
	return len(r.sylows) > 0 && r.sylows[0].l == 2
}

// part returns the part at l, or nil.
func (r *reduction) part(l uint64) *sylow {
	for _, s := range r.sylows {
		if s.l == l {
			return s
		}
	}
	return nil
}

// tabulate lists the subgroup. labels writes r.evens on the generators.
func (r *reduction) tabulate(s *sylow, labels []vector) {
	if s.index != nil {
		return
	}
	k := len(labels)
	elements := []class{{}}
	s.index, s.vectors = map[class]int32{{}: 0}, []vector{make(vector, k)}
	for i, even := range r.evens {
		g, size := r.times(r.order/s.power, even), len(elements)
		for j := 0; ; j++ {
			next, log := r.add(elements[j], g), make(vector, k)
			for n := range log {
				log[n] = (s.vectors[j][n] + labels[i][n]) % s.power
			}
			if old, ok := s.index[next]; j%size == 0 && ok {
				for n := range log {
					log[n] = (log[n] + s.power - s.vectors[old][n]) % s.power
				}
				s.relations = append(s.relations, log)
				break
			}
			s.index[next] = int32(len(elements))
			elements, s.vectors = append(elements, next), append(s.vectors, log)
		}
	}
	r.work += 2000 + 150*int64(len(elements))
	s.forms = cyclicFactors(s.relations, k, s.power)
}

// size returns the order of the subgroup.
func (s *sylow) size() uint64 { return sizeOf(s.forms) }

// locate finds the points in the subgroup. Generator odd has odd degree.
func (r *reduction) locate(s *sylow, odd int) {
	if s.logs != nil {
		return
	}
	if r.shifted == nil {
		offset := r.add(r.classOf(r.pointPair(r.points[0])), r.negative(r.generators[odd]))
		for i := range r.points {
			r.shifted = append(r.shifted, r.add(r.difference(i), offset))
		}
	}
	s.logs = slices.Repeat([]int32{-1}, len(r.points))
	for i, a := range r.shifted {
		if j, ok := s.index[r.times(r.order/s.power, a)]; ok {
			s.logs[i] = j
		}
	}
}
