package corpus

import (
	"errors"
	"iter"
	"math"
	"slices"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/internal/testkit"
)

func mustList(t testing.TB, genus int, height int64) iter.Seq[arith.Curve] {
	t.Helper()
	classes, err := Classes(genus, height)
	testkit.Must(t, err)
	return classes
}

func modelOf(c arith.Curve) model {
	f := make(model, 2*c.Genus()+3)
	for i, u := range c.F {
		f[i] = nf.Coord(u, 0).Num().Int64()
	}
	return f
}

func TestClassCountsOfTable1(t *testing.T) {
	var upTo [4]int
	last := int64(1)
	for c := range mustList(t, 2, 3) {
		h := modelOf(c).height()
		if h < last {
			t.Fatalf("%v follows a curve of height %d", c, last)
		}
		for last = h; h <= 3; h++ {
			upTo[h]++
		}
	}
	if want := [4]int{0, 449, 18064, 196171}; upTo != want {
		t.Errorf("classes by height: %v, want %v", upTo, want)
	}
}

// An index finds the listed class of a curve.
type index map[iso.Key][]arith.Curve

func newIndex(classes iter.Seq[arith.Curve]) index {
	x := index{}
	for c := range classes {
		key := iso.KeyOf(iso.Curve{F: c.F})
		x[key] = append(x[key], c)
	}
	return x
}

func (x index) classOf(t *testing.T, c arith.Curve) arith.Curve {
	t.Helper()
	var found []arith.Curve
	for _, listed := range x[iso.KeyOf(iso.Curve{F: c.F})] {
		if _, ok := iso.Find(iso.Curve{F: c.F}, iso.Curve{F: listed.F}); ok {
			found = append(found, listed)
		}
	}
	if len(found) != 1 {
		t.Fatalf("%v is isomorphic to the listed %v", c, found)
	}
	return found[0]
}

func compareWithTable(t *testing.T, height, want int) {
	x, met := newIndex(mustList(t, 2, int64(height))), map[string]bool{}
	for _, row := range known.Table1() {
		if row.Height > height {
			continue
		}
		class := x.classOf(t, row.Curve())
		if met[class.String()] || modelOf(class).height() != int64(row.Height) {
			t.Fatalf("%s, of height %d, gives %v again or at another height", row.Text, row.Height, class)
		}
		met[class.String()] = true
	}
	if len(met) != want {
		t.Errorf("met %d classes, want %d", len(met), want)
	}
}

func TestClassesAreThoseOfTable1(t *testing.T) { compareWithTable(t, 2, 18064) }

func TestLongClassesAreThoseOfTable1(t *testing.T) {
	testkit.Long(t)
	compareWithTable(t, 3, 196171)
}

func take(t *testing.T, n, genus int, height int64, seed uint64) (curves []arith.Curve) {
	t.Helper()
	sample, err := Sample(genus, height, seed)
	testkit.Must(t, err)
	for c := range sample {
		if curves = append(curves, c); len(curves) == n {
			break
		}
	}
	return curves
}

func TestEverySampleHasOneClass(t *testing.T) {
	for genus, height := range map[int]int64{1: 4, 2: 1, 3: 1} {
		x := newIndex(mustList(t, genus, height))
		for _, c := range take(t, 1000, genus, height, 1) {
			if c.Check() != nil || c.Genus() != genus {
				t.Fatalf("%v is no curve of genus %d", c, genus)
			}
			x.classOf(t, c)
		}
	}
}

func TestSmoothAgreesWithCheck(t *testing.T) {
	for f := range modelsOfHeight(2, 1) {
		if c := f.curve(); f.smooth() != (c.Check() == nil && c.Genus() == 2) {
			t.Fatalf("smooth(%v) = %v", c, f.smooth())
		}
	}
	large := make(model, 2*maxGenus+3)
	large[2], large[len(large)-1] = maxHeight, 1
	if large.smooth() || !(model{65521 * 65519, 0, 0, 0, 1}).smooth() {
		t.Error("wrong where many primes are needed")
	}
}

// A published seed must give the same curves for ever.
func TestSampleIsFrozen(t *testing.T) {
	got := lists.Map(slices.Concat(take(t, 2, 2, 100, 1), take(t, 1, 2, 100, 2), take(t, 1, 1, maxHeight, 1)), arith.Curve.String)
	want := []string{
		"70*x^6 - 45*x^5 - 3*x^4 + 28*x^3 - 15*x^2 + 56*x + 22",
		"96*x^6 - 65*x^5 - 14*x^4 - 60*x^3 - 41*x^2 + 22*x + 66",
		"-39*x^6 - 47*x^5 - 24*x^4 + 40*x^3 - 23*x^2 - 19*x - 95",
		"-800557269252708440*x^4 - 469969211787930622*x^3 - 594310819788846656*x^2 - 415700214494444356*x + 276419458860678553",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %#v", got)
	}
}

func TestSampleIsUniform(t *testing.T) {
	const each = 50
	counts := map[string]float64{}
	for f := range modelsOfHeight(1, 1) {
		if f.smooth() {
			counts[f.curve().String()] = 0
		}
	}
	cells := len(counts)
	for _, c := range take(t, each*cells, 1, 1, 7) {
		counts[c.String()]++
	}
	chiSquare := 0.0
	for _, n := range counts {
		chiSquare += (n - each) * (n - each) / each
	}
	if freedom := float64(cells - 1); len(counts) != cells || math.Abs(chiSquare-freedom) > 4*math.Sqrt(2*freedom) {
		t.Errorf("χ² = %.0f on %d models, of %d", chiSquare, len(counts), cells)
	}
}

func TestBoxLimits(t *testing.T) {
	for _, box := range [][2]int64{{2, 8}, {8, 1}, {maxGenus, maxHeight}} {
		if _, err := Classes(int(box[0]), box[1]); !errors.Is(err, ErrTooMany) {
			t.Errorf("Classes%v: %v", box, err)
		}
	}
	for _, box := range [][2]int64{{0, 1}, {2, 0}, {maxGenus + 1, 1}, {2, maxHeight + 1}} {
		if _, err := Sample(int(box[0]), box[1], 1); err == nil {
			t.Errorf("Sample%v gave no error", box)
		}
	}
}

func TestTwistFactors(t *testing.T) {
	const square = 2147483647 * 2147483647
	for _, test := range []struct {
		first, last int64
		want        []int64
	}{
		{-5, 12, []int64{-5, -3, -2, -1, 1, 2, 3, 5, 6, 7, 10, 11}},
		{3, 2, nil},
		{48, 50, nil},
		{square, square, nil},
		{2 * square, 2 * square, nil},
		{math.MaxInt64 - 1, math.MaxInt64, []int64{math.MaxInt64 - 1}}, // 7² divides 2⁶³−1
		{math.MinInt64, math.MinInt64 + 2, []int64{math.MinInt64 + 2}},
	} {
		var got []int64
		for d := range Twists(known.Curve("x^5+1"), test.first, test.last) {
			got = append(got, d)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%d..%d gives %v, want %v", test.first, test.last, got, test.want)
		}
	}
}

func TestTwistedCurves(t *testing.T) {
	for want, c := range map[[2]string]arith.Curve{
		{"-2*x^6 - x - 2", "2*x^6 + x + 2"}:                     known.Curve("2*x^6+x+2"),
		{"-x^6 - 4*x^5 - 2*x^3 + 4*x - 1", "[x^5 - x,x^3 + 1]"}: known.Curve("[x^5-x,x^3+1]"),
		{"-x^5 - a", "x^5 + a"}:                                 known.CurveOver("a^2-2", "x^5+a"),
	} {
		var got []string
		for _, twist := range Twists(c, -1, 1) {
			if got = append(got, twist.String()); len(twist.Field) != len(c.Field) {
				t.Errorf("%v lost its field", twist)
			}
		}
		if !slices.Equal(got, want[:]) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func BenchmarkClasses(b *testing.B) {
	for b.Loop() {
		for range mustList(b, 2, 3) {
		}
	}
}
