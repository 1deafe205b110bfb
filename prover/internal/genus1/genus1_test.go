package genus1

import (
	"errors"
	"slices"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/strategy"
	"github.com/twocover/twocover/verifier"
)

// descend runs both descents, and checks the evidence for each class.
func descend(t *testing.T, c arith.Curve) Result {
	t.Helper()
	result, err := Descend(t.Context(), strategy.New(strategy.Options{SearchHeight: 1000}), c)
	if err != nil {
		t.Fatalf("%s: %v", c, err)
	}
	k := nf.New(c.Field)
	r := k.CompleteSquare(result.Curve.F, result.Curve.H)
	cube := func(g nf.Poly) nf.Elem { return k.Div(k.Pow(model.Invariants(k, g)[0], 3), model.Discriminant(k, g)) }
	for _, class := range result.Classes {
		if g := class.Quartic.F; len(g) != 5 || !nf.Equal(cube(g), cube(r)) {
			t.Errorf("%s: %s is not a quartic with the same j", c, class.Quartic)
		}
		switch class.Outcome {
		case strategy.Point:
			if !nftest.OnCurve(class.Quartic, class.QuarticPoint) || !nftest.OnCurve(result.Curve, class.Point) {
				t.Errorf("%s: the point of %s is wrong", c, class.Quartic)
			}
		case strategy.Descent:
			statement, err := verifier.Verify(class.Certificate)
			if err != nil || statement.Claim != "no-points" || !nf.PolyEqual(statement.Curve.F, class.Quartic.F) {
				t.Errorf("%s: the certificate of %s gives %v, %v", c, class.Quartic, statement, err)
			}
		}
	}
	return result
}

func count(result Result, outcome strategy.Outcome) (n int) {
	for _, class := range result.Classes {
		if class.Outcome == outcome {
			n++
		}
	}
	return n
}

func TestKnownCurves(t *testing.T) {
	for _, test := range []struct {
		name, field, curve   string
		selmer, torsion, sha int
		rank                 Bounds
	}{
		{"11a1", "", "y^2+y = x^3-x^2-10x-20", 0, 0, 0, Bounds{0, 0}},
		{"5077a1", "", "y^2+y = x^3-7x+6", 3, 0, 0, Bounds{3, 3}},
		{"571a1", "", "y^2+y = x^3-x^2-929x-10595", 2, 0, 3, Bounds{0, 0}},
		{"210e2, with Z/2 × Z/8", "", "y^2+xy = x^3-1070x+7812", 2, 2, 0, Bounds{0, 0}},
		{"congruent number 17", "", "y^2 = x^3-289x", 4, 2, 12, Bounds{0, 0}},
		{"congruent number 34, not monic or minimal", "", "y^2 = 34*10^6*(x^3-x/9^2)", 4, 2, 0, Bounds{2, 2}},
		{"the Jacobian of Lind and Reichardt's quartic", "", "2y^2 = x^4-17", 3, 1, 6, Bounds{0, 0}},
		{"37a1 and its twist by 5", "a^2-5", "y^2+y = x^3-x", 1, 0, 0, Bounds{1, 1}},
		{"torsion that grows", "a^2+1", "y^2 = x^3+x", 2, 2, 0, Bounds{0, 0}},
	} {
		got := descend(t, known.CurveOver(test.field, test.curve))
		if got.SelmerRank != test.selmer || got.TorsionRank != test.torsion || count(got, strategy.Descent) != test.sha || got.Rank != test.rank {
			t.Errorf("%s: Selmer rank %d, torsion %d, %d empty quartics, rank %v",
				test.name, got.SelmerRank, got.TorsionRank, count(got, strategy.Descent), got.Rank)
		}
	}
}

// These curves have Z/2 × Z/8 and Z/8. The first descent's points are withheld.
func TestTorsionNeedsNoSearch(t *testing.T) {
	for _, curve := range []string{"y^2+xy = x^3-1070x+7812", "y^2+xy+y = x^3+x^2+35x-28"} {
		c := known.Curve(curve)
		c = arith.Curve{F: nf.Q.Substitute(nf.Q.CompleteSquare(c.F, c.H), 3, nf.Int64(1009), nf.Int64(1e9), nil, nf.Int64(1))}
		d := newDescent(c)
		set, err := strategy.New(strategy.Options{}).Selmer(t.Context(), c)
		if err != nil {
			t.Fatal(err)
		}
		for i := range set.Classes {
			set.Classes[i].Points = nil
		}
		if err := d.inField(t.Context(), func(k field) error { return d.first(k, set.Classes) }); err != nil {
			t.Fatal(err)
		}
		if got := count(d.Result, strategy.Point); got < 2 || got != 1<<d.TorsionRank {
			t.Errorf("%s: %d classes have points", curve, got)
		}
	}
}

func TestPaperExampleOverQSqrt2(t *testing.T) {
	const sqrt2 = "a^2-2"
	got := descend(t, known.CurveOver(sqrt2, "x^3+(2-2a)x+(2-9a)"))
	if got.Sha.Lower < 2 {
		t.Errorf("Sha is within %v", got.Sha)
	}
	inField(t, sqrt2, func(k field) {
		delta := nf.Poly{nf.Lower(nf.Ints(13, -6)), nf.Lower(nf.Ints(8, -4)), nf.Int64(1)}
		if i := indexOf(k, got, k.Poly(delta)); i < 0 || got.Classes[i].Outcome != strategy.Descent {
			t.Errorf("the paper's class, number %d, is not shown to be in Sha", i)
		}
	})
}

func TestBoundsUseWholeCosets(t *testing.T) {
	const p, d, u = strategy.Point, strategy.Descent, strategy.Undecided
	for _, test := range []struct {
		outcomes  []strategy.Outcome
		torsion   int
		rank, sha Bounds
	}{
		{[]strategy.Outcome{p, u, u, u}, 0, Bounds{0, 2}, Bounds{0, 2}},
		{[]strategy.Outcome{p, u, u, u}, 1, Bounds{0, 1}, Bounds{0, 1}},
		{[]strategy.Outcome{p, d, d, u}, 0, Bounds{0, 1}, Bounds{1, 2}},
		{[]strategy.Outcome{p, p, d, u, u, d, d, u}, 0, Bounds{1, 1}, Bounds{2, 2}},
		{[]strategy.Outcome{p, u, d, u, u, d, d, u}, 0, Bounds{0, 2}, Bounds{1, 3}},
	} {
		if rank, sha := bounds(test.outcomes, test.torsion); rank != test.rank || sha != test.sha {
			t.Errorf("%v: rank %v and Sha %v, want %v and %v", test.outcomes, rank, sha, test.rank, test.sha)
		}
	}
}

func TestClassesThatAreNoGroupAreRefused(t *testing.T) {
	inField(t, "", func(k field) {
		classes := []strategy.SelmerClass{{Delta: nf.Ints(1)}, {Delta: nf.Ints(0, -1)}, {Delta: nf.Ints(1, -1)}, {Delta: nf.Ints(2, -1)}}
		for _, list := range [][]strategy.SelmerClass{nil, classes[:3], classes} {
			if _, err := k.arrange(nf.Ints(1, -3, 5, 1), slices.Clone(list)); !errors.Is(err, errNoGroup) {
				t.Errorf("%v: got %v", list, err)
			}
		}
	})
}

func inField(t *testing.T, text string, work func(k field)) {
	t.Helper()
	modulus, err := arith.ParseField(text)
	if err == nil {
		err = (&descent{k: nf.New(modulus)}).inField(t.Context(), func(k field) error { work(k); return nil })
	}
	if err != nil {
		t.Fatalf("over %q: %v", text, err)
	}
}
