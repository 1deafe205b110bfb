package certificate

import (
	"bytes"
	"math"
	"math/big"
	"reflect"
	"slices"
	"testing"
)

func someSpanField() SpanField {
	u := Number{big.NewRat(1, 2), new(big.Rat).SetInt64(0), big.NewRat(3, 1)}
	return SpanField{
		Poly:           []*big.Int{big.NewInt(-2), power(70), power(1), power(0)},
		Irreducible:    &Irreducibility{At: power(4), Cofactor: power(0)},
		A:              rat(5, 1),
		Theta:          u,
		Order:          []Number{rat(1, 1), u},
		Decompositions: []Decomposition{{power(1), []Ideal{{Uniformizer: u}}}},
		Bound:          maxBound,
		GRH:            true,
		Relations:      [][]int64{{math.MinInt64, 0, math.MaxInt64}, {-1}},
		Generators:     [][]*big.Int{{power(65)}},
	}
}

func someSpan() *Certificate {
	c := somePoint()
	c.Point, c.Selmer = nil, &Selmer{
		Scale:  rat(1, 1),
		Places: Places{Field: &FieldData{Irreducible: Irreducibility{At: power(4), Cofactor: power(0)}}},
		Span: &Span{
			S:       []ProvedPrime{{P: power(1)}, {power(64), somePlaces().Primes[0].Proof}},
			Outside: []ProvedPrime{{P: power(2)}},
			Fields:  []SpanField{someSpanField(), {Poly: []*big.Int{power(3), power(0)}}},
			Base:    new(someSpanField()),
			Scalars: []Number{c.Point.X},
		},
	}
	return c
}

func TestOnlyASpanMakesVersion2(t *testing.T) {
	want := someSpan()
	data := mustEncode(t, want)
	if got, err := Decode(data); err != nil || !reflect.DeepEqual(got, want) || data[versionAt] != 2 {
		t.Errorf("%x decodes as %+v, %v", data, got, err)
	}
	want.Selmer.Span = nil
	plain := mustEncode(t, want)
	if plain[versionAt] != 1 {
		t.Errorf("%x is not of version 1", plain)
	}
	plain[versionAt], data[versionAt] = 2, 1
	_, err := Decode(plain)
	checkRefusal(t, err, "version", "belongs to version 1")
	_, err = Decode(data)
	checkRefusal(t, err, "version", "belongs to version 2")
}

func TestASelmerClaimOverQHasNoModel(t *testing.T) {
	claim := &Selmer{Scale: rat(1, 1), Model: &Model{A: rat(1, 1), D: rat(1, 1), Scale: rat(1, 1)}}
	_, err := Encode(&Certificate{Curve: someRank().Curve, Selmer: claim})
	checkRefusal(t, err, "malformed", "a model only over a number field")
}

func TestARelationFits64Bits(t *testing.T) {
	_, err := Decode(bytes.Replace(mustEncode(t, someSpan()), []byte("\x1b\x7f\xff"), []byte("\x1b\x80\xff"), 1))
	checkRefusal(t, err, "malformed", "64 bits")
}

func TestEncodeRefusesASpan(t *testing.T) {
	for _, test := range []struct {
		kind, detail string
		change       func(*Certificate, *Span, *SpanField)
	}{
		{"malformed", "a base only over", func(c *Certificate, _ *Span, _ *SpanField) {
			c.Curve, c.Selmer.Places = Curve{}, Places{}
		}},
		{"malformed", "scalars only with", func(_ *Certificate, s *Span, _ *SpanField) { s.Base = nil }},
		{"malformed", "has degree 1", func(_ *Certificate, _ *Span, f *SpanField) { *f = SpanField{Poly: f.Poly[:1]} }},
		{"malformed", "has degree 1", func(_ *Certificate, _ *Span, f *SpanField) { f.Irreducible = nil }},
		{"malformed", "3 coordinates", func(_ *Certificate, _ *Span, f *SpanField) { f.Poly = f.Poly[1:] }},
		{"malformed", "over Z is empty", func(_ *Certificate, _ *Span, f *SpanField) { f.Generators[0] = nil }},
		{"malformed", "over Z is empty", func(_ *Certificate, _ *Span, f *SpanField) { f.Poly[3] = new(big.Int) }},
		{"malformed", "relation is empty", func(_ *Certificate, _ *Span, f *SpanField) { f.Relations[0] = nil }},
		{"malformed", "relation is empty", func(_ *Certificate, _ *Span, f *SpanField) { f.Relations[0][2] = 0 }},
		{"limit", "number of scalars", func(_ *Certificate, s *Span, _ *SpanField) { s.Scalars = make([]Number, MaxGenerators+1) }},
		{"limit", "bits in a prime", func(_ *Certificate, s *Span, _ *SpanField) { s.S[0].P = power(MaxPrimeBits) }},
		{"limit", "bound of a field", func(_ *Certificate, _ *Span, f *SpanField) { f.Bound = math.MaxUint64 }},
		{"limit", "degree of a polynomial", func(_ *Certificate, _ *Span, f *SpanField) { f.Poly = slices.Repeat(f.Poly[:1], MaxDegree+2) }},
	} {
		c := someSpan()
		test.change(c, c.Selmer.Span, &c.Selmer.Span.Fields[0])
		_, err := Encode(c)
		checkRefusal(t, err, test.kind, test.detail)
	}
}
