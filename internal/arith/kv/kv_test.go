package kv

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

func overFields(t *testing.T, work func(t *testing.T, r *Ring, random func() Int)) {
	larger := []nf.Field{nftest.Field(-2, 0, 0, 0, 0, 0, 0, 1), nftest.Field(1, 1, 1, 1, 1, 1, 1), nftest.Field(1, 1, 0, 0, 0, 0, 1)}
	for i, k := range slices.Concat(nftest.Fields, larger) {
		t.Run(nftest.Name(k), func(t *testing.T) {
			nftest.WithPARI(t, func(s *pari.Session) {
				r, source := NewRing(s, parinf.New(s, k)), rand.New(rand.NewPCG(3, uint64(i)))
				work(t, r, func() Int { return r.Integral(nf.Poly{nftest.RandomNonZero(source, k, 6)})[0] })
			})
		})
	}
}

func TestRingAgreesWithTheField(t *testing.T) {
	overFields(t, func(t *testing.T, r *Ring, random func() Int) {
		k := r.field.K
		for range 10 {
			u, w := random(), random()
			quotient := k.Div(r.Elem(u), r.Elem(w))
			cleared, d := r.Clear(nf.Poly{quotient})
			if !r.Mul(cleared[0], w).Sub(u.Scale(d)).IsZero() || k.Norm(r.Elem(u)).Num().Cmp(r.Norm(u)) != 0 {
				t.Errorf("u = %v, w = %v", r.Elem(u), r.Elem(w))
			}
		}
	})
}

func TestClassesAndValuationsAgreeWithPARI(t *testing.T) {
	overFields(t, func(t *testing.T, r *Ring, random func() Int) {
		s := r.s
		for _, p := range []int64{2, 3, 5, 7, 1<<61 - 1} {
			ideals := s.Call("idealprimedec", r.field.NF, s.Small(int(p)))
			for i, v := range r.Above(big.NewInt(p)) {
				for trial := range 30 {
					u, w := r.Mul(random(), r.Pow(v.Uniformizer, trial%7)), random()
					if trial%2 == 0 { // close to a square
						u = r.Mul(w, w).Add(r.Mul(u, r.Pow(v.Uniformizer, max(v.Four()-2, 0))))
					}
					if u.IsZero() {
						continue
					}
					valuation := s.Call("nfeltval", r.field.NF, r.column(u), ideals.At(i)).Small()
					square := s.Call("nfislocalpower", r.field.NF, ideals.At(i), r.column(u), s.Small(2)).Bool()
					if v.Valuation(u) != valuation || (v.Class(u) == 0) != square || v.Class(r.Mul(u, w)) != v.Class(u)^v.Class(w) {
						t.Errorf("above %d, %v has valuation %d and class %b", p, r.Elem(u), v.Valuation(u), v.Class(u))
					}
				}
			}
		}
	})
}

func TestHilbertSymbolsObeyReciprocity(t *testing.T) {
	overFields(t, func(t *testing.T, r *Ring, random func() Int) {
		var always []Completion
		for _, v := range r.Reals() {
			always = append(always, v)
		}
		for _, v := range r.Above(big.NewInt(2)) {
			always = append(always, v)
		}
		minuses := 0
		for range 60 {
			u, w, places := random(), random(), slices.Clone(always)
			for _, p := range r.s.PrimeDivisors(r.Norm(r.Mul(u, w).Scale(big.NewInt(2))))[1:] {
				for _, v := range r.Above(p) {
					places = append(places, v)
				}
			}
			count := 0
			for _, v := range places {
				if v.Hilbert(v.Class(u), v.Class(w)) {
					count++
				}
			}
			if minuses += count; count%2 != 0 {
				t.Errorf("the symbols of %v and %v have product −1", r.Elem(u), r.Elem(w))
			}
		}
		if minuses < 20 {
			t.Errorf("only %d symbols were −1", minuses)
		}
	})
}

// The valuations run past what machine words can settle.
func TestEvaluatorsAgreeWithExactValues(t *testing.T) {
	overFields(t, func(t *testing.T, r *Ring, random func() Int) {
		for _, v := range slices.Concat(r.Above(big.NewInt(2)), r.Above(big.NewInt(7))) {
			for n := range 70 {
				x, z, value := random(), random(), r.Mul(random(), r.Pow(v.Uniformizer, n))
				f := Poly{value.Sub(r.Mul(x, z)), z}
				if got := r.NewEvaluator(v, f).Class(NewPoint(v, r.Mul(x, z), z)); got != v.Class(value) {
					t.Errorf("above %v, the class of %v is %b, not %b", v.P, r.Elem(value), v.Class(value), got)
				}
			}
		}
	})
}

func TestSignsOfTinyNumbersAreExact(t *testing.T) {
	nftest.WithPARI(t, func(s *pari.Session) {
		r := NewRing(s, parinf.New(s, nftest.Field(-2, 0, 1)))
		unit, places := r.Integral(nf.Poly{nftest.Elem(1, 1)})[0], r.Reals()
		for _, n := range []int{1, 2, 201, 202} {
			if u := r.Pow(unit, n); places[0].Class(u) != Class(n%2) || places[1].Class(u) != 0 {
				t.Errorf("(1 + a)^%d has the wrong signs", n)
			}
		}
	})
}
