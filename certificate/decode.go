package certificate

import (
	"bytes"
	"errors"

	"github.com/fxamacker/cbor/v2"
)

// decoder sets each limit that matters, since cbor's defaults refuse arrays
// that this format allows.
var decoder = func() cbor.DecMode {
	mode, err := cbor.DecOptions{
		DupMapKey:        cbor.DupMapKeyEnforcedAPF,
		IndefLength:      cbor.IndefLengthForbidden,
		MaxNestedLevels:  maxNesting,
		MaxArrayElements: maxItems,
		MaxMapPairs:      16,
	}.DecMode()
	if err != nil {
		panic(err)
	}
	return mode
}()

// envelope is the outer map. Every version of the format has one, with key 0.
type envelope struct {
	Version  *uint64         `cbor:"0,keyasint"`
	Curve    cbor.RawMessage `cbor:"1,keyasint"`
	Point    cbor.RawMessage `cbor:"2,keyasint"`
	NoPoints cbor.RawMessage `cbor:"3,keyasint"`
	Selmer   cbor.RawMessage `cbor:"4,keyasint"`
	Rank     cbor.RawMessage `cbor:"5,keyasint"`
	Points   cbor.RawMessage `cbor:"6,keyasint"`
}

// Decode reads one certificate, without checking its claim. It accepts exactly
// what Encode can return. Its errors have the type *Error.
func Decode(data []byte) (c *Certificate, err error) {
	defer catch(&err)
	limit("the size in bytes", len(data), MaxSize)
	var outer envelope
	if err := decoder.Unmarshal(data, &outer); err != nil {
		return nil, classify(err)
	}
	if outer.Version == nil {
		fail("malformed", "not a certificate: it has no version")
	}
	if *outer.Version < Version || *outer.Version > latestVersion {
		fail("version", "the certificate has version %d, and this program reads versions up to %d", *outer.Version, latestVersion)
	}
	read := outer.read()
	again := encode(read, len(data))
	if least := again[versionAt]; uint64(least) != *outer.Version {
		fail("version", "the certificate has version %d, and its claim belongs to version %d", *outer.Version, least)
	}
	if !bytes.Equal(again, data) {
		fail("non-canonical", "the bytes are not the one encoding of their contents")
	}
	return read, nil
}

// classify gives its kind to an error of package cbor.
func classify(err error) *Error {
	kind, detail := "malformed", "not a certificate: "+err.Error()
	switch {
	case is[*cbor.DupMapKeyError](err):
		kind = "duplicate-key"
	case is[*cbor.ExtraneousDataError](err):
		kind = "trailing-bytes"
	case is[*cbor.IndefiniteLengthError](err):
		kind = "non-canonical"
	case is[*cbor.MaxNestedLevelError](err), is[*cbor.MaxArrayElementsError](err), is[*cbor.MaxMapPairsError](err):
		kind, detail = "limit", "past a limit: "+err.Error()
	case is[*cbor.UnmarshalTypeError](err):
		detail = "not a certificate: expected a CBOR map with a version"
	}
	return &Error{kind, detail}
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

func (outer envelope) read() *Certificate {
	r := &reader{in: outer.Curve}
	c := &Certificate{Curve: r.curve()}
	if r.in = outer.Point; r.in != nil {
		c.Point = new(r.point())
	}
	if r.in = outer.NoPoints; r.in != nil {
		c.NoPoints = r.noPoints()
	}
	if r.in = outer.Selmer; r.in != nil {
		c.Selmer = r.selmerSet()
	}
	if r.in = outer.Rank; r.in != nil {
		c.Rank = r.rank(len(c.Curve.Field) > 0)
	}
	if r.in = outer.Points; r.in != nil {
		c.Points = r.points()
	}
	return c
}

func (r *reader) curve() Curve {
	overField := r.record("the curve", 2)
	c := Curve{F: r.poly(), H: r.poly()}
	if overField {
		c.Field = readList(r, r.rational)
	}
	return c
}

func (r *reader) point() Point {
	if r.record("a point", 1) {
		return Point{X: r.number(), Y: r.number()}
	}
	return Point{Infinite: true, Y: r.number()}
}

func (r *reader) noPoints() *NoPoints {
	hasModel := r.record("the claim", 2)
	claim := &NoPoints{Elements: readList(r, r.element), Places: r.places()}
	if hasModel {
		claim.Model = r.model()
	}
	return claim
}

func (r *reader) model() *Model {
	r.tuple("the model", 5)
	return &Model{r.number(), r.number(), r.number(), r.number(), r.number()}
}

func (r *reader) element() Element {
	if r.record("an element", 1) {
		return Element{r.poly(), r.integer()}
	}
	return Element{Poly: r.poly()}
}

func (r *reader) selmerSet() *Selmer {
	r.selmer = true
	hasModel := r.record("the claim", 5)
	claim := &Selmer{Scale: r.number(), Generators: readList(r, r.poly), Classes: readList(r, r.class), Places: r.places()}
	if r.at(majorArray) {
		claim.Span = r.span()
	} else {
		claim.Certified = r.uint() != 0
	}
	if hasModel {
		claim.Model = r.model()
	}
	return claim
}

func (r *reader) class() Class {
	known := r.record("a class", 1)
	c := Class{Exponents: r.integer()}
	if known {
		r.tuple("a known point", 3)
		c.Known = &KnownPoint{r.point(), r.number(), r.poly()}
	}
	return c
}

func (r *reader) places() Places {
	overField := r.record("the list of places", 2)
	p := Places{Real: readList(r, r.realPlace), Primes: readList(r, r.prime)}
	if overField {
		p.Field = r.fieldData()
	}
	return p
}

func (r *reader) image() (image Image) {
	if r.selmer {
		r.tuple("an image", 2)
		image.Tests = readList(r, r.poly)
	}
	image.Values = readList(r, r.uint)
	return image
}

func (r *reader) realPlace() RealPlace {
	overField := r.record("a real place", 2)
	if overField && r.at(majorUnsigned) {
		return RealPlace{Image: r.witnesses(), Embedding: r.embedding()}
	}
	p := RealPlace{Image: r.image(), Samples: readList(r, r.rational)}
	if overField {
		p.Embedding = r.embedding()
	}
	return p
}

func (r *reader) prime() Prime {
	hasProof := r.record("a prime", 2)
	p := Prime{P: r.integer(), Places: readList(r, r.finitePlace)}
	if hasProof {
		p.Proof = readList(r, r.primeStep)
	}
	return p
}

func (r *reader) primeStep() PrimeStep {
	r.tuple("a step of a primality proof", 5)
	return PrimeStep{r.integer(), r.integer(), r.integer(), r.integer(), r.integer()}
}

func (r *reader) finitePlace() FinitePlace {
	overField := r.record("a finite place", 2)
	if overField && r.at(majorUnsigned) {
		return FinitePlace{Image: r.witnesses(), Ideal: r.ideal()}
	}
	p := FinitePlace{Image: r.image()}
	left := r.array()
	p.Affine = r.disc(&left, 1)
	p.Infinity = r.disc(&left, 1)
	if left > 0 {
		fail("malformed", "%d discs lie outside the covering", left)
	}
	if overField {
		p.Ideal = r.ideal()
	}
	return p
}

// disc reads a disc and all within it, from a list that has *left more.
func (r *reader) disc(left *int, depth int) (d Disc) {
	limit("the depth of the discs", depth, maxDepth)
	if *left--; *left < 0 {
		fail("malformed", "the list of discs ends too soon")
	}
	if !r.at(majorArray) {
		r.uint()
		return Disc{Kind: Void}
	}
	fields := r.array()
	switch kind := r.uint(); {
	case kind == uint64(Leaf) && fields == 2:
		return Disc{Kind: Leaf, Sample: r.number()}
	case kind == uint64(Split) && fields == 2, kind == uint64(Factored) && fields >= 2:
		d.Kind = DiscKind(kind)
	default:
		fail("malformed", "a disc of kind %d has %d fields", kind, fields)
	}
	children := int(min(r.uint(), maxItems))
	d.Factors = readMany(fields-2, r.poly)
	for range children {
		d.Children = append(d.Children, r.disc(left, depth+1))
	}
	return d
}
