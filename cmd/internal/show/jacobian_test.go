package show

import (
	"strings"
	"testing"
	"unicode"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/verifier"
)

// The prover is free to choose its primes and generators, so these name only what
// every proof of the kind must say.
var jacobianCases = []struct {
	rank    bool
	curve   string
	phrases []string
}{
	{true, "x^5 - x + 1", []string{"the Jacobian of C has rank 2 over Q", "Minkowski", "Place Witnesses ∞", "D_2 = [", "gives r = 2"}},
	{true, "-x^4 - 3", []string{"has rank 1 over Q", "the elliptic curve C_1, y^2 = x^3 - 972*x"}},
	{true, "-3x^6 + 3x^5 + 2x^4 + 3x^3 - x^2 + 2x - 3", []string{"and at most 3 over Q", "≤ r ≤ 3"}},
	{false, "x(x-1)(x-2)(x-5)(x-6)", []string{"exactly 10 points over Q: (1 : 0 : 0), (0, 0),", "and (10, -120).", "has rank 1,", "Chabauty's test is made at p = ", "Exponent"}},
	{true, "x^3 + 464x + 2586", []string{"has rank 1 over Q", "That lowers this second bound by 2.", "With the second bound, counting"}},
	{false, "x^3 - 128x - 4243", []string{"exactly 1 point", "The Cassels pairing shows", "V is as large as these bounds allow"}},
	{false, "x^5 + 1", []string{"exactly 4 points", "has rank 0,"}},
	{false, "x^6 + 1", []string{"A map of degree 2 takes C to the curve C_1", "Nagell and Lutz", "leaves the points of the theorem"}},
	{false, "-2x^6 + 2x^5 + x^4 + 2x^3 - x^2 - x - 2", []string{"Then C has no point over Q.", "Suppose that C has a rational point", "has rank 1,", "no combination has such images"}},
}

func jacobianProofs(t *testing.T) (proofs []*Proof) {
	p := prover.New(prover.Options{Effort: 0.2, SearchHeight: 100})
	for _, test := range jacobianCases {
		var data []byte
		var err error
		if test.rank {
			var bounds prover.RankBounds
			bounds, err = p.Rank(t.Context(), known.Curve(test.curve))
			data = bounds.Certificate
		} else {
			var list prover.PointList
			list, err = p.Points(t.Context(), known.Curve(test.curve))
			data = list.Certificate
		}
		proof, errShow := New(data, verifier.Limits{})
		if err != nil || errShow != nil {
			t.Fatal(test.curve, err, errShow)
		}
		proofs = append(proofs, proof)
	}
	return proofs
}

func TestProofsOnTheJacobian(t *testing.T) {
	for i, proof := range jacobianProofs(t) {
		text, latex := strings.Join(strings.Fields(proof.Text()), " "), proof.LaTeX()
		for _, phrase := range jacobianCases[i].phrases {
			if !strings.Contains(text, phrase) {
				t.Errorf("%q is not in\n%s", phrase, proof.Text())
			}
		}
		if strings.Count(text, "Proof.") != 1 || strings.Count(text, "∎") != 1 || strings.Contains(text, "GRH") || strings.Contains(text, "%!") {
			t.Error(proof.Text())
		}
		if strings.ContainsFunc(latex, func(r rune) bool { return r > unicode.MaxASCII }) || strings.Count(latex, "$")%2 != 0 ||
			strings.Count(latex, "{") != strings.Count(latex, "}") || strings.Contains(latex, "$$") {
			t.Error(latex)
		}
	}
}

// y² = −x⁸ − 1 maps to y² = −x⁴ − 1, which has no real point.
func TestAQuotientWithNoPoint(t *testing.T) {
	claim := &certificate.Points{
		Maps:     []certificate.Map{{P: nf.Ints(0, 0, 1), Q: nf.Ints(1), F: nf.Ints(-1, 0, 0, 0, -1), W: nf.Ints(1)}},
		NoPoints: &certificate.NoPoints{Places: certificate.Places{Real: make([]certificate.RealPlace, 1)}},
	}
	text := textOf(t, &certificate.Certificate{Curve: certificate.Curve{F: nf.Ints(-1, 0, 0, 0, 0, 0, 0, 0, -1)}, Points: claim})
	for _, phrase := range []string{"It sends x to x^2,", "C_1 has no point over R", "the right side of C_1", "and nor has C."} {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in %s", phrase, text)
		}
	}
}
