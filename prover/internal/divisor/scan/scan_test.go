package scan

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/twocover/twocover/internal/arith/fp"
	"github.com/twocover/twocover/internal/arith/zx"
	"github.com/twocover/twocover/prover/internal/lattice"
)

func randomPoly(r *rand.Rand, terms int) zx.Poly {
	c := make([]int64, terms)
	for i := range c {
		c[i] = r.Int64N(1<<40) - 1<<39
	}
	return zx.Ints(c...)
}

func randomLattice(r *rand.Rand, n, degree int) *Lattice {
	l := &Lattice{Degree: degree}
	for i := range n {
		row, forms := make([]int, n), make([]zx.Poly, i+1)
		for j := range forms {
			row[j], forms[j] = r.IntN(1<<41)-1<<40, randomPoly(r, n)
		}
		row[i] = 1<<41 + r.IntN(1<<41)
		l.Rows, l.Forms = append(l.Rows, row), append(l.Forms, forms)
	}
	return l
}

// badFactor reports whether G is no square modulo a simple factor of the form u, of
// at most the given degree.
func badFactor(k fp.Field, G zx.Poly, u fp.Poly, terms, degree int) bool {
	if lead := k.Int(zx.Lead(G)); len(u) == terms-1 && lead != 0 && k.NonSquare(lead) {
		return true
	}
	if len(u) < 2 {
		return false
	}
	for _, pi := range k.Factor(u) {
		rest, _ := k.DivMod(u, pi)
		if norm := k.Resultant(pi, k.Poly(G)); len(pi) <= degree+1 && len(k.Mod(rest, pi)) > 0 && norm != 0 && k.NonSquare(norm) {
			return true
		}
	}
	return false
}

func TestFiltersRejectOnlyBadRootsAndNearlyAllOfThem(t *testing.T) {
	r, bad, missed := rand.New(rand.NewPCG(1, 1)), 0, 0
	for terms := 2; terms <= 12; terms++ {
		G := randomPoly(r, 7)
		for _, f := range NewCurve(G).filtersFor(terms-1, 100) {
			for range 10 {
				u, residues := make([]uint64, terms), make([]uint64, terms)
				for i := range u {
					u[i] = r.Uint64N(1 << 55)
				}
				got := f.rejects(u, residues)
				want := badFactor(f.Field, G, fp.Trim(residues), terms, 1)
				if got && !want || residues[0] != u[0]%f.P {
					t.Fatalf("modulo %d, %v is rejected", f.P, u)
				}
				if want {
					bad++
				}
				if want && !got {
					missed++
				}
			}
		}
	}
	if bad < 2000 || missed > bad/20 {
		t.Errorf("%d of %d bad roots are missed", missed, bad)
	}
}

func TestTablesAgreeWithFactoring(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, c := range [][3]int{{4, 3, 10}, {4, 2, 10}, {6, 5, 4}, {6, 4, 4}, {8, 7, 2}} {
		n, degree := c[0], c[1]
		l, G := randomLattice(r, n, degree), randomPoly(r, n+1)
		for _, f := range NewCurve(G).filtersFor(degree, c[2]) {
			table := newTable(l, f, 2)
			for range 300 {
				xi, index := make([]int64, n), uint64(0)
				for k := n - 1; k >= 0; k-- {
					if xi[k] = r.Int64N(200) - 100; k > 0 {
						index = index*f.P + table.coordinate(xi[k])
					}
				}
				words, u := []uint64{^uint64(0)}, f.Poly(l.at(xi))
				shift := r.Int64N(64)
				table.strike(words, table.words[index/f.P*f.P:][:f.P], table.coordinate(xi[0]-shift), index%f.P)
				want := len(u) <= f.terms && !badFactor(f.Field, G, u, f.terms, degree/2) && (index > 0 || xi[0]%int64(f.P) != 0)
				if got := words[0]>>shift&1 == 1; got != want {
					t.Fatalf("modulo %d, in degree %d, %v passes: %v", f.P, degree, xi, got)
				}
			}
		}
	}
}

// On y² = 1 nothing is struck out.
func TestShellsPartitionAnEllipsoid(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for _, n := range []int{4, 6} {
		l, curve := randomLattice(r, n, n-1), NewCurve(zx.Poly{big.NewInt(1)})
		got := map[string]bool{}
		for _, sizes := range [][2]float64{{0, 50}, {50, 200}, {200, 800}} {
			for shell := curve.NewShell(l, sizes[0], sizes[1], 2); !shell.Done(); {
				passed, _ := shell.Next()
				for _, u := range passed {
					got[fmt.Sprint(u)] = true
				}
			}
		}
		bound, want, c := newMetric(l.Rows).boundFor(800), map[string]bool{}, make([]int64, n)
		side := map[int]int{4: 17, 6: 11}[n]
		for index := range power(uint64(side), n) {
			var vector [6]float64
			for i := range c {
				c[i], index = int64(index%side-side/2), index/side
				for j, a := range l.Rows[i] {
					vector[j] += float64(a) * float64(c[i])
				}
			}
			if lattice.Dot(vector[:], vector[:]) <= bound && isPrimitive(c) {
				u, _ := zx.Primitive(l.at(c))
				if want[fmt.Sprint(u)] = true; !got[fmt.Sprint(u)] {
					t.Fatalf("dimension %d: %v is missed", n, c)
				}
			}
		}
		if len(got) != len(want) || len(got) < 500 {
			t.Errorf("dimension %d: %d polynomials, not %d", n, len(got), len(want))
		}
	}
}

func TestABoxMissesNothing(t *testing.T) {
	box, seen := NewCurve(zx.Ints(1)).NewBox(2), map[string]int{}
	for box.height <= 5 {
		passed, _ := box.Next()
		for _, u := range passed {
			seen[fmt.Sprint(u)]++
		}
	}
	for i := range int64(11 * 11 * 5) {
		if u := []int64{i%11 - 5, i/11%11 - 5, i/121 + 1}; isPrimitive(u) && seen[fmt.Sprint(u)] != 1 {
			t.Errorf("%v comes %d times", u, seen[fmt.Sprint(u)])
		}
	}
}
