// Package cmdline lets options stand anywhere on a command line, and completes
// them in shells.
package cmdline

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/internal/lists"
)

// optionShape matches what can only be meant as an option. "-x^6+3", "-7" and
// "-x" do not match.
var optionShape = regexp.MustCompile(`^(--[a-zA-Z][\w-]*|-[a-zA-Z][a-zA-Z][a-zA-Z-]*)(=|$)`)

// attachedJobs matches "-j4", as make takes it.
var attachedJobs = regexp.MustCompile(`^-j\d+$`)

// Arrange puts the words of a command line in the one order that urfave/cli
// reads: the command, its options, "--", and its arguments.
func Arrange(app *cli.App, args []string) ([]string, error) {
	options, words, err := splitArgs(allFlags(app.Commands), args)
	if err != nil {
		return nil, err
	}
	if len(words) > 0 && words[0] == "help" {
		options, words = [][]string{{"--help"}}, words[1:]
	}
	command := &cli.Command{Subcommands: app.Commands}
	path := []string{app.Name}
	for len(command.Subcommands) > 0 && len(words) > 0 {
		next := command.Command(words[0])
		if next == nil {
			return nil, exit.Usagef("there is no command %q; those of %s are %s", words[0], strings.Join(path, " "), commandNames(command))
		}
		command, path, words = next, append(path, words[0]), words[1:]
	}
	for _, option := range options {
		switch name := optionName(option[0]); name {
		case "help", "h":
			return append(path[1:], "--help"), nil
		case "version", "v":
			return []string{"--version"}, nil
		}
	}
	if len(command.Subcommands) > 0 {
		return nil, exit.Usagef("give a command: %s; see \"%s --help\"", commandNames(command), strings.Join(path, " "))
	}
	for _, option := range options {
		if name := optionName(option[0]); Find(command.Flags, name) == nil {
			return nil, unknownOption(strings.Join(path, " "), command, name)
		}
	}
	return slices.Concat(path[1:], slices.Concat(options...), []string{"--"}, words), nil
}

// splitArgs separates the options, each with its value, from the other words.
func splitArgs(flags []cli.Flag, args []string) (options [][]string, words []string, _ error) {
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			return options, append(words, args[i+1:]...), nil
		}
		flag := Find(flags, optionName(arg))
		switch {
		case attachedJobs.MatchString(arg):
			options = append(options, []string{"-j", arg[2:]})
		case !strings.HasPrefix(arg, "-") || flag == nil && !optionShape.MatchString(arg):
			words = append(words, arg)
		case !takesValue(flag) || strings.Contains(arg, "="):
			options = append(options, args[i:i+1])
		case i+1 == len(args):
			return nil, nil, exit.Usagef("%s needs a value", arg)
		default:
			options = append(options, args[i:i+2])
			i++
		}
	}
	return options, words, nil
}

func optionName(arg string) string {
	name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "=")
	return name
}

func takesValue(flag cli.Flag) bool {
	documented, ok := flag.(cli.DocGenerationFlag)
	return ok && documented.TakesValue()
}

// allFlags returns the flags of all commands, since an option may precede its
// command. So commands must agree on whether a name takes a value.
func allFlags(commands []*cli.Command) []cli.Flag {
	flags := []cli.Flag{cli.HelpFlag, cli.VersionFlag}
	for _, command := range commands {
		flags = slices.Concat(flags, command.Flags, allFlags(command.Subcommands))
	}
	return flags
}

// Find returns the flag of a name, or nil.
func Find(flags []cli.Flag, name string) cli.Flag {
	for _, flag := range flags {
		if isCalled(flag, name) {
			return flag
		}
	}
	return nil
}

// isCalled avoids Names where it can. That runs a regular expression, and the
// command asks hundreds of times as it starts.
func isCalled(flag cli.Flag, name string) bool {
	switch f := flag.(type) {
	case *cli.StringFlag:
		return f.Name == name || slices.Contains(f.Aliases, name)
	case *cli.BoolFlag:
		return f.Name == name || slices.Contains(f.Aliases, name)
	case *cli.IntFlag:
		return f.Name == name || slices.Contains(f.Aliases, name)
	}
	return slices.Contains(flag.Names(), name)
}

func commandNames(parent *cli.Command) string {
	names := lists.Map(parent.VisibleCommands(), func(command *cli.Command) string { return command.Name })
	return strings.Join(names, ", ")
}

func unknownOption(path string, command *cli.Command, name string) error {
	hint := fmt.Sprintf("see \"%s --help\"", path)
	if similar := cli.SuggestFlag(command.Flags, name, true); len(name) > 1 && strings.HasPrefix(similar, "--"+name[:2]) {
		hint = "did you mean " + similar + "?"
	}
	return exit.Usagef("%s has no option --%s; %s", command.Name, name, hint)
}

// Switch returns an option that takes no value.
func Switch(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// Path returns an option that names a file or a folder.
func Path(name, usage string, aliases ...string) cli.Flag {
	return &cli.StringFlag{Name: name, Aliases: aliases, Usage: usage, TakesFile: true}
}

// Open opens a file that the command line names, where - is standard input. That
// may be named twice, so only done closes the file.
func Open(path string) (_ *os.File, done func(), _ error) {
	if path == "-" {
		return os.Stdin, func() {}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, exit.Usage(err)
	}
	return file, func() { file.Close() }, nil
}
