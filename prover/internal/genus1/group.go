package genus1

import (
	"errors"
	"math/bits"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/prover/internal/quartic"
	"github.com/twocover/twocover/prover/internal/strategy"
)

var errNoGroup = errors.New("the Selmer classes do not form a group")

// arrange orders the Selmer classes of Y² = r so that their indices add by XOR.
// The earliest classes that are independent become the basis.
func (k field) arrange(r nf.Poly, classes []strategy.SelmerClass) ([]strategy.SelmerClass, error) {
	// The classes are a coset: the group consists of their products with the
	// class of the origin, which is the leading coefficient.
	elements := make([]nf.Poly, len(classes))
	for i, class := range classes {
		elements[i] = k.K.PolyScale(class.Delta, nf.Lead(r))
	}
	vectors, ok := quartic.Characters(k.s, k.Field, r, elements, func(vectors []f2.Vec, _ int) bool { return distinct(vectors) })
	var basis f2.Span
	for _, v := range vectors {
		if !basis.Contains(v) {
			basis.Add(v)
		}
	}
	if !ok || len(classes) == 0 || log2(len(classes)) != basis.Dim() {
		return nil, errNoGroup
	}
	arranged := make([]strategy.SelmerClass, len(classes))
	for i, v := range vectors {
		_, combination := basis.Reduce(v)
		index := 0
		for bit := range combination.Ones {
			index |= 1 << bit
		}
		arranged[index] = classes[i]
	}
	return arranged, nil
}

func distinct(vectors []f2.Vec) bool {
	seen := map[string]bool{}
	for _, v := range vectors {
		seen[v.Key()] = true
	}
	return len(seen) == len(vectors)
}

// log2 returns the largest n with 2ⁿ ≤ size.
func log2(size int) int { return bits.Len(uint(size)) - 1 }
