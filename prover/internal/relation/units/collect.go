package units

import (
	"errors"
	"math"
	"slices"

	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/prover/internal/lattice"
	"github.com/twocover/twocover/prover/internal/relation/signs"
)

const (
	// leastUsed is the fewest ideals in T. With fewer, little else is smooth.
	leastUsed = 6
	// patience is the number of relations in a row that may give nothing new, for
	// each that is missing.
	patience = 12
	// samplingCells is about what a relation for a given ideal costs, for each column.
	samplingCells = 200
	// maxRounds bounds the searches for what the plain boxes have not given.
	maxRounds = 30
)

// A factorBase is the ideals that have a column in the matrix.
type factorBase struct {
	bound   int
	base    []*prime // those up to bound, and then those of the frame
	trial   []divisor
	columns []*ideal
	used    int     // of the columns; these are T
	size    float64 // of the box that gave the last relations
	cells   float64 // in all boxes so far
}

// A divisor is an odd p, which divides n exactly when n·inverse mod 2⁶⁴ ≤ limit.
type divisor struct{ inverse, limit uint64 }

// A collector is the state of the search for the T-units.
type collector struct {
	*Group
	main       *pool
	large      int // the bound on a large prime
	seen       map[uint64]bool
	characters characters
	found      f2.Span // the characters of the kernel
	idle       int     // the number of relations since one gave something new
	tries      int     // the random pools of the whole frame so far
	spent      float64 // on samples since the factor base grew, in about nanoseconds
}

func (g *Group) newCollector() *collector {
	c := &collector{Group: g, main: g.newPool(nil, 0, demand{}), seen: map[uint64]bool{}}
	c.characters.add(c, g.places()+12)
	c.add(g.scalar(-1)) // a box holds its members only up to sign
	return c
}

// extend raises the bound of the factor base.
func (c *collector) extend(bound int) {
	for bound = max(bound, c.bound); ; c.bound, bound = bound, bound+8 {
		for i := range c.ideals(c.bound, bound) {
			if c.promote(i); i.degree == 1 && c.used < leastUsed {
				c.use(i)
			}
		}
		if c.used >= leastUsed {
			break
		}
	}
	c.bound, c.base, c.trial = bound, nil, nil
	for q := range primePowers(0, bound) {
		if q.degree == 1 {
			c.include(q.p)
		}
	}
	for _, pole := range c.frame.powers {
		c.admit(pole.ideal)
	}
	if bound > largePrimesFrom {
		c.large = largePrimeRatio * bound
	}
}

// include puts a rational prime in the base.
func (g *Group) include(p uint64) {
	q := g.above(p, false)
	if len(g.base) > 0 && p <= g.base[len(g.base)-1].k.P && slices.Contains(g.base, q) {
		return
	}
	if g.base = append(g.base, q); p > 2 {
		g.trial = append(g.trial, divisor{lattice.Inverse(p), math.MaxUint64 / p})
	}
}

// promote gives an ideal a column, if it has none.
func (c *collector) promote(i *ideal) {
	if i.column < 0 {
		if i.column, c.columns = len(c.columns), append(c.columns, i); i.waiting != nil {
			c.insert(i.waiting)
		}
	}
}

// admit puts an ideal in T.
func (c *collector) admit(i *ideal) {
	c.promote(i)
	c.include(i.k.P)
	c.use(i)
}

func (c *collector) use(i *ideal) {
	if !i.used {
		i.used, c.used = true, c.used+1
	}
}

// missing returns the dimension of the T-units modulo squares, less that of those found.
func (c *collector) missing() int {
	missing := c.places() + c.used - c.matrix.Rank() - len(c.kernel)
	if missing < 0 {
		panic(failure{errors.New("internal error: it has too many units")})
	}
	return missing
}

// collect finds all the T-units.
func (c *collector) collect() {
	if c.size == 0 {
		c.sieveBoxes()
	}
	for round := 0; c.missing() > 0; round++ {
		if round == maxRounds {
			panic(errScarce)
		}
		// A column with no pivot may want a relation, or stand for an ideal class.
		for j := len(c.columns) - 1; j >= 0 && c.missing() > 0; j-- {
			if i := c.columns[j]; i.used && !c.matrix.HasPivot(j) {
				c.sample(i, round)
			}
		}
		if round > 0 && c.missing() > 0 {
			c.characters.add(c, 4)
		}
		for try := 0; try < 1+round && c.missing() > 0; try++ {
			c.tries++
			c.sample(nil, c.tries)
		}
	}
}

// sieveBoxes sieves ever larger boxes of the frame, until they give nothing new.
func (c *collector) sieveBoxes() {
	for p := c.firstPlan(c.main.box); ; {
		if math.IsInf(p.cost, 1) {
			panic(errScarce)
		}
		c.extend(int(p.bound))
		c.size = p.size
		before := c.matrix.Rank()
		ended := !c.search(c.main, p.size, c.demand(func() bool { return c.idle < patience*c.missing() }))
		// What is missing is cheaper to seek one by one than in a box twice as large.
		if ended || c.matrix.Rank() == before && before > 0 || float64(c.missing()*(len(c.columns)+20))*samplingCells < p.size {
			return
		}
		rows := float64(c.matrix.Rank() + len(c.kernel))
		p = c.cheapest(plan{bound: float64(c.bound), size: 2 * p.size}, (rows+2)/(p.rows+2), c.main.box)
	}
}

// demand asks for relations for the matrix, while some are missing and more says so.
func (c *collector) demand(more func() bool) demand {
	return demand{
		allowed: func(i *ideal) bool { return i.column >= 0 || i.degree == 1 && i.norm <= float64(c.large) },
		large:   c.large,
		take: func(r *relation) bool {
			return !c.add(r) || c.missing() > 0 && more()
		},
	}
}

// sample enters a few rows from a pool of 𝔮Λ, and stops at one that is new.
func (c *collector) sample(q *ideal, try int) {
	before := c.matrix.Rank() + len(c.kernel)
	d := c.demand(func() bool { return c.idle < 3+min(try, 30) && c.matrix.Rank()+len(c.kernel) == before })
	if c.idle = 0; q != nil && try == 0 {
		if r := c.rational(q, demand{allowed: func(i *ideal) bool { return i.column >= 0 }}); r != nil && !d.take(r) {
			return
		}
	}
	cells := c.cells
	c.widen(c.newPool(q, try, d), 4+float64(min(try, 30)), d)
	if c.spent += perCell * (c.cells - cells); c.matrix.Rank()+len(c.kernel) == before {
		c.spent += c.perColumn() / 4
	}
	// Over a subfield the plan can be far too hopeful: the short vectors are multiples of a few
	// elements by numbers of that field, and only those are smooth. So the factor base grows by
	// half whenever the samples have cost as much as that would.
	if c.spent > c.perColumn()*float64(len(c.columns)) && c.missing() > 0 && c.bound < largestBound/2 {
		c.extend(c.bound * 3 / 2)
		c.spent = 0
	}
}

// add enters a relation in the matrix, or with a large prime, its product with the
// first relation that had that prime. It returns false if the relation is not new.
func (c *collector) add(r *relation) bool {
	key := signs.Hash(r.x)
	if c.seen[key] {
		return false
	}
	c.seen[key] = true
	r.id, c.relations = len(c.relations), append(c.relations, r)
	switch j := slices.IndexFunc(r.powers, func(p power) bool { return p.ideal.column < 0 }); {
	case j < 0:
		c.insert(r)
	case r.powers[j].exponent > 1 || slices.ContainsFunc(r.powers[j+1:], func(p power) bool { return p.ideal.column < 0 }):
	case r.powers[j].ideal.waiting == nil:
		r.powers[j].ideal.waiting = r
	default:
		c.insert(r, r.powers[j].ideal.waiting)
	}
	return true
}

// row returns the parities of the product of relations, at the columns.
func (g *Group) row(relations []*relation) f2.Vec {
	row := make(f2.Vec, len(g.columns)/64+1)
	for _, r := range relations {
		for _, power := range r.powers {
			if power.exponent%2 != 0 && power.ideal.column >= 0 {
				row.Flip(power.ideal.column)
			}
		}
	}
	return row
}

func (c *collector) insert(relations ...*relation) {
	ids := make([]int, len(relations))
	for j, r := range relations {
		ids[j] = r.id
		for _, power := range r.powers {
			if power.ideal.column >= 0 {
				c.use(power.ideal)
			}
		}
	}
	if product := c.matrix.Insert(c.row(relations), ids); product != nil {
		c.offer(product)
	} else {
		c.idle = 0
	}
}

// offer keeps a product with even valuations, if its characters are new.
func (c *collector) offer(product f2.Vec) {
	if c.idle++; c.found.Add(c.characters.of(c.relations, product)) == nil {
		c.kernel, c.idle = append(c.kernel, product), 0
	}
}
