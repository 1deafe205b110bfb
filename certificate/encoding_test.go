package certificate

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fxamacker/cbor/v2"

	"github.com/twocover/twocover/internal/testkit"
)

func rat(num, den int64) Number { return Number{big.NewRat(num, den)} }

func power(bits uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), bits) }

func somePoly() Poly { return Poly{rat(-1, 3), nil, rat(300, 1), {new(big.Rat).SetInt(power(70))}} }

func somePlaces(tests ...Poly) Places {
	image := Image{Tests: tests, Values: []uint64{0, 1 << 16, 1 << 63}}
	leaf := Disc{Kind: Leaf, Sample: rat(-7, 1)}
	return Places{
		Real: []RealPlace{{Image: image, Samples: []*big.Rat{big.NewRat(1, 2)}}},
		Primes: []Prime{{
			P:     power(64),
			Proof: []PrimeStep{{new(big.Int).Neg(power(64)), power(63), new(big.Int).Neg(power(65)), power(32), power(8)}},
			Places: []FinitePlace{{
				Image:    image,
				Affine:   Disc{Kind: Split, Children: []Disc{{}, leaf}},
				Infinity: Disc{Kind: Factored, Factors: []Poly{somePoly()}, Children: []Disc{leaf}},
			}},
		}},
	}
}

func someNoPoints() *Certificate {
	return &Certificate{Curve: Curve{F: somePoly(), H: somePoly()}, NoPoints: &NoPoints{
		Model:    &Model{rat(1, 1), rat(2, 1), nil, rat(4, 1), rat(5, 6)},
		Elements: []Element{{Poly: somePoly()}, {somePoly(), power(3)}},
		Places:   somePlaces(),
	}}
}

func someSelmer() *Certificate {
	return &Certificate{Curve: Curve{F: somePoly()}, Selmer: &Selmer{
		Scale:      rat(1, 2),
		Generators: []Poly{somePoly()},
		Classes:    []Class{{Exponents: power(100)}, {power(0), &KnownPoint{Point{Infinite: true}, rat(3, 1), somePoly()}}},
		Places:     somePlaces(somePoly()),
		Certified:  true,
	}}
}

func somePoint() *Certificate {
	u := Number{big.NewRat(1, 2), big.NewRat(3, 1)}
	return &Certificate{Curve: Curve{Field: append(u, u[1]), F: Poly{u, rat(1, 1)}}, Point: &Point{X: u, Y: rat(1, 1)}}
}

func mustEncode(t testing.TB, c *Certificate) []byte {
	t.Helper()
	data, err := Encode(c)
	testkit.Must(t, err)
	return data
}

func TestRoundTrip(t *testing.T) {
	core, err := cbor.CoreDetEncOptions().EncMode()
	testkit.Must(t, err)
	for _, want := range []*Certificate{someNoPoints(), someSelmer(), somePoint()} {
		data := mustEncode(t, want)
		if got, err := Decode(data); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%x decodes as %+v, %v", data, got, err)
		}
		var tree any
		testkit.Must(t, cbor.Unmarshal(data, &tree))
		if again, err := core.Marshal(tree); err != nil || !bytes.Equal(again, data) {
			t.Errorf("%x is not the core deterministic encoding %x: %v", data, again, err)
		}
	}
}

func checkRefusal(t *testing.T, err error, kind, detail string) {
	t.Helper()
	if e, ok := errors.AsType[*Error](err); !ok || e.Kind != kind || !strings.Contains(e.Detail, detail) {
		t.Errorf("got %v, want %s: %s", err, kind, detail)
	}
}

func nested(depth int) (d Disc) {
	for range depth {
		d = Disc{Kind: Split, Children: []Disc{d}}
	}
	return d
}

func TestEncodeRefuses(t *testing.T) {
	one := rat(1, 1)
	place := func(c *Certificate) *FinitePlace { return &c.NoPoints.Places.Primes[0].Places[0] }
	for _, test := range []struct {
		kind, detail string
		change       func(*Certificate)
	}{
		{"malformed", "exactly one claim", func(c *Certificate) { c.Point = &Point{} }},
		{"malformed", "integer is missing", func(c *Certificate) { c.NoPoints.Places.Primes[0].P = nil }},
		{"malformed", "number is missing", func(c *Certificate) { c.Curve.F[0] = Number{nil} }},
		{"malformed", "2 coordinates", func(c *Certificate) { c.Curve.F[0] = append(one, one...) }},
		{"malformed", "degree below 2", func(c *Certificate) { c.Curve.Field = append(one, one...) }},
		{"malformed", "go with a number field", func(c *Certificate) { place(c).Ideal = &Ideal{} }},
		{"malformed", "only a Selmer claim", func(c *Certificate) { place(c).Image.Tests = []Poly{nil} }},
		{"malformed", "kind 0 has 2 children", func(c *Certificate) { place(c).Affine.Kind = Void }},
		{"limit", "degree of a polynomial", func(c *Certificate) { c.Curve.F = slices.Repeat(Poly{one}, MaxDegree+2) }},
		{"limit", "degree of the field", func(c *Certificate) { c.Curve.Field = slices.Repeat(one, MaxFieldDegree+2) }},
		{"limit", "bits in an integer", func(c *Certificate) { c.Curve.F[0][0].SetInt(power(MaxCurveBits)) }},
		{"limit", "bits in an integer", func(c *Certificate) { c.NoPoints.Elements[0].Root = power(MaxIntegerBits) }},
		{"limit", "bits in a prime", func(c *Certificate) { c.NoPoints.Places.Primes[0].P = power(MaxPrimeBits) }},
		{"limit", "number of elements", func(c *Certificate) { c.NoPoints.Elements = make([]Element, MaxElements+1) }},
		{"limit", "number of items", func(c *Certificate) { place(c).Image.Values = make([]uint64, maxItems) }},
		{"limit", "depth of the discs", func(c *Certificate) { place(c).Affine = nested(maxDepth) }},
		{"limit", "size in bytes", func(c *Certificate) {
			c.NoPoints.Elements[0].Poly = slices.Repeat(Poly{{new(big.Rat).SetInt(power(MaxIntegerBits - 1))}}, 200)
		}},
		{"limit", "number of generators", func(c *Certificate) { c.NoPoints, c.Selmer = nil, &Selmer{Generators: make([]Poly, MaxGenerators+1)} }},
		{"limit", "number of tests", func(c *Certificate) {
			c.NoPoints, c.Selmer = nil, &Selmer{Places: somePlaces(make([]Poly, MaxElements+1)...)}
		}},
	} {
		c := someNoPoints()
		test.change(c)
		_, err := Encode(c)
		checkRefusal(t, err, test.kind, test.detail)
	}
}

// Package cbor's default limits are 131,072 items in an array and 32 levels.
func TestDecodeReadsWhatIsWithinTheLimits(t *testing.T) {
	c := someNoPoints()
	place := &c.NoPoints.Places.Primes[0].Places[0]
	place.Image.Values, place.Affine = make([]uint64, 200_000), nested(maxDepth-1)
	if _, err := Decode(mustEncode(t, c)); err != nil {
		t.Error(err)
	}
}

func TestDecodeRefuses(t *testing.T) {
	curve := func(constant string) string { return "\xa3\x00\x01\x01\x82\x81" + constant + "\x80\x02\x81\x00" }
	discs := func(list string) string {
		return "\xa3\x00\x01\x01\x82\x80\x80\x03\x82\x80\x82\x80\x81\x82\x02\x81\x82\x80" + list
	}
	huge := "\xc2\x5a\x00\x01\x00\x01" + strings.Repeat("\x01", 1<<16+1)
	many := "\x9a\x00\x04\x00\x00" + strings.Repeat("\x00", 1<<18)
	for _, test := range []struct{ kind, detail, data string }{
		{"malformed", "no version", "\xa0"},
		{"malformed", "expected a CBOR map", "\x01"},
		{"malformed", "expected an array", "\xa1\x00\x01"},
		{"malformed", "the curve has 1 fields", "\xa2\x00\x01\x01\x81\x80"},
		{"malformed", "expected an integer", curve("\xf9\x3c\x00")},
		{"malformed", "not tag 6", curve("\xc6\x41\x01")},
		{"malformed", "a fraction has 3 fields", curve("\xd8\x1e\x83\x01\x02\x03")},
		{"malformed", "denominator is zero", curve("\xd8\x1e\x82\x01\x00")},
		{"malformed", "ends too soon", discs("\x81\x00")},
		{"malformed", "outside the covering", discs("\x83\x00\x00\x00")},
		{"malformed", "kind 4", discs("\x82\x00\x82\x04\x00")},
		{"non-canonical", "one encoding", discs("\x82\x00\x01")},
		{"non-canonical", "indefinite", discs("\x9f\x00\x00\xff")},
		{"version", "reads versions up to", "\xa2\x00\x00\x01\x61a"},
		{"version", "version 3", "\xa2\x00\x03\x01\x61a"},
		{"limit", "size in bytes", strings.Repeat("\x00", MaxSize+1)},
		// Each of these is malformed further on: the limit must stop the reader.
		{"limit", "bits in an integer", curve("\xd8\x1e\x82" + huge + "\x00")},
		{"limit", "number of items", "\xa2\x00\x01\x01\x82" + many + many},
		{"limit", "depth of the discs", discs("\x99\x90\x00" + strings.Repeat("\x82\x02\x01", 0x9000))},
	} {
		_, err := Decode([]byte(test.data))
		checkRefusal(t, err, test.kind, test.detail)
	}
}

func TestReader(t *testing.T) {
	first, second := mustEncode(t, somePoint()), mustEncode(t, someSelmer())
	broken := errors.New("broken")
	for name, test := range map[string]struct {
		tail  io.Reader
		check func(error)
	}{
		"clean":     {strings.NewReader(""), func(err error) { expect(t, err, io.EOF) }},
		"failing":   {iotest.ErrReader(broken), func(err error) { expect(t, err, broken) }},
		"truncated": {bytes.NewReader(first[:9]), func(err error) { checkRefusal(t, err, "malformed", "in the middle") }},
		"not CBOR":  {strings.NewReader("\xff"), func(err error) { checkRefusal(t, err, "malformed", "not a certificate") }},
		"too long": {bytes.NewReader(append([]byte("\x5a\x7f\x00\x00\x00"), make([]byte, 2*MaxSize)...)),
			func(err error) { checkRefusal(t, err, "limit", "size in bytes") }},
	} {
		r := NewReader(io.MultiReader(iotest.OneByteReader(bytes.NewReader(slices.Concat(first, second))), test.tail))
		for _, want := range [][]byte{first, second} {
			if got, err := r.Next(); err != nil || !bytes.Equal(got, want) {
				t.Fatalf("%s: got %x, %v", name, got, err)
			}
		}
		_, err := r.Next()
		test.check(err)
	}
}

func expect(t *testing.T, got, want error) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestReaderTakesASequenceLongerThanACertificate(t *testing.T) {
	c := someNoPoints()
	c.NoPoints.Elements[0].Root = power(MaxIntegerBits - 1)
	r, n := NewReader(bytes.NewReader(bytes.Repeat(mustEncode(t, c), 200))), 0
	for _, err := r.Next(); err != io.EOF; _, err = r.Next() {
		if n++; err != nil {
			t.Fatal(err)
		}
	}
	if n != 200 {
		t.Errorf("read %d of 200", n)
	}
}

func FuzzDecode(f *testing.F) {
	files, _ := filepath.Glob("../verifier/testdata/vectors/*.cbor")
	if len(files) == 0 {
		f.Fatal("the test vectors are missing")
	}
	for _, file := range files {
		data := testkit.ReadFile(f, file)
		f.Add(data)
	}
	f.Add(mustEncode(f, somePoint()))
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := Decode(data)
		if _, typed := errors.AsType[*Error](err); err != nil && !typed {
			t.Fatalf("the error %v has the type %T", err, err)
		}
		if err == nil && !bytes.Equal(mustEncode(t, c), data) {
			t.Fatalf("%x is accepted, and encodes differently", data)
		}
	})
}

func BenchmarkEncoding(b *testing.B) {
	c := someNoPoints()
	data := mustEncode(b, c)
	b.Run("Encode", func(b *testing.B) {
		for b.Loop() {
			Encode(c)
		}
	})
	b.Run("Decode", func(b *testing.B) {
		for b.Loop() {
			Decode(data)
		}
	})
}
