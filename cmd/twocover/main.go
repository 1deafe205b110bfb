// Twocover decides whether hyperelliptic curves have rational points, lists them,
// and bounds the ranks of their Jacobians. docs/commands.md describes its commands.
package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/census"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/shard"
	"github.com/twocover/twocover/internal/store"
	"github.com/twocover/twocover/internal/version"
)

func main() {
	store.Isolate()
	ctx := exit.WatchSignals()
	exit.With(ctx, execute(ctx, os.Args[1:]))
}

func execute(ctx context.Context, args []string) error {
	app := newApp()
	args, err := cmdline.Arrange(app, args)
	if err != nil {
		return err
	}
	return app.RunContext(ctx, append([]string{app.Name}, args...))
}

func newApp() *cli.App {
	app := &cli.App{
		Name:      "twocover",
		Usage:     "find the rational points of y² = f(x) and the rank of its Jacobian, with certificates",
		UsageText: "twocover COMMAND [options] [arguments]",
		Description: "Options may stand anywhere. \"twocover help COMMAND\" lists them.\n\n" +
			"Example:\n" +
			"   twocover prove 'y^2 = 2x^6 + x + 2' -o c.cbor\n" +
			"   twocover verify c.cbor",
		Version:                   version.String(),
		DisableSliceFlagSeparator: true,
		OnUsageError:              onUsageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // exit.With does that
		Commands: []*cli.Command{proveCommand(), pointsCommand(), rankCommand(), selmerCommand(), coversCommand(), genus1Command(),
			verifyCommand(), showCommand(), cacheCommand(), censusCommand(), mergeCommand(), completionCommand()},
	}
	for _, command := range app.Commands {
		complete(command)
	}
	return app
}

// complete gives a command and its subcommands what all have in common.
func complete(command *cli.Command) {
	command.OnUsageError = onUsageError
	command.HideHelpCommand = true // an argument may be a file named "help"
	for _, sub := range command.Subcommands {
		complete(sub)
	}
	if len(command.Subcommands) == 0 {
		for _, flag := range run.CommonFlags() {
			if cmdline.Find(command.Flags, flag.Names()[0]) == nil {
				command.Flags = append(command.Flags, flag)
			}
		}
	}
}

func onUsageError(c *cli.Context, err error, _ bool) error {
	return exit.Usagef("%v; see \"%s --help\"", err, c.Command.HelpName)
}

func init() {
	cli.VersionPrinter = func(c *cli.Context) { fmt.Fprintln(c.App.Writer, c.App.Name, c.App.Version) }
}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the script that completes commands and options in a shell",
		ArgsUsage: "bash | zsh | fish",
		Description: "Example:\n" +
			"   source <(twocover completion bash)\n" +
			"   twocover completion fish > ~/.config/fish/completions/twocover.fish",
		Action: run.Action(func(_ context.Context, r *run.Run) error {
			script, err := cmdline.Completion(newApp(), run.CommonFlags(), strings.Join(r.Flags.Args().Slice(), " "))
			return cmp.Or(err, r.Write(script))
		}),
	}
}

func mergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "join the shards of a batch or a census into the single run's result",
		ArgsUsage: "[DIR | RECORD]...",
		Description: "Prints what one run would have printed, and adds the shards' caches to the cache.\n" +
			"If a shard is missing, cut short or from another run, it is named and nothing is merged.\n" +
			"If a certificate cannot be imported, that is said after the results, and the status is 1.\n\n" +
			"Example:\n" +
			"   twocover prove --input curves.txt --shard 1/2 --shard-dir run\n" +
			"   twocover prove --input curves.txt --shard 2/2 --shard-dir run\n" +
			"   twocover merge run",
		Action: run.Action(func(ctx context.Context, r *run.Run) error {
			return r.Merge(ctx, map[string]func(*run.Run, *shard.Shards) error{"census": census.Merge})
		}),
	}
}
