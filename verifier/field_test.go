package verifier

import (
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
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
				if kind := kindOfVerdict(encoded(cert)); kind != string(exact.KindImage) {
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
				if kind := kindOfVerdict(encoded(cert)); kind != string(exact.KindMissingPlace) {
					t.Errorf("%s without place %d above %v: %s", name, j, prime.P, kind)
				}
			}
			cert.NoPoints.Places.Primes[i] = prime
		}
	}
}

func BenchmarkVerifyOverField(b *testing.B) {
	for _, name := range []string{"sqrt2", "class-number-2", "dedekind", "selmer-even", "selmer-biquadratic", "selmer-large-residues"} {
		b.Run(name, func(b *testing.B) { benchmarkVerify(b, fieldSampleData(name)) })
	}
}
