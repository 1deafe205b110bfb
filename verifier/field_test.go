package verifier

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
)

// Several checks share a kind, so the message shows which one a vector needs.
func TestFieldVectors(t *testing.T) {
	for _, r := range fieldRecipes() {
		if _, err := Verify(encoded(r.cert)); (err == nil) != (r.verdict == valid) || err != nil && !strings.Contains(err.Error(), r.message) {
			t.Errorf("%s: got %v, want %q", r.name, err, r.message)
		}
	}
}

func TestStatementsOverFields(t *testing.T) {
	for name, want := range map[string]string{
		"local-13":      "y^2 = -32*x^6 - 12*x^4 + 20*x^2 + 13 has no point over the completion at the place (13, a - 4), and so none over Q[a]/(a^2 - 3).",
		"local-real":    "at the place real (-8 < a < 0), and",
		"local-inert-2": "at the place (2), and",
		"not-monic":     "has no point over Q[a]/(3*a^2 + a - 5).",
	} {
		if s, err := Verify(fieldSampleData(name)); err != nil || !strings.Contains(s.Proved(), want) || len(s.Assumes) > 0 {
			t.Errorf("%s: %v, %s", name, err, s.Proved())
		}
	}
}

func imagesOf(places *certificate.Places) (images []*certificate.Image) {
	for i := range places.Real {
		images = append(images, &places.Real[i].Image)
	}
	for _, prime := range places.Primes {
		for i := range prime.Places {
			images = append(images, &prime.Places[i].Image)
		}
	}
	return images
}

// The prover lists only values that points take, so the verifier must miss none.
func TestEachValueOverAFieldDroppedInTurn(t *testing.T) {
	dropped := 0
	for _, sample := range fieldSamples[:len(fieldSamples)-2] { // the quartic fields are slow
		cert := fieldSample(sample[0])
		for _, image := range imagesOf(forgery{cert}.places()) {
			values := image.Values
			for i := range values {
				image.Values = slices.Delete(slices.Clone(values), i, i+1)
				if kind := kindOfVerdict(encoded(cert)); kind != string(kindImage) {
					t.Errorf("%s without the value %d of %v: %s", sample[0], values[i], values, kind)
				}
				dropped++
			}
			image.Values = values
		}
	}
	if dropped < 80 {
		t.Errorf("only %d values were dropped", dropped)
	}
}

func TestEachPrimeOfAFieldLeftOutInTurn(t *testing.T) {
	for _, name := range []string{"sqrt2", "split-2", "class-number-2", "not-monic", "index-6", "dedekind", "cube-root"} {
		cert := fieldSample(name)
		for i, prime := range cert.NoPoints.Places.Primes {
			for j := range prime.Places {
				cert.NoPoints.Places.Primes[i].Places = slices.Delete(slices.Clone(prime.Places), j, j+1)
				if kind := kindOfVerdict(encoded(cert)); kind != string(kindMissingPlace) {
					t.Errorf("%s without place %d above %v: %s", name, j, prime.P, kind)
				}
			}
			cert.NoPoints.Places.Primes[i] = prime
		}
	}
}

func TestNoWitnessMakesAProductIrreducible(t *testing.T) {
	c, r := unmetered(), rand.New(rand.NewPCG(7, 8))
	for range 40 {
		_, m := c.primitive(c.mulPoly(sparsePoly(r, 1+r.IntN(2), 3), sparsePoly(r, 1+r.IntN(2), 3)))
		m = c.scaled(m, fromInt(int64(m.lead().sign())))
		for n := range int64(40 * 40) {
			witness := certificate.Irreducibility{At: fromInt(n/40 - 10).big(), Cofactor: fromInt(n%40 - 5).big()}
			if rejection(func() { c.checkIrreducible(m, witness) }) == nil {
				t.Fatalf("%v passes with %v", m, witness)
			}
		}
	}
}

// Over a field of q elements there are (q^d − q)/d monic irreducible polynomials
// of prime degree d, and (q⁴ − q²)/4 of degree 4.
func TestIrreduciblePolynomialsOverF9AreCounted(t *testing.T) {
	k := &field{checker: unmetered(), modulus: zpoly(1, 0, 1), p: fromInt(3)}
	for degree, want := range map[int]int{2: 36, 3: 240, 4: 1620} {
		got := 0
		for n := range k.pow(fromInt(9), degree).small {
			var f fieldPoly
			for ; len(f) < degree; n /= 9 {
				f = append(f, k.ratio(poly{fromInt(n), fromInt(n / 3)}, one))
			}
			if k.isIrreducible(append(f, numberOne), fromInt(9).big()) {
				got++
			}
		}
		if got != want {
			t.Errorf("degree %d: %d irreducible polynomials, want %d", degree, got, want)
		}
	}
}

// Sparse polynomials make the degree fall by several steps at once.
func TestChainsOverAFieldStayShort(t *testing.T) {
	k, r := unmetered().newField(zpoly(-2, 0, 0, 1)), rand.New(rand.NewPCG(9, 10))
	sparse := func(degree int) fieldPoly {
		f := slices.Repeat(fieldPoly{numberZero}, degree+1)
		for _, i := range []int{0, r.IntN(degree), r.IntN(degree), degree} {
			f[i] = number{sparsePoly(r, 2, 3), one}
		}
		return f
	}
	for range 10 {
		for _, link := range k.chain(sparse(24), sparse(18)) {
			if words := link.next.lead().num.lead().words(); words > 4 { // Hadamard's bound is 42 rows of 5 bits
				t.Fatalf("a remainder of degree %d has coefficients of %d words", link.next.degree(), words)
			}
		}
	}
}

// smallFieldPoint searches x = ∞ and x = m + n·b for a value that every character
// takes for a square.
func smallFieldPoint(given certificate.Curve) bool {
	c := unmetered()
	k := c.newField(c.fieldPolynomial(given.Field))
	r := k.readEquation(given).r
	values := []number{r.at(r.evenDegree())}
	for n := range int64(9) {
		values = append(values, k.evaluate(r, number{poly{fromInt(n/3 - 1), fromInt(n%3 - 1)}.trim(), one}, numberOne))
	}
	return slices.ContainsFunc(values, func(u number) bool { return u.isZero() || k.characterCuts([]number{u})[0].values[0] == 0 })
}

func checkNotDeniedOverField(t *testing.T, data []byte) {
	s, err := Verify(data)
	if _, typed := errors.AsType[*Error](err); err != nil && !typed {
		t.Fatalf("the error %v has the type %T", err, err)
	}
	if s.Claim == NoPoints && len(s.Curve.Field) > 0 && smallFieldPoint(s.Curve) {
		t.Fatalf("%x proves, falsely: %s", data, s.Proved())
	}
}

func TestEachByteOverAFieldCorruptedInTurn(t *testing.T) {
	if !smallFieldPoint(fieldSample("selmer-even").Curve) {
		t.Fatal("the search misses a small point")
	}
	for _, name := range []string{"sqrt2", "local-13", "local-real", "local-inert-2", "local-inert-3", "split-2", "model", "point-with-h"} {
		good := fieldSampleData(name)
		for i := range good {
			for _, change := range []byte{1, 2, 0x20} {
				data := slices.Clone(good)
				data[i] ^= change
				checkNotDeniedOverField(t, data)
			}
		}
	}
}

func FuzzVerifyOverField(f *testing.F) {
	for _, v := range frozenVectors(f) {
		if strings.HasPrefix(v.name, "field-") && len(v.data) < 500 {
			f.Add(v.data)
		}
	}
	f.Fuzz(checkNotDeniedOverField)
}

func BenchmarkVerifyOverField(b *testing.B) {
	for _, name := range []string{"sqrt2", "class-number-2", "dedekind", "selmer-even", "selmer-biquadratic", "selmer-large-residues"} {
		b.Run(name, func(b *testing.B) { benchmarkVerify(b, fieldSampleData(name)) })
	}
}
