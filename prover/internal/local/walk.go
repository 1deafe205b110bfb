package local

import "github.com/twocover/twocover/internal/arith/f2"

// LongestWalk bounds the residues tried on a disc. Past it, all admissible
// characters are taken to occur, which can only enlarge a local image.
const LongestWalk = 1 << 20

// WeilBound is (n−2)² + 2n. Over a residue field of any larger size q, a form of
// degree n that is not a constant times a square takes a non-zero square value,
// since q − (n−2)√q − n > 0.
func WeilBound(n int) int { return (n-2)*(n-2) + 2*n }

// A Walk goes through the residues of a disc. It holds one sample for each vector
// of quadratic characters that it has seen, and an affine basis of those.
type Walk[X any] struct {
	All, Spanning []X
	seen          map[string]bool
	origin        f2.Vec
	directions    f2.Span
}

// Seen reports whether the vector has a sample.
func (w *Walk[X]) Seen(vector f2.Vec) bool { return w.seen[vector.Key()] }

// Add records the sample of a new vector.
func (w *Walk[X]) Add(vector f2.Vec, x X) {
	if w.seen == nil {
		w.seen, w.origin, w.Spanning = map[string]bool{}, vector.Clone(), []X{x}
	} else if w.directions.Add(f2.Sum(vector, w.origin)) == nil {
		w.Spanning = append(w.Spanning, x)
	}
	w.seen[vector.Key()], w.All = true, append(w.All, x)
}
