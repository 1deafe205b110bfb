package quartic

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local/rational"
)

// A split curve is y² = (x − e₀)(x − e₁)(x − e₂) over Q. A class has x − eᵢ = dᵢuᵢ², up to a common
// square. So it lies over the conic Σ cᵢdᵢuᵢ² = 0, where c₀ = e₁ − e₂ and so on. That conic is diagonal
// and its factors are known, which spares each class nearly all the work of composing it.
type split struct {
	*Rational
	e, c       [3]*big.Int
	valuations [][3]int // of the cᵢ, at each of the Primes
}

// maxSplitRank leaves the groups that are too large to list to the general descent.
const maxSplitRank = 16

// SplitGroup does the whole descent on a curve with three points of order 2, and returns what Span
// would. It returns false for any other curve, and if the numbers are too large for it.
func (e *Rational) SplitGroup() (coverings []Covering, ok bool) {
	if e.Torsion != 2 || e.Primes[len(e.Primes)-1].Cmp(big.NewInt(fp.MaxPrime)) >= 0 {
		return nil, false
	}
	curve := split{Rational: e, valuations: make([][3]int, len(e.Primes))}
	for i, factor := range e.factors.Items() {
		curve.e[i] = new(big.Int).Neg(factor.Ints(pari.Y)[0])
	}
	for i := range 3 {
		curve.c[i] = new(big.Int).Sub(curve.e[(i+1)%3], curve.e[(i+2)%3])
		for j, p := range e.Primes {
			curve.valuations[j][i] = valuation(curve.c[i], p)
		}
	}
	basis := curve.selmer()
	if len(basis) > maxSplitRank {
		return nil, false
	}
	for _, class := range f2.Sums(basis) {
		e.s.Check()
		c, ok := curve.covering(class)
		if !ok {
			return nil, false
		}
		coverings = append(coverings, c)
	}
	return coverings, true
}

// selmer returns a basis of the Selmer group. A class has the dᵢ, whose product is a square: bit i
// is the sign, and bit 3(j + 1) + i stands for prime j.
func (e split) selmer() (basis []f2.Vec) {
	numbers := append([]*big.Int{big.NewInt(-1)}, e.Primes...)
	var generators []f2.Vec // a number in d₀ or in d₁, and in d₂
	for j := range 2 * len(numbers) {
		generators = append(generators, f2.Sum(f2.Unit(j/2*3+j%2), f2.Unit(j/2*3+2)))
	}
	columns := make([]f2.Vec, len(generators))
	for place, p := range append([]*big.Int{nil}, e.Primes...) {
		v := rational.NewPlace(e.s, p)
		image := e.localImage(v)
		for j, n := range numbers {
			class := v.Class(nf.Int(n))
			for i, pair := range []f2.Vec{localPair(class, nil), localPair(nil, class)} {
				rest, _ := image.Reduce(pair)
				columns[2*j+i].AddShifted(rest, 2*classBits*place)
			}
		}
	}
	for _, subset := range f2.Kernel(columns) {
		basis = append(basis, subset.Combine(generators))
	}
	return basis
}

// classBits is the most bits that a class of a completion of Q has.
const classBits = 3

// localPair joins the classes of d₀ and d₁.
func localPair(first, second f2.Vec) f2.Vec {
	pair := first.Clone()
	pair.AddShifted(second, classBits)
	return pair
}

// localImage returns the classes of the points over a completion. Its dimension is 1 over R, 3 over
// Q₂, and otherwise 2. The points of order 2 mostly reach that, and then no discs are needed.
func (e split) localImage(v *rational.Place) *f2.Span {
	class := func(x nf.Elem, i int) f2.Vec { return v.Class(nf.Sub(x, nf.Int(e.e[i]))) }
	first, second := nf.Int(e.e[0]), nf.Int(e.e[1])
	image, dimension := new(f2.Span), 2
	image.Add(localPair(f2.Sum(class(first, 1), class(first, 2)), class(first, 1)))
	image.Add(localPair(class(second, 0), f2.Sum(class(second, 0), class(second, 2))))
	if p := v.Prime(); p == nil {
		return image
	} else if p.Bit(0) == 0 {
		dimension++
	}
	if image.Dim() < dimension {
		for _, x := range slices.Concat(v.Cover(e.Cubic).Patches()...) {
			if image.Add(localPair(class(x, 0), class(x, 1))); image.Dim() == dimension {
				break
			}
		}
	}
	return image
}

// conic returns the dᵢ·(uᵢ/wᵢ)², for the coordinates wᵢ that give the conic Legendre's form.
func (e split) conic(class f2.Vec) (conic legendre, weights [3]*big.Int) {
	for i := range 3 {
		conic.a[i], weights[i] = big.NewInt(int64(e.c[i].Sign())), big.NewInt(1)
		if class.Bit(i) {
			conic.a[i].Neg(conic.a[i])
			weights[i].Neg(weights[i])
		}
	}
	for j, p := range e.Primes {
		v, odd, common := e.valuations[j], 0, 0
		for i := range v {
			if class.Bit(3*(j+1) + i) {
				v[i]++
			}
			odd += v[i] % 2
		}
		// The equation is p^common times Legendre's, in which p divides at most one coefficient.
		left := func(i int) int { return (v[i] + odd/2) % 2 }
		for i := range v {
			common = max(common, v[i]-left(i))
		}
		for i := range v {
			if left(i) == 1 {
				conic.a[i].Mul(conic.a[i], p)
				conic.primes[i] = append(conic.primes[i], fp.New(p.Uint64()))
			}
			for range common + left(i) - e.valuations[j][i] {
				weights[i].Mul(weights[i], p)
			}
		}
	}
	return conic, weights
}

// covering returns a minimal and reduced quartic for a class.
func (e split) covering(class f2.Vec) (Covering, bool) {
	conic, weights := e.conic(class)
	w, ok := conic.parametrize()
	if !ok {
		return Covering{}, false
	}
	// The common square is (d₁u₁² − d₀u₀²)/c₂, and here all is multiplied by c₂².
	term := func(i int) zx.Poly { return zx.Scale(zx.Mul(w[i], w[i]), new(big.Int).Mul(weights[i], e.c[2])) }
	m := minimal(zx.Add(term(1), zx.Scale(term(0), big.NewInt(-1))), e.Primes)
	// Julia's covariant is the definite one among the wᵢ: that whose aᵢ has the odd sign.
	definite := 0
	for conic.a[(definite+1)%3].Sign() != conic.a[(definite+2)%3].Sign() {
		definite++
	}
	m.move(gauss(m.change.apply(w[definite], 2)))
	for x := int64(0); len(m.g) < 5; x++ {
		if next := matrixOf(x/2*(1-x%2*2), 1, 1, 0); len(next.apply(m.g, 4)) == 5 {
			m.move(next)
		}
	}
	w[0] = m.change.apply(w[0], 2)
	n := zx.Add(zx.Scale(term(0), e.c[2]), zx.Scale(m.g, new(big.Int).Mul(e.e[0], m.divisor)))
	return e.onUsersCurve(m.g, n, m.divisor), true
}

// gauss returns the matrix that reduces a definite quadratic form.
func gauss(f zx.Poly) matrix {
	m, q, t := matrixOf(1, 0, 0, 1), new(big.Int), new(big.Int)
	f = zx.Scale(f, big.NewInt(int64(f[2].Sign())))
	for c, b, a := f[0], f[1], f[2]; ; a, c, m = c, a, (matrix{m[1], m[0], m[3], m[2]}) {
		// x − q takes the place of x, for the integer q that is nearest to b/2a.
		q.Div(q.Add(b, a), t.Lsh(a, 1))
		c.Add(c, t.Mul(t.Sub(t.Mul(a, q), b), q))
		b.Sub(b, t.Lsh(t.Mul(a, q), 1))
		m[1].Sub(m[1], t.Mul(m[0], q))
		if m[3].Sub(m[3], t.Mul(m[2], q)); a.Cmp(c) <= 0 {
			return m
		}
	}
}
