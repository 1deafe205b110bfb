// Twocover decides whether hyperelliptic curves have rational points, by
// two-cover descent. docs/commands.md describes its commands.
package main

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/internal/store"
	"github.com/twocover/twocover/internal/version"
)

// commands holds a constructor for each command. The file that defines one adds
// it in an init function, with register.
var commands []func() *cli.Command

// register adds a command, which gets the common flags besides its own.
func register(command func() *cli.Command) { commands = append(commands, command) }

// helpOrder is the order of the commands in the help.
var helpOrder = []string{"prove", "selmer", "covers", "genus1", "verify", "show", "cache", "census", "merge", "completion"}

func main() {
	store.Isolate()
	ctx := watchSignals()
	exit(ctx, execute(ctx, os.Args[1:]))
}

func execute(ctx context.Context, args []string) error {
	app := newApp()
	args, err := arrange(app, args)
	if err != nil {
		return err
	}
	return app.RunContext(ctx, append([]string{app.Name}, args...))
}

func newApp() *cli.App {
	app := &cli.App{
		Name:      "twocover",
		Usage:     "decide whether y² = f(x) has rational points, with a certificate",
		UsageText: "twocover COMMAND [options] [arguments]",
		Description: "Options may stand anywhere. \"twocover help COMMAND\" lists them.\n\n" +
			"Example:\n" +
			"   twocover prove 'y^2 = 2x^6 + x + 2' -o c.cbor\n" +
			"   twocover verify c.cbor",
		Version:                   version.String(),
		DisableSliceFlagSeparator: true,
		OnUsageError:              onUsageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // exit does that
	}
	for _, command := range commands {
		app.Commands = append(app.Commands, complete(command()))
	}
	slices.SortStableFunc(app.Commands, func(a, b *cli.Command) int {
		return slices.Index(helpOrder, a.Name) - slices.Index(helpOrder, b.Name)
	})
	return app
}

// complete gives a command and its subcommands what all have in common.
func complete(command *cli.Command) *cli.Command {
	command.OnUsageError = onUsageError
	command.HideHelpCommand = true // an argument may be a file named "help"
	for _, sub := range command.Subcommands {
		complete(sub)
	}
	if len(command.Subcommands) == 0 {
		for _, flag := range commonFlags() {
			if findFlag(command.Flags, flag.Names()[0]) == nil {
				command.Flags = append(command.Flags, flag)
			}
		}
	}
	return command
}

func onUsageError(c *cli.Context, err error, _ bool) error {
	return usagef("%v; see \"%s --help\"", err, c.Command.HelpName)
}

func init() {
	cli.VersionPrinter = func(c *cli.Context) { fmt.Fprintln(c.App.Writer, c.App.Name, c.App.Version) }
}
