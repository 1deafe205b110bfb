package units

import (
	"math"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
)

// Basis returns a basis of L(2,S), given the distinct prime ideals of S. Its elements
// are small integers of the field, on the basis of the nf. Those that are even at S
// too come first.
func (g *Group) Basis(s *pari.Session, nf pari.Gen, support []pari.Gen) (basis [][]*big.Int, err error) {
	err = g.during(s, nf, func() {
		for _, product := range g.kernel {
			basis = append(basis, g.remembered(product))
		}
		// Each ideal of S, times the ideal of some elements, is a product of columns.
		// Where the matrix makes that a square, an element is odd just at the ideal.
		elements, rests, uses := make([][]*relation, len(support)), make([]f2.Vec, len(support)), make([]f2.Vec, len(support))
		for j, given := range support {
			var row f2.Vec
			elements[j], row = g.express(given)
			rests[j], uses[j] = g.matrix.Reduce(row)
		}
		for _, subset := range f2.Kernel(rests) {
			var further []*relation
			for j := range subset.Ones {
				further = append(further, elements[j]...)
			}
			if product := g.matrix.Expand(subset.Combine(uses)); len(further) == 0 {
				basis = append(basis, g.remembered(product))
			} else {
				basis = append(basis, g.product(slices.Concat(further, g.selected(product))))
			}
		}
	})
	return basis, err
}

func (g *Group) selected(set f2.Vec) (relations []*relation) {
	for id := range set.Ones {
		relations = append(relations, g.relations[id])
	}
	return relations
}

// remembered is product for a set of the matrix's relations, which twists share.
func (g *Group) remembered(set f2.Vec) []*big.Int {
	key := set.Key()
	if g.products[key] == nil {
		g.products[key] = g.product(g.selected(set))
	}
	return g.products[key]
}

// express returns elements whose product, times a prime ideal, is odd only at the
// columns of a row.
func (g *Group) express(given pari.Gen) (elements []*relation, row f2.Vec) {
	var odd []*ideal
	if i := g.find(given); i != nil {
		odd = []*ideal{i}
	} else {
		r := g.elementOf(given)
		for _, power := range r.powers {
			if power.exponent%2 != 0 {
				odd = append(odd, power.ideal)
			}
		}
		elements = []*relation{r}
	}
	for _, i := range odd {
		if i.column >= 0 {
			row.Flip(i.column)
		}
		if !i.used {
			elements = append(elements, g.write(i))
			row.Add(g.row(elements[len(elements)-1:]))
		}
	}
	return elements, row
}

// write returns an element of 𝔮 whose other factors are in T.
func (g *Group) write(q *ideal) *relation {
	if q.written == nil {
		if q.written = g.seek(q, lastTry, demand{allowed: func(i *ideal) bool { return i.used }}); q.written == nil {
			panic(errScarce)
		}
	}
	return q.written
}

// A largeElement is an integer of the field that need not fit machine words.
type largeElement struct {
	poly fractions
	logs []float64 // log₂ of its size at each infinite place, up to a constant
	bits int       // of its coordinates
}

// elementOf returns an element of a prime ideal above a large p, whose other factors
// are above primes of package fp. Its powers leave out the ideal itself.
func (g *Group) elementOf(given pari.Gen) *relation {
	s := g.s
	parts := s.Call(`(K, P, B)->my(H = idealhnf(K, P), n = #H, x, m, F); H *= qflll(K[5][3] * H);
		for(i = 1, 3000, x = H * Colrev(digits(i, 2 + i \ 50), n + 20)[1..n]; m = abs(nfeltnorm(K, x)) / P.p^P.f;
			if(m && m % P.p && #select(q->q >= B, F = factor(m)[, 1]) == 0,
				F = concat([[]], [[[Q, nfeltval(K, x, Q)] | Q <- idealprimedec(K, q)] | q <- F]);
				return([x, K.zk * x, [Q | Q <- concat(F), Q[2]]])));
		[]`, g.nf, given, s.Small(fp.MaxPrime/2))
	if parts.Len() == 0 {
		panic(errScarce)
	}
	e := &largeElement{poly: g.readFractions(s.Vec(parts.At(1))), bits: s.Call("exponent", parts.At(0)).Small()}
	for _, size := range s.Call("(K, x)->[exponent(z) | z <- nfeltembed(K, x)]", g.nf, parts.At(0)).Smalls() {
		e.logs = append(e.logs, math.Max(float64(size-e.bits), -64))
	}
	r := &relation{large: e}
	for _, pair := range parts.At(2).Items() {
		r.powers = append(r.powers, power{g.record(g.readIdeal(pair.At(0))), int32(pair.At(1).Small())})
	}
	return r
}
