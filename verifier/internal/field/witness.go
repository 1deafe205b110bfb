package field

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/selmer"
)

// kindWitness is the rejection of a witness that is no point.
const kindWitness exact.Kind = "witness"

// checkWitnesses checks that g is a non-zero square at each.
func (l *local) checkWitnesses(g poly, witnesses []certificate.Number) []abscissa {
	points := make([]abscissa, len(witnesses))
	for i, given := range witnesses {
		x := l.read(given)
		points[i] = abscissa{number{x.Num, exact.One}, whole(x.Den)}
		if l.evaluate(g, points[i].x, points[i].z).isZero() || l.classNear(g, points[i]) != 0 {
			exact.Reject(kindWitness, "witness %d is not a point, or has y = 0", i+1)
		}
	}
	return points
}

// checkConstant checks the hypotheses of Lemma E3 of docs/certificate-elliptic.md, and that the
// one value that is listed is the lemma's.
func (l *local) checkConstant(w *ideal, g poly, elements []chain, proof *certificate.Constant) {
	if len(elements) != 1 {
		exact.Reject(exact.KindElement, "a place with a constant value needs a claim with one element")
	}
	l.checkWitnesses(g, proof.Witnesses)
	monic, scalar, root := l.multiple(g, l.over(numberOne, g.lead())), l.read(proof.Scalar), l.readPoly(proof.Root)
	factors := []poly{root, root, l.polynomial(elements[0])}
	for _, x := range proof.Witnesses {
		factors = append(factors, poly{l.read(x), l.negated(numberOne)})
	}
	product := poly{scalar}.trim()
	for _, factor := range factors {
		_, product = l.divideMonic(l.product(product, factor), monic)
	}
	pole := 0 // v(θ) is at least −pole
	for j, u := range monic[:g.degree()] {
		for !w.vanishes(u, -pole*(g.degree()-j)) {
			pole++
		}
	}
	four := 0 // its valuation
	if w.prime == exact.Two {
		four = 2 * w.e
	}
	for i, u := range l.sum(product, poly{l.negated(numberOne)}) {
		if !w.vanishes(u, four+1+i*pole) {
			exact.Reject(kindWitness, "the element is not shown to be a product of the witnesses, up to a scalar and a square")
		}
	}
	if len(proof.Witnesses)%2 == 1 {
		scalar = l.negated(scalar)
	}
	if value := l.hilbert(l.classOf(scalar), l.classOf(g.lead())); value != l.values[0] {
		exact.Reject(exact.KindImage, "every point has the value %d, which is not listed", value)
	}
}

// witnessCut checks that the witnesses are points, and returns the condition of Lemma E1
// of docs/certificate-elliptic.md. Bit i of an image is the symbol with xᵢ − θ.
func (l *local) witnessCut(g poly, generators []chain, witnesses []certificate.Number) selmer.Cut {
	points := l.checkWitnesses(g, witnesses)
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
