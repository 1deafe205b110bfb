package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/cmdline"
)

func TestArrange(t *testing.T) {
	for line, want := range map[string]string{
		"prove -x^6+3 --json":                 "prove --json -- -x^6+3",
		"--jobs 2 prove -o -f -7*x^5-1":       "prove --jobs 2 -o -f -- -7*x^5-1",
		"--cache prove cache --json get -a*x": "cache get --cache prove --json -- -a*x",
		"prove x^5+1 --twists -5..5":          "prove --twists -5..5 -- x^5+1",
		"prove -y^2=x^5+1 -o=c":               "prove -o=c -- -y^2=x^5+1",
		"prove -j4 x^5+1":                     "prove -j 4 -- x^5+1",
		"prove --x^5+1":                       "prove -- --x^5+1",
		"verify - help -- --json":             "verify -- - help --json",
		"help cache get":                      "cache get --help",
		"prove x^5+1 -h":                      "prove --help",
	} {
		got, err := cmdline.Arrange(newApp(), strings.Fields(line))
		if err != nil || !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s: got %q, %v", line, got, err)
		}
	}
}

// An option may precede its command, so commands must agree on which take a value.
func TestCommandsHaveExamplesAndAgreeOnOptions(t *testing.T) {
	takesValue := map[string]bool{}
	for commands := newApp().Commands; len(commands) > 0; commands = append(commands[1:], commands[0].Subcommands...) {
		if _, example, _ := strings.Cut(commands[0].Description, "Example"); !strings.Contains(example, commands[0].Name) {
			t.Errorf("the help of %s has no example", commands[0].Name)
		}
		for _, flag := range commands[0].Flags {
			takes := flag.(cli.DocGenerationFlag).TakesValue()
			for _, name := range flag.Names() {
				if took, seen := takesValue[name]; seen && took != takes {
					t.Errorf("--%s takes a value in one command and none in another", name)
				}
				takesValue[name] = takes
			}
		}
	}
}
