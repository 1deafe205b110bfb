package prover

import (
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/verifier"
)

// The sizes of the first four are those that discs gave. The last has a residue degree of 9.
func TestWitnessesCertifySelmerSetsInGenus1(t *testing.T) {
	for _, test := range []struct {
		field, curve string
		size         int
		witnessed    bool
	}{
		{"a^2-2", "x^3+(2-2a)x+(2-9a)", 4, false},
		{"a^3+a+1", "3x^3+a*x+1", 2, true},
		{"a^3-a-1", "3x^4+a*x+1", 1, true},
		{"a^8+1", "x(x-1)(x+a)", 8, true},
		{"a^9+a+1", "x(x-1)(x+a)", 4, true},
	} {
		set, err := New(Options{SearchHeight: 10}).Selmer(t.Context(), known.CurveOver(test.field, test.curve))
		if err != nil {
			t.Fatal(err)
		}
		data, err := set.Certificate(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		statement, err := verifier.Verify(data)
		cert, _ := certificate.Decode(data)
		places := cert.Selmer.Places
		witnessed := slices.ContainsFunc(places.Real, func(v certificate.RealPlace) bool { return len(v.Image.Witnesses) > 0 }) ||
			slices.ContainsFunc(places.Primes, func(p certificate.Prime) bool { return len(p.Places[0].Image.Witnesses) > 0 })
		if err != nil || statement.Classes != test.size || witnessed != test.witnessed {
			t.Errorf("%v: %d classes, with witnesses %v: %v", test, statement.Classes, witnessed, err)
		}
	}
}

// By discs, the prime 2 of residue degree 7 alone would take minutes. The fields have one prime
// above 2, or two of which one keeps its discs, or an a that is not integral there.
func TestAProofOfNoPointsInGenus1NeedsNoDiscsAbove2(t *testing.T) {
	for _, test := range [][2]string{
		{"a^7+a+1", "2x^4-34"}, {"a^5-2", "32x^4-34"}, {"a^5+a^2+a+2", "2x^4-34"}, {"2a^5-1", "2x^4-34"}, {"a^6+a+1", "2(a+1)(x^2+x+a)(x^2+3)"},
	} {
		result := newWatched(Options{SearchHeight: 10}).decide(t, known.CurveOver(test[0], test[1]))
		if result.Outcome != Descent {
			t.Fatalf("%v is %s: %s", test, result.Outcome, result.Reason)
		}
		cert, _ := certificate.Decode(result.Certificate)
		if !slices.ContainsFunc(cert.NoPoints.Places.Primes[0].Places, func(v certificate.FinitePlace) bool { return v.Image.Constant != nil }) {
			t.Errorf("%v has only discs", test)
		}
	}
}
