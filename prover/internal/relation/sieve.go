package relation

import (
	"math"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/prover/internal/lattice"
)

// A half is one of two sets of polynomials whose sums make up a box.
type half struct {
	polys       [][]int64
	first, span []int // each coefficient runs over span values from first
	size        int
}

// A sieve is a box that has been sieved: cell v·low.size + u is the sum of
// member u of low and member v of high.
type sieve struct {
	low, high half
	survivors []survivor // by increasing norm
}

type survivor struct {
	cell   uint32
	bits   uint8 // of the norm
	sieved uint8 // the bits that the sieved primes account for
}

func newSieve(b box) *sieve {
	s := &sieve{low: half{size: 1}, high: half{size: 1}}
	for i, span := range b.span {
		first, h := b.first[i], &s.low
		if s.high.size < s.low.size {
			h = &s.high
		}
		h.polys, h.first, h.span, h.size = append(h.polys, b.polys[i]), append(h.first, first), append(h.span, span), h.size*span
	}
	return s
}

// addMember adds member i of the half to ℓ.
func (h *half) addMember(l []int64, i int) {
	for j, poly := range h.polys {
		c := int64(h.first[j] + i%h.span[j])
		i /= h.span[j]
		for k := range poly {
			l[k] += c * poly[k]
		}
	}
}

// residues writes sign·ℓ(root) for each member ℓ. It returns false if all are 0.
func (h *half) residues(out []uint32, k fp.Field, root uint64, sign int64) bool {
	var storage [24]uint64
	steps, start := storage[:0], uint64(0)
	for j, poly := range h.polys {
		var step uint64
		for _, c := range slices.Backward(poly) {
			step = k.Reduce(step*root + k.Int64(sign*c))
		}
		steps, start = append(steps, step), k.Reduce(start+step*k.Int64(int64(h.first[j])))
	}
	out[0] = uint32(start)
	filled, p := 1, uint32(k.P)
	for j, step := range steps {
		from := out[:filled*(h.span[j]-1)]
		to := out[filled:][:len(from)]
		for i := range from {
			sum := from[i] + uint32(step)
			to[i] = min(sum, sum-p)
		}
		filled *= h.span[j]
	}
	return slices.ContainsFunc(steps, func(step uint64) bool { return step != 0 })
}

// images returns the images of the members, one after another.
func (h *half) images(f *field, width int) []float64 {
	out, l, ones := make([]float64, h.size*f.degree), make([]int64, width), slices.Repeat([]float64{1}, len(f.roots))
	h.addMember(l, 0)
	f.image(out, l, ones)
	filled, step := f.degree, lattice.Matrix[float64](1, f.degree)[0]
	for j, poly := range h.polys {
		f.image(step, poly, ones)
		for i := 0; i < filled*(h.span[j]-1); i += f.degree {
			for k, c := range step {
				out[filled+i+k] = out[i+k] + c
			}
		}
		filled *= h.span[j]
	}
	return out
}

// sieve finds the members of the box whose norms are likely to be smooth. An
// ideal (p, θ − r) divides u + v when u(r) = −v(r) mod p, so each ideal costs a
// join of the two halves, and not a pass over the box.
func (f *field) sieve(b box, check func()) *sieve {
	s := newSieve(b)
	cells := make([]uint8, s.low.size*s.high.size)
	low, high := make([]uint32, s.low.size), make([]uint32, s.high.size)
	head, next := make([]int32, f.bound+1), make([]int32, s.low.size+1) // chains of 1 + u, by residue
	for i, q := range f.odd[f.unsieved:] {
		if i%64 == 0 {
			check()
		}
		if q.p > uint64(f.bound) {
			continue
		}
		logP := uint8(bits.Len64(q.p*181>>7) - 1)
		for _, ideal := range q.linear {
			root := q.k.Neg(ideal.phi[0])
			if lowVaries := s.low.residues(low, q.k, root, 1); !s.high.residues(high, q.k, root, -1) && !lowVaries {
				continue // the ideal of the box itself
			}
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
	}
	s.scan(f, b, cells)
	return s
}

// scan keeps the cells whose norm exceeds the sieved part by no more than a large
// prime and the share of the primes and powers that were not sieved.
func (s *sieve) scan(f *field, b box, cells []uint8) {
	n, width := f.degree, len(b.polys)
	low, high := s.low.images(f, width), s.high.images(f, width)
	slack := bits.Len64(f.large) + f.slack
	least := uint8(min(max(int(b.bits)-slack-4-n/2, 0), 255))
	// Cells are scaled as if each had the full degree, which wild primes make up.
	scale, credit := math.Exp2(float64(width-1)*f.logLead), int(b.credit)
	for v := range s.high.size {
		for u, sieved := range cells[v*s.low.size:][:s.low.size] {
			if sieved < least {
				continue
			}
			norm := scale * f.norm(low[u*n:][:n], high[v*n:][:n])
			size := int(math.Float64bits(norm)>>52&0x7ff) - 1022
			if size > 0 && size <= maxNormBits && size-credit-int(sieved) <= slack {
				s.survivors = append(s.survivors, survivor{uint32(v*s.low.size + u), uint8(size), sieved + uint8(credit)})
			}
		}
	}
	s.survivors = byBits(s.survivors)
}

// byBits sorts by counting.
func byBits(survivors []survivor) []survivor {
	var next [maxNormBits + 2]int
	for _, s := range survivors {
		next[s.bits+1]++
	}
	for i := range maxNormBits {
		next[i+1] += next[i]
	}
	sorted := make([]survivor, len(survivors))
	for _, s := range survivors {
		sorted[next[s.bits]] = s
		next[s.bits]++
	}
	return sorted
}

// pop writes the next survivor into ℓ, and returns it with its sieved bits.
func (s *sieve) pop(l []int64) ([]int64, int) {
	next := s.survivors[0]
	s.survivors = s.survivors[1:]
	clear(l)
	s.low.addMember(l, int(next.cell)%s.low.size)
	s.high.addMember(l, int(next.cell)/s.low.size)
	for len(l) > 0 && l[len(l)-1] == 0 {
		l = l[:len(l)-1]
	}
	return l, int(next.sieved)
}
