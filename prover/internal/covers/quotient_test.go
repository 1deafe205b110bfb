package covers

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
)

const paperCurve = "2x^6+x^4+3x^2-2"

func TestPaperExample(t *testing.T) {
	c := known.Curve(paperCurve)
	k := nf.Q
	disguised := k.PolyMod(k.PolyMul(nf.Ints(-7, -7), k.PolyMul(nf.Ints(1, 2, 3), nf.Ints(1, 2, 3))), c.F)
	for _, factor := range []string{"(x^2-1/2)(x^2-α)", "(2x^2-1)(x^2-α)"} {
		q := describe(t, c, "α^2+α+2", factor, nf.Ints(1, -1), nf.Ints(-1, -1), disguised).Quotients[0]
		e, ePrime := q.Curves(q.Twists[0])
		got := []string{q.Over.Format(q.Twists[0].Gamma), q.Over.Format(q.Twists[1].Gamma), q.Over.FormatPoly(q.H), q.Over.FormatPoly(ePrime)}
		want := []string{"-1/2*alpha + 1/2", "-1/2*alpha + 1/2", "2*x^2 + 2*alpha + 2", "(-alpha + 1)*x^2 + alpha + 3"}
		if !slices.Equal(got, want) || len(e) != 5 || q.Twists[1].First != 0 || q.Twists[2].First != 0 {
			t.Errorf("got %q with twists %v, want %q", got, q.Twists, want)
		}
	}
}

// In odd degree a factor of either parity will do. The points are at 0, 1 and ∞.
func TestTwistsThatDiffer(t *testing.T) {
	for _, factor := range []string{"x^2+1", "x^3+1"} {
		q := describe(t, known.Curve("(x^2+1)(x^3+1)"), "", factor, nf.Ints(0, -1), nf.Ints(1, -1), nf.Ints(1)).Quotients[0]
		if got := []int{q.Twists[0].First, q.Twists[1].First, q.Twists[2].First}; !slices.Equal(got, []int{0, 1, 0}) {
			t.Errorf("%s: got %v", factor, got)
		}
	}
}

// Each curve has a point at x = 0. The degrees are the sizes of the small Galois
// orbits on sets of four branch points.
func TestSmallestFields(t *testing.T) {
	for _, test := range []struct {
		field, curve string
		degrees      []int
		complete     bool
	}{
		{"", "x^4+x+1", nil, true},
		{"", "x^6+x+1", []int{15}, true},
		{"", "3x^6-1000x^5+777x^4+123x^3-950x^2+31x+900", []int{15}, true},
		{"", "x^5-x+1", []int{5}, true},
		{"", "[x^5-x, x^3+1]", []int{5}, true},
		{"", "(2x^2+1)(7x^4+4x^2+1)", []int{1, 2}, true},
		{"", "(x^3+2)(x^3+3x+2)", []int{3, 3}, true},
		{"", "(x+1)(x+2)(x+3)(x+4)(x+6)", slices.Repeat([]int{1}, 15), true},
		{"", "x^7-x+1", []int{35, 35}, true},
		{"", "x^8+x+4", nil, false},
		{"", "x^8+1", []int{2, 2, 2}, true},
		{"", "x^12+4", []int{3, 3, 3}, true},
		{"", "(x^30+x+1)(x^4+x+1)", []int{1}, true},
		{"a^2-2", "x^5+ax+1", []int{5}, true},
		{"a^2-2", "(x^4-10x^2+1)(x^2+x+1)", []int{1, 1, 1, 2, 2}, true},
		{"3a^2+a+2", "(x^3+a)(x^3+x+a)", []int{3, 3}, true},
	} {
		c := known.CurveOver(test.field, test.curve)
		d := describe(t, c, "", "", nf.Ints(0, -1))
		var degrees []int
		for _, q := range d.Quotients {
			degrees = append(degrees, q.Over.Degree())
			l := q.Over.absolute
			genus, _ := q.Genera()
			if genus != 1 || !nf.PolyEqual(l.PolyMul(q.G, q.H), q.Over.embed(d.Covers[0].r)) || !nf.Equal(q.Twists[0].Gamma, q.G[0]) {
				t.Errorf("%s: the factor %s over %s is wrong", c, q.Over.FormatPoly(q.G), q.Over)
			}
			if q.Over.Degree() > 1 && q.Over.Degree() <= 5 {
				again := describe(t, c, q.Over.String(), q.Over.FormatPoly(q.G), nf.Ints(0, -1)).Quotients[0]
				if again.Over.FormatPoly(again.H) != q.Over.FormatPoly(q.H) {
					t.Errorf("%s: the factor %s does not read back", c, q.Over.FormatPoly(q.G))
				}
			}
		}
		if !slices.Equal(degrees, test.degrees) || d.Complete != test.complete {
			t.Errorf("%s: degrees %v, complete %v; want %v, %v", test.curve, degrees, d.Complete, test.degrees, test.complete)
		}
	}
}

func TestAllQuotientsOverAField(t *testing.T) {
	if got := describe(t, known.Curve(paperCurve), "2w^2+w+1", "", nf.Ints(1, -1)).Quotients; len(got) != 3 {
		t.Errorf("got %d quotients, want 3", len(got))
	}
}

func TestBadChoices(t *testing.T) {
	for _, test := range []struct {
		curve, over, factor, want string
		parses                    bool
	}{
		{paperCurve, "b^2-4", "x-b", "reducible", false},
		{paperCurve, "(b^2+1)^2", "x-b", "reducible", false},
		{paperCurve, "b^2+1", "b", "does not involve x", false},
		{paperCurve, "", "system(1)", "factor", false},
		{paperCurve, "b^2+1", "x^2-b", "does not divide", true},
		{paperCurve, "b^2-2", "x-b/2", "only a factor of even degree", true},
		{paperCurve, "", paperCurve, "degree below 6", true},
	} {
		choice, err := ParseChoice(t.Context(), nf.Q, test.over, test.factor)
		if err == nil {
			err = choice.Check(known.Curve(test.curve))
		}
		if _, ok := errors.AsType[ChoiceError](err); err == nil || ok != test.parses || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s over %s: got %v, want %q", test.factor, test.over, err, test.want)
		}
	}
}
