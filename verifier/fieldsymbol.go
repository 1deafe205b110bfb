package verifier

import "math/bits"

// A fieldClass is an element of k_v*/k_v*², by its coordinates on a basis. The
// group law is exclusive or. The dimension is at most 2 + MaxFieldDegree.
type fieldClass uint64

// A completion has the square classes of one k_v, and its Hilbert symbol.
type completion struct {
	classOf func(number) fieldClass // of a non-zero number
	symbols []fieldClass            // bit j of row i pairs members i and j of the basis
}

func (v completion) hilbert(a, b fieldClass) uint64 {
	var form fieldClass
	for ; a != 0; a &= a - 1 {
		form ^= v.symbols[bits.TrailingZeros64(uint64(a))]
	}
	return uint64(bits.OnesCount64(uint64(form&b)) & 1)
}

// A fieldPoint is the x-coordinate x/z, with z ≠ 0.
type fieldPoint struct{ x, z number }

// classNear returns the class of f(x + ε), for f ≠ 0 and every small enough
// square ε: that of the first non-zero Taylor coefficient of f at x.
func (l *fieldLocal) classNear(f fieldPoly, at fieldPoint) fieldClass {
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

// A fieldPairing evaluates ⟨ℓ, x⟩ at one place, as a pairing does over Q.
type fieldPairing struct {
	links    fieldChain
	contents []fieldClass
	leads    []fieldClass // of a₀, a₁, …
}

func (l *fieldLocal) prepare(links fieldChain) fieldPairing {
	pair := fieldPairing{links: links, leads: []fieldClass{l.classOf(links[0].a.lead())}}
	for _, link := range links {
		pair.contents = append(pair.contents, l.classOf(link.content))
		pair.leads = append(pair.leads, l.classOf(link.next.lead()))
	}
	return pair
}

// valueAt pairs each element with a point at which G is a non-zero square:
//
//	⟨ℓ, x⟩ = Σ (aᵢ(x), bᵢ(x)) + (lc aᵢ, lc bᵢ).
func (l *fieldLocal) valueAt(at fieldPoint) (value uint64) {
	for j, pair := range l.pairings {
		a := fieldClass(0)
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
// traceForm does over Q.
func (l *fieldLocal) diagonal(pair fieldPairing) (entries []fieldClass) {
	scale := fieldClass(0)
	for i, link := range pair.links {
		scale ^= pair.contents[i]
		if (link.a.degree()-link.next.degree())%2 == 1 {
			entries = append(entries, scale^pair.leads[i]^pair.leads[i+1])
		}
		scale ^= l.minusOne
	}
	return entries
}

// hasse returns the symbol (a, b) of two units of k[x]/(G): the Hasse invariant
// of q₁ ⊥ −q_a ⊥ q_ab ⊥ −q_b, from those four forms in this order, once hyperbolic
// planes have made its dimension a multiple of 8.
func (l *fieldLocal) hasse(forms ...[]fieldClass) (invariant uint64) {
	determinant, dimension := fieldClass(0), 0
	add := func(entry fieldClass) {
		invariant ^= l.hilbert(determinant, entry)
		determinant, dimension = determinant^entry, dimension+1
	}
	for i, form := range forms {
		for _, entry := range form {
			add(entry ^ fieldClass(i%2)*l.minusOne)
		}
	}
	for dimension%8 != 0 {
		add(fieldClass(dimension%2) * l.minusOne)
	}
	return invariant
}

// generatorValues returns the value of each generator: bit i is its symbol with test i.
func (l *fieldLocal) generatorValues(g fieldPoly, generators []fieldChain) []uint64 {
	_, modulus := l.without(g, g.lead()) // so that a remainder gains only a rational square
	form := func(f fieldPoly) []fieldClass {
		defer l.restore(l.memory)
		return l.diagonal(l.prepare(l.chain(g, l.remainder(f, modulus))))
	}
	q1, images := form(fieldPoly{numberOne}), make([]uint64, len(generators))
	tests := make([]fieldPoly, len(l.pairings))
	for i, test := range l.pairings {
		tests[i] = l.polynomial(test.links)
	}
	for j, generator := range generators {
		delta, q := l.polynomial(generator), l.diagonal(l.prepare(generator))
		for i, test := range l.pairings {
			images[j] |= l.hasse(q1, l.diagonal(test), form(l.product(tests[i], delta)), q) << i
		}
	}
	return images
}
