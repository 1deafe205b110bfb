package units

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A Basis is one of L(2,S). Those of its elements that are even at S too come first.
type Basis struct {
	group *Group
	// Element i is the product of the relations of the matrix that sets[i] selects, and
	// of the further ones for each ideal of S that ideals[i] selects.
	sets, ideals []f2.Vec
	further      [][]*relation
}

// Basis returns one of L(2,S), given the distinct prime ideals of S.
func (g *Group) Basis(s *pari.Session, nf pari.Gen, support []pari.Gen) (*Basis, error) {
	b := &Basis{group: g, sets: slices.Clone(g.kernel), ideals: make([]f2.Vec, len(g.kernel))}
	return b, g.during(s, nf, func() {
		// Each ideal of S, times the ideal of some elements, is a product of columns.
		// Where the matrix makes that a square, an element is odd just at those ideals.
		var rests, uses []f2.Vec
		for _, given := range support {
			elements, row := g.express(given)
			rest, used := g.matrix.Reduce(row)
			b.further, rests, uses = append(b.further, elements), append(rests, rest), append(uses, used)
		}
		for _, subset := range f2.Kernel(rests) {
			b.sets, b.ideals = append(b.sets, g.matrix.Expand(subset.Combine(uses))), append(b.ideals, subset)
		}
	})
}

// Dim returns the number of elements.
func (b *Basis) Dim() int { return len(b.sets) }

// Product returns a small integer of the field, on the basis of the nf, that is the
// product of some elements modulo squares. It uses the Group.
func (b *Basis) Product(s *pari.Session, nf pari.Gen, subset f2.Vec) (x []*big.Int, err error) {
	g, set := b.group, subset.Combine(b.sets)
	var further []*relation
	for j := range subset.Combine(b.ideals).Ones {
		further = append(further, b.further[j]...)
	}
	err = g.during(s, nf, func() {
		if len(further) > 0 || subset.Weight() > 1 {
			x = g.product(slices.Concat(further, g.selected(set)))
		} else if x = g.products[set.Key()]; x == nil { // twists share these
			x = g.product(g.selected(set))
			g.products[set.Key()] = x
		}
	})
	return x, err
}

func (g *Group) selected(set f2.Vec) (relations []*relation) {
	for id := range set.Ones {
		relations = append(relations, g.relations[id])
	}
	return relations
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

// elementOf returns an element of a prime ideal above a large p, whose other factors
// are as small as a certificate asks. Its powers leave out the ideal itself.
func (g *Group) elementOf(given pari.Gen) *relation {
	s := g.s
	parts := s.Call(`(K, P, B, L)->my(H = idealhnf(K, P), n = #H, x, m, F); H *= qflll(K[5][3] * H);
		for(i = 1, 10000, x = H * Colrev(digits(i, 2 + i \ 50), n + 20)[1..n]; m = abs(nfeltnorm(K, x)) / P.p^P.f;
			if(m % P.p == 0, next); F = Vec(factor(m, B)[, 1]);
			if(!#F || F[#F] < B || (F[#F] < L && m % F[#F]^2),
				return([x, [Q | Q <- concat(concat([[]], [[[Q, nfeltval(K, x, Q)] | Q <- idealprimedec(K, q)] | q <- F])), Q[2]]])));
		[]`, g.nf, given, s.Small(largestBound), s.Small(fp.MaxPrime/2))
	if parts.Len() == 0 {
		panic(errScarce)
	}
	// The frame holds O, and ωᵢ is the image of 1 under its action.
	r := &relation{large: zx.Make(g.n)}
	var term big.Int
	for i, c := range parts.At(0).Items() {
		for l := range r.large {
			var entry int64
			for j, one := range g.frame.one {
				entry += one * g.frame.actions[i][j][l]
			}
			r.large[l].Add(r.large[l], term.Mul(c.Int(), term.SetInt64(entry)))
		}
	}
	for _, pair := range parts.At(1).Items() {
		r.powers = append(r.powers, power{g.record(g.readIdeal(pair.At(0))), int32(pair.At(1).Small())})
	}
	return r
}
