package covers

import (
	"errors"
	"fmt"
	"slices"

	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
)

// A Quotient is a factorization R = G·H over L, with G monic. Over L each D_δ
// covers the curves E_γ: γ·y₁² = G(x) and E′_γ: y₂²/γ = H(x), with Y = y₁y₂.
type Quotient struct {
	Over *Extension
	G, H nf.Poly
	// Twists has one entry for each cover, in the same order.
	Twists []Twist
}

// A Twist is the γ of one cover.
type Twist struct {
	// Gamma is the norm of δ from L[x]/(G) to L.
	Gamma nf.Elem
	// First is the index of the first cover with the same γ modulo squares.
	First int
}

// Genera returns the genus of E_γ and that of E′_γ.
func (q *Quotient) Genera() (int, int) { return max(len(q.G)-2, 0) / 2, max(len(q.H)-2, 0) / 2 }

// Curves returns polynomials for which y² = e is E_γ, with y = γ·y₁, and
// y² = ePrime is E′_γ, with y = y₂.
func (q *Quotient) Curves(t Twist) (e, ePrime nf.Poly) {
	return q.Over.absolute.PolyScale(q.G, t.Gamma), q.Over.absolute.PolyScale(q.H, t.Gamma)
}

// newQuotient returns the quotient of Y² = r for a non-constant g over L, with
// no twists, or a ChoiceError if g gives none.
func newQuotient(l *Extension, r, g nf.Poly) (*Quotient, error) {
	if len(g) >= len(r) {
		return nil, ChoiceError{fmt.Errorf("the factor must have degree below %d", len(r)-1)}
	}
	g = monic(l.absolute, g)
	h, remainder := l.absolute.PolyDivMod(l.embed(r), g)
	if len(remainder) > 0 {
		return nil, ChoiceError{fmt.Errorf("the factor %s does not divide %s", l.FormatPoly(g), nf.FormatPoly(r, "x"))}
	}
	// A scalar c multiplies γ by c^deg(g), and for even degree δ is only defined
	// up to scalars. Likewise, E_γ would ramify at infinity, where D_δ does not.
	if len(r)%2 == 1 && len(g)%2 == 0 {
		return nil, ChoiceError{errors.New("the curve has even degree, so only a factor of even degree gives a quotient of its two-covers")}
	}
	return &Quotient{Over: l, G: g, H: h}, nil
}

// twist fills in the Twists for the classes.
func (q *Quotient) twist(s *pari.Session, classes []nf.Poly) {
	l := q.Over.absolute
	var firsts []int
	for i, delta := range classes {
		t := Twist{Gamma: l.PolyNorm(q.G, q.Over.embed(delta)), First: i}
		j := slices.IndexFunc(firsts, func(j int) bool {
			return len(q.Over.factor(s, nf.Poly{nf.Neg(l.Mul(t.Gamma, q.Twists[j].Gamma)), nil, nf.Int64(1)})) == 2
		})
		if j >= 0 {
			t.First = firsts[j]
		} else {
			firsts = append(firsts, i)
		}
		q.Twists = append(q.Twists, t)
	}
}
