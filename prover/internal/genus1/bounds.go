package genus1

import "github.com/twocover/twocover/prover/internal/strategy"

// bounds returns the bounds on the rank and on dim Sha[2] that follow from the
// outcomes of the Selmer classes, in the order of Result.Classes. The classes
// with points must form a subgroup W.
//
// The image I of E(k) has dimension rank + torsion, and Sha[2] is the Selmer
// group modulo I. I contains W. It is a group that misses each empty quartic,
// so it misses the whole coset of W through one, and lies among the other
// cosets. Neither parity nor the finiteness of Sha is used.
func bounds(outcomes []strategy.Outcome, torsion int) (rank, sha Bounds) {
	var known []int
	for i, outcome := range outcomes {
		if outcome == strategy.Point {
			known = append(known, i)
		}
	}
	excluded := map[int]bool{}
	for i, outcome := range outcomes {
		if outcome == strategy.Descent && !excluded[i] {
			for _, w := range known {
				excluded[i^w] = true
			}
		}
	}
	selmer, least, most := log2(len(outcomes)), log2(len(known)), log2(len(outcomes)-len(excluded))
	return Bounds{max(least-torsion, 0), most - torsion}, Bounds{selmer - most, selmer - max(least, torsion)}
}
