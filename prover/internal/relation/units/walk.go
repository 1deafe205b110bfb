package units

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/lattice"
)

// A walk moves a fractional ideal by one prime at a time, from O on, and keeps its
// basis reduced. It holds no large number: only the weighted images of the basis,
// scaled to the volume of O, and the matrices by which O acts on it.
type walk struct {
	*order
	lattice *lattice.Lattice
	steps   []lattice.Step
	// actions are those of each ωᵢ on an earlier basis, exact modulo 2⁶⁴. Conjugating all of them
	// costs n⁴, so it is put off: change and dual lead on from there, unless current is set.
	actions      [][][]int64
	change, dual [][]int64
	current      bool

	product, sum [][]int64
	residues     [][]uint64
}

// weightStep is the most bits by which a weight changes between two reductions.
const weightStep = 10

// newWalk starts at O, with the weight 2^logs[k] at place k. The logs are centred.
func (o *order) newWalk(logs []float64) *walk {
	square := func() [][]int64 { return lattice.Matrix[int64](o.n, o.n) }
	w := &walk{order: o, lattice: lattice.New(cloneMatrix(o.images)), change: square(), dual: square(), current: true,
		product: square(), sum: square(), residues: lattice.Matrix[uint64](o.n, o.n)}
	for _, m := range o.table {
		w.actions = append(w.actions, cloneMatrix(m))
	}
	steps, part := math.Ceil(max(slices.Max(logs), -slices.Min(logs), 1)/weightStep), slices.Clone(logs)
	for k := range part {
		part[k] /= steps
	}
	for range int(min(steps, 1000)) {
		o.weigh(w.lattice.Rows, part)
		w.lattice.Reset()
		w.finishStep(1, 0, 1)
	}
	return w
}

// move multiplies the ideal I by 𝔭ᵉ. It returns false if the walk has left the range
// of machine words.
func (w *walk) move(i *ideal, e int32) bool {
	// With 𝔭 = (p, α), 𝔭I/pI is the image of α in I/pI, and p·𝔭⁻¹I/pI is its kernel.
	for ; e != 0; e -= e / max(e, -e) {
		m := w.action(i, e < 0)
		pivots := i.k.Echelon(m)
		if len(pivots) != w.n-i.degree {
			return false
		}
		divisor, gain := i.k.P, -i.degree
		if e > 0 {
			m, pivots = annihilator(i.k, m, pivots)
			divisor, gain = 1, i.degree
		}
		shift := w.lattice.Restrict(i.k.P, m, pivots)
		w.finishStep(divisor, shift, math.Pow(float64(i.k.P), -float64(gain)/float64(w.n))/float64(divisor))
	}
	return true
}

// roomyBits bounds the bits of a table times those of a prime, for which the action of a residue
// is sure to fit machine words on any reduced basis.
const roomyBits = 36

// action returns the matrix of the α of an ideal modulo its prime, or its transpose.
func (w *walk) action(i *ideal, transpose bool) [][]uint64 {
	if w.current || w.tableBits+bits.Len64(i.k.P) > roomyBits {
		return actionOf(w.residues, i.k, w.alpha(i), w.currentActions(), transpose)
	}
	for j, row := range w.sum {
		clear(row)
		for l, c := range w.alpha(i) {
			lattice.AddMultiple(row, w.actions[l][j], int64(c))
		}
	}
	w.conjugate(w.sum, 0)
	return actionOf(w.residues, i.k, []uint64{1}, [][][]int64{w.sum}, transpose)
}

// conjugate takes an action to the present basis, given that dual is 2^shift times too large.
func (w *walk) conjugate(action [][]int64, shift int) {
	for i, row := range action {
		for j, dual := range w.dual {
			w.product[j][i] = lattice.Dot(row, dual)
		}
	}
	for i, row := range action {
		for j, column := range w.product {
			row[j] = lattice.Dot(w.change[i], column) >> shift
		}
	}
}

// currentActions returns the actions on the present basis.
func (w *walk) currentActions() [][][]int64 {
	w.catchUp(0)
	return w.actions
}

func (w *walk) catchUp(shift int) {
	for i := 1; i < w.n && !w.current; i++ { // ω₀ is 1
		w.conjugate(w.actions[i], shift)
	}
	w.current = true
}

// compose multiplies a pending matrix by that of a step.
func (w *walk) compose(pending, step [][]int64) {
	for i, row := range w.product {
		if clear(row); w.current {
			copy(row, step[i])
			continue
		}
		for j, c := range step[i] {
			if c != 0 {
				lattice.AddMultiple(row, pending[j], c)
			}
		}
	}
	for i, row := range w.product {
		copy(pending[i], row)
	}
}

// actionOf writes into m the matrix of the element x of O modulo k.P, or its transpose.
func actionOf(m [][]uint64, k fp.Field, x []uint64, actions [][][]int64, transpose bool) [][]uint64 {
	for _, row := range m {
		clear(row)
	}
	for i, c := range x {
		for j := 0; c != 0 && j < len(m); j++ {
			for l, entry := range actions[i][j] {
				m[j][l] = k.Reduce(m[j][l] + c*k.Int64(entry))
			}
		}
	}
	for j := 0; transpose && j < len(m); j++ {
		for l := range j {
			m[j][l], m[l][j] = m[l][j], m[j][l]
		}
	}
	return m
}

// annihilator returns the linear forms that vanish on the rows of a reduced echelon
// form. Each is 1 at its own free column, and 0 at the others.
func annihilator(k fp.Field, m [][]uint64, pivots []int) (forms [][]uint64, free []int) {
	forms = lattice.Matrix[uint64](len(m)-len(pivots), len(m))
	for j := range m {
		if slices.Contains(pivots, j) {
			continue
		}
		form := forms[len(free)]
		form[j], free = 1, append(free, j)
		for row, pivot := range pivots {
			form[pivot] = k.Neg(m[row][j])
		}
	}
	return forms, free
}

// finishStep reduces the basis, and records the change.
func (w *walk) finishStep(divisor uint64, shift int, scale float64) {
	l := w.lattice
	l.Reduce()
	w.compose(w.change, l.Change)
	w.compose(w.dual, l.Dual)
	if w.current = false; shift > 0 {
		w.catchUp(shift)
	}
	for _, row := range l.Rows {
		for c := range row {
			row[c] *= scale
		}
	}
	w.steps = append(w.steps, lattice.Step{Change: cloneMatrix(l.Change), Divisor: divisor})
	l.Reset()
}

// shortest returns the first basis vector on ω, over k.
func (w *walk) shortest(k fp.Field) []uint64 {
	return lattice.Replay(k, w.steps, w.n, 0)
}

// basis returns the basis on ω, as integers over a denominator.
func (w *walk) basis() (rows [][]*big.Int, denominator *big.Int) {
	denominator = big.NewInt(1)
	for i := range w.n {
		rows = append(rows, zx.Make(w.n))
		rows[i][i].SetInt64(1)
	}
	for _, step := range w.steps {
		next := make([][]*big.Int, w.n)
		for i, row := range step.Change {
			next[i] = combine(zx.Ints(row...), rows)
		}
		rows = next
		denominator.Mul(denominator, new(big.Int).SetUint64(step.Divisor))
	}
	return rows, denominator
}

// combine returns Σ xᵢ·rows[i], for the rows of a square matrix.
func combine(x []*big.Int, rows [][]*big.Int) []*big.Int {
	sum := zx.Make(len(rows))
	var term big.Int
	for i, c := range x {
		for j := 0; c.Sign() != 0 && j < len(sum); j++ {
			sum[j].Add(sum[j], term.Mul(c, rows[i][j]))
		}
	}
	return sum
}
