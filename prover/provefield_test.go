package prover

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/verifier"
)

func curveOver(t testing.TB, field, equation string) arith.Curve {
	t.Helper()
	var options arith.ParseOptions
	var err error
	if field != "" {
		if options.Field, err = arith.ParseField(field); err != nil {
			t.Fatal(err)
		}
	}
	curve, err := arith.ParseCurve(equation, options)
	if err != nil {
		t.Fatal(err)
	}
	return curve
}

// decideOverField proves a curve, and verifies the certificate afresh.
func decideOverField(t testing.TB, options Options, curve arith.Curve) Result {
	t.Helper()
	result, err := New(options).Prove(t.Context(), curve)
	if err != nil {
		t.Fatalf("%v over %s: %v", curve, nf.Format(curve.Field), err)
	}
	if result.Outcome == Undecided {
		return result
	}
	statement, err := verifier.Verify(result.Certificate)
	if err != nil || arith.Curve(statement.Curve).String() != curve.String() || (statement.Claim == verifier.Point) != (result.Outcome == Point) {
		t.Fatalf("%v over %s is %s, with the statement %v and the error %v", curve, nf.Format(curve.Field), result.Outcome, statement, err)
	}
	return result
}

const sectionNineQuartic = "-(2a+3)x^4 + (4a+6)x^3 - (18a+24)x^2 + (16a+24)x + 2a+4"

func TestOutcomesOverNumberFields(t *testing.T) {
	for _, c := range []struct {
		field, curve string
		outcome      Outcome
		place        string
	}{
		{"a^2-2", sectionNineQuartic, Descent, ""},
		{"a^2-2", "(" + sectionNineQuartic + ")*(10^40+121)^2/49", Descent, ""},
		{"2a^2-1", strings.ReplaceAll(sectionNineQuartic, "a", "*(2a)"), Descent, ""},
		{"a^2-3", "-32x^6 - 12x^4 + 20x^2 + 13", Local, "(13, "},
		{"a^2-2", "a*(x^6+x+5)", Local, "real (-2 < a < 0)"},
		{"a^2-2", "2x^6 + x + 2", Point, ""},
		{"a^3-a^2-2a-8", "y^2 + a*x*y = x^5 + 3", Point, ""},
		{"a^2+5", "y^2 + (x^3+a)*y = 3x^6 + x/2 - 3/2 + a", Point, ""},
	} {
		result := decideOverField(t, Options{}, curveOver(t, c.field, c.curve))
		if result.Outcome != c.outcome || !strings.Contains(result.Place, c.place) {
			t.Errorf("%s over %s: %s at %q (%s), want %s at %q", c.curve, c.field, result.Outcome, result.Place, result.Reason, c.outcome, c.place)
		}
	}
}

func TestLocalObstructionAtAHugePrimeOfAField(t *testing.T) {
	// 2¹²⁷ − 1 splits in Q(√2), and −1 is no square modulo it.
	result := decideOverField(t, Options{}, curveOver(t, "a^2-2", "-(x^2+1)^2 + (2^127-1)*(2x^4+x+2)"))
	if !strings.HasPrefix(result.Place, "(170141183460469231731687303715884105727, ") {
		t.Errorf("got %s at %q", result.Outcome, result.Place)
	}
}

func TestFieldOfHighDegreeWithTwoInert(t *testing.T) {
	const field = "a^20+a^3+1"
	options := Options{SearchHeight: 10}
	if result := decideOverField(t, options, curveOver(t, field, "-(x^2+1)^2 + 103*(x^4+x+a)")); !strings.HasPrefix(result.Place, "(103, ") {
		t.Errorf("got %s at %q", result.Outcome, result.Place)
	}
	if result := decideOverField(t, options, curveOver(t, field, "3x^4+3x+3+9a")); !strings.Contains(result.Reason, "discs at the prime (2, ") {
		t.Errorf("got %s: %s", result.Outcome, result.Reason)
	}
}

func TestReducibleFieldIsAnError(t *testing.T) {
	curve := arith.Curve{Field: nftest.Elem(4, 0, 0, 0, 1), F: nf.Ints(1, 1, 0, 1)}
	if _, err := New(Options{}).Prove(t.Context(), curve); !errors.Is(err, parinf.ErrReducible) {
		t.Errorf("got %v", err)
	}
}

func TestTimeoutOverAFieldIsUndecidedAndCancellingIsAnError(t *testing.T) {
	curve := curveOver(t, "a^2+7", "-(x^2+1)^2 + (2^521-1)*(2^607-1)*(2x^4+x+2)")
	result := decideOverField(t, Options{Timeout: 200 * time.Millisecond, SearchHeight: 1}, curve)
	if result.Outcome != Undecided || !result.TimedOut || !strings.Contains(result.Reason, "time ran out") {
		t.Errorf("got %+v", result)
	}
	ctx, cancel := context.WithCancel(t.Context())
	p := New(Options{Progress: func(string) { cancel() }})
	if _, err := p.Prove(ctx, curve); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestDescentClaimsServeOverQToo(t *testing.T) {
	for _, equation := range []string{"2x^6+x+2", "2x^4-34", "-x^6+2x^5+3x^4-x^3+x^2+x-3", "x^6/2+x/4+1/2"} {
		curve := curveOver(t, "", equation)
		cert := certificate.Certificate{Curve: certificate.Curve(curve)}
		err := pari.Do(t.Context(), func(s *pari.Session) (err error) {
			w := claimWriter{s, parinf.New(s, nf.Q), local.Q(s), newScaledCurve(curve)}
			cert.NoPoints, err = w.descentClaim(descent.Run(s, w.base, w.curve.g, descent.Options{}))
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		if result, err := verifiedResult(&cert); result.Outcome != Descent {
			t.Errorf("%s: got %v, %v", equation, result.Outcome, err)
		}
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
			if result := decideOverField(t, Options{SearchHeight: 1000}, arith.Curve{Field: k.Modulus(), F: f}); result.Outcome != Point {
				t.Errorf("%s: the search missed x = %s", nf.FormatPoly(f, "x"), nf.Format(x))
			}
			hidden := k.Substitute(f, len(f)-1, nf.Int64(1), nf.Int64(1000), nil, nf.Int64(1))
			switch result := decideOverField(t, Options{SearchHeight: 1, PrimeBound: 200}, arith.Curve{Field: k.Modulus(), F: hidden}); result.Outcome {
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

// rewrite returns the curve over another polynomial for k: that of b = (a−1)/2,
// which is in general not monic.
func rewrite(curve arith.Curve) arith.Curve {
	substitute := func(u nf.Elem) nf.Elem {
		return nf.Lower(nf.Q.Substitute(nf.Raise(u), len(u)-1, nf.Int64(2), nf.Int64(1), nil, nf.Int64(1)))
	}
	other := arith.Curve{Field: substitute(curve.Field)}
	for _, c := range curve.F {
		other.F = append(other.F, substitute(c))
	}
	return other
}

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
			want := decideOverField(t, options, curve).Outcome
			if counts[want]++; want == Point {
				continue
			} else if want != Local {
				soluble++
			}
			for _, other := range []arith.Curve{rewrite(curve), remodel(k, curve.F, random)} {
				if got := decideOverField(t, options, other).Outcome; got != want && (got != Point || want != Undecided) {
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
	if os.Getenv("TWOCOVER_LONG") != "1" {
		t.Skip("set TWOCOVER_LONG=1")
	}
	checkPlantedPoints(t, 9)
	checkModels(t, 3, 8)
}
