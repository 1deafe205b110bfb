package elliptic

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/field"
)

// spareCharacters is how many characters may show nothing new before the points are taken
// to have no higher rank. Taken for random, they miss one with a chance below 2⁻¹²⁸.
const spareCharacters = 128

// independent returns a lower bound on the dimension of the span of the points in
// E(k)/2E(k): their rank under the characters of Lemma E2.
func independent(c *exact.Checker, e field.Curve, points []certificate.Point) int {
	defer c.Restore(c.Memory)
	numbers := e.Coefficients()
	for _, point := range points {
		numbers = append(numbers, c.FromRats(point.X))
		c.Hold(numbers[len(numbers)-1].Num.Bytes())
	}
	var rows exact.Space
	// The meter keeps q far below 2³¹.
	for q, tried := int64(3), 0; len(rows) < len(points) && tried < len(rows)+spareCharacters; q += 2 {
		if c.Spend(100); !c.SmallPrime(exact.FromInt(q)) {
			continue
		}
		for _, row := range (prime{c, q}).characters(e.M, numbers) {
			rows.Add(c, row)
			tried++
		}
	}
	return len(rows)
}

// A prime is the field with q elements.
type prime struct {
	*exact.Checker
	q int64
}

// characters returns the values on the points of each character modulo q. The numbers are
// the coefficients of the cubic, and then the x of the points.
func (k prime) characters(m exact.Poly, numbers []exact.RatPoly) (rows []*big.Int) {
	q := exact.FromInt(k.q)
	if slices.ContainsFunc(numbers, func(u exact.RatPoly) bool { return k.Mod(u.Den, q) == exact.Zero }) {
		return nil
	}
	for _, a := range k.simpleRoots(m.Each(k.Mod, q)) {
		residues := make(exact.Poly, len(numbers))
		for i, u := range numbers {
			residues[i] = k.Mod(k.Mul(k.EvalMod(u.Num, a, q), k.InverseMod(k.Mod(u.Den, q), q)), q)
		}
		cubic := residues[:4]
		if cubic.Lead() == exact.Zero {
			continue
		}
		for _, t := range k.simpleRoots(cubic) {
			row := new(big.Int)
			for i, x := range residues[4:] {
				value := k.Sub(x, t)
				if value == exact.Zero {
					value = k.EvalMod(k.Derivative(cubic), t, q)
				}
				if k.NonResidue(k.Mod(k.Mul(value, cubic.Lead()), q), q) {
					row.SetBit(row, i, 1)
				}
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// simpleRoots tries each residue, for coefficients that are reduced.
func (k prime) simpleRoots(f exact.Poly) (roots []exact.Integer) {
	k.Spend(8 * k.q * int64(len(f)))
	for x := range k.q {
		var value, slope int64
		for _, a := range slices.Backward(f) {
			value, slope = (value*x+a.Int64())%k.q, (slope*x+value)%k.q
		}
		if value == 0 && slope != 0 {
			roots = append(roots, exact.FromInt(x))
		}
	}
	return roots
}
