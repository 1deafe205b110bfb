package field

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/kv"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/local"
)

func overFields(t *testing.T, work func(*testing.T, *numberField, *rand.Rand)) {
	for i, k := range nftest.Fields {
		t.Run(nftest.Name(k), func(t *testing.T) {
			nftest.WithPARI(t, func(s *pari.Session) {
				work(t, NewBase(s, parinf.New(s, k)).(*numberField), rand.New(rand.NewPCG(6, uint64(i))))
			})
		})
	}
}

// sampled returns a cover of f at v whose patches are the given x.
func sampled(b *numberField, v local.Place, f nf.Poly, xs ...nf.Elem) *cover {
	c := &cover{base: b, place: v, f: f}
	switch v := v.(type) {
	case *finitePlace:
		c.at = v.v
	case *realPlace:
		c.at = v.v
	}
	for _, x := range xs {
		numerator, denominator := b.ring.Clear(nf.Poly{x})
		c.samples = append(c.samples, []kv.Point{kv.NewPoint(c.at, numerator[0], b.ring.Big(denominator))})
	}
	return c
}

func TestFieldPairingObeysReciprocity(t *testing.T) {
	overFields(t, func(t *testing.T, b *numberField, random *rand.Rand) {
		k, minuses := b.k.K, 0
		for trial := range 24 {
			f, l := nftest.RandomPoly(random, k, 3+trial%4, 2), nftest.RandomPoly(random, k, 1+trial%3, 1)
			x := k.Div(nftest.RandomElem(random, k, 2), nftest.RandomNonZero(random, k, 1))
			if trial%4 == 0 { // a remainder vanishes at x
				l = k.PolyMul(nf.Poly{nf.Neg(x), nf.Int64(1)}, nf.Poly{nf.Neg(x), nf.Int64(1 + int64(trial%8)/4)})
			}
			support := []nf.Elem{nf.Int64(6), b.k.Norm(f, l), k.Eval(f, x), nf.Lead(f), nf.Int(nf.Denominator(append(nf.Poly{x}, l...)))}
			if slices.ContainsFunc(support, func(u nf.Elem) bool { return len(u) == 0 }) {
				continue
			}
			places := slices.Clone(b.Real())
			for _, u := range support {
				for _, p := range append(b.s.PrimeDivisors(k.Norm(u).Num()), b.s.PrimeDivisors(k.Norm(u).Denom())...) {
					if !slices.Contains(places, b.Above(p)[0]) {
						places = append(places, b.Above(p)...)
					}
				}
			}
			count := 0
			for _, v := range places {
				if sampled(b, v, f, x).Pair(l)[0][0] {
					count++
				}
			}
			if minuses += count; count%2 != 0 {
				t.Errorf("f = %v, l = %v, x = %v: the symbols have product −1", f, l, x)
			}
		}
		if minuses < 10 {
			t.Errorf("only %d symbols were −1", minuses)
		}
	})
}

// When f splits, the pairing is a sum of symbols of the completion itself.
func TestFieldPairingIsTheSumOfSymbolsAtTheRoots(t *testing.T) {
	overFields(t, func(t *testing.T, b *numberField, random *rand.Rand) {
		k := b.k.K
		for _, v := range slices.Concat(b.Real(), b.Above(big.NewInt(2)), b.Above(big.NewInt(3)), b.Above(big.NewInt(5))) {
			for range 4 {
				f, l, x := nf.Poly{nftest.RandomNonZero(random, k, 3)}, nftest.RandomPoly(random, k, 2, 9), nftest.RandomElem(random, k, 99)
				at, want := sampled(b, v, f).at, false
				class := func(u nf.Elem) kv.Class { return kv.Class(v.Class(u)[0]) }
				for i := range int64(3) {
					root := nf.Add(nftest.RandomElem(random, k, 20), nf.Int64(100*i+200))
					f = k.PolyMul(f, nf.Poly{nf.Neg(root), nf.Int64(1)})
					want = want != at.Hilbert(class(k.Eval(l, root)), class(nf.Sub(x, root)))
				}
				if got := sampled(b, v, f, x).Pair(l)[0][0]; got != want {
					t.Errorf("at %v, f = %v, l = %v, x = %v: got %v", v, f, l, x, got)
				}
			}
		}
	})
}

// singularAt returns a squarefree f that is often singular or zero modulo v.
func singularAt(b *numberField, v *finitePlace, random *rand.Rand, degree int) nf.Poly {
	k, pi := b.k.K, b.ring.Elem(v.v.Uniformizer)
	for {
		f := nftest.RandomPoly(random, k, degree, 4)
		if random.IntN(3) > 0 {
			h := nftest.RandomPoly(random, k, 1+random.IntN(degree/2), 2)
			f = nf.PolyAdd(k.PolyScale(f, k.Pow(pi, 1+random.IntN(2))), k.PolyScale(k.PolyMul(h, h), nftest.RandomNonZero(random, k, 2)))
		}
		if random.IntN(4) == 0 {
			f = k.PolyScale(f, pi)
		}
		if len(f) == degree+1 && len(b.k.Norm(f, nf.Derivative(f))) > 0 {
			return f
		}
	}
}

// localTests returns elements that are often not units at v. For even degree,
// their norms are squares there.
func localTests(b *numberField, v *finitePlace, random *rand.Rand, f nf.Poly) (tests []nf.Poly) {
	k, byNorm := b.k.K, map[string]nf.Poly{"": nf.Ints(1)}
	for len(tests) < 5 {
		l := nf.PolyAdd(k.PolyScale(nftest.RandomPoly(random, k, 2, 3), b.ring.Elem(v.v.Uniformizer)), nftest.RandomPoly(random, k, 1, 1))
		switch norm := b.k.Norm(f, l); {
		case len(norm) == 0:
		case len(f)%2 == 0:
			tests = append(tests, l)
		case byNorm[v.Class(norm).Key()] == nil:
			byNorm[v.Class(norm).Key()] = l
		default:
			tests = append(tests, k.PolyMul(l, byNorm[v.Class(norm).Key()]))
		}
	}
	return tests
}

func TestFieldCoverHoldsEveryPointAndNoMore(t *testing.T) {
	overFields(t, func(t *testing.T, b *numberField, random *rand.Rand) {
		k, met := b.k.K, 0
		for trial, p := range []int64{2, 3, 2, 5, 7, 2, 3, 17} {
			places := b.Above(big.NewInt(p))
			v := places[trial%len(places)].(*finitePlace)
			f := singularAt(b, v, random, 3+random.IntN(4))
			cover, tests := v.Cover(f), localTests(b, v, random, f)
			isPoint := func(x nf.Elem) bool { y := k.Eval(f, x); return len(y) > 0 && v.Class(y).IsZero() }
			var points []nf.Elem
			for _, patch := range cover.Patches() {
				if points = append(points, patch...); slices.ContainsFunc(patch, func(x nf.Elem) bool { return !isPoint(x) }) {
					t.Fatalf("at %v, f = %v: the patch %v is not on the curve", v, f, patch)
				}
			}
			for range 80 {
				if x := k.Div(nftest.RandomElem(random, k, 500), nftest.RandomNonZero(random, k, 500)); isPoint(x) {
					points, met = append(points, x), met+1
				}
			}
			got := (local.Image{Cover: cover, Elements: tests}).Record().Values
			seen := (local.Image{Cover: sampled(b, v, f, points...), Elements: tests}).Record().Values
			exhaustive := v.v.Norm().Cmp(big.NewInt(9)) <= 0
			if slices.ContainsFunc(seen, func(value uint64) bool { return !slices.Contains(got, value) }) || exhaustive && len(got) != len(seen) {
				t.Errorf("at %v, f = %v: the cover gives %v, and points give %v", v, f, got, seen)
			}
		}
		if met < 20 {
			t.Errorf("only %d random points", met)
		}
	})
}

func TestLargeResidueFieldGivesOneSpanningPatch(t *testing.T) {
	p := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 89), big.NewInt(1))
	overFields(t, func(t *testing.T, b *numberField, _ *rand.Rand) {
		k, roots, f := b.k.K, []int64{1, 2, 4, 8}, nf.Ints(3)
		for _, root := range roots {
			f = k.PolyMul(f, nf.Ints(-root, 1))
		}
		v := b.Above(p)[0]
		patches := v.Cover(f).Patches()
		var span f2.Span
		for _, x := range patches[0] {
			vector := f2.Unit(len(roots))
			for i, root := range roots {
				if !v.Class(nf.Sub(x, nf.Int64(root))).IsZero() {
					vector.Flip(i)
				}
			}
			span.Add(vector)
		}
		if len(patches) > len(roots)+2 || span.Dim() != len(roots) {
			t.Errorf("at %v: %d patches, and the first has rank %d", v, len(patches), span.Dim())
		}
	})
}

func TestEachPositiveIntervalOverAFieldHasOneSample(t *testing.T) {
	nftest.WithPARI(t, func(s *pari.Session) {
		k := nftest.Field(-2, 0, 1)
		// (√2 − 1)⁸⁰ is below 10⁻³⁰ at one place, and above 10³⁰ at the other.
		tiny := k.Pow(nftest.Elem(-1, 1), 80)
		roots := []nf.Elem{nil, tiny, nf.Neg(tiny), nf.Int64(1), nf.Add(nf.Int64(1), tiny), nftest.Elem(0, 1)}
		places := NewBase(s, parinf.New(s, k)).Real()
		for mask := 0; mask < 1<<len(roots); mask += 3 {
			f, count := nf.Poly{nftest.Elem(0, 1), nil, nftest.Elem(0, 1)}, 0
			for i, root := range roots {
				if mask>>i&1 == 1 {
					f, count = k.PolyMul(f, nf.Poly{nf.Neg(root), nf.Int64(1)}), count+1
				}
			}
			for i, v := range places { // the leading coefficient is negative, then positive
				if got, want := v.Cover(f).Patches(), (count+1+i)/2; len(got) != want {
					t.Errorf("at %v, roots %06b: samples %v, want %d", v, mask, got, want)
				}
			}
		}
	})
}

func TestFieldObstructionsAreFoundAtEveryPrime(t *testing.T) {
	overFields(t, func(t *testing.T, b *numberField, random *rand.Rand) {
		found := 0
		for trial := range 36 {
			p := []int64{2, 3, 29, 10007, 1<<61 - 1, 41}[trial%6]
			v := b.Above(big.NewInt(p))[0].(*finitePlace)
			f := singularAt(b, v, random, 4+trial%12/6*2)
			if trial%5 < 2 && len(f[0]) > 0 {
				slices.Reverse(f)
			}
			soluble := v.Cover(f).(*cover).soluble()
			if v.cover(f, true).soluble() != soluble {
				t.Errorf("f = %v at %v: the search for one point contradicts the cover", f, v)
			}
			if soluble {
				continue
			}
			if found++; p > 3 && len(slices.Collect(LargeObstructions(b, f))) == 0 || p <= 3 && len(slices.Collect(SmallObstructions(b, f))) == 0 {
				t.Errorf("f = %v has no point at %v", f, v)
			}
		}
		if found == 0 {
			t.Error("every curve had points")
		}
	})
}
