package scan

import (
	"math"

	"github.com/twocover/twocover/prover/internal/lattice"
)

// maxCoordinate bounds the coordinates of a candidate.
const maxCoordinate = 1 << 14

// A metric is the squared length Σₖ star[k]·(cₖ + Σ_{j>k} mu[k][j]·cⱼ)².
//
// Each product that is added to something is rounded first, by a conversion, so
// that a machine which can fuse the two steps finds the same candidates.
type metric struct {
	star []float64
	mu   [][]float64
}

func newMetric(rows [][]int) *metric {
	n := len(rows)
	m := &metric{make([]float64, n), lattice.Matrix[float64](n, n)}
	for k := range n {
		for j := k; j < n; j++ {
			var dot float64
			for i := range n {
				dot += float64(float64(rows[k][i]) * float64(rows[j][i]))
			}
			for i := range k {
				dot -= float64(m.mu[i][k] * m.mu[i][j] * m.star[i])
			}
			if j == k {
				m.star[k] = max(dot, 1<<60)
			} else {
				m.mu[k][j] = dot / m.star[k]
			}
		}
	}
	return m
}

// count estimates the work of going through the vectors of squared length up to
// bound in the first k coordinates. In a skew lattice that is more than the volume.
func (m *metric) count(bound float64, k int) (most float64) {
	for first := range k {
		// The volumes of the unit balls of the last two dimensions.
		product, ball, previous := 1.0, 2.0, 1.0
		for i, star := range m.star[first:k] {
			product *= math.Sqrt(bound / star)
			most = max(most, ball*product)
			ball, previous = previous*2*math.Pi/float64(i+2), ball
		}
	}
	return most
}

// boundFor returns the squared length below which there are so many pairs ±c.
func (m *metric) boundFor(candidates float64) float64 {
	bound := m.star[0] / 4
	for _, ratio := range []float64{4, 1.2, 1.02} {
		for m.count(bound*ratio, len(m.star)) <= 2*candidates {
			bound *= ratio
		}
	}
	return bound
}

// reach bounds Σ|cₖ| on the vectors of squared length up to bound.
func (m *metric) reach(bound float64) (sum float64) {
	most := make([]float64, len(m.star))
	for k := len(most) - 1; k >= 0; k-- {
		most[k] = math.Sqrt(bound/m.star[k]) + 1
		for j := k + 1; j < len(most); j++ {
			most[k] += float64(math.Abs(m.mu[k][j]) * most[j])
		}
		most[k] = min(most[k], maxCoordinate)
		sum += most[k]
	}
	return sum
}

// centre returns the best real value of coordinate k, if only those from index on count.
func (m *metric) centre(k int, c []int64, from int) (centre float64) {
	for j := from; j < len(c); j++ {
		centre -= float64(m.mu[k][j] * float64(c[j]))
	}
	return centre
}

// interval returns the integers whose squared distance to centre is at most room.
func interval(centre, room float64) (low, high int64) {
	if room < 0 {
		return 1, 0
	}
	radius := math.Sqrt(room)
	return max(int64(math.Ceil(centre-radius)), -maxCoordinate), min(int64(math.Floor(centre+radius)), maxCoordinate)
}

// A cursor goes through the values of the coordinates bottom ≤ k < top that leave
// room below a bound. Of c and −c it takes the one that ends in a positive number.
type cursor struct {
	*metric
	bound       float64
	bottom, top int
	c           []int64
	high        []int64
	centres     []float64
	used        []float64 // used[k] is the squared length that coordinates from k on take
	fresh       bool
}

func (m *metric) newCursor(bound float64, bottom, top int) *cursor {
	n := len(m.star)
	// The spare room keeps two workers' cursors out of one cache line.
	return &cursor{m, bound, bottom, top, make([]int64, n, n+8), make([]int64, n, n+8), make([]float64, n, n+8), make([]float64, n+1, n+9), true}
}

// restart begins again, below the given coordinates, which take so much length.
func (w *cursor) restart(c []int64, used float64) {
	copy(w.c, c)
	w.used[w.top], w.fresh = used, true
}

// next moves to the next values, and returns false once there are none.
func (w *cursor) next() bool {
	k := w.bottom
	if w.fresh {
		if w.fresh, k = false, w.top-1; k < w.bottom {
			return true
		}
		w.open(k)
	}
	for k < w.top {
		if w.c[k] >= w.high[k] {
			k++
			continue
		}
		w.c[k]++
		offset := float64(w.c[k]) - w.centres[k]
		if w.used[k] = w.used[k+1] + float64(offset*offset*w.star[k]); k == w.bottom {
			return true
		}
		k--
		w.open(k)
	}
	return false
}

// open puts coordinate k just before its first value.
func (w *cursor) open(k int) {
	w.centres[k] = w.centre(k, w.c, k+1)
	low, high := interval(w.centres[k], (w.bound-w.used[k+1])/w.star[k])
	if w.used[k+1] == 0 {
		low = 0
	}
	w.c[k], w.high[k] = low-1, high
}
