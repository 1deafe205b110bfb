package prover

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/testkit"
	"github.com/twocover/twocover/verifier"
)

// little is an effort that finds small generators, and soon gives up on Sha.
const little = 0.02

// sample returns every step-th row, and all of them in a long run.
func sample(rows []known.Row, step int) (some []known.Row, all bool) {
	if os.Getenv("TWOCOVER_LONG") == "1" {
		return rows, true
	}
	for i := 0; i < len(rows); i += step {
		some = append(some, rows[i])
	}
	return some, false
}

// mustRank also checks that the certificate and the divisors are those of the result.
func mustRank(t testing.TB, p *Prover, curve arith.Curve, given ...certificate.Divisor) RankBounds {
	t.Helper()
	b, err := p.Rank(context.Background(), curve, given...)
	if err != nil {
		t.Fatalf("%v: %v", curve, err)
	}
	s, err := verifier.Verify(b.Certificate)
	if err != nil || s.Claim != verifier.Rank || s.RankLower != b.Lower || s.RankUpper != b.Upper || s.CurveText() != curve.String() || !slices.Equal(s.Assumes, b.Assumes) {
		t.Fatalf("%v: the bounds are %d and %d, and the certificate says %+v, %v", curve, b.Lower, b.Upper, s, err)
	}
	if b.Lower > b.Upper || len(b.Divisors) < b.Lower || (b.Reason == "") != (b.Lower == b.Upper) {
		t.Errorf("%v: bounds %d and %d, %d divisors, reason %q", curve, b.Lower, b.Upper, len(b.Divisors), b.Reason)
	}
	if b.Jacobian != nil {
		curve = *b.Jacobian
	}
	for _, d := range b.Divisors {
		if rest := nf.Q.PolyMod(nf.PolySub(nf.Q.PolyMul(d.V, nf.PolyAdd(d.V, curve.H)), curve.F), d.U); len(rest) > 0 || len(d.U) < 2 {
			t.Errorf("%v: %v is no divisor", curve, d)
		}
	}
	return b
}

// 139 ramifies in the quadratic field, but lies outside S.
func TestRankWithAClassThatIsASquareAtARamifiedPrime(t *testing.T) {
	got, err := New(Options{Effort: 0.01}).Rank(t.Context(), known.Curve("4x^3 + 3680x^2 + 178088x"))
	if err != nil || got.SelmerRank != 4 || got.Upper != 1 {
		t.Errorf("got %d to %d, %v", got.Lower, got.Upper, err)
	}
}

func TestRecordedRanks(t *testing.T) {
	rows, _ := sample(known.Ranks(), 7)
	p, count, met := New(Options{Effort: little}), map[string]int{}, map[string]int{}
	for _, row := range rows {
		b := mustRank(t, p, row.Curve())
		if row.SelmerRank != known.Unknown && b.SelmerRank != row.SelmerRank || row.Rank != known.Unknown && (row.Rank < b.Lower || row.Rank > b.Upper) {
			t.Errorf("%s: Selmer rank %d and bounds %d, %d; want %d and the rank %d", row.Text, b.SelmerRank, b.Lower, b.Upper, row.SelmerRank, row.Rank)
		}
		if count[row.Family]++; b.Lower == b.Upper {
			met[row.Family]++
		}
	}
	for _, family := range []string{"small conductor", "rank 2 and up", "genus 3"} {
		if count[family] == 0 || 100*met[family] < 95*count[family] {
			t.Errorf("%s: the bounds meet on %d of %d", family, met[family], count[family])
		}
	}
}

func TestRanksOfTheSurvivors(t *testing.T) {
	rows, _ := sample(known.Survivors(), 19)
	for _, row := range rows {
		effort := 1.0
		if row.Sha > 1 {
			effort = little
		}
		b := mustRank(t, New(Options{Effort: effort}), row.Curve())
		if b.Upper != row.RankBound || len(b.Assumes) > 0 || b.Lower > row.Rank || row.Sha == 1 && b.Lower != b.Upper {
			t.Errorf("%s: bounds %d, %d under %v; want the rank %d and the bound %d", row.Text, b.Lower, b.Upper, b.Assumes, row.Rank, row.RankBound)
		}
	}
}

// planted returns a curve on which each of some random pairs (u, v) is a divisor.
func planted(random *rand.Rand, degree, count int) (arith.Curve, []certificate.Divisor) {
	poly := func(degree int) nf.Poly {
		c := make([]int64, degree+1)
		for i := range c {
			c[i] = random.Int64N(5) - 2
		}
		c[degree] = (1 + random.Int64N(2)) * (1 - 2*random.Int64N(2))
		return nf.Ints(c...)
	}
	for {
		v, product := poly(random.IntN(degree/2+1)), nf.Ints(1)
		var divisors []certificate.Divisor
		for range count {
			u := poly(1 + random.IntN(degree/count))
			product, divisors = nf.Q.PolyMul(product, u), append(divisors, certificate.Divisor{U: u, V: v})
		}
		curve := arith.Curve{F: nf.PolyAdd(nf.Q.PolyMul(v, v), nf.Q.PolyMul(product, poly(degree+1-len(product))))}
		if len(curve.F) == degree+1 && curve.Check() == nil {
			return curve, divisors
		}
	}
}

// If the conditions struck a planted divisor out, then the known classes would not lie
// in the Selmer group, and the lower bound would pass the upper one or the verifier
// would disagree. Giving the divisors must not change the upper bound either.
func TestPlantedDivisorsAreNeverStruckOut(t *testing.T) {
	random, p, positive := rand.New(rand.NewPCG(12, 1)), New(Options{Effort: little}), 0
	for i := range 48 {
		curve, divisors := planted(random, 3+i%6, 1+i%2)
		alone, helped := mustRank(t, p, curve), mustRank(t, p, curve, divisors...)
		if alone.Jacobian == nil && (alone.Upper != helped.Upper || alone.SelmerRank != helped.SelmerRank) || helped.Lower > alone.Upper {
			t.Errorf("%v: bounds %d, %d alone, and %d, %d with %v", curve, alone.Lower, alone.Upper, helped.Lower, helped.Upper, divisors)
		}
		positive += min(helped.Lower, 1)
	}
	if positive < 36 {
		t.Errorf("only %d curves have a positive lower bound", positive)
	}
}

func TestAChangeOfModelChangesNoBound(t *testing.T) {
	random, p := rand.New(rand.NewPCG(12, 2)), New(Options{Effort: 0.2})
	rows := known.Ranks()
	for i := 0; i < len(rows); i += 23 {
		if rows[i].Family == "with Sha" {
			continue
		}
		curve := rows[i].Curve()
		other := anotherModel(random, curve, 2+i%3*9)
		a, b := mustRank(t, p, curve), mustRank(t, p, other)
		if a.Lower != b.Lower || a.Upper != b.Upper || a.SelmerRank != b.SelmerRank {
			t.Errorf("%v has %d, %d, %d and %v has %d, %d, %d", curve, a.Lower, a.Upper, a.SelmerRank, other, b.Lower, b.Upper, b.SelmerRank)
		}
	}
}

// ellrank returns PARI's bounds on the rank of y² = f, for f of degree 3 or 4.
func ellrank(t *testing.T, f ...int64) (lower, upper int) {
	err := pari.Do(context.Background(), func(s *pari.Session) error {
		bounds := s.Call("(f)->ellrank(ellminimalmodel(ellinit(ellfromeqn('y^2 - f))), 2)", s.IntPoly(pari.X, zx.Ints(f...)))
		lower, upper = bounds.At(0).Small(), bounds.At(1).Small()
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return lower, upper
}

func TestTheBoundsHoldTheRankOfEllrank(t *testing.T) {
	random, p, sharp, total := rand.New(rand.NewPCG(12, 3)), New(Options{Effort: little}), 0, 0
	c := func() int64 { return (1 + random.Int64N(9)) * (1 - 2*random.Int64N(2)) }
	for i := range 90 {
		f := [][]int64{{c(), c(), c(), c()}, {c(), c(), c(), c(), c()}, {c(), 0, c(), 0, c(), 0, c()}}[i%3]
		curve := arith.Curve{F: nf.Ints(f...)}
		if curve.Check() != nil {
			continue
		}
		var lower, upper int
		if len(f) < 7 {
			lower, upper = ellrank(t, f...)
		} else {
			l1, u1 := ellrank(t, f[0], f[2], f[4], f[6])
			l2, u2 := ellrank(t, f[6], f[4], f[2], f[0])
			lower, upper = l1+l2, u1+u2
		}
		b := mustRank(t, p, curve)
		if b.Lower > upper || b.Upper < lower {
			t.Errorf("%v: bounds %d, %d, and ellrank has %d, %d", curve, b.Lower, b.Upper, lower, upper)
		}
		if total++; b.Lower == b.Upper {
			sharp++
		}
	}
	if 4*sharp < 3*total {
		t.Errorf("the bounds meet on only %d of %d", sharp, total)
	}
}

func TestAGivenDivisorCountsEvenIfItIsADouble(t *testing.T) {
	curve := known.Curve("x^3 - 24649*x")
	rat := func(text string) nf.Elem {
		r, _ := new(big.Rat).SetString(text)
		return nf.Rat(r)
	}
	// Zagier's triangle of area 157 has this hypotenuse c, and (c/2)² is the x of a double.
	c := rat("224403517704336969924557513090674863160948472041/8912332268928859588025535178967163570016480830")
	x := nf.Q.Div(nf.Q.Mul(c, c), nf.Int64(4))
	square := nf.Q.Eval(curve.F, x)[0]
	y := new(big.Rat).SetFrac(new(big.Int).Sqrt(square.Num()), new(big.Int).Sqrt(square.Denom()))
	given := certificate.Divisor{U: nf.Poly{nf.Neg(x), nf.Int64(1)}, V: nf.Poly{nf.Rat(y)}}
	p := New(Options{Effort: 1e-9, SearchHeight: 1})
	if b := mustRank(t, p, curve); b.Lower != 0 || b.Upper != 1 {
		t.Errorf("with no search, the bounds are %d and %d", b.Lower, b.Upper)
	}
	if b := mustRank(t, p, curve, given); b.Lower != 1 || b.Upper != 1 {
		t.Errorf("with the point, the bounds are %d and %d", b.Lower, b.Upper)
	}
	given.V = nf.Ints(1)
	if _, err := p.Rank(context.Background(), curve, given); !errors.Is(err, ErrNoDivisor) {
		t.Errorf("a pair off the curve gives %v", err)
	}
}

// The curves have each kind of 2-torsion, or are quartics. Some have Sha.
func TestRankInGenus1HasThePointsOfGenus1(t *testing.T) {
	random, p, withSha := rand.New(rand.NewPCG(14, 4)), New(Options{Effort: 1e-3}), 0
	n := func(height int64) int64 { return random.Int64N(2*height+1) - height }
	for i := range 80 {
		a, b := n(1000), n(1000)
		curve := arith.Curve{F: []nf.Poly{nf.Ints(a*b+n(9), a, 0, 1), nf.Ints(0, 99*b, a, 1), nf.Ints(0, a*b, a+b, 1), nf.Ints(n(20), n(20), n(20), n(20), 2*n(10)+1)}[i%4]}
		if i%5 == 0 {
			curve.H = nf.Ints(1, 1)
		}
		if curve.Check() != nil {
			continue
		}
		want, err := p.Genus1With(t.Context(), curve, Genus1Options{})
		testkit.Must(t, err)
		got, err := p.Rank(t.Context(), curve)
		testkit.Must(t, err)
		if got.Lower < want.RankLower || got.Upper != want.RankUpper {
			t.Errorf("%v: rank %d to %d, and genus1 has %d to %d", curve, got.Lower, got.Upper, want.RankLower, want.RankUpper)
		}
		if want.ShaLower > 0 {
			withSha++
		}
	}
	if withSha == 0 {
		t.Error("no curve had Sha")
	}
}
