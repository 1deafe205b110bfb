package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/show"
	"github.com/twocover/twocover/cmd/internal/textform"
	"github.com/twocover/twocover/verifier"
)

// A proofReport is one certificate in words.
type proofReport struct {
	File    string         `json:"file"`
	Curve   string         `json:"curve"`
	Field   string         `json:"field,omitempty"`
	Claim   verifier.Claim `json:"claim"`
	Assumes []string       `json:"assumes"`
	Proof   string         `json:"proof"`
}

func (p proofReport) Text() string { return p.Proof }

// printProofs verifies and prints the certificates in the files that the arguments name.
func printProofs(ctx context.Context, r *run.Run, render func(*show.Proof) (string, error)) error {
	gap := ""
	for _, file := range r.Flags.Args().Slice() {
		proofs, err := readProofs(ctx, file, r.Limits)
		if _, unreadable := errors.AsType[*os.PathError](err); unreadable {
			return exit.Usage(err)
		} else if err != nil {
			return fmt.Errorf("%q is rejected: %w", file, err)
		}
		for i, proof := range proofs {
			s := proof.Statement
			text, err := render(proof)
			if err != nil && len(proofs) > 1 {
				return fmt.Errorf("certificate %d of %q cannot be written in this format: %w", i+1, file, err)
			} else if err != nil {
				return fmt.Errorf("%q cannot be written in this format: %w", file, err)
			}
			if err := r.Print(proofReport{file, s.CurveText(), s.FieldText(), s.Claim, append([]string{}, s.Assumes...), gap + text}); err != nil {
				return err
			}
			if !r.JSON {
				gap = "\n\n"
			}
		}
	}
	return nil
}

// readProofs verifies all the certificates of a file, of which there must be one.
func readProofs(ctx context.Context, file string, limits verifier.Limits) (proofs []*show.Proof, err error) {
	source, done, err := cmdline.Open(file)
	if err != nil {
		return nil, err
	}
	defer done()
	for reader := certificate.NewReader(textform.Decoded(source)); ctx.Err() == nil; {
		data, err := reader.Next()
		switch {
		case err == io.EOF && len(proofs) == 0:
			return nil, errors.New("the file is empty of certificates")
		case err == io.EOF:
			return proofs, nil
		}
		var proof *show.Proof
		if err == nil {
			proof, err = show.New(data, limits)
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
