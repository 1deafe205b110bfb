package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/show"
	"github.com/twocover/twocover/verifier"
)

func init() { register(showCommand) }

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
			&cli.StringFlag{Name: "format", Usage: "write `FORM`: text, or latex to \\input in a paper", Value: "text"},
			&cli.BoolFlag{Name: "latex", Usage: "the same as --format latex", DisableDefaultText: true},
		},
		Action: action(showFiles),
	}
}

var proofFormats = map[string]func(*show.Proof) string{"text": (*show.Proof).Text, "latex": (*show.Proof).LaTeX}

// A proofReport is one certificate in words.
type proofReport struct {
	File    string         `json:"file"`
	Curve   string         `json:"curve"`
	Field   string         `json:"field,omitempty"`
	Claim   verifier.Claim `json:"claim"`
	Assumes []string       `json:"assumes"`
	Proof   string         `json:"proof"`
}

func (p proofReport) text() string { return p.Proof }

func showFiles(ctx context.Context, r *run) error {
	render := proofFormats[r.flags.String("format")]
	switch {
	case render == nil:
		return usagef("--format %q is neither text nor latex", r.flags.String("format"))
	case r.flags.NArg() == 0:
		return usagef("give the certificate to show; - is standard input")
	case r.flags.Bool("latex"):
		render = proofFormats["latex"]
	}
	gap := ""
	for _, file := range r.flags.Args().Slice() {
		proofs, err := readProofs(ctx, file)
		if _, unreadable := errors.AsType[*os.PathError](err); unreadable {
			return usageError{err}
		} else if err != nil {
			return fmt.Errorf("%q is rejected: %w", file, err)
		}
		for _, proof := range proofs {
			s := proof.Statement
			if err := r.print(proofReport{file, s.CurveText(), s.FieldText(), s.Claim, append([]string{}, s.Assumes...), gap + render(proof)}); err != nil {
				return err
			}
			if !r.json {
				gap = "\n\n"
			}
		}
	}
	return nil
}

// readProofs verifies all the certificates of a file, of which there must be one.
func readProofs(ctx context.Context, file string) (proofs []*show.Proof, err error) {
	source := os.Stdin
	if file != "-" {
		if source, err = os.Open(file); err != nil {
			return nil, err
		}
		defer source.Close()
	}
	for reader := certificate.NewReader(source); ctx.Err() == nil; {
		data, err := reader.Next()
		switch {
		case err == io.EOF && len(proofs) == 0:
			return nil, errors.New("the file is empty of certificates")
		case err == io.EOF:
			return proofs, nil
		}
		var proof *show.Proof
		if err == nil {
			proof, err = show.New(data)
		}
		if err != nil && len(proofs) > 0 {
			return nil, fmt.Errorf("after certificate %d: %w", len(proofs), err)
		} else if err != nil {
			return nil, err
		}
		proofs = append(proofs, proof)
	}
	return nil, ctx.Err()
}
