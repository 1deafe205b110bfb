package span

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/local"
	"github.com/twocover/twocover/prover/internal/numfield"
)

// ErrOutOfReach is wrapped by the errors of Claim and SelmerClaim.
var ErrOutOfReach = errors.New("a proof that the generators span A(2,S) is out of reach")

// errLong is the reason for which a Selmer claim embeds its fields.
var errLong = errors.New("on this model its relations do not fit 64 bits")

// Claim returns the proof that the basis spans, under GRH exactly if g.GRH is set,
// or an error that says why it is out of reach.
func (g *Group) Claim(s *pari.Session) (*certificate.Span, error) { return g.claim(s, false) }

// SelmerClaim is Claim for a Selmer claim, whose fields have no generators of their own,
// and need not suffer from the model. The arguments are as in a Group.
func SelmerClaim(s *pari.Session, primes, nodal []*big.Int, fields []*numfield.Shared, grh bool) (*certificate.Span, error) {
	g := &Group{Primes: primes, Nodal: nodal, GRH: grh}
	for _, f := range fields {
		g.Fields = append(g.Fields, Field{Poly: f.Poly, shared: f})
	}
	if !slices.ContainsFunc(g.Fields, func(f Field) bool { return len(f.Poly) > 2 && zx.BitLen(f.Poly)*(len(f.Poly)-2) > plainBits }) {
		if claim, err := g.claim(s, false); !errors.Is(err, errLong) {
			return claim, err
		}
	}
	return g.claim(s, true)
}

// plainBits bounds the length of a polynomial, times its degree less one, that a
// Selmer claim tries to use as it is.
const plainBits = 160

func (g *Group) claim(s *pari.Session, embedded bool) (claim *certificate.Span, err error) {
	claim = new(certificate.Span)
	outside := g.Nodal
	s.Scope(func() {
		for _, f := range g.Fields {
			field := f.shared.Open(s)
			data, reason := writer{s, g, field, embedded}.write(f)
			if reason != nil {
				claim, err = nil, fmt.Errorf("%w, for a field of degree %d: %w", ErrOutOfReach, field.Degree, reason)
				return
			}
			for _, d := range data.Decompositions {
				if !contains(g.Primes, d.P) {
					outside = zx.Union(outside, []*big.Int{d.P})
				}
			}
			claim.Fields = append(claim.Fields, data)
		}
		claim.S, claim.Outside = proved(s, g.Primes), proved(s, outside)
	})
	return claim, err
}

func contains(primes []*big.Int, p *big.Int) bool {
	_, found := slices.BinarySearchFunc(primes, p, (*big.Int).Cmp)
	return found
}

// A writer writes the proof for one field.
type writer struct {
	s        *pari.Session
	group    *Group
	field    *numfield.Field
	embedded bool
}

func (w writer) write(f Field) (data certificate.SpanField, err error) {
	s, nf := w.s, w.field.NF
	data = certificate.SpanField{Poly: f.Poly, Generators: f.Generators}
	basis := powers(s, w.field)
	if w.embedded {
		data.Poly, basis = nf.At(0).Ints(pari.Y), s.Call("_.zk", nf)
		data.Theta = s.Call("lift", w.field.Root).Rats(pari.Y)
	}
	if f.support == nil {
		f.support = w.field.Above(w.group.Primes...)
	}
	relations, err := w.field.Relations(basis, f.support, w.group.GRH)
	if err != nil {
		return data, err
	}
	data.Bound, data.GRH = uint64(relations.Bound), relations.GRH
	if data.Relations, err = w.integral(relations); err != nil {
		return data, err
	}
	if w.field.Degree > 1 {
		data.Irreducible = new(local.ProveIrreducible(s, data.Poly))
	}
	primes := zx.Union(w.decomposed(data.Poly), w.crowded(f.elements))
	if len(primes) == 0 && !w.embedded {
		return data, nil
	}
	// change takes coordinates on the integral basis to those of the claim's numbers.
	order := s.Call("(K, n)->Mat([Colrev(w, n) | w <- K.zk])", nf, s.Small(w.field.Degree))
	change := s.Call("matid", s.Small(w.field.Degree))
	if !w.embedded {
		order = s.Call("(K, T)->Mat([nfalgtobasis(K, u) | u <- T])^-1", nf, basis)
		change = order
	}
	for _, column := range order.Items() {
		data.Order = append(data.Order, number(column))
	}
	for _, p := range primes {
		data.Decompositions = append(data.Decompositions, w.decomposition(p, change))
	}
	return data, nil
}

func number(column pari.Gen) (u certificate.Number) {
	for _, c := range column.Items() {
		u = append(u, c.Rat())
	}
	return nf.Trim(u)
}

// integral scales the relations to short integers, by squares and by primes of S.
func (w writer) integral(relations numfield.Relations) (rows [][]int64, err error) {
	outside := w.withoutS(relations.Denominator)
	for _, row := range relations.Rows {
		poly, content := zx.Primitive(row)
		if content.BitLen() > 1 || outside.BitLen() > 1 {
			scale := new(big.Rat).SetFrac(w.withoutS(content), outside)
			factor := new(big.Int).Mul(scale.Num(), scale.Denom())
			if _, square := zx.IsSquare(factor); !square {
				poly = zx.Scale(poly, factor)
			}
		}
		if zx.BitLen(poly) > 63 {
			return nil, errLong
		}
		words := make([]int64, len(poly))
		for i, c := range poly {
			words[i] = c.Int64()
		}
		rows = append(rows, words)
	}
	return rows, nil
}

func (w writer) withoutS(n *big.Int) *big.Int {
	for _, p := range w.group.Primes {
		_, n = zx.Remove(n, p)
	}
	return n
}

// decomposed returns the primes whose ideals the verifier cannot read off h.
func (w writer) decomposed(h zx.Poly) (primes []*big.Int) {
	if w.field.Degree == 1 {
		return nil
	}
	s := w.s
	square := s.Call("(h, K)->poldisc(h) / K.disc", s.IntPoly(pari.X, h), w.field.NF).Int()
	for _, p := range w.group.Primes {
		if p.Cmp(big.NewInt(fp.MaxPrime)) > 0 || new(big.Int).Rem(square, p).Sign() == 0 {
			primes = append(primes, p)
		}
	}
	if w.embedded {
		// Larger primes of the index are too unlikely to divide the norm of an element.
		const small = "(n)->[p | p <- Vec(factor(n, if(n < 2^80, 0, 2^16))[, 1]), p < 2^31]"
		for _, p := range s.Call(small, s.Int(w.withoutS(w.field.NF.At(3).Int()))).Items() {
			primes = append(primes, p.Int())
		}
	}
	return zx.Union(primes, w.group.partial)
}

// crowded returns the large primes outside S above which an element lies in more than one
// prime of degree 1. The verifier cannot find its valuations there by itself. They divide the
// second diagonal entry of the Hermite form of its ideal, or a later one.
func (w writer) crowded(elements []pari.Gen) (primes []*big.Int) {
	for _, x := range elements {
		n := w.s.Call("(K, x)->my(H = idealhnf(K, x)); lcm(vector(#H, i, if(i == 1, 1, H[i, i])))", w.field.NF, x).Int()
		large := slices.DeleteFunc(w.s.PrimeDivisors(w.withoutS(n)), func(p *big.Int) bool { return p.BitLen() <= 16 })
		primes = zx.Union(primes, large)
	}
	return primes
}

func (w writer) decomposition(p *big.Int, change pari.Gen) certificate.Decomposition {
	d := certificate.Decomposition{P: p}
	for _, prime := range w.field.Above(p) {
		parts := w.s.Call(`(K, P, M)->my(u = nfalgtobasis(K, P.gen[2]), r = 0 * u); if(nfeltval(K, u, P) > 1, u[1] += P.p);
			if(P.f > 1, my(m = nfmodprinit(K, P)); r = nfalgtobasis(K, nfmodprlift(K, ffgen(nfmodpr(K, 1, m)), m)));
			[M * u, M * r]`, w.field.NF, prime, change)
		d.Ideals = append(d.Ideals, certificate.Ideal{Uniformizer: number(parts.At(0)), Generator: number(parts.At(1))})
	}
	return d
}
