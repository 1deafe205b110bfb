package chabauty

import (
	"fmt"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// The quartic x⁴ + ax² + dx + y² is made to have the known point (p²τ, 0), and in its class the point
// (0, y), for y = p·aᵏ. That class is closed if the rank is 0, and not if the second point is a generator.
func TestAPointPlantedBesideARootKeepsItsClassOpen(t *testing.T) {
	tried := 0
	for p, places := range map[uint64][][]uint64{5: {{1, 1, 0}}, 11: {{9}, {5, 2}}} {
		for n := range 4 * (p - 1) {
			k, root := newProblem("1", "", "", "", "").Field, p*p*(1+n/4)
			a, x, zero := k.parse("0 1"), k.parse(fmt.Sprint(root)), k.parse("")
			y, half := k.parse(fmt.Sprint(p)), k.parse(fmt.Sprint("1/", 2*p)) // half is 1/2y
			for range n % 4 {
				y, half = k.times(y, a), k.times(half, k.parse("-1 0 -1"))
			}
			e := k.times(y, y)
			d := k.times(k.plus(k.plus(e, 1, k.times(a, x, x)), 1, k.times(x, x, x, x)), k.parse(fmt.Sprint("-1/", root)))
			h := k.plus(k.plus(zero, 3, k.times(d, d)), -8, k.times(a, e))
			wronskian := k.plus(k.plus(zero, 4, k.times(a, d, e)), -1, k.times(h, d))
			image := [2]number{k.plus(zero, 3, k.times(h, half, half)), k.plus(zero, 9, k.times(wronskian, half, half, half))}

			q := Quartic{k, [4]number{e, d, a, zero}, whole(exact.One)}
			s := &problem{Field: k, coefficients: q.coefficients(), known: []point{q.checkPoint(certificate.Point{X: written(x)})}}
			s.A, s.B = q.jacobian()
			if s.newPlace(p, places[0]) == nil || s.newPlace(p, places[len(places)-1]) == nil {
				continue
			}
			for tried++; s.rank < 2; s.rank, s.generators = s.rank+1, [][2]number{image} {
				test := s.newTest(s.newGroup(s.checkPlaces(p, places)), certificate.SievePrime{P: p, Multiplier: 1, Exponent: 1, Chabauty: true})
				if closed := test.closed(0, make([]residue, len(places)), test.Zero()); closed != (s.rank == 0) {
					t.Errorf("at %d, with the root %d, k = %d and the rank %d, closed is %t", p, root, n%4, s.rank, closed)
				}
			}
		}
	}
	if tried < 30 {
		t.Errorf("only %d quartics have good reduction", tried)
	}
}

// The quartic (x − c)⁴ + a·(x − c)² + e is made to have the point (c + pτ, y), in a class above the
// central abscissa c. That class is closed if the rank is 0, and not if the point is a generator.
func TestAPointPlantedBesideACentralAbscissaKeepsItsClassOpen(t *testing.T) {
	tried := 0
	for p, places := range map[uint64][][]uint64{5: {{1, 1, 0}}, 11: {{9}, {5, 2}}} {
		for n := range 4 * (p - 1) {
			k := newProblem("1", "", "", "", "").Field
			a, c, u, zero := k.parse("0 1"), k.parse(fmt.Sprint(n%3, "/2")), k.parse(fmt.Sprint(p*(1+n/4))), k.parse("")
			y, half := k.parse("1"), k.parse("1/2") // half is 1/2y
			for range n % 4 {
				y, half = k.times(y, a), k.times(half, k.parse("-1 0 -1"))
			}
			even := func(x number, a4, a2, a0 number) number {
				return k.plus(k.times(k.plus(k.times(a4, x, x), 1, a2), x, x), 1, a0)
			}
			one := whole(exact.One)
			e := k.plus(k.times(y, y), -1, even(u, one, a, zero))
			h4, h2, h0 := k.plus(zero, -8, a), k.plus(k.plus(zero, 4, k.times(a, a)), -48, e), k.plus(zero, -8, k.times(a, e))
			slope := func(x, a4, a2 number) number { return k.times(k.plus(k.plus(zero, 4, k.times(a4, x, x)), 2, a2), x) }
			h := even(u, h4, h2, h0)
			wronskian := k.plus(k.times(slope(u, h4, h2), y, y), -1, k.times(h, slope(u, one, a)))
			image := [2]number{k.plus(zero, 3, k.times(h, half, half)), k.plus(zero, 9, k.times(wronskian, half, half, half))}

			g := [4]number{even(c, one, a, e), k.plus(zero, -1, slope(c, one, a)), k.plus(a, 6, k.times(c, c)), k.plus(zero, -4, c)}
			q := Quartic{k, g, one}
			s := &problem{Field: k, coefficients: q.coefficients(), known: []point{q.checkPoint(certificate.Point{X: written(c)})}}
			s.A, s.B = q.jacobian()
			if s.newPlace(p, places[0]) == nil || s.newPlace(p, places[len(places)-1]) == nil {
				continue
			}
			for tried++; s.rank < 2; s.rank, s.generators = s.rank+1, [][2]number{image} {
				test := s.newTest(s.newGroup(s.checkPlaces(p, places)), certificate.SievePrime{P: p, Multiplier: 2, Exponent: 1, Chabauty: true})
				abscissa, ys := test.classOf(q.checkPoint(certificate.Point{X: written(k.plus(c, 1, u)), Y: written(y)}))
				if closed := test.closed(abscissa, ys, nil); closed != (s.rank == 0) {
					t.Errorf("at %d, in trial %d with the rank %d, closed is %t", p, n, s.rank, closed)
				}
			}
		}
	}
	if tried < 30 {
		t.Errorf("only %d quartics have good reduction", tried)
	}
}

// A quartic in the squares of two linear forms is central at their roots, and has no other
// rational central abscissa for this choice of coefficients.
func TestCentralAbscissasOfAQuarticThatIsNotEven(t *testing.T) {
	k := newProblem("1", "", "", "", "").Field
	first, second := exact.PolyOf(4, -12, 9), exact.PolyOf(25, 10, 1) // (3x − 2)² and (x + 5)²
	q := Quartic{Field: k, twist: k.parse("2 1")}
	for i := range q.g { // the sum is monic
		term := func(f, g exact.Poly, factor string) number {
			return k.times(whole(k.MulPoly(f, g)[i]), k.parse(factor))
		}
		q.g[i] = k.plus(k.plus(term(first, first, "0 1"), 1, term(first, second, "0 0 1")), 1, term(second, second, "1 -81 -9"))
	}
	for n := -18; n <= 18; n++ {
		r := exact.Try(func() { q.checkPoint(certificate.Point{X: written(k.parse(fmt.Sprint(n, "/3")))}) })
		if (r == nil) != (n == 2 || n == -15) {
			t.Errorf("at %d/3 the verdict is %v", n, r)
		}
	}
	if exact.Try(func() { q.checkPoint(certificate.Point{Infinite: true}) }) == nil {
		t.Error("infinity is taken to be central")
	}
}
