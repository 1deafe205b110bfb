package numfield

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/relation/units"
)

// This file takes relations from PARI's class group, for the fields that package
// units does not reach.

const (
	// largestColumn bounds the norm of an ideal outside S in a relation.
	largestColumn = 1 << 16
	// searchRounds is how often each ideal that lacks a relation is tried.
	searchRounds = 300
)

// A column is a prime ideal of small norm.
type column struct {
	prime pari.Gen
	norm  int
}

// A matrix has the valuations of elements at the columns outside S, modulo 2.
type matrix struct {
	*Field
	columns  []column         // by increasing norm
	above    map[uint64][]int // the indices of the columns above each prime
	support  []pari.Gen
	rows     f2.Span
	elements []pari.Gen // one for each row
}

// classGroupRelations is Relations by way of BNF.
func (f *Field) classGroupRelations(basis pari.Gen, support []pari.Gen, grh bool) (r Relations, err error) {
	s := f.s
	if r.Bound = f.Minkowski(); !grh && r.Bound > largestColumn {
		return r, fmt.Errorf("its Minkowski bound is above %d, and only bnfcertify goes so far", largestColumn)
	}
	// PARI's factor base meets the criterion under GRH, but for the margin.
	base := s.Call("(B)->vecmax(concat([2], [P.p^P.f | P <- B[5]]))", f.BNF()).Small()
	if grh {
		if bound, found := f.boundUnderGRH(2*base + 100); found && bound < r.Bound {
			r.Bound, r.GRH = bound, true
		}
	}
	if max(r.Bound, base) > largestColumn {
		return r, fmt.Errorf("its class group needs ideals of norm above %d", largestColumn)
	}
	m := &matrix{Field: f, above: map[uint64][]int{}, support: support}
	for _, c := range f.smallIdeals(max(r.Bound, base)) {
		if p := c.prime.At(0).Int().Uint64(); !m.inS(c.prime) {
			m.above[p], m.columns = append(m.above[p], len(m.columns)), append(m.columns, c)
		}
	}
	complete := false
	reseeded(s, func() { complete = m.fill(len(f.ClassGenerators(support))) })
	if !complete {
		return r, errors.New("its smooth elements are too rare")
	}
	parts := s.Call("(K, T, X)->my(M = Mat([nfalgtobasis(K, u) | u <- T])^-1, d = denominator(M)); [[d * M * x | x <- X], d]", f.NF, basis, s.Vec(m.elements...))
	for _, x := range parts.At(0).Items() {
		var row zx.Poly
		for _, c := range x.Items() {
			row = append(row, c.Int())
		}
		r.Rows = append(r.Rows, zx.Trim(row))
	}
	r.Denominator = parts.At(1).Int()
	return r, nil
}

func (f *Field) smallIdeals(bound int) (ideals []column) {
	for _, p := range fp.Primes(bound) {
		for _, prime := range f.s.Call("(K, p, T)->idealprimedec(K, p, logint(T, p))", f.NF, f.s.Small(int(p)), f.s.Small(bound)).Items() {
			ideals = append(ideals, column{prime, f.s.Call("idealnorm", f.NF, prime).Small()})
		}
	}
	slices.SortStableFunc(ideals, func(a, b column) int { return cmp.Compare(a.norm, b.norm) })
	return ideals
}

func (f *Field) boundUnderGRH(limit int) (bound int, found bool) {
	f.s.Scope(func() {
		logDisc := f.s.Float64(f.s.Call("(K)->log(abs(K.disc))", f.NF))
		bound, found = units.SmallGenerators(float64(f.Degree), float64(f.NF.At(1).At(0).Small()), logDisc, func(yield func(float64) bool) {
			for _, c := range f.smallIdeals(limit) {
				if !yield(float64(c.norm)) {
					return
				}
			}
		})
	})
	return bound, found
}

func (m *matrix) inS(prime pari.Gen) bool {
	return slices.ContainsFunc(m.support, func(other pari.Gen) bool {
		return other.At(0).Int().Cmp(prime.At(0).Int()) == 0 &&
			m.s.Call("(K, P, Q)->idealhnf(K, P) == idealhnf(K, Q)", m.NF, other, prime).Bool()
	})
}

// fill adds rows until the corank is the given one, and reports whether it is. It starts
// from PARI's own relations, and then looks in S and in each ideal that ends no row.
func (m *matrix) fill(corank int) bool {
	s := m.s
	for _, x := range s.Call("(B)->if(B[8][3], Vec(B[8][3][1]), [])", m.BNF()).Items() {
		m.offer(x)
	}
	for round := 0; len(m.columns)-m.rows.Dim() > corank; round++ {
		if round == searchRounds {
			return false
		}
		var pivots f2.Vec
		for _, row := range m.rows.Basis() {
			pivots.Flip(row.Top())
		}
		targets := slices.Clone(m.support)
		for i, c := range m.columns {
			if !pivots.Bit(i) {
				targets = append(targets, c.prime)
			}
		}
		for i, prime := range targets {
			other := s.Small(1)
			if round > 0 {
				other = m.columns[(round-1+i)%len(m.columns)].prime
			}
			for _, x := range s.Call("(K, P, Q)->my(J = idealmul(K, idealhnf(K, P), Q)); concat([P.p], Vec(J * qflll(K[5][3] * J)))", m.NF, prime, other).Items() {
				if m.offer(x) {
					break
				}
			}
		}
	}
	return true
}

// offer keeps an integral element if its valuations outside S are all at columns, and
// make a new row.
func (m *matrix) offer(x pari.Gen) (kept bool) {
	s := m.s
	var row f2.Vec
	s.Scope(func() {
		rest := s.Call("(K, x)->x = nfalgtobasis(K, x); if(denominator(x) == 1, abs(nfeltnorm(K, x)), 0)", m.NF, x).Int()
		if rest.Sign() == 0 {
			return
		}
		remove := func(prime pari.Gen) int {
			v := s.Call("nfeltval", m.NF, x, prime).Small()
			rest.Quo(rest, new(big.Int).Exp(prime.At(0).Int(), big.NewInt(int64(v*prime.At(3).Small())), nil))
			return v
		}
		for _, prime := range m.support {
			if new(big.Int).Rem(rest, prime.At(0).Int()).Sign() == 0 {
				remove(prime)
			}
		}
		for p, indices := range m.above {
			if fp.New(p).Int(rest) != 0 {
				continue
			}
			for _, i := range indices {
				if remove(m.columns[i].prime)%2 == 1 {
					row.Flip(i)
				}
			}
		}
		kept = rest.BitLen() == 1 && !m.rows.Contains(row)
	})
	if kept {
		m.rows.Add(row)
		m.elements = append(m.elements, s.Call("nfalgtobasis", m.NF, x))
	}
	return kept
}
