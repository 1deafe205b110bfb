package main

import (
	"context"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/verdict"
)

func init() { register(verifyCommand) }

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "check certificates, as twocover-verify does",
		ArgsUsage: "FILE...",
		Description: "Prints what each certificate proves, or the claim that fails. A file may hold\n" +
			"many certificates, as \"cache export\" writes them; - is standard input.\n\n" +
			"Example:\n" +
			"   twocover verify c.cbor",
		Action: action(verify),
	}
}

func verify(ctx context.Context, r *run) error {
	if r.flags.NArg() == 0 {
		return usagef("give the files to verify; - is standard input")
	}
	status, err := verdict.Run(ctx, r.flags.Args().Slice(), verdict.Options{JSON: r.json, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr})
	if err == nil && status != 0 {
		return exitStatus(status)
	}
	return err
}
