package certificate

import "math/big"

func (w *writer) fieldData(f *FieldData) {
	w.array(5)
	w.irreducibility(f.Irreducible)
	writeList(w, f.Basis, w.number)
	writeList(w, f.NormRoots, w.number)
}

func (r *reader) fieldData() *FieldData {
	r.tuple("the field data", 5)
	return &FieldData{
		Irreducible: r.irreducibility(),
		Basis:       readList(r, r.number),
		NormRoots:   readList(r, r.number),
	}
}

// irreducibility writes three fields of the array in hand.
func (w *writer) irreducibility(i Irreducibility) {
	w.integer(i.At)
	w.integer(i.Cofactor)
	writeList(w, i.Proof, w.primeStep)
}

func (r *reader) irreducibility() Irreducibility {
	return Irreducibility{At: r.integer(), Cofactor: r.integer(), Proof: readList(r, r.primeStep)}
}

func (w *writer) embedding(e *Embedding) { writeList(w, []*big.Rat{e.Lower, e.Upper}, w.rational) }

func (r *reader) embedding() *Embedding {
	r.tuple("an embedding", 2)
	return &Embedding{Lower: r.rational(), Upper: r.rational()}
}

func (w *writer) ideal(i *Ideal) { writeList(w, []Number{i.Uniformizer, i.Generator}, w.number) }

func (r *reader) ideal() *Ideal {
	r.tuple("an ideal", 2)
	return &Ideal{Uniformizer: r.number(), Generator: r.number()}
}
