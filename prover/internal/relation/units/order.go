package units

import (
	"math"
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/lattice"
)

// An order is the ring of integers O of Q[y]/(pol), on PARI's reduced basis ω.
type order struct {
	n, reals  int
	logDisc   float64 // natural
	minkowski int
	pol       zx.Poly
	disc      *big.Int
	index     *big.Int     // of Z[y]
	powers    [][]*big.Int // of y, on ω
	// table[i] is the matrix of ωᵢ: its row j is ωᵢωⱼ.
	table     [][][]int64
	tableBits int // of its largest entry
	// images[i] has the values of ωᵢ at the real places, then their real and
	// imaginary parts at the others.
	images [][]float64
}

// newOrder reads an nf. It returns nil if its table does not fit machine words.
func newOrder(s *pari.Session, nf pari.Gen) (o *order) {
	s.Scope(func() {
		if s.Call("exponent", nf.At(8)).Small() > 56 {
			return
		}
		// Each column of the embedding comes as an exponent, and then integers of 61 bits.
		parts := s.Call(`(K)->[K.pol, K.r1, log(abs(K.disc)), K.index, K[8], Vecsmall(concat(Vec(K[9]))),
			apply(v->my(e = exponent(v) - 60, d); v = Vec(v) * 2^-e; Vecsmall(concat([[e], round(real(v), &d), round(imag(v), &d)])), Vec(K[5][1]))]`, nf)
		o = &order{pol: parts.At(0).Ints(pari.Y), reals: parts.At(1).Small(), logDisc: s.Float64(parts.At(2)), index: parts.At(3).Int()}
		o.n, o.powers = len(o.pol)-1, integerColumns(parts.At(4))
		o.tableBits = s.Call("exponent", nf.At(8)).Small() + 1
		o.disc = nf.At(2).Int()
		o.minkowski = Minkowski(o.n, o.reals, o.disc)
		table := parts.At(5).Smalls()
		o.images = lattice.Matrix[float64](o.n, o.n)
		for i, image := range o.images {
			o.table = append(o.table, lattice.Matrix[int64](o.n, o.n))
			for j, entry := range table[i*o.n*o.n:][:o.n*o.n] {
				o.table[i][j/o.n][j%o.n] = int64(entry)
			}
			column := parts.At(6).At(i).Smalls()
			for k := range o.places() {
				if image[o.coordinate(k)] = math.Ldexp(float64(column[1+k]), column[0]); k >= o.reals {
					image[o.coordinate(k)+1] = math.Ldexp(float64(column[1+o.places()+k]), column[0])
				}
			}
		}
	})
	return o
}

func integerColumns(m pari.Gen) (columns [][]*big.Int) {
	for _, column := range m.Items() {
		entries := make([]*big.Int, column.Len())
		for i, entry := range column.Items() {
			entries[i] = entry.Int()
		}
		columns = append(columns, entries)
	}
	return columns
}

// places returns the number of infinite places, which is the dimension of the
// units modulo squares.
func (o *order) places() int { return (o.n + o.reals) / 2 }

// coordinate returns where infinite place k starts in an image.
func (o *order) coordinate(k int) int { return max(k, 2*k-o.reals) }

// place is the inverse of coordinate.
func (o *order) place(coordinate int) int { return min(coordinate, (coordinate+o.reals)/2) }

// at returns the value of an image at infinite place k.
func (o *order) at(image []float64, k int) complex128 {
	if k < o.reals {
		return complex(image[k], 0)
	}
	return complex(image[2*k-o.reals], image[2*k-o.reals+1])
}

// centre subtracts from logarithms at the infinite places their mean over all embeddings.
func (o *order) centre(logs []float64) {
	var mean float64
	for c := range o.n {
		mean += logs[o.place(c)] / float64(o.n)
	}
	for k := range logs {
		logs[k] -= mean
	}
}

// weigh multiplies the value of each image at place k by 2^logs[k].
func (o *order) weigh(images [][]float64, logs []float64) {
	for c := range o.n {
		weight := math.Exp2(logs[o.place(c)])
		for _, image := range images {
			image[c] *= weight
		}
	}
}

func cloneMatrix[T int64 | uint64 | float64](m [][]T) [][]T {
	clone := lattice.Matrix[T](len(m), len(m[0]))
	for i, row := range m {
		copy(clone[i], row)
	}
	return clone
}
