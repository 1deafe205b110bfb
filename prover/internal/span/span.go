// Package span finds a basis of A(2,S) for A = Q[x]/(G), and the proof that it spans.
// docs/certificate-span.md specifies that proof.
package span

import (
	"errors"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/numfield"
)

// A Cache keeps the fields that the twists of a curve share. It is descent's too.
type Cache = numfield.Cache

// Options set the effort of Find. Any may be zero.
type Options struct {
	// Certify insists on a proof without GRH.
	Certify  bool
	Progress func(stage string)
	Cache    *Cache
}

// A Group is A(2,S), with a basis: the Generators of each field in turn. It outlives
// its session.
type Group struct {
	// Primes is S, in increasing order: 2, the primes of lc(G), and those whose square
	// divides disc(G). Nodal has the other primes of disc(G).
	Primes, Nodal []*big.Int
	Fields        []Field
	// GRH is true if it takes GRH to know that the basis spans.
	GRH bool

	partial []*big.Int // as in OverField
}

// A Field is Q[x]/(Poly), for an irreducible factor of G.
type Field struct {
	// Poly is primitive, with a positive leading coefficient.
	Poly zx.Poly
	// Generators have a lower degree. Each stands for the element of A that is 1 in
	// the other fields.
	Generators []zx.Poly

	shared            *numfield.Shared
	support, elements []pari.Gen // as in Embedding; nil over Q
}

// Find returns A(2,S), for a squarefree G of positive degree. It leaves GRH out
// wherever that is cheap. Errors fail the session.
func Find(s *pari.Session, g zx.Poly, options Options) *Group {
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	if options.Cache == nil {
		options.Cache = new(Cache)
	}
	options.Progress("factoring the discriminant")
	group := factor(s, g, options.Cache)
	s.Scope(func() {
		options.Progress("class groups and units")
		var fields []*numfield.Field
		for i := range group.Fields {
			f := &group.Fields[i]
			f.shared = options.Cache.Field(s, f.Poly, zx.Union(group.Primes, group.Nodal))
			fields = append(fields, f.shared.Open(s))
		}
		group.GRH = numfield.Prove(fields, options.Certify)
		for i, f := range fields {
			group.Fields[i].Generators = group.generators(s, f)
		}
	})
	return group
}

// generators returns a basis of L(2,S), as small polynomials in the root.
func (g *Group) generators(s *pari.Session, f *numfield.Field) (polys []zx.Poly) {
	b := f.Basis(f.Above(g.Primes...))
	basis := make([]pari.Gen, len(b.Elements))
	for i := range basis {
		basis[i] = b.Small(f2.Unit(i))
	}
	// A content is a square but for S and the primes that ramify.
	for _, poly := range s.Call(`(K, T, X, S)->my(M = Mat([nfalgtobasis(K, u) | u <- T])^-1);
		apply(x->my(v = M * x, c = content(v)); Polrev(v / c * prod(i = 1, #S, S[i]^(valuation(c, S[i]) % 2))), X)`,
		f.NF, powers(s, f), s.Vec(basis...), s.Vec(pari.Map(zx.Union(g.Primes, g.Nodal), s.Int)...)).Items() {
		polys = append(polys, poly.Ints(pari.X))
	}
	return polys
}

// powers returns those of the root that are a basis of the field.
func powers(s *pari.Session, f *numfield.Field) pari.Gen {
	return s.Call("powers", f.Root, s.Small(f.Degree-1))
}

// Shared returns the number fields.
func (g *Group) Shared() (fields []*numfield.Shared) {
	for _, f := range g.Fields {
		fields = append(fields, f.shared)
	}
	return fields
}

// Dim returns the dimension of the group.
func (g *Group) Dim() (dim int) {
	for _, f := range g.Fields {
		dim += len(f.Generators)
	}
	return dim
}

// spareCharacters is how many characters of a field may show nothing new.
const spareCharacters = 256

// Logs returns each element as a product of the basis, modulo squares. The elements
// may have any degree, and must be prime to G and lie in A(2,S).
func (g *Group) Logs(elements []zx.Poly) []f2.Vec {
	logs, offset := make([]f2.Vec, len(elements)), 0
	for _, f := range g.Fields {
		columns := f2.Transpose(g.characters(f, elements), len(f.Generators)+len(elements))
		var span f2.Span
		for _, column := range columns[:len(f.Generators)] {
			span.Add(column)
		}
		for i, column := range columns[len(f.Generators):] {
			_, subset := span.Reduce(column)
			for j := range subset.Ones {
				logs[i].Flip(offset + j)
			}
		}
		offset += len(f.Generators)
	}
	return logs
}

// characters returns the values, on the generators of a field and then on the
// elements, of quadratic characters that tell the generators apart.
func (g *Group) characters(f Field, elements []zx.Poly) (rows []f2.Vec) {
	var seen f2.Span
	all, spare := slices.Concat(f.Generators, elements), spareCharacters
	for q := uint64(101); len(rows) < len(f.Generators); q += 2 {
		if !fp.IsPrime(q) || slices.ContainsFunc(g.Primes, func(p *big.Int) bool { return p.IsUint64() && p.Uint64() == q }) {
			continue
		}
		k := fp.New(q)
		for _, root := range k.Roots(k.Poly(f.Poly)) {
			head, ok := symbols(k, root, f.Generators)
			if ok && !seen.Contains(head) {
				if row, ok := symbols(k, root, all); ok {
					seen.Add(head)
					rows = append(rows, row)
					continue
				}
			}
			if spare--; spare < -len(all) {
				panic(errors.New("span: an element is not prime to G, or the generators are dependent"))
			}
		}
	}
	return rows
}

// symbols returns the Legendre symbols of the values at a root, or false if one is 0.
func symbols(k fp.Field, root uint64, polys []zx.Poly) (row f2.Vec, ok bool) {
	for i, poly := range polys {
		value := k.Eval(k.Poly(poly), root)
		if value == 0 {
			return nil, false
		}
		if k.NonSquare(value) {
			row.Flip(i)
		}
	}
	return row, true
}
