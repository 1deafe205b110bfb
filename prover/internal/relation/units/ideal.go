package units

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/lattice"
)

// A prime is a rational prime below fp.MaxPrime, with the ideals found above it.
type prime struct {
	k      fp.Field
	ideals []*ideal
	whole  bool // ideals has those of every degree, and not only those of degree 1
}

// An ideal is a prime 𝔭 = (p, α) of O.
type ideal struct {
	k      fp.Field
	degree int
	norm   float64
	// α is φ(y), or else is given on ω.
	phi   fp.Poly
	alpha []uint64
	// forms cut 𝔭Λ out of the frame Λ. They are in reduced echelon form.
	forms  [][]uint64
	pivots []int
	// tau acts on Λ, modulo the power of p in deep, as an integer τ for which τ/p
	// has a simple pole at 𝔭, and no other. It is nil until it is needed.
	tau  [][]uint64
	deep fp.Field

	column  int       // in the matrix, or −1
	used    bool      // some row of the matrix has it
	cover   []int64   // an element that shows its class to lie in the span of those before it
	waiting *relation // the first relation that had it as a large prime
	written *relation // shows its class to lie in the span of the used ideals
}

// above returns the prime p with its ideals of degree 1, or with all if whole is set.
func (g *Group) above(p uint64, whole bool) *prime {
	q := g.primes[p]
	if q != nil && (q.whole || !whole) {
		return q
	}
	if q == nil {
		q = &prime{k: fp.New(p)}
	}
	switch k := q.k; {
	case p == 2 || k.Int(g.awkward) == 0:
		var ideals []*ideal
		g.s.Scope(func() {
			for _, given := range g.s.Call("idealprimedec", g.nf, g.s.Small(int(p))).Items() {
				ideals = append(ideals, g.withForms(g.readIdeal(given)))
			}
		})
		q.ideals, q.whole = ideals, true
	case whole:
		for _, phi := range k.Factor(k.Poly(g.pol)) {
			if len(phi) > 2 || g.primes[p] == nil {
				q.ideals = append(q.ideals, g.kummerIdeal(k, phi))
			}
		}
		q.whole = true
	default:
		for _, root := range k.Roots(k.Poly(g.pol)) {
			q.ideals = append(q.ideals, g.kummerIdeal(k, fp.Poly{k.Neg(root), 1}))
		}
	}
	g.primes[p] = q
	return q
}

func newIdeal(k fp.Field, degree int) *ideal {
	return &ideal{k: k, degree: degree, norm: math.Pow(float64(k.P), float64(degree)), column: -1}
}

// readIdeal reads one of PARI's prime ideals, and leaves its forms unset.
func (g *Group) readIdeal(given pari.Gen) *ideal {
	i := newIdeal(fp.New(given.At(0).Int().Uint64()), given.At(3).Small())
	for _, c := range g.s.Call("(K, P)->Vecsmall(nfalgtobasis(K, P.gen[2]) % P.p)", g.nf, given).Smalls() {
		i.alpha = append(i.alpha, uint64(c))
	}
	return i
}

// find returns the one record of a prime ideal of PARI's, or nil if p is too large.
func (g *Group) find(given pari.Gen) *ideal {
	if p := given.At(0).Int(); p.Cmp(big.NewInt(fp.MaxPrime)) >= 0 || p.BitLen() > 24 && given.At(3).Small() > 1 {
		return nil
	}
	return g.record(g.readIdeal(given))
}

// record returns the one record of an ideal that readIdeal made.
func (g *Group) record(wanted *ideal) *ideal {
	g.withForms(wanted)
	for _, i := range g.above(wanted.k.P, wanted.degree > 1).ideals {
		if slices.EqualFunc(i.forms, wanted.forms, slices.Equal) {
			return i
		}
	}
	panic(errLost)
}

// kummerIdeal returns (p, φ(y)), for a p that is not awkward.
func (g *Group) kummerIdeal(k fp.Field, phi fp.Poly) *ideal {
	i := newIdeal(k, len(phi)-1)
	if i.phi = phi; i.degree > 1 {
		return g.withForms(i)
	}
	form := g.frame.polys.at(k, k.Neg(phi[0]))
	i.forms, i.pivots = [][]uint64{form}, []int{lattice.Normalize(k, form)}
	return i
}

// withForms computes the forms of an ideal from the action of α on the frame.
func (g *Group) withForms(i *ideal) *ideal {
	m := actionOf(lattice.Matrix[uint64](g.n, g.n), i.k, g.alpha(i), g.frame.actions, false)
	forms, _ := annihilator(i.k, m, i.k.Echelon(m))
	if len(forms) != i.degree {
		panic(errLost)
	}
	for j, row := range m {
		if clear(row); j < len(forms) {
			copy(row, forms[j])
		}
	}
	i.forms, i.pivots = m[:i.degree], i.k.Echelon(m)
	return i
}

// alpha returns α on ω.
func (o *order) alpha(i *ideal) []uint64 {
	if i.alpha == nil {
		i.alpha = make([]uint64, o.n)
		if i.degree < o.n {
			o.onBasis(i.alpha, i.k, i.phi)
		}
	}
	return i.alpha
}

// onBasis adds to x the coordinates of a reduced polynomial in y.
func (o *order) onBasis(x []uint64, k fp.Field, poly fp.Poly) {
	for j, c := range poly {
		for l, entry := range o.powers[j] {
			x[l] = k.Reduce(x[l] + c*k.Int(entry))
		}
	}
}

// holds reports whether 𝔭Λ holds x, whose coordinates are below 2³¹ in size.
func (i *ideal) holds(x []int64) bool {
	for _, form := range i.forms {
		if i.value(form, x) != 0 {
			return false
		}
	}
	return true
}

// smallPrime is the bound below which a form can be summed before it is reduced.
const smallPrime = 1 << 26

// value returns that of a form at x.
func (i *ideal) value(form []uint64, x []int64) (sum uint64) {
	if x = x[:len(form)]; i.k.P < smallPrime {
		for j, c := range form {
			sum += c * uint64(x[j])
		}
		return i.k.Int64(int64(sum))
	}
	for j, c := range form {
		sum = i.k.Reduce(sum + c*i.k.Int64(x[j]))
	}
	return sum
}

// valuation returns that of an x in 𝔭Λ over that of Λ, or 0 if machine words cannot tell.
func (g *Group) valuation(i *ideal, x []int64) int32 {
	p := i.k.P
	if i.tau == nil {
		modulus := p
		for modulus*p < fp.MaxPrime {
			modulus *= p
		}
		m := actionOf(lattice.Matrix[uint64](g.n, g.n), i.k, g.alpha(i), g.table, true)
		kernel, _ := annihilator(i.k, m, i.k.Echelon(m))
		i.deep = fp.New(modulus) // no field, but only its ring operations are used
		i.tau = actionOf(m, i.deep, kernel[0], g.frame.actions, true)
	}
	var storage [2][maxDegree]int64
	y, next := storage[0][:g.n], storage[1][:g.n]
	for j := range y {
		y[j] = int64(i.deep.Int64(x[j]))
	}
	for v, modulus := int32(1), i.deep.P/p; modulus > 1; v, modulus = v+1, modulus/p {
		for j, column := range i.tau {
			var sum uint64
			for l, c := range column {
				sum = i.deep.Reduce(sum + c*uint64(y[l]))
			}
			next[j] = int64(uint32(sum) / uint32(p))
		}
		if y, next = next, y; !i.holds(y) {
			return v
		}
	}
	return 0
}

// A primePower is a possible norm of a prime ideal.
type primePower struct {
	norm, p uint64
	degree  int
}

// primePowers yields those above low and up to high, in increasing order.
func primePowers(low, high int) func(yield func(primePower) bool) {
	var higher []primePower
	for _, p := range fp.Primes(int(math.Sqrt(float64(high)))) {
		for q := (primePower{uint64(p) * uint64(p), uint64(p), 2}); q.norm <= uint64(high); q.norm, q.degree = q.norm*q.p, q.degree+1 {
			if q.norm > uint64(low) {
				higher = append(higher, q)
			}
		}
	}
	slices.SortFunc(higher, func(a, b primePower) int { return cmp.Compare(a.norm, b.norm) })
	return func(yield func(primePower) bool) {
		for primes := fp.Primes(high)[len(fp.Primes(low)):]; len(primes)+len(higher) > 0; {
			var next primePower
			if len(higher) == 0 || len(primes) > 0 && uint64(primes[0]) < higher[0].norm {
				next, primes = primePower{uint64(primes[0]), uint64(primes[0]), 1}, primes[1:]
			} else {
				next, higher = higher[0], higher[1:]
			}
			if !yield(next) {
				return
			}
		}
	}
}

// ideals yields those with a norm above low and up to high, by increasing norm.
func (g *Group) ideals(low, high int) func(yield func(*ideal) bool) {
	return func(yield func(*ideal) bool) {
		for q := range primePowers(low, high) {
			if q.degree > g.n {
				continue
			}
			g.s.Check()
			for _, i := range g.above(q.p, q.degree > 1).ideals {
				if i.degree == q.degree && !yield(i) {
					return
				}
			}
		}
	}
}
