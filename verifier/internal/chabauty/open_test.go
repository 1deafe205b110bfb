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
