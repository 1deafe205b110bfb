package scripts

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/testkit"
)

// need runs the script on a pretended machine that has only the given commands,
// and returns what it prints. Its apt-get and sudo only say how they were called.
func need(t *testing.T, uid string, commands string, things ...string) (string, error) {
	t.Helper()
	path := t.TempDir()
	for _, name := range []string{"mktemp", "rm", "env"} {
		real, err := exec.LookPath(name)
		if err == nil {
			err = os.Symlink(real, filepath.Join(path, name))
		}
		testkit.Must(t, err)
	}
	bodies := map[string]string{"id": "echo " + uid, "apt-get": `echo apt-get "$@"`, "sudo": `printf 'sudo '; exec "$@"`}
	for _, name := range strings.Fields("id " + commands) {
		testkit.Must(t, os.WriteFile(filepath.Join(path, name), []byte("#!/bin/sh\n"+bodies[name]+"\n"), 0o755))
	}
	command := exec.Command("./need", things...)
	command.Env = []string{"PATH=" + path}
	out, err := command.CombinedOutput()
	return string(out), err
}

func TestNeedInstallsGoOnlyIfThereIsNone(t *testing.T) {
	for commands, want := range map[string]bool{"apt-get": true, "apt-get go": false} {
		if got, err := need(t, "0", commands, "go"); err != nil || strings.Contains(got, "golang-go") != want {
			t.Errorf("with %s: got %q, %v", commands, got, err)
		}
	}
}

func TestNeed(t *testing.T) {
	const install = "apt-get -q -o DPkg::Lock::Timeout=300 install -y --no-install-recommends "
	for name, test := range map[string]struct {
		uid, commands, want string
		fails               bool
	}{
		"all present": {"0", "apt-get cc gp", "", false},
		"root":        {"0", "apt-get", "Installing: gcc libc6-dev libpari-dev pari-gp\napt-get -q update\n" + install + "gcc libc6-dev libpari-dev pari-gp\n", false},
		"a user":      {"1000", "apt-get sudo cc", "Installing: pari-gp\nsudo apt-get -q update\nsudo " + install + "pari-gp\n", false},
		"no sudo":     {"1000", "apt-get cc", "As root, run: apt-get update && apt-get install pari-gp\n", true},
		"not Debian":  {"0", "cc", "Install your system's equivalent of these Debian packages, and try again: pari-gp\n", true},
	} {
		if got, err := need(t, test.uid, test.commands, "cc", "pari", "gp"); got != test.want || (err != nil) != test.fails {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}
