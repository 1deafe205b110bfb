package prover

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/verifier"
)

func names(places []Place) (list []string) {
	for _, place := range places {
		if place.Certificate != nil {
			list = append(list, place.Name)
		}
	}
	return list
}

func TestPlacesWithoutPoints(t *testing.T) {
	for _, test := range []struct{ field, curve, want string }{
		{"", "2x^6+x+2", ""},
		{"", "x^5+3", ""},
		{"", "-x^4-1", "real; 2"},
		// Modulo such a prime, x⁴ + 1 has no root.
		{"", "1000003*1000039*3(x^4+1)", "2; 3; 1000003; 1000039"},
		{"", "3((10^30*x+1)^4+(x+7)^4)", "2; 3"},
		{"a^2-2", "3a(x^4+x+2)", "real (-2 < a < 0); (3)"},
	} {
		places, err := New(Options{}).PlacesWithoutPoints(t.Context(), known.CurveOver(test.field, test.curve))
		if got := strings.Join(names(places), "; "); got != test.want || err != nil {
			t.Errorf("%s: got %q, %v, want %q", test.curve, got, err, test.want)
		}
	}
}

// The list must be what testing the places one by one gives, with the verifier's names.
func TestPlacesAgreeOneByOne(t *testing.T) {
	p, random, several := New(Options{}), rand.New(rand.NewPCG(5, 5)), 0
	for _, k := range []nf.Field{nf.Q, nf.Q, nf.Q, nftest.Field(-2, 0, 1), nftest.Field(7, 0, 1), nftest.Field(-1, 2, 6)} {
		for range 6 {
			curve := arith.Curve{Field: k.Modulus(), F: k.PolyScale(nftest.RandomPoly(random, k, 4, 3), nf.Int64(-3*7*23))}
			all, err := p.PlacesWithoutPoints(t.Context(), curve)
			single, errReal := p.PlacesAbove(t.Context(), curve, nil)
			for _, prime := range fp.Primes(50) {
				above, errPrime := p.PlacesAbove(t.Context(), curve, big.NewInt(int64(prime)))
				single, err = append(single, above...), errors.Join(err, errPrime)
			}
			if err = errors.Join(err, errReal); err != nil || !slices.Equal(names(all), names(single)) {
				t.Errorf("%v: all are %q, but one by one %q; %v", curve, names(all), names(single), err)
			}
			for _, place := range all {
				if statement, err := verifier.Verify(place.Certificate); err != nil || statement.Place != place.Name {
					t.Errorf("%v at %s: the verifier says %q, %v", curve, place.Name, statement.Place, err)
				}
			}
			several += min(len(all)/2, 1)
		}
	}
	if several < 5 {
		t.Errorf("only %d curves fail at several places", several)
	}
}

func TestAListThatIsCutShortKeepsItsPlaces(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	places, err := New(Options{Progress: func(stage string) {
		if stage == "factoring the content" {
			cancel()
		}
	}}).PlacesWithoutPoints(ctx, known.Curve("-3*"+hardNumber+"*(x^4+1)"))
	if got := names(places); !errors.Is(err, context.Canceled) || !slices.Contains(got, "real") || !slices.Contains(got, "3") {
		t.Errorf("got %q, %v", got, err)
	}
}
