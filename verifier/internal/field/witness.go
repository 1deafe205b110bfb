package field

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/selmer"
)

// kindWitness is the rejection of a witness that is no point.
const kindWitness exact.Kind = "witness"

// witnessCut checks that the witnesses are points, and returns the condition of Lemma E1
// of docs/certificate-elliptic.md. Bit i of an image is the symbol with xᵢ − θ.
func (l *local) witnessCut(g poly, generators []chain, witnesses []certificate.Number) selmer.Cut {
	points := make([]abscissa, len(witnesses))
	for i, given := range witnesses {
		x := l.read(given)
		points[i] = abscissa{number{x.Num, exact.One}, whole(x.Den)}
		if l.evaluate(g, points[i].x, points[i].z).isZero() || l.classNear(g, points[i]) != 0 {
			exact.Reject(kindWitness, "witness %d is not a point, or has y = 0", i+1)
		}
	}
	cut := selmer.Cut{Images: make([]uint64, len(generators))}
	for j, links := range generators {
		l.pairings = []pairing{l.prepare(links)}
		for i, point := range points {
			cut.Images[j] |= l.valueAt(point) << i
		}
	}
	all := uint64(1)<<len(points) - 1
	if cut.Values = []uint64{0, all}; g.degree()%2 == 1 {
		cut.Values = []uint64{all * l.hilbert(l.classOf(g.lead()), l.minusOne)}
	}
	return cut
}
