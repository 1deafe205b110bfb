package units

import (
	"math"
	"sync"

	"github.com/twocover/twocover/prover/internal/relation/box"
)

const (
	// largestBound is that on the primes of a relation in a certificate.
	largestBound = 1 << 16
	// largePrimesFrom is the bound from which large primes repay the longer products.
	largePrimesFrom = 1500
	// largePrimeRatio is that of the bound on a large prime to the other.
	largePrimeRatio = 48
	// largestCost is the most work that is taken on.
	largestCost = 3e11
	// perCell is the cost of a member of a box.
	perCell = 4.0
)

// A plan is a bound for the factor base, and the size of a box that should fill its matrix.
type plan struct {
	bound, size float64
	rows        float64 // that are expected
	cost        float64 // in about nanoseconds, up to a basis; infinite if there is no plan
}

// cheapest returns the best plan that is no less than another, given the box of each
// size, and the factor by which the rows have so far differed from those expected.
func (o *order) cheapest(least plan, luck float64, boxOf func(size float64) box.Box) plan {
	best, n := plan{cost: math.Inf(1)}, float64(o.n)
	perColumn := o.perColumn()
	for size := least.size; perCell*size < min(best.cost, largestCost); size *= 2 {
		bits := boxOf(size).Bits + o.complexBits()
		for bound := least.bound; bound <= largestBound; bound *= 1.25 {
			columns := bound / (math.Log(bound) - 1)
			cost := perCell*size + perColumn*columns + columns*columns*columns/400
			if cost >= best.cost {
				break
			}
			rows := 0.6 * size * dickman(bits/math.Log2(bound))
			if bound > largePrimesFrom {
				rows *= 2
			}
			if luck*rows > columns+2*n {
				best = plan{bound, size, rows, cost}
			}
		}
	}
	return best
}

// perColumn returns the cost of an ideal of the factor base.
func (o *order) perColumn() float64 { return float64(150*o.n*o.n*o.n + 10000) }

// complexBits returns what the Bits of a box leave out where most places are complex. The
// logarithm of a Gaussian is on average 0.42 bits below that guess at a real place, and 0.58
// above it for each coordinate of a complex one.
func (o *order) complexBits() float64 {
	return max(0.58*float64(o.n-o.reals)-0.42*float64(o.reals), 0)
}

// firstPlan is cheapest before anything has been sieved.
func (o *order) firstPlan(boxOf func(size float64) box.Box) plan {
	return o.cheapest(plan{bound: 12, size: 32}, 1, boxOf)
}

// dickmanSteps is the number of entries of the table of ρ for each unit of u.
const dickmanSteps = 32

// dickmanTable follows u·ρ(u) = ∫ρ over [u − 1, u], by the trapezoidal rule.
var dickmanTable = sync.OnceValue(func() []float64 {
	table := make([]float64, 16*dickmanSteps)
	for i := range table {
		if table[i] = 1; i > dickmanSteps {
			sum := table[i-dickmanSteps] / 2
			for _, value := range table[i-dickmanSteps+1 : i] {
				sum += value
			}
			table[i] = sum / (float64(i) - 0.5)
		}
	}
	return table
})

// dickman returns ρ(u), the share of the numbers near Bᵘ with no prime factor above B.
func dickman(u float64) float64 {
	if table := dickmanTable(); u*dickmanSteps < float64(len(table)) {
		return table[int(max(u, 0)*dickmanSteps)]
	}
	return 0
}
