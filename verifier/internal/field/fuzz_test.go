package field_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/twocover/twocover/verifier"
	"github.com/twocover/twocover/verifier/internal/field"
)

func vectors(t testing.TB, pattern string) (all [][]byte) {
	paths, _ := filepath.Glob("../../testdata/vectors/field-" + pattern + ".cbor")
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, data)
	}
	return all
}

func checkNotDenied(t *testing.T, data []byte) {
	s, err := verifier.Verify(data)
	if _, typed := errors.AsType[*verifier.Error](err); err != nil && !typed {
		t.Fatalf("the error %v has the type %T", err, err)
	}
	if s.Claim == verifier.NoPoints && len(s.Curve.Field) > 0 && field.SmallPoint(s.Curve) {
		t.Fatalf("%x proves, falsely: %s", data, s.Proved())
	}
}

func TestEachByteOverAFieldCorruptedInTurn(t *testing.T) {
	if s, _ := verifier.Verify(vectors(t, "selmer-even")[0]); !field.SmallPoint(s.Curve) {
		t.Fatal("the search misses a small point")
	}
	for _, name := range []string{"sqrt2", "local-13", "local-real", "local-inert-2", "local-inert-3", "split-2", "model", "point-with-h"} {
		good := vectors(t, name)[0]
		for i := range good {
			for _, change := range []byte{1, 2, 0x20} {
				data := slices.Clone(good)
				data[i] ^= change
				checkNotDenied(t, data)
			}
		}
	}
}

func FuzzVerifyOverField(f *testing.F) {
	for _, data := range vectors(f, "*") {
		if len(data) < 500 {
			f.Add(data)
		}
	}
	f.Fuzz(checkNotDenied)
}
