package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/twocover/twocover/internal/testkit"
)

func TestAFailureLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "c.cbor")
	testkit.Must(t, Write(path, []byte("old")))
	failure := errors.New("failure")
	err := WriteFunc(path, func(w io.Writer) error {
		w.Write(make([]byte, 1<<16))
		return failure
	})
	data, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if err != failure || string(data) != "old" || len(entries) != 1 {
		t.Errorf("error %v, %d bytes in the file, %d files", err, len(data), len(entries))
	}
}

func TestALinkAndAModeAreKept(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	testkit.Must(t, errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), Write(link, []byte("new"))))
	data, _ := os.ReadFile(target)
	if info, _ := os.Stat(target); string(data) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the target holds %q, with mode %v", data, info.Mode())
	}
}
