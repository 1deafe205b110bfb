package covers_test

import (
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/prover/internal/covers"
)

func TestKnownPointsLiftToTheirCovers(t *testing.T) {
	for _, text := range []string{
		"2x^6+x^4+3x^2-2", "[x^5-x, x^3+1]", "x^6+8x^5+22x^4+22x^3+5x^2+6x+1", "x(x-1)(x-2)(x-5)(x-6)", "[2x^5-x^3+x, x+1]", "[x^3-7x+6, 1]", "4x^4-3x+1/4",
	} {
		c := known.Curve(text)
		set, err := prover.New(prover.Options{SearchHeight: 20}).Selmer(t.Context(), c)
		if err != nil {
			t.Fatal(err)
		}
		var classes []nf.Poly
		var points [][]certificate.Point
		for _, class := range set.Classes {
			classes, points = append(classes, class.Delta), append(points, class.Points)
		}
		covers.CheckPointsLift(t, c, classes, points)
	}
}
