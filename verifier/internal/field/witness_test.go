package field

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

func (k *field) wire(u number) (given certificate.Number) {
	powers := k.toPowers(u)
	for _, a := range powers.Num {
		given = append(given, new(big.Rat).SetFrac(a.Big(), powers.Den.Big()))
	}
	return given
}

// shifted returns u·πⁿ, for n of either sign.
func (w *ideal) shifted(u number, n int) number {
	return w.over(w.times(u, w.power(w.uniformizer, max(n, 0))), w.power(w.uniformizer, max(-n, 0)))
}

// curveWithPole returns a quartic with a point at x, whose roots have no pole of an order
// above the given one, and one root has that order.
func curveWithPole(r *rand.Rand, w *ideal, pole int, x number) poly {
	for {
		g := someFieldPoly(r, w.order, 4)
		tame := r.IntN(4) // at least so many roots have no pole
		g[4], g[tame] = numberOne, numberOne
		for j := range tame {
			g[j] = w.shifted(g[j], pole*(tame-j))
		}
		g = w.substitute(g, numberZero, w.shifted(numberOne, pole))
		if y := w.evaluate(g, x, numberOne); !y.isZero() && w.isSquarefree(g) {
			return w.multiple(g, y)
		}
	}
}

// plantedConstant returns an element and a proof for which the product of step 3 is near.
func plantedConstant(r *rand.Rand, o *order, g, near poly, witnesses []number) (chain, *certificate.Constant) {
	monic, scalar := o.multiple(g, o.over(numberOne, g.lead())), someFieldPoly(r, o, 0)[0]
	element, root := o.multiple(near, scalar), poly{o.over(numberOne, scalar)}
	proof := &certificate.Constant{Scalar: o.wire(scalar)}
	for _, x := range witnesses {
		// G(θ) = 0, so 1/(x − θ) is the quotient of G by θ − x, over G(x).
		quotient, rest := o.divideMonic(g, poly{o.negated(x), numberOne})
		_, root = o.divideMonic(o.product(root, o.multiple(quotient, o.over(numberOne, rest[0]))), monic)
		_, element = o.divideMonic(o.product(element, poly{x, o.negated(numberOne)}), monic)
		proof.Witnesses = append(proof.Witnesses, o.wire(x))
	}
	for _, u := range root {
		proof.Root = append(proof.Root, o.wire(u))
	}
	return o.chain(g, element), proof
}

// Each proof is just near enough, or misses by one in one coefficient. The value that is
// accepted is compared with Lemma 2 at points, as the discs would.
func TestAConstantValueIsThatOfEachPoint(t *testing.T) {
	var compared [2]int
	eachKnownField(t, func(t *testing.T, known knownField, o *order) {
		r := rand.New(rand.NewPCG(15, 16))
		for _, at := range known.above2And3() {
			l, w := at.local(o)
			for trial := range 6 {
				pole, miss := trial%3, r.IntN(12)
				points := []number{w.shifted(someNumber(r, o), -r.IntN(4))}
				g := curveWithPole(r, w, pole, points[0])
				for range 20 {
					x := w.shifted(someNumber(r, o), r.IntN(6)-4)
					if y := o.evaluate(g, x, numberOne); !y.isZero() && l.classOf(y) == 0 {
						points = append(points, x)
					}
				}
				near := make(poly, 4)
				for j := range near {
					least := 2*at.E*int(1-at.P%2) + 1 + j*pole
					if near[j] = w.shifted(someNumber(r, o), least); j == miss {
						near[j] = w.shifted(numberOne, least-1)
					}
				}
				element, proof := plantedConstant(r, o, g, o.sum(near, poly{numberOne}), points[:min(len(points), r.IntN(4))])
				if element == nil {
					continue
				}
				var accepted []uint64
				for value := range uint64(2) {
					if l.values = []uint64{value}; exact.Try(func() { l.checkConstant(w, g, []chain{element}, proof) }) == nil {
						accepted = append(accepted, value)
					}
				}
				if len(accepted) > 1 || (len(accepted) == 0) != (miss < len(near)) {
					t.Fatalf("above %d: the values %v pass on %v, with the product 1 + %v", at.P, accepted, g, near)
				}
				l.pairings = []pairing{l.prepare(element)}
				for _, value := range accepted {
					for _, x := range points {
						if compared[value]++; l.valueAt(abscissa{x, numberOne}) != value {
							t.Errorf("above %d: the value %d passes on %v, and is not that at %v", at.P, value, g, x)
						}
					}
				}
			}
		}
	})
	if min(compared[0], compared[1]) < 100 {
		t.Errorf("only %v points were compared, by value", compared)
	}
}
