// Package known loads the curves with known answers of corpus/data, for tests
// and benchmarks. It panics if a table is missing, empty or malformed, so that
// no test passes for want of rows.
package known

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/lists"
)

// NotEmpty is the Size of a set that is known only to have a class.
const NotEmpty = -1

// Unknown stands for a blank cell.
const Unknown = -1

// A Row is a curve and what its table says of it. Other fields are zero.
type Row struct {
	Text    string // the curve
	Outcome string // "point", "local", "descent", and "open" or "undecided"
	Size    int    // of the fake 2-Selmer set, or NotEmpty
	Source  string // who published the size, or the name of the family
	Height  int
	Detail  string // the place at which the curve fell, or else the size

	Family string
	// The rank of the Jacobian, that of its 2-Selmer group, and the bound that
	// 2-descent gives on the first. Each may be Unknown.
	Rank, SelmerRank, RankBound int
	Sha                         int // the analytic order
	Points                      int // the number of rational points
}

// Curve returns the row's curve.
func (r Row) Curve() arith.Curve { return Curve(r.Text) }

// Curve reads a curve over Q that is known to be valid.
func Curve(text string) arith.Curve { return CurveOver("", text) }

// CurveOver reads a curve that is known to be valid, over a field such as "a^2-2".
func CurveOver(field, text string) arith.Curve {
	return must(arith.ParseCurve(text, arith.ParseOptions{Field: must(arith.ParseField(field))}))
}

// Published returns the curves with a published Size, and its Source.
func Published() []Row {
	return table("published.tsv", func(cells []string) Row {
		row := Row{Text: cells[0], Size: NotEmpty, Source: cells[2]}
		if cells[1] != ">=1" {
			row.Size = must(strconv.Atoi(cells[1]))
		}
		return row
	})
}

// Families returns awkward curves with their Outcome, Size and family (Source).
func Families() []Row {
	return table("families.tsv", func(cells []string) Row {
		return Row{Text: cells[0], Outcome: cells[1], Size: must(strconv.Atoi(cells[2])), Source: cells[3]}
	})
}

// Table1 returns a model of each genus 2 curve up to height 3, with its Height,
// Outcome and Detail.
func Table1() []Row {
	return table("table1.tsv.gz", func(cells []string) Row {
		return Row{Text: cells[0], Height: must(strconv.Atoi(cells[1])), Outcome: cells[2], Detail: cells[3]}
	})
}

// Survivors returns the undecided curves of Table1, with RankBound, Rank and Sha.
func Survivors() []Row {
	return table("survivors.tsv", func(cells []string) Row {
		return Row{Text: cells[0], RankBound: number(cells[1]), Rank: number(cells[2]), Sha: number(cells[3])}
	})
}

// Ranks returns curves with their Family, SelmerRank and Rank.
func Ranks() []Row {
	return table("ranks.tsv", func(cells []string) Row {
		return Row{Text: cells[0], Family: cells[1], SelmerRank: number(cells[2]), Rank: number(cells[3]), Source: cells[4]}
	})
}

// Points returns curves with their Family, and their number of Points.
func Points() []Row {
	return table("points.tsv", func(cells []string) Row {
		return Row{Text: cells[0], Family: cells[1], Points: number(cells[2]), Detail: cells[3], Source: cells[4]}
	})
}

func number(cell string) int {
	if cell == "" {
		return Unknown
	}
	return must(strconv.Atoi(cell))
}

// Bench returns sextics that fall by descent, for a height of 3, 10, 100 or 1000.
func Bench(height int) []Row {
	return lists.Map(lines(fmt.Sprintf("bench/height-%d.txt", height)), func(line string) Row { return Row{Text: line, Outcome: "descent", Height: height} })
}

func table(name string, row func(cells []string) Row) []Row {
	return lists.Map(lines(name)[1:], func(line string) Row { return row(strings.Split(line, "\t")) })
}

// path finds a table from any folder of the module.
func path(name string) string {
	for dir := must(os.Getwd()); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, "corpus", "data", name)
		}
	}
	panic("known: the working folder is outside the module")
}

func lines(name string) []string {
	file := must(os.Open(path(name)))
	defer file.Close()
	var content io.Reader = file
	if strings.HasSuffix(name, ".gz") {
		content = must(gzip.NewReader(file))
	}
	all := strings.Split(strings.TrimRight(string(must(io.ReadAll(content))), "\n"), "\n")
	if len(all) < 2 {
		panic("known: " + name + " has no rows")
	}
	return all
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Errorf("known: %w", err))
	}
	return value
}
