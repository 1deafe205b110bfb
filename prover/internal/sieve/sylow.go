package sieve

import (
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/lists"
)

// maxSylow bounds the Sylow subgroups that are listed element by element.
const maxSylow = 1 << 15

// maxExponent bounds the product of those that one prime uses.
const maxExponent = 1 << 28

// A sylow is the part at one prime l of the classes modulo p. The fields after
// power describe the subgroup that the generators give, once they are needed.
type sylow struct {
	l, power uint64 // power is the part of the order
	lifted   bool   // see addLiftedPart

	relations []vector
	forms     []form   // onto the cyclic factors
	logs      []vector // of each shifted point, or of each of its lifts, or nil if it lies outside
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

// describe finds the structure of the subgroup. labels writes r.evens on the
// generators.
func (r *reduction) describe(s *sylow, labels []vector) {
	switch {
	case s.relations != nil:
		return
	case s.lifted:
		s.relations = r.liftedRelations()
	default:
		_, s.relations = r.tabulate(s, labels)
	}
	s.forms = cyclicFactors(s.relations, len(labels), s.power)
}

// tabulate returns a vector for each even element of the subgroup, and its relations.
func (r *reduction) tabulate(s *sylow, labels []vector) (logs map[class]vector, relations []vector) {
	k := len(labels)
	elements := []class{{}}
	logs, vectors := map[class]vector{{}: make(vector, k)}, []vector{make(vector, k)}
	for i, even := range r.evens {
		g := r.times(r.order/s.power, even)
		for j := 0; len(relations) == i; j++ {
			next, log := r.add(elements[j], g), slices.Clone(vectors[j])
			addTimes(log, 1, labels[i], s.power)
			if old, ok := logs[next]; ok {
				addTimes(log, s.power-1, old, s.power)
				relations = append(relations, log)
			} else {
				logs[next], elements, vectors = log, append(elements, next), append(vectors, log)
			}
		}
	}
	r.work += 2000 + 150*int64(len(elements))
	return logs, relations
}

// size returns the order of the subgroup.
func (s *sylow) size() uint64 { return sizeOf(s.forms) }

// locate finds the points in the subgroups of some parts. Generator odd has odd degree.
func (r *reduction) locate(parts []*sylow, labels []vector, odd int) {
	var todo []*sylow
	for _, s := range parts {
		switch {
		case s.logs != nil:
		case s.lifted:
			s.logs = r.liftedLogs(odd)
		default:
			todo = append(todo, s)
		}
	}
	if len(todo) == 0 {
		return
	}
	if r.shifted == nil {
		offset := r.add(r.classOf(r.pointPair(r.points[0])), r.negative(r.generators[odd]))
		for i := range r.points {
			r.shifted = append(r.shifted, r.add(r.difference(i), offset))
		}
	}
	r.project(r.shifted, r.order/powerOf(todo), todo, labels)
}

// project sets the logs of the parts. Times n, the classes lie in their product. Halving the
// list shares most of the multiplications.
func (r *reduction) project(classes []class, n uint64, parts []*sylow, labels []vector) {
	classes = lists.Map(classes, func(a class) class { return r.times(n, a) })
	if len(parts) > 1 {
		low, high := parts[:len(parts)/2], parts[len(parts)/2:]
		r.project(classes, powerOf(high), low, labels)
		r.project(classes, powerOf(low), high, labels)
		return
	}
	logs, _ := r.tabulate(parts[0], labels)
	parts[0].logs = lists.Map(classes, func(a class) vector { return logs[a] })
}

func powerOf(parts []*sylow) uint64 {
	product := uint64(1)
	for _, s := range parts {
		product *= s.power
	}
	return product
}
