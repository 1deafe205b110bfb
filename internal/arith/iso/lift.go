package iso

import (
	"context"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/zx"
)

// lift takes primitive forms that are squarefree modulo p > n, and a matrix
// start for which f is a multiple of g∘start modulo p. It returns the integer
// matrix m above start and the constant c with f = c·g∘m, or a nil c if there
// are none.
func lift(ctx context.Context, f, g form, start matrix, p prime) (m matrix, c *big.Rat) {
	// The entries of m are sums of 8 monomials, linear in each of three roots
	// of f and their three images. The logarithmic heights of all n roots of a
	// form add up to that of its Mahler measure, so some three pairs give:
	heightBits := 3*(f.normBits()+g.normBits())/f.degree() + 4
	q := new(big.Int).SetUint64(p.P)
	for approximation, ok := start, true; ok && ctx.Err() == nil; q.Mul(q, q) {
		if m, found := reconstruct(ctx, approximation, q, p); found {
			if c := ratio(f, g.compose(ctx, m, nil)); c != nil {
				return m, c
			}
		}
		if q.BitLen() > 2*heightBits+2 {
			break
		}
		approximation, ok = refine(ctx, f, g, approximation, q, p)
	}
	return matrix{}, nil
}

func (p prime) isUnit(c *big.Int) bool { return p.Int(c) != 0 }

// refine is Newton's step, from a solution m modulo q to one modulo q². It
// reports false if there is none.
//
// If g∘m = λ·(f − q·ρ), then m·(1 + qE) is a solution exactly when
// ρ ≡ (e₀x + e₁z)·∂f/∂x + (e₂x + e₃z)·∂f/∂z modulo q.
func refine(ctx context.Context, f, g form, m matrix, q *big.Int, p prime) (matrix, bool) {
	n, q2 := f.degree(), new(big.Int).Mul(q, q)
	image := g.compose(ctx, m, q2)
	if image == nil {
		return matrix{}, false
	}
	j := slices.IndexFunc(f, p.isUnit)
	scale := new(big.Int).ModInverse(image[j], q2)
	scale.Mod(scale.Mul(scale, f[j]), q2)

	rows := make([]form, n+1)
	for i := range rows {
		row := zeroForm(4)
		row[0].Mul(f[i], big.NewInt(int64(i)))
		if i < n {
			row[1].Mul(f[i+1], big.NewInt(int64(i+1)))
		}
		if i > 0 {
			row[2].Mul(f[i-1], big.NewInt(int64(n-i+1)))
		}
		row[3].Mul(f[i], big.NewInt(int64(n-i)))
		row[4].Quo(row[4].Sub(f[i], row[4].Mul(image[i], scale)), q)
		rows[i] = row
	}
	e, ok := solve(ctx, rows, q, p)
	if !ok {
		return matrix{}, false
	}
	next := m.mul(e)
	for i, c := range next {
		c.Mod(c.Add(c.Mul(c, q), m[i]), q2)
	}
	return next, true
}

// solve finds the e with Σ row[k]·e[k] ≡ row[4] modulo q, a power of p, in
// every row. The first four columns are independent modulo p, because no
// vector field on the line vanishes at the n > 2 roots of f.
func solve(ctx context.Context, rows []form, q *big.Int, p prime) (e matrix, ok bool) {
	t, factor := new(big.Int), new(big.Int)
	for k := range e {
		at := k + slices.IndexFunc(rows[k:], func(row form) bool { return p.isUnit(row[k]) })
		rows[k], rows[at] = rows[at], rows[k]
		pivot := rows[k]
		factor.ModInverse(t.Mod(pivot[k], q), q)
		for _, c := range pivot[k:] {
			c.Mod(c.Mul(c, factor), q)
		}
		for i, row := range rows {
			if ctx.Err() != nil {
				return e, false
			} else if i == k {
				continue
			}
			factor.Set(row[k])
			for l := k; l < len(row); l++ {
				row[l].Mod(row[l].Sub(row[l], t.Mul(factor, pivot[l])), q)
			}
		}
		e[k] = pivot[4]
	}
	return e, !slices.ContainsFunc(rows[4:], func(row form) bool { return row[4].Sign() != 0 })
}

// reconstruct returns the matrix of coprime integers, each at most √(q/2),
// that is a multiple of m modulo q, if there is one.
func reconstruct(ctx context.Context, m matrix, q *big.Int, p prime) (matrix, bool) {
	bound := new(big.Int).Rsh(q, 1)
	bound.Sqrt(bound)
	pivot := m[slices.IndexFunc(m[:], p.isUnit)]
	inverse := new(big.Int).Mod(pivot, q)
	inverse.ModInverse(inverse, q)
	// Invariant: the entries so far are those of m, times multiple/pivot.
	result, multiple := zeroForm(3), big.NewInt(1)
	for i := range m {
		x := new(big.Int).Mul(m[i], inverse)
		numerator, denominator := zx.Fraction(x.Mod(x.Mul(x, multiple), q), q, func(r, _ *big.Int) bool { return r.Cmp(bound) <= 0 || ctx.Err() != nil })
		for _, c := range result[:i] {
			c.Mul(c, denominator)
		}
		result[i] = numerator
		if multiple.Mul(multiple, denominator).Cmp(bound) > 0 || !p.isUnit(multiple) {
			return matrix{}, false
		}
	}
	return matrix(result), !slices.ContainsFunc(result, func(c *big.Int) bool { return c.CmpAbs(bound) > 0 })
}
