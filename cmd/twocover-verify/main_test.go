package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"twocover-verify": main})
}

// TestScripts runs the transcripts in a folder that holds the test vectors.
// They may write "exits N ARGUMENT..." to run the verifier and check its status,
// and "join OUT FILE..." to lay files end to end.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join("..", "..", "verifier", "testdata", "vectors")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "join": join},
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if exit, ok := ts.Exec("twocover-verify", args[1:]...).(*exec.ExitError); ok {
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func join(ts *testscript.TestScript, _ bool, args []string) {
	var data []byte
	for _, file := range args[1:] {
		data = append(data, ts.ReadFile(file)...)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o666))
}

// The binary is static, and holds none of the prover's code.
func TestDependencies(t *testing.T) {
	list := exec.Command("go", "list", "-deps", "-f", "{{if or .CgoFiles (not .Standard)}}{{.ImportPath}}{{end}}", ".")
	list.Env = append(os.Environ(), "CGO_ENABLED=1")
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	got := strings.Fields(strings.ReplaceAll(string(out), "github.com/twocover/twocover/", ""))
	got = slices.DeleteFunc(got, func(name string) bool { return strings.HasPrefix(name, "verifier/internal/") })
	slices.Sort(got)
	want := []string{"certificate", "cmd/internal/textform", "cmd/internal/verdict", "cmd/twocover-verify",
		"github.com/fxamacker/cbor/v2", "github.com/x448/float16", "internal/version", "verifier"}
	if !slices.Equal(got, want) {
		t.Errorf("it is built from %v, want %v", got, want)
	}
}
