package genus1

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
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
	result, err := Descend(t.Context(), strategy.New(strategy.Options{SearchHeight: 1000}), c, Options{QuarticCertificates: true})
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
		case strategy.Undecided:
			if strings.Contains(class.Reason, "no certificate") {
				t.Errorf("%s: %s: %s", c, class.Quartic, class.Reason)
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
		{"a quadratic field of large discriminant", "", "y^2 = x^3+972455x^2-238912602457x", 2, 1, 0, Bounds{0, 1}},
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

// These curves have Z/2 × Z/8 and Z/8.
func TestTorsionNeedsNoSearch(t *testing.T) {
	for _, text := range []string{"y^2+xy = x^3-1070x+7812", "y^2+xy+y = x^3+x^2+35x-28"} {
		c := known.Curve(text)
		c = arith.Curve{F: nf.Q.Substitute(nf.Q.CompleteSquare(c.F, c.H), 3, nf.Int64(1009), nf.Int64(1e9), nil, nf.Int64(1))}
		d := newCurve(strategy.New(strategy.Options{SearchHeight: 1}), c)
		if err := d.first(t.Context(), c, nil); err != nil {
			t.Fatal(err)
		}
		if got := count(d.Result, strategy.Point); got < 2 || got != 1<<d.TorsionRank {
			t.Errorf("%s: %d classes have points", text, got)
		}
	}
}

// The generator of y² = x³ − 157²x is far beyond a search to the height 1.
func TestKnownPointsAreUsed(t *testing.T) {
	p, c := strategy.New(strategy.Options{SearchHeight: 1}), known.Curve("x^3-24649x")
	x, _ := new(big.Rat).SetString("69648970982596494254458225/166136231668185267540804")
	double := func(x nf.Elem) nf.Elem {
		return nf.Q.Div(nf.Q.Eval(nf.Ints(24649*24649, 0, 2*24649, 0, 1), x), nf.Q.Mul(nf.Int64(4), nf.Q.Eval(c.F, x)))
	}
	for _, test := range []struct {
		x    nf.Elem
		rank int
	}{{nf.Int64(157), 0}, {nf.Rat(x), 1}, {double(double(nf.Rat(x))), 1}} {
		got, err := Descend(t.Context(), p, c, Options{Points: []certificate.Point{{X: test.x}}, RankCertificate: true})
		if err != nil || got.Rank != (Bounds{test.rank, 1}) {
			t.Fatalf("x = %s: rank %v, %v", nf.Format(test.x), got.Rank, err)
		}
		if statement, err := verifier.Verify(got.Proof.Certificate); err != nil || statement.RankLower != test.rank || statement.RankUpper != 1 {
			t.Errorf("x = %s: the certificate gives %v, %v", nf.Format(test.x), statement, err)
		}
	}
	got, _ := Descend(t.Context(), p, c, Options{Points: []certificate.Point{{X: nf.Rat(x)}}})
	last := got.Classes[slices.IndexFunc(got.Classes, func(c Class) bool { return len(c.Point.Y) > 0 })]
	if got, err := Descend(t.Context(), p, last.Quartic, Options{Points: []certificate.Point{last.QuarticPoint}}); err != nil || got.Rank.Lower != 1 {
		t.Errorf("a point of %s: rank %v, %v", last.Quartic, got.Rank, err)
	}
	for _, wrong := range []certificate.Point{{X: nf.Int64(1)}, {X: nf.Int64(157), Y: nf.Int64(1)}} {
		if _, err := Descend(t.Context(), p, c, Options{Points: []certificate.Point{wrong}}); !errors.Is(err, model.ErrNoPoint) {
			t.Errorf("%v: got %v", wrong, err)
		}
	}
}

// The pairing must leave a quartic open exactly if a descent on that quartic does. descend
// checks the other direction.
func TestPairingAgreesWithDescentOverFields(t *testing.T) {
	random, p := rand.New(rand.NewPCG(3, 4)), strategy.New(strategy.Options{SearchHeight: 1})
	fields, rounds, empty := []string{"a^2-2", "a^2+5", "a^2-a+2", "3a^2-5", "a^2-a-1"}, 10, 0
	if os.Getenv("TWOCOVER_LONG") == "1" {
		fields, rounds = append(fields, "a^2-3", "a^2+1"), 63
	}
	for i := range rounds {
		c := known.CurveOver(fields[i%len(fields)], "x^3+1")
		k := nf.New(c.Field)
		u, v := nftest.RandomNonZero(random, k, 12), nftest.RandomNonZero(random, k, 12)
		if c.F = [](nf.Poly){{nil, k.Mul(u, v), nf.Add(u, v), nf.Int64(17)}, {nil, k.Mul(u, v), nf.Add(u, v), nf.Int64(1)}, {u, v, nil, nf.Int64(7)}}[i%3]; c.Check() != nil {
			continue
		}
		got := descend(t, c)
		empty += count(got, strategy.Descent)
		for _, class := range got.Classes {
			if class.Outcome != strategy.Undecided {
				continue
			}
			if result, err := p.Prove(t.Context(), class.Quartic); err != nil || result.Outcome == strategy.Descent {
				t.Errorf("%s: the pairing misses %s: %v", c, class.Quartic, err)
			}
		}
	}
	if t.Log(empty, "empty quartics"); empty == 0 {
		t.Error("the sample has no Sha")
	}
}

// An extension of odd degree keeps the pairing, here that of 571a1 and of y² = x³ − 17²x.
func TestPairingSurvivesOddDegree(t *testing.T) {
	for _, text := range []string{"y^2+y = x^3-x^2-929x-10595", "x^3-289x"} {
		got, err := Descend(t.Context(), strategy.New(strategy.Options{SearchHeight: 10}), known.CurveOver("a^3-a-1", text), Options{})
		if err != nil || got.Sha.Lower < 2 || got.Sha.Lower%2 != 0 {
			t.Errorf("%s: Sha is within %v, %v", text, got.Sha, err)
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
		err = (&curve{k: nf.New(modulus)}).inField(t.Context(), func(k field) error { work(k); return nil })
	}
	if err != nil {
		t.Fatalf("over %q: %v", text, err)
	}
}
