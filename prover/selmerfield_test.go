package prover

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/known"
)

// selmerFields has real and complex places, each way that 2 can split, even
// class numbers, rings other than Z[a], and a polynomial that is not monic.
var selmerFields = []string{
	"", "a^2-2", "a^2+5", "a^2-10", "a^2+7", "a^2-5", "3a^2-a+2", "a^2+14",
	"a^3-a^2-2a-8", "a^3-3a+1", "a^4+1", "a^4-a-1",
}

func smallNumber(random *rand.Rand, k nf.Field, size int64) nf.Elem {
	u := make(nf.Elem, k.Degree())
	for i := range u {
		u[i] = big.NewRat(random.Int64N(2*size+1)-size, 1)
	}
	return nf.Trim(u)
}

// curveInPieces returns a random curve whose factors have the given degrees, so
// that its class groups are quick.
func curveInPieces(random *rand.Rand, k nf.Field, degrees []int) arith.Curve {
	for {
		f := nf.PolyTrim(nf.Poly{smallNumber(random, k, 2)})
		for _, n := range degrees {
			piece := nf.Poly{}
			for range n {
				piece = append(piece, smallNumber(random, k, 1))
			}
			f = k.PolyMul(f, append(piece, nf.Int64(1)))
		}
		if curve := (arith.Curve{Field: k.Modulus(), F: f}); curve.Check() == nil {
			return curve
		}
	}
}

// forSelmerCases runs check on random curves of several shapes over each field.
func forSelmerCases(t *testing.T, seed uint64, check func(t *testing.T, random *rand.Rand, curve arith.Curve)) {
	for i, text := range selmerFields {
		t.Run(text, func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, uint64(i)))
			k := nf.New(known.CurveOver(text, "x^3+1").Field)
			shapes := [][]int{{1, 2}, {2, 2}, {1, 2, 2}, {2, 2, 2}, {3, 1}, {3, 3}}
			if k.Degree() > 2 {
				shapes = [][]int{{1, 2}, {2, 2}, {1, 1, 2, 2}}
			}
			if os.Getenv("TWOCOVER_LONG") != "1" && !k.IsQ() {
				shapes = shapes[(i+int(seed))%len(shapes):][:1]
			}
			for _, shape := range shapes {
				check(t, random, curveInPieces(random, k, shape))
			}
		})
	}
}

func TestPlantedPointHasAClassInTheSelmerSet(t *testing.T) {
	forSelmerCases(t, 1, func(t *testing.T, random *rand.Rand, curve arith.Curve) {
		k := nf.New(curve.Field)
		var x, y nf.Elem
		for len(y) == 0 {
			x = k.Div(smallNumber(random, k, 3), nf.Int64(1+random.Int64N(7)))
			y = k.Eval(curve.F, x)
		}
		curve.F = k.PolyScale(curve.F, y)
		// With next to no search, the descent cannot lean on the point.
		set := mustSelmer(t, New(Options{SearchHeight: 1}), curve)
		if _, err := set.ClassOf(t.Context(), certificate.Point{X: x, Y: y}); err != nil {
			t.Fatalf("%v at x = %s: %v", curve, nf.Format(x), err)
		}
		if k.Degree()*(len(curve.F)-1) <= 10 { // larger ones take seconds to verify
			checkSelmerCertificate(t, set)
		}
	})
}

// changeModel moves the curve by a random matrix, which may change the parity of
// its degree, and scales it.
func changeModel(random *rand.Rand, curve arith.Curve) arith.Curve {
	k := nf.New(curve.Field)
	for {
		a, b, c, d := smallNumber(random, k, 1), smallNumber(random, k, 1), smallNumber(random, k, 1), smallNumber(random, k, 1)
		scale := k.Div(smallNumber(random, k, 2), nf.Int64(3))
		moved := arith.Curve{Field: curve.Field, F: k.PolyScale(k.Substitute(curve.F, len(curve.F)/2*2, a, b, c, d), k.Mul(scale, scale))}
		if moved.Check() == nil {
			return moved
		}
	}
}

// changeField writes the curve in terms of b = (a+1)/2, which is seldom integral.
func changeField(curve arith.Curve) arith.Curve {
	if len(curve.Field) == 0 {
		return curve
	}
	inB := func(u nf.Elem) nf.Elem {
		return nf.Lower(nf.Q.Substitute(nf.Raise(u), len(u), nf.Int64(2), nf.Int64(-1), nil, nf.Int64(1)))
	}
	moved := arith.Curve{Field: inB(curve.Field)}
	for _, c := range curve.F {
		moved.F = append(moved.F, inB(c))
	}
	return moved
}

func TestSelmerSizeIgnoresModelAndFieldPolynomial(t *testing.T) {
	sizes := map[int]bool{}
	forSelmerCases(t, 2, func(t *testing.T, random *rand.Rand, curve arith.Curve) {
		p := New(Options{SearchHeight: 10})
		want := len(mustSelmer(t, p, curve).Classes)
		sizes[want] = true
		for _, other := range []arith.Curve{changeModel(random, curve), changeField(curve)} {
			if got := len(mustSelmer(t, p, other).Classes); got != want {
				t.Errorf("%v has %d classes, but %v over %s has %d", curve, want, other, nf.Format(other.Field), got)
			}
		}
	})
	if !sizes[0] || len(sizes) < 4 {
		t.Errorf("the curves had only the sizes %v", sizes)
	}
}

func TestSelmerRankOverAQuadraticField(t *testing.T) {
	p, positive := New(Options{SearchHeight: 10}), 0
	for _, e := range [][2]int{{-1, 0}, {-25, 0}, {0, -2}, {-7, 10}, {1, 2}, {-16, 16}} {
		// bounds returns PARI's lower bound on the rank of a twist, and the
		// dimension of its 2-Selmer group.
		bounds := func(d int) (rank, selmer int) {
			err := pari.Do(t.Context(), func(s *pari.Session) error {
				curve := s.Call("ellinit", s.Vec(s.Small(e[0]*d*d), s.Small(e[1]*d*d*d)))
				rank = s.Call("ellrank", curve).At(0).Small()
				selmer = s.Call("ell2cover", curve).Len()
				return nil
			})
			if err != nil {
				t.Fatal(err)
			}
			return rank, selmer
		}
		text := fmt.Sprintf("x^3+(%d)x+(%d)", e[0], e[1])
		rank, selmer := bounds(1)
		if size := len(mustSelmer(t, p, known.Curve(text)).Classes); size != 1<<selmer {
			t.Errorf("%s has %d classes, and PARI says 2^%d", text, size, selmer)
		}
		for _, d := range []int{-5, 10, -7, 2, 5} {
			twisted, _ := bounds(d)
			size := len(mustSelmer(t, p, known.CurveOver(fmt.Sprintf("a^2-(%d)", d), text)).Classes)
			if size < 1<<(rank+twisted) || size&(size-1) != 0 {
				t.Errorf("%s over Q(√%d) has %d classes, but the ranks are %d and %d", text, d, size, rank, twisted)
			}
			positive += min(rank, twisted, 1)
		}
	}
	if positive < 5 {
		t.Errorf("only %d cases had two positive ranks", positive)
	}
}

func TestSelmerExampleOverQSqrt2(t *testing.T) {
	curve := known.CurveOver("a^2-2", "x^3+(2-2a)x+(2-9a)")
	delta := known.CurveOver("a^2-2", "x^3+x^2+(8-4a)x+13-6a").F[:3]
	set, matches := mustSelmer(t, New(Options{}), curve), 0
	err := pari.Do(t.Context(), func(s *pari.Session) error {
		k := parinf.New(s, nf.New(curve.Field))
		for _, class := range set.Classes {
			// A generator of the cubic field is a square if x² − δ splits there, and
			// then its characteristic polynomial in x² is reducible.
			square := s.Call("(K, f, d)->#nffactor(K, subst(charpoly(Mod(d, f)), 'x, 'x^2))~ > 1",
				k.NF, k.Poly(curve.F), k.Poly(k.K.PolyMul(delta, class.Delta)))
			if square.Bool() && len(class.Points) == 0 {
				matches++
			}
		}
		return nil
	})
	if err != nil || matches != 1 {
		t.Errorf("the paper's class is in the set %d times (%v)", matches, err)
	}
	checkSelmerCertificate(t, set)

	quartic := known.CurveOver("a^2-2", "-(2a+3)x^4+(4a+6)x^3-(18a+24)x^2+(16a+24)x+2a+4")
	if set := mustSelmer(t, New(Options{}), quartic); len(set.Classes) > 0 || set.descent.Insoluble {
		t.Errorf("the paper's quartic has %d classes, or no local points", len(set.Classes))
	} else {
		checkSelmerCertificate(t, set)
	}
}

func TestSelmerOverAFieldCanBeCertified(t *testing.T) {
	set := mustSelmer(t, New(Options{Certify: true}), known.CurveOver("a^2+5", "(x^2+5)(x^2+a)"))
	if proved := checkSelmerCertificate(t, set); len(set.Assumes) > 0 || slices.Contains(proved.Assumes, "GRH") {
		t.Errorf("the set assumes %v, and its certificate %v", set.Assumes, proved.Assumes)
	}
}

func TestSelmerRefusesAReducibleField(t *testing.T) {
	if _, err := New(Options{}).Selmer(t.Context(), known.CurveOver("a^2-4", "x^3+1")); !errors.Is(err, parinf.ErrReducible) {
		t.Errorf("got %v", err)
	}
}
