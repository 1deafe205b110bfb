package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/verifier"
)

// A trial is one question on each of some curves, asked in this process so that each
// has a time of its own.
type trial struct {
	times    []time.Duration
	total    time.Duration
	checking time.Duration // the certificates, once more
	sizes    []int         // of the certificates
}

// try asks a question that returns its certificate, or nil.
func try(list []arith.Curve, options prover.Options, ask func(*prover.Prover, arith.Curve) ([]byte, error)) (t trial) {
	options.Workers = 1
	for _, curve := range list {
		start := ownTime()
		data, err := ask(prover.New(options), curve)
		check(err)
		end := ownTime()
		if t.times, t.total = append(t.times, end-start), t.total+end-start; data != nil {
			_, err = verifier.Verify(data)
			check(err)
			t.checking, t.sizes = t.checking+ownTime()-end, append(t.sizes, len(data))
		}
	}
	return t
}

func askRank(p *prover.Prover, curve arith.Curve) ([]byte, error) {
	bounds, err := p.Rank(context.Background(), curve)
	return bounds.Certificate, err
}

func askPoints(p *prover.Prover, curve arith.Curve) ([]byte, error) {
	list, err := p.Points(context.Background(), curve)
	return list.Certificate, err
}

func askProve(p *prover.Prover, curve arith.Curve) ([]byte, error) {
	result, err := p.Prove(context.Background(), curve)
	return result.Certificate, err
}

func median[T int | time.Duration](values []T) T {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

// costs returns the cells for verifying, the certificate and the memory. The last is
// that of the built command.
func (t trial) costs(list []arith.Curve, command string, flags ...string) []string {
	return []string{ratio(t.checking, t.total), fmt.Sprint(median(t.sizes), " bytes"), fmt.Sprint(twocover(command, list, flags...).megabytes, " MB")}
}

func every(step int, list []arith.Curve) (some []arith.Curve) {
	for chunk := range slices.Chunk(list, step) {
		some = append(some, chunk[0])
	}
	return some
}

// gpMedian returns the median time of a GP expression in f, which may use what prepare
// has made of each curve. It is repeated, since GP's clock counts milliseconds.
func gpMedian(list []arith.Curve, prepare, expression string, repeats int, files ...string) time.Duration {
	ms, _ := gp(list, fmt.Sprintf(`T = vecsort(apply(f->my(t = getabstime()); for(i = 1, %d, %s); getabstime() - t, apply(%s, L))); print(T[#T \ 2 + 1], " ", #T)`,
		repeats, expression, prepare), files...)
	return time.Duration(ms) * time.Millisecond / time.Duration(repeats)
}

// decidable returns the survivors of the census that have no Sha[2].
func decidable() []arith.Curve {
	return curvesOf(slices.DeleteFunc(known.Survivors(), func(row known.Row) bool { return row.Sha > 1 }))
}

func family(name string) []arith.Curve {
	return curvesOf(slices.DeleteFunc(known.Points(), func(row known.Row) bool { return row.Family != name }))
}

func rank() {
	header("`rank` on every fifth survivor with trivial Sha",
		"Curves", "Median `rank`", "Median reference", "Ratio", "Verifying ÷ finding", "Median certificate", "Peak memory")
	list := every(5, decidable())
	t, cells := try(list, prover.Options{}, askRank), []string{"not run", ""}
	picard := filepath.Join(filepath.Dir(*reference), "picard.gp")
	if _, err := os.Stat(picard); err == nil {
		theirs := gpMedian(list, "f->f", "iferr(rankbound(f), e, )", 1, *reference, picard)
		cells = []string{each(theirs, 1), ratio(median(t.times), theirs)}
	}
	row(slices.Concat([]string{strconv.Itoa(len(list)), each(median(t.times), 1)}, cells, t.costs(list, "rank"))...)
}

func listsHeader(title string) {
	header(title, "Curves", "Complete", "Time", "Beside", "Ratio", "Verifying ÷ proving", "Median certificate", "Peak memory")
}

func survivors() {
	listsHeader("The sieve on the census")
	list := decidable()
	t := try(list, prover.Options{Sieve: true}, askProve)
	census := exec.Command(*binary, "census", "--height", "3", "--no-cache", "--quiet")
	check(census.Run())
	plain := census.ProcessState.UserTime() + census.ProcessState.SystemTime()
	row(append([]string{"`prove --sieve` on the survivors with trivial Sha", fmt.Sprint(len(t.sizes), " of ", len(list)), fmt.Sprintf("%.0f s in all", t.total.Seconds()),
		fmt.Sprintf("the plain census, %.0f s", plain.Seconds()), ratio(t.total, plain)}, t.costs(list, "prove", "--sieve")...)...)
}

func points() {
	listsHeader("Complete lists")
	list := family("rank 0 or 1")
	t := try(list, prover.Options{}, askPoints)
	floor := gpMedian(list, `c->[polredbest(g) | g <- Vec(factor(if(type(c) == "t_VEC", 4 * c[1] + c[2]^2, c))[, 1])]`, "foreach(f, g, bnfinit(g, 1))", 5)
	row(append([]string{"`points` on `rank 0 or 1`", fmt.Sprint(len(t.sizes), " of ", len(list)), "median " + each(median(t.times), 1),
		"`bnfinit`, median " + each(floor, 1), ratio(median(t.times), floor)}, t.costs(list, "points")...)...)
}

func families() {
	header(fmt.Sprintf("`points` on points.tsv, with %v for each", *limit), "Family", "Curves", "Complete", "Median time")
	var names []string
	for _, r := range known.Points() {
		if !slices.Contains(names, r.Family) {
			names = append(names, r.Family)
		}
	}
	for _, name := range names {
		list := family(name)
		t := try(list, prover.Options{Timeout: *limit}, askPoints)
		row(name, strconv.Itoa(len(list)), share(len(t.sizes), len(list)), each(median(t.times), 1))
	}
}

func sieveReach() {
	header(fmt.Sprintf("`prove --sieve` on %d random sextics that `prove` leaves undecided, with 5 s on one core for each", *curves), "Height", "Decided", "By a point", "Under GRH")
	for _, height := range []int{10, 30, 100} {
		var list []arith.Curve
		for _, curve := range random(2, height, 100**curves) {
			if len(list) < *curves && len(try([]arith.Curve{curve}, prover.Options{}, askProve).sizes) == 0 {
				list = append(list, curve)
			}
		}
		r, n := twocover("prove", list, "--sieve", "--timeout", "5s"), len(list)
		conditional := slices.DeleteFunc(slices.Clone(r.lines), func(l line) bool { return len(l.Assumes) == 0 })
		row(strconv.Itoa(height), share(n-r.count("undecided"), n), share(r.count("point"), n), share(len(conditional), n))
	}
}
