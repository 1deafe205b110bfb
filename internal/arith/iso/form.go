package iso

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A form is Σ fᵢ·xⁱ·zⁿ⁻ⁱ over Z, with n+1 entries. The last may be zero.
type form []*big.Int

// A matrix {a, b, c, d} stands for (x, z) ↦ (ax+bz, cx+dz).
type matrix [4]*big.Int

// formDegree returns the degree of r, rounded up to an even number.
func formDegree(r nf.Poly) int { return len(r) &^ 1 }

// integralForm returns d²·r and d, the common denominator of r.
func integralForm(r nf.Poly) (form, *big.Int) {
	d := nf.Denominator(r)
	return scaledForm(r, formDegree(r), new(big.Int).Mul(d, d)), d
}

// scaledForm returns c·r, which must be integral, as a form of degree n.
func scaledForm(r nf.Poly, n int, c *big.Int) form {
	f := zeroForm(n)
	for i, u := range r {
		if len(u) == 0 {
			continue
		}
		if f[i].Mul(u[0].Num(), c); !u[0].IsInt() {
			f[i].Quo(f[i], u[0].Denom())
		}
	}
	return f
}

func zeroForm(n int) form { return zx.Make(n + 1) }

func (f form) degree() int { return len(f) - 1 }

func (f form) divisibleBy(d *big.Int) bool {
	r := new(big.Int)
	return !slices.ContainsFunc(f, func(c *big.Int) bool { return r.Rem(c, d).Sign() != 0 })
}

// quo returns f/d, for a d that divides it.
func (f form) quo(d *big.Int) form {
	g := zeroForm(f.degree())
	for i := range f {
		g[i].Quo(f[i], d)
	}
	return g
}

// normBits bounds the binary logarithm of Σ|fᵢ|, and so of the Mahler measure.
func (f form) normBits() int { return zx.BitLen(f) + bits.Len(uint(len(f))) }

// discriminantBits bounds the binary logarithm of |disc f|, by Mahler's
// inequality |disc f| ≤ nⁿ·M(f)^(2n−2).
func (f form) discriminantBits() int {
	return 2 * f.degree() * (f.normBits() + bits.Len(uint(len(f))))
}

// compose returns f∘m, reduced modulo q unless q is nil. It returns nil once ctx
// has ended.
func (f form) compose(ctx context.Context, m matrix, q *big.Int) form {
	// Horner's rule: after step k, sum = Σ_{j≤k} f[n−j]·(ax+bz)^(k−j)·(cx+dz)^j.
	n := f.degree()
	sum, power, t := zeroForm(n), zeroForm(n), new(big.Int)
	sum[0].Set(f[n])
	power[0].SetInt64(1)
	for k := 1; k <= n; k++ {
		sum[:k+1].mulLinear(m[0], m[1], t)
		power[:k+1].mulLinear(m[2], m[3], t)
		for i := range k + 1 {
			if ctx.Err() != nil {
				return nil
			}
			sum[i].Add(sum[i], t.Mul(f[n-k], power[i]))
			if q != nil {
				sum[i].Mod(sum[i], q)
				power[i].Mod(power[i], q)
			}
		}
	}
	return sum
}

// mulLinear multiplies f, whose last entry is zero, by ax + b in place, with t
// for scratch.
func (f form) mulLinear(a, b, t *big.Int) {
	for i := f.degree(); i > 0; i-- {
		f[i].Add(f[i].Mul(f[i], b), t.Mul(f[i-1], a))
	}
	f[0].Mul(f[0], b)
}

func newMatrix(a, b, c, d int64) matrix {
	return matrix{big.NewInt(a), big.NewInt(b), big.NewInt(c), big.NewInt(d)}
}

func (m matrix) mul(o matrix) matrix {
	product, t := matrix(zeroForm(3)), new(big.Int)
	for i, e := range product {
		e.Add(e.Mul(m[i&2], o[i&1]), t.Mul(m[i&2+1], o[i&1+2]))
	}
	return product
}

func (m matrix) adjugate() matrix {
	return matrix{m[3], new(big.Int).Neg(m[1]), new(big.Int).Neg(m[2]), m[0]}
}

// A prime is an odd prime. Forms modulo it are slices of n+1 residues.
type prime struct{ fp.Field }

// primeAfter returns the least prime above n ≥ 2.
func primeAfter(n uint64) prime {
	primes := fp.Primes(int(2 * n))
	i, _ := slices.BinarySearch(primes, uint32(n+1))
	return prime{fp.New(uint64(primes[i]))}
}

// reduce sets r to f modulo p, and reports whether that is not zero.
func (p prime) reduce(r []uint64, f form) bool {
	var union uint64
	for i, c := range f {
		r[i] = p.Int(c)
		union |= r[i]
	}
	return union != 0
}

// shift replaces r(x) by r(x + t).
func (p prime) shift(r []uint64, t uint64) {
	for low := range len(r) - 1 {
		for i := len(r) - 2; i >= low; i-- {
			r[i] = p.Reduce(r[i] + t*r[i+1])
		}
	}
}

// expandAt sets e to r(x + t), or to the reverse of r if t = p, which stands
// for infinity throughout.
func (p prime) expandAt(e, r []uint64, t uint64) {
	if copy(e, r); t == p.P {
		slices.Reverse(e)
	} else {
		p.shift(e, t)
	}
}

// squarefree reports whether the form r has n distinct roots on the
// projective line.
func (p prime) squarefree(r []uint64) bool {
	u := fp.Trim(r)
	return len(u) >= len(r)-1 && len(p.GCD(u, p.Derivative(u))) == 1
}
