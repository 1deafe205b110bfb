package certificate

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/testkit"
)

func TestMalformedQuotientsAreNotEncoded(t *testing.T) {
	for about, change := range map[string]func(c *Covered, overField, overQ *Quotient){
		"no span":           func(c *Covered, _, _ *Quotient) { c.Selmer.Span = nil },
		"a negative choice": func(c *Covered, _, _ *Quotient) { c.Choices[0].Quotient = -1 },
		"a choice too high": func(c *Covered, _, _ *Quotient) { c.Choices[0].Quotient = len(c.Quotients) },
		"both proofs":       func(_ *Covered, f, q *Quotient) { f.Points = q.Points },
		"both proofs, on Q": func(_ *Covered, f, q *Quotient) { q.Chabauty = f.Chabauty },
		"a leading zero":    func(_ *Covered, f, _ *Quotient) { f.Field = append(f.Field, new(big.Rat)) },
		"a divisor": func(_ *Covered, f, _ *Quotient) {
			f.Chabauty.Sieve.Divisors = make([]Divisor, 1)
		},
		"a lifted prime": func(_ *Covered, f, _ *Quotient) { f.Chabauty.Sieve.Primes[0].Lifted = true },
		"local conditions": func(_ *Covered, f, _ *Quotient) {
			f.Chabauty.Sieve.Places = &Places{Field: f.Chabauty.Descent.Places.Field}
		},
		"too few places": func(_ *Covered, f, _ *Quotient) { f.Chabauty.Places = nil },
		"a tower": func(c *Covered, _, q *Quotient) {
			q.Points = &Points{Covered: &Covered{Selmer: c.Selmer}}
		},
	} {
		cert, err := Decode(testkit.ReadFile(t, "../verifier/testdata/chabauty/mixed.cbor"))
		testkit.Must(t, err)
		c := cert.Points.Covered
		change(c, &c.Quotients[0], &c.Quotients[2])
		_, err = Encode(cert)
		if e, ok := errors.AsType[*Error](err); !ok || e.Kind != "malformed" {
			t.Errorf("a proof with %s gives %v", about, err)
		}
	}
}

func TestTheFieldOfAQuotientIsLimited(t *testing.T) {
	cert, err := Decode(testkit.ReadFile(t, "../verifier/testdata/chabauty/mixed.cbor"))
	testkit.Must(t, err)
	cert.Points.Covered.Quotients[0].Field = slices.Repeat([]*big.Rat{big.NewRat(1, 1)}, MaxFieldDegree+2)
	_, err = Encode(cert)
	if e, ok := errors.AsType[*Error](err); !ok || e.Kind != "limit" {
		t.Errorf("a field of degree %d gives %v", MaxFieldDegree+1, err)
	}
}
