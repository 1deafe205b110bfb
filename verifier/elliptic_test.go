package verifier

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/elliptic"
)

func TestStatementsOfRanksOverFields(t *testing.T) {
	for _, c := range []struct{ name, proved, conditional string }{
		{"torsion", "The Jacobian of y^2 = x^3 - 25*x has rank 2 over Q[a]/(a^2 + 1).", ""},
		{"grh", "The Jacobian of y^2 = x^3 + a*x + 3 has rank at least 2 over Q[a]/(a^5 - a - 1).", "If GRH holds, then it has rank 2."},
	} {
		if s, err := Verify(vectorIn(t, ellipticFolder, c.name)); err != nil || s.Proved() != c.proved || s.Conditional() != c.conditional {
			t.Errorf("%s: %q, %q: %v", c.name, s.Proved(), s.Conditional(), err)
		}
	}
}

func TestPointsSpanOnlyWithTheTorsion(t *testing.T) {
	cert := decodedVector(t, ellipticFolder, "order-4")
	descend := func() elliptic.Descent {
		return elliptic.Descend(unmetered(), cert.Curve.Field, cert.Curve.F, cert.Rank.Elliptic)
	}
	if got := descend(); got != (elliptic.Descent{Torsion: 1, Spans: true}) {
		t.Errorf("with the point of order 4: %+v", got)
	}
	cert.Rank.Elliptic.Points = []certificate.Point{{}}
	if got := descend(); got != (elliptic.Descent{Torsion: 1}) {
		t.Errorf("with its double: %+v", got)
	}
}

// Any number that the verifier takes for a witness must leave the bound at the rank or above, and
// the listed classes of a Selmer set, which all have points, must survive it.
func TestNoWitnessStrikesOutAPoint(t *testing.T) {
	r, taken := rand.New(rand.NewPCG(14, 1)), 0
	for _, name := range []string{"cubic", "torsion", "non-monic", "selmer-cubic", "selmer-quartic"} {
		cert := decodedVector(t, ellipticFolder, name)
		var places certificate.Places
		if cert.Rank != nil {
			places = cert.Rank.Elliptic.Places
		} else {
			places, cert.Selmer.Span = cert.Selmer.Places, nil
		}
		for range 40 {
			prime := places.Primes[r.IntN(len(places.Primes))]
			image := &prime.Places[r.IntN(len(prime.Places))].Image
			before := image.Witnesses
			image.Witnesses = append(slices.Clip(before), certificate.Number{big.NewRat(r.Int64N(65)-32, 1<<r.IntN(3)), big.NewRat(1+r.Int64N(16), 1)})
			if verdict := kindOfVerdict(encoded(cert)); verdict == "witness" {
				image.Witnesses = before
			} else if taken++; verdict != "valid" {
				t.Fatalf("%s, with a further witness: %s", name, verdict)
			}
		}
		if cert.Rank != nil {
			cert.Rank.Lower, cert.Rank.Upper = 0, cert.Rank.Lower-1
		} else {
			cert.Selmer.Classes = cert.Selmer.Classes[1:]
		}
		if accepted(cert) {
			t.Errorf("%s: the witnesses strike out a point", name)
		}
	}
	if taken < 20 {
		t.Errorf("only %d witnesses were points", taken)
	}
}

func FuzzElliptic(f *testing.F) {
	ranks := map[string]int{}
	for _, s := range ellipticSamples {
		statement := Statement{Curve: decodedVector(f, ellipticFolder, s.name).Curve}
		ranks[statement.CurveText()+" "+statement.FieldText()] = s.rank
	}
	for _, v := range vectorsIn(f, ellipticFolder) {
		f.Add(v.data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Limits{Work: 200_000_000}.Verify(data)
		if _, typed := errors.AsType[*Error](err); typed {
			return
		} else if err != nil {
			t.Fatalf("the error %v has the type %T", err, err)
		}
		rank, known := ranks[s.CurveText()+" "+s.FieldText()]
		if s.Claim == Rank && (s.RankLower > s.RankUpper || known && (rank < s.RankLower || rank > s.RankUpper)) {
			t.Fatalf("%x proves, falsely: %s %s", data, s.Proved(), s.Conditional())
		}
	})
}
