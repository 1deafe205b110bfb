package field

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/kv"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/local"
)

// maxDiscs bounds the memory of a cover. One above 2 has about 2·4^f discs
// for the residue degree f, and a certificate holds fewer than this.
const maxDiscs = 1 << 19

// ErrCoverTooLarge is wrapped by the error with which such a cover fails its
// session.
var ErrCoverTooLarge = errors.New("the local points are past the limit of what can be listed")

// Cover follows the rules of certificate.DiscKind. It remembers the last cover,
// since a descent and its certificate both ask for it.
func (p *finitePlace) Cover(f nf.Poly) local.Cover {
	if p.last == nil || !nf.PolyEqual(p.last.f, f) {
		p.last = p.cover(f, false)
	}
	return p.last
}

// cover is Cover. With onePoint it stops at the first point, and so the result
// is complete only if it is empty.
func (p *finitePlace) cover(f nf.Poly, onePoint bool) *cover {
	ring := p.base.ring
	c := &cover{base: p.base, place: p, at: p.v, f: f, onePoint: onePoint}
	affine := disc{cover: c, ring: ring, v: p.v, centre: ring.Small(0), radius: ring.Small(1), h: ring.Integral(f)}
	c.affine = affine.account()

	infinity := affine
	infinity.reversed, infinity.h = true, slices.Clone(affine.h)
	if len(f)%2 == 0 {
		infinity.h = append(infinity.h, ring.Small(0))
	}
	slices.Reverse(infinity.h)
	c.infinity = infinity.child(ring.Small(0)).account()
	return c
}

// A disc is the set of centre + radius·t for integral t, where radius is
// π^depth. These are values of x or, if reversed, of 1/x. Its polynomial is
// g(t) = h(radius·t), up to a square.
type disc struct {
	cover          *cover
	ring           *kv.Ring
	v              *kv.Prime
	reversed       bool
	centre, radius kv.Int
	depth          int
	h              kv.Poly
}

// child returns the disc t ≡ r.
func (d disc) child(r kv.Int) disc {
	step := d.ring.Mul(d.radius, r)
	d.centre, d.h = d.centre.Add(step), d.ring.Shift(d.h, step)
	d.radius, d.depth = d.ring.Mul(d.radius, d.v.Uniformizer), d.depth+1
	return d
}

// coefficient returns gᵢ.
func (d disc) coefficient(i int) kv.Int { return d.ring.Mul(d.h[i], d.ring.Pow(d.radius, i)) }

// account applies the first rule that fits, and adds the patches of the disc to
// the cover.
func (d disc) account() certificate.Disc {
	if d.cover.base.s.Check(); d.cover.done() {
		return certificate.Disc{}
	}
	valuations := make([]int, len(d.h))
	for i, c := range d.h {
		valuations[i] = d.v.Valuation(c) + i*d.depth
	}
	w := d.v.Four()
	if c := slices.Min(valuations[1:]) - valuations[0]; c >= 1 {
		if !d.v.IsSquareTo(d.v.Class(d.h[0]), c) {
			return certificate.Disc{Kind: certificate.Void}
		}
		if risesFasterThan(valuations, w) {
			return d.leaf(d.ring.Small(0))
		}
	}
	// If g₁ outweighs the later terms, g takes every value in g₀ + g₁·O by Hensel's
	// lemma. The disc is not void, so one of these is a square.
	if d.cover.onePoint && risesFasterThan(valuations[1:], 0) {
		d.cover.promised = true
		return certificate.Disc{}
	}
	if valuations[0] >= valuations[1] && risesFasterThan(valuations[1:], w) {
		return d.leaf(d.nearRoot(valuations[1]))
	}
	if !d.v.IsDyadic() {
		return d.factored(valuations)
	}
	return d.split()
}

func (d disc) split() certificate.Disc {
	if d.cover.discs += 1 << d.v.F; d.cover.discs > maxDiscs && !d.cover.onePoint {
		d.cover.base.s.Fail(fmt.Errorf("%w: more than %d discs at the prime %v", ErrCoverTooLarge, maxDiscs, d.cover.place))
	}
	node := certificate.Disc{Kind: certificate.Split}
	for number := int64(0); number < 1<<d.v.F && !d.cover.done(); number++ {
		node.Children = append(node.Children, d.child(d.v.Residue(big.NewInt(number))).account())
	}
	return node
}

// risesFasterThan reports whether valuations[i] > valuations[0] + i·w for i ≥ 1.
func risesFasterThan(valuations []int, w int) bool {
	if valuations[0] >= kv.Infinite {
		return false
	}
	for i := 1; i < len(valuations); i++ {
		if valuations[i] <= valuations[0]+i*w {
			return false
		}
	}
	return true
}

func (d disc) leaf(t kv.Int) certificate.Disc {
	t, x := d.sample(t)
	d.cover.samples = append(d.cover.samples, []kv.Point{x})
	return certificate.Disc{Kind: certificate.Leaf, Sample: d.ring.Elem(t)}
}

// sample returns t and its x. If that is infinite, it first moves t by
// π^(w+2), which is too little to change the class of g(t).
func (d disc) sample(t kv.Int) (kv.Int, kv.Point) {
	z := d.centre.Add(d.ring.Mul(d.radius, t))
	switch {
	case !d.reversed:
		return t, kv.NewPoint(d.v, z, d.ring.Small(1))
	case z.IsZero():
		return d.sample(t.Add(d.ring.Pow(d.v.Uniformizer, d.v.Four()+2)))
	}
	return t, kv.NewPoint(d.v, d.ring.Small(1), z)
}

// nearRoot returns a t at which g is a non-zero square, on a disc with one root,
// where g₁ has the given valuation. There g maps the integers onto the
// multiples of g₁, so g(t) can be steered digit by digit to an even power of π.
func (d disc) nearRoot(slope int) kv.Int {
	ring, pi := d.ring, d.v.Uniformizer
	even := slope + slope%2
	target, g1 := ring.Pow(pi, even), d.coefficient(1)
	for t := ring.Small(0); ; {
		miss := target.Sub(ring.Eval(d.h, ring.Mul(d.radius, t)))
		valuation := d.v.Valuation(miss)
		if valuation > even+d.v.Four() {
			return t
		}
		unit := ring.Pow(pi, valuation-slope)
		t = t.Add(ring.Mul(unit, d.v.Ratio(miss, ring.Mul(unit, g1))))
	}
}
