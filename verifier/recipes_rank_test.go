package verifier

import (
	"math/big"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

const rankFolder = "testdata/rank"

// rankSamples came from the prover, as did the ranks of genus-2 and slack. The other
// ranks are those of PARI's ellrank on the curve or its elliptic quotients, or are published.
var rankSamples = []struct {
	name, about string
	rank        int
}{
	{"genus-1", "an elliptic curve of conductor 389, with h", 2},
	{"quartic", "a quartic with a point", 1},
	{"jacobian", "the Jacobian of a quartic with no real point", 1},
	{"genus-2", "a quintic", 2},
	{"reducible", "Gordon and Grant's curve, with six rational roots", 1},
	{"genus-3", "a curve of degree 7", 0},
	{"grh", "a span that assumes GRH", 0},
	{"slack", "two places have no odd divisor, and the bound with no slack is negative", 0},
	{"slack-genus-3", "four places have no odd divisor, and the whole slack of 3 is needed", 3},
	{"slack-capped", "four places have no odd divisor, and the genus is even", 2},
	{"no-bonus", "conjugate factors in odd genus", 0},
	{"bonus", "conjugate cubic factors raise the lower bound", 2},
	{"second", "the curve 571a1, whose Selmer group comes from Sha", 0},
	{"second-rank-1", "Sha and a point of infinite order", 1},
	{"second-grh", "both descents assume GRH", 0},
}

func decodedVector(t testing.TB, folder, name string) *certificate.Certificate {
	cert, err := certificate.Decode(vectorIn(t, folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return cert
}

func rankRecipes(t testing.TB) (b cookbook) {
	alter := func(name string, verdict exact.Kind, about, sample string, change func(*certificate.Rank)) {
		cert := decodedVector(t, rankFolder, sample)
		change(cert.Rank)
		b.add(name, verdict, about, cert)
	}
	for _, s := range rankSamples {
		alter(s.name, valid, s.about, s.name, func(*certificate.Rank) {})
		alter(s.name+"-too-high", "bounds", "the lower bound is past the rank", s.name, func(r *certificate.Rank) { r.Lower, r.Upper = s.rank+1, s.rank+9 })
		if s.rank > 0 {
			alter(s.name+"-too-low", "bounds", "the upper bound is below the rank", s.name, func(r *certificate.Rank) { r.Lower, r.Upper = 0, s.rank-1 })
		}
	}
	alter("loose", valid, "bounds weaker than the proof's", "genus-2", func(r *certificate.Rank) { r.Lower, r.Upper = 1, 3 })
	alter("jacobian-of-a-quintic", exact.KindModel, "only a quartic is replaced", "genus-2", func(r *certificate.Rank) { r.Jacobian = true })
	alter("jacobian-of-a-cubic", exact.KindModel, "a cubic is not replaced", "genus-1", func(r *certificate.Rank) { r.Jacobian = true })
	alter("odd-model", exact.KindModel, "the model has degree 5", "genus-2", func(r *certificate.Rank) { r.Descent.Model = nil })
	for _, c := range [][3]string{{"odd-degree", "1,1,0,3", "odd degree, and a leading coefficient that is no square"}, {"square-lead", "1,1,0,0,4", "a square leading coefficient"}} {
		cert := decodedVector(t, rankFolder, "quartic")
		cert.Curve.F = kpoly(c[1])
		b.add(c[0], exact.KindModel, "the model has "+c[2], cert)
	}
	alter("another-span", "algebra", "the span is that of another curve", "quartic", func(r *certificate.Rank) {
		r.Descent.Span.Fields[0].Poly[0].SetInt64(2)
	})

	secondOf := func(sample string) *certificate.Elliptic {
		return decodedVector(t, rankFolder, sample).Rank.Descent.Second
	}
	alter("second-left-out", "bounds", "the first descent leaves the bound 2", "second", func(r *certificate.Rank) { r.Descent.Second = nil })
	alter("second-in-genus-2", exact.KindModel, "G has degree 6", "genus-2", func(r *certificate.Rank) { r.Descent.Second = secondOf("second") })
	alter("second-of-another", "witness", "a curve of rank 1 has the second descent of one of rank 0", "second-rank-1", func(r *certificate.Rank) {
		model := r.Descent.Second.Model
		r.Lower, r.Upper, r.Descent.Second = 0, 0, secondOf("second")
		r.Descent.Second.Model = model
	})
	alter("second-alone-grh", "bounds", "only the second span assumes GRH", "second", func(r *certificate.Rank) { r.Descent.Second.Span.Fields[0].GRH = true })
	alter("second-swapped", "sha", "the obstructions are for other classes", "second", func(r *certificate.Rank) { slices.Reverse(r.Descent.Second.Sha.Basis) })
	alter("second-no-relation", "span", "the second span has no relation", "second-grh", func(r *certificate.Rank) { r.Descent.Second.Span.Fields[0].Relations = nil })
	embedding := func(name string, verdict exact.Kind, about string, lower, upper int64) {
		alter(name, verdict, about, "second", func(r *certificate.Rank) {
			r.Descent.Second.Sha.Places.Real[0].Embedding = &certificate.Embedding{Lower: big.NewRat(lower, 1), Upper: big.NewRat(upper, 1)}
		})
	}
	embedding("second-root-inside", valid, "the real place is −3 < a ≤ 2", -3, 2)
	embedding("second-root-at-upper", valid, "the real place is −3 < a ≤ 0, and a is 0", -3, 0)
	embedding("second-root-at-lower", exact.KindPlaces, "the real place is 0 < a ≤ 1, and a is 0", 0, 1)
	alter("second-no-real-place", exact.KindMissingPlace, "the obstructions have no symbol at the real place", "second", func(r *certificate.Rank) {
		r.Descent.Second.Sha.Places.Real = nil
	})
	alter("second-no-ideal", exact.KindMissingPlace, "the obstructions list 2, and no place above it", "second", func(r *certificate.Rank) {
		r.Descent.Second.Sha.Places.Primes[0].Places = nil
	})
	alter("second-order", exact.KindOrder, "the order of Q has the basis 1/2", "second", func(r *certificate.Rank) {
		r.Descent.Second.Places.Field.Basis[0] = knumber("1/2")
	})

	divisor := func(name string, verdict exact.Kind, about, sample, u, v string) {
		alter(name, verdict, about, sample, func(r *certificate.Rank) {
			r.Descent.Divisors = append(r.Descent.Divisors, certificate.Divisor{U: kpoly(u), V: kpoly(v)})
		})
	}
	divisor("divisor-doubled", valid, "twice a point of 3x^4 + x + 1", "quartic", "0,0,1", "1,1/2")
	divisor("divisor-fraction", "divisor", "u is not over Z", "quartic", "0,1/2", "1")
	divisor("divisor-constant", "divisor", "u is 1", "quartic", "1", "1")
	divisor("divisor-zero", "divisor", "u is 0", "quartic", "", "1")
	divisor("divisor-content", "divisor", "u has a content outside S", "quartic", "0,5", "1")
	divisor("divisor-root", "divisor", "u divides G", "reducible", "0,1", "")
	divisor("divisor-off-curve", "divisor", "v is wrong", "quartic", "0,1", "2")
	alter("divisor-repeated", "bounds", "one divisor stands for two", "genus-2", func(r *certificate.Rank) { r.Descent.Divisors[1] = r.Descent.Divisors[0] })

	witness := func(name string, verdict exact.Kind, about, sample string, place int, t, root string) {
		alter(name, verdict, about, sample, func(r *certificate.Rank) {
			r.Descent.Witnesses[place] = append(r.Descent.Witnesses[place], certificate.Witness{T: kpoly(t), Root: kpoly(root)})
		})
	}
	witness("witness-fraction", "witness", "t is not over Z", "quartic", 1, "0,1/5", "")
	witness("witness-constant", "witness", "t is 1", "quartic", 1, "1", "")
	witness("witness-root", "witness", "G vanishes at the root of t", "reducible", 0, "0,1", "")
	witness("witness-no-square", "witness", "G(1) is 5, at 2", "quartic", 1, "-1,1", "")
	witness("witness-negative", "witness", "G is negative, at the real place", "slack", 0, "0,1", "")
	witness("witness-real-quadratic", "witness", "t is not linear, at the real place", "quartic", 0, "1,0,1", "1")
	witness("witness-modulo-8", valid, "the remainder is 8 + 8x, at 2", "quartic", 1, "-8,-7,0,0,3", "1")
	witness("witness-modulo-4", "witness", "the remainder is 4, at 2", "quartic", 1, "-4,1,0,0,3", "1")
	witness("witness-with-pole", valid, "the remainder is 9x, and 3 divides lc(t) once", "quartic", 2, "0,-8,0,0,3", "1")
	witness("witness-pole-too-deep", "witness", "the remainder is 3x, and 3 divides lc(t)", "quartic", 2, "0,-2,0,0,3", "1")
	witness("witness-zero-root", "witness", "root is 0", "quartic", 2, "1,0,1", "")
	alter("witnesses-short", exact.KindPlaces, "a place has no list", "quartic", func(r *certificate.Rank) { r.Descent.Witnesses = r.Descent.Witnesses[:2] })
	alter("witnesses-long", exact.KindPlaces, "a list has no place", "quartic", func(r *certificate.Rank) { r.Descent.Witnesses = append(r.Descent.Witnesses, nil) })
	alter("witnesses-none", "bounds", "there is no local condition", "reducible", func(r *certificate.Rank) { clear(r.Descent.Witnesses) })
	alter("witnesses-even-only", "bounds", "the witnesses of odd degree are dropped", "slack", func(r *certificate.Rank) {
		for i, list := range r.Descent.Witnesses {
			r.Descent.Witnesses[i] = slices.DeleteFunc(list, func(w certificate.Witness) bool { return len(w.T)%2 == 0 })
		}
	})
	return b
}

func TestRankVectorsFollowTheirRecipes(t *testing.T) { checkRecipes(t, rankFolder, rankRecipes(t)) }

func TestRankVectors(t *testing.T) { checkVerdicts(t, vectorsIn(t, rankFolder)) }
