package search

import (
	"math/big"
	"math/bits"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
)

// ShortHeight is the height up to which Short is quicker than First, most of whose time then goes
// into its tables.
const ShortHeight = 400

// A pattern tells which x = a/b pass at one prime below 64.
type pattern struct {
	fp.Field
	squares uint64 // bit x is set if g(x) is a square or zero, and bit P for infinity
	// rows has, for each residue of b that has been met, the words of the a from each residue on.
	rows [][]uint64
}

func newPattern(p uint64, g zx.Poly) *pattern {
	v := &pattern{Field: fp.New(p), rows: make([][]uint64, p)}
	var squares uint64
	for y := range p/2 + 1 {
		squares |= 1 << v.Mul(y, y)
	}
	f := v.Poly(g)
	for x := range p {
		v.squares |= squares >> v.Eval(f, x) & 1 << x
	}
	if squares>>v.Int(zx.Lead(g))&1 == 1 {
		v.squares |= 1 << p
	}
	return v
}

// row returns the words for a denominator, from the numerator −height on.
func (v *pattern) row(b, height, words int) []uint64 {
	r := v.Reduce(uint64(b))
	if v.rows[r] != nil {
		return v.rows[r]
	}
	var period uint64
	if r == 0 {
		period = (1<<v.P - 2) * (v.squares >> v.P)
	}
	for rest := v.squares &^ (1 << v.P); rest != 0 && r != 0; rest &= rest - 1 {
		period |= 1 << v.Mul(uint64(bits.TrailingZeros64(rest)), r)
	}
	v.rows[r] = make([]uint64, words)
	for i := range v.rows[r] {
		start := v.Int64(int64(64*i - height))
		word := (period>>start | period<<(v.P-start)) & (1<<v.P - 1)
		for length := v.P; length < 64; length *= 2 {
			word |= word << length
		}
		v.rows[r][i] = word
	}
	return v.rows[r]
}

// Short is First for a small height, and an even degree.
func Short(g zx.Poly, height int) *big.Rat {
	var patterns []*pattern
	for _, p := range fp.Primes(61)[1:] {
		patterns = append(patterns, newPattern(uint64(p), g))
	}
	words := make([]uint64, height/32+1)
	for b := 1; b <= height; b++ {
		for i := range words {
			words[i] = ^uint64(0)
		}
		words[len(words)-1] >>= 63 - 2*height%64
		left := uint64(1)
		for j := 0; j < len(patterns) && left != 0; j++ {
			left = 0
			for i, word := range patterns[j].row(b, height, len(words)) {
				words[i] &= word
				left |= words[i]
			}
		}
		for i := 0; i < len(words) && left != 0; i++ {
			for word := words[i]; word != 0; word &= word - 1 {
				if x := big.NewRat(int64(64*i+bits.TrailingZeros64(word)-height), int64(b)); x.Denom().Int64() == int64(b) && isPoint(g, x) {
					return x
				}
			}
		}
	}
	return nil
}

// isPoint reports whether g(x) is a non-zero square.
func isPoint(g zx.Poly, x *big.Rat) bool {
	value := zx.EvalForm(g, x.Num(), x.Denom())
	_, square := zx.IsSquare(value)
	return square && value.Sign() != 0
}
