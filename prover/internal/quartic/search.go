package quartic

import (
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/quartic/sieve"
)

// sievePrimes is how many primes a vector passes before it is tried exactly.
const sievePrimes = 48

// A Search looks for a point of y² = G, for a G of degree 4 over a number field. It outlives
// its session.
//
// It takes x/z for short vectors (x, z) of integers of k, in the covariant metric of G. So
// it meets the points in about the order of their heights, whose denominators need not be
// rational.
type Search struct {
	g     nf.Poly
	basis [][2]nf.Elem
	sieve *sieve.Search
}

// NewSearch prepares a search.
func NewSearch(s *pari.Session, base *parinf.Field, g nf.Poly) *Search {
	k, search := newField(s, base), &Search{g: g}
	s.Scope(func() {
		form := k.Poly(g)
		basis, gram := k.reducedPairs(form)
		for _, v := range basis.Items() {
			search.basis = append(search.basis, [2]nf.Elem{k.ToElem(v.At(0)), k.ToElem(v.At(1))})
		}
		search.sieve = sieve.New(gram, k.residues(form, basis))
	})
	return search
}

// reducedPairs returns a basis over Z of the pairs of integers, and its Gram matrix.
func (k field) reducedPairs(g pari.Gen) (basis pari.Gen, gram [][]float64) {
	s := k.s
	basis = s.Call("(K)->my(z = [Mod(w, K.pol) | w <- K.zk]); matconcat([z, 0 * z; 0 * z, z])", k.NF)
	s.SetPrecision(192 + (3+k.K.Degree())*(k.Bits(g)+k.Bits(basis)))
	defer s.SetPrecision(128)
	var blocks []pari.Gen
	for _, root := range s.Call("polroots", k.Pol).Items() {
		block := s.Mul(k.Julia(g, root), k.Embed(basis, root))
		blocks = append(blocks, s.Call("real", block), s.Call("imag", block))
	}
	reduced := s.Call("(B, blocks)->my(E = matconcat(blocks), U = qflll(E), F = bitprecision(E * U, 64)); [B * U, F~ * F]", basis, s.Col(blocks...))
	for _, column := range reduced.At(1).Items() {
		var row []float64
		for _, entry := range column.Items() {
			row = append(row, s.Float64(entry))
		}
		gram = append(gram, row)
	}
	return reduced.At(0), gram
}

// residues reduces a quartic and a basis at the first odd primes of degree 1.
func (k field) residues(g, basis pari.Gen) (residues []sieve.Residue) {
	for _, row := range k.s.Call(`(m, g, B, n)->my(v = lift(concat([Vecrev(g), concat([Vec(c) | c <- Vec(B)])])), d = denominator(v, 1), out = List());
		v *= d^2; forprime(p = 3, 2^15, if(#out >= n, break); if(d % p,
			foreach(polrootsmod(m, p), r, listput(out, Vecsmall(concat(p, subst(v, 'y, lift(r)) % p))))));
		Vec(out)`, k.Pol, g, basis, k.s.Small(sievePrimes)).Items() {
		words := row.Smalls()
		r := sieve.Residue{P: uint64(words[0])}
		for i := range r.Form {
			r.Form[i] = uint64(words[1+i])
		}
		for pair := range slices.Chunk(words[6:], 2) {
			r.Basis = append(r.Basis, [2]uint64{uint64(pair[0]), uint64(pair[1])})
		}
		residues = append(residues, r)
	}
	return residues
}

// Ticks returns the work so far. A tick is about a nanosecond, and depends on the input alone.
func (search *Search) Ticks() int64 { return search.sieve.Ticks }

// ticksPerTry is the cost of an exact test.
const ticksPerTry = 500_000

// Next about triples the vectors that have been tried, and returns the smallest new point.
func (search *Search) Next(s *pari.Session, k *parinf.Field) (point certificate.Point, found bool) {
	for _, vector := range search.sieve.Next(s.Check) {
		var x, z nf.Elem
		for i, c := range vector {
			x, z = nf.Add(x, k.K.Mul(nf.Int64(int64(c)), search.basis[i][0])), nf.Add(z, k.K.Mul(nf.Int64(int64(c)), search.basis[i][1]))
		}
		search.sieve.Ticks += ticksPerTry
		value := nf.Lead(search.g)
		if point = (certificate.Point{Infinite: len(z) == 0}); !point.Infinite {
			point.X = k.K.Div(x, z)
			value = k.K.Eval(search.g, point.X)
		}
		if point.Y, found = k.Sqrt(value); found {
			break
		}
	}
	return point, found
}
