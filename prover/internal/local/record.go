package local

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/lists"
)

// Record computes the values of an image.
func (image Image) Record() certificate.Image {
	values := pairings(image.Cover, image.Elements, func(value *uint64, bit int) { *value |= 1 << bit })
	recorded := certificate.Image{Values: Values(values), Constant: image.Constant}
	if image.Tests {
		recorded.Tests = image.Elements
	}
	return recorded
}

// Vectors returns the pairings of the elements with each sample of each patch.
func Vectors(cover Cover, elements []nf.Poly) [][]f2.Vec {
	return pairings(cover, elements, (*f2.Vec).Flip)
}

func pairings[V any](cover Cover, elements []nf.Poly, set func(value *V, bit int)) [][]V {
	patches := cover.Patches()
	values := lists.Map(patches, func(patch Patch) []V { return make([]V, len(patch)) })
	for bit, l := range elements {
		for i, signs := range cover.Pair(l) {
			for j, minus := range signs {
				if minus {
					set(&values[i][j], bit)
				}
			}
		}
	}
	return values
}

// Values returns, in increasing order, the union of the affine spans of the
// values that the samples of each patch take.
func Values(patches [][]uint64) []uint64 {
	var union []uint64
	for _, patch := range patches {
		span := patch[:1:1]
		for _, value := range patch[1:] {
			if !slices.Contains(span, value) {
				for _, known := range span {
					span = append(span, known^value^patch[0])
				}
			}
		}
		union = append(union, span...)
	}
	slices.Sort(union)
	return slices.Compact(union)
}

// ProvePrime returns the elliptic proof that p is prime, which is empty below 2⁶⁴.
func ProvePrime(s *pari.Session, p *big.Int) (proof []certificate.PrimeStep) {
	if p.IsUint64() {
		return nil
	}
	s.Scope(func() {
		steps := s.Call("primecert", s.Int(p))
		if steps.Type() != pari.TVec {
			s.Fail(fmt.Errorf("the probable prime %v is composite", p))
		}
		for _, step := range steps.Items() {
			n := step.At(0).Int()
			residue := func(g pari.Gen) *big.Int { return new(big.Int).Mod(g.Int(), n) }
			proof = append(proof, certificate.PrimeStep{
				T: step.At(1).Int(), S: step.At(2).Int(), A: residue(step.At(3)),
				X: residue(step.At(4).At(0)), Y: residue(step.At(4).At(1)),
			})
		}
	})
	return proof
}
