package main

import (
	"context"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/coq"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/show"
	"github.com/twocover/twocover/cmd/internal/verdict"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "check certificates, as twocover-verify does",
		ArgsUsage: "FILE...",
		Description: "Prints what each certificate proves, or the claim that fails. A file may hold\n" +
			"many certificates, as \"cache export\" writes them, or the text of\n" +
			"\"show --format base64\"; - is standard input.\n\n" +
			"Example:\n" +
			"   twocover verify c.cbor",
		Action: run.Action(verify),
	}
}

func verify(ctx context.Context, r *run.Run) error {
	if r.Flags.NArg() == 0 {
		return exit.Usagef("give the files to verify; - is standard input")
	}
	status, err := verdict.Run(ctx, r.Flags.Args().Slice(), verdict.Options{JSON: r.JSON, Limits: r.Limits, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr})
	if err == nil && status != 0 {
		return exit.Status(status)
	}
	return err
}

func showCommand() *cli.Command {
	return &cli.Command{
		Name:      "show",
		Usage:     "print a certificate as a short proof, as text or LaTeX",
		ArgsUsage: "FILE...",
		Description: "Verifies each file first, and prints nothing of one that is rejected. What rests on\n" +
			"the prover's word stands apart, under \"Not proved\". The file - is standard input.\n\n" +
			"Example:\n" +
			"   twocover show c.cbor\n" +
			"   twocover show --format latex c.cbor > proof.tex",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "format", Usage: "write `FORM`: text, latex to \\input in a paper, coq for coqc, or base64 for the certificate itself as text", Value: "text"},
			cmdline.Switch("latex", "the same as --format latex"),
		},
		Action: run.Action(showFiles),
	}
}

var proofFormats = map[string]func(*show.Proof) string{"text": (*show.Proof).Text, "latex": (*show.Proof).LaTeX, "base64": (*show.Proof).Base64}

func showFiles(ctx context.Context, r *run.Run) error {
	render := proofFormats[r.Flags.String("format")]
	switch {
	case render == nil && r.Flags.String("format") != "coq":
		return exit.Usagef("--format %q is not text, latex, coq or base64", r.Flags.String("format"))
	case r.Flags.NArg() == 0:
		return exit.Usagef("give the certificate to show; - is standard input")
	case r.Flags.Bool("latex"):
		render = proofFormats["latex"]
	case render == nil:
		exporter := new(coq.Exporter)
		return printProofs(ctx, r, func(p *show.Proof) (string, error) { return exporter.Export(ctx, p.Certificate) })
	}
	return printProofs(ctx, r, func(p *show.Proof) (string, error) { return render(p), nil })
}
