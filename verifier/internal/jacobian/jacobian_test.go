package jacobian

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/verifier/internal/exact"
)

func unmetered() *exact.Checker { return &exact.Checker{Work: 1 << 60, Memory: 1 << 60} }

// randomCurve returns a curve at which p is usable, and good unless singular is set.
func randomCurve(r *rand.Rand, genus int, p uint64, singular bool) (G exact.Poly, C *Curve) {
	for C == nil || C.singular != singular {
		coefficients := make([]int64, 2*genus+3)
		for i := range coefficients {
			coefficients[i] = 1 + r.Int64N(int64(p*p))
		}
		G = exact.PolyOf(coefficients...)
		exact.Try(func() { C = Reduce(unmetered(), G, nil, p) })
	}
	return G, C
}

// allDivisors tries every primitive u and v, up to the degree genus + 1.
func allDivisors(C *Curve) (all []Class) {
	for degree, size := 0, uint64(1); degree <= C.genus+1; degree, size = degree+1, size*C.p {
		for i := range size {
			u := C.digits(size + i)
			for j := range size {
				C.release()
				v := C.digits(j)
				if w, rest := C.divide(C.addMul(C.g, -1, v, v), u); len(rest) == 0 && C.gcd(C.gcd(u, v), w).degree() == 0 {
					all = append(all, C.keep(u, v))
				}
			}
		}
	}
	return all
}

func (C *Curve) neg(a Class) Class {
	d := C.open(a)
	C.drift = C.sub(nil, d.drift)
	return C.keep(d.u, C.sub(nil, d.v))
}

func TestGroupLawAgainstEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, size := range [][2]int{{1, 3}, {1, 13}, {2, 3}, {2, 5}, {2, 7}, {3, 3}, {3, 5}, {4, 3}} {
		for trial := range 6 {
			_, C := randomCurve(r, size[0], uint64(size[1]), trial%2 == 1)
			key := func(a Class) string { return string(C.Key(a)) }
			all, members := allDivisors(C), map[string]uint64{}
			for _, a := range all {
				members[key(a)]++
			}
			order := uint64(len(members))
			if !C.singular && C.Order() != order {
				t.Fatalf("%v modulo %d has %d classes, and Order gives %d", C.g, C.p, order, C.Order())
			}
			for range 300 {
				a, b, c := all[r.IntN(len(all))], all[r.IntN(len(all))], all[r.IntN(len(all))]
				want := uint64(1)
				if C.open(a).u.degree() > C.genus {
					want = C.p + 1
				}
				if members[key(a)] != want || members[key(C.Add(a, b))] == 0 || key(C.Add(a, b)) != key(C.Add(b, a)) ||
					key(C.Add(C.Add(a, b), c)) != key(C.Add(a, C.Add(b, c))) || key(C.Add(a, Zero)) != key(a) ||
					!C.Add(a, C.neg(a)).IsZero() || key(C.Times(order+3, a)) != key(C.Add(a, C.Add(a, a))) {
					t.Fatalf("%v modulo %d: a law fails on %v, %v and %v", C.g, C.p, C.open(a), C.open(b), C.open(c))
				}
			}
		}
	}
}

func TestQuadraticsFollowTheGeneralLaw(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for i, p := range []uint64{5, 11, 101, 8191, 5, 11} {
		_, C := randomCurve(r, 2, p, i > 3)
		point := func() Class { return C.Class(C.Points[r.IntN(len(C.Points))]) }
		a := Zero
		for range 5000 {
			b := C.Add(point(), point())
			if r.IntN(2) == 0 && !a.IsZero() {
				b = a
			}
			sum := C.Add(a, b)
			got := string(C.Key(sum))
			if got != string(C.Key(C.addDivisors(C.open(a), C.open(b)))) {
				t.Fatalf("%v modulo %d: %v + %v is not %v", C.g, p, a, b, sum)
			}
			a = sum
		}
	}
}

// The orders are twice PARI's hyperellcharpoly at 1. At 7 the degree drops.
func TestOrders(t *testing.T) {
	for _, c := range []struct {
		G        exact.Poly
		p, order uint64
	}{
		{exact.PolyOf(1, 2, -3, 5, 7), 101, 184},
		{exact.PolyOf(3, 1, 4, 1, 5, 9, 7), 7, 116},
		{exact.PolyOf(3, 1, 4, 1, 5, 9, 7), 503, 486852},
		{exact.PolyOf(2, 7, 1, 8, 2, 8, 1, 8, 3), 31, 70848},
		{exact.PolyOf(1, 4, 1, 4, 2, 1, 3, 5, 6, 2, 3, 7, 3), 11, 231384},
	} {
		if got := Reduce(unmetered(), c.G, nil, c.p).Order(); got != c.order {
			t.Errorf("%v modulo %d: the order is %d, not %d", c.G, c.p, got, c.order)
		}
	}
}

// liftPoint returns the point modulo p² whose local parameter is p·t more than that
// of P, and the value of dz/y there on that parameter.
func liftPoint(C, lifted *Curve, P Point, t uint64) (Class, uint64) {
	p, z, y := C.p, P.Z, P.Y
	var slope uint64 // g′(z)
	for i := C.g.degree(); i > 0; i-- {
		slope = C.reduce(slope*z + uint64(i)*C.g[i])
	}
	value := C.inverse(y)
	if y == 0 {
		y, value = p*t, C.reduce(2*C.inverse(slope))
		for lifted.eval(lifted.g, z) != 0 {
			z += p
		}
	} else {
		for z += p * t; lifted.eval(lifted.g, z) != lifted.reduce(y*y); {
			y += p
		}
	}
	lifted.drift = nil
	return lifted.Class(Point{z, y}), value
}

// Two sums of points that agree modulo p differ by a sum of tiny integrals, which
// need no group law. Here the sums are long, and are taken in different orders.
func TestDriftAgainstTinyIntegrals(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 400 {
		genus, p := 1+trial%4, []uint64{3, 5, 7, 13, 8191}[trial%5]
		G, C := randomCurve(r, genus, p, p < 100 && trial%3 == 0)
		lifted := C.Lift(G, nil)
		var terms []Class
		want := make([]uint64, genus)
		for range 6 {
			P, step, times := C.Points[r.IntN(len(C.Points))], r.Uint64N(p), 1+r.Uint64N(40)
			from, _ := liftPoint(C, lifted, P, 0)
			to, value := liftPoint(C, lifted, P, step)
			terms = append(terms, lifted.Times(times, to), lifted.Times(times, lifted.neg(from)))
			for i := range want {
				want[i], value = C.reduce(want[i]+times*step*value), C.reduce(value*P.Z)
			}
		}
		r.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
		sum := Zero
		for _, term := range terms {
			sum = lifted.Add(sum, term)
		}
		got := lifted.Drift(sum)
		for i := range got {
			got[i] = C.reduce(2 * got[i])
		}
		if !sum.IsZero() || !slices.Equal(got, want) {
			t.Fatalf("%v modulo %d²: the integrals are %v, and the drift gives %v", G, p, want, got)
		}
	}
}
