// Bench measures twocover beside PARI's bnfinit and ellrank, eclib's mwrank and a GP
// reference, in one run, and prints the tables of docs/performance.md. It times the built commands and
// gp as child processes, by their CPU time.
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
	"strings"
	"time"
)

var (
	binary    = flag.String("twocover", "bin/twocover", "the command to measure")
	reference = flag.String("reference", "", "a GP script that defines fakeselmer(f), beside a picard.gp with rankbound(f); without it those rows are left out")
	seed      = flag.Uint64("seed", uint64(time.Now().Unix()), "the seed of the random curves")
	curves    = flag.Int("curves", 30, "random curves in each row of reach")
	limit     = flag.Duration("limit", 10*time.Second, "the time for each curve in reach")
	jobs      = flag.Int("jobs", 1, "rows of reach to run at once; more than one a core spoils the limit")
)

var sections = map[string]func(){
	"prove": prove, "fresh": fresh, "selmer": selmer, "special": special, "elliptic": elliptic, "reach": reach,
	"rank": rank, "survivors": survivors, "points": points, "families": families, "sieve": sieveReach,
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	for _, name := range flag.Args() {
		if sections[name] == nil {
			log.Fatalf("no section %q: choose among %v", name, slices.Sorted(maps.Keys(sections)))
		}
	}
	var err error
	scratch, err = os.MkdirTemp("", "twocover-bench")
	check(err)
	defer os.RemoveAll(scratch)
	fmt.Printf("Seed %d.\n", *seed)
	for _, name := range flag.Args() {
		sections[name]()
	}
}

func check(err error) {
	if err != nil {
		os.RemoveAll(scratch)
		log.Fatal(err)
	}
}

// header starts a Markdown table.
func header(title string, columns ...string) {
	fmt.Printf("\n%s\n\n", title)
	row(columns...)
	fmt.Println("|" + strings.Repeat("---|", len(columns)))
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// each formats the mean time of n curves.
func each(total time.Duration, n int) string {
	ms := total.Seconds() * 1000 / float64(n)
	if ms >= 100 {
		return fmt.Sprintf("%.0f ms", ms)
	}
	return fmt.Sprintf("%.3g ms", ms)
}

func ratio(a, b time.Duration) string { return fmt.Sprintf("%.2g", a.Seconds()/b.Seconds()) }

func share(count, n int) string { return fmt.Sprintf("%.0f%%", 100*float64(count)/float64(n)) }
