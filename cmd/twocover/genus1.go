package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/prover"
)

func init() { register(genus1Command) }

func genus1Command() *cli.Command {
	return &cli.Command{
		Name:      "genus1",
		Usage:     "bound the rank of an elliptic curve by a first and a second 2-descent",
		ArgsUsage: "[a1,a2,a3,a4,a6] | CURVE | --input FILE",
		Description: "Gives the 2-Selmer group with a small quartic for each class, and decides each quartic.\n" +
			"One with no point is an element of Sha, and has a certificate; -o writes them all to\n" +
			"one file, and --out each to its own. A quartic as input stands for its Jacobian.\n\n" +
			"Example:\n" +
			"   twocover genus1 '[0,-1,1,-929,-10595]' -o sha.cbor\n" +
			"   twocover genus1 --field 'a^2-2' 'y^2 = x^3 + (2-2a)x + (2-9a)'",
		Flags:  slices.Concat(certificateFlags(), []cli.Flag{certifyFlag()}, batchFlags()),
		Action: action(descendTwice),
	}
}

func descendTwice(ctx context.Context, r *run) error {
	if !r.flags.Bool("quartic") {
		if err := r.flags.Set("a-invariants", "true"); err != nil {
			return err
		}
	}
	if err := r.prepareCertificates(); err != nil {
		return err
	}
	p := prover.New(r.options)
	answer := func(ctx context.Context, it item) (report, error) {
		result, err := p.Genus1(ctx, it.curve)
		switch {
		case errors.Is(err, prover.ErrGenus):
			return nil, usagef("%w; for such a curve use prove, selmer or covers", err)
		case errors.Is(err, context.DeadlineExceeded):
			return r.timedOut(it, err), nil
		case err != nil:
			return nil, err
		}
		g := newGenus1Report(it, result)
		return g, r.saveSha(it, result, g.Classes)
	}
	return r.eachCurve(ctx, task{answer: answer, settings: fmt.Sprintf("--certify=%t", r.options.Certify)})
}

// saveSha caches the certificates of the empty quartics, writes them where the
// user asked, and notes the paths in the reports.
func (r *run) saveSha(it item, result prover.Genus1Result, reports []classReport) error {
	var sequence []byte
	var empty []int
	for i, class := range result.Classes {
		if class.Outcome == prover.Descent {
			r.remember(cache.Entry{Curve: class.Quartic, Certificate: class.Certificate})
			sequence, empty = append(sequence, class.Certificate...), append(empty, i)
		}
	}
	if !r.flags.IsSet("out") {
		path, err := r.saveCertificate(it, "", sequence)
		for _, i := range empty {
			reports[i].Certificate = path
		}
		return err
	}
	for _, i := range empty {
		var err error
		if reports[i].Certificate, err = r.saveCertificate(it, fmt.Sprint(".class", i), result.Classes[i].Certificate); err != nil {
			return err
		}
	}
	return nil
}
