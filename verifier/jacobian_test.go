package verifier

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rank"
	"github.com/twocover/twocover/verifier/internal/rational"
)

func TestStatementsOfRanksAndPoints(t *testing.T) {
	for _, c := range []struct{ folder, name, proved, conditional string }{
		{rankFolder, "genus-2", "The Jacobian of y^2 = x^5 - x + 1 has rank 2 over Q.", ""},
		{rankFolder, "loose", "The Jacobian of y^2 = x^5 - x + 1 has rank at least 1 and at most 3 over Q.", ""},
		{rankFolder, "grh", "The Jacobian of y^2 = x^3 + 1009*x + 100003 has rank at least 0 over Q.", "If GRH holds, then it has rank 0."},
		{pointsFolder, "local", "y^2 = -x^4 - 1 has no point over Q.", ""},
		{pointsFolder, "quotient", "y^2 = x^6 + 1 has exactly 4 points over Q: (1 : 1 : 0), (1 : -1 : 0), (0, 1), (0, -1).", ""},
		{pointsFolder, "high-h", "y^2 + (2*x^4)*y = -x^8 + x^5 + 1 has exactly 4 points over Q: a point at infinity, (0, 1), (0, -1), (-1, -1).", ""},
		{pointsFolder, "grh", "y^2 = x^3 + 1013*x + 100005 has at least 1 point over Q: (1 : 0 : 0).", "If GRH holds, then it has no others."},
	} {
		s, err := Verify(vectorIn(t, c.folder, c.name))
		if err != nil || s.Proved() != c.proved || s.Conditional() != c.conditional || (len(s.Assumes) > 0) != (c.conditional != "") {
			t.Errorf("%s: %q, %q, under %v: %v", c.name, s.Proved(), s.Conditional(), s.Assumes, err)
		}
	}
	for _, c := range pointsSamples {
		if s, err := Verify(vectorIn(t, pointsFolder, c.name)); err != nil || s.Method != c.method || len(s.Points) != c.points {
			t.Errorf("%s: %d points by %s: %v", c.name, len(s.Points), s.Method, err)
		}
	}
	if _, err := Verify(vectorIn(t, pointsFolder, "known-off-curve")); err == nil || !strings.Contains(err.Error(), "no point with x = 2") {
		t.Errorf("the error does not name the x: %v", err)
	}
}

func TestTheBonusNeedsTheSpan(t *testing.T) {
	cert := decodedVector(t, rankFolder, "bonus")
	if sure := rank.Check(unmetered(), rational.ReadCurve(unmetered(), cert.Curve).R, cert.Rank); sure != 1 {
		t.Errorf("with no span, the rank is at least %d, want 1", sure)
	}
}

func accepted(cert *certificate.Certificate) bool { return kindOfVerdict(encoded(cert)) == "valid" }

// For each known x and for none, a list may lack any one or two of its points.
// Half the time, the sieve is also cut short.
func TestAListThatLacksAPointIsNeverAccepted(t *testing.T) {
	r := rand.New(rand.NewPCG(31, 1))
	for _, s := range pointsSamples {
		known := len(decodedVector(t, pointsFolder, s.name).Points.Sieved.Known)
		for x := -1; x < known && s.points > 0; x++ {
			for first := 0; first <= s.points; first++ {
				for last := first; last <= min(first+2, s.points); last++ {
					cert := decodedVector(t, pointsFolder, s.name)
					claim, sieve := cert.Points, &cert.Points.Sieved.Sieve
					if claim.List = slices.Delete(claim.List, first, last); x >= 0 {
						claim.Sieved.Known = slices.Delete(claim.Sieved.Known, x, x+1)
					} else if first == last {
						continue
					}
					bad := accepted(cert)
					sieve.Steps, sieve.Primes = sieve.Steps[:r.IntN(len(sieve.Steps)+1)], sieve.Primes[r.IntN(len(sieve.Primes)+1):]
					if bad || r.IntN(2) == 0 && accepted(cert) {
						t.Fatalf("%s is accepted without known x %d and points %d to %d", s.name, x, first, last-1)
					}
				}
			}
		}
	}
}

// A double cover is made to have two abscissas of large height above x = 0, where
// each of these curves has the points y = ±1. No search would find them.
func TestAPlantedPointIsNeverLeftOut(t *testing.T) {
	r, c := rand.New(rand.NewPCG(31, 2)), unmetered()
	large := func() exact.Integer { return exact.FromInt(1<<40 + r.Int64N(1<<40)) }
	for trial := range 24 {
		name := []string{"genus-1", "rank-0", "quotient", "chain"}[trial%4]
		cert := decodedVector(t, pointsFolder, name)
		genus := len(cert.Curve.F)/2 - 1
		a, b, q := exact.Poly{large(), large()}, exact.Poly{large().Neg(), large()}, exact.Poly{large(), large(), large()}
		var planted []certificate.Point
		for _, factor := range []exact.Poly{a, b} {
			x := new(big.Rat).SetFrac(factor[0].Neg().Big(), factor[1].Big())
			y := new(big.Rat).SetFrac(c.Pow(c.Eval(q, factor[0].Neg(), factor[1]), genus+1).Big(), c.Pow(factor[1], 2*genus+2).Big())
			planted = append(planted, certificate.Point{X: certificate.Number{x}, Y: certificate.Number{y}},
				certificate.Point{X: certificate.Number{x}, Y: certificate.Number{new(big.Rat).Neg(y)}})
		}
		cover(cert, c.MulPoly(a, b), q)
		for subset := range 16 {
			cert.Points.List = nil
			for i, point := range planted {
				if subset>>i&1 == 1 {
					cert.Points.List = append(cert.Points.List, point)
				}
			}
			if accepted(cert) != (subset == 15) {
				t.Fatalf("%s, with the points %04b: %s", name, subset, kindOfVerdict(encoded(cert)))
			}
		}
	}
}

// For f = x⁵ + 1, the curve f + t·x·(x + 1) keeps the listed points, gains one of large
// height, and is f modulo each prime below 100. The proof for f must not serve.
func TestAProofDoesNotServeACurveWithAPlantedPoint(t *testing.T) {
	r, c := rand.New(rand.NewPCG(31, 3)), unmetered()
	modulus := exact.FromInt(4)
	for p := int64(2); p < 100; p++ {
		if c.SmallPrime(exact.FromInt(p)) {
			modulus = c.Mul(modulus, exact.FromInt(p))
		}
	}
	for range 20 {
		// The planted point has x = k·modulus and y = 1 + x·(x + 1)·j·modulus.
		cert, x := decodedVector(t, pointsFolder, "rank-0"), c.Mul(modulus, exact.FromInt(1+r.Int64N(1<<40)))
		product := c.Mul(x, c.Add(x, exact.One))
		y := c.Add(exact.One, c.Mul(c.Mul(product, modulus), exact.FromInt(r.Int64N(1<<40))))
		shift := new(big.Rat).SetFrac(c.Sub(c.Pow(y, 2), c.Add(c.Pow(x, 5), exact.One)).Big(), product.Big())
		f := cert.Curve.F
		cert.Curve.F = certificate.Poly{f[0], {shift}, {shift}, nil, nil, f[5]}
		if !accepted(&certificate.Certificate{Curve: cert.Curve, Point: &certificate.Point{X: certificate.Number{ratOf(x)}, Y: certificate.Number{ratOf(y)}}}) {
			t.Fatal("no point was planted")
		}
		direct := accepted(cert)
		if cert.Points.Maps = []certificate.Map{{P: kpoly("0,1"), Q: kpoly("1"), F: f, W: kpoly("1")}}; direct || accepted(cert) {
			t.Fatalf("%s is accepted without x = %v", curveText(cert.Curve), x)
		}
	}
}

// tamper makes one random change to a descent on y² = g. Many are harmless: a
// guessed witness is often true, and so are the divisor of y − v and any repeat.
func tamper(r *rand.Rand, g exact.Poly, d *certificate.Descent) {
	c, place := unmetered(), r.IntN(len(d.Witnesses))
	list, small := &d.Witnesses[place], func() int64 { return r.Int64N(41) - 20 }
	switch choice := r.IntN(12); {
	case choice == 0 && len(*list) > 0:
		*list = (*list)[1:]
	case choice == 1:
		*list = append(*list, d.Witnesses[r.IntN(len(d.Witnesses))]...)
	case choice == 2 && len(d.Divisors) > 0:
		d.Divisors = append(d.Divisors[r.IntN(2):], d.Divisors[r.IntN(len(d.Divisors))])
	case choice == 3:
		v := densePoly(r, r.IntN(len(g)/2+2), 9)
		_, u := c.Primitive(c.AddPoly(c.MulPoly(v, v), c.Scaled(g, exact.One.Neg())))
		d.Divisors = append(d.Divisors, certificate.Divisor{U: wire(u), V: wire(v)})
	case choice < 7 && place > 0:
		// The roots of t are near one number, at which root²·g may be near 1.
		p, near, t := exact.FromBig(d.Span.S[place-1].P), exact.PolyOf(small(), 1+r.Int64N(4)), exact.PolyOf(1)
		for range 2 + r.IntN(2) {
			t = c.MulPoly(t, near)
		}
		t = c.AddPoly(t, c.Scaled(exact.PolyOf(small(), small()), c.Pow(p, r.IntN(9))))
		*list = append(*list, certificate.Witness{T: wire(t), Root: certificate.Poly{qnumber(1, 1+r.Int64N(8))}})
	default:
		*list = append(*list, certificate.Witness{T: wire(exact.PolyOf(small(), 1+r.Int64N(24)))})
	}
	*list = (*list)[max(len(*list)-6, 0):]
}

// checkRankIsKept walks at random among descents that pass their checks. None may
// prove a bound that excludes the true rank.
func checkRankIsKept(t *testing.T, r *rand.Rand, cert *certificate.Certificate, truth int) {
	c := unmetered()
	curve := rational.ReadCurve(c, cert.Curve).R
	if cert.Rank.Jacobian {
		curve = rank.Jacobian(c, curve)
	}
	g, kept := rational.Model(c, curve, cert.Rank.Descent.Model), 0
	cert.Rank.Lower, cert.Rank.Upper = 0, certificate.MaxGenerators
	data := encoded(cert)
	for range 80 {
		cert, _ = certificate.Decode(data)
		if tamper(r, g, &cert.Rank.Descent); !accepted(cert) {
			continue
		}
		data, kept = encoded(cert), kept+1
		cert.Rank.Lower = truth + 1
		high := accepted(cert)
		if cert.Rank.Lower, cert.Rank.Upper = 0, truth-1; high || truth > 0 && accepted(cert) {
			t.Fatalf("%s has rank %d, which the descent of %x excludes", curveText(cert.Curve), truth, data)
		}
	}
	if kept < 5 {
		t.Errorf("%s: only %d changes pass", curveText(cert.Curve), kept)
	}
}

func TestTheTrueRankIsNeverExcluded(t *testing.T) {
	r := rand.New(rand.NewPCG(31, 4))
	for _, s := range rankSamples {
		checkRankIsKept(t, r, decodedVector(t, rankFolder, s.name), s.rank)
	}
	// Twists share a span. Their ranks are from ellrank.
	for _, twist := range [][2]int64{{-1, 1}, {2, 0}, {-2, 1}, {-3, 0}, {6, 0}, {-6, 1}} {
		cert, c := decodedVector(t, rankFolder, "quartic"), twist[0]
		cert.Curve.F, cert.Rank.Descent.Divisors = wire(exact.PolyOf(c, c, 0, 0, 3*c)), nil
		clear(cert.Rank.Descent.Witnesses)
		checkRankIsKept(t, r, cert, int(twist[1]))
	}
}

// FuzzRankAndPoints holds whatever is accepted about a sample's curve to the truth.
func FuzzRankAndPoints(f *testing.F) {
	ranks, counts := map[string]int{}, map[string]int{}
	for _, s := range rankSamples {
		ranks[curveText(decodedVector(f, rankFolder, s.name).Curve)] = s.rank
	}
	for _, s := range pointsSamples {
		counts[curveText(decodedVector(f, pointsFolder, s.name).Curve)] = s.points
	}
	for _, s := range chabautySamples {
		counts[curveText(decodedVector(f, chabautyFolder, s.name).Curve)] = s.points
	}
	for _, v := range slices.Concat(vectorsIn(f, rankFolder), vectorsIn(f, pointsFolder), vectorsIn(f, chabautyFolder)) {
		f.Add(v.data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Limits{Work: 50_000_000}.Verify(data)
		if _, typed := errors.AsType[*Error](err); typed {
			return
		} else if err != nil {
			t.Fatalf("the error %v has the type %T", err, err)
		}
		rank, hasRank := ranks[s.CurveText()]
		count, hasCount := counts[s.CurveText()]
		if s.Claim == Rank && (s.RankLower > s.RankUpper || hasRank && (rank < s.RankLower || rank > s.RankUpper)) ||
			s.Claim == Points && (hasCount && count != len(s.Points) || len(s.Points) == 0 && smallPoint(s.Curve)) {
			t.Fatalf("%x proves, falsely: %s %s", data, s.Proved(), s.Conditional())
		}
	})
}
