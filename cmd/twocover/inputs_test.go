package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// An inputCase is a line of corpus/data/inputs.jsonl.
type inputCase struct {
	Kind string
	Args []string
	File string
	// Right is "refused", or has some fields of each result.
	Right     json.RawMessage
	OrRefused bool `json:"or_refused"`
}

func TestInputsAsUsersHaveThem(t *testing.T) {
	content, err := os.ReadFile("../../corpus/data/inputs.jsonl")
	lines := slices.Collect(bytes.Lines(content))
	if err != nil || len(lines) < 25 {
		t.Fatalf("%d cases: %v", len(lines), err)
	}
	for _, line := range lines {
		var c inputCase
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		t.Run(c.Kind, c.check)
	}
}

func (c inputCase) check(t *testing.T) {
	if at := slices.Index(c.Args, "FILE"); at >= 0 {
		c.Args[at] = filepath.Join(t.TempDir(), "input")
		if err := os.WriteFile(c.Args[at], []byte(c.File), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var stderr strings.Builder
	command := exec.Command("twocover", append(c.Args, "--json", "--no-cache")...)
	command.Stderr = &stderr
	out, err := command.Output()
	isRefused := command.ProcessState.ExitCode() == 2 && !bytes.Contains(out, []byte(`"curve"`))
	if mustRefuse := string(c.Right) == `"refused"`; mustRefuse || c.OrRefused && isRefused {
		if !isRefused {
			t.Errorf("%q is not refused: %s", c.Args, out)
		}
		return
	}
	var want []map[string]json.RawMessage
	results := slices.Collect(bytes.Lines(out))
	if errWant := json.Unmarshal(c.Right, &want); err != nil || errWant != nil || len(results) != len(want) {
		t.Fatalf("%q: %v, %v\n%s%s", c.Args, err, errWant, out, &stderr)
	}
	for i, result := range results {
		var got map[string]json.RawMessage
		if err := json.Unmarshal(result, &got); err != nil {
			t.Fatal(err)
		}
		for name, value := range want[i] {
			if !bytes.Equal(got[name], value) {
				t.Errorf("%q: %s is not %s in %s", c.Args, name, value, result)
			}
		}
	}
}
