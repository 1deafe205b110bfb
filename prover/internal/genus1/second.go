package genus1

import (
	"math/big"
	"math/bits"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nfpoints"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/model"
	"github.com/twocover/twocover/prover/internal/quartic"
	"github.com/twocover/twocover/prover/internal/search"
	"github.com/twocover/twocover/prover/internal/strategy"
)

// firstHeight is that of the search that costs less than the pairing over a number field, and may
// spare it. Each later search goes so many times as far.
const firstHeight, growthOverField, growthOverQ = 160, 8, 25

// second decides the quartics that it can. If it is cut short, what it has recorded holds.
func (d *curve) second(k field) {
	height, growth := firstHeight, growthOverField
	if d.k.IsQ() {
		height, growth = search.ShortHeight, growthOverQ
	}
	height = min(height, d.prover.SearchHeight)
	d.search(k, height)
	d.pair(k)
	for height < d.prover.SearchHeight {
		height = min(growth*height, d.prover.SearchHeight)
		d.search(k, height)
	}
}

// search looks for a point on each quartic that is still open. One point decides a whole
// coset, but any class of that may be the one with a small point.
func (d *curve) search(k field, height int) {
	entered := false
	for i := range d.Classes {
		if d.Classes[i].Outcome != strategy.Undecided {
			continue
		}
		if !entered {
			entered = true
			d.enter("searching for points")
		}
		k.s.Scope(func() {
			if p := k.point(d.Classes[i].covering.G, height, height == d.prover.SearchHeight); p != nil {
				d.Classes[i].small = p
				d.mark(k, i, *p)
			}
		})
	}
}

// point returns a point of y² = g up to a height, which may be the last, or nil.
func (k field) point(g nf.Poly, height int, last bool) *certificate.Point {
	if !k.K.IsQ() {
		for p := range nfpoints.Search(k.s, k.Field, g, height) {
			return &p
		}
		if !last {
			return nil
		}
		// This search reaches the x whose denominators are not rational.
		for pairs := quartic.NewSearch(k.s, k.Field, g); float64(pairs.Ticks()) < float64(height)*float64(height); {
			if p, ok := pairs.Next(k.s, k.Field); ok {
				return &p
			}
		}
		return nil
	}
	var x *big.Rat
	if height <= search.ShortHeight {
		x = search.Short(zx.FromRats(g), height)
	} else {
		x = search.First(k.s, zx.FromRats(g), height)
	}
	if x != nil {
		return rationalPoint(g, nf.Rat(x))
	}
	return nil
}

// tinyPoint returns a point of y² = g over Q that takes microseconds to find, or nil.
func tinyPoint(g nf.Poly, height int) *certificate.Point {
	if y, ok := (model.Rationals{}).Sqrt(nf.Lead(g)); ok {
		return &certificate.Point{Infinite: true, Y: y}
	}
	if a, b, ok := search.Small(zx.FromRats(g), height); ok {
		return rationalPoint(g, nf.Q.Div(nf.Int64(a), nf.Int64(b)))
	}
	return nil
}

func rationalPoint(g nf.Poly, x nf.Elem) *certificate.Point {
	if y, ok := (model.Rationals{}).Sqrt(nf.Q.Eval(g, x)); ok {
		return &certificate.Point{X: x, Y: y}
	}
	return nil
}

// pair marks the classes outside the kernel of the Cassels pairing. They are those that
// do not come from the 4-Selmer group, so that a descent on the quartic leaves nothing.
// The pairing is alternating and vanishes on points, so it is computed only on a basis
// modulo the classes with points.
func (d *curve) pair(k field) {
	var basis, spanned []int
	coordinates := map[int]uint{}
	for i, class := range d.Classes {
		if class.Outcome == strategy.Point {
			spanned, coordinates[i] = append(spanned, i), 0
		}
	}
	for i := range d.Classes {
		if _, ok := coordinates[i]; !ok {
			for _, j := range spanned {
				spanned, coordinates[i^j] = append(spanned, i^j), coordinates[j]|1<<len(basis)
			}
			basis = append(basis, i)
		}
	}
	if len(basis) < 2 {
		return
	}
	d.enter("the Cassels pairing")
	pairing, rows := quartic.NewPairing(k.s, k.Field, d.r, d.primes), make([]uint, len(basis))
	for i, a := range basis {
		for j, b := range basis[:i] {
			if pairing.Odd(d.Classes[a].covering, d.Classes[b].covering, d.Classes[a^b].covering) {
				rows[i], rows[j] = rows[i]|1<<j, rows[j]|1<<i
			}
		}
	}
	for i := range d.Classes {
		for _, row := range rows {
			if bits.OnesCount(row&coordinates[i])%2 == 1 {
				d.Classes[i].Outcome = strategy.Descent
			}
		}
	}
}
