package prover

import (
	"math/big"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/internal/testkit"
)

// selmerFields has real and complex places, each way that 2 can split, even
// class numbers, rings other than Z[a], and a polynomial that is not monic.
var selmerFields = []string{
	"", "a^2-2", "a^2+5", "a^2-10", "a^2+7", "a^2-5", "3a^2-a+2", "a^2+14",
	"a^3-a^2-2a-8", "a^3-3a+1", "a^4+1", "a^4-a-1",
}

// curveInPieces returns a random curve whose factors have the given degrees, so
// that its class groups are quick.
func curveInPieces(random *rand.Rand, k nf.Field, degrees []int) arith.Curve {
	for {
		f := nf.PolyTrim(nf.Poly{nftest.RandomElem(random, k, 2)})
		for _, n := range degrees {
			piece := nf.Poly{}
			for range n {
				piece = append(piece, nftest.RandomElem(random, k, 1))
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
			x = k.Div(nftest.RandomElem(random, k, 3), nf.Int64(1+random.Int64N(7)))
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
		a, b, c, d := nftest.RandomElem(random, k, 1), nftest.RandomElem(random, k, 1), nftest.RandomElem(random, k, 1), nftest.RandomElem(random, k, 1)
		scale := k.Div(nftest.RandomElem(random, k, 2), nf.Int64(3))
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
	return arith.Curve{Field: inB(curve.Field), F: lists.Map(curve.F, inB)}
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

// cheapPoly returns a squarefree quartic or sextic whose factors define fields
// of degree at most 8, so that their class groups are quick.
func cheapPoly(random *rand.Rand, k nf.Field) nf.Poly {
	shapes := [][]int{{2, 2}, {2, 2, 2}, {4}, {3, 3}}
	if k.Degree() > 2 {
		shapes = shapes[:5-min(k.Degree(), 4)]
	}
	for {
		f := nf.Poly{nftest.RandomNonZero(random, k, 1)}
		for _, degree := range shapes[random.IntN(len(shapes))] {
			factor := nftest.RandomPoly(random, k, degree, 1)
			factor[degree] = nf.Int64(1)
			f = k.PolyMul(f, factor)
		}
		if nftest.Squarefree(k, f) {
			return f
		}
	}
}

func overTestFields(t *testing.T, seed uint64, work func(*testing.T, nf.Field, *rand.Rand)) {
	for i, k := range nftest.Fields {
		t.Run(nftest.Name(k), func(t *testing.T) { work(t, k, rand.New(rand.NewPCG(seed, uint64(i)))) })
	}
}

// checkPlantedPoints hides a point from the search, so that the descent runs.
func checkPlantedPoints(t *testing.T, trials int) {
	descents := 0
	overTestFields(t, 1, func(t *testing.T, k nf.Field, random *rand.Rand) {
		for range trials {
			x, f := nftest.RandomElem(random, k, 1), cheapPoly(random, k)
			if value := k.Eval(f, x); len(value) > 0 {
				f = k.PolyScale(f, value)
			}
			if result := newWatched(Options{SearchHeight: 1000}).decide(t, arith.Curve{Field: k.Modulus(), F: f}); result.Outcome != Point {
				t.Errorf("%s: the search missed x = %s", nf.FormatPoly(f, "x"), nf.Format(x))
			}
			hidden := k.Substitute(f, len(f)-1, nf.Int64(1), nf.Int64(1000), nil, nf.Int64(1))
			switch result := newWatched(Options{SearchHeight: 1, PrimeBound: 200}).decide(t, arith.Curve{Field: k.Modulus(), F: hidden}); result.Outcome {
			case Local, Descent:
				t.Errorf("%s has a point, yet is %s", nf.FormatPoly(hidden, "x"), result.Outcome)
			case Undecided:
				descents++
			}
		}
	})
	if descents < trials*len(nftest.Fields)/3 {
		t.Errorf("only %d curves reached the descent", descents)
	}
}

func TestPlantedPointsOverFieldsAreNeverRuledOut(t *testing.T) { checkPlantedPoints(t, 2) }

// remodel returns y² + hy = f′, isomorphic to y² = f and not integral.
func remodel(k nf.Field, f nf.Poly, random *rand.Rand) arith.Curve {
	b, c := nftest.RandomElem(random, k, 1), nftest.RandomElem(random, k, 1)
	d := nf.Add(k.Mul(b, c), nftest.RandomNonZero(random, k, 1))
	scale := k.Div(nftest.RandomNonZero(random, k, 1), nf.Int64(3))
	g := k.PolyScale(k.Substitute(f, len(f)-1, nf.Int64(1), b, c, d), k.Mul(scale, scale))
	h := nftest.RandomPoly(random, k, 1, 1)
	return arith.Curve{Field: k.Modulus(), F: nf.PolySub(g, k.PolyScale(k.PolyMul(h, h), nf.Rat(big.NewRat(1, 4)))), H: h}
}

// checkModels compares the outcomes of curves with no small point, in three
// guises. A search may find a point on one model and not on another, so those two
// outcomes count as one.
func checkModels(t *testing.T, seed uint64, curves int) {
	options, counts := Options{SearchHeight: 200}, map[Outcome]int{}
	overTestFields(t, seed, func(t *testing.T, k nf.Field, random *rand.Rand) {
		for soluble := 0; soluble < curves; {
			curve := arith.Curve{Field: k.Modulus(), F: cheapPoly(random, k)}
			want := newWatched(options).decide(t, curve).Outcome
			if counts[want]++; want == Point {
				continue
			} else if want != Local {
				soluble++
			}
			for _, other := range []arith.Curve{changeField(curve), remodel(k, curve.F, random)} {
				if got := newWatched(options).decide(t, other).Outcome; got != want && (got != Point || want != Undecided) {
					t.Errorf("%v is %s, but %v over %s is %s", curve, want, other, nf.Format(other.Field), got)
				}
			}
		}
	})
	if t.Log(counts); counts[Local] == 0 || counts[Descent] == 0 {
		t.Errorf("the outcomes were %v", counts)
	}
}

func TestOutcomeDependsOnNeitherModelNorFieldPolynomial(t *testing.T) { checkModels(t, 2, 1) }

func TestLongPropertiesOverNumberFields(t *testing.T) {
	testkit.Long(t)
	checkPlantedPoints(t, 9)
	checkModels(t, 3, 8)
}
