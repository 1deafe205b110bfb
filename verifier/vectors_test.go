package verifier

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/testkit"
	"github.com/twocover/twocover/verifier/internal/exact"
)

var writeVectors = flag.Bool("vectors", false, "write the test vectors that are not on disk")

const vectorFolder = "testdata/vectors"

// A vector is a file in a folder of testdata, with its row of index.tsv.
type vector struct {
	name, verdict, about string
	data                 []byte
}

func frozenVectors(t testing.TB) []vector { return vectorsIn(t, vectorFolder) }

func vectorsIn(t testing.TB, folder string) (vectors []vector) {
	index := testkit.ReadFile(t, filepath.Join(folder, "index.tsv"))
	for _, row := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		fields := strings.Split(row, "\t")
		data, err := os.ReadFile(filepath.Join(folder, fields[0]))
		if err != nil || len(fields) != 3 {
			t.Fatalf("row %q: %v", row, err)
		}
		vectors = append(vectors, vector{strings.TrimSuffix(fields[0], ".cbor"), fields[1], fields[2], data})
	}
	if files, _ := filepath.Glob(filepath.Join(folder, "*.cbor")); len(vectors) == 0 || len(files) != len(vectors) {
		t.Fatalf("the index has %d rows for %d files", len(vectors), len(files))
	}
	return vectors
}

func frozenVector(t testing.TB, name string) []byte { return vectorIn(t, vectorFolder, name) }

func vectorIn(t testing.TB, folder, name string) []byte {
	return testkit.ReadFile(t, filepath.Join(folder, name+".cbor"))
}

func TestVectorsFollowTheirRecipes(t *testing.T) { checkRecipes(t, vectorFolder, recipes()) }

// The recipes show how each vector was made. A file never changes once written.
func checkRecipes(t *testing.T, folder string, recipes cookbook) {
	index := "file\tverdict\tdescription\n"
	for _, v := range recipes {
		index += fmt.Sprintf("%s.cbor\t%s\t%s\n", v.name, v.verdict, v.about)
		path := filepath.Join(folder, v.name+".cbor")
		if _, err := os.Stat(path); err != nil && *writeVectors {
			testkit.Must(t, os.WriteFile(path, v.data, 0o666))
		}
		if !bytes.Equal(vectorIn(t, folder, v.name), v.data) {
			t.Errorf("%s is no longer encoded as it was", v.name)
		}
	}
	if *writeVectors {
		testkit.Must(t, os.WriteFile(filepath.Join(folder, "index.tsv"), []byte(index), 0o666))
	}
}

func TestVectors(t *testing.T) { checkVerdicts(t, frozenVectors(t)) }

func checkVerdicts(t *testing.T, vectors []vector) {
	for _, v := range vectors {
		t.Run(v.name, func(t *testing.T) {
			if got := kindOfVerdict(v.data); got != v.verdict {
				_, err := Verify(v.data)
				t.Errorf("%s: the verdict is %s, want %s (%v)", v.about, got, v.verdict, err)
			}
			// The commands read a file as a sequence.
			item, err := certificate.NewReader(bytes.NewReader(v.data)).Next()
			if err == nil && v.verdict != "trailing-bytes" && !bytes.Equal(item, v.data) {
				t.Errorf("%s: a Reader turns it into %x", v.about, item)
			}
		})
	}
}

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
