package descent

import (
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/pari"
)

// A residueField is O/P at an odd prime, in machine words. Its basis is the residues of
// those ωᵢ of the integral basis at which the Hermite form of P has p on its diagonal.
type residueField struct {
	k      fp.Field
	images [][]uint64   // of each ωᵢ
	table  [][][]uint64 // of the basis: entry i, j is a product
}

func newResidueField(c *completion) *residueField {
	r, s, n := &residueField{k: fp.New(c.p.Uint64())}, c.field.s, c.field.Degree
	s.Scope(func() {
		parts := s.Call(`(K, P)->my(H = idealhnf(K, P), n = #H, I = [i | i <- [1..n], H[i, i] > 1], R = vecextract(matid(n) - H + matdiagonal([H[i, i] > 1 | i <- [1..n]]) * P.p, I, [1..n]));
			[Vecsmall(concat(Vec(R % P.p))), if(P.f > 1, Vecsmall(concat(Vec(R * vecextract(K[9], concat([[(i - 1) * n + j | j <- I] | i <- I])) % P.p))), [])]`,
			c.field.NF, c.prime)
		r.images = chunks(parts.At(0).Smalls(), n)
		if c.f > 1 {
			products := chunks(parts.At(1).Smalls(), c.f*c.f)
			for i := range c.f {
				r.table = append(r.table, products[i*c.f:][:c.f])
			}
		}
	})
	return r
}

// chunks cuts residues into the given number of vectors.
func chunks(residues []int, count int) [][]uint64 {
	vectors := make([][]uint64, count)
	for i, c := range residues {
		vectors[i*count/len(residues)] = append(vectors[i*count/len(residues)], uint64(c))
	}
	return vectors
}

// class is completion.class. A unit is a square exactly when its norm to F_p is.
func (r *residueField) class(c *completion, x pari.Gen) (class f2.Vec) {
	s, norm := c.field.s, r.norm(x)
	if norm == 0 {
		s.Scope(func() {
			parts := s.Call("(K, x, P)->my(u, v = nfeltval(K, x, P, &u)); [v, nfalgtobasis(K, u)]", c.field.NF, x, c.prime)
			if norm = r.norm(parts.At(1)); parts.At(0).Small()%2 == 1 {
				class.Flip(0)
			}
		})
	}
	if r.k.NonSquare(norm) {
		class.Flip(1)
	}
	return class
}

// norm returns that of the residue of x.
func (r *residueField) norm(x pari.Gen) uint64 {
	k, residue := r.k, make([]uint64, len(r.images[0]))
	for i, coordinate := range x.Items() {
		c := k.Int(coordinate.Int())
		for j, entry := range r.images[i] {
			residue[j] = k.Reduce(residue[j] + c*entry)
		}
	}
	if len(residue) == 1 {
		return residue[0]
	}
	m := make([][]uint64, len(residue))
	for i, products := range r.table {
		m[i] = make([]uint64, len(residue))
		for j, product := range products {
			for l, entry := range product {
				m[i][l] = k.Reduce(m[i][l] + residue[j]*entry)
			}
		}
	}
	return k.Determinant(m)
}
