package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/prover"
)

func init() { register(coversCommand) }

func coversCommand() *cli.Command {
	return &cli.Command{
		Name:      "covers",
		Usage:     "write down the two-covers and their quotients",
		ArgsUsage: "CURVE | --input FILE",
		Description: "Gives the quadrics of the cover of each class of the fake 2-Selmer set, and its map\n" +
			"to the curve. Then gives the quotients for a factor of f (of 4f + h^2 for [f,h]) or,\n" +
			"with none, those of genus 1 over the smallest fields. The certificate is that of selmer.\n\n" +
			"Example:\n" +
			"   twocover covers '2x^6 + x^4 + 3x^2 - 2' --format gp\n" +
			"   twocover covers '2x^6 + x^4 + 3x^2 - 2' --over 'b^2+b+2' --factor '(x^2-1/2)(x^2-b)'",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "factor", Usage: "give the quotients for the factor `G`, a polynomial in x"},
			&cli.StringFlag{Name: "over", Usage: "take quotients over the extension that the polynomial `L` defines"},
			certifyFlag(),
			formatFlag(),
		}, certificateFlags(), batchFlags()),
		Action: action(writeCovers),
	}
}

func writeCovers(ctx context.Context, r *run) error {
	language, err := r.language()
	if err != nil {
		return err
	}
	choice, err := r.quotientChoice(ctx)
	if err != nil {
		return err
	}
	if err := r.prepareCertificates(); err != nil {
		return err
	}
	p := prover.New(r.options)
	answer := func(ctx context.Context, it item) (report, error) {
		if err := choice.Check(it.curve); err != nil {
			return nil, usageError{err}
		}
		limited, cancel := r.withTimeout(ctx)
		defer cancel()
		result, err := r.coversReport(limited, p, it, choice, language)
		if result == nil && errors.Is(limited.Err(), context.DeadlineExceeded) {
			return r.timedOut(it, err).in(language), nil
		}
		return result, err
	}
	return r.eachCurve(ctx, task{answer: answer, settings: fmt.Sprintf("--certify=%t --format=%s --over=%q --factor=%q",
		r.options.Certify, language, r.flags.String("over"), r.flags.String("factor"))})
}

func (r *run) quotientChoice(ctx context.Context) (prover.QuotientChoice, error) {
	options, err := r.parseOptions(ctx)
	if err != nil {
		return prover.QuotientChoice{}, err
	}
	limited, cancel := r.withTimeout(ctx)
	defer cancel()
	choice, err := prover.ParseQuotientChoice(limited, options.Field, r.flags.String("over"), r.flags.String("factor"))
	if err != nil && limited.Err() == nil {
		err = usageError{err}
	}
	return choice, err
}

func (r *run) coversReport(ctx context.Context, p *prover.Prover, it item, choice prover.QuotientChoice, language codeout.Language) (report, error) {
	result, errCertificate := r.selmerReport(ctx, p, it, nil, "")
	s, ok := result.(selmerReport)
	if !ok {
		return nil, errCertificate
	}
	d, err := p.Covers(ctx, it.curve, s.set.Classes, choice)
	switch {
	case err != nil:
		return nil, err
	case language != "":
		return codeReport{s.subject, language.Covers(it.label, it.curve, s.set, d)}, errCertificate
	}
	return newCoversReport(s, d), errCertificate
}
