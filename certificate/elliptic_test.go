package certificate

import (
	"bytes"
	"errors"
	"math/big"
	"slices"
	"testing"
)

// someElliptic has no meaning, but has each part.
func someElliptic() *Certificate {
	one, a := Number{big.NewRat(1, 1)}, Number{new(big.Rat), big.NewRat(1, 1)}
	image := func() Image { return Image{Witnesses: []Number{a, one}} }
	return &Certificate{
		Curve: Curve{Field: Number{one[0], new(big.Rat), one[0]}, F: Poly{a, one, one, one}},
		Rank: &Rank{Upper: 1, Elliptic: &Elliptic{
			Model:      &Model{A: a, D: one, Scale: one},
			Generators: []Poly{{a, one}},
			Span:       new(Span),
			Places: Places{
				Field:  &FieldData{Irreducible: Irreducibility{At: big.NewInt(4), Cofactor: big.NewInt(1)}},
				Real:   []RealPlace{{Embedding: &Embedding{one[0], one[0]}, Image: image()}},
				Primes: []Prime{{P: big.NewInt(2), Places: []FinitePlace{{Ideal: &Ideal{Uniformizer: a}, Image: image()}}}},
			},
			Points: []Point{{X: a, Y: one}},
		}},
	}
}

func TestAnEllipticRankSurvivesEncoding(t *testing.T) {
	data, err := Encode(someElliptic())
	if err != nil {
		t.Fatal(err)
	}
	read, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	again, _ := Encode(read)
	if e := read.Rank.Elliptic; !bytes.Equal(again, data) || data[versionAt] != 2 || len(e.Points) != 1 || len(e.Places.Real[0].Image.Witnesses) != 2 {
		t.Errorf("%x is read as %+v", data, e)
	}
}

func TestWitnessesHaveTheirPlace(t *testing.T) {
	finite := func(e *Elliptic) *FinitePlace { return &e.Places.Primes[0].Places[0] }
	for _, test := range []struct {
		about, kind string
		change      func(*Certificate, *Elliptic)
	}{
		{"no span", "malformed", func(_ *Certificate, e *Elliptic) { e.Span = nil }},
		{"over Q", "malformed", func(c *Certificate, e *Elliptic) { c.Curve, *e = Curve{}, Elliptic{Span: e.Span} }},
		{"no witness", "malformed", func(_ *Certificate, e *Elliptic) { finite(e).Image.Witnesses = nil }},
		{"discs too", "malformed", func(_ *Certificate, e *Elliptic) { finite(e).Affine.Kind = Leaf }},
		{"samples too", "malformed", func(_ *Certificate, e *Elliptic) { e.Places.Real[0].Samples = Number{new(big.Rat)} }},
		{"values too", "malformed", func(_ *Certificate, e *Elliptic) { finite(e).Image.Values = []uint64{0} }},
		{"no ideal", "malformed", func(_ *Certificate, e *Elliptic) { finite(e).Ideal = nil }},
		{"in a no-points claim", "malformed", func(c *Certificate, e *Elliptic) { c.Rank, c.NoPoints = nil, &NoPoints{Places: e.Places} }},
		{"in a Selmer claim over Q", "malformed", func(c *Certificate, e *Elliptic) {
			e.Places.Real[0].Image.Witnesses = []Number{nil}
			*c = Certificate{Selmer: &Selmer{Places: Places{Real: e.Places.Real}}}
		}},
		{"many witnesses", "limit", func(_ *Certificate, e *Elliptic) { finite(e).Image.Witnesses = make([]Number, MaxElements+1) }},
		{"many generators", "limit", func(_ *Certificate, e *Elliptic) { e.Generators = make([]Poly, MaxGenerators+1) }},
		{"many points", "limit", func(_ *Certificate, e *Elliptic) { e.Points = slices.Repeat(e.Points, MaxGenerators+1) }},
	} {
		c := someElliptic()
		test.change(c, c.Rank.Elliptic)
		_, err := Encode(c)
		if e, ok := errors.AsType[*Error](err); !ok || e.Kind != test.kind {
			t.Errorf("%s: %v, want %s", test.about, err, test.kind)
		}
	}
}
