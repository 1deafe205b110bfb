// Package coq turns a no-points certificate over Q into a file that the checker
// in proof/ accepts. Nothing here is trusted: wrong hints can only make coqc
// fail. docs/coq.md has the method.
package coq

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
)

// A form lists all the coefficients of a binary form, that of zⁿ first. Unlike
// those of a zx.Poly, its last may be zero.
type form []*big.Int

type pair [2]*big.Int

// hints is the record of proof/Checker.v, and the curve that it is about.
type hints struct {
	curve       certificate.Curve
	integral    form
	denominator *big.Int
	model       form
	moves       []pair
	ratio       pair
	places      []*big.Int // increasing, with 0 for the real place
	primes      []pair
	elements    [][]level
}

// An Exporter numbers its theorems, so that its texts can be joined in one file.
// The zero value is ready for use.
type Exporter struct{ count int }

// Export returns the Coq text for a certificate that the verifier has accepted,
// or says why the checker does not cover it.
func (e *Exporter) Export(ctx context.Context, c *certificate.Certificate) (string, error) {
	h, err := derive(ctx, c)
	if err != nil {
		return "", err
	}
	if err := h.affordable(c.NoPoints); err != nil {
		return "", err
	}
	e.count++
	return h.text(e.count), nil
}

func derive(ctx context.Context, c *certificate.Certificate) (*hints, error) {
	switch {
	case c.NoPoints == nil:
		return nil, errors.New("the checker in Coq covers only the claim no-points, of a local obstruction or a descent")
	case len(c.Curve.Field) > 0:
		return nil, errors.New("the checker in Coq covers only curves over Q")
	}
	h := &hints{curve: c.Curve}
	h.setModel(c.NoPoints.Model)
	var products [][]zx.Poly
	h.places, products = needed(c.NoPoints, len(h.model)-1)
	if err := h.checkPrimes(len(products) > 0); err != nil {
		return nil, err
	}
	err := pari.Do(ctx, func(s *pari.Session) error {
		listed := h.places
		for _, factors := range products {
			if err := h.addProduct(s, factors, listed); err != nil {
				return err
			}
		}
		h.addPrimes(s)
		return nil
	})
	return h, err
}

// addProduct adds the element with the given factors. The primes of their norms
// are listed, or belong to their roots.
func (h *hints) addProduct(s *pari.Session, factors []zx.Poly, listed []*big.Int) error {
	g := s.IntPoly(pari.X, h.model)
	if len(factors) == 1 && len(factors[0]) == 2 && h.addLinear(s, g, s.IntPoly(pari.X, factors[0])) {
		return nil
	}
	if n := len(h.model) - 1; n > maxPencil {
		return fmt.Errorf("the proof has an element that is not linear in degree %d, and the limit for Coq is degree %d", n, maxPencil)
	}
	m := newPencil(s, g)
	for _, l := range factors {
		m = m.times(s.IntPoly(pari.X, l)).minimal(listed).reduced()
	}
	return h.addElement(m)
}

// needed returns the places of a proof, and the factors of each element that the
// checker gets on a model of the given degree. A local obstruction has one place
// and no elements.
func needed(claim *certificate.NoPoints, degree int) (places []*big.Int, products [][]zx.Poly) {
	var images [][]uint64
	for _, real := range claim.Places.Real {
		places, images = append(places, new(big.Int)), append(images, real.Image.Values)
	}
	for _, prime := range claim.Places.Primes {
		places, images = append(places, prime.P), append(images, prime.Places[0].Image.Values)
	}
	if i := slices.IndexFunc(images, func(image []uint64) bool { return len(image) == 0 }); i >= 0 {
		return places[i : i+1], nil
	}
	masks := combine(len(claim.Elements), images)
	if degree > maxPencil { // A product of linear elements would need a pencil.
		masks = separate(masks)
	}
	for _, mask := range masks {
		var factors []zx.Poly
		for i, e := range claim.Elements {
			if mask>>i&1 == 1 {
				factors = append(factors, zx.FromRats(e.Poly))
			}
		}
		products = append(products, factors)
	}
	return places, products
}

// setModel finds the forms of the curve and of its model, and the way from the
// second to the first.
func (h *hints) setModel(m *certificate.Model) {
	q := nf.New(nil)
	r := q.CompleteSquare(h.curve.F, h.curve.H)
	n := len(r) &^ 1
	g := r
	if m != nil {
		g = q.PolyScale(q.Substitute(r, n, m.A, m.B, m.C, m.D), q.Mul(m.Scale, m.Scale))
		h.moves = inverseMoves(m)
	}
	if len(h.curve.H) == 0 {
		r = q.PolyScale(r, nf.Int64(4))
	}
	h.denominator = nf.Denominator(r)
	h.integral = padded(zx.FromRats(q.PolyScale(r, q.Pow(nf.Int(h.denominator), 2))), n)
	h.model = padded(zx.FromRats(g), n)

	moved := zx.FromRats(g)
	for _, move := range h.moves {
		moved = zx.Reverse(zx.Shift(moved, move[1], move[0]), n)
	}
	ratio, _ := zx.RatSqrt(new(big.Rat).SetFrac(zx.Lead(moved), h.integral[len(moved)-1]))
	h.ratio = pair{ratio.Denom(), ratio.Num()}
}

// inverseMoves writes the inverse of a model's substitution as a product of
// the moves (a, b) of proof/Model.v, which replace x by b + a/x.
func inverseMoves(m *certificate.Model) []pair {
	entries := nf.Poly{m.D, nf.Neg(m.B), nf.Neg(m.C), m.A}
	d := new(big.Rat).SetInt(nf.Denominator(entries))
	entry := func(i int) *big.Int { return new(big.Rat).Mul(nf.Coord(entries[i], 0), d).Num() }
	p, q, r, s, zero := entry(0), entry(1), entry(2), entry(3), new(big.Int)
	invert := pair{big.NewInt(1), zero}
	if r.Sign() == 0 {
		return []pair{invert, {s, zero}, {p, q}, invert}
	}
	// (px + q)/(rx + s) = (p + (qr − ps)/(rx + s))/r
	k := new(big.Int).Mul(q, r)
	k.Sub(k, new(big.Int).Mul(p, s))
	return []pair{invert, {r, zero}, {k, p}, {r, s}, invert}
}

func padded(f zx.Poly, degree int) form {
	return append(form(f[:len(f):len(f)]), zx.Make(degree+1-len(f))...)
}
