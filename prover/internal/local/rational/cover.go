package rational

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local"
)

// A Cover is a local.Cover over a completion of Q.
type Cover struct {
	place            *Place
	f                zx.Poly
	samples          []sample
	ends             []int // patch i is samples[ends[i-1]:ends[i]]
	affine, infinity certificate.Disc
}

// A sample is x = a/b, with b ≠ 0.
type sample struct{ a, b *big.Int }

func (x sample) rat() *big.Rat { return new(big.Rat).SetFrac(x.a, x.b) }

// A disc is t ↦ centre + radius·t, in x or, if inverted, in z = 1/x. On it the
// curve is y² = g(t).
type disc struct {
	g              zx.Poly
	centre, radius *big.Int
	inverted       bool
}

var zero, one = big.NewInt(0), big.NewInt(1)

// CoverInts is Cover for a polynomial over Z.
func (v *Place) CoverInts(f zx.Poly) *Cover {
	c := &Cover{place: v, f: f}
	if v.p == nil {
		for _, x := range PositiveIntervals(v.s, f) {
			c.addPatch(sample{x.Num(), x.Denom()})
		}
		return c
	}
	c.affine = c.visit(disc{f, zero, one, false})
	c.infinity = c.visit(disc{zx.Reverse(f, len(f)&^1), zero, one, true}.child(zero, v.p))
	return c
}

// Place implements local.Cover.
func (c *Cover) Place() local.Place { return c.place }

// Empty reports whether the curve has no point over the completion.
func (c *Cover) Empty() bool { return len(c.samples) == 0 }

// Samples returns the number of samples in all patches.
func (c *Cover) Samples() int { return len(c.samples) }

// Patches implements local.Cover.
func (c *Cover) Patches() []local.Patch {
	return ByPatch(c, local.Patch(lists.Map(c.samples, func(x sample) nf.Elem { return nf.Rat(x.rat()) })))
}

// ByPatch cuts a list with one entry for each sample of c into its patches.
func ByPatch[S ~[]T, T any](c *Cover, entries S) []S {
	patches, start := make([]S, len(c.ends)), 0
	for i, end := range c.ends {
		patches[i], start = entries[start:end:end], end
	}
	return patches
}

func (c *Cover) addPatch(samples ...sample) {
	c.samples = append(c.samples, samples...)
	c.ends = append(c.ends, len(c.samples))
}

func (d disc) at(t *big.Int) *big.Int {
	x := new(big.Int).Mul(d.radius, t)
	return x.Add(x, d.centre)
}

func (d disc) child(residue, p *big.Int) disc {
	return disc{zx.Shift(d.g, residue, p), d.at(residue), new(big.Int).Mul(d.radius, p), d.inverted}
}

// sample returns the x at t. The point at infinity has no x, so it gives way to
// the nearby t + p, which the caller knows to have the same class.
func (d disc) sample(t, p *big.Int) sample {
	x := d.at(t)
	if !d.inverted {
		return sample{x, one}
	}
	if x.Sign() == 0 {
		x.Mul(d.radius, p)
	}
	return sample{one, x}
}

// visit applies the first rule of certificate.DiscKind that fits the disc.
func (c *Cover) visit(d disc) certificate.Disc {
	v := c.place
	v.s.Check()
	w := 0
	if v.dyadic() {
		w = 2
	}
	// The least of v(gᵢ), of v(gᵢ) − i·w, and of the latter for i ≥ 2.
	v0, v1, least, tail := v.valuation(d.g[0]), v.valuation(d.g[1]), infinite, infinite
	for i := 2; i < len(d.g); i++ {
		v.s.Check()
		vi := v.valuation(d.g[i])
		least, tail = min(least, vi), min(tail, vi-i*w)
	}
	least = min(least, v1)
	switch {
	case least > v0 && v.void(d.g[0], least-v0):
		return certificate.Disc{Kind: certificate.Void}
	case min(tail, v1-w) > v0:
		c.addPatch(d.sample(zero, v.p))
		return certificate.Disc{Kind: certificate.Leaf}
	case v0 >= v1 && tail > v1-w:
		t := v.nearRoot(d, v1)
		c.addPatch(d.sample(t, v.p))
		return certificate.Disc{Kind: certificate.Leaf, Sample: nf.Int(t)}
	case v.dyadic():
		children := []certificate.Disc{c.visit(d.child(zero, v.p)), c.visit(d.child(one, v.p))}
		return certificate.Disc{Kind: certificate.Split, Children: children}
	}
	return c.visitFactored(d, min(v0, least))
}

// void reports whether the first digits of n show that it is no square.
func (v *Place) void(n *big.Int, digits int) bool {
	known := class(7)
	if v.dyadic() && digits < 3 {
		known = 1<<digits - 1
	}
	return v.class(n)&known != 0
}

// nearRoot returns a t at which g is a non-zero square, on a disc with one root
// ρ. There g(t) is g₁·(t − ρ) times a square, so t − ρ needs the class of g₁.
func (v *Place) nearRoot(d disc, v1 int) *big.Int {
	t, step := new(big.Int), one
	if v1%2 == 1 && !v.dyadic() {
		power := new(big.Int).Exp(v.p, big.NewInt(int64(v1)), nil)
		t.ModInverse(t.Quo(d.g[1], power), v.p)
		t.Mul(t, power.Quo(d.g[0], power))
		t.Mod(t.Neg(t), v.p)
		step = v.p
	}
	for ; ; t.Add(t, step) {
		y := zx.Eval(d.g, t)
		if y.Sign() != 0 && v.class(y) == 0 && !(d.inverted && d.at(t).Sign() == 0) {
			return t
		}
	}
}
