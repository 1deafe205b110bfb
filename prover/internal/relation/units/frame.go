package units

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/lattice"
	"github.com/twocover/twocover/prover/internal/relation/box"
)

// A frame is the fractional ideal Λ in which relations are sought, with a reduced basis.
//
// If t is a root of a binary form of height H, with the denominator J, then J^−d
// holds the polynomials in t of degree d. Their norms are near H^d, where those of
// other short vectors are near H^(n−1).
type frame struct {
	actions [][][]int64
	images  [][]float64 // weighted, and scaled so that their norms are those over N(Λ)
	logs    []float64   // log₂ of the weight at each infinite place
	powers  []power     // of Λ itself
	polys   fractions   // the basis
	one     []int64     // the number 1
}

// fractions are polynomials in y over one denominator.
type fractions struct {
	numerators  [][]*big.Int
	denominator *big.Int
}

// readFractions reads a vector of polynomials in y.
func (g *Group) readFractions(polys pari.Gen) fractions {
	parts := g.s.Call("(v, n)->v = Mat([Colrev(w, n) | w <- v]); my(d = denominator(v)); [v * d, d]", polys, g.s.Small(g.n))
	return fractions{integerColumns(parts.At(0)), parts.At(1).Int()}
}

// at returns the values of the numerators at a residue.
func (f fractions) at(k fp.Field, y uint64) []uint64 {
	values := make([]uint64, len(f.numerators))
	for j, poly := range f.numerators {
		for _, c := range slices.Backward(poly) {
			values[j] = k.Reduce(values[j]*y + k.Int(c))
		}
	}
	return values
}

// over returns the fractions modulo a prime that does not divide the denominator.
func (f fractions) over(k fp.Field) [][]uint64 {
	m, inverse := lattice.Matrix[uint64](len(f.numerators), len(f.numerators[0])), k.Inv(k.Int(f.denominator))
	for j, poly := range f.numerators {
		for l, c := range poly {
			m[j][l] = k.Mul(k.Int(c), inverse)
		}
	}
	return m
}

// setFrame chooses the frame, given the root t of a form, or the zero Gen.
func (g *Group) setFrame(t pari.Gen, form zx.Poly) {
	logs := make([]float64, g.places())
	var poles []power
	if d := g.frameDegree(form); d > 0 {
		logs, poles = g.skew(t, form, d)
	}
	w := g.newWalk(logs)
	g.awkward = new(big.Int).Set(g.index)
	for _, pole := range poles {
		if !w.move(pole.ideal, pole.exponent) {
			panic(errLost)
		}
		g.awkward.Mul(g.awkward, new(big.Int).SetUint64(pole.ideal.k.P))
	}
	g.frame = frame{actions: w.currentActions(), images: w.lattice.Rows, logs: logs}
	rows, denominator := w.basis()
	columns := pari.Map(rows, func(row []*big.Int) pari.Gen { return g.s.Col(pari.Map(row, g.s.Int)...) })
	parts := g.s.Call("(K, M, d)->[K.zk * M / d, matsolve(M, d * K[8][, 1])]", g.nf, g.s.Mat(columns...), g.s.Int(denominator))
	g.frame.polys = g.readFractions(parts.At(0))
	for _, c := range parts.At(1).Items() {
		if c.Int().BitLen() > 30 {
			panic(errLost)
		}
		g.frame.one = append(g.frame.one, c.Int().Int64())
	}
	for _, pole := range poles {
		g.frame.powers = append(g.frame.powers, power{g.record(pole.ideal), pole.exponent})
	}
}

// frameDegree returns the d for which J^−d should cost least, or 0 if the form is of no use.
func (g *Group) frameDegree(form zx.Poly) (best int) {
	if len(form) != g.n+1 || zx.Lead(form).BitLen() > 30 || zx.BitLen(form) > 40 {
		return 0
	}
	n, least := float64(g.n), math.Inf(1)
	height, lengths := math.Exp(g.logDisc/(2*n-2)), make([]float64, g.n)
	for d := 1; d <= max(g.n-2, 1); d++ {
		for i := range lengths {
			if lengths[i] = math.Sqrt(n) * math.Pow(height, float64(d)/n); i > d {
				lengths[i] *= height
			}
		}
		if cost := g.firstPlan(func(size float64) box.Box { return box.New(lengths, g.n, size) }).cost; cost < least {
			best, least = d, cost
		} else if best > 0 {
			break
		}
	}
	return best
}

// skew returns the weights under which the polynomials of degree d in t are short,
// and the factors of J^−d.
func (g *Group) skew(t pari.Gen, form zx.Poly, d int) (logs []float64, poles []power) {
	s := g.s
	var roots, all []complex128
	values := s.Call("(K, t)->t = K[5][1] * nfalgtobasis(K, t); [real(t), imag(t)]", g.nf, t)
	for k := range g.places() {
		z := complex(s.Float64(values.At(0).At(k)), s.Float64(values.At(1).At(k)))
		if roots, all = append(roots, z), append(all, z); k >= g.reals {
			all = append(all, cmplx.Conj(z))
		}
	}
	for _, scale := range lattice.Scales(roots, all) {
		logs = append(logs, -float64(d)*math.Log2(scale))
	}
	if g.centre(logs); !(slices.Max(logs)-slices.Min(logs) < 200) {
		return make([]float64, len(logs)), nil
	}
	for _, p := range s.PrimeDivisors(zx.Lead(form)) {
		for _, given := range s.Call("idealprimedec", g.nf, s.Int(p)).Items() {
			if v := s.Call("nfeltval", g.nf, t, given).Small(); v < 0 {
				poles = append(poles, power{g.readIdeal(given), int32(d * v)})
			}
		}
	}
	return logs, poles
}
