// Package field is package local over a number field.
package field

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/kv"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/local/rational"
)

// NewBase returns the Base for k.
func NewBase(s *pari.Session, k *parinf.Field) local.Base {
	if k.K.IsQ() {
		return rational.Q(s)
	}
	b := &numberField{s: s, k: k, ring: kv.NewRing(s, k), above: map[string][]local.Place{}, chains: map[chainKey][]kv.Poly{}}
	b.real = lists.Map(b.ring.Reals(), func(v *kv.Real) local.Place { return &realPlace{b, v} })
	return b
}

// A numberField is a number field other than Q.
type numberField struct {
	s      *pari.Session
	k      *parinf.Field
	ring   *kv.Ring
	real   []local.Place
	above  map[string][]local.Place
	chains map[chainKey][]kv.Poly
}

func (b *numberField) Field() nf.Field { return b.k.K }

func (b *numberField) Real() []local.Place { return b.real }

func (b *numberField) Above(p *big.Int) []local.Place {
	key := string(p.Bytes())
	if b.above[key] == nil {
		for _, v := range b.ring.Above(new(big.Int).Set(p)) {
			b.above[key] = append(b.above[key], &finitePlace{base: b, v: v})
		}
	}
	return b.above[key]
}

func (b *numberField) class(at kv.Completion, u nf.Elem) f2.Vec {
	return f2.Vec{uint64(at.Class(b.ring.Integral(nf.Poly{u})[0]))}
}

// A finitePlace is a finite place of a number field.
type finitePlace struct {
	base *numberField
	v    *kv.Prime
	last *cover
}

// String gives generators of the ideal, as in "(13, a + 4)" or "(3)", as the
// verifier does.
func (p *finitePlace) String() string {
	if uniformizer := nf.Format(p.base.ring.Elem(p.v.Uniformizer)); uniformizer != p.v.P.String() {
		return fmt.Sprintf("(%v, %s)", p.v.P, uniformizer)
	}
	return fmt.Sprintf("(%v)", p.v.P)
}

func (p *finitePlace) Prime() *big.Int { return p.v.P }

func (p *finitePlace) Class(u nf.Elem) f2.Vec { return p.base.class(p.v, u) }

// A realPlace is a real place of a number field.
type realPlace struct {
	base *numberField
	v    *kv.Real
}

// String gives an interval that holds the image of a and none of its
// conjugates, as in "real (0 < a < 2)".
func (p *realPlace) String() string {
	return fmt.Sprintf("real (%s < a < %s)", p.v.Lower.RatString(), p.v.Upper.RatString())
}

func (p *realPlace) Prime() *big.Int { return nil }

func (p *realPlace) Class(u nf.Elem) f2.Vec { return p.base.class(p.v, u) }

func (b *numberField) Record(images []local.Image) certificate.Places {
	places := certificate.Places{Field: &certificate.FieldData{Irreducible: local.ProveIrreducible(b.s, b.k.K.PrimitiveModulus()), Basis: b.ring.Basis()}}
	if len(images) > 0 && !images[0].Tests && images[0].Cover != nil {
		places.Field.NormRoots = b.normRoots(images[0].Cover.(*cover).f, images[0].Elements)
	}
	for _, image := range slices.SortedFunc(slices.Values(images), b.compare) {
		c, recorded := new(cover), certificate.Image{Witnesses: image.Witnesses}
		if image.Cover != nil {
			c, recorded = image.Cover.(*cover), image.Record()
		}
		switch v := placeOf(image).(type) {
		case *realPlace:
			embedding := &certificate.Embedding{Lower: v.v.Lower, Upper: v.v.Upper}
			places.Real = append(places.Real, certificate.RealPlace{Embedding: embedding, Image: recorded, Samples: c.realSamples})
		case *finitePlace:
			if n := len(places.Primes); n == 0 || places.Primes[n-1].P.Cmp(v.v.P) != 0 {
				places.Primes = append(places.Primes, certificate.Prime{P: v.v.P, Proof: local.ProvePrime(b.s, v.v.P)})
			}
			prime := &places.Primes[len(places.Primes)-1]
			ideal := &certificate.Ideal{Uniformizer: b.ring.Elem(v.v.Uniformizer), Generator: b.ring.Elem(v.v.Generator)}
			prime.Places = append(prime.Places, certificate.FinitePlace{Ideal: ideal, Image: recorded, Affine: c.affine, Infinity: c.infinity})
		}
	}
	return places
}

func placeOf(image local.Image) local.Place {
	if image.Cover != nil {
		return image.Cover.Place()
	}
	return image.Place
}

// compare puts the real places first, and then follows Real and Above.
func (b *numberField) compare(i, j local.Image) int {
	v, w := placeOf(i), placeOf(j)
	switch p, q := v.Prime(), w.Prime(); {
	case p == nil && q == nil:
		return slices.Index(b.real, v) - slices.Index(b.real, w)
	case p == nil:
		return -1
	case q == nil:
		return 1
	case p.Cmp(q) != 0:
		return p.Cmp(q)
	default:
		return slices.Index(b.Above(p), v) - slices.Index(b.Above(p), w)
	}
}

func (b *numberField) normRoots(f nf.Poly, elements []nf.Poly) (roots []certificate.Number) {
	for _, l := range elements {
		root, ok := b.k.Sqrt(b.k.Norm(f, l))
		if !ok {
			b.s.Fail(errors.New("an element of the proof has a norm that is not a square"))
		}
		roots = append(roots, root)
	}
	return roots
}
