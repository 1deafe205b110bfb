package verifier

import (
	"math/big"
	"slices"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
)

const pointsFolder = "testdata/points"

// pointsSamples came from the prover.
var pointsSamples = []struct {
	name, about, method string
	points              int
}{
	{"sieve", "the sieve leaves no point", "sieve", 0},
	{"lifted", "so does one that needs a lifted prime and local conditions", "sieve", 0},
	{"genus-1", "an elliptic curve with torsion of order 6", "rank-0", 6},
	{"rank-0", "x^5 + 1", "rank-0", 4},
	{"with-h", "a curve with h, and two points at infinity", "rank-0", 6},
	{"genus-3", "a curve of degree 7", "rank-0", 2},
	{"chabauty", "Gordon and Grant's curve", "chabauty", 10},
	{"quotient", "x^6 + 1, by one map", "quotient", 4},
	{"chain", "x^12 + 1, by two maps", "quotient", 4},
	{"grh", "a span that assumes GRH", "rank-0", 1},
	{"second", "an elliptic curve whose rank needs the Cassels pairing", "rank-0", 1},
}

// cover replaces the curve y² = f of a claim, for f over Z, by y² = qᴺ·f(p/q).
// It leaves the list as it was.
func cover(cert *certificate.Certificate, p, q exact.Poly) {
	c := unmetered()
	f := c.FromPoly(cert.Curve.F).Num
	cert.Points.Maps = slices.Insert(cert.Points.Maps, 0, certificate.Map{P: wire(p), Q: wire(q), F: cert.Curve.F, W: kpoly("1")})
	cert.Curve.F = wire(c.Substitute(f, rational.EvenDegree(f), p, q, exact.One))
}

func affine(x, y string) certificate.Point { return certificate.Point{X: knumber(x), Y: knumber(y)} }

func infinite(y string) certificate.Point { return certificate.Point{Infinite: true, Y: knumber(y)} }

func pointsRecipes(t testing.TB) (b cookbook) {
	alter := func(name string, verdict exact.Kind, about, sample string, change func(*certificate.Certificate, *certificate.Points)) {
		cert := decodedVector(t, pointsFolder, sample)
		change(cert, cert.Points)
		b.add(name, verdict, about, cert)
	}
	for _, s := range pointsSamples {
		b.raw(s.name, valid, s.about, vectorIn(t, pointsFolder, s.name))
		if s.points > 0 {
			alter(s.name+"-short", "list", "the first point is left out", s.name, func(_ *certificate.Certificate, p *certificate.Points) { p.List = p.List[1:] })
		}
	}
	alter("listed-twice", "list", "one point stands for two", "chabauty", func(_ *certificate.Certificate, p *certificate.Points) { p.List[1] = p.List[0] })
	alter("listed-off-curve", exact.KindPoint, "a listed point is not on the curve", "rank-0", func(_ *certificate.Certificate, p *certificate.Points) {
		p.List[0] = affine("1", "1")
	})
	alter("high-h", valid, "terms cancel in 4f + h², which is 4x^5 + 4", "rank-0", func(c *certificate.Certificate, p *certificate.Points) {
		c.Curve = certificate.Curve{F: kpoly("1,,,,,1,,,-1"), H: kpoly(",,,,2")}
		p.Maps = []certificate.Map{{P: kpoly("0,1"), Q: kpoly("1"), F: kpoly("1,,,,,1"), W: kpoly("1/2")}}
		p.List = []certificate.Point{infinite("0"), affine("0", "1"), affine("0", "-1"), affine("-1", "-1")}
	})

	alter("known-unordered", "list", "the known x do not increase", "chabauty", func(_ *certificate.Certificate, p *certificate.Points) { slices.Reverse(p.Sieved.Known) })
	alter("known-twice", "list", "an x is known twice", "chabauty", func(_ *certificate.Certificate, p *certificate.Points) { p.Sieved.Known[1] = p.Sieved.Known[0] })
	alter("known-off-curve", exact.KindPoint, "no point has a known x", "chabauty", func(_ *certificate.Certificate, p *certificate.Points) {
		p.Sieved.Known = append(p.Sieved.Known, big.NewRat(2, 1))
	})
	alter("no-generator", "generators", "the divisor of infinite order is left out", "chabauty", func(_ *certificate.Certificate, p *certificate.Points) {
		p.Sieved.Descent.Divisors = nil
	})
	alter("no-witnesses", "generators", "there is no local condition", "chabauty", func(_ *certificate.Certificate, p *certificate.Points) { clear(p.Sieved.Descent.Witnesses) })
	alter("second-left-out", "generators", "the first descent leaves the bound 2", "second", func(_ *certificate.Certificate, p *certificate.Points) { p.Sieved.Descent.Second = nil })
	positive := decodedVector(t, rankFolder, "second-rank-1")
	positive.Rank.Descent.Divisors = nil
	b.add("second-rank-1", "generators", "a second descent leaves the bound 1, and the generator is left out", &certificate.Certificate{Curve: positive.Curve,
		Points: &certificate.Points{List: []certificate.Point{infinite("0")}, Sieved: &certificate.Sieved{Descent: positive.Rank.Descent, Sieve: certificate.Sieve{Modulus: 1}}}})
	slack := decodedVector(t, rankFolder, "slack")
	b.add("negative-bound", "incomplete", "dim W − dim Z − τ is −1, and the sieve is empty", &certificate.Certificate{Curve: slack.Curve,
		Points: &certificate.Points{Sieved: &certificate.Sieved{Descent: slack.Rank.Descent, Sieve: certificate.Sieve{Modulus: 1}}}})

	pointless := func(proof *certificate.Certificate) *certificate.Certificate {
		return &certificate.Certificate{Curve: proof.Curve, Points: &certificate.Points{NoPoints: proof.NoPoints}}
	}
	b.add("descent", valid, "method 0, by descent", pointless(sexticProof()))
	b.add("local", valid, "method 0, at the real place", pointless(draftNoPoints(exact.PolyOf(-1, 0, 0, 0, -1), nil, 0)))
	cert := pointless(quarticProof())
	cover(cert, exact.PolyOf(1, 1, 1), exact.PolyOf(0, 1))
	b.add("pointless-quotient", valid, "a cover of Reichardt and Lind's curve", cert)
	cert = pointless(sexticProof())
	cert.Points.NoPoints.Elements[0].Poly = kpoly("0,1,0,0,0,0,1")
	b.add("no-points-faulty", exact.KindElement, "method 0 fails its own checks", cert)

	// These lead to y² = x³ + 1, whose points have x = −1, 0, 2 and ∞.
	covered := func(name string, verdict exact.Kind, about string, p, q exact.Poly, list ...certificate.Point) {
		alter(name, verdict, about, "genus-1", func(c *certificate.Certificate, claim *certificate.Points) {
			cover(c, p, q)
			claim.List = list
		})
	}
	covered("map-ramified", valid, "x ↦ 2 − 3x² is ramified above 2, and above ∞, where the cover has no point", exact.PolyOf(2, 0, -3), exact.PolyOf(1),
		affine("0", "3"), affine("0", "-3"), affine("1", "0"), affine("-1", "0"))
	covered("map-at-infinity", valid, "x ↦ x/(x² + 3) sends 0 and ∞ to 0", exact.PolyOf(0, 1), exact.PolyOf(3, 0, 1),
		infinite("1"), infinite("-1"), affine("0", "9"), affine("0", "-9"))
	covered("map-ramified-at-infinity", valid, "x ↦ 1/(x² + x) sends only ∞ to 0", exact.PolyOf(1), exact.PolyOf(0, 1, 1),
		infinite("1"), infinite("-1"), affine("0", "0"), affine("-1", "0"))
	covered("map-infinity-left-out", "list", "the same, without the points at infinity", exact.PolyOf(1), exact.PolyOf(0, 1, 1), affine("0", "0"), affine("-1", "0"))
	covered("map-cubic", "map", "the map has degree 3", exact.PolyOf(0, 0, 1, 1), exact.PolyOf(1))
	mapped := func(name string, verdict exact.Kind, about, p, q, f, w string) {
		alter(name, verdict, about, "genus-1", func(_ *certificate.Certificate, claim *certificate.Points) {
			claim.Maps = []certificate.Map{{P: kpoly(p), Q: kpoly(q), F: kpoly(f), W: kpoly(w)}}
		})
	}
	mapped("map-identity", valid, "x ↦ 2x/2", "0,2", "2", "1,0,0,1", "4")
	mapped("map-p-fraction", "map", "p is not over Z", "0,1/2", "1", "1,0,0,1", "1")
	mapped("map-q-fraction", "map", "q is not over Z", "0,1", "1/2", "1,0,0,1", "1")
	mapped("map-constant", "map", "every x goes to a root of f", "-1", "1", "1,0,0,1", "")
	mapped("map-proportional", "map", "p is −q", "0,-1", "0,1", "1,0,0,1", "")
	mapped("map-zero", "map", "p and q are 0", "", "", "1,0,0,1", "")
	mapped("map-common-root", "map", "p and q share a root", "0,0,1", "0,1", "1,0,0,1", "0,0,1")
	mapped("map-wrong", "map", "the identity fails", "0,1", "1", "1,0,0,1", "2")
	mapped("map-to-a-conic", exact.KindCurve, "f has degree 2", "0,1", "1", "1,0,1", "1")
	alter("map-twist", "map", "the identity holds only up to a factor 2", "quotient", func(c *certificate.Certificate, p *certificate.Points) {
		c.Curve.F, p.List = kpoly("2,,,,,,2"), nil
	})
	return b
}

func TestPointsVectorsFollowTheirRecipes(t *testing.T) {
	checkRecipes(t, pointsFolder, pointsRecipes(t))
}

func TestPointsVectors(t *testing.T) { checkVerdicts(t, vectorsIn(t, pointsFolder)) }
