package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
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
		got, err := arrange(newApp(), strings.Fields(line))
		if err != nil || !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s: got %q, %v", line, got, err)
		}
	}
}

func TestCommandsAgreeOnWhichOptionsTakeValues(t *testing.T) {
	flags := allFlags(newApp().Commands)
	for _, flag := range flags {
		for _, name := range flag.Names() {
			if takesValue(flag) != takesValue(findFlag(flags, name)) {
				t.Errorf("--%s takes a value in one command and none in another", name)
			}
		}
	}
}

func TestEachCommandHasAnExample(t *testing.T) {
	var visit func([]*cli.Command)
	visit = func(commands []*cli.Command) {
		for _, command := range commands {
			if _, example, _ := strings.Cut(command.Description, "Example"); !strings.Contains(example, command.Name) {
				t.Errorf("the help of %s has no example", command.Name)
			}
			visit(command.Subcommands)
		}
	}
	visit(newApp().Commands)
}
