package chabauty

import "github.com/twocover/twocover/verifier/internal/exact"

// These limits keep every number in a machine word.
const (
	maxPrime  = 1 << 13
	maxDegree = 8       // of a residue field
	maxNorm   = 1 << 40 // its size
)

// A residue is a polynomial in t, with coefficients below p².
type residue [maxDegree]uint32

// A ring is (Z/p²)[t]/(φ), where φ is monic, and irreducible modulo p. It is the
// integers of an unramified completion, modulo p².
type ring struct {
	meter   *exact.Checker
	p, q    uint64 // q = p²
	degree  int
	norm    uint64   // the size of the residue field
	modulus []uint64 // φ, without its leading 1
	// nonResidue is a unit that is no square, once it has been needed.
	nonResidue residue
}

func (r *ring) scalar(n uint64) residue { return residue{uint32(n % r.q)} }

// plus returns a + n·b, for |n| < 2³¹.
func (r *ring) plus(a residue, n int64, b residue) residue {
	r.meter.Spend(int64(10 + 6*r.degree))
	factor := uint64(n%int64(r.q) + int64(r.q))
	for i := range r.degree {
		a[i] = uint32((uint64(a[i]) + factor*uint64(b[i])) % r.q)
	}
	return a
}

// times adds up to 2·maxDegree products below 2⁵² before it reduces.
func (r *ring) times(a, b residue) (product residue) {
	r.meter.Spend(int64(10 + 2*r.degree*(r.degree+4)))
	var sum [2 * maxDegree]uint64
	for i, x := range a[:r.degree] {
		for j, y := range b[:r.degree] {
			sum[i+j] += uint64(x) * uint64(y)
		}
	}
	for top := 2*r.degree - 2; top >= r.degree; top-- {
		minus := r.q - sum[top]%r.q
		for j, c := range r.modulus {
			sum[top-r.degree+j] += minus * c
		}
	}
	for i := range r.degree {
		product[i] = uint32(sum[i] % r.q)
	}
	return product
}

func (r *ring) power(a residue, n uint64) residue {
	result := r.scalar(1)
	for ; n > 0; n, a = n/2, r.times(a, a) {
		if n%2 == 1 {
			result = r.times(result, a)
		}
	}
	return result
}

// low returns a modulo p.
func (r *ring) low(a residue) residue {
	for i := range r.degree {
		a[i] %= uint32(r.p)
	}
	return a
}

func (r *ring) isUnit(a residue) bool { return r.low(a) != residue{} }

// over returns a/b for a unit b, by Fermat's theorem and a step of Newton's method.
func (r *ring) over(a, b residue) residue {
	inverse := r.power(b, r.norm-2)
	return r.times(a, r.times(inverse, r.plus(r.scalar(2), -1, r.times(b, inverse))))
}

func (r *ring) isOne(a residue) bool { return r.low(a) == r.scalar(1) }

// sqrt returns a square root of a unit, or false if Euler's criterion shows that there
// is none. It is the method of Tonelli and Shanks, and then a step of Newton's.
func (r *ring) sqrt(a residue) (residue, bool) {
	if !r.isOne(r.power(a, r.norm/2)) {
		return a, false
	}
	for n := uint64(2); !r.isUnit(r.nonResidue) || r.isOne(r.power(r.nonResidue, r.norm/2)); n++ {
		r.nonResidue = residue{uint32(n % r.p)}
		if r.degree > 1 { // then every scalar may be a square
			for i, digits := 0, n+r.p; i < r.degree; i, digits = i+1, digits/r.p {
				r.nonResidue[i] = uint32(digits % r.p)
			}
		}
	}
	// Throughout, aᵉ·nonResidueᶠ is 1 modulo p, and f is even.
	e, f := r.norm/2, uint64(0)
	for e%2 == 0 {
		if e, f = e/2, f/2; !r.isOne(r.times(r.power(a, e), r.power(r.nonResidue, f))) {
			f += r.norm / 2
		}
	}
	root := r.times(r.power(a, (e+1)/2), r.power(r.nonResidue, f/2))
	return r.over(r.plus(a, 1, r.times(root, root)), r.plus(root, 1, root)), true
}

// digits appends the coordinates of a over F_p. With high, a is a multiple of p, and
// they are those of a/p.
func (r *ring) digits(vector []uint64, a residue, high bool) []uint64 {
	for _, c := range a[:r.degree] {
		if high {
			c /= uint32(r.p)
		}
		vector = append(vector, uint64(c)%r.p)
	}
	return vector
}
