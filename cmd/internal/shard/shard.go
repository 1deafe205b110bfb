// Package shard divides a batch among the tasks of a cluster, records the results
// of each, and joins the records again.
package shard

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
)

// maxShards is far above what a job array allows.
const maxShards = 1_000_000

// A Shard is part Index of Count, counted from 1: the inputs are dealt out to
// the parts in turn. The zero Shard is the whole.
type Shard struct {
	Index int `json:"shard"`
	Count int `json:"of"`
}

// Parse reads "I/N".
func Parse(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(i)
	count, errCount := strconv.Atoi(n)
	s := Shard{index, count}
	if errIndex != nil || errCount != nil || !s.valid() {
		return Shard{}, fmt.Errorf("%q is not I/N with 1 ≤ I ≤ N ≤ %d: shards are counted from 1", text, maxShards)
	}
	return s, nil
}

func (s Shard) valid() bool { return 1 <= s.Index && s.Index <= s.Count && s.Count <= maxShards }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Name is the name of the shard's files, without an extension.
func (s Shard) Name() string { return fmt.Sprintf("shard-%d-of-%d", s.Index, s.Count) }

// Owns reports whether input i, counted from 0, falls to the shard.
func (s Shard) Owns(i int64) bool { return s.Count == 0 || i%int64(s.Count) == int64(s.Index-1) }

// Share returns how many of the first n inputs fall to the shard.
func (s Shard) Share(n int64) int64 {
	if s.Count == 0 {
		return n
	}
	return (n + int64(s.Count-s.Index)) / int64(s.Count)
}

// Select keeps the inputs that fall to the shard.
func Select[T any](s Shard, inputs iter.Seq[T]) iter.Seq[T] {
	return func(yield func(T) bool) {
		var i int64
		for in := range inputs {
			if s.Owns(i) && !yield(in) {
				return
			}
			i++
		}
	}
}
