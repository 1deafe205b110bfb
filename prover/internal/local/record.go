package local

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/pari"
)

// recordImage computes the values of an image.
func recordImage(image Image) certificate.Image {
	patches := image.Cover.Patches()
	values := make([][]uint64, len(patches))
	for i, patch := range patches {
		values[i] = make([]uint64, len(patch))
	}
	for bit, l := range image.Elements {
		for i, pairings := range image.Cover.Pair(l) {
			for j, minus := range pairings {
				if minus {
					values[i][j] |= 1 << bit
				}
			}
		}
	}
	recorded := certificate.Image{Values: Values(values)}
	if image.Tests {
		recorded.Tests = image.Elements
	}
	return recorded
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

// provePrime returns the elliptic proof that p is prime, which is empty below 2⁶⁴.
func provePrime(s *pari.Session, p *big.Int) (proof []certificate.PrimeStep) {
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
