package genus1

import (
	"fmt"
	"math/big"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/quartic"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// provedBits is the size of discriminants up to which GRH is removed unasked. Beyond it,
// that would be most of the work.
const provedBits = 36

// firstOverQ writes down the classes with their quartics.
func (d *curve) firstOverQ(k field) error {
	d.enter("factoring the discriminant")
	e := quartic.NewRational(k.s, d.r)
	coverings, grh, err := d.coverings(k, e)
	if err != nil {
		return err
	}
	if d.Assumes, d.primes = []string{}, e.Primes; grh {
		d.Assumes = []string{"GRH"}
	}
	for i, c := range coverings {
		delta := nf.Poly{nf.Lead(d.r)}
		if i > 0 {
			delta = c.Delta(d.k, d.r)
		}
		d.add(k.withoutSquares(delta), c)
	}
	return nil
}

// coverings returns those of the Selmer group over Q, and whether that rests on GRH. A point of
// order 2 spares the class groups.
func (d *curve) coverings(k field, e *quartic.Rational) (_ []quartic.Covering, grh bool, _ error) {
	if e.Torsion > 0 {
		d.enter("local images")
	}
	if coverings, ok := e.SplitGroup(); ok {
		return coverings, false, nil
	}
	var basis []nf.Poly
	if e.Torsion == 1 {
		basis = e.BasisByGenera()
	} else {
		small := e.Torsion == 2 || k.s.Call("poldisc", k.Poly(e.Cubic)).Int().BitLen() <= provedBits
		basis, grh = d.prover.SelmerBasis(k.s, e.Cubic, small, d.enter)
	}
	if len(basis) > log2(descent.MaxClasses) {
		return nil, false, fmt.Errorf("the Selmer group has rank %d, and the limit on its size is %d", len(basis), descent.MaxClasses)
	}
	d.enter("the quartics")
	return e.Span(pari.Map(basis, e.OfClass)), grh, nil
}

// withoutSquares makes a polynomial over Q integral, and divides it by any evident square.
func (k field) withoutSquares(f nf.Poly) nf.Poly {
	root := k.s.Call("(f)->my(F = factor(content(f), 100)); factorback(F[, 1], F[, 2] \\ 2)", k.Poly(f)).Rat()
	return k.K.PolyScale(f, nf.Rat(root.Inv(new(big.Rat).Mul(root, root))))
}

// firstOverField writes down the classes of a Selmer set with their quartics.
func (d *curve) firstOverField(k field, classes []strategy.SelmerClass) error {
	d.enter("the quartics")
	classes, err := k.arrange(d.r, classes)
	if err != nil {
		return err
	}
	for _, class := range classes {
		var q quartic.Quartic
		if k.s.Scope(func() { q, err = quartic.New(k.s, k.Field, d.Curve, class.Delta) }); err != nil {
			return err
		}
		d.add(class.Delta, q.Covering())
		if last := &d.Classes[len(d.Classes)-1]; len(class.Points) > 0 {
			if p, ok := last.covering.Lift(k.Field, class.Points[0]); ok {
				last.small = &p
			}
		}
	}
	return nil
}

func (d *curve) add(delta nf.Poly, c quartic.Covering) {
	d.Classes = append(d.Classes, Class{Delta: delta, Quartic: arith.Curve{Field: d.Curve.Field, F: c.G}, Outcome: strategy.Undecided, covering: c})
}
