package run

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cache"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/codeout"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/cmd/internal/report"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover"
)

// A Question is what a command asks about each curve. Its functions are called
// from several goroutines.
//
// If the report embeds a report.Source, that is filled in, and the certificate
// of the entry is written where the user asked.
type Question struct {
	// Solve works out the answer, and the entry that the cache is to keep. That
	// gets the item's curve and label, and is zero if there is nothing to keep. A
	// report may come together with an error, such as that of its certificate.
	Solve func(context.Context, Item) (report.Report, cache.Entry, error)
	// Recall, if set, is tried first. It returns cache.ErrMiss unless the cache
	// holds what Solve would answer.
	Recall func(context.Context, *cache.Cache, Item) (report.Report, cache.Entry, error)
	// Prefetch is set if Recall calls Cache.Get, for which a batch reads ahead.
	Prefetch bool
	// KeepsTime is set if Solve keeps to Options.Timeout itself, so as to report
	// what it has by then. Otherwise its context ends at that time.
	KeepsTime bool

	Suffix   string           // ends the name of a certificate's file in a folder
	Language codeout.Language // of --format, or empty
	Settings string           // the command's own options that affect its results
}

// Ask makes a command answer a question about a curve or a batch, and adds the
// flags for that. The function pose reads the command's own flags.
func Ask(command *cli.Command, pose func(context.Context, *Run) (Question, error)) *cli.Command {
	command.Flags = slices.Concat(command.Flags, ShardFlags(), CurveFlags(), []cli.Flag{
		OutputFlag("the certificate"), OutFlag(),
		cmdline.Path("input", "read the curves of `FILE`, a list, table or script; - is standard input", "i"),
		cmdline.Switch("serve", "for programs: answer at once each curve that comes on standard input as a JSON string"),
		&cli.StringFlag{Name: "twists", Usage: "run the twists of the curve by each squarefree d in `A..B`, or in a list such as -1,2,3"},
	})
	command.Action = Action(func(ctx context.Context, r *Run) error {
		q, err := pose(ctx, r)
		if err == nil {
			err = r.PrepareCertificates()
		}
		if err != nil {
			return err
		}
		return r.eachCurve(ctx, q)
	})
	return command
}

// Answer answers a question about one curve, from the cache or else by solving
// it. The answer is in the cache after the next Commit. When time or memory runs
// out, the report is the verdict undecided.
func (r *Run) Answer(ctx context.Context, q Question, it Item) (report.Report, error) {
	result, _, err := r.answerWithCertificate(ctx, q, it)
	return result, err
}

func (r *Run) answerWithCertificate(ctx context.Context, q Question, it Item) (report.Report, []byte, error) {
	result, e, err := r.Resolve(ctx, q, it)
	if source := report.SourceOf(result); source != nil && err == nil {
		source.Certificate, err = r.SaveCertificate(it, q.Suffix, e.Certificate)
	}
	if result == nil && errors.Is(err, context.DeadlineExceeded) {
		result, err = report.NewVerdict(it.Subject(), prover.Result{Outcome: prover.Undecided, Reason: r.TimeoutReason(err)}), nil
	}
	if result == nil && errors.Is(err, pari.ErrMemory) {
		result, err = report.NewVerdict(it.Subject(), prover.Result{Outcome: prover.Undecided, Reason: err.Error()}), nil
	}
	if q.Language != "" {
		result = report.In(q.Language, it.Subject(), result)
	}
	return result, e.Certificate, err
}

// TimeoutReason words an error that wraps context.DeadlineExceeded.
func (r *Run) TimeoutReason(err error) string {
	reason := fmt.Sprintf("the time limit of %v ran out", r.Options.Timeout)
	if stage, ok := strings.CutSuffix(err.Error(), ": "+context.DeadlineExceeded.Error()); ok {
		reason = fmt.Sprintf("%s (the time limit is %v)", stage, r.Options.Timeout)
	}
	return reason
}

// Resolve is the part of Answer that consults the cache and solves. It writes no
// file, and running out of time is an error.
func (r *Run) Resolve(ctx context.Context, q Question, it Item) (report.Report, cache.Entry, error) {
	if !q.KeepsTime {
		var cancel func()
		ctx, cancel = r.WithTimeout(ctx)
		defer cancel()
	}
	start := time.Now()
	if result, e, ok := r.recall(ctx, q, it); ok {
		return result, e, nil
	}
	if took, limit := time.Since(start), r.Options.Timeout; q.KeepsTime && limit > 0 && took >= LookUpTime {
		var cancel func() // Solve's own clock knows nothing of that
		ctx, cancel = context.WithTimeout(ctx, max(limit-took, limit/2))
		defer cancel()
	}
	result, e, err := q.Solve(ctx, it)
	if err == nil && (e.Certificate != nil || e.Attempts != nil || e.Searches != nil) {
		e.Curve, e.Labels = it.Curve, it.Labels()
		r.Remember(ctx, e)
	}
	// Whatever error the end of the time has caused, it is that.
	if result == nil && ctx.Err() == context.DeadlineExceeded && !errors.Is(err, ctx.Err()) && exit.StatusOf(err) != exit.BadUsage {
		err = ctx.Err()
	}
	return result, e, err
}

// WithTimeout bounds all the work on one curve by --timeout.
func (r *Run) WithTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if r.Options.Timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, r.Options.Timeout)
}
