package picard

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local/rational"
)

// mostDraws bounds the search for the witnesses at one prime.
const mostDraws = 50000

// A place is the condition that one completion puts on a class.
type place struct {
	witnesses []certificate.Witness
	odd       int // the index of the first witness of odd degree, or −1
	// rows are the linear forms that vanish on the pairs (δ, ε) of local divisors.
	rows []f2.Vec
	// done is false if the witnesses were not all found, or not looked for. Then
	// there are no rows.
	done bool
}

// A gathering is the search for the witnesses at one place.
//
// The classes of scalars and even divisors fill half of the classes of A_v, and are
// their own annihilator. So once it has that many and an odd divisor, the conditions
// of the witnesses say that a class is that of a local divisor. Where there is no odd
// divisor, some even t of trivial class has (lc G, lc t) ≠ 0, which shows it.
type gathering struct {
	place
	s       *pari.Session
	g       zx.Poly
	at      *rational.Place
	squares descent.Squares
	// even has the classes of scalars and even divisors, and marked has them with
	// (lc G, lc t) as one more coordinate.
	even, marked f2.Span
	firstOdd     f2.Vec // marked
}

// gather returns the condition at p, which is nil for the real place, on the
// products of the generators.
func gather(s *pari.Session, g zx.Poly, p *big.Int, squares descent.Squares, generators []f2.Vec) place {
	w := &gathering{place: place{odd: -1}, s: s, g: g, at: rational.NewPlace(s, p), squares: squares}
	for _, c := range scalarsAt(w.at) {
		w.add(w.mark(zx.Poly{c}))
	}
	if p == nil {
		for _, x := range rational.PositiveIntervals(s, g) {
			w.offer(zx.Poly{new(big.Int).Neg(x.Num()), x.Denom()})
		}
	} else {
		m := sampler{s: s, g: g, p: p, random: rand.New(rand.NewPCG(1, 2))}
		for i := 0; i < mostDraws && !w.complete(); i++ {
			s.Check()
			w.offer(m.draw(i))
		}
	}
	if w.done = w.complete(); w.done {
		w.conditions(generators)
	}
	return w.place
}

// scalarsAt returns numbers that span the completion modulo squares.
func scalarsAt(at *rational.Place) []*big.Int {
	switch p := at.Prime(); {
	case p == nil:
		return zx.Ints(-1)
	case p.Bit(0) == 0:
		return zx.Ints(-1, 2, 5)
	default:
		c := big.NewInt(2)
		for big.Jacobi(c, p) >= 0 {
			c.Add(c, big.NewInt(1))
		}
		return zx.Poly{p, c}
	}
}

func (w *gathering) complete() bool {
	return 2*w.even.Dim() == w.squares.Dim() && (w.odd >= 0 || w.marked.Dim() > w.even.Dim())
}

// mark returns the class of t(θ), followed by the symbol (lc G, lc t).
func (w *gathering) mark(t zx.Poly) f2.Vec {
	class := w.squares.Class(t)
	if w.at.Hilbert(zx.Lead(w.g), zx.Lead(t)) {
		class.Flip(w.squares.Dim())
	}
	return class
}

func (w *gathering) unmarked(class f2.Vec) f2.Vec {
	if class.Bit(w.squares.Dim()) {
		return f2.Sum(class, f2.Unit(w.squares.Dim()))
	}
	return class
}

func (w *gathering) add(class f2.Vec) {
	w.marked.Add(class)
	w.even.Add(w.unmarked(class))
}

// offer keeps t if it is a witness, and tells something new.
func (w *gathering) offer(t zx.Poly) {
	if norm := w.resultant(t); norm.Sign() == 0 || !w.at.Class(nf.Int(norm)).IsZero() {
		return
	}
	class, odd := w.mark(t), len(t)%2 == 0
	first := odd && w.odd < 0
	if odd && !first {
		class.Add(w.firstOdd)
	}
	if !first && w.marked.Contains(class) {
		return
	}
	witness := certificate.Witness{T: zx.Rats(t)}
	if len(t) > 2 {
		w.s.Scope(func() {
			if root := w.s.Call(inverseRoot, w.s.IntPoly(pari.X, w.g), w.s.IntPoly(pari.X, t), w.s.Int(w.at.Prime())); root.Type() == pari.TVec {
				witness.Root = nf.Raise(root.At(0).Rats(pari.X))
			}
		})
		if witness.Root == nil {
			return
		}
	}
	if w.witnesses = append(w.witnesses, witness); first {
		w.odd, w.firstOdd = len(w.witnesses)-1, class
	} else {
		w.add(class)
	}
}

// resultant returns Res(G, t), which is a local square if t is a witness.
func (w *gathering) resultant(t zx.Poly) (r *big.Int) {
	if len(t) == 2 {
		return zx.EvalForm(w.g, new(big.Int).Neg(t[0]), t[1])
	}
	w.s.Scope(func() { r = w.s.Call("polresultant", w.s.IntPoly(pari.X, w.g), w.s.IntPoly(pari.X, t)).Int() })
	return r
}

// conditions fills in the rows, given the local class of each generator.
func (w *gathering) conditions(generators []f2.Vec) {
	columns := append(slices.Clone(generators), w.unmarked(w.firstOdd))
	for i, class := range columns {
		columns[i], _ = w.even.Reduce(class)
	}
	if w.rows = f2.Transpose(columns, w.squares.Dim()); w.odd < 0 {
		w.rows = append(w.rows, f2.Unit(len(generators)))
	}
}
