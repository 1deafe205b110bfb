package scripts

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// checksum is that of a go.sum line.
func checksum(files map[string]string) string {
	list := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		fmt.Fprintf(list, "%x  %s\n", sha256.Sum256([]byte(files[name])), name)
	}
	return "h1:" + base64.StdEncoding.EncodeToString(list.Sum(nil))
}

// checkout makes a project that needs the given Go and pins go1.99.1, with a proxy
// in a folder beside it. The toolchain there is a script that prints served. The
// function that it returns runs scripts/go.
func checkout(t *testing.T, least, served string) func(env string, args ...string) (string, error) {
	version := "v0.0.1-go1.99.1." + runtime.GOOS + "-" + runtime.GOARCH
	toolchain := func(word string) map[string]string {
		top := "golang.org/toolchain@" + version
		return map[string]string{top + "/bin/go": "#!/bin/sh\necho " + word + ` "$@"`, top + "/pkg/tool/compile": ""}
	}
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for name, text := range toolchain(served) {
		file, _ := w.Create(name)
		fmt.Fprint(file, text)
	}
	script, err := os.ReadFile("go")
	if err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	const mod = "module golang.org/toolchain\n"
	root, proxy := filepath.Join(t.TempDir(), "a project"), "../proxy/golang.org/toolchain/@v/"+version
	for name, text := range map[string]string{
		"go.mod": "module example\n\ngo " + least + "\n", "scripts/go": string(script), "scripts/need": "#!/bin/sh\n",
		"scripts/toolchain.sum": fmt.Sprintf("golang.org/toolchain %s %s\ngolang.org/toolchain %[1]s/go.mod %[3]s\n",
			version, checksum(toolchain("fetched")), checksum(map[string]string{"go.mod": mod})),
		proxy + ".zip": archive.String(), proxy + ".mod": mod, proxy + ".info": `{"Version":"` + version + `"}`,
	} {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil || os.WriteFile(path, []byte(text), 0o777) != nil {
			t.Fatalf("cannot write %s: %v", path, err)
		}
	}
	return func(env string, args ...string) (string, error) {
		command := exec.Command(filepath.Join(root, "scripts/go"), args...)
		command.Env = append(os.Environ(), "GOTOOLCHAIN=local", "GOSUMDB=off", "XDG_CACHE_HOME="+root, "GOPROXY=file://"+filepath.Dir(root)+"/proxy", env)
		out, err := command.CombinedOutput()
		return string(out), err
	}
}

func TestGo(t *testing.T) {
	const online, offline = "", "GOPROXY=off"
	type step struct {
		env, argument, want string
		fails               bool
	}
	for name, test := range map[string]struct {
		least, served string
		steps         []step
	}{
		"new enough": {"1.21.0", "fetched", []step{{offline, "--ready", "", false}, {offline, "version", "go version go1.", false}}},
		"too old": {"1.99.0", "fetched", []step{
			{online, "--ready", "", true}, {offline, "version", "could not fetch go1.99.1", true},
			{online, "version", "fetched version", false}, {offline, "--ready", "", false}, {offline, "vet", "fetched vet", false},
		}},
		"altered": {"1.99.0", "altered", []step{{online, "version", "checksum mismatch", true}, {online, "--ready", "", true}}},
	} {
		run := checkout(t, test.least, test.served)
		for _, s := range test.steps {
			if got, err := run(s.env, s.argument); !strings.Contains(got, s.want) || (err != nil) != s.fails {
				t.Errorf("%s, %+v: got %q, %v", name, s, got, err)
			}
		}
	}
}
