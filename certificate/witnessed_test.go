package certificate

import (
	"errors"
	"testing"
)

// someConstant has no meaning, but has each part.
func someConstant() (*Certificate, *FinitePlace) {
	c := someElliptic()
	c.Rank, c.NoPoints = nil, &NoPoints{Places: c.Rank.Elliptic.Places}
	c.NoPoints.Places.Real = nil
	at := &c.NoPoints.Places.Primes[0].Places[0]
	at.Image = Image{Values: []uint64{1}, Constant: &Constant{make([]Number, MaxElements), rat(3, 1), somePoly()}}
	return c, at
}

func TestAConstantValueSurvivesEncoding(t *testing.T) {
	c, _ := someConstant()
	data := mustEncode(t, c)
	if read, err := Decode(data); err != nil || data[versionAt] != 2 || len(read.NoPoints.Places.Primes[0].Places[0].Image.Constant.Witnesses) != MaxElements {
		t.Errorf("%x is read as %+v: %v", data, read, err)
	}
}

// The verifier leaves it to the encoding to keep a constant value out of every other claim.
func TestAConstantValueHasItsPlace(t *testing.T) {
	for _, test := range []struct {
		about, kind string
		change      func(*Certificate, *FinitePlace)
	}{
		{"no value", "malformed", func(_ *Certificate, at *FinitePlace) { at.Image.Values = nil }},
		{"two values", "malformed", func(_ *Certificate, at *FinitePlace) { at.Image.Values = []uint64{0, 1} }},
		{"the value 2", "malformed", func(_ *Certificate, at *FinitePlace) { at.Image.Values = []uint64{2} }},
		{"tests too", "malformed", func(_ *Certificate, at *FinitePlace) { at.Image.Tests = []Poly{somePoly()} }},
		{"witnessed too", "malformed", func(_ *Certificate, at *FinitePlace) { at.Image.Witnesses = []Number{nil} }},
		{"an affine disc too", "malformed", func(_ *Certificate, at *FinitePlace) { at.Affine.Kind = Leaf }},
		{"a disc at infinity too", "malformed", func(_ *Certificate, at *FinitePlace) { at.Infinity.Kind = Leaf }},
		{"no ideal", "malformed", func(_ *Certificate, at *FinitePlace) { at.Ideal = nil }},
		{"many witnesses", "limit", func(_ *Certificate, at *FinitePlace) { at.Image.Constant.Witnesses = make([]Number, MaxElements+1) }},
		{"at a real place", "malformed", func(c *Certificate, at *FinitePlace) {
			c.NoPoints.Places.Real = []RealPlace{{Embedding: &Embedding{rat(0, 1)[0], rat(1, 1)[0]}, Image: at.Image}}
		}},
		{"over Q", "malformed", func(c *Certificate, at *FinitePlace) {
			c.Curve, c.NoPoints.Places.Field, at.Ideal = Curve{}, nil, new(Ideal)
		}},
		{"in a Selmer claim", "malformed", func(c *Certificate, _ *FinitePlace) {
			c.NoPoints, c.Selmer = nil, &Selmer{Places: c.NoPoints.Places}
		}},
		{"in the descent on a cubic", "malformed", func(c *Certificate, at *FinitePlace) {
			*c = *someElliptic()
			c.Rank.Elliptic.Places.Primes[0].Places[0] = *at
		}},
		{"in a subspace of Sha", "malformed", func(c *Certificate, at *FinitePlace) {
			*c = *withSha(1)
			c.Rank.Elliptic.Sha.Places.Primes[0].Places[0] = *at
		}},
	} {
		c, at := someConstant()
		test.change(c, at)
		_, err := Encode(c)
		if e, ok := errors.AsType[*Error](err); !ok || e.Kind != test.kind {
			t.Errorf("%s: %v, want %s", test.about, err, test.kind)
		}
	}
}
