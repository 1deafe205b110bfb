package relation

import (
	"math"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/prover/internal/relation/box"
)

// A sieve is a region that has been sieved.
type sieve struct {
	box.Sieve
	*basis
	survivors []box.Survivor
}

// sieve finds the members of a region whose norms exceed the sieved part by no more
// than a large prime and the share of the primes and powers that were not sieved.
func (f *field) sieve(r region, check func()) *sieve {
	s, form := &sieve{basis: r.basis}, make([]uint64, len(r.polys))
	s.Reset(r.Box)
	for i, q := range f.odd[f.unsieved:] {
		if i%64 == 0 {
			check()
		}
		if q.p > uint64(f.bound) {
			continue
		}
		for _, ideal := range q.linear {
			root := q.k.Neg(ideal.phi[0])
			for j, poly := range r.polys {
				form[j] = 0
				for _, c := range slices.Backward(poly) {
					form[j] = q.k.Reduce(form[j]*root + q.k.Int64(c))
				}
			}
			s.Add(q.k, form)
		}
	}
	l, ones := make([]int64, len(r.polys)), slices.Repeat([]float64{1}, len(f.roots))
	image := func(image []float64, coefficients []int64) {
		clear(l)
		for j, c := range coefficients {
			for k, entry := range r.polys[j] {
				l[k] += c * entry
			}
		}
		f.image(image, l, ones)
	}
	slack := bits.Len64(f.large) + f.slack
	s.survivors = s.Survivors(box.Scan{
		// Cells are scaled as if each had the full degree, which wild primes make up.
		Image: image, Dimension: f.degree, Reals: f.reals, Scale: math.Exp2(float64(len(r.polys)-1) * f.logLead),
		Least: int(r.bits()) - slack - 4 - f.degree/2, Slack: slack + int(r.credit), MaxBits: maxNormBits,
	})
	s.Release() // an algebra may keep s for long
	return s
}

// pop writes the next survivor into ℓ, and returns it with its sieved bits.
func (s *sieve) pop(l []int64) ([]int64, int) {
	next := s.survivors[0]
	s.survivors = s.survivors[1:]
	s.Member(l, s.polys, next)
	for len(l) > 0 && l[len(l)-1] == 0 {
		l = l[:len(l)-1]
	}
	return l, int(next.Sieved) + int(s.credit)
}
