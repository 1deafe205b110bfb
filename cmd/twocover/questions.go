package main

import (
	"context"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/question"
	"github.com/twocover/twocover/cmd/internal/run"
)

func proveCommand() *cli.Command {
	return run.Ask(&cli.Command{
		Name:      "prove",
		Usage:     "decide whether a curve has rational points, with a certificate",
		ArgsUsage: "CURVE | --input FILE",
		Description: "Searches for points, tests local solubility, then descends. The outcome is point,\n" +
			"local, descent or undecided. Each but the last has a verified certificate.\n" +
			"With --sieve there is one more outcome, sieve, which says whether it assumes GRH.\n\n" +
			"Example:\n" +
			"   twocover prove 'y^2 = 2x^6 + x + 2' -o c.cbor\n" +
			"   twocover prove --sieve '-3x^6 + x^5 - 2x^4 - 2x^2 + 2x + 3'\n" +
			"   twocover prove '-x^6 + 3' --twists -50..50\n" +
			"   twocover prove --input curves.txt --out certificates --json",
		Flags: append(sieveFlags(),
			cmdline.Switch("all-places", "list every place without points, and not only the first"),
			&cli.StringFlag{Name: "place", Usage: "only test for local points at `PLACE`: real, a prime, or a place as prove prints it"},
		),
	}, func(_ context.Context, r *run.Run) (run.Question, error) {
		switch all, one := r.Flags.Bool("all-places"), r.Flags.IsSet("place"); {
		case all && one:
			return run.Question{}, exit.Usagef("give --all-places or --place, and not both")
		case one && r.Options.Sieve:
			return run.Question{}, exit.Usagef("--place does not go with --sieve")
		case all:
			return question.AllPlaces(r, r.Flags.Bool("retry")), nil
		case one:
			return question.OnePlace(r, r.Flags.String("place"))
		}
		return question.Prove(r, r.Flags.Bool("retry")), nil
	})
}

func pointsCommand() *cli.Command {
	return run.Ask(&cli.Command{
		Name:      "points",
		Usage:     "list the rational points, and prove that there are no others",
		ArgsUsage: "CURVE | --input FILE",
		Description: "Proves the list complete by descent, the Mordell–Weil sieve, Chabauty's method or a\n" +
			"quotient, or else says what is missing. Only a complete list has a certificate.\n\n" +
			"Example:\n" +
			"   twocover points 'y^2 = x(x-1)(x-2)(x-5)(x-6)' -o p.cbor\n" +
			"   twocover points --input curves.txt --timeout 1m --json",
		Flags: []cli.Flag{run.CertifyFlag(), run.EffortFlag(), retryFlag("has a list that is not complete")},
	}, func(_ context.Context, r *run.Run) (run.Question, error) {
		return question.Points(r, r.Flags.Bool("retry")), nil
	})
}

func rankCommand() *cli.Command {
	return run.Ask(&cli.Command{
		Name:      "rank",
		Usage:     "bound the rank of the Jacobian, with a certificate",
		ArgsUsage: "CURVE | --input FILE",
		Description: "The upper bound is by 2-descent, and the lower one by rational divisors. A divisor\n" +
			"[u, v] is the points with u(x) = 0 and y = v(x). One certificate proves both bounds.\n" +
			"Over a number field the curve must have genus 1.\n\n" +
			"Example:\n" +
			"   twocover rank 'y^2 = x^5 - x + 1' -o r.cbor\n" +
			"   twocover rank 'y^2 = x^5 - x + 1' --divisor '[x^2 - x, 1]' --divisor '(0, 1)'\n" +
			"   twocover rank --field 'a^2 - 2' 'y^2 = x^3 + a*x + 1'",
		Flags: []cli.Flag{run.CertifyFlag(), run.EffortFlag(), retryFlag("has bounds that do not meet"),
			&cli.StringSliceFlag{Name: "divisor", Usage: "start from `DIVISOR`: [u, v], a point (x, y), or as Magma or Sage prints one; may be repeated"},
		},
	}, func(ctx context.Context, r *run.Run) (run.Question, error) {
		divisors := r.Flags.StringSlice("divisor")
		_, err := r.ParseOptions(ctx)
		if err == nil && len(divisors) > 0 && r.IsBatch() {
			err = exit.Usagef("--divisor goes with one curve, not with a batch")
		}
		return question.Rank(r, divisors, r.Flags.Bool("retry")), err
	})
}

func selmerCommand() *cli.Command {
	return run.Ask(&cli.Command{
		Name:      "selmer",
		Usage:     "compute the fake 2-Selmer set",
		ArgsUsage: "CURVE | --input FILE",
		Description: "Lists the classes as polynomials in t, a root of f (of 4f + h^2 for [f,h]), each\n" +
			"with its known points. Every rational point gives one of the classes.\n\n" +
			"Example:\n" +
			"   twocover selmer '2x^6 + x^4 + 3x^2 - 2' -o s.cbor\n" +
			"   twocover selmer '2x^6 + x^4 + 3x^2 - 2' --point '(-1, 2)' --certify",
		Flags: []cli.Flag{run.CertifyFlag(), formatFlag(),
			&cli.StringSliceFlag{Name: "point", Usage: "give the class of `POINT`: x, (x, y) or infinity; may be repeated"},
		},
	}, func(_ context.Context, r *run.Run) (run.Question, error) {
		language, err := readFormat(r.Flags)
		points := r.Flags.StringSlice("point")
		if err == nil && len(points) > 0 && r.IsBatch() {
			err = exit.Usagef("--point goes with one curve, not with a batch")
		}
		return question.Selmer(r, language, points), err
	})
}

func coversCommand() *cli.Command {
	return run.Ask(&cli.Command{
		Name:      "covers",
		Usage:     "write down the two-covers and their quotients",
		ArgsUsage: "CURVE | --input FILE",
		Description: "Gives the quadrics of the cover of each class of the fake 2-Selmer set, and its map\n" +
			"to the curve. Then gives the quotients for a factor of f (of 4f + h^2 for [f,h]) or,\n" +
			"with none, those of genus 1 over the smallest fields. The certificate is that of selmer.\n\n" +
			"Example:\n" +
			"   twocover covers '2x^6 + x^4 + 3x^2 - 2' --format gp\n" +
			"   twocover covers '2x^6 + x^4 + 3x^2 - 2' --over 'b^2+b+2' --factor '(x^2-1/2)(x^2-b)'",
		Flags: []cli.Flag{run.CertifyFlag(), formatFlag(),
			&cli.StringFlag{Name: "factor", Usage: "give the quotients for the factor `G`, a polynomial in x"},
			&cli.StringFlag{Name: "over", Usage: "take quotients over the extension that the polynomial `L` defines"},
		},
	}, func(ctx context.Context, r *run.Run) (run.Question, error) {
		language, err := readFormat(r.Flags)
		if err != nil {
			return run.Question{}, err
		}
		return question.Covers(ctx, r, language, r.Flags.String("over"), r.Flags.String("factor"))
	})
}

func genus1Command() *cli.Command {
	return run.Ask(&cli.Command{
		Name:      "genus1",
		Usage:     "bound the rank of an elliptic curve by a first and a second 2-descent",
		ArgsUsage: "[a1,a2,a3,a4,a6] | CURVE | --input FILE",
		Description: "Gives the 2-Selmer group with a small quartic for each class, and decides each quartic.\n" +
			"One with no point is an element of Sha. -o finds certificates for those and writes them\n" +
			"to one file, and --out each to its own. A quartic as input stands for its Jacobian.\n\n" +
			"Example:\n" +
			"   twocover genus1 '[0,-1,1,-929,-10595]' -o sha.cbor\n" +
			"   twocover genus1 --field 'a^2-2' 'y^2 = x^3 + (2-2a)x + (2-9a)'",
		Flags: []cli.Flag{run.CertifyFlag(),
			&cli.StringSliceFlag{Name: "point", Usage: "start from `POINT`: x, (x, y) or (X : Y : Z); may be repeated"},
			cmdline.Switch("rank-certificate", "with -o or --out, also write a certificate of the bounds on the rank"),
		},
	}, func(_ context.Context, r *run.Run) (run.Question, error) {
		r.Elliptic = true
		points, rank := r.Flags.StringSlice("point"), r.Flags.Bool("rank-certificate")
		switch {
		case len(points) > 0 && r.IsBatch():
			return run.Question{}, exit.Usagef("--point goes with one curve, not with a batch")
		case rank && !r.WantsCertificates():
			return run.Question{}, exit.Usagef("--rank-certificate needs -o or --out, to say where it goes")
		}
		return question.Genus1(r, points, rank), nil
	})
}

func retryFlag(where string) cli.Flag {
	return cmdline.Switch("retry", "try again where the cache "+where)
}

// sieveFlags are those that prove and census share.
func sieveFlags() []cli.Flag {
	return []cli.Flag{run.SieveFlag(), run.EffortFlag(), retryFlag("says undecided"),
		cmdline.Switch("certify", "with --sieve, do without GRH; no other verdict rests on it")}
}

func formatFlag() cli.Flag {
	return &cli.StringFlag{Name: "format", Usage: "print code for `LANGUAGE`: gp, sage or magma"}
}

// readFormat reads formatFlag. It is empty without one.
func readFormat(c *cli.Context) (codeout.Language, error) {
	if !c.IsSet("format") {
		return "", nil
	}
	language, err := codeout.ParseLanguage(c.String("format"))
	if err != nil {
		return "", exit.Usagef("--format: %w", err)
	}
	return language, nil
}
