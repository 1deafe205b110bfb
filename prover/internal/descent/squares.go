package descent

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/numfield"
)

// A Localizer gives the local square classes of A = Q[x]/(g), at any place. It
// needs no class group.
type Localizer struct {
	fields []*field
	powers []pari.Gen // for each field, the matrix of the powers of θ, and its polynomial
}

// NewLocalizer takes the fields of the irreducible factors of g.
func NewLocalizer(s *pari.Session, fields []*numfield.Shared) *Localizer {
	l := new(Localizer)
	for _, shared := range fields {
		open := shared.Open(s)
		f := newField(s, open)
		powers := s.Call("(K, t)->Mat(vector(#K.zk, i, nfalgtobasis(K, t^(i - 1))))", open.NF, open.Root)
		l.fields, l.powers = append(l.fields, f), append(l.powers, s.Vec(powers, s.IntPoly(pari.X, shared.Poly)))
	}
	return l
}

// Squares are the units of A ⊗ Q_v modulo squares, with coordinates.
type Squares struct {
	*Localizer
	completions [][]*completion // of each field
	offsets     []int           // of each field's coordinates, and then their number
}

// At returns the classes at a prime, or at the real place if p is nil.
func (l *Localizer) At(p *big.Int) Squares {
	q := Squares{Localizer: l, offsets: []int{0}}
	for i, f := range l.fields {
		list, end := f.completions(p), q.offsets[i]
		classAt(list, f.One()) // sets the completions up, outside any Scope
		for _, c := range list {
			end += c.dim
		}
		q.completions, q.offsets = append(q.completions, list), append(q.offsets, end)
	}
	return q
}

// Dim returns the number of coordinates.
func (q Squares) Dim() int { return q.offsets[len(q.fields)] }

// ClassIn returns the class of the element that is t(θ) ≠ 0 in field i, and 1 in the others.
func (q Squares) ClassIn(i int, t zx.Poly) (class f2.Vec) {
	if s := q.fields[i].s; len(q.completions[i]) > 0 {
		s.Scope(func() {
			x := s.Call("(P, t)->t = P[1] * Colrev(t % P[2], #P[1]); t * denominator(t)^2", q.powers[i], s.IntPoly(pari.X, t))
			class.AddShifted(classAt(q.completions[i], x), q.offsets[i])
		})
	}
	return class
}

// Class returns the class of t(θ), for t prime to g.
func (q Squares) Class(t zx.Poly) (class f2.Vec) {
	for i := range q.fields {
		class.Add(q.ClassIn(i, t))
	}
	return class
}
