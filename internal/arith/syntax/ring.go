package syntax

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/internal/limit"
)

// slots is the number of variables: slot 0 is the generator of the field, and
// the others go to names as they first appear.
const slots = 3

// A term is coefficient·∏ variableᵢ^powers[i].
type term struct {
	powers      [slots]int16
	coefficient *big.Rat
}

// A poly is a sum of non-zero terms with distinct powers, in any order. It is
// never modified.
type poly []term

// A ring is Q[v₀, v₁, v₂] modulo the relations that are set, with a meter on
// its arithmetic. The first failure sticks: from then on, results mean nothing
// and cost next to nothing.
type ring struct {
	// relations[i], if set, is monic in slot i and free of the later slots.
	relations [slots]poly
	work      int
	err       error
}

// The prices of arithmetic, in the steps of limit.Work. Storing a word is dear
// so that the meter bounds memory too, at 8·Work/storeCost bytes.
const (
	callCost  = 400
	copyCost  = 40
	storeCost = 48
	gcdCost   = 4
)

var one = big.NewRat(1, 1)

func (r *ring) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// spend charges for work before it is done, and reports whether to do it.
func (r *ring) spend(steps int) bool {
	if r.work += steps; r.work > limit.Work {
		r.fail(limit.ErrWork)
	}
	return r.err == nil
}

func words(c *big.Rat) int {
	if c.IsInt() {
		return len(c.Num().Bits())
	}
	return len(c.Num().Bits()) + len(c.Denom().Bits())
}

// fractionCost is the price of bringing a result of that many words to lowest
// terms, when the operands' denominators are those of c and d.
func fractionCost(c, d *big.Rat) int {
	below := len(c.Denom().Bits()) + len(d.Denom().Bits())
	return 2*callCost + below*(2*callCost+gcdCost*(words(c)+words(d)))
}

func (r *ring) checkSize(c *big.Rat) *big.Rat {
	if c.Num().BitLen() > limit.Bits || !c.IsInt() && c.Denom().BitLen() > limit.Bits {
		r.fail(limit.ErrDigits)
	}
	return c
}

func (r *ring) addRat(c, d *big.Rat) *big.Rat {
	sum := new(big.Rat)
	switch {
	case !r.spend(callCost + storeCost*max(words(c), words(d))):
	case c.IsInt() && d.IsInt():
		sum.Num().Add(c.Num(), d.Num())
	case r.spend(fractionCost(c, d)):
		sum.Add(c, d)
	}
	return r.checkSize(sum)
}

func (r *ring) mulRat(c, d *big.Rat) *big.Rat {
	if c == one {
		return d
	}
	if d == one {
		return c
	}
	product := new(big.Rat)
	switch {
	case !r.spend(callCost + storeCost*(words(c)+words(d)) + words(c)*words(d)):
	case c.IsInt() && d.IsInt():
		product.Num().Mul(c.Num(), d.Num())
	case r.spend(fractionCost(c, d)):
		product.Mul(c, d)
	}
	return r.checkSize(product)
}

func constant(c *big.Rat) poly {
	if c.Sign() == 0 {
		return nil
	}
	return poly{{coefficient: c}}
}

func monomial(slot, power int) poly {
	t := term{coefficient: one}
	t.powers[slot] = int16(power)
	return poly{t}
}

// collect sums a list of terms, whose storage it takes over.
func (r *ring) collect(terms []term) poly {
	if !r.spend(4 * copyCost * len(terms)) {
		return nil
	}
	slices.SortFunc(terms, func(s, t term) int {
		return cmp.Or(cmp.Compare(s.powers[2], t.powers[2]), cmp.Compare(s.powers[1], t.powers[1]), cmp.Compare(s.powers[0], t.powers[0]))
	})
	sum := terms[:0]
	for _, t := range terms {
		if last := len(sum) - 1; last >= 0 && sum[last].powers == t.powers {
			sum[last].coefficient = r.addRat(sum[last].coefficient, t.coefficient)
		} else {
			sum = append(sum, t)
		}
	}
	return slices.DeleteFunc(sum, func(t term) bool { return t.coefficient.Sign() == 0 })
}

func (r *ring) add(f, g poly) poly { return r.collect(slices.Concat(f, g)) }

func (r *ring) sub(f, g poly) poly { return r.add(f, r.neg(g)) }

func (r *ring) neg(f poly) poly {
	negated := make(poly, len(f))
	for i, t := range f {
		if !r.spend(callCost + storeCost*words(t.coefficient)) {
			return nil
		}
		negated[i] = term{t.powers, new(big.Rat).Neg(t.coefficient)}
	}
	return negated
}

// expand returns f·g, without applying the relations.
func (r *ring) expand(f, g poly) poly {
	if !r.spend(callCost + 4*copyCost*len(f)*len(g)) {
		return nil
	}
	product := make([]term, 0, len(f)*len(g))
	for _, s := range f {
		for _, t := range g {
			for i := range t.powers {
				if t.powers[i] += s.powers[i]; t.powers[i] > limit.Degree {
					r.fail(limit.ErrDegree)
				}
			}
			if t.coefficient = r.mulRat(s.coefficient, t.coefficient); r.err != nil {
				return nil
			}
			product = append(product, t)
		}
	}
	if len(f) == 1 || len(g) == 1 {
		return product
	}
	return r.collect(product)
}

func (r *ring) mul(f, g poly) poly { return r.reduce(r.expand(f, g), slots) }

// pow returns fⁿ for n ≥ 0.
func (r *ring) pow(f poly, n int) poly { return zx.Power(constant(one), f, n, r.mul) }

// degree returns the degree of f in a slot, which is −1 for zero.
func (f poly) degree(slot int) int {
	degree := -1
	for _, t := range f {
		degree = max(degree, int(t.powers[slot]))
	}
	return degree
}

// top returns the last slot that f involves, or −1 if f is a rational number.
func (f poly) top() int {
	slot := slots - 1
	for slot >= 0 && f.degree(slot) < 1 {
		slot--
	}
	return slot
}

// coefficient returns the coefficient in f of a power of one variable.
func (f poly) coefficient(slot, power int) poly {
	var c poly
	for _, t := range f {
		if int(t.powers[slot]) == power {
			t.powers[slot] = 0
			c = append(c, t)
		}
	}
	return c
}

func (f poly) lead(slot int) poly { return f.coefficient(slot, f.degree(slot)) }
