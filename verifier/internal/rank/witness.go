package rank

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
	"github.com/twocover/twocover/verifier/internal/rational"
	"github.com/twocover/twocover/verifier/internal/selmer"
	"github.com/twocover/twocover/verifier/internal/span"
)

// conditions are linear forms that vanish on the pair of every rational divisor.
type conditions struct {
	*exact.Checker
	g          exact.Poly
	group      *span.Group
	generators [][]exact.Chain // of each field
	parity     int             // the number of generators, and so the index of ε
	places     []exact.Place   // the real place, then S
	rows       exact.Space
}

// newConditions starts from the condition that N(δ)·lc(G)^ε is a square. Each of
// those numbers is a square times a unit at S, so its sign and valuations there tell.
func newConditions(c *exact.Checker, g exact.Poly, group *span.Group) *conditions {
	w := &conditions{Checker: c, g: g, group: group, places: []exact.Place{{}}}
	var norms []exact.Integer
	for _, f := range group.Fields {
		var chains []exact.Chain
		for _, generator := range f.Generators {
			links := c.Euclid(f.Poly, generator)
			chains, norms = append(chains, links), append(norms, c.NormClass(links, c.Resultant(links)))
		}
		w.generators = append(w.generators, chains)
	}
	w.parity = len(norms)
	for _, p := range group.Primes {
		w.places = append(w.places, exact.Place{P: p})
	}
	for _, v := range w.places {
		mark := exact.When(v.P == exact.Zero, exact.Negative) | exact.OddValuation
		row := new(big.Int)
		for j, norm := range append(norms, g.Lead()) {
			if c.Class(v, norm)&mark != 0 {
				row.SetBit(row, j, 1)
			}
		}
		w.rows.Add(c, row)
	}
	return w
}

// addWitnesses adds the conditions of Lemma R3, and returns the number of places
// that have no witness of odd degree.
func (w *conditions) addWitnesses(given [][]certificate.Witness) (deficient int) {
	if len(given) != len(w.places) {
		exact.Reject(exact.KindPlaces, "there are %d lists of witnesses, for %d places", len(given), len(w.places))
	}
	for i, v := range w.places {
		if w.Place = v.P.String(); i == 0 {
			w.Place = exact.RealName
		}
		witnesses := make([]exact.Poly, len(given[i]))
		for j, witness := range given[i] {
			witnesses[j] = w.checkWitness(v, witness, j)
		}
		var firstOdd *big.Int
		for j, row := range w.pair(v, witnesses) {
			switch {
			case witnesses[j].Degree()%2 == 0:
				w.rows.Add(w.Checker, row)
			case firstOdd == nil:
				firstOdd = row
			default:
				w.rows.Add(w.Checker, row.Xor(row, firstOdd))
			}
		}
		if firstOdd == nil {
			deficient++
		}
	}
	w.Place = ""
	return deficient
}

// checkWitness checks that G is a non-zero square at each root of t, over the
// completion at v (Lemma R2).
func (w *conditions) checkWitness(v exact.Place, given certificate.Witness, index int) exact.Poly {
	whole := w.FromPoly(given.T)
	t := whole.Num
	if whole.Den != exact.One || len(t) < 2 {
		exact.Reject(kindWitness, "witness %d must have integer coefficients and positive degree", index+1)
	}
	if t.Degree() == 1 {
		if value := w.Eval(w.g, t[0].Neg(), t[1]); value == exact.Zero || w.Class(v, value) != 0 {
			exact.Reject(kindWitness, "witness %d is not a point, or has y = 0", index+1)
		}
		return t
	}
	if v.P == exact.Zero {
		exact.Reject(kindWitness, "witness %d is not linear", index+1)
	}
	// With root = num/den, this remainder is den²·lc(t)ᵉ·Σ ρᵢxⁱ.
	root := w.FromPoly(given.Root)
	excess := w.AddPoly(w.MulPoly(w.MulPoly(root.Num, root.Num), w.g), exact.Poly{w.Pow(root.Den, 2).Neg()})
	valuation := func(a exact.Integer) int {
		k, _ := w.Strip(a, v.P)
		return k
	}
	lead := valuation(t.Lead())
	least := valuation(w.Mul(exact.FromInt(4), v.P)) + 2*valuation(root.Den) + exact.PseudoPower(excess, t)*lead
	for i, rho := range w.PseudoRem(excess, t) {
		if rho != exact.Zero && valuation(rho) < least+i*lead {
			exact.Reject(kindWitness, "the root of witness %d does not show a square", index+1)
		}
	}
	return t
}

// pair returns the linear form ⟨t; δ, ε⟩ of each witness.
func (w *conditions) pair(v exact.Place, witnesses []exact.Poly) []*big.Int {
	defer w.Restore(w.Memory)
	rows := make([]*big.Int, len(witnesses))
	for i, t := range witnesses {
		symbol := exact.Hilbert(w.Class(v, w.g.Lead()), w.Class(v, t.Lead()), w.Class(v, exact.One.Neg()))
		rows[i] = new(big.Int).SetBit(new(big.Int), w.parity, uint(symbol))
	}
	if len(witnesses) == 0 || len(witnesses) == 1 && witnesses[0].Degree()%2 == 1 {
		return rows // no condition will be made of them
	}
	column := 0
	for k, f := range w.group.Fields {
		local := rational.NewLocal(w.Checker, v)
		for _, t := range witnesses {
			local.AddElement(w.Euclid(f.Poly, w.PseudoRem(t, f.Poly))) // t(θ) times a square
		}
		for _, symbols := range selmer.PairGenerators(local, f.Poly, w.generators[k]) {
			for i, row := range rows {
				row.SetBit(row, column, uint(symbols>>i&1))
			}
			column++
		}
	}
	return rows
}
