// Package picard is the 2-descent on P = Pic(C)/K for y² = G, where G has even
// degree and a leading coefficient that is no square. It bounds the rank of the
// Jacobian. docs/certificate-rank.md has the mathematics, and the names W, V and Z.
package picard

import (
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/divisor"
	"github.com/twocover/twocover/prover/internal/span"
)

// A Descent is the Selmer group of P, with the part that known divisors explain. A
// vector has a bit for each generator of A(2,S), and then the parity of the degree.
type Descent struct {
	G zx.Poly
	// Divisors are independent modulo Z and the 2-torsion of the factors.
	Divisors []divisor.Divisor

	group   *span.Group
	torsion []divisor.Divisor // with the classes of Torsion, and prime to G
	parity  int               // the index of that bit
	scalars f2.Span           // Z
	known   f2.Span           // V
	norm    []f2.Vec
	places  []place  // the real one, then S
	selmer  []f2.Vec // a basis of W

	second *certificate.Elliptic // see Sharpen
	bound  int                   // on the rank, by second
}

// New starts a descent, with no local condition but that on the norm.
func New(s *pari.Session, g zx.Poly, group *span.Group) *Descent {
	d := &Descent{G: g, group: group, places: slices.Repeat([]place{{odd: -1}}, 1+len(group.Primes))}
	var norms []f2.Vec
	for _, field := range group.Fields {
		for _, generator := range field.Generators {
			s.Scope(func() {
				const norm = "(g, l)->polresultant(g, l) * pollead(g)^(poldegree(l) % 2)"
				norms = append(norms, d.normClass(s.Call(norm, s.IntPoly(pari.X, field.Poly), s.IntPoly(pari.X, generator)).Int()))
			})
		}
	}
	d.parity = len(norms)
	d.norm = f2.Transpose(append(norms, d.normClass(zx.Lead(g))), len(d.places))
	d.solve()

	units := []zx.Poly{zx.Ints(-1)}
	for _, p := range group.Primes {
		units = append(units, zx.Poly{p})
	}
	for _, class := range d.classes(units) {
		d.scalars.Add(class)
		d.known.Add(class)
	}
	for _, t := range d.Torsion() {
		d.torsion = append(d.torsion, OffRoots(s, g, t))
	}
	for _, class := range d.classes(abscissas(d.torsion)) {
		d.known.Add(class)
	}
	return d
}

// OffRoots replaces a divisor (h, 0), for a primitive factor h of g, by one of its class
// that is prime to g. It returns any other as it is.
func OffRoots(s *pari.Session, g zx.Poly, d divisor.Divisor) divisor.Divisor {
	if len(d.V) == 0 {
		s.Scope(func() {
			u := s.Call("(g, h)->h - g / h", s.IntPoly(pari.X, g), s.IntPoly(pari.X, d.U)).Ints(pari.X)
			d = divisor.Divisor{U: u, V: nf.Lower(zx.Rats(d.U))}
		})
	}
	return d
}

// normClass returns the sign of an S-unit times a square, and its valuations.
func (d *Descent) normClass(n *big.Int) (class f2.Vec) {
	if n.Sign() < 0 {
		class.Flip(0)
	}
	for i, p := range d.group.Primes {
		if exponent, _ := zx.Remove(n, p); exponent%2 == 1 {
			class.Flip(1 + i)
		}
	}
	return class
}

// Torsion returns the divisors (gᵢ, 0) of all the factors of G but the last, which
// has the class of their sum.
func (d *Descent) Torsion() (list []divisor.Divisor) {
	for _, field := range d.group.Fields[:len(d.group.Fields)-1] {
		list = append(list, divisor.Divisor{U: field.Poly})
	}
	return list
}

// classes returns the vector (u(θ), deg u) of each u.
func (d *Descent) classes(us []zx.Poly) []f2.Vec {
	classes := d.group.Logs(us)
	for i, u := range us {
		if len(u)%2 == 0 {
			classes[i].Flip(d.parity)
		}
	}
	return classes
}

// Add keeps the divisors whose classes are new, and reports whether there were any.
func (d *Descent) Add(list []divisor.Divisor) bool {
	before, list := len(d.Divisors), slices.DeleteFunc(slices.Clone(list), divisor.Divisor.IsZero)
	for i, class := range d.classes(abscissas(list)) {
		if !d.known.Contains(class) {
			d.known.Add(class)
			d.Divisors = append(d.Divisors, list[i])
		}
	}
	return len(d.Divisors) > before
}

func abscissas(list []divisor.Divisor) []zx.Poly {
	us := make([]zx.Poly, len(list))
	for i, div := range list {
		us[i] = div.U
	}
	return us
}

// Restrict applies the local conditions, the costly one at 2 last. It stops once
// the known divisors, an odd one among them, explain all that is left.
func (d *Descent) Restrict(s *pari.Session) {
	var algebra *descent.Localizer
	for _, i := range d.cheapFirst() {
		if d.Spans() && d.hasOdd(d.known.Basis()) {
			return
		}
		if algebra == nil {
			algebra = descent.NewLocalizer(s, d.group.Shared())
		}
		var p *big.Int
		if i > 0 {
			p = d.group.Primes[i-1]
		}
		squares := algebra.At(p)
		var generators []f2.Vec
		for j, field := range d.group.Fields {
			for _, generator := range field.Generators {
				generators = append(generators, squares.ClassIn(j, generator))
			}
		}
		d.places[i] = gather(s, d.G, p, squares, generators)
		d.solve()
	}
}

// cheapFirst returns the indices of the real place, the odd primes and 2.
func (d *Descent) cheapFirst() []int {
	order := []int{0}
	for i := 2; i < len(d.places); i++ {
		order = append(order, i)
	}
	return append(order, 1)
}

func (d *Descent) factors() (factors []zx.Poly) {
	for _, field := range d.group.Fields {
		factors = append(factors, field.Poly)
	}
	return factors
}

func (d *Descent) solve() { d.selmer = d.solutions(d.places) }

func (d *Descent) solutions(places []place) []f2.Vec {
	rows := slices.Clone(d.norm)
	for _, at := range places {
		rows = append(rows, at.rows...)
	}
	return f2.Annihilator(rows, d.parity+1)
}

func (d *Descent) hasOdd(classes []f2.Vec) bool {
	return slices.ContainsFunc(classes, func(class f2.Vec) bool { return class.Bit(d.parity) })
}

// Missing returns the dimension of the Selmer group that no known divisor explains,
// and that no second descent excludes.
func (d *Descent) Missing() int { return d.RankWithPoint() + d.offset() - d.known.Dim() }

// Spans reports whether the known divisors explain the whole Selmer group.
func (d *Descent) Spans() bool { return d.Missing() == 0 }

// Problem returns the search for the classes that are not yet explained.
func (d *Descent) Problem() divisor.Problem {
	var quotient f2.Span // the vectors added to it are Z's basis, then the problem's
	for _, class := range d.scalars.Basis() {
		quotient.Add(class)
	}
	problem := divisor.Problem{G: d.G, Factors: d.factors(), Primes: d.group.Primes}
	for _, class := range d.selmer {
		if !quotient.Contains(class) {
			quotient.Add(class)
			problem.Basis = append(problem.Basis, d.element(class))
		}
	}
	coordinates := func(class f2.Vec) (v f2.Vec) {
		_, combination := quotient.Reduce(class)
		for i := range combination.Ones {
			if i >= d.scalars.Dim() {
				v.Flip(i - d.scalars.Dim())
			}
		}
		return v
	}
	for _, class := range d.known.Basis() {
		problem.Known = append(problem.Known, coordinates(class))
	}
	problem.Coordinates = func(u zx.Poly) f2.Vec { return coordinates(d.classes([]zx.Poly{u})[0]) }
	return problem
}

// element multiplies out a vector, modulo squares.
func (d *Descent) element(class f2.Vec) divisor.Class {
	e, index := divisor.Class{Odd: class.Bit(d.parity)}, 0
	for _, field := range d.group.Fields {
		part := zx.Ints(1)
		for _, generator := range field.Generators {
			if class.Bit(index) {
				var exponent int
				if part, exponent = zx.PseudoRem(zx.Mul(part, generator), field.Poly); exponent%2 == 1 {
					part = zx.Scale(part, zx.Lead(field.Poly))
				}
			}
			index++
		}
		e.Parts = append(e.Parts, part)
	}
	return e
}
