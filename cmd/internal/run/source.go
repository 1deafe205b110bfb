package run

import (
	"crypto/sha256"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
	"github.com/twocover/twocover/corpus"
)

// A source is the curves of a batch.
type source struct {
	items iter.Seq[Item]
	// count returns the number of items, roughly, or 0. It may take a while.
	count func() int64
	// finish, after the last item, returns a digest of the input, or the error
	// that cut it short.
	finish func() (digest string, _ error)
}

func fileSource(path string, options arith.ParseOptions) (source, error) {
	file, _, err := cmdline.Open(path) // it may be read until the program ends
	if err != nil {
		return source{}, err
	}
	digest := sha256.New()
	reader := corpus.NewReader(io.TeeReader(file, digest), options)
	var failure error
	return source{
		items: func(yield func(Item) bool) {
			entry, err := reader.Read()
			for err == nil && yield(Item{line: entry.Line, Label: entry.Label, Curve: entry.Curve, err: entry.Err}) {
				entry, err = reader.Read()
			}
			if err != nil && err != io.EOF {
				failure = exit.Usagef("%s: %w", path, err)
			}
		},
		count: func() int64 {
			// This reads at offsets, which a pipe refuses and the reader does not feel.
			n, _ := corpus.Count(io.NewSectionReader(file, 0, math.MaxInt64))
			return int64(n)
		},
		finish: func() (string, error) { return fmt.Sprintf("%x", digest.Sum(nil)), failure },
	}, nil
}

func twistSource(base Item, bounds string) (source, error) {
	a, b, _ := strings.Cut(bounds, "..")
	first, errFirst := strconv.ParseInt(strings.TrimSpace(a), 10, 64)
	last, errLast := strconv.ParseInt(strings.TrimSpace(b), 10, 64)
	if errFirst != nil || errLast != nil || first > last {
		return source{}, exit.Usagef("--twists %q is not A..B with integers A ≤ B of up to 18 digits, such as -100..100", bounds)
	}
	twists := corpus.Twists(base.Curve, first, last)
	return source{
		items: func(yield func(Item) bool) {
			for d, curve := range twists {
				if !yield(Item{Twist: d, Label: base.Label, Curve: curve}) {
					return
				}
			}
		},
		count: func() (n int64) {
			if length := float64(last) - float64(first); length > 1e5 {
				return int64(min(length*6/(math.Pi*math.Pi), 1e18)) // the density of squarefree numbers
			}
			for range twists {
				n++
			}
			return n
		},
		finish: func() (string, error) {
			return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, first, last, base.Label, base.Curve))), nil
		},
	}, nil
}
