package box

import (
	"math"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
)

// lopsided is the ratio from which one coefficient is shared between the halves.
const lopsided = 64

// An axis adds stride·c times one basis vector, for span values of c from first on.
type axis struct{ vector, stride, first, span int }

// A half is one of two sets of combinations whose sums make up a box.
type half struct {
	axes []axis
	size int
	sums []float64 // see images
}

func (h *half) add(a axis) { h.axes, h.size = append(h.axes, a), h.size*a.span }

// A Sieve has a cell for each member of a box: cell v·low.size + u is the sum of
// member u of low and member v of high.
type Sieve struct {
	low, high half
	cells     []uint8 // the bits that the sieved ideals account for

	lowValues, highValues []uint32
	head, next            []int32 // chains of 1 + u, by value
	rank                  int     // of the box
	coefficients          []int64
	step                  []float64
	found, sorted         []Survivor
}

// Reset makes s the sieve of a box, with no ideal in it yet. It reuses the storage of s.
func (s *Sieve) Reset(b Box) {
	s.low.axes, s.low.size, s.high.axes, s.high.size = s.low.axes[:0], 1, s.high.axes[:0], 1
	s.rank = len(b.Span)
	size := 1
	for _, span := range b.Span {
		size *= span
	}
	for i, span := range b.Span {
		small, large := &s.low, &s.high
		if s.high.size < s.low.size {
			small, large = large, small
		}
		if rest := size / span; span > lopsided*rest {
			stride := int(math.Sqrt(float64(size))) / small.size
			small.add(axis{i, 1, b.First[i], stride})
			large.add(axis{i, stride, 0, (span + stride - 1) / stride})
		} else if span > 1 || b.First[i] != 0 {
			small.add(axis{i, 1, b.First[i], span})
		}
	}
	s.cells = zeros(s.cells, s.low.size*s.high.size)
	s.lowValues, s.highValues, s.next = zeros(s.lowValues, s.low.size), zeros(s.highValues, s.high.size), zeros(s.next, s.low.size+1)
}

// zeros returns n zeros, in the given storage if that has room.
func zeros[T uint8 | uint32 | int32 | int64 | float64 | Survivor](storage []T, n int) []T {
	if cap(storage) < n {
		return make([]T, n)
	}
	clear(storage[:n])
	return storage[:n]
}

// values writes sign times the value of a linear form on each member.
func (h *half) values(out []uint32, k fp.Field, form []uint64, sign int) {
	var start uint64
	for _, a := range h.axes {
		start = k.Reduce(start + form[a.vector]*k.Int64(int64(sign*a.stride*a.first)))
	}
	out[0] = uint32(start)
	filled, p := 1, uint32(k.P)
	for _, a := range h.axes {
		step := uint32(k.Mul(form[a.vector], k.Int64(int64(sign*a.stride))))
		from := out[:filled*(a.span-1)]
		to := out[filled:][:len(from)]
		for i := range from {
			sum := from[i] + step
			to[i] = min(sum, sum-p)
		}
		filled *= a.span
	}
}

// Add credits log₂ p to the members on which a linear form over k vanishes, given
// its values on the basis. That is a join of the two halves, and not a pass over
// the box. It passes over the form 0.
func (s *Sieve) Add(k fp.Field, form []uint64) {
	if !slices.ContainsFunc(form, func(value uint64) bool { return value != 0 }) {
		return
	}
	if len(s.head) < int(k.P) {
		s.head = make([]int32, 4*k.P)
	}
	low, high, head, next, cells := s.lowValues, s.highValues, s.head, s.next, s.cells
	s.low.values(low, k, form, 1)
	s.high.values(high, k, form, -1)
	logP := uint8(bits.Len64(k.P*181>>7) - 1)
	for u, r := range low {
		next[u+1], head[r] = head[r], int32(u+1)
	}
	for v, r := range high {
		for u := head[r]; u != 0; u = next[u] {
			cells[v*len(low)+int(u)-1] += logP
		}
	}
	for _, r := range low {
		head[r] = 0
	}
}

// images returns those of the members, one after another.
func (s *Sieve) images(h *half, scan Scan) []float64 {
	n := scan.Dimension
	h.sums, s.step, s.coefficients = zeros(h.sums, h.size*n), zeros(s.step, n), zeros(s.coefficients, s.rank)
	for _, a := range h.axes {
		s.coefficients[a.vector] = int64(a.first * a.stride)
	}
	out, filled := h.sums, n
	scan.Image(out[:n], s.coefficients)
	for _, a := range h.axes {
		clear(s.coefficients)
		s.coefficients[a.vector] = int64(a.stride)
		scan.Image(s.step, s.coefficients)
		for i := 0; i < filled*(a.span-1); i += n {
			for k, c := range s.step {
				out[filled+i+k] = out[i+k] + c
			}
		}
		filled *= a.span
	}
	return out
}

// A Survivor is a member whose norm may be smooth.
type Survivor struct {
	cell   uint32
	Bits   uint8 // of the norm
	Sieved uint8 // the bits that the sieved ideals account for
}

// A Scan says which members survive.
type Scan struct {
	// Image writes the values of a combination of the basis at the Reals real places, and
	// then the real and imaginary parts at the others. Scale times their product is the norm.
	Image            func(image []float64, coefficients []int64)
	Dimension, Reals int
	Scale            float64
	// Least is the fewest sieved bits that are worth a look, Slack the most bits of
	// a norm that may be left unsieved, and MaxBits the most in all.
	Least, Slack, MaxBits int
}

// Survivors returns the survivors, by increasing norm. They last until the next call.
func (s *Sieve) Survivors(scan Scan) []Survivor {
	n, least := scan.Dimension, uint8(min(max(scan.Least, 0), 255))
	low, high := s.images(&s.low, scan), s.images(&s.high, scan)
	survivors := s.found[:0]
	var next [257]int
	for v := range s.high.size {
		for u, sieved := range s.cells[v*s.low.size:][:s.low.size] {
			if sieved < least {
				continue
			}
			norm := scan.Scale * Norm(scan.Reals, low[u*n:][:n], high[v*n:][:n])
			size := int(math.Float64bits(norm)>>52&0x7ff) - 1022
			if size > 0 && size <= scan.MaxBits && size-int(sieved) <= scan.Slack {
				survivors = append(survivors, Survivor{uint32(v*s.low.size + u), uint8(size), sieved})
				next[size+1]++
			}
		}
	}
	for i := range scan.MaxBits {
		next[i+1] += next[i]
	}
	s.found, s.sorted = survivors, zeros(s.sorted, len(survivors))
	sorted := s.sorted
	for _, survivor := range survivors {
		sorted[next[survivor.Bits]] = survivor
		next[survivor.Bits]++
	}
	return sorted
}

// Release frees all that Member and the survivors do not need.
func (s *Sieve) Release() {
	*s = Sieve{low: half{axes: s.low.axes, size: s.low.size}, high: half{axes: s.high.axes}}
}

// Norm returns the norm of the element whose image is u + v, as in Scan.
func Norm(reals int, u, v []float64) float64 {
	norm, v := 1.0, v[:len(u)]
	for k := range reals {
		norm *= u[k] + v[k]
	}
	for k := reals; k+1 < len(u); k += 2 {
		re, im := u[k]+v[k], u[k+1]+v[k+1]
		norm *= re*re + im*im
	}
	return norm
}

// Member writes into x the combination of the basis that a survivor stands for.
func (s *Sieve) Member(x []int64, basis [][]int64, survivor Survivor) {
	clear(x)
	s.low.addMember(x, basis, int(survivor.cell)%s.low.size)
	s.high.addMember(x, basis, int(survivor.cell)/s.low.size)
}

func (h *half) addMember(x []int64, basis [][]int64, i int) {
	for _, a := range h.axes {
		c := int64(a.stride * (a.first + i%a.span))
		i /= a.span
		for k, entry := range basis[a.vector] {
			x[k] += c * entry
		}
	}
}
