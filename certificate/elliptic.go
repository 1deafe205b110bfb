package certificate

// An Elliptic is a 2-descent on y² = R, for a cubic R over a number field k, with points
// of that curve. docs/certificate-elliptic.md specifies it.
type Elliptic struct {
	// Model gives the cubic G of the descent, which is monic. It is nil for G = R.
	Model *Model
	// Generators span A(2,S), as those of a Selmer claim do, and Span proves that.
	Generators []Poly
	Span       *Span
	// Places may be any, and each has only Witnesses.
	Places Places
	// Points are affine, and lie on y² = R.
	Points []Point
	// Sha, if set, has classes that hold no point. It needs a Model.
	Sha *Sha
}

// shaFields is the number of fields of an Elliptic that has a Sha.
const shaFields = 6

func (w *writer) elliptic(e *Elliptic) {
	if e.Sha == nil {
		w.record(4, e.Model != nil)
	} else {
		w.array(shaFields)
	}
	w.ellipticFields(e)
}

func (w *writer) ellipticFields(e *Elliptic) {
	if e.Span == nil || !w.field {
		fail("malformed", "the descent on a cubic has a span, and its curve is over a number field")
	}
	if e.Sha != nil && e.Model == nil {
		fail("malformed", "the descent on a cubic has a subspace of Sha only after a model")
	}
	limit("the number of generators", len(e.Generators), MaxGenerators)
	limit("the number of points", len(e.Points), MaxGenerators)
	writeList(w, e.Generators, w.poly)
	w.span(e.Span)
	w.onlyWitnesses = true
	w.places(e.Places)
	w.onlyWitnesses = false
	writeList(w, e.Points, w.point)
	if e.Model != nil {
		w.model(e.Model)
	}
	if e.Sha != nil {
		w.sha(e.Sha)
	}
}

func (r *reader) elliptic() *Elliptic {
	fields := r.array()
	if fields < 4 || fields > shaFields {
		fail("malformed", "the descent on a cubic has %d fields, not 4 to 6", fields)
	}
	return r.ellipticFields(fields)
}

func (r *reader) ellipticFields(fields int) *Elliptic {
	e := &Elliptic{Generators: readList(r, r.poly), Span: r.span(), Places: r.places(), Points: readList(r, r.point)}
	if fields > 4 {
		e.Model = r.model()
	}
	if fields > 5 {
		e.Sha = r.sha()
	}
	return e
}
