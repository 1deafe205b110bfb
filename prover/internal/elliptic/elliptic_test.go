package elliptic

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/iso"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/verifier"
)

// verified fails the test unless the verifier accepts the bounds of e on y² = r.
func verified(t *testing.T, s *pari.Session, e *Curve, r nf.Poly) {
	t.Helper()
	err := e.Prepare(s)
	var data []byte
	if err == nil {
		data, err = certificate.Encode(&certificate.Certificate{
			Curve: certificate.Curve{Field: e.k.Modulus(), F: r},
			Rank:  &certificate.Rank{Lower: e.Lower(), Upper: e.Bound, Elliptic: e.Claim()},
		})
	}
	if err == nil {
		_, err = verifier.Verify(data)
	}
	if err != nil {
		t.Errorf("%s over %s: %v", nf.FormatPoly(r, "x"), nf.Format(e.k.Modulus()), err)
	}
}

// The rank over Q(√d) is that of the curve plus that of its twist.
func TestRanksOverQuadraticFieldsAgreeWithPARI(t *testing.T) {
	random, sharp := rand.New(rand.NewPCG(14, 2)), 0
	const trials = 24
	for trial := range trials {
		d := []int64{-1, 2, -3, 5, -5, 10, -7, 17}[trial%8]
		k := nf.New([]*big.Rat{big.NewRat(-d, 1), new(big.Rat), big.NewRat(1, 1)})
		b, c, e := random.Int64N(21)-10, random.Int64N(21)-10, random.Int64N(21)-10
		r := []nf.Poly{nf.Ints(e, c, b, 1), nf.Ints(0, c, b, 1), nf.Ints(0, b*c, b+c, 1)}[trial%3]
		if (arith.Curve{F: r}).Check() != nil {
			continue
		}
		nftest.WithPARI(t, func(s *pari.Session) {
			want := s.Call(`(r, d)->my(rank = t->ellrank(ellinit([0, t * polcoef(r, 2), 0, t^2 * polcoef(r, 1), t^3 * polcoef(r, 0)]))[1..2]); rank(1) + rank(d)`,
				s.RatPoly(pari.X, nf.Lower(r)), s.Small(int(d))).Smalls()
			// The model hides that the curve comes from Q.
			move := nftest.DensePoly(random, k, 3, 2)
			if len(move[0]) > 0 {
				r = k.PolyScale(k.Substitute(r, 3, move[0], move[1], nil, nf.Int64(1)), k.Pow(move[2], 2))
			}
			got := Descend(s, k, r, Options{})
			if got.Search(s, 100) {
				sharp++
			}
			if verified(t, s, got, r); got.Lower() > want[1] || got.Bound < want[0] || want[0] == want[1] && (got.Bound-want[0])%2 == 1 {
				t.Errorf("%s over Q(√%d): the rank is %d to %d, and PARI has %v", nf.FormatPoly(r, "x"), d, got.Lower(), got.Bound, want)
			}
		})
	}
	if sharp < trials*2/3 {
		t.Errorf("the bounds met only %d times", sharp)
	}
}

// planted returns a monic cubic through three random points, with their x.
func planted(random *rand.Rand, k nf.Field) (r nf.Poly, xs []nf.Elem) {
	xs, r = nftest.DensePoly(random, k, 3, 1), nf.Ints(1)
	for _, x := range xs {
		r = k.PolyMul(r, nf.Poly{nf.Neg(x), nf.Int64(1)})
	}
	line := nftest.DensePoly(random, k, 2, 1)
	return nf.PolyAdd(r, k.PolyMul(line, line)), xs
}

// The search on the coverings must reach the rank of planted points, in fields of each kind.
func TestPlantedPointsAreFound(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 3))
	for _, field := range []string{"a^2+5", "2a^2-7", "a^3-a^2-2a-8", "a^3+a+1", "a^4+1", "a^5-a^3-a^2+a+1"} {
		k := nf.New(known.CurveOver(field, "x^3+1").Field)
		r, xs := planted(random, k)
		nftest.WithPARI(t, func(s *pari.Session) {
			given := Descend(s, k, r, Options{})
			given.Add(s, xs...)
			found := Descend(s, k, r, Options{})
			for effort := 100; effort < 4000 && found.Lower() < given.Lower(); effort *= 2 {
				found.Search(s, effort)
			}
			if verified(t, s, found, r); given.Lower() == 0 || found.Lower() < given.Lower() {
				t.Errorf("%s over %s: the search gives the rank %d, and the planted points %d", nf.FormatPoly(r, "x"), field, found.Lower(), given.Lower())
			}
		})
	}
}

func TestAddHalvesAPoint(t *testing.T) {
	c := known.CurveOver("a^2-2", "x^3-16x+16") // conductor 37
	k := nf.New(c.Field)
	nftest.WithPARI(t, func(s *pari.Session) {
		e := Descend(s, k, c.F, Options{})
		// 1 + a is no point, and 84/25 is the x of eight times (0, 4).
		if e.Add(s, nf.Lower(nf.Ints(1, 1)), nf.Rat(big.NewRat(84, 25))); e.Lower() != 1 || len(e.Points[0].X) > 0 {
			t.Errorf("the points are %v", e.Points)
		}
	})
}

func TestTorsionIsHalvedUntilItSpans(t *testing.T) {
	for _, test := range []struct {
		field, curve string
		torsion      int
	}{{"a^2+1", "x^3+4x", 2}, {"a^2-2", "x^3+4x", 1}, {"a^2+1", "x(x+1)(x+4)", 2}, {"a^2+1", "x(x+81)(x+256)", 2}} {
		c := known.CurveOver(test.field, test.curve)
		nftest.WithPARI(t, func(s *pari.Session) {
			e := Descend(s, nf.New(c.Field), c.F, Options{})
			if verified(t, s, e, c.F); e.Torsion != test.torsion || len(e.Points) != test.torsion {
				t.Errorf("%v: the 2-torsion has dimension %d, and there are %d points", test, e.Torsion, len(e.Points))
			}
		})
	}
}

// On r = v² + uw, the divisor [u, v] must give a point of the Jacobian. If it is the sum of two
// points, that must be the point that the complement [w, v] gives.
func TestDivisorsGivePointsOfTheJacobian(t *testing.T) {
	random, k := rand.New(rand.NewPCG(14, 4)), nf.New(known.CurveOver("a^3-2", "x^3+1").Field)
	nftest.WithPARI(t, func(s *pari.Session) {
		field := parinf.New(s, k)
		for trial := range 20 {
			n, degree := 3+trial%2, 1+trial/2%2
			u, w, v := nftest.DensePoly(random, k, degree+1, 5), nftest.DensePoly(random, k, n-degree+1, 5), nftest.DensePoly(random, k, 2, 5)
			r := nf.PolyAdd(k.PolyMul(v, v), k.PolyMul(u, w))
			jacobian := r
			if n == 4 {
				jacobian = iso.Jacobian(k, r)
			}
			x, ok := Abscissa(k, r, u, v)
			other, _ := Abscissa(k, r, w, v)
			if _, square := field.Sqrt(k.Eval(jacobian, x)); !ok || !square || (n == 3 || degree == 2) && !nf.Equal(x, other) {
				t.Errorf("[%s, %s] on %s gives x = %s", nf.FormatPoly(u, "x"), nf.FormatPoly(v, "x"), nf.FormatPoly(r, "x"), nf.Format(x))
			}
		}
	})
}

// PARI's ellrank gives the congruent number curves of 17 and 34 the ranks 0 and 2. The first has Sha.
func TestANeighbourEndsTheSearch(t *testing.T) {
	c := known.CurveOver("a^2-2", "x^3-289x")
	nftest.WithPARI(t, func(s *pari.Session) {
		e := Descend(s, nf.New(c.Field), c.F, Options{})
		e.Search(s, 3000)
		if verified(t, s, e, c.F); e.Lower() != 2 || !e.Spans() && !e.Exhausted() {
			t.Errorf("the rank is %d to %d", e.Lower(), e.Bound)
		}
	})
}

// Those of 61 and 122 have the ranks 1 and 0.
func TestEachNeighbourGivesItsPoints(t *testing.T) {
	c := known.CurveOver("a^2-2", "x^3-3721x")
	nftest.WithPARI(t, func(s *pari.Session) {
		k := parinf.New(s, nf.New(c.Field))
		for i := range 3 {
			e := Descend(s, k.K, c.F, Options{})
			n := e.findNeighbours(s, k)[i]
			n.Search(s, 3000)
			if e.take(s, k, n); e.Lower() != 1 || n.Bound < 1 {
				t.Errorf("neighbour %d has the rank %d to %d, and gives %d", i, n.Lower(), n.Bound, e.Lower())
			}
		}
	})
}
