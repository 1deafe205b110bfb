// Package layout_test holds the module to the import rules of
// docs/architecture.md, and to the Go names that it has released.
package layout_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/twocover/twocover/"

// eachImport visits the imports of the Go files in and below a folder, whatever
// their build tags, but not those of tests. It names the module's own packages
// as ./folder.
func eachImport(t *testing.T, folder string, visit func(file, imported string)) {
	root, files := os.DirFS("../.."), 0
	err := fs.WalkDir(root, folder, func(file string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(file) != ".go" || strings.HasSuffix(file, "_test.go") {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), "../../"+file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range parsed.Imports {
			visit(file, strings.Replace(strings.Trim(spec.Path.Value, "\"`"), module, "./", 1))
		}
		files++
		return nil
	})
	if err != nil || files == 0 {
		t.Fatalf("%s has %d Go files: %v", folder, files, err)
	}
}

func within(imported string, trees ...string) bool {
	return slices.ContainsFunc(trees, func(tree string) bool { return strings.HasPrefix(imported+"/", tree+"/") })
}

func TestInternalIsTheGroundFloor(t *testing.T) {
	eachImport(t, "internal", func(file, imported string) {
		if within(imported, "./prover", "./corpus", "./cache", "./verifier") {
			t.Errorf("%s imports %s", file, imported)
		}
	})
}

// What the verifier imports is what a referee has to trust.
func TestTheVerifierStandsAlone(t *testing.T) {
	for folder, allowed := range map[string][]string{
		"certificate":                {"github.com/fxamacker/cbor/v2"},
		"verifier":                   {"./certificate", "./verifier"},
		"verifier/internal/exact":    {"./certificate"},
		"verifier/internal/rational": {"./certificate", "./verifier/internal/exact"},
	} {
		eachImport(t, folder, func(file, imported string) {
			first, _, _ := strings.Cut(imported, "/")
			if imported == "C" || imported == "unsafe" || strings.Contains(first, ".") && !within(imported, allowed...) {
				t.Errorf("%s imports %s", file, imported)
			}
		})
	}
}
