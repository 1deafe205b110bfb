// Mutate shows that each check matters. For each package folder that it is
// given, it disables every rejection in turn, and each alternative of its
// condition, and requires that one of the package's tests then fails.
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
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// quickTests are tried first, as they catch nearly every mutant.
const quickTests = "Vectors$"

var files = flag.String("files", "*", "mutate only the files whose names match this `pattern`")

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
	binary := filepath.Join(scratch, "test")
	checks, err := buildTests(folder, scratch, binary)
	if err != nil {
		return err
	}
	run := func(disabled int, tests string) error {
		test := exec.Command(binary, "-test.failfast", "-test.timeout=2m", "-test.run="+tests)
		test.Dir, test.Env = folder, append(os.Environ(), fmt.Sprint("TWOCOVER_DISABLED_CHECK=", disabled))
		return test.Run()
	}
	if err := run(-1, "."); err != nil {
		return fmt.Errorf("the tests fail with every check in place: %w", err)
	}
	unnoticed := 0
	for n, check := range checks {
		if run(n, quickTests) == nil && run(n, ".") == nil {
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

// buildTests compiles the tests of the instrumented package.
func buildTests(folder, scratch, binary string) (checks []check, err error) {
	pkg, err := build.ImportDir(folder, 0)
	if err != nil {
		return nil, err
	}
	sources := map[string][]byte{"switchboard.go": fmt.Appendf(nil, switchboard, pkg.Name)}
	for _, name := range pkg.GoFiles {
		if match, _ := filepath.Match(*files, name); !match {
			continue
		}
		if sources[name], err = instrument(filepath.Join(folder, name), &checks); err != nil {
			return nil, err
		}
	}
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	for name, source := range sources {
		overlay.Replace[name] = filepath.Join(scratch, name)
		if err := os.WriteFile(overlay.Replace[name], source, 0o666); err != nil {
			return nil, err
		}
	}
	text, err := json.Marshal(overlay)
	if err != nil {
		return nil, err
	}
	overlayPath := filepath.Join(scratch, "overlay.json")
	if err := os.WriteFile(overlayPath, text, 0o666); err != nil {
		return nil, err
	}
	compile := exec.Command("go", "test", "-c", "-vet=off", "-overlay", overlayPath, "-o", binary)
	compile.Dir = folder
	if out, err := compile.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w: %s", err, strings.TrimSpace(string(out)))
	}
	return checks, nil
}
