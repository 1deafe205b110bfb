package certificate

import "math/big"

// The keys of the outer map.
const (
	keyVersion = iota
	keyCurve
	keyPoint
	keyNoPoints
	keySelmer
	keyRank
	keyPoints
)

// versionAt is the offset of the version, which is one byte.
const versionAt = 2

// Encode returns the one encoding of c, in the least version that can express
// it. Its errors have the type *Error.
func Encode(c *Certificate) (data []byte, err error) {
	defer catch(&err)
	return encode(c, 512), nil
}

func encode(c *Certificate, capacity int) []byte {
	w := &writer{out: make([]byte, 0, capacity), bits: MaxCurveBits, version: Version}
	w.head(majorMap, 3)
	w.uint(keyVersion)
	w.uint(Version)
	w.uint(keyCurve)
	w.curve(c.Curve)
	w.bits = MaxIntegerBits
	claims := 0
	claim := func(key uint64, present bool, write func()) {
		if present {
			claims++
			w.uint(key)
			write()
		}
	}
	claim(keyPoint, c.Point != nil, func() { w.point(*c.Point) })
	claim(keyNoPoints, c.NoPoints != nil, func() { w.noPoints(c.NoPoints) })
	claim(keySelmer, c.Selmer != nil, func() { w.selmerSet(c.Selmer) })
	claim(keyRank, c.Rank != nil, func() { w.rank(c.Rank) })
	claim(keyPoints, c.Points != nil, func() { w.points(c.Points) })
	if claims != 1 {
		fail("malformed", "a certificate makes exactly one claim")
	}
	w.out[versionAt] = w.version
	limit("the size in bytes", len(w.out), MaxSize)
	return w.out
}

func (w *writer) curve(c Curve) {
	field := trimNumber(c.Field)
	w.degree, w.field = max(1, len(field)-1), len(c.Field) > 0
	if w.field && w.degree < 2 {
		fail("malformed", "the field polynomial has degree below 2")
	}
	limit("the degree of the field", w.degree, MaxFieldDegree)
	w.record(2, w.field)
	w.poly(c.F)
	w.poly(c.H)
	if w.field {
		writeList(w, field, w.rational)
	}
}

func (w *writer) point(p Point) {
	w.record(1, !p.Infinite)
	if !p.Infinite {
		w.number(p.X)
	}
	w.number(p.Y)
}

func (w *writer) noPoints(claim *NoPoints) {
	limit("the number of elements", len(claim.Elements), MaxElements)
	w.record(2, claim.Model != nil)
	writeList(w, claim.Elements, w.element)
	w.places(claim.Places)
	if claim.Model != nil {
		w.model(claim.Model)
	}
}

func (w *writer) model(m *Model) { writeList(w, []Number{m.A, m.B, m.C, m.D, m.Scale}, w.number) }

func (w *writer) element(e Element) {
	w.record(1, e.Root != nil)
	w.poly(e.Poly)
	if e.Root != nil {
		w.integer(e.Root)
	}
}

func (w *writer) selmerSet(claim *Selmer) {
	limit("the number of generators", len(claim.Generators), MaxGenerators)
	w.selmer = true
	w.record(5, claim.Model != nil)
	w.number(claim.Scale)
	writeList(w, claim.Generators, w.poly)
	writeList(w, claim.Classes, w.class)
	w.places(claim.Places)
	if claim.Span != nil {
		w.span(claim.Span)
	} else {
		w.flag(claim.Certified)
	}
	if claim.Model != nil {
		if !w.field {
			fail("malformed", "a Selmer claim has a model only over a number field")
		}
		w.version = 2
		w.model(claim.Model)
	}
}

func (w *writer) class(c Class) {
	w.record(1, c.Known != nil)
	w.integer(c.Exponents)
	if c.Known != nil {
		w.array(3)
		w.point(c.Known.Point)
		w.number(c.Known.Scalar)
		w.poly(c.Known.Root)
	}
}

// fieldRecord starts a record whose last field is there exactly over a number field.
func (w *writer) fieldRecord(n int, present bool) {
	if present != w.field {
		fail("malformed", "field data, embeddings and ideals go with a number field, and only with one")
	}
	w.record(n, present)
}

func (w *writer) places(p Places) {
	w.fieldRecord(2, p.Field != nil)
	writeList(w, p.Real, w.realPlace)
	writeList(w, p.Primes, w.prime)
	if p.Field != nil {
		w.fieldData(p.Field)
	}
}

func (w *writer) image(image Image) {
	if w.selmer {
		limit("the number of tests at a place", len(image.Tests), MaxElements)
		w.array(2)
		writeList(w, image.Tests, w.poly)
	} else if len(image.Tests) > 0 {
		fail("malformed", "only a Selmer claim has tests")
	}
	writeList(w, image.Values, w.uint)
}

func (w *writer) realPlace(p RealPlace) {
	if w.witnessed(p.Image, len(p.Samples) > 0, p.Embedding != nil) {
		w.embedding(p.Embedding)
		return
	}
	w.fieldRecord(2, p.Embedding != nil)
	w.image(p.Image)
	writeList(w, p.Samples, w.rational)
	if p.Embedding != nil {
		w.embedding(p.Embedding)
	}
}

func (w *writer) prime(p Prime) {
	w.record(2, len(p.Proof) > 0)
	w.integer(p.P)
	limit("the number of bits in a prime", p.P.BitLen(), MaxPrimeBits)
	writeList(w, p.Places, w.finitePlace)
	if len(p.Proof) > 0 {
		writeList(w, p.Proof, w.primeStep)
	}
}

func (w *writer) primeStep(s PrimeStep) {
	writeList(w, []*big.Int{s.T, s.S, s.A, s.X, s.Y}, w.integer)
}

// finitePlace lists the discs flat, each before its children, so that the
// depth of the covering is not the depth of the CBOR.
func (w *writer) finitePlace(p FinitePlace) {
	if p.Image.Constant != nil {
		w.constantPlace(p)
		return
	}
	if w.witnessed(p.Image, p.Affine.Kind != Void || p.Infinity.Kind != Void, p.Ideal != nil) {
		w.ideal(p.Ideal)
		return
	}
	w.fieldRecord(2, p.Ideal != nil)
	w.image(p.Image)
	w.array(countDiscs(p.Affine, 1) + countDiscs(p.Infinity, 1))
	w.disc(p.Affine)
	w.disc(p.Infinity)
	if p.Ideal != nil {
		w.ideal(p.Ideal)
	}
}

func countDiscs(d Disc, depth int) int {
	limit("the depth of the discs", depth, maxDepth)
	n := 1
	for _, child := range d.Children {
		n += countDiscs(child, depth+1)
	}
	return n
}

func (w *writer) disc(d Disc) {
	switch {
	case d.Kind == Void && len(d.Children) == 0:
		w.uint(uint64(Void))
	case d.Kind == Leaf && len(d.Children) == 0:
		w.array(2)
		w.uint(uint64(Leaf))
		w.number(d.Sample)
	case d.Kind == Split:
		w.array(2)
		w.uint(uint64(Split))
		w.uint(uint64(len(d.Children)))
	case d.Kind == Factored:
		w.array(2 + len(d.Factors))
		w.uint(uint64(Factored))
		w.uint(uint64(len(d.Children)))
		for _, factor := range d.Factors {
			w.poly(factor)
		}
	default:
		fail("malformed", "a disc of kind %d has %d children", d.Kind, len(d.Children))
	}
	for _, child := range d.Children {
		w.disc(child)
	}
}
