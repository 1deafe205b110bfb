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
