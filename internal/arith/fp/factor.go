package fp

import (
	"cmp"
	"slices"
)

// tryAllBelow is the prime from which powering finds roots faster than trying
// each residue.
const tryAllBelow = 150

// Roots returns the distinct roots of a non-zero f, in increasing order.
func (k Field) Roots(f Poly) []uint64 {
	var roots []uint64
	if len(f) <= 1 {
		return nil
	}
	if k.P < tryAllBelow {
		for x := range k.P {
			if k.Eval(f, x) == 0 {
				roots = append(roots, x)
			}
		}
		return roots
	}
	f = k.Monic(f)
	for _, linear := range k.splitEqual(nil, k.GCD(f, k.minus(k.PowMod(Poly{0, 1}, k.P, f), 1)), 1) {
		roots = append(roots, k.Neg(linear[0]))
	}
	slices.Sort(roots)
	return roots
}

// minus returns f − xⁱ.
func (k Field) minus(f Poly, i int) Poly {
	g := make(Poly, max(len(f), i+1))
	copy(g, f)
	g[i] = k.Sub(g[i], 1)
	return Trim(g)
}

// Factor returns the distinct monic irreducible factors of a non-zero f, by
// increasing degree and then by their coefficients.
func (k Field) Factor(f Poly) []Poly {
	var factors []Poly
	f = k.Monic(f)
	frobenius := Poly{0, 1} // x^(P^degree) mod f
	for degree := 1; 2*degree < len(f); degree++ {
		frobenius = k.PowMod(frobenius, k.P, f)
		found := len(factors)
		factors = k.splitEqual(factors, k.GCD(f, k.minus(frobenius, 1)), degree)
		for _, g := range factors[found:] {
			for q, r := k.DivMod(f, g); len(r) == 0; q, r = k.DivMod(f, g) {
				f = q
			}
		}
	}
	if len(f) > 1 {
		factors = append(factors, f)
	}
	slices.SortFunc(factors, func(g, h Poly) int { return cmp.Or(cmp.Compare(len(g), len(h)), slices.Compare(g, h)) })
	return factors
}

// splitEqual appends the factors of f, a monic product of distinct irreducibles
// of the given degree, by the method of Cantor and Zassenhaus.
func (k Field) splitEqual(factors []Poly, f Poly, degree int) []Poly {
	if len(f) == 1 {
		return factors
	}
	for state := f[0] + 1; len(f) > degree+1; {
		a := make(Poly, min(2*degree, len(f)-1))
		for i := range a {
			state = state*6364136223846793005 + 1442695040888963407
			a[i] = k.Reduce(state >> 20)
		}
		// a^((P^degree − 1)/2) is the norm of a, to the power (P − 1)/2.
		a = Trim(a)
		norm := a
		for range degree - 1 {
			a = k.PowMod(a, k.P, f)
			norm = k.MulMod(norm, a, f)
		}
		if g := k.GCD(f, k.minus(k.PowMod(norm, k.P/2, f), 0)); len(g) > 1 && len(g) < len(f) {
			factors = k.splitEqual(factors, g, degree)
			f, _ = k.DivMod(f, g)
		}
	}
	return append(factors, f)
}
