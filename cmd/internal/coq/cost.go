package coq

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
)

const (
	// maxSeconds bounds the estimate of the time that coqc takes.
	maxSeconds = 60
	// maxDepth is well below max_depth in proof/Local.v, as the checker's discs are
	// finer than those that are counted here.
	maxDepth = 1000
	// maxPencil bounds the degree of a model whose elements need pencils. Past it, the
	// hints would take minutes to find, and then be refused.
	maxPencil = 42
)

// A cost counts the checker's work. Coq's integers are lists of bits, so a product
// or a division takes as many steps as there are pairs of bits.
type cost struct {
	bits      float64 // of the hints, which Coq must read
	decimals  float64 // reading the equation, which is in decimal
	products  float64 // the identities between minors
	powers    float64 // roots and Pratt's certificates
	discs     float64
	intervals float64
	sums      float64
	depth     int
}

// seconds weighs the counts. The weights are fitted to CPU times of coqc.
func (c cost) seconds() float64 {
	return c.bits*1.5e-4 + c.decimals*1e-7 + c.products*3e-9 + c.powers*7e-8 + c.discs*1e-9 + c.intervals*1.3e-8 + c.sums*1e-5
}

// affordable refuses hints that would keep coqc busy for minutes, or make it give up.
func (h *hints) affordable(claim *certificate.NoPoints) error {
	c := h.cost(claim)
	if c.depth > maxDepth {
		return fmt.Errorf("the proof cuts a disc more than %d times, which is the limit for Coq", maxDepth)
	} else if c.seconds() > maxSeconds {
		return fmt.Errorf("the checker in Coq would take about %.0f seconds on this proof, and the limit is %d", c.seconds(), maxSeconds)
	}
	return nil
}

func (h *hints) cost(claim *certificate.NoPoints) (c cost) {
	forms := []form{h.model}
	_, content := zx.Primitive(zx.Trim(h.model))
	c.bits = h.model.bits()
	c.decimals = h.integral.bits() * float64(zx.BitLen(h.integral))
	for _, l := range slices.Concat(h.elements...) {
		forms = append(forms, l.odd, l.even)
		c.bits += l.other.bits() + l.bezout[2].bits()
		c.products += l.other.bits() * (l.other.bits() + l.bezout[2].bits())
	}
	for _, p := range h.places {
		c.sums += float64(uint64(1) << min(len(h.elements), 40))
		if p.Sign() == 0 {
			for _, f := range forms {
				c.addReal(zx.Trim(f), 0)
				c.addReal(zx.Shift(zx.Trim(f), new(big.Int), big.NewInt(-1)), 0)
			}
			continue
		}
		b := float64(p.BitLen())
		searched := forms
		if exponent, _ := zx.Remove(content, p); exponent%2 == 1 {
			searched = forms[:1]
		}
		for _, f := range searched {
			c.powers += b * b * b * float64(len(f)*len(f))
		}
		for _, f := range forms { // A form has about one root, where every form is looked at.
			c.discs += float64(len(forms)) * f.discCost(b, 0)
		}
		for _, prime := range claim.Places.Primes {
			if prime.P.Cmp(p) == 0 {
				c.addDiscs(forms, b, 0, prime.Places[0].Affine, prime.Places[0].Infinity)
			}
		}
	}
	return c
}

func (f form) bits() (n float64) {
	for _, a := range f {
		n += float64(a.BitLen() + 8)
	}
	return n
}

// discCost is the work on f for one disc, at a prime of b bits.
func (f form) discCost(b float64, depth int) float64 {
	n := float64(len(f))
	size := f.bits()/n + float64(depth+1)*n*b/2
	return n * size * (n*b + size)
}

// addDiscs follows the certificate's discs, which stand for the checker's.
func (c *cost) addDiscs(forms []form, b float64, depth int, discs ...certificate.Disc) {
	for _, d := range discs {
		c.depth = max(c.depth, depth)
		for _, f := range forms {
			c.discs += f.discCost(b, depth)
		}
		c.addDiscs(forms, b, depth+1, d.Children...)
	}
}

// addReal halves the positive numbers as proof/Real.v does, until Descartes's rule
// leaves at most one root of f.
func (c *cost) addReal(f zx.Poly, depth int) {
	c.depth = max(c.depth, depth)
	c.intervals += float64(len(f)) * form(f).bits()
	signs := slices.Compact(lists.Map(f, func(a *big.Int) bool { return a.Sign() > 0 }))
	if len(signs) > 2 && c.depth <= maxDepth && c.seconds() <= maxSeconds {
		c.addReal(zx.Shift(f, big.NewInt(1), big.NewInt(2)), depth+1)
		c.addReal(zx.Shift(zx.Reverse(f, len(f)-1), big.NewInt(1), big.NewInt(2)), depth+1)
	}
}
