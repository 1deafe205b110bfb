package genus1

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/quartic"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// indexOf returns the index of the class of δ, a polynomial in pari.X, or −1.
func indexOf(k field, result Result, delta pari.Gen) int {
	r := k.Poly(k.K.CompleteSquare(result.Curve.F, result.Curve.H))
	return slices.IndexFunc(result.Classes, func(class Class) bool {
		// An element that generates a field is a square if its polynomial splits at x².
		return k.s.Call(`(K, r, d)->foreach(nffactor(K, r)[, 1], f, my(j = 0, c);
			until(issquarefree(c) && polcoef(c, 0), c = charpoly(Mod(d * ('x + j++)^2, f)));
			if(#nffactor(K, subst(c, 'x, 'x^2))~ < 2, return(0))); 1`,
			k.NF, r, k.s.Mul(delta, k.Poly(class.Delta))).Bool()
	})
}

// randomInvariants draws from families with every Galois action on the 2-torsion,
// and with points of order 4 and 8. The twists often have Sha.
func randomInvariants(random *rand.Rand, family int) [5]int64 {
	n := func(height int64) int64 { return random.Int64N(2*height+1) - height }
	switch a, b, d := n(30), n(30), n(60); family % 7 {
	case 0:
		return [5]int64{n(1), n(1), n(1), n(500), n(5000)}
	case 1:
		return [5]int64{0, 0, 0, a % 4 * d * d, b % 4 * d * d * d}
	case 2: // a cyclic cubic
		return [5]int64{0, -a * d, 0, -(a + 3) * d * d, -d * d * d}
	case 3:
		return [5]int64{0, a * d, 0, b * d * d, 0}
	case 4:
		return [5]int64{0, (a + b) * d, 0, a * b * d * d, 0}
	case 5: // Z/4
		return [5]int64{a, b, a * b, 0, 0}
	default: // Z/2 × Z/4
		return [5]int64{0, a*a + b*b, 0, a * a * b * b, 0}
	}
}

// compareWithPARI checks a curve against ellrank, whose Cassels pairing must see
// exactly what ours sees, and against ell2cover.
func compareWithPARI(t *testing.T, k field, a [5]int64, got Result, tally map[string]int) {
	s := k.s
	e := s.Call("ellinit", s.Vec(pari.Map(a[:], func(n int64) pari.Gen { return s.Int(big.NewInt(n)) })...))
	rank := s.Call("ellrank", e)
	if upper, sha := rank.At(1).Small(), rank.At(2).Small(); got.Rank.Upper != upper || got.Sha.Lower != sha || got.Rank.Lower > upper {
		t.Errorf("%v: rank %v and Sha %v, but ellrank gives %s", a, got.Rank, got.Sha, s.Text(rank))
	}
	for _, class := range got.Classes {
		slow, err := quartic.New(s, k.Field, got.Curve, class.Delta)
		if err != nil || !nf.Equal(model.Discriminant(nf.Q, slow.G), model.Discriminant(nf.Q, class.Quartic.F)) {
			t.Errorf("%v: %s is not as minimal as %s: %v", a, class.Quartic, nf.FormatPoly(slow.G, "x"), err)
		}
	}
	basis := s.Call("ell2cover", e).Items()
	var span f2.Span
	for _, cover := range basis {
		// On y² = g, x·g is a quartic, and x·g − θ·g is δ times a square.
		i := indexOf(k, got, s.Call(`(C, r)->my([g, P] = C, N = simplify(substpol(P[1], 'y^2, g) * g), j = 0, d);
			until(polresultant(d, r), d = subst(N, 'x, j) - 'x * subst(g, 'x, j); j++); d`,
			cover, k.Poly(nf.Q.CompleteSquare(got.Curve.F, got.Curve.H))))
		if i < 0 {
			t.Fatalf("%v: no class has the quartic %s", a, s.Text(cover.At(0)))
		}
		span.Add(f2.Vec{uint64(i)})
		ratio := nf.Q.Div(model.Discriminant(nf.Q, k.ToPoly(cover.At(0))), model.Discriminant(nf.Q, got.Classes[i].Quartic.F))
		if !ratio[0].IsInt() {
			t.Errorf("%v: %s is less minimal than %s", a, got.Classes[i].Quartic, s.Text(cover.At(0)))
		}
		tally["bits of ours"] += k.s.Call("exponent", k.Poly(got.Classes[i].Quartic.F)).Small() + 1
		tally["bits of ell2cover's"] += k.s.Call("exponent", cover.At(0)).Small() + 1
	}
	if len(basis) != got.SelmerRank || span.Dim() != got.SelmerRank {
		t.Errorf("%v: Selmer rank %d, but ell2cover has %d quartics that span %d", a, got.SelmerRank, len(basis), span.Dim())
	}
}

func runAgainstPARI(t *testing.T, seed uint64, curves int) {
	random := rand.New(rand.NewPCG(seed, 0))
	tally := map[string]int{}
	for i := 0; i < curves; {
		a := randomInvariants(random, i)
		c := arith.Curve{F: nf.Ints(a[4], a[3], a[1], 1), H: nf.Ints(a[2], a[0])}
		if c.Check() != nil {
			continue
		}
		got := descend(t, c)
		if set, err := strategy.New(strategy.Options{SearchHeight: 1}).Selmer(t.Context(), c); err != nil || len(set.Classes) != len(got.Classes) {
			t.Errorf("%v: %d classes, but the paper's descent gives %d, %v", a, len(got.Classes), len(set.Classes), err)
		}
		inField(t, "", func(k field) { compareWithPARI(t, k, a, got, tally) })
		tally[fmt.Sprint("torsion rank ", got.TorsionRank)]++
		tally["quartics"] += len(got.Classes)
		tally["empty quartics"] += count(got, strategy.Descent)
		tally["curves with Sha"] += min(got.Sha.Lower, 1)
		tally["ranks left open"] += min(got.Rank.Upper-got.Rank.Lower, 1)
		i++
	}
	t.Log(tally)
	// A class may have several minimal models, so only the totals compare.
	if 10*tally["bits of ours"] > 11*tally["bits of ell2cover's"] {
		t.Error("the quartics are larger than those of ell2cover")
	}
	for _, kind := range []string{"torsion rank 0", "torsion rank 1", "torsion rank 2", "empty quartics"} {
		if tally[kind] == 0 {
			t.Errorf("the sample has no %s", kind)
		}
	}
}

// The rank over Q(√d) is the sum of the ranks of E and of its twist by d.
func TestRanksOverQuadraticFields(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, d := range []int64{-5, 10, -7, 2} {
		f := nftest.DensePoly(random, nf.Q, 3, 6)
		c := arith.Curve{Field: nf.Lower(nf.Ints(-d, 0, 1)), F: append(f, nf.Int64(1))}
		got := descend(t, c)
		inField(t, "", func(k field) {
			sum := k.s.Call("(f, d)->my(E = ellinit(ellfromeqn('y^2 - f))); ellrank(E)[1 .. 2] + ellrank(ellinit(elltwist(E, 4 * d)))[1 .. 2]",
				k.Poly(c.F), k.s.Small(int(d))).Smalls()
			if sum[0] != sum[1] || got.Rank.Lower > sum[0] || got.Rank.Upper < sum[0] || (got.Rank.Upper-sum[0])%2 != 0 {
				t.Errorf("%s over Q(√%d): rank %v, but the sum is within %v", c, d, got.Rank, sum)
			}
		})
	}
}

// With three points of order 2, these pass from machine words to the general descent.
func TestLargeCurvesWithTorsionAgainstPARI(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	curves := [][5]int64{{0, 972455, 0, -238912602457, 0}, {0, 2147483659 + 5, 0, 2147483659 * 5, 0}, {0, 0, 0, -1 << 40, 0}, {0, 0, 0, 17 << 12 * 81, 0}}
	for bits := 12; bits < 32; bits += 9 {
		a, b := random.Int64N(1<<bits)+1, -random.Int64N(1<<bits)-1
		curves = append(curves, [5]int64{0, a + b, 0, a * b, 0}, [5]int64{0, a, 0, a*b + 1, 0})
	}
	for _, a := range curves {
		got := descend(t, arith.Curve{F: nf.Ints(0, a[3], a[1], 1)})
		if inField(t, "", func(k field) { compareWithPARI(t, k, a, got, map[string]int{}) }); len(got.Assumes) > 0 {
			t.Errorf("%v assumes %v", a, got.Assumes)
		}
	}
}

func TestAgainstPARI(t *testing.T) { runAgainstPARI(t, 1, 42) }

func TestLongAgainstPARI(t *testing.T) {
	if os.Getenv("TWOCOVER_LONG") != "1" {
		t.Skip("needs TWOCOVER_LONG=1")
	}
	runAgainstPARI(t, 2, 1050)
}
