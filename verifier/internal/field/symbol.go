package field

import (
	"math/bits"

	"github.com/twocover/twocover/verifier/internal/selmer"
)

// A class is an element of k_v*/k_v*², by its coordinates on a basis. The
// group law is exclusive or. The dimension is at most 2 + MaxFieldDegree.
type class uint64

// A completion has the square classes of one k_v, and its Hilbert symbol.
type completion struct {
	classOf func(number) class // of a non-zero number
	symbols []class            // bit j of row i pairs members i and j of the basis
}

func (v completion) hilbert(a, b class) uint64 {
	var form class
	for ; a != 0; a &= a - 1 {
		form ^= v.symbols[bits.TrailingZeros64(uint64(a))]
	}
	return uint64(bits.OnesCount64(uint64(form&b)) & 1)
}

// A abscissa is the x-coordinate x/z, with z ≠ 0.
type abscissa struct{ x, z number }

// classNear returns the class of f(x + ε), for f ≠ 0 and every small enough
// square ε: that of the first non-zero Taylor coefficient of f at x.
func (l *local) classNear(f poly, at abscissa) class {
	for n := 1; ; n++ {
		if value := l.evaluate(f, at.x, at.z); !value.isZero() {
			if f.degree()%2 == 1 {
				value = l.times(value, at.z)
			}
			return l.classOf(value)
		}
		f = l.differentiate(f, n)
	}
}

// A pairing evaluates ⟨ℓ, x⟩ at one place, as a pairing does over Q.
type pairing struct {
	links    chain
	contents []class
	leads    []class // of a₀, a₁, …
}

func (l *local) prepare(links chain) pairing {
	pair := pairing{links: links, leads: []class{l.classOf(links[0].a.lead())}}
	for _, link := range links {
		pair.contents = append(pair.contents, l.classOf(link.content))
		pair.leads = append(pair.leads, l.classOf(link.next.lead()))
	}
	return pair
}

// valueAt pairs each element with a point at which G is a non-zero square:
//
//	⟨ℓ, x⟩ = Σ (aᵢ(x), bᵢ(x)) + (lc aᵢ, lc bᵢ).
func (l *local) valueAt(at abscissa) (value uint64) {
	for j, pair := range l.pairings {
		a := class(0)
		for i, link := range pair.links {
			next := pair.leads[i+1]
			if link.next.degree() > 0 {
				next = l.classNear(link.next, at)
			}
			value ^= (l.hilbert(a, pair.contents[i]^next) ^ l.hilbert(pair.leads[i], pair.contents[i]^pair.leads[i+1])) << j
			a = next
		}
	}
	return value
}

// diagonal returns the entries of the trace form q_ℓ up to hyperbolic planes, as
// TraceForm does over Q.
func (l *local) diagonal(pair pairing) (entries []class) {
	scale := class(0)
	for i, link := range pair.links {
		scale ^= pair.contents[i]
		if (link.a.degree()-link.next.degree())%2 == 1 {
			entries = append(entries, scale^pair.leads[i]^pair.leads[i+1])
		}
		scale ^= l.minusOne
	}
	return entries
}

// generatorValues returns the value of each generator: bit i is its symbol with test i.
func (l *local) generatorValues(g poly, generators []chain) []uint64 {
	_, modulus := l.without(g, g.lead()) // so that a remainder gains only a rational square
	form := func(f poly) []class {
		defer l.Restore(l.Memory)
		return l.diagonal(l.prepare(l.chain(g, l.remainder(f, modulus))))
	}
	q1, images := form(poly{numberOne}), make([]uint64, len(generators))
	tests := make([]poly, len(l.pairings))
	for i, test := range l.pairings {
		tests[i] = l.polynomial(test.links)
	}
	for j, generator := range generators {
		delta, q := l.polynomial(generator), l.diagonal(l.prepare(generator))
		for i, test := range l.pairings {
			images[j] |= selmer.Hasse(l.hilbert, l.minusOne, q1, l.diagonal(test), form(l.product(tests[i], delta)), q) << i
		}
	}
	return images
}
