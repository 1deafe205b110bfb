package certificate

func (w *writer) fieldData(f *FieldData) {
	w.array(5)
	w.integer(f.Irreducible.At)
	w.integer(f.Irreducible.Cofactor)
	writeList(w, f.Irreducible.Proof, w.primeStep)
	writeList(w, f.Basis, w.number)
	writeList(w, f.NormRoots, w.number)
}

func (r *reader) fieldData() *FieldData {
	r.tuple("the field data", 5)
	return &FieldData{
		Irreducible: Irreducibility{At: r.integer(), Cofactor: r.integer(), Proof: readList(r, r.primeStep)},
		Basis:       readList(r, r.number),
		NormRoots:   readList(r, r.number),
	}
}

func (w *writer) embedding(e *Embedding) {
	w.array(2)
	w.rational(e.Lower)
	w.rational(e.Upper)
}

func (r *reader) embedding() *Embedding {
	r.tuple("an embedding", 2)
	return &Embedding{Lower: r.rational(), Upper: r.rational()}
}

func (w *writer) ideal(i *Ideal) {
	w.array(2)
	w.number(i.Uniformizer)
	w.number(i.Generator)
}

func (r *reader) ideal() *Ideal {
	r.tuple("an ideal", 2)
	return &Ideal{Uniformizer: r.number(), Generator: r.number()}
}
