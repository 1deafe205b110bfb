package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"twocover": main})
}

// TestScripts runs the transcripts, each with an empty cache of its own. They
// may write "status N COMMAND..." to run a command that must exit with status N,
// and "cmp-but-cached A B" to compare JSON apart from its field "cached".
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("TWOCOVER_CACHE", filepath.Join(env.WorkDir, ".cache"))
			testdata, err := filepath.Abs("testdata")
			env.Setenv("TESTDATA", testdata)
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus, "cmp-but-cached": compareButCached},
	})
}

func expectStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N COMMAND...")
	}
	status, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func butCached(output string) string {
	return strings.ReplaceAll(output, `"cached":true`, `"cached":false`)
}

func compareButCached(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: cmp-but-cached FILE FILE")
	}
	if a, b := butCached(ts.ReadFile(args[0])), butCached(ts.ReadFile(args[1])); a != b || a == "" {
		ts.Fatalf("the outputs differ, or are empty:\n%s\n%s", a, b)
	}
}
