// Package local studies y² = f(x) over the completions of the base field: it
// covers the points by discs, and pairs them with elements of k[x]/(f).
package local

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
)

// A Base is a base field with its places. It lives inside the PARI session that
// made it, and cancelling that session stops its methods.
type Base interface {
	Field() nf.Field
	// Real returns the real places, in increasing order of the image of a.
	Real() []Place
	// Above returns the places above the prime p, always in the same order.
	Above(p *big.Int) []Place
	// Record returns the certificate's local data for the given images, which
	// may come in any order. It proves each prime prime.
	Record(images []Image) certificate.Places
}

// Places returns the real places, and then those above the primes.
func Places(base Base, primes []*big.Int) []Place {
	places := slices.Clone(base.Real())
	for _, p := range primes {
		places = append(places, base.Above(p)...)
	}
	return places
}

// A Place is a real or finite place of the base field.
type Place interface {
	// String is "real" or the prime over Q, and names the place over k.
	String() string
	// Prime returns the residue characteristic, or nil for a real place.
	Prime() *big.Int
	// Class returns the coordinates of a non-zero u in the multiplicative group
	// of the completion modulo squares.
	Class(u nf.Elem) f2.Vec
	// Cover covers the points of y² = f, for a squarefree f with integer
	// coordinates.
	Cover(f nf.Poly) Cover
}

// A Cover accounts for all points of a curve over one completion.
type Cover interface {
	Place() Place
	// Patches is empty exactly when there are no points.
	Patches() []Patch
	// Pair returns the pairing of l, which is prime to f, with the sample x of a
	// patch: true if the Hilbert symbols (l, x − θ) have the product −1. It
	// returns one answer for each sample of each patch.
	Pair(l nf.Poly) [][]bool
}

// A Patch is a list of x-coordinates at which f is a non-zero square in the
// completion. The classes of x − θ on the curve are the union, over the
// patches, of the affine spans of the classes of their samples, exactly; for
// even degree, modulo scalars. Most patches have one sample.
type Patch []nf.Elem

// An Image asks for the values that the points of a cover take on elements.
type Image struct {
	Cover    Cover
	Elements []nf.Poly
	// Tests is true if the certificate lists the elements at this place, as a
	// Selmer claim does.
	Tests bool
	// Witnesses, over a number field, may stand in for all of the above. They are the x of
	// points at Place.
	Witnesses []nf.Elem
	Place     Place
	// Constant stands in for the discs, if Cover has only samples.
	Constant *certificate.Constant
}
