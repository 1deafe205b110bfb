package iso

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
)

var k = nf.Q

// special has curves with many automorphisms, or bad reduction of each shape.
var special = []nf.Poly{
	nf.Ints(0, -1, 0, 1), nf.Ints(1, 0, 0, 1), nf.Ints(1, 0, 0, 0, 1), nf.Ints(-34, 0, 0, 0, 2),
	nf.Ints(1, 0, 0, 0, 0, 1), nf.Ints(0, -1, 0, 0, 0, 1), nf.Ints(1, 0, 0, 0, 0, 0, 1),
	nf.Ints(-2, 0, 3, 0, 1, 0, 2), nf.Ints(2, 0, 0, 5, 0, 0, -1), nf.Ints(1, 0, 0, 0, 14, 0, 0, 0, 1),
	nf.Ints(0, -1, 0, 0, 0, 0, 11, 0, 0, 0, 0, 1), // the icosahedron
	nf.Ints(3, 0, 0, 0, 0, 0, 1), nf.Ints(27, 0, 0, 0, 0, 0, 1), nf.Ints(27*125, 0, 0, 1, 0, 0, 27*125),
	nf.Ints(81*7, 0, 0, 3, 0, 0, 1), nf.Ints(25*9, 0, 1, 1, 1),
}

func randomInt(r *rand.Rand, bits int) *big.Int {
	n := new(big.Int)
	for ; bits > 0; bits -= 32 {
		step := min(bits, 32)
		n.Or(n.Lsh(n, uint(step)), big.NewInt(r.Int64N(1<<step)))
	}
	if r.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

// randomNumber is zero, a power of a small prime or its inverse, or any fraction.
func randomNumber(r *rand.Rand, bits int) nf.Elem {
	switch power := k.Pow(nf.Int64([]int64{2, 3, 5, 7, 105}[r.IntN(5)]), r.IntN(bits)); r.IntN(6) {
	case 0:
		return nil
	case 1:
		return power
	case 2:
		return k.Inv(power)
	case 3:
		return k.Div(nf.Int(randomInt(r, bits)), nf.Int64(1+r.Int64N(30)))
	}
	return nf.Int(randomInt(r, bits))
}

func randomPoly(r *rand.Rand) nf.Poly {
	if r.IntN(2) == 0 {
		return special[r.IntN(len(special))]
	}
	for {
		f := make(nf.Poly, 4+r.IntN(7))
		for i := range f {
			f[i] = randomNumber(r, 4)
		}
		if f = nf.PolyTrim(f); len(f) >= 4 && nftest.Squarefree(k, f) {
			return f
		}
	}
}

func randomModel(r *rand.Rand, bits int) *Model {
	for {
		m := &Model{randomNumber(r, bits), randomNumber(r, bits), randomNumber(r, bits), randomNumber(r, bits), randomNumber(r, bits)}
		if len(m.Scale) > 0 && !nf.Equal(k.Mul(m.A, m.D), k.Mul(m.B, m.C)) {
			return m
		}
	}
}

func expand(m *Model, f nf.Poly) nf.Poly {
	return k.PolyScale(k.Substitute(f, formDegree(f), m.A, m.B, m.C, m.D), k.Mul(m.Scale, m.Scale))
}

// disguise returns a random model of y² = f, half of the time with an H.
func disguise(r *rand.Rand, f nf.Poly, bits int) Curve {
	g := expand(randomModel(r, bits), f)
	h := make(nf.Poly, r.IntN(2)*(formDegree(f)/2+1))
	for i := range h {
		h[i] = randomNumber(r, 2)
	}
	if h = nf.PolyTrim(h); len(h) == 0 {
		return Curve{F: g}
	}
	return Curve{k.PolyScale(nf.PolySub(g, k.PolyMul(h, h)), k.Inv(nf.Int64(4))), h}
}

func (c Curve) String() string {
	return "[" + nf.FormatPoly(c.F, "x") + "," + nf.FormatPoly(c.H, "x") + "]"
}

func mustFind(t *testing.T, from, to Curve) Isomorphism {
	t.Helper()
	i, ok := Find(from, to)
	if !ok || !nf.PolyEqual(expand(&i.Change, to.completed()), from.completed()) {
		t.Fatalf("Find(%v, %v) = %v, %v", from, to, i.Change, ok)
	}
	return i
}

func TestModelsOfOneCurveMatch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 600 {
		f, bits := randomPoly(r), []int{1, 2, 4, 20}[r.IntN(4)]
		from, to := disguise(r, f, bits), disguise(r, f, 2)
		if KeyOf(from) != KeyOf(to) || KeyOf(from) != KeyOf(Curve{F: f}) {
			t.Fatalf("%v and %v have different keys", from, to)
		}
		i, m := mustFind(t, from, to), randomModel(r, 3)
		if !nf.PolyEqual(expand(i.Model(m), to.completed()), expand(m, from.completed())) ||
			!nf.PolyEqual(expand(i.Model(nil), to.completed()), from.completed()) {
			t.Fatalf("a model of %v changed on the way to %v", from, to)
		}
	}
}

func onCurve(c Curve, p Point) bool {
	return nftest.OnCurve(arith.Curve{F: c.F, H: c.H}, certificate.Point(p)) && !(p.Infinite && len(p.X) > 0)
}

func TestPointsStayOnTheCurve(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	infinite := 0
	for range 300 {
		f := randomPoly(r)
		p := Point{Infinite: true} // a Weierstrass point if the degree is odd
		if len(f)%2 == 1 {
			f, p.Y = k.PolyScale(f, nf.Lead(f)), nf.Lead(f)
		}
		for c := (Curve{F: f}); r.IntN(4) > 0; {
			next := disguise(r, f, 1)
			if p = mustFind(t, c, next).Point(p); !onCurve(next, p) {
				t.Fatalf("the point %v from %v is not on %v", p, c, next)
			}
			if c = next; p.Infinite {
				infinite++
			}
		}
	}
	if infinite == 0 {
		t.Error("no image was at infinity")
	}
}

func TestTwists(t *testing.T) {
	for _, test := range []struct {
		f, g nf.Poly
		want bool
	}{
		{nf.Ints(2, 1, 0, 0, 0, 0, 2), nf.Ints(-2, -1, 0, 0, 0, 0, -2), false},
		{nf.Ints(2, 1, 0, 0, 0, 0, 2), nf.Ints(18, 9, 0, 0, 0, 0, 18), true},
		{nf.Ints(0, -1, 0, 0, 0, 1), nf.Ints(0, 1, 0, 0, 0, -1), true},  // x ↦ −x
		{nf.Ints(0, -1, 0, 0, 0, 1), nf.Ints(0, -2, 0, 0, 0, 2), true},  // x ↦ (x+1)/(x−1)
		{nf.Ints(0, -1, 0, 0, 0, 1), nf.Ints(0, -3, 0, 0, 0, 3), false}, // isomorphic over Q(√3)
		{nf.Ints(1, 0, 0, 0, 0, 0, 1), nf.Ints(8, 0, 0, 0, 0, 0, 1), false},
		{nf.Ints(1, 0, 0, 0, 0, 0, 1), nf.Ints(64, 0, 0, 0, 0, 0, 1), true},
		{nf.Ints(1, 0, 0, 0, 1), nf.Ints(0, -4, 0, 1), false}, // one elliptic curve, two double covers
		{nf.Ints(1, 0, 0, 0, 1), nf.Ints(1, 0, 0, 0, 0, 1), false},
	} {
		if _, got := Find(Curve{F: test.f}, Curve{F: test.g}); got != test.want {
			t.Errorf("Find(%v, %v) = %v", Curve{F: test.f}, Curve{F: test.g}, got)
		}
	}
}

// Curves that agree to high precision at every small prime share a key, and
// only the lifting tells them apart.
func TestNearMiss(t *testing.T) {
	nudge := nf.Poly{nf.Int(new(big.Int).MulRange(1, 200))}
	f := nf.Ints(2, 1, 0, 0, 0, 0, 2)
	from, to := Curve{F: f}, Curve{F: nf.PolyAdd(f, nudge)}
	if _, ok := Find(from, to); ok || KeyOf(from) != KeyOf(to) {
		t.Errorf("found %v, with keys %x and %x", ok, KeyOf(from), KeyOf(to))
	}
}

func TestSingularInputEnds(t *testing.T) {
	for _, f := range []nf.Poly{nil, nf.Ints(1), nf.Ints(0, 0, 0, 0, 0, 1), nf.Ints(0, 0, 0, 0, 1, 1, 1), nf.Ints(1, 2, 1, 0, 1, 2, 1)} {
		KeyOf(Curve{F: f})
		if _, ok := Find(Curve{F: f}, Curve{F: nf.Ints(2, 1, 0, 0, 0, 0, 2)}); ok {
			t.Errorf("%v matches a smooth curve", Curve{F: f})
		}
	}
}

// pair returns two models of a random curve of the given size.
func pair(degree, bits, matrixBits int) (from, to Curve) {
	r := rand.New(rand.NewPCG(3, 3))
	f := make(nf.Poly, degree+1)
	for i := range f {
		f[i] = nf.Int(randomInt(r, bits))
	}
	f[degree] = nf.Int64(3)
	power := k.Pow(nf.Int64(3), matrixBits)
	m := &Model{power, nf.Int(new(big.Int).Lsh(randomInt(r, matrixBits), 1)), power, nf.Int64(1), nf.Int64(5)}
	return Curve{F: f}, Curve{F: expand(m, f)}
}

var sizes = []struct {
	name                     string
	degree, bits, matrixBits int
}{{"sextic", 6, 3, 0}, {"1000 digits", 6, 3322, 2}, {"far from minimal", 6, 3, 350}, {"genus 50", 102, 3, 2}, {"genus 50, 1000 digits", 102, 3000, 2}}

func TestLargeModels(t *testing.T) {
	for _, size := range sizes {
		from, to := pair(size.degree, size.bits, size.matrixBits)
		if _, ok := Find(from, to); !ok || KeyOf(from) != KeyOf(to) {
			t.Errorf("%s: found %v, with keys %x and %x", size.name, ok, KeyOf(from), KeyOf(to))
		}
	}
}

func BenchmarkKeyOf(b *testing.B) {
	for _, size := range sizes {
		_, c := pair(size.degree, size.bits, size.matrixBits)
		b.Run(size.name, func(b *testing.B) {
			for b.Loop() {
				KeyOf(c)
			}
		})
	}
}

func BenchmarkFind(b *testing.B) {
	for _, size := range sizes {
		from, to := pair(size.degree, size.bits, size.matrixBits)
		b.Run(size.name, func(b *testing.B) {
			for b.Loop() {
				Find(from, to)
			}
		})
	}
}

// A countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left *int
}

func (c countdown) Err() error {
	if *c.left--; *c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Wherever its context ends, a search gives up at once, and gives no wrong answer.
func TestASearchMayEndAnywhere(t *testing.T) {
	f := nf.Ints(2, 1, 0, 0, 0, 0, 2)
	from, to := Curve{F: f}, Curve{F: nf.Q.Substitute(f, 6, nf.Int64(81), nf.Int64(1234), nf.Int64(27), nf.Int64(-77))}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for limit := 0; ; limit++ {
		forFind, forKey := limit, limit
		_, found := FindContext(countdown{ended, &forFind}, from, to)
		key, err := KeyContext(countdown{ended, &forKey}, to)
		if found != (forFind >= 0) || (err == nil) != (forKey >= 0) || err == nil && key != KeyOf(from) || min(forFind, forKey) < -20 {
			t.Fatalf("after %d questions: found %t, key %x, error %v, left %d and %d", limit, found, key, err, forFind, forKey)
		}
		if found && err == nil {
			if limit < 100 {
				t.Errorf("the context was asked only %d times", limit)
			}
			return
		}
	}
}

// Caches hold these keys. If one changes, old entries can no longer be found.
func TestKeysAreFrozen(t *testing.T) {
	for _, test := range []struct {
		curve Curve
		want  string
	}{
		{Curve{F: nf.Ints(2, 1, 0, 0, 0, 0, 2)}, "f3b86f842a43afd1"},
		{Curve{F: nf.Ints(-30, -15, 0, 0, 0, 0, -30)}, "bba6413a23606f53"},
		{Curve{F: nf.Ints(0, -1, 0, 0, 0, 1), H: nf.Ints(1, 0, 0, 1)}, "4cb35e2541bc63d9"},
		{Curve{F: nf.Ints(0, -1, 0, 0, 0, 1)}, "4bc742d17c7ac307"},
		{Curve{F: nf.Ints(0, -1, 0, 1)}, "a853d79dbd8cf833"},
		{Curve{F: nf.Ints(-34, 0, 0, 0, 2)}, "9b5dc587b6dcdc17"},
		{Curve{F: nf.Ints(81*7, 0, 0, 3, 0, 0, 1)}, "3e9ee21e569ab49b"},
		{Curve{F: nf.Ints(1, -2, 3, -4, 5, -6, 7, -8, 9, -10, 11, -12, 13, -14, 15, -16, 17)}, "5802c46f5bc82b08"},
	} {
		if got := fmt.Sprintf("%x", KeyOf(test.curve)); got != test.want {
			t.Errorf("the key of %v is %s, want %s", test.curve, got, test.want)
		}
	}
}

func TestKeysSeparateTwists(t *testing.T) {
	for _, f := range append(special[:7:7], nf.Ints(2, 1, 0, 0, 0, 0, 2)) {
		buckets, fullest := map[Key]int{}, 0
		for p := primeAfter(keyPrimeLimit); p.P < 20000; p = primeAfter(p.P) {
			key := KeyOf(Curve{F: k.PolyScale(f, nf.Int64(int64(p.P)))})
			buckets[key]++
			fullest = max(fullest, buckets[key])
		}
		if len(buckets) < 2000 || fullest > 3 {
			t.Errorf("2165 twists of %v have %d keys, and %d share one", Curve{F: f}, len(buckets), fullest)
		}
	}
}
