package certificate

import (
	"bytes"
	"math/big"
	"reflect"
	"testing"
)

func someDescent() Descent {
	return Descent{
		Span:      &Span{S: []ProvedPrime{{P: big.NewInt(2)}}},
		Witnesses: [][]Witness{{{T: somePoly()[:1]}}, {{T: somePoly(), Root: somePoly()}}},
		Divisors:  []Divisor{{somePoly(), somePoly()}},
	}
}

func someRank() *Certificate {
	return &Certificate{Curve: Curve{F: somePoly()}, Rank: &Rank{Lower: 1, Upper: 2, Jacobian: true, Descent: someDescent()}}
}

func somePoints() *Certificate {
	return &Certificate{Curve: Curve{F: somePoly()}, Points: &Points{
		List: []Point{{X: rat(1, 2), Y: rat(3, 1)}},
		Maps: []Map{{somePoly(), somePoly(), somePoly(), somePoly()}},
		Sieved: &Sieved{Descent: someDescent(), Known: []*big.Rat{big.NewRat(1, 2)}, Sieve: Sieve{
			Divisors: []Divisor{{somePoly(), somePoly()}}, Counted: []uint64{3, 5}, Modulus: 6,
			Primes: []SievePrime{{7, 11, 6, true, false}, {13, 1, 144, false, false}, {5, 1, 12, false, true}, {11, 3, 8, true, true}}, Steps: []SieveStep{{3, []uint64{1, 2}}},
		}},
	}}
}

func someSecond() *Certificate {
	c, one := someRank(), rat(1, 1)
	c.Rank.Descent.Model = &Model{A: one, D: one, Scale: one}
	c.Rank.Descent.Second = &Elliptic{
		Model:  c.Rank.Descent.Model,
		Span:   c.Rank.Descent.Span,
		Places: Places{Field: &FieldData{Irreducible: Irreducibility{At: power(4), Cofactor: power(0)}}},
		Sha:    &Sha{Basis: []*big.Int{power(0)}, Obstructions: make([]Obstruction, 1)},
	}
	return c
}

func TestRanksAndPointsAreOfVersion2(t *testing.T) {
	pointless := somePoints()
	pointless.Points.Sieved, pointless.Points.NoPoints = nil, new(NoPoints)
	unmoved := someSecond()
	unmoved.Rank.Descent.Model = nil
	for _, want := range []*Certificate{someRank(), somePoints(), pointless, someSecond(), unmoved} {
		data := mustEncode(t, want)
		if got, err := Decode(data); err != nil || !reflect.DeepEqual(got, want) || data[versionAt] != 2 {
			t.Errorf("%x decodes as %+v, %v", data, got, err)
		}
	}
}

// The numbers of a span's ideals, in the second descent of a quotient, lie as deep as the limit allows.
func TestASecondDescentFitsInAQuotient(t *testing.T) {
	inner := somePoints().Points
	inner.Sieved.Descent = someSecond().Rank.Descent
	field := someSpanField()
	field.Irreducible.Proof = somePlaces().Primes[0].Proof
	inner.Sieved.Descent.Second.Span = &Span{Fields: []SpanField{field}, Base: &field}
	// After the second descent, places are over Q again, and have tests.
	inner.Sieved.Sieve.Places = &Places{Real: []RealPlace{{Image: Image{Tests: []Poly{somePoly()}, Values: []uint64{1}}}}}
	want := &Certificate{Curve: Curve{F: somePoly()}, Points: &Points{Covered: &Covered{
		Selmer:    Selmer{Scale: rat(1, 1), Span: someDescent().Span},
		Quotients: []Quotient{{Factor: somePoly(), Twist: rat(1, 1), Points: inner}},
	}}}
	data, err := NewReader(bytes.NewReader(mustEncode(t, want))).Next()
	if err != nil {
		t.Fatal(err)
	}
	if got, err := Decode(data); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%x decodes as %+v, %v", data, got, err)
	}
}

func TestEncodeRefusesRanksAndPoints(t *testing.T) {
	overField := func(c *Certificate) { c.Curve.Field = []*big.Rat{big.NewRat(1, 1), new(big.Rat), big.NewRat(1, 1)} }
	for _, test := range []struct {
		kind, detail string
		cert         *Certificate
		change       func(*Certificate)
	}{
		{"malformed", "is negative", someRank(), func(c *Certificate) { c.Rank.Lower = -1 }},
		{"limit", "bound on the rank", someRank(), func(c *Certificate) { c.Rank.Upper = MaxGenerators + 1 }},
		{"malformed", "a descent has a span", someRank(), func(c *Certificate) { c.Rank.Descent.Span = nil }},
		{"malformed", "a descent has a span", someRank(), overField},
		{"limit", "number of divisors", someRank(), func(c *Certificate) { c.Rank.Descent.Divisors = make([]Divisor, MaxGenerators+1) }},
		{"limit", "number of witnesses", someRank(), func(c *Certificate) { c.Rank.Descent.Witnesses[0] = make([]Witness, MaxElements+1) }},
		{"malformed", "a second descent has", someSecond(), func(c *Certificate) { c.Rank.Descent.Second.Sha = nil }},
		{"malformed", "2 coordinates in a field of degree 1", someSecond(), func(c *Certificate) {
			c.Rank.Descent.Second.Generators = []Poly{{{new(big.Rat), big.NewRat(1, 1)}}}
		}},
		{"malformed", "has no root", someRank(), func(c *Certificate) { c.Rank.Descent.Witnesses[0][0].Root = somePoly() }},
		{"malformed", "exactly one method", somePoints(), func(c *Certificate) {
			overField(c)
			c.Points.Sieved, c.Points.NoPoints = nil, &NoPoints{Places: Places{Field: someElliptic().Rank.Elliptic.Places.Field}}
		}},
		{"malformed", "exactly one method", somePoints(), func(c *Certificate) { c.Points.Sieved = nil }},
		{"malformed", "exactly one method", somePoints(), func(c *Certificate) { c.Points.NoPoints = new(NoPoints) }},
		{"limit", "number of maps", somePoints(), func(c *Certificate) { c.Points.Maps = make([]Map, maxMaps+1) }},
	} {
		test.change(test.cert)
		_, err := Encode(test.cert)
		checkRefusal(t, err, test.kind, test.detail)
	}
}

func TestRanksAndPointsHaveOneEncoding(t *testing.T) {
	empty := &Certificate{Curve: Curve{F: somePoly()}, Points: &Points{NoPoints: new(NoPoints)}}
	for _, test := range []struct {
		kind, detail, from, to string
		cert                   *Certificate
	}{
		{"non-canonical", "one encoding", "\x05\x84\x01\x02\x01", "\x05\x84\x01\x02\x02", someRank()},
		{"limit", "bound on the rank", "\x05\x84\x01\x02", "\x05\x84\x01\x1b\xff\xff\xff\xff\xff\xff\xff\xff", someRank()},
		{"malformed", "a descent has 0 fields", "\x06\x84\x80\x80\x00\x82\x80\x82\x80\x80", "\x06\x84\x80\x80\x01\x83\x80\x80\x80", empty},
		{"malformed", "no method 23", "\x06\x84\x80\x80\x00", "\x06\x84\x80\x80\x17", empty},
	} {
		_, err := Decode(bytes.Replace(mustEncode(t, test.cert), []byte(test.from), []byte(test.to), 1))
		checkRefusal(t, err, test.kind, test.detail)
	}
}
