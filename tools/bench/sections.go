package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/corpus"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover"
	"github.com/twocover/twocover/verifier"
)

var heights = []int{3, 10, 100, 1000}

func curvesOf(rows []known.Row) []arith.Curve {
	return lists.Map(rows, known.Row.Curve)
}

// random returns curves of even degree with coefficients uniform up to the height.
func random(genus, height, n int) (list []arith.Curve) {
	source := rand.New(rand.NewPCG(*seed, uint64(genus)<<32|uint64(height)))
	for len(list) < n {
		f := make([]int64, 2*genus+3)
		for i := range f {
			f[i] = source.Int64N(int64(2*height+1)) - int64(height)
		}
		if curve := (arith.Curve{F: nf.Ints(f...)}); len(curve.F) == len(f) && curve.Check() == nil {
			list = append(list, curve)
		}
	}
	return list
}

// verify returns the time to verify the certificates of a run, and their median size.
func verify(r run) (time.Duration, int) {
	const rounds = 5
	var certificates [][]byte
	var sizes []int
	for _, l := range r.lines {
		data, err := os.ReadFile(l.Certificate)
		check(err)
		certificates, sizes = append(certificates, data), append(sizes, len(data))
	}
	start := ownTime()
	for _, data := range slices.Repeat(certificates, rounds) {
		_, err := verifier.Verify(data)
		check(err)
	}
	slices.Sort(sizes)
	return (ownTime() - start) / rounds, sizes[len(sizes)/2]
}

func prove() {
	header("Sextics that fall by descent, from the corpus",
		"Height", "Curves", "`bnfinit`", "`prove`", "Ratio", "Verifying", "Ratio", "Median certificate", "Peak memory")
	for _, height := range heights {
		list := curvesOf(known.Bench(height))
		floor, _ := bnfinit(list, 0)
		r, n := proveAll(list), len(list)
		checking, size := verify(r)
		row(strconv.Itoa(height), strconv.Itoa(n), each(floor, n), each(r.cpu, n), ratio(r.cpu, floor),
			each(checking, n), ratio(checking, floor), fmt.Sprint(size, " bytes"), fmt.Sprint(r.megabytes, " MB"))
	}
}

func fresh() {
	header("Fresh random sextics",
		"Height", "Curves", "Undecided", "`bnfinit`", "`prove`", "Ratio", "By descent", "Ratio on those")
	for _, height := range heights {
		list := random(2, height, min(400, 20000/height))
		r, n := proveAll(list), len(list)
		var hard, others []arith.Curve
		for i, l := range r.lines {
			if l.Outcome == "descent" {
				hard = append(hard, list[i])
			} else {
				others = append(others, list[i])
			}
		}
		hardFloor, _ := bnfinit(hard, 0)
		floor, _ := bnfinit(others, 0)
		floor += hardFloor
		row(strconv.Itoa(height), strconv.Itoa(n), strconv.Itoa(r.count("undecided")), each(floor, n), each(r.cpu, n), ratio(r.cpu, floor),
			strconv.Itoa(len(hard)), ratio(proveAll(hard).cpu, hardFloor))
	}
}

// beside returns the cells that compare a time with the reference's.
func beside(ours time.Duration, list []arith.Curve) []string {
	if *reference == "" {
		return []string{"not run", ""}
	}
	theirs := fakeselmer(list)
	return []string{each(theirs, len(list)), ratio(ours, theirs)}
}

// notEmpty times selmer on the random sextics of height 100 whose set is not empty.
func notEmpty() {
	header("`selmer` on random sextics of height 100 whose set is not empty",
		"Curves", "`bnfinit`", "`selmer`", "Ratio", "With its certificate", "Ratio", "Median certificate", "Peak memory")
	var list []arith.Curve
	all := random(2, 100, 300)
	for i, l := range twocover("selmer", all).lines {
		if l.Size > 0 {
			list = append(list, all[i])
		}
	}
	floor, _ := bnfinit(list, 0)
	plain, certified, n := twocover("selmer", list), writeAll("selmer", list), len(list)
	_, size := verify(certified)
	row(strconv.Itoa(n), each(floor, n), each(plain.cpu, n), ratio(plain.cpu, floor), each(certified.cpu, n), ratio(certified.cpu, floor),
		fmt.Sprint(size, " bytes"), fmt.Sprint(max(plain.megabytes, certified.megabytes), " MB"))
}

func selmer() {
	notEmpty()
	header("`selmer` on families.tsv", "Curves", "Count", "`selmer`", "Reference", "Ratio", "Peak memory")
	empty := func(row known.Row) bool { return row.Size == 0 }
	var ours, theirs time.Duration
	peak := 0
	for _, name := range []string{"Empty set", "Other"} {
		list := curvesOf(slices.DeleteFunc(known.Families(), func(row known.Row) bool { return empty(row) == (name == "Other") }))
		r, cells := twocover("selmer", list), []string{"not run", ""}
		if ours, peak = ours+r.cpu, max(peak, r.megabytes); *reference != "" {
			spent := fakeselmer(list)
			theirs, cells = theirs+spent, []string{each(spent, len(list)), ratio(r.cpu, spent)}
		}
		row(name, strconv.Itoa(len(list)), each(r.cpu, len(list)), cells[0], cells[1], fmt.Sprint(r.megabytes, " MB"))
	}
	if n := len(known.Families()); *reference != "" {
		row("All", strconv.Itoa(n), each(ours, n), each(theirs, n), ratio(ours, theirs), fmt.Sprint(peak, " MB"))
	}
}

func special() {
	header("Published curves of high genus", "Genus", "`prove`", "Verifying", "Certificate", "Reference", "Ratio")
	for _, published := range known.Published() {
		if list := []arith.Curve{published.Curve()}; strings.HasPrefix(published.Source, "brendancreutz/") {
			r, cells := proveAll(list), []string{"does not finish", ""}
			if list[0].Genus() < 50 {
				cells = beside(r.cpu, list)
			}
			checking, size := verify(r)
			row(strconv.Itoa(list[0].Genus()), each(r.cpu, 1), each(checking, 1), fmt.Sprint(size, " bytes"), cells[0], cells[1])
		}
	}
	header("The twists by 1 to 200 of the first corpus curve of a height", "Height", "Twists", "Each alone", "Each in a batch", "Ratio")
	for _, height := range heights[:3] {
		var alone, together time.Duration
		shared, n := prover.New(prover.Options{}), 0
		for _, twist := range corpus.Twists(known.Bench(height)[0].Curve(), 1, 200) {
			alone, together, n = alone+proveTime(prover.New(prover.Options{}), twist), together+proveTime(shared, twist), n+1
		}
		row(strconv.Itoa(height), strconv.Itoa(n), each(alone, n), each(together, n), ratio(together, alone))
	}
}

func proveTime(p *prover.Prover, curve arith.Curve) time.Duration {
	start := ownTime()
	_, err := p.Prove(context.Background(), curve)
	check(err)
	return ownTime() - start
}

func reach() {
	header(fmt.Sprintf("Shares of %d random curves, with %v for each", *curves, *limit),
		"Genus", "Height", "Decided", "By descent", "Set not empty", "Set probably not empty", "`bnfinit` ends")
	cases := [][2]int{{2, 1000}, {2, 10000}, {2, 100000}, {3, 10}, {4, 10}, {5, 10}, {7, 10}, {10, 10}}
	rows, turns := make([][]string, len(cases)), make(chan struct{}, *jobs)
	var all sync.WaitGroup
	for i, c := range cases {
		turns <- struct{}{}
		all.Go(func() {
			defer func() { <-turns }()
			list := random(c[0], c[1], *curves)
			r, n := proveAll(list, "--timeout", limit.String()), len(list)
			reasons := func(phrase string) string {
				return share(len(slices.DeleteFunc(slices.Clone(r.lines), func(l line) bool { return !strings.Contains(l.Reason, phrase) })), n)
			}
			_, done := bnfinit(list, int(limit.Seconds()))
			rows[i] = []string{strconv.Itoa(c[0]), strconv.Itoa(c[1]), share(n-r.count("undecided"), n), share(r.count("descent"), n),
				reasons("has size"), reasons("probably not empty"), share(done, n)}
		})
	}
	all.Wait()
	for _, cells := range rows {
		row(cells...)
	}
}
