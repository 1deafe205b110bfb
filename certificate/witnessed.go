package certificate

// witnessed writes a place that has Witnesses, but for its name, and reports whether it
// has. covered says whether it has samples or discs, and named whether it has a name.
func (w *writer) witnessed(image Image, covered, named bool) bool {
	if len(image.Witnesses) == 0 && !w.onlyWitnesses {
		return false
	}
	if len(image.Witnesses) == 0 || covered || len(image.Tests)+len(image.Values) > 0 {
		fail("malformed", "a place with witnesses has nothing else, and the descent on a cubic has only such places")
	}
	if !named || w.degree == 1 || !w.selmer && !w.onlyWitnesses {
		fail("malformed", "only a place of a number field has witnesses, in a Selmer claim or the descent on a cubic")
	}
	limit("the number of witnesses at a place", len(image.Witnesses), MaxElements)
	w.version = 2
	w.array(3)
	w.uint(0)
	writeList(w, image.Witnesses, w.number)
	return true
}

// witnesses reads those of a place that starts with a number, where any other starts
// with its image.
func (r *reader) witnesses() Image {
	r.uint()
	return Image{Witnesses: readList(r, r.number)}
}
