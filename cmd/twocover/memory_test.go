package main

import (
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"
)

func TestABatchFitsItsAddressSpace(t *testing.T) {
	p := startProcess(t, exec.Command("sh", "-c", `ulimit -v 8000000 && exec twocover prove -j 8 --json --input - --cache "$0"`, t.TempDir()))
	for d := range 64 {
		fmt.Fprintf(p.stdin, "%d(2x^6+x+2)\n", d+1)
	}
	if output := p.answer(t, 0); strings.Count(output, `"outcome"`) != 64 {
		t.Errorf("the batch prints\n%s", output)
	}
}

func TestACurveThatNeedsMoreMemoryIsUndecided(t *testing.T) {
	t.Setenv("SLURM_MEM_PER_NODE", "24")
	dir := t.TempDir()
	// Each curve needs a stack of more than 16 MB.
	for command, hungry := range map[string]string{"prove": "3x^100+x+5*10^2000", "selmer": "x^256+3", "covers": "x^256+3"} {
		p := startOn(t, dir, command, "-q", "--search-height", "1", "--input", "-")
		io.WriteString(p.stdin, hungry+"\n2x^6+x+2\n")
		first, second, _ := strings.Cut(p.answer(t, 0), "\n")
		if !strings.Contains(first, `"undecided","cached":false`) || !strings.Contains(first, "out of memory") || strings.Contains(second, "undecided") || second == "" {
			t.Errorf("%s prints\n%s\n%s", command, first, second)
		}
	}
}
