package chabauty

import (
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/verifier/internal/exact"
)

func unmetered() *exact.Checker { return &exact.Checker{Work: 1 << 60, Memory: 1 << 60} }

func newRing(p uint64, modulus ...uint64) ring {
	r := ring{meter: unmetered(), p: p, q: p * p, degree: len(modulus), norm: 1, modulus: modulus}
	for range modulus {
		r.norm *= p
	}
	return r
}

// elements lists the whole ring.
func (r *ring) elements() (all []residue) {
	for n := range r.norm * r.norm {
		var a residue
		for i := range r.degree {
			a[i], n = uint32(n%r.q), n/r.q
		}
		all = append(all, a)
	}
	return all
}

func (r *ring) poly(a residue) (f exact.Poly) {
	for _, c := range a {
		f = append(f, exact.FromInt(int64(c)))
	}
	return f.Trim()
}

// The moduli here are the largest that the limits allow, and need not be irreducible.
func TestProductsDoNotOverflow(t *testing.T) {
	random, c := rand.New(rand.NewPCG(41, 1)), unmetered()
	for degree := 1; degree <= maxDegree; degree++ {
		for range 50 {
			r, phi := newRing(8191, make([]uint64, degree)...), exact.Poly{}
			var a, b residue
			for i := range degree {
				r.modulus[i], a[i], b[i] = r.p-1-random.Uint64N(9), uint32(r.q-1-random.Uint64N(9)), uint32(random.Uint64N(r.q))
				phi = append(phi, exact.FromInt(int64(r.modulus[i])))
			}
			want := c.MulMod(r.poly(a), r.poly(b), append(phi, exact.One), exact.FromInt(int64(r.q)))
			if got := r.times(a, b); len(c.AddPoly(want, c.Scaled(r.poly(got), exact.One.Neg()))) > 0 {
				t.Fatalf("%v·%v modulo %v is %v, want %v", a, b, r.modulus, got, want)
			}
		}
	}
}

func TestInversesAndRootsByEnumeration(t *testing.T) {
	for _, r := range []ring{newRing(5, 0), newRing(7, 3), newRing(17, 1), newRing(97, 5), newRing(5, 2, 0), newRing(7, 1, 0), newRing(5, 1, 1, 0)} {
		squares, units := map[residue]bool{}, uint64(0)
		for _, a := range r.elements() {
			squares[r.times(a, a)] = true
		}
		for _, a := range r.elements() {
			if !r.isUnit(a) {
				continue
			}
			units++
			if root, square := r.sqrt(a); square != squares[a] || square && r.times(root, root) != a {
				t.Fatalf("modulo %d and %v, the root of %v is %v, %t", r.q, r.modulus, a, root, square)
			}
			if r.times(a, r.over(r.scalar(3), a)) != r.scalar(3) {
				t.Fatalf("modulo %d and %v, the inverse of %v is wrong", r.q, r.modulus, a)
			}
		}
		if units != r.norm*(r.norm-1) {
			t.Errorf("modulo %d and %v there are %d units", r.q, r.modulus, units)
		}
	}
}
