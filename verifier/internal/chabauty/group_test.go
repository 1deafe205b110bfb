package chabauty

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/twocover/twocover/internal/testkit"
	"github.com/twocover/twocover/verifier/internal/exact"
)

func (w *place) cubic(x residue) residue {
	return w.plus(w.B, 1, w.times(x, w.plus(w.A, 1, w.times(x, x))))
}

// points lists the Jacobian modulo p².
func (w *place) points() (all []local) {
	roots := map[residue][]residue{}
	for _, y := range w.elements() {
		roots[w.times(y, y)] = append(roots[w.times(y, y)], y)
	}
	for _, x := range w.elements() {
		if !w.isUnit(x) {
			all = append(all, local{drift: x})
		}
		for _, y := range roots[w.cubic(x)] {
			all = append(all, local{affine: true, x: x, y: y})
		}
	}
	return all
}

// projective moves an affine point by its drift, along dX/2Y = dY/(3X² + A).
func (w *place) projective(P local) [3]residue {
	if !P.affine {
		return [3]residue{w.plus(residue{}, -1, P.drift), w.scalar(1), {}}
	}
	slope := w.plus(w.A, 3, w.times(P.x, P.x))
	return [3]residue{w.plus(P.x, 2, w.times(P.y, P.drift)), w.plus(P.y, 1, w.times(slope, P.drift)), w.scalar(1)}
}

func (w *place) collinear(a, b, c [3]residue) bool {
	var det residue
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		det = w.plus(det, 1, w.times(a[i], w.plus(w.times(b[j], c[k]), -1, w.times(b[k], c[j]))))
	}
	return det == residue{}
}

// x³ − x has three points with y = 0, and x³ + 1 has points of order 2 and 3.
func TestGroupLawByEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(41, 2))
	for _, w := range []*place{
		{ring: newRing(5, 0), A: residue{24}}, {ring: newRing(7, 0), B: residue{1}},
		{ring: newRing(5, 0), A: residue{3}, B: residue{7}}, {ring: newRing(5, 2, 0), A: residue{0, 1}, B: residue{5}},
	} {
		all, g, on := w.points(), &group{places: []*place{w}}, map[[3]residue]bool{}
		for _, P := range all {
			on[w.projective(P)] = true
		}
		if w.degree == 1 && uint64(len(all)) != w.p*w.count() {
			t.Errorf("%d points modulo %d, and %d modulo %d", len(all), w.q, w.count(), w.p)
		}
		for _, P := range all {
			if multiple := g.Times(uint64(len(all)), element{P})[0]; multiple != (local{}) {
				t.Fatalf("the order of the group takes %v to %v", P, multiple)
			}
			for i := random.IntN(1 + len(all)/100); i < len(all); i += 1 + len(all)/100 {
				Q, R := all[i], all[random.IntN(len(all))]
				sum := w.projective(w.add(P, Q))
				if !on[sum] || !w.collinear(w.projective(P), w.projective(Q), [3]residue{sum[0], w.plus(residue{}, -1, sum[1]), sum[2]}) ||
					sum != w.projective(w.add(Q, P)) || w.projective(w.add(w.add(P, Q), R)) != w.projective(w.add(P, w.add(Q, R))) {
					t.Fatalf("modulo %d, the law fails at %v, %v and %v", w.q, P, Q, R)
				}
			}
		}
	}
}

func (k Field) parse(text string) number {
	var coordinates []*big.Rat
	for word := range strings.FieldsSeq(text) {
		q, _ := new(big.Rat).SetString(word)
		coordinates = append(coordinates, q)
	}
	return k.FromRats(coordinates)
}

// newProblem takes twist·g over Q[a]/(a³ + a + 1).
func newProblem(twist string, g ...string) *problem {
	q := Quartic{Field: Field{unmetered(), exact.PolyOf(1, 1, 0, 1)}}
	q.twist = q.parse(twist)
	for i, text := range g {
		q.g[i] = q.parse(text)
	}
	s := &problem{Field: q.Field, coefficients: q.coefficients()}
	s.A, s.B = q.jacobian()
	return s
}

// The points of order 1 are not integral. Some of the others have a pole at another place above p.
func TestDriftsAgreeWithPARI(t *testing.T) {
	rows := strings.Split(strings.TrimSpace(string(testkit.ReadFile(t, "testdata/drifts.tsv"))), "\n")[1:]
	if len(rows) < 20 {
		t.Fatalf("only %d rows", len(rows))
	}
	for _, row := range rows {
		f := strings.Split(row, "\t")
		var n []uint64 // p, the order, and the place
		for word := range strings.FieldsSeq(f[3] + " " + f[5] + " " + f[4]) {
			u, err := strconv.ParseUint(word, 10, 64)
			testkit.Must(t, err)
			n = append(n, u)
		}
		s := newProblem("1", f[0], "1", "0 1", "")
		s.generators = [][2]number{{s.parse(f[1]), s.parse(f[2])}}
		g := s.newGroup(s.checkPlaces(n[0], [][]uint64{n[2:]}))
		if multiple := g.Times(n[1], g.generators[0]); !multiple.IsZero() || fmt.Sprint(g.drift(multiple)) != "["+f[6]+"]" {
			t.Errorf("%s: the multiple is %v", row, multiple)
		}
	}
}

// The image lies on the Jacobian, and a step of p in x moves it by a drift of p/3y (Lemma C2).
func TestCoveringMap(t *testing.T) {
	s, tried := newProblem("2 1", "3 0 1", "1/2", "0 1", "1 4"), 0
	for _, w := range []*place{s.newPlace(5, []uint64{1, 1, 0}), s.newPlace(11, []uint64{9}), s.newPlace(11, []uint64{5, 2}), s.newPlace(13, []uint64{6})} {
		for abscissa := uint64(0); w != nil && abscissa <= w.p; abscissa++ {
			f, x := w.chart(abscissa)
			value, _ := w.evaluate(f, x)
			y, square := w.sqrt(value)
			if !square {
				continue
			}
			tried++
			P, near := w.cover(f, x, y), w.plus(x, 1, w.scalar(w.p))
			value, _ = w.evaluate(f, near)
			root, _ := w.sqrt(value) // it has the residue of y, which decides every choice
			step := w.add(w.cover(f, near, root), w.cover(f, x, w.plus(residue{}, -1, y)))
			if w.times(P.y, P.y) != w.cubic(P.x) || step != (local{drift: w.over(w.scalar(w.p), w.plus(y, 2, y))}) {
				t.Errorf("at %d above %d, the image is %v and the step %v", abscissa, w.p, P, step)
			}
		}
	}
	if tried < 12 {
		t.Errorf("only %d points", tried)
	}
}

func TestUsablePlaces(t *testing.T) {
	over := func(m ...int64) *problem {
		s := newProblem("1", "1", "", "", "")
		s.m = exact.PolyOf(m...)
		return s
	}
	for _, c := range []struct {
		about  string
		s      *problem
		p      uint64
		factor []uint64
		usable bool
	}{
		{"a simple root", over(1, 1, 0, 1), 11, []uint64{9}, true},
		{"p divides the leading coefficient of m", over(1, 1, 11), 11, []uint64{1}, true},
		{"a coefficient is not reduced", over(1, 1, 0, 1), 11, []uint64{20}, false},
		{"no root", over(1, 1, 0, 1), 11, []uint64{8}, false},
		{"a double root", over(1, 1, 0, 1), 31, []uint64{17}, false},
		{"a constant", over(1, 1, 0, 1), 11, nil, false},
		{"a reducible factor", over(1, 1, 0, 1), 11, []uint64{1, 1, 0}, false},
		{"degree 8", over(2, 0, 0, 0, 0, 0, 0, 0, 1), 5, []uint64{2, 0, 0, 0, 0, 0, 0, 0}, true},
		{"degree 9", over(2, 0, 0, 0, 0, 0, 0, 0, 0, 1), 7, []uint64{2, 0, 0, 0, 0, 0, 0, 0, 0}, false},
		{"more than 2⁴⁰ residues", over(2, 0, 0, 0, 0, 0, 0, 0, 1), 37, []uint64{2, 0, 0, 0, 0, 0, 0, 0}, false},
		{"a pole of f", newProblem("1", "1", "1/11", "", ""), 11, []uint64{9}, false},
		{"a pole of f at another place", newProblem("1", "1", "-2/11 1/11", "", ""), 11, []uint64{9}, true},
		{"bad reduction", newProblem("1", "11", "", "", ""), 11, []uint64{9}, false},
	} {
		if usable := c.s.newPlace(c.p, c.factor) != nil; usable != c.usable {
			t.Errorf("%s: usable is %t", c.about, usable)
		}
	}
}
