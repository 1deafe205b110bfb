package certificate

// A Divisor is the points at which U(x) = 0 and y = V(x). In a certificate, U is
// a primitive integer polynomial of positive degree that is prime to G, and
// V² ≡ G modulo U.
type Divisor struct {
	U, V Poly
}

func (w *writer) divisor(d Divisor) {
	w.array(2)
	w.poly(d.U)
	w.poly(d.V)
}

func (r *reader) divisor() Divisor {
	r.tuple("a divisor", 2)
	return Divisor{r.poly(), r.poly()}
}
