package field

import (
	"errors"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
)

func (b *numberField) Record(images []local.Image) certificate.Places {
	places := certificate.Places{Field: &certificate.FieldData{Irreducible: b.irreducibility(), Basis: b.ring.Basis()}}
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

// cofactorPrimeBound is ample: a small cofactor only shortens the search, apart
// from the primes up to the degree, which can divide every value.
const cofactorPrimeBound = 1000

// irreducibility finds a value of the field polynomial that is almost prime.
func (b *numberField) irreducibility() certificate.Irreducibility {
	m := b.k.K.PrimitiveModulus()
	if zx.Lead(m).Sign() < 0 {
		m = zx.Scale(m, big.NewInt(-1))
	}
	bound := rootBound(m)
	for slack := int64(1); ; slack++ {
		at := new(big.Int).Add(bound, big.NewInt(slack))
		value := zx.Eval(m, at)
		prime := withoutPrimes(value, fp.Primes(int(min(slack, cofactorPrimeBound))))
		cofactor := value.Quo(value, prime)
		if b.s.Check(); cofactor.Cmp(big.NewInt(slack)) <= 0 && b.s.IsProbablePrime(prime) {
			return certificate.Irreducibility{At: at, Cofactor: cofactor, Proof: local.ProvePrime(b.s, prime)}
		}
	}
}

// withoutPrimes returns the part of a positive n that is prime to the primes.
func withoutPrimes(n *big.Int, primes []uint32) *big.Int {
	n = new(big.Int).Set(n)
	for _, p := range primes {
		for field := fp.New(uint64(p)); field.Int(n) == 0; {
			n.Quo(n, big.NewInt(int64(p)))
		}
	}
	return n
}

// rootBound returns the least positive R with mₙRⁿ > Σ |mᵢ|Rⁱ, over i < n.
func rootBound(m zx.Poly) *big.Int {
	excess := zx.Clone(m)
	for _, c := range excess[:len(m)-1] {
		c.Neg(c.Abs(c))
	}
	below := new(big.Int) // the greatest R that fails, found bit by bit
	for bit := zx.BitLen(m) + 1; bit >= 0; bit-- {
		if zx.Eval(excess, below.SetBit(below, bit, 1)).Sign() > 0 {
			below.SetBit(below, bit, 0)
		}
	}
	return below.Add(below, big.NewInt(1))
}
