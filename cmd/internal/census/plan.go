// Package census counts the outcomes of two-cover descent on all curves up to a
// height, or on a random sample of them, as section 10 of Bruin and Stoll's
// "Two-cover descent on hyperelliptic curves" does in genus 2.
package census

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/corpus"
	"github.com/twocover/twocover/internal/arith/nf"
)

const (
	maxHeights = 10_000
	// MaxSample keeps the size of a whole census within an int64.
	MaxSample = 1_000_000_000_000
)

// A Plan says which curves a census takes.
type Plan struct {
	Genus   int
	Heights []int64 // increasing, and not empty
	// Sample is the number of models drawn at each height. If it is zero, the
	// census takes every isomorphism class, and Seed has no effect.
	Sample int64
	Seed   uint64
	// Sieve gives the rows a count for the sieve. It changes no curve.
	Sieve bool
}

// ParseHeights reads heights and ranges of them, such as "1..20,50,100".
func ParseHeights(text string) ([]int64, error) {
	var heights []int64
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "..")
		if !isRange {
			to = from
		}
		first, errFirst := strconv.ParseInt(strings.TrimSpace(from), 10, 64)
		last, errLast := strconv.ParseInt(strings.TrimSpace(to), 10, 64)
		switch {
		case errFirst != nil || errLast != nil || first < 1:
			return nil, fmt.Errorf("%q is not a height from 1 to 10^18, or a range such as 1..20", part)
		case last < first:
			return nil, fmt.Errorf("%q is empty: write the lower end first", part)
		case last-first >= int64(maxHeights-len(heights)):
			return nil, fmt.Errorf("%q is over the limit of %d heights", text, maxHeights)
		}
		for i := range last - first + 1 {
			heights = append(heights, first+i)
		}
	}
	slices.Sort(heights)
	return slices.Compact(heights), nil
}

// String spells out the choice of curves as options of the command. Equal choices,
// and only those, give equal strings.
func (p Plan) String() string {
	var parts []string
	for i := 0; i < len(p.Heights); i++ {
		first := p.Heights[i]
		for i+1 < len(p.Heights) && p.Heights[i+1] == p.Heights[i]+1 {
			i++
		}
		if parts = append(parts, fmt.Sprint(first)); p.Heights[i] > first {
			parts[len(parts)-1] += fmt.Sprint("..", p.Heights[i])
		}
	}
	text := fmt.Sprintf("--genus %d --height %s", p.Genus, strings.Join(parts, ","))
	if p.Sample > 0 {
		text += fmt.Sprintf(" --sample %d --seed %d", p.Sample, p.Seed)
	}
	return text
}

// Size returns the number of entries: exactly for a sample, and otherwise a
// rough figure, since most classes have four models in the box.
func (p Plan) Size() int64 {
	if p.Sample > 0 {
		return p.Sample * int64(len(p.Heights))
	}
	return int64(math.Pow(2*float64(slices.Max(p.Heights))+1, float64(2*p.Genus+3)) / 4)
}

// An Entry is one curve of a census.
type Entry struct {
	Curve arith.Curve
	Position
}

// A Position places a curve in a census. It does not depend on which other
// heights the census has, or on its shards.
type Position struct {
	// Height is that of the box which the curve was drawn from, or the least in
	// its isomorphism class.
	Height int64
	// Number counts the curves of that Height from 1.
	Number int64
}

// Name returns a name for the curve that no other curve in any census has.
func (p Plan) Name(at Position) string {
	if p.Sample > 0 {
		return fmt.Sprintf("g%d-h%d-s%d-%d", p.Genus, at.Height, p.Seed, at.Number)
	}
	return fmt.Sprintf("g%d-h%d-%d", p.Genus, at.Height, at.Number)
}

// Entries returns the curves of the census, by increasing Height. A class is
// there once, though it counts for its own height and all above.
func (p Plan) Entries() (iter.Seq[Entry], error) {
	if p.Sample > 0 {
		return p.samples()
	}
	classes, err := corpus.Classes(p.Genus, slices.Max(p.Heights))
	if err != nil {
		return nil, err
	}
	return func(yield func(Entry) bool) {
		var at Position
		for c := range classes {
			if h := height(c); h > at.Height {
				at = Position{Height: h}
			}
			if at.Number++; !yield(Entry{c, at}) {
				return
			}
		}
	}, nil
}

func (p Plan) samples() (iter.Seq[Entry], error) {
	streams := make([]iter.Seq[arith.Curve], len(p.Heights))
	for i, h := range p.Heights {
		var err error
		if streams[i], err = corpus.Sample(p.Genus, h, p.Seed); err != nil {
			return nil, err
		}
	}
	return func(yield func(Entry) bool) {
		for i, stream := range streams {
			at := Position{Height: p.Heights[i]}
			for c := range stream {
				if at.Number++; at.Number > p.Sample {
					break
				}
				if !yield(Entry{c, at}) {
					return
				}
			}
		}
	}, nil
}

func height(c arith.Curve) (h int64) {
	for _, u := range c.F {
		n := nf.Coord(u, 0).Num().Int64()
		h = max(h, n, -n)
	}
	return h
}
