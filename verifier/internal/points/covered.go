package points

import (
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/chabauty"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
	"github.com/twocover/twocover/verifier/internal/selmer"
	"github.com/twocover/twocover/verifier/internal/span"
)

// checkCovered returns abscissas that include those of the rational points of y² = r, by
// Theorem C2 of docs/certificate-chabauty.md, and reports whether that takes GRH.
func checkCovered(c *exact.Checker, r exact.RatPoly, proof *certificate.Covered) (xs []abscissa, grh bool) {
	set := &proof.Selmer
	g := selmer.Check(c, rational.Curve{R: r}, set)
	span.CheckSelmer(c, g, set)
	if grh = span.AssumesGRH(set.Span); len(proof.Choices) != len(set.Classes) {
		exact.Reject(chabauty.KindQuotient, "there are %d choices of a quotient, for %d classes", len(proof.Choices), len(set.Classes))
	}
	seen := map[string]bool{}
	for i, given := range proof.Quotients {
		quartic := chabauty.NewQuartic(c, g, given)
		checkChoices(quartic, proof, i)
		var known []certificate.Point
		if given.Points != nil {
			known = given.Points.List
			grh = Check(c, rational.ReadCurve(c, certificate.Curve{F: quartic.Poly()}), given.Points).GRH || grh
		} else {
			known = given.Chabauty.Known
			grh = chabauty.Check(quartic, given.Field, given.Chabauty) || grh
		}
		for _, point := range known {
			x, name := abscissa{exact.One, exact.Zero}, "infinity"
			if !point.Infinite {
				at := exact.FromNumber(point.X)
				x, name = abscissa{at.Num, at.Den}, exact.NumberText(point.X)
			}
			if c.Hold(128 + int64(len(name))); !seen[name] {
				xs, seen[name] = append(xs, x), true
			}
		}
	}
	return xs, grh
}

// checkChoices checks that the classes which choose a quotient lead to it (Lemma C1).
func checkChoices(quartic chabauty.Quartic, proof *certificate.Covered, index int) {
	c := quartic.Checker
	defer c.Restore(c.Memory)
	norms := map[int]exact.RatPoly{}
	for i, choice := range proof.Choices {
		if c.Spend(5); choice.Quotient != index {
			continue
		}
		var factors []exact.RatPoly
		for j, generator := range proof.Selmer.Generators {
			if c.Spend(5); proof.Selmer.Classes[i].Exponents.Bit(j) == 0 {
				continue
			}
			if _, known := norms[j]; !known {
				norms[j] = quartic.Norm(c.FromPoly(generator).Num)
				c.Hold(norms[j].Num.Bytes())
			}
			factors = append(factors, norms[j])
		}
		if !quartic.Serves(factors, choice.Root) {
			exact.Reject(chabauty.KindQuotient, "class %d does not lead to quotient %d", i+1, index+1)
		}
	}
}
