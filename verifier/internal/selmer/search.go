package selmer

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

// This file finds the classes that pass every cut, over any base field.

// A Cut is a condition on a product of generators: the sum of their images must
// be one of the values, which are increasing.
type Cut struct {
	Images []uint64 // one for each generator
	Values []uint64
}

// A product of generators has its image under each cut, and then its exponents,
// 64 to a word. The group law is exclusive or.
type product []uint64

// A stage of the search chooses a value at one cut. Its pivots have independent
// images there, in echelon form, and the image 0 at all earlier stages.
type stage struct {
	cut    int
	pivots []product
}

type search struct {
	*exact.Checker
	cuts   []Cut
	stages []stage
	kernel []product       // with the image 0 under every cut
	listed map[string]bool // the classes that the search has yet to meet
}

// CheckClasses checks that the classes are exactly the products of so many
// generators that pass every cut.
func CheckClasses(c *exact.Checker, generators int, cuts []Cut, classes []certificate.Class) {
	defer c.Restore(c.Memory)
	s := &search{Checker: c, cuts: cuts, listed: map[string]bool{}}
	for i, class := range classes {
		key := class.Exponents.Text(16)
		if s.listed[key] {
			exact.Reject(exact.KindClasses, "class %d is listed twice", i+1)
		}
		s.listed[key] = true
	}
	width := len(cuts) + (generators+63)/64
	c.Hold(8 * int64(width) * int64(generators+len(cuts)))
	for j := range generators {
		p := make(product, width)
		for i, cut := range cuts {
			p[i] = cut.Images[j]
		}
		p[len(cuts)+j/64] = 1 << (j % 64)
		s.kernel = append(s.kernel, p)
	}
	if origin := make(product, width); s.cutBySpans(origin) {
		s.plan()
		s.branch(origin, s.stages)
	}
	if len(s.listed) > 0 {
		exact.Reject(exact.KindClasses, "%d of the listed classes are not products of generators that pass every test", len(s.listed))
	}
}

// cutBySpans shrinks origin + kernel to the products whose image lies in the
// affine span of the values, at every cut. It reports whether any remain.
func (s *search) cutBySpans(origin product) bool {
	for i, cut := range s.cuts {
		if len(cut.Values) == 0 {
			return false
		}
		directions := exact.Span{}.With(cut.Values)
		image := func(p product) uint64 { return directions.Reduce(p[i]) }
		if !s.solve(origin, s.eliminate(image), image, directions.Reduce(cut.Values[0])) {
			return false
		}
	}
	return true
}

// eliminate shrinks the kernel to that of a linear map, and returns the pivots.
func (s *search) eliminate(image func(product) uint64) (pivots []product) {
	s.kernel = slices.DeleteFunc(s.kernel, func(p product) bool {
		if s.solve(p, pivots, image, 0) {
			return false
		}
		pivots = append(pivots, p)
		return true
	})
	return pivots
}

// solve adds pivots to p to give it the target image, and reports whether it could.
func (s *search) solve(p product, pivots []product, image func(product) uint64, target uint64) bool {
	s.Spend(int64(1+len(pivots)) * int64(60+len(p)))
	miss := image(p) ^ target
	for _, pivot := range pivots {
		if b := image(pivot); miss^b < miss {
			miss ^= b
			p.multiply(pivot)
		}
	}
	return miss == 0
}

func (p product) multiply(q product) {
	for i := range p {
		p[i] ^= q[i]
	}
}

// plan orders the cuts, each time taking the one that should branch least.
func (s *search) plan() {
	left, sparsity := make([]int, len(s.cuts)), make([]int, len(s.cuts))
	for i, cut := range s.cuts {
		left[i], sparsity[i] = i, len(exact.Span{}.With(cut.Values))-bits.Len(uint(len(cut.Values)))
	}
	for len(left) > 0 {
		best, least := 0, 1<<10
		for k, i := range left {
			s.Spend(50 * int64(1+len(s.kernel)))
			images := []uint64{0}
			for _, p := range s.kernel {
				images = append(images, p[i])
			}
			if growth := len(exact.Span{}.With(images)) - sparsity[i]; growth < least {
				best, least = k, growth
			}
		}
		i := left[best]
		left = slices.Delete(left, best, best+1)
		s.stages = append(s.stages, stage{i, s.eliminate(func(p product) uint64 { return p[i] })})
	}
}

// branch visits the survivors that agree with p at the stages already passed.
func (s *search) branch(p product, stages []stage) {
	if len(stages) == 0 {
		s.meet(p, s.kernel)
		return
	}
	here, values := stages[0], s.cuts[stages[0].cut].Values
	if len(here.pivots) == 0 {
		if s.Spend(60); rational.Holds(values, p[here.cut]) {
			s.branch(p, stages[1:])
		}
		return
	}
	q := make(product, len(p))
	for _, value := range values {
		copy(q, p)
		if s.solve(q, here.pivots, func(p product) uint64 { return p[here.cut] }, value) {
			s.branch(q, stages[1:])
		}
	}
}

// meet strikes p times the span of the kernel off the list. Each class is met
// once, so this ends within the length of the list.
func (s *search) meet(p product, kernel []product) {
	if len(kernel) > 0 {
		for range 2 {
			s.meet(p, kernel[1:])
			p.multiply(kernel[0])
		}
		return
	}
	s.Spend(500 + 100*int64(len(p)))
	exponents := new(big.Int)
	for _, word := range slices.Backward(p[len(s.cuts):]) {
		exponents.Or(exponents.Lsh(exponents, 64), new(big.Int).SetUint64(word))
	}
	key := exponents.Text(16)
	if !s.listed[key] {
		exact.Reject(exact.KindClasses, "the class with the exponents 0x%s passes every test, and is not listed", key)
	}
	delete(s.listed, key)
}
