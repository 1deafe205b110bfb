package verifier

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
)

var writeVectors = flag.Bool("vectors", false, "write the test vectors that are not on disk")

const vectorFolder = "testdata/vectors"

// A vector is a file of testdata/vectors, with its row of index.tsv.
type vector struct {
	name, verdict, about string
	data                 []byte
}

func frozenVectors(t testing.TB) (vectors []vector) {
	index, err := os.ReadFile(filepath.Join(vectorFolder, "index.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		fields := strings.Split(row, "\t")
		data, err := os.ReadFile(filepath.Join(vectorFolder, fields[0]))
		if err != nil || len(fields) != 3 {
			t.Fatalf("row %q: %v", row, err)
		}
		vectors = append(vectors, vector{strings.TrimSuffix(fields[0], ".cbor"), fields[1], fields[2], data})
	}
	if files, _ := filepath.Glob(filepath.Join(vectorFolder, "*.cbor")); len(vectors) < 80 || len(files) != len(vectors) {
		t.Fatalf("the index has %d rows for %d files", len(vectors), len(files))
	}
	return vectors
}

func frozenVector(t testing.TB, name string) []byte {
	data, err := os.ReadFile(filepath.Join(vectorFolder, name+".cbor"))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// The recipes show how each vector was made. A file never changes once written.
func TestVectorsFollowTheirRecipes(t *testing.T) {
	index := "file\tverdict\tdescription\n"
	for _, v := range recipes() {
		index += fmt.Sprintf("%s.cbor\t%s\t%s\n", v.name, v.verdict, v.about)
		path := filepath.Join(vectorFolder, v.name+".cbor")
		if _, err := os.Stat(path); err != nil && *writeVectors {
			if err := os.WriteFile(path, v.data, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if !bytes.Equal(frozenVector(t, v.name), v.data) {
			t.Errorf("%s is no longer encoded as it was", v.name)
		}
	}
	if *writeVectors {
		if err := os.WriteFile(filepath.Join(vectorFolder, "index.tsv"), []byte(index), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestVectors(t *testing.T) {
	for _, v := range frozenVectors(t) {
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
