// Mutate shows that each check matters. For each folder that it is given, it
// disables every rejection of the packages there and below in turn, and each
// alternative of its condition, and requires that one of their tests then fails.
//
// It builds the tests once, through go's -overlay, and changes no source file.
// "make mutation" runs it.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"go/build"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// quickTests are tried first, as they catch nearly every mutant.
const quickTests = "Vectors$"

var (
	files = flag.String("files", "", "mutate only the files whose paths match this `regexp`")
	list  = flag.Bool("list", false, "print the checks, and run no test")
)

func main() {
	flag.Parse()
	status := 0
	for _, folder := range flag.Args() {
		if err := mutate(folder); err != nil {
			fmt.Fprintf(os.Stderr, "mutate: %s: %v\n", folder, err)
			status = 1
		}
	}
	os.Exit(status)
}

func mutate(folder string) error {
	scratch, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	packages, err := packagesUnder(folder)
	if err != nil {
		return err
	}
	overlay, checks, err := writeOverlay(packages, scratch)
	if err != nil {
		return err
	}
	if *list {
		for _, check := range checks {
			fmt.Printf("%s: %s\n", check.position, strings.Join(strings.Fields(check.text), " "))
		}
		return nil
	}
	suites, err := buildTests(packages, overlay, scratch)
	if err != nil {
		return err
	}
	if err := run(suites, -1, "."); err != nil {
		return fmt.Errorf("the tests fail with every check in place: %w", err)
	}
	unnoticed := 0
	for n, check := range checks {
		if run(suites, n, quickTests) == nil && run(suites, n, ".") == nil {
			unnoticed++
			fmt.Printf("%s: no test needs %s\n", check.position, check.text)
		}
	}
	fmt.Printf("%s: a test fails without %d of its %d checks\n", folder, len(checks)-unnoticed, len(checks))
	if unnoticed > 0 || len(checks) == 0 {
		return errors.New("not every check is shown to matter")
	}
	return nil
}

func packagesUnder(folder string) (packages []*build.Package, err error) {
	err = filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		} else if entry.Name() == "testdata" {
			return fs.SkipDir
		}
		pkg, err := build.ImportDir(path, 0)
		if _, empty := errors.AsType[*build.NoGoError](err); empty {
			return nil
		}
		packages = append(packages, pkg)
		return err
	})
	return packages, err
}

// writeOverlay instruments the packages, and returns the file for go's -overlay.
func writeOverlay(packages []*build.Package, scratch string) (path string, checks []check, err error) {
	wanted, err := regexp.Compile(*files)
	if err != nil {
		return "", nil, err
	}
	sources := map[string][]byte{}
	for _, pkg := range packages {
		sources[filepath.Join(pkg.Dir, "switchboard.go")] = fmt.Appendf(nil, switchboard, pkg.Name)
		for _, name := range pkg.GoFiles {
			if file := filepath.Join(pkg.Dir, name); wanted.MatchString(file) {
				if sources[file], err = instrument(file, &checks); err != nil {
					return "", nil, err
				}
			}
		}
	}
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	for file, source := range sources {
		overlay.Replace[file] = filepath.Join(scratch, fmt.Sprint(len(overlay.Replace), ".go"))
		if err := os.WriteFile(overlay.Replace[file], source, 0o666); err != nil {
			return "", nil, err
		}
	}
	text, err := json.Marshal(overlay)
	if err != nil {
		return "", nil, err
	}
	path = filepath.Join(scratch, "overlay.json")
	return path, checks, os.WriteFile(path, text, 0o666)
}

// A suite is the compiled tests of the package in a folder.
type suite struct{ binary, folder string }

func buildTests(packages []*build.Package, overlay, scratch string) (suites []suite, err error) {
	for i, pkg := range packages {
		if len(pkg.TestGoFiles)+len(pkg.XTestGoFiles) == 0 {
			continue
		}
		folder, err := filepath.Abs(pkg.Dir)
		if err != nil {
			return nil, err
		}
		binary := filepath.Join(scratch, fmt.Sprint(i, ".test"))
		if out, err := exec.Command("go", "test", "-c", "-vet=off", "-overlay", overlay, "-o", binary, folder).CombinedOutput(); err != nil {
			return nil, fmt.Errorf("%w: %s", err, strings.TrimSpace(string(out)))
		}
		suites = append(suites, suite{binary, folder})
	}
	return suites, nil
}

// run returns the first failure of the tests, with one check disabled.
func run(suites []suite, disabled int, tests string) error {
	for _, s := range suites {
		test := exec.Command(s.binary, "-test.failfast", "-test.timeout=2m", "-test.run="+tests)
		test.Dir, test.Env = s.folder, append(os.Environ(), fmt.Sprint("TWOCOVER_DISABLED_CHECK=", disabled))
		if err := test.Run(); err != nil {
			return fmt.Errorf("%s: %w", s.folder, err)
		}
	}
	return nil
}
