package chabauty

import "github.com/twocover/twocover/verifier/internal/exact"

// A place is an unramified prime of L, with the curves modulo its square.
type place struct {
	ring
	field Field
	phi   exact.Poly
	// root is the image of a, modulo p to the power precision.
	root      exact.Poly
	precision int
	slope     exact.Poly // 1/m′(a), modulo p

	quartic [5]residue
	A, B    residue // of the Jacobian
}

// newPlace returns the prime (p, φ(a)), or nil if it is not usable (check 6). p is a
// prime from 5 up to maxPrime, and φ has no leading 1.
func (s *problem) newPlace(p uint64, factor []uint64) *place {
	w := &place{ring: ring{meter: s.Checker, p: p, q: p * p, degree: len(factor), norm: 1, modulus: factor}, field: s.Field, precision: 1}
	for _, c := range factor {
		if w.norm *= p; c >= p || w.norm > maxNorm {
			return nil
		}
		w.phi = append(w.phi, exact.FromInt(int64(c)))
	}
	prime := exact.FromInt(int64(p))
	if w.phi = append(w.phi, exact.One); w.degree == 0 || w.degree > maxDegree || !s.Irreducible(w.phi, prime) {
		return nil
	}
	s.Hold(1000)
	w.root = s.MulMod(exact.PolyOf(0, 1), exact.PolyOf(1), w.phi, prime)
	derivative := w.words(w.at(s.Derivative(s.m), prime))
	if len(w.at(s.m, prime)) > 0 || !w.isUnit(derivative) {
		return nil
	}
	for _, c := range w.over(w.scalar(1), derivative) {
		w.slope = append(w.slope, exact.FromInt(int64(c)))
	}
	for i, a := range s.coefficients {
		var integral bool
		if w.quartic[i], integral = w.reduce(a, 0); !integral {
			return nil
		}
	}
	w.A, _ = w.reduce(s.A, 0)
	w.B, _ = w.reduce(s.B, 0)
	if !w.isUnit(w.plus(w.plus(residue{}, 4, w.power(w.A, 3)), 27, w.power(w.B, 2))) {
		return nil
	}
	return w
}

// at returns f(root), modulo a power of p.
func (w *place) at(f exact.Poly, modulus exact.Integer) (value exact.Poly) {
	k := w.field
	for i := f.Degree(); i >= 0; i-- {
		value = k.AddPoly(k.MulMod(value, w.root, w.phi, modulus), f[i:i+1]).Each(k.Mod, modulus)
	}
	return value
}

func (w *place) words(f exact.Poly) (a residue) {
	for i, c := range f {
		a[i] = uint32(w.field.Residue(c, w.q))
	}
	return a
}

// reduce returns pᵉ·u modulo p², or false if that is not integral.
func (w *place) reduce(u number, e int) (residue, bool) {
	k, p := w.field, exact.FromInt(int64(w.p))
	v, unit := k.Strip(u.Den, p)
	for ; w.precision < v+2; w.precision++ { // each step of Hensel's gains a digit
		modulus := k.Pow(p, w.precision+1)
		step := k.MulMod(w.at(k.m, modulus), w.slope, w.phi, modulus)
		w.root = k.AddPoly(w.root, k.Scaled(step, exact.One.Neg())).Each(k.Mod, modulus)
	}
	value, power := k.Scaled(w.at(u.Num, k.Pow(p, v+2)), k.Pow(p, e)), k.Pow(p, v)
	if len(value.Each(k.Mod, power)) > 0 {
		return residue{}, false
	}
	return w.over(w.words(k.Divided(value, power)), w.words(exact.Poly{unit})), true
}

// reducePoint returns the image of an affine point of the Jacobian. If it is 0 modulo p,
// then X and Y have the valuations −2n and −3n, and its drift is −X/Y.
func (w *place) reducePoint(X, Y number) local {
	x, integral := w.reduce(X, 0)
	if integral {
		y, _ := w.reduce(Y, 0)
		return local{affine: true, x: x, y: y}
	}
	if x, integral = w.reduce(X, 2); !integral {
		return local{}
	}
	y, _ := w.reduce(Y, 3)
	return local{drift: w.plus(residue{}, -int64(w.p), w.over(x, y))}
}

// count returns the number of points of the Jacobian over a residue field of degree 1.
func (w *place) count() uint64 {
	w.meter.Spend(20 * int64(w.p))
	roots := make([]uint64, w.p)
	for y := range w.p {
		roots[y*y%w.p]++
	}
	count := uint64(1)
	for x := range w.p {
		count += roots[(x*x*x+uint64(w.A[0])*x+uint64(w.B[0]))%w.p]
	}
	return count
}

// chart returns the quartic, or for the abscissa p, which stands for infinity, the
// quartic in 1/x. It also returns the coordinate of the abscissa there.
func (w *place) chart(abscissa uint64) (f [5]residue, x residue) {
	if f = w.quartic; abscissa == w.p {
		return [5]residue{f[4], f[3], f[2], f[1], f[0]}, residue{}
	}
	return f, w.scalar(abscissa)
}

// evaluate returns f(x) and f′(x).
func (w *place) evaluate(f [5]residue, x residue) (value, slope residue) {
	for i := 4; i >= 0; i-- {
		value, slope = w.plus(f[i], 1, w.times(value, x)), w.plus(value, 1, w.times(slope, x))
	}
	return value, slope
}

// cover returns the image on the Jacobian of a point of y² = f, where y is a unit (Lemma C2).
func (w *place) cover(f [5]residue, x, y residue) local {
	term := func(sum residue, n int64, i, j int) residue { return w.plus(sum, n, w.times(f[i], f[j])) }
	var zero residue
	h, slope := w.evaluate([5]residue{
		term(term(zero, 3, 1, 1), -8, 2, 0),
		term(term(zero, 4, 2, 1), -24, 3, 0),
		term(term(term(zero, 4, 2, 2), -48, 4, 0), -6, 3, 1),
		term(term(zero, 4, 3, 2), -24, 4, 1),
		term(term(zero, 3, 3, 3), -8, 4, 2),
	}, x)
	value, derivative := w.evaluate(f, x)
	half := w.over(w.scalar(1), w.plus(y, 1, y))
	square := w.times(half, half)
	wronskian := w.plus(w.times(slope, value), -1, w.times(h, derivative))
	return local{affine: true, x: w.plus(zero, 3, w.times(h, square)), y: w.plus(zero, 9, w.times(wronskian, w.times(square, half)))}
}
