package field

import (
	"errors"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/local"
)

func (b *numberField) Record(images []local.Image) certificate.Places {
	places := certificate.Places{Field: &certificate.FieldData{Irreducible: local.ProveIrreducible(b.s, b.k.K.PrimitiveModulus()), Basis: b.ring.Basis()}}
	if len(images) > 0 && !images[0].Tests {
		places.Field.NormRoots = b.normRoots(images[0].Cover.(*cover).f, images[0].Elements)
	}
	for _, image := range slices.SortedFunc(slices.Values(images), b.compare) {
		c := image.Cover.(*cover)
		switch v := c.place.(type) {
		case *realPlace:
			embedding := &certificate.Embedding{Lower: v.v.Lower, Upper: v.v.Upper}
			places.Real = append(places.Real, certificate.RealPlace{Embedding: embedding, Image: image.Record(), Samples: c.realSamples})
		case *finitePlace:
			if n := len(places.Primes); n == 0 || places.Primes[n-1].P.Cmp(v.v.P) != 0 {
				places.Primes = append(places.Primes, certificate.Prime{P: v.v.P, Proof: local.ProvePrime(b.s, v.v.P)})
			}
			prime := &places.Primes[len(places.Primes)-1]
			ideal := &certificate.Ideal{Uniformizer: b.ring.Elem(v.v.Uniformizer), Generator: b.ring.Elem(v.v.Generator)}
			prime.Places = append(prime.Places, certificate.FinitePlace{Ideal: ideal, Image: image.Record(), Affine: c.affine, Infinity: c.infinity})
		}
	}
	return places
}

// compare puts the real places first, and then follows Real and Above.
func (b *numberField) compare(i, j local.Image) int {
	v, w := i.Cover.Place(), j.Cover.Place()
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
