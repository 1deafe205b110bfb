// Package testkit has the helpers that the tests of many packages share.
package testkit

import (
	"iter"
	"os"
	"testing"
)

// Must ends the test if there is an error.
func Must(t testing.TB, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

// ReadFile returns the contents of a file that must be there.
func ReadFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	Must(t, err)
	return data
}

// Long skips the test unless the long ones are asked for.
func Long(t testing.TB) {
	if t.Helper(); os.Getenv("TWOCOVER_LONG") != "1" {
		t.Skip("needs TWOCOVER_LONG=1")
	}
}

// UpTo yields 0, 1, …, n − 1.
func UpTo(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ {
		}
	}
}
