package run

import (
	"crypto/sha256"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/corpus"
)

// A twistRange is the squarefree integers from first to last.
type twistRange struct{ first, last int64 }

// parseTwists reads A..B, or a list of integers and such ranges.
func parseTwists(base Item, text string) (ranges []twistRange, _ error) {
	list := strings.NewReplacer("−", "-", " .. ", "..", " ..", "..", ".. ", "..").Replace(strings.Join(strings.Fields(text), " "))
	parts := strings.FieldsFunc(strings.Trim(list, "[]{}()"), func(c rune) bool { return c == ',' || unicode.IsSpace(c) })
	malformed := exit.Usagef("--twists %q is not A..B with integers A ≤ B of up to 18 digits, such as -100..100, nor a list such as -1,2,3", text)
	if len(parts) == 0 {
		return nil, malformed
	}
	for _, part := range parts {
		a, b, isRange := strings.Cut(part, "..")
		if !isRange {
			b = a
		}
		first, errFirst := strconv.ParseInt(a, 10, 64)
		last, errLast := strconv.ParseInt(b, 10, 64)
		r := twistRange{first, last}
		switch {
		case errFirst != nil || errLast != nil || first > last || len(parts) > 1 && len(a) > 1 && a[0] == '0':
			return nil, malformed
		case !isRange && part == list:
			return nil, exit.Usagef("--twists %[1]s is not A..B or a list; write 1..%[1]s for a range, or %[1]s..%[1]s for one twist", part)
		case !isRange && r.count(base) == 0:
			return nil, exit.Usagef("--twists: %d is not squarefree; give its squarefree part, which has the same twist", first)
		}
		ranges = append(ranges, r)
	}
	return ranges, nil
}

// count returns the number of twists, roughly if there are many.
func (r twistRange) count(base Item) (n int64) {
	if length := float64(r.last) - float64(r.first); length > 1e5 {
		return int64(min(length*6/(math.Pi*math.Pi), 1e18)) // the density of squarefree numbers
	}
	for range corpus.Twists(base.Curve, r.first, r.last) {
		n++
	}
	return n
}

func twistSource(base Item, text string) (source, error) {
	ranges, err := parseTwists(base, text)
	return source{
		items: func(yield func(Item) bool) {
			for _, r := range ranges {
				it := base
				for it.Twist, it.Curve = range corpus.Twists(base.Curve, r.first, r.last) {
					if !yield(it) {
						return
					}
				}
			}
		},
		count: func() (n int64) {
			for _, r := range ranges {
				n = min(n+r.count(base), 1e18)
			}
			return n
		},
		finish: func() (string, error) {
			var input []byte
			for _, r := range ranges[1:] {
				input = fmt.Appendln(input, r.first, r.last)
			}
			return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(input, ranges[0].first, ranges[0].last, base.Label, base.Curve))), nil
		},
	}, err
}
