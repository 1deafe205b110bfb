package elliptic

import (
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// A neighbour is a curve that is 2-isogenous to E. A point of E that comes from it has half the
// height there, so its search reaches twice as far. And its Selmer group bounds the same rank.
//
// For a root e of g, write g(x + e) = x·(x² + ax + b). The neighbour is y² = x·(x² − 2ax + a² − 4b),
// and its point (x, y) has the image with the x-coordinate e + y²/4x².
type neighbour struct {
	*Curve
	root  nf.Elem
	taken int // the number of its points that E has been given
}

// maxNeighbourBits bounds the discriminant of the field k(√b) of a neighbour's descent, but for
// the primes above 2. Its class group is then cheap.
const maxNeighbourBits = 64

// findNeighbours does the descent on each neighbour for which that is cheap.
func (e *Curve) findNeighbours(s *pari.Session, k *parinf.Field) (neighbours []*neighbour) {
	for _, root := range k.Roots(e.g) {
		moved := e.k.Substitute(e.g, 3, nf.Int64(1), root, nil, nf.Int64(1))
		a, b := moved[2], moved[1]
		if s.Call(`(K, b)->if(exponent(nfeltnorm(K, b)) > 200, return(200)); my(F = idealfactor(K, b));
			exponent(K.disc^2 * prod(i = 1, #F~, idealnorm(K, F[i, 1])^(F[i, 2] % 2)))`, k.NF, k.Elem(b)).Small() > maxNeighbourBits {
			continue
		}
		cubic := nf.Poly{nil, nf.Sub(e.k.Mul(a, a), e.k.Mul(nf.Int64(4), b)), e.k.Mul(nf.Int64(-2), a), nf.Int64(1)}
		n := &neighbour{Curve: Descend(s, e.k, cubic, Options{Cache: e.cache}), root: root}
		neighbours, e.search.making = append(neighbours, n), e.search.making+2*e.coverTicks()
	}
	return neighbours
}

// take gives E the images of the new points of a neighbour.
func (e *Curve) take(s *pari.Session, k *parinf.Field, n *neighbour) {
	for ; n.taken < len(n.Points); n.taken++ {
		if p := n.Points[n.taken]; len(p.X) > 0 {
			slope := e.k.Div(p.Y, nf.Add(p.X, p.X))
			image, ok := e.lift(k, nf.Add(n.root, e.k.Mul(slope, slope)))
			if !ok {
				s.Fail(errInconsistent)
			}
			e.add(s, k, image)
		}
	}
}
