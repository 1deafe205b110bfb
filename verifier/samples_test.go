package verifier

import (
	"bytes"
	"io"
	"path/filepath"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/testkit"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// frozenSamples reads a sequence of version 1 certificates from the prover. The
// height files are for the first curves of corpus/data/bench.
func frozenSamples(t testing.TB, name string) (samples [][]byte) {
	data := testkit.ReadFile(t, filepath.Join("testdata", "samples", name+".cbor"))
	for r := certificate.NewReader(bytes.NewReader(data)); ; {
		sample, err := r.Next()
		if err == io.EOF {
			return samples
		} else if err != nil {
			t.Fatal(err)
		}
		samples = append(samples, sample)
	}
}

// Every release must accept these files, as they are. Each needs less than a
// tenth of the work that it is allowed.
func TestVersion1Samples(t *testing.T) {
	for name, want := range map[string]int{"assorted": 17, "height-3": 40, "height-10": 40, "height-100": 15} {
		samples := frozenSamples(t, name)
		if len(samples) != want {
			t.Errorf("%s has %d certificates, want %d", name, len(samples), want)
		}
		for i, data := range samples {
			cert, err := certificate.Decode(data)
			if err != nil {
				t.Fatalf("%s, certificate %d: %v", name, i+1, err)
			}
			c := exact.NewChecker(len(data))
			c.Work /= 10
			if e := exact.Try(func() { check(c, cert) }); e != nil {
				t.Errorf("%s, certificate %d: %v", name, i+1, e)
			}
		}
	}
}

// BenchmarkSamples gives the mean time to decode and verify one certificate.
func BenchmarkSamples(b *testing.B) {
	for _, name := range []string{"height-3", "height-10", "height-100"} {
		b.Run(name, func(b *testing.B) {
			samples := frozenSamples(b, name)
			for i := 0; b.Loop(); i++ {
				Verify(samples[i%len(samples)])
			}
		})
	}
}
