package scan

import (
	"math/bits"
	"sync"
	"sync/atomic"
)

// A table says which ξ pass modulo one small prime. Bit c₀ of word c₁ + p·c₂ + p²·c₃ + …
// belongs to the ξ with those coordinates.
type table struct {
	*filter
	words   []uint32
	repeat  uint64  // the product with it repeats p bits through a word
	cycle   []uint8 // 0, 1, …, p − 1, many times over
	density float64 // of the bits that are set
}

// newTable needs p < 32 and n ≤ 8.
func newTable(l *Lattice, f *filter, workers int) *table {
	if f.bad == nil {
		f.bad = newBadForms(f)
	}
	n, p := len(l.Forms), int(f.P)
	t := &table{filter: f, words: make([]uint32, power(f.P, n-1))}
	for i := 0; i < 64; i += p {
		t.repeat |= 1 << i
	}
	for i := range (128/p + 2) * p {
		t.cycle = append(t.cycle, uint8(i%p))
	}
	// Multiplying ξ by λ changes nothing. scale[λ] does that to a word, by bytes.
	scale := make([][4][256]uint32, p)
	for lambda := range scale {
		for c := range p {
			images, bit := &scale[lambda][c/8], 1<<(c%8)
			for b := range bit {
				images[bit+b] = images[b] | 1<<(c*lambda%p)
			}
		}
	}
	planes := []int{0} // those whose last non-zero coordinate is 1, if they have one
	for size := 1; size < len(t.words)/p; size *= p {
		for i := range size {
			planes = append(planes, size+i)
		}
	}
	forms := l.modulo(int64(p))
	const batch = 128
	var set atomic.Int64
	parallel(workers, (len(planes)+batch-1)/batch, func(_, job int) {
		c, expanded := make([]int64, n), make([]slab, n)
		for _, index := range planes[job*batch : min(len(planes), (job+1)*batch)] {
			for k, rest := 2, uint32(index); k < n; k++ {
				c[k], rest = int64(rest%uint32(p)), rest/uint32(p)
			}
			forms.expand(c, expanded)
			words := t.words[index*p:][:p]
			set.Add(int64(t.fill(words, expanded, c[2])))
			for lambda := uint64(2); lambda < f.P && index > 0; lambda++ {
				image := 0
				for k := n - 1; k >= 2; k-- {
					image = image*p + int(f.residue(lambda*uint64(c[k])))
				}
				to, s := t.words[image*p:][:p], &scale[lambda]
				for c1, w := range words {
					to[f.residue(lambda*uint64(c1))] = s[0][uint8(w)] | s[1][uint8(w>>8)] | s[2][uint8(w>>16)] | s[3][w>>24]
				}
			}
		}
	})
	t.words[0] &^= 1 // a multiple of p is not primitive
	t.density = float64(set.Load()) / float64(len(planes)*p*p)
	return t
}

// fill writes the words of one plane, by finite differences, and counts their bits.
func (t *table) fill(words []uint32, expanded []slab, z int64) (set int) {
	var u, along, across, along2, across2, mixed packed
	for i, e := range expanded {
		put := func(to *packed, value int64) { *to |= packed(t.residue(uint64(value))) << (8 * i) }
		put(&u, e.at(0, 0, z))
		put(&along, e.x+z*e.xz+e.xx)
		put(&across, e.y+z*e.yz+e.yy)
		put(&along2, 2*e.xx)
		put(&across2, 2*e.yy)
		put(&mixed, e.xy)
	}
	p, bad, excess := t.P, t.bad, ^packed(0)<<(8*t.terms)
	for c1 := range words {
		var word uint32
		for c0, v, step := uint64(0), u, along; c0 < p; c0, v, step = c0+1, v.add(step, p), step.add(along2, p) {
			if v&excess == 0 {
				word |= (uint32(bad.count[bad.index(v)]) - 1) >> 31 << (c0 & 31)
			}
		}
		words[c1], set = word, set+bits.OnesCount32(word)
		u, across, along = u.add(across, p), across.add(across2, p), along.add(mixed, p)
	}
	return set
}

// parallel calls work for each job below count, on up to so many workers.
func parallel(workers, count int, work func(worker, job int)) {
	var next atomic.Int64
	run := func(worker int) {
		for job := int(next.Add(1)) - 1; job < count; job = int(next.Add(1)) - 1 {
			work(worker, job)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(workers, count); worker++ {
		others.Go(func() { run(worker) })
	}
	run(0)
	others.Wait()
}
