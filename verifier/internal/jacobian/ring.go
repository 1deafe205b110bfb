package jacobian

import (
	"math/bits"

	"github.com/twocover/twocover/verifier/internal/exact"
)

// A poly has its constant term first, reduced coefficients and no trailing zero.
type poly []uint64

var one = poly{1}

func (f poly) degree() int  { return len(f) - 1 }
func (f poly) lead() uint64 { return f[len(f)-1] }

func (f poly) trim() poly {
	for len(f) > 0 && f.lead() == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// A ring is Z/q, where q is p or p². As q < 2²⁶, a word holds the sum of 2¹²
// products, and no polynomial here is that long. So sums are reduced only once.
type ring struct {
	meter      *exact.Checker
	p, q       uint64
	reciprocal uint64   // ⌊(2⁶⁴ − 1)/q⌋
	inverses   []uint16 // modulo p
	field      *ring    // Z/p if q = p², and nil if q = p
	arena      []uint64 // the storage of every result, until the next release
	used       int
}

func newField(meter *exact.Checker, p uint64) *ring {
	meter.Spend(1000 + 8*int64(p))
	r := &ring{meter: meter, p: p, q: p, reciprocal: ^uint64(0) / p, inverses: make([]uint16, p)}
	r.inverses[1] = 1
	for a := uint64(2); a < p; a++ { // p = ⌊p/a⌋·a + (p mod a)
		r.inverses[a] = uint16(r.reduce((p - p/a) * uint64(r.inverses[p%a])))
	}
	return r
}

// lift returns Z/p².
func (r *ring) lift() *ring {
	q := r.p * r.p
	return &ring{meter: r.meter, p: r.p, q: q, reciprocal: ^uint64(0) / q, field: r}
}

// reduce is Barrett's method: the estimate of a/q is short by at most 1.
func (r *ring) reduce(a uint64) uint64 {
	estimate, _ := bits.Mul64(a, r.reciprocal)
	a -= estimate * r.q
	return min(a, a-r.q)
}

func (r *ring) plus(a, b uint64) uint64  { return min(a+b, a+b-r.q) }
func (r *ring) minus(a, b uint64) uint64 { return min(a-b, a-b+r.q) }

// inverse returns 1/a for a unit a. One step of Newton's method lifts it to p².
func (r *ring) inverse(a uint64) uint64 {
	if r.field == nil {
		return uint64(r.inverses[a])
	}
	b := r.field.inverse(a % r.p)
	return r.reduce(b * r.minus(2, r.reduce(a*b)))
}

func (r *ring) integer(a exact.Integer) uint64 {
	return uint64(r.meter.Mod(a, exact.FromInt(int64(r.q))).Int64())
}

// polynomial reduces f, and keeps as many coefficients as f has.
func (r *ring) polynomial(f exact.Poly) poly {
	g := make(poly, len(f))
	for i, a := range f {
		g[i] = r.integer(a)
	}
	return g
}

// zeros returns n zero coefficients, and pays for so many products besides.
func (r *ring) zeros(n, products int) poly {
	r.meter.Spend(int64(12 + 2*n + products))
	if r.used+n > len(r.arena) {
		r.arena, r.used = make([]uint64, max(512, 16*n)), 0
	}
	f := r.arena[r.used : r.used+n : r.used+n]
	r.used += n
	clear(f)
	return f
}

// release ends the life of all results so far.
func (r *ring) release() { r.used = 0 }

// addMul returns f + c·g·h, for c = ±1.
func (r *ring) addMul(f poly, c int, g, h poly) poly {
	sum := r.zeros(max(len(f), len(g)+len(h)-1), len(g)*len(h))
	copy(sum, f)
	for i, a := range g {
		if c < 0 {
			a = r.q - a
		}
		for j, b := range h {
			sum[i+j] += a * b
		}
	}
	for i, a := range sum {
		sum[i] = r.reduce(a)
	}
	return sum.trim()
}

func (r *ring) add(f, g poly) poly { return r.addMul(f, 1, one, g) }
func (r *ring) sub(f, g poly) poly { return r.addMul(f, -1, one, g) }
func (r *ring) mul(f, g poly) poly { return r.addMul(nil, 1, f, g) }

// monic scales f, whose leading coefficient is a unit.
func (r *ring) monic(f poly) poly { return r.mul(poly{r.inverse(f.lead())}, f) }

// divide needs the leading coefficient of g to be a unit.
func (r *ring) divide(f, g poly) (quotient, remainder poly) {
	d := g.degree()
	if len(f) <= d {
		return nil, f
	}
	h, unit := r.zeros(len(f), (len(f)-d)*(d+6)), r.inverse(g.lead())
	copy(h, f)
	for i := len(h) - 1; i >= d; i-- {
		if h[i] = r.reduce(h[i]); unit != 1 {
			h[i] = r.reduce(h[i] * unit)
		}
		a, low := r.q-h[i], h[i-d:i]
		for j := range low {
			low[j] += a * g[j]
		}
	}
	for i, a := range h[:d] {
		h[i] = r.reduce(a)
	}
	return h[d:].trim(), h[:d].trim()
}

func (r *ring) mod(f, g poly) poly {
	_, remainder := r.divide(f, g)
	return remainder
}

func (r *ring) derivative(f poly) poly {
	g := r.zeros(f.degree(), f.degree())
	for i := range g {
		g[i] = r.reduce(uint64(i+1) * f[i+1])
	}
	return g.trim()
}

func (r *ring) eval(f poly, x uint64) (value uint64) {
	r.meter.Spend(int64(2 + 3*len(f)))
	for i := len(f) - 1; i >= 0; i-- {
		value = r.reduce(value*x + f[i])
	}
	return value
}

// gcd returns a greatest common divisor modulo p.
func (r *ring) gcd(f, g poly) poly {
	for len(g) > 0 {
		f, g = g, r.mod(f, g)
	}
	return f
}

// invert returns 1/f modulo the monic u, or false if they have a common factor
// modulo p.
func (r *ring) invert(f, u poly) (poly, bool) {
	if r.field != nil {
		r.field.release()
		g, ok := r.field.invert(r.field.add(f, nil), r.field.add(u, nil))
		return r.mod(r.mul(g, r.addMul(poly{2}, -1, f, g)), u), ok
	}
	// Throughout, a ≡ s·f and b ≡ t·f modulo u.
	a, b, s, t := u, r.mod(f, u), poly(nil), one
	for len(b) > 1 {
		quotient, remainder := r.divide(a, b)
		a, b, s, t = b, remainder, t, r.addMul(s, -1, quotient, t)
	}
	if len(b) == 0 {
		return nil, len(u) == 1
	}
	return r.mul(poly{r.inverse(b[0])}, t), true
}
