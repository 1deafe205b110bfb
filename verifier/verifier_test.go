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
	"github.com/twocover/twocover/verifier/internal/rational"
)

func TestStatements(t *testing.T) {
	const span = "the generators span A(2,S)"
	const cubic = "If a point of y^2 = x^3 - x over Q has its class in the span of the certificate's 4 generators, " +
		"then that class is in a list of 4, of which 1 comes from a known point."
	for _, want := range []struct {
		vector                            string
		claim                             Claim
		curve, place, proved, conditional string
		assumes                           []string
	}{
		{"sextic", NoPoints, "2*x^6 + x + 2", "", "y^2 = 2*x^6 + x + 2 has no point over Q.", "", nil},
		{"local-real", NoPoints, "-x^4 - 1", "real", "y^2 = -x^4 - 1 has no point over R, and so none over Q.", "", nil},
		{"local-3", NoPoints, "3*x^4 + 3", "3", "y^2 = 3*x^4 + 3 has no point over Q_3, and so none over Q.", "", nil},
		{"point", Point, "x^3 - 2", "", "y^2 = x^3 - 2 has the point (129/100, 383/1000) over Q.", "", nil},
		{"infinity-with-h", Point, "[x^5 - x,x^3 + 1]", "", "y^2 + (x^3 + 1)*y = x^5 - x has the point (1 : -1 : 0) over Q.", "", nil},
		{"infinity-pole", Point, "[-x^8 + x^4 + 1,2*x^4]", "", "y^2 + (2*x^4)*y = -x^8 + x^4 + 1 has a point at infinity over Q.", "", nil},
		{"infinity-cancelling", Point, "[-x^4 + x^3 + 1,2*x^2]", "", "y^2 + (2*x^2)*y = -x^4 + x^3 + 1 has the point (1 : -1 : 0) over Q.", "", nil},
		{"infinity-pole-field", Point, "[-x^8 + x^4 + 1,2*x^4]", "", "y^2 + (2*x^4)*y = -x^8 + x^4 + 1 has a point at infinity over Q[a]/(a^2 - 2).", "", nil},
		{"selmer", Selmer, "x^3 - x", "", cubic, "which is the prover's word under GRH and was not checked, then the fake 2-Selmer set has at most 4 classes", []string{"GRH", span}},
		{"selmer-certified", Selmer, "x^3 - x", "", cubic, "which is the prover's word and was not checked", []string{span}},
		{"selmer-empty", Selmer, "2*x^6 + x + 2", "", "No point of y^2 = 2*x^6 + x + 2 over Q has its class in the span of the certificate's 1 generator.",
			"was not checked, then the fake 2-Selmer set is empty", []string{"GRH", span}},
	} {
		s, err := Verify(frozenVector(t, want.vector))
		if err != nil || s.Claim != want.claim || s.CurveText() != want.curve || s.Place != want.place || s.Proved() != want.proved ||
			!strings.Contains(s.Conditional(), want.conditional) || (s.Conditional() == "") != (want.assumes == nil) || !slices.Equal(s.Assumes, want.assumes) {
			t.Errorf("%s: %v\n%+v\n%s\n%s", want.vector, err, s, s.Proved(), s.Conditional())
		}
	}
}

func TestErrorNamesThePlaceAndTheClaim(t *testing.T) {
	s, err := Verify(frozenVector(t, "value-dropped-factored"))
	want := Error{"image", NoPoints, "x^4 + 3*x^2 + 2", "12479", "a point has the value 1, which is not listed"}
	if e, ok := errors.AsType[*Error](err); !ok || *e != want || s.Claim != "" || s.Proved() != "" {
		t.Errorf("got %#v, with the statement %+v", err, s)
	}
}

func TestVastWorkIsRefusedByName(t *testing.T) {
	for name, limit := range map[string]string{"vast-model": "limit on verifier work", "vast-depth": "limit on verifier memory", "degree-257": "limit of 256"} {
		if _, err := Verify(frozenVector(t, name)); err == nil || !strings.Contains(err.Error(), limit) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestPrimePastTheLimit(t *testing.T) {
	p := new(big.Int).Lsh(big.NewInt(1), certificate.MaxPrimeBits)
	if e := exact.Try(func() { unmetered().CheckPrime(p, nil) }); e == nil || e.Kind != exact.KindLimit {
		t.Errorf("got %v", e)
	}
}

// thousandDigits is the sextic under x → (x + b)/(x + b + 1), which has
// coefficients of 1,000 digits, with the model that leads back.
func thousandDigits() *certificate.Certificate {
	c, cert := unmetered(), sexticProof()
	b := c.Pow(exact.FromInt(10), 167)
	number := func(a exact.Integer) certificate.Number { return wire(exact.Poly{a})[0] }
	cert.Curve.F = wire(rational.Model(c, exact.RatPoly{Num: sextic, Den: exact.One}, &certificate.Model{A: number(exact.One), B: number(b), C: number(exact.One), D: number(c.Add(b, exact.One)), Scale: number(exact.One)}))
	cert.NoPoints.Model = &certificate.Model{A: number(c.Add(b, exact.One)), B: number(b.Neg()), C: number(exact.One.Neg()), D: number(exact.One), Scale: number(exact.One)}
	return cert
}

// denseNegative is minus a sum of two squares, with coefficients of 1,000 digits.
func denseNegative(genus int) *certificate.Certificate {
	c, r, g := unmetered(), rand.New(rand.NewPCG(5, 1)), exact.Poly{}
	for range 2 {
		f := make(exact.Poly, genus+2)
		for i := range f {
			f[i] = c.Pow(exact.FromInt(r.Int64N(1<<56)+1<<61), 27)
			if r.IntN(2) == 0 {
				f[i] = f[i].Neg()
			}
		}
		g = c.AddPoly(g, c.MulPoly(f, f.Each(c.Mul, exact.One.Neg())))
	}
	return noRealPoints(g)
}

// Real work is far within the limit: here, within a fifth of it.
func TestRealWorkIsWithinTheLimit(t *testing.T) {
	c := unmetered()
	large := c.Pow(exact.FromInt(2), 3322)
	// The roots of this curve are 2¹⁶⁶¹ apart 2-adically, so its discs go that deep.
	deep := c.AddPoly(exact.PolyOf(0, 0, 7, 0, 0, 0, 3), exact.Poly{c.Mul(large, exact.FromInt(-3))})
	for name, cert := range map[string]*certificate.Certificate{
		"genus 50": genus50Proof(), "1,000 digits": thousandDigits(), "deep discs": draftNoPoints(deep, nil, 0, 2),
		"genus 50 at 69991": draftNoPoints(c.FromPoly(genus50Proof().Curve.F).Num, nil, 69991),
		"dense genus 10":    denseNegative(10), "dense genus 50": denseNegative(50),
	} {
		checker := exact.NewChecker(len(encoded(cert)))
		checker.Work /= 5
		if e := exact.Try(func() { check(checker, cert) }); e != nil && (e.Kind == exact.KindLimit || e.Kind == exact.KindInterval) {
			t.Errorf("%s: %v", name, e)
		}
	}
	if kind := kindOfVerdict(encoded(thousandDigits())); kind != "valid" {
		t.Errorf("1,000 digits: %s", kind)
	}
}

// smallPoint searches y² + hy = f over Q for a point of small height.
func smallPoint(given certificate.Curve) bool {
	c := unmetered()
	r := rational.ReadCurve(c, given).R
	for den := range int64(7) {
		for num := int64(-6); num <= 6; num++ {
			x, z := exact.FromInt(num), exact.FromInt(den)
			value := c.Mul(c.Eval(r.Num, x, z), c.Pow(z, r.Num.Degree()%2))
			if c.GCD(x, z) == exact.One && c.IsSquare(c.Mul(value, r.Den)) {
				return true
			}
		}
	}
	return false
}

func checkNotDenied(t *testing.T, data []byte) (accepted bool) {
	s, err := Verify(data)
	if _, typed := errors.AsType[*Error](err); err != nil && !typed {
		t.Fatalf("the error %v has the type %T", err, err)
	}
	if err == nil && s.Claim == NoPoints && len(s.Curve.Field) == 0 && smallPoint(s.Curve) {
		t.Fatalf("%x proves, falsely: %s", data, s.Proved())
	}
	return err == nil
}

func TestEachByteCorruptedInTurn(t *testing.T) {
	for _, name := range []string{"sextic", "quartic", "root", "local-3", "factored", "step", "model", "selmer", "point-with-h"} {
		good, accepted := frozenVector(t, name), 0
		for i := range good {
			for _, change := range []byte{1, 2, 7, 0x20, 0x80} {
				data := slices.Clone(good)
				if data[i] ^= change; checkNotDenied(t, data) {
					accepted++
				}
			}
		}
		if accepted > len(good)*5/4 { // a sample can move, and a nearby curve can be void too
			t.Errorf("%s: %d corruptions of %d bytes were accepted", name, accepted, len(good))
		}
	}
}

func FuzzVerify(f *testing.F) {
	for _, v := range frozenVectors(f) {
		if v.verdict != string(exact.KindLimit) && v.name != "genus-50" {
			f.Add(v.data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkNotDenied(t, data) })
}

// FuzzHonestProof gives any quartic or sextic the best local data there are.
func FuzzHonestProof(f *testing.F) {
	f.Add([]byte{2, 1, 0, 0, 0, 0, 2}, []byte{251, 0, 0, 0, 4, 254})
	f.Add([]byte{222, 0, 0, 0, 2}, []byte{253, 0, 255})
	f.Add([]byte{1, 1, 0, 0, 1}, []byte{0, 1})
	signed := func(data []byte) (f exact.Poly) {
		for _, b := range data[:min(len(data), 7)] {
			f = append(f, exact.FromInt(int64(int8(b))))
		}
		return f.Trim()
	}
	f.Fuzz(func(t *testing.T, curve, element []byte) {
		c, g, l := unmetered(), signed(curve), signed(element)
		if g.Degree() < 3 || len(l) >= len(g) || !c.Squarefree(g) || c.Euclid(g, l) == nil {
			return
		}
		places, n := []int64{0, 2}, c.Mul(g.Lead(), c.Resultant(c.Euclid(g, l)))
		for p := int64(3); p < 300; p++ {
			if c.SmallPrime(exact.FromInt(p)) && c.Mod(n, exact.FromInt(p)) == exact.Zero {
				places = append(places, p)
			}
		}
		checkNotDenied(t, encoded(draftNoPoints(g, []exact.Poly{l}, places...)))
	})
}

// BenchmarkVerify includes decoding. Its work/op is the meter's count, which is
// meant to be near ns/op.
func BenchmarkVerify(b *testing.B) {
	for _, name := range []string{"point", "sextic", "extra-primes", "selmer", "large-prime", "genus-50", "vast-model", "vast-depth"} {
		b.Run(name, func(b *testing.B) { benchmarkVerify(b, frozenVector(b, name)) })
	}
	b.Run("1000-digits", func(b *testing.B) { benchmarkVerify(b, encoded(thousandDigits())) })
}

func benchmarkVerify(b *testing.B, data []byte) {
	b.ReportAllocs()
	for b.Loop() {
		Verify(data)
	}
	cert, err := certificate.Decode(data)
	if err != nil {
		b.Fatal(err)
	}
	c := exact.NewChecker(len(data))
	exact.Try(func() { check(c, cert) })
	b.ReportMetric(float64(exact.NewChecker(len(data)).Work-c.Work), "work/op")
	b.ReportMetric(float64(len(data)), "bytes")
}
