package certificate

// The numbers with which a place without discs starts.
const witnessedForm, constantForm = 0, 1

// witnessed writes a place that has Witnesses, but for its name, and reports whether it
// has. covered says whether it has samples or discs, and named whether it has a name.
func (w *writer) witnessed(image Image, covered, named bool) bool {
	if image.Constant != nil {
		fail("malformed", "a real place has no proof that its value is constant")
	}
	if len(image.Witnesses) == 0 && !w.onlyWitnesses {
		return false
	}
	if len(image.Witnesses) == 0 || covered || len(image.Tests)+len(image.Values) > 0 {
		fail("malformed", "a place with witnesses has nothing else, and the descent on a cubic has only such places")
	}
	if !named || !w.field || !w.selmer && !w.onlyWitnesses {
		fail("malformed", "only a place of a number field has witnesses, in a Selmer claim or the descent on a cubic")
	}
	limit("the number of witnesses at a place", len(image.Witnesses), MaxElements)
	w.version = 2
	w.array(3)
	w.uint(witnessedForm)
	writeList(w, image.Witnesses, w.number)
	return true
}

// constantPlace writes a finite place that has a Constant.
func (w *writer) constantPlace(p FinitePlace) {
	image := p.Image
	if len(image.Values) != 1 || image.Values[0] > 1 || len(image.Tests)+len(image.Witnesses) > 0 || p.Affine.Kind != Void || p.Infinity.Kind != Void {
		fail("malformed", "a place with a constant value has the value 0 or 1, and no discs")
	}
	if p.Ideal == nil || !w.field || w.selmer || w.onlyWitnesses {
		fail("malformed", "only a prime of a number field has a constant value, in a no-points claim")
	}
	limit("the number of witnesses at a place", len(image.Constant.Witnesses), MaxElements)
	w.version = 2
	w.array(3)
	w.uint(constantForm)
	w.array(4)
	w.uint(image.Values[0])
	writeList(w, image.Constant.Witnesses, w.number)
	w.number(image.Constant.Scalar)
	w.poly(image.Constant.Root)
	w.ideal(p.Ideal)
}

// witnesses reads the image of a place that starts with a number, where any other starts
// with its image.
func (r *reader) witnesses() Image {
	if r.uint() != constantForm {
		return Image{Witnesses: readList(r, r.number)}
	}
	r.tuple("the proof of a constant value", 4)
	return Image{Values: []uint64{r.uint()}, Constant: &Constant{readList(r, r.number), r.number(), r.poly()}}
}
