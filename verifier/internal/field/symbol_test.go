package field

import (
	"bytes"
	"encoding/json"
	"math/big"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/verifier/internal/exact"
)

// A knownField is a line of testdata/fields.jsonl, which testdata/fields.gp
// describes and writes.
type knownField struct {
	Field          []*big.Rat
	Basis, Numbers []certificate.Number
	Places         []knownPlace
}

func (known knownField) above2And3() (places []knownPlace) {
	for _, at := range known.Places {
		if at.Ideal != nil && at.P <= 3 {
			places = append(places, at)
		}
	}
	return places
}

type knownPlace struct {
	Embedding *certificate.Embedding
	Ideal     *certificate.Ideal
	P         int64
	E, F      int
	Squares   string
	Symbols   []string
}

// eachKnownField runs a subtest with the ring of integers of each field.
func eachKnownField(t *testing.T, test func(*testing.T, knownField, *order)) {
	data, err := os.ReadFile("testdata/fields.jsonl")
	if err != nil || len(data) == 0 {
		t.Fatal("no fields:", err)
	}
	for line := range bytes.Lines(data) {
		var known knownField
		if err := json.Unmarshal(line, &known); err != nil {
			t.Fatal(err)
		}
		t.Run(exact.NumberText(known.Field), func(t *testing.T) {
			c := exact.NewChecker(1 << 30)
			test(t, known, newField(c, fieldPolynomial(c, known.Field)).checkOrder(known.Basis))
		})
	}
}

// local also returns the ideal of a finite place.
func (at knownPlace) local(o *order) (*local, *ideal) {
	if at.Ideal == nil {
		return o.newLocal(o.checkEmbedding(at.Embedding)), nil
	}
	w := o.checkIdeal(exact.FromInt(at.P), at.Ideal)
	return o.newLocal(w.completion()), w
}

// someNumber has small coordinates on the order, and is often zero or rational.
func someNumber(r *rand.Rand, o *order) number {
	vector := make(exact.Poly, max(0, o.degree()-r.IntN(3)*r.IntN(2)))
	for i := range vector {
		vector[i] = exact.FromInt(r.Int64N(7) - 3)
	}
	return o.fromCoordinates(vector)
}

func someFieldPoly(r *rand.Rand, o *order, degree int) poly {
	f := make(poly, degree+1)
	for i := range f {
		f[i] = someNumber(r, o)
	}
	if f.lead().isZero() {
		f[degree] = numberOne
	}
	return f
}

func TestPlacesOfAFieldAgreeWithPARI(t *testing.T) {
	eachKnownField(t, func(t *testing.T, known knownField, o *order) {
		numbers, embeddings := o.readPoly(known.Numbers), 0
		for _, at := range known.Places {
			l, w := at.local(o)
			if w == nil {
				embeddings++
			} else if w.e != at.E || w.f != at.F {
				t.Errorf("above %d: e, f = %d, %d, want %d, %d", at.P, w.e, w.f, at.E, at.F)
			}
			for i, u := range numbers {
				if square := l.classOf(u) == 0; square != (at.Squares[i] == '1') {
					t.Errorf("above %d: number %d is a square: %t", at.P, i, square)
				}
			}
			for i, row := range at.Symbols {
				for j, want := range row {
					if got := l.hilbert(l.classOf(numbers[i]), l.classOf(numbers[j])); got != uint64(want-'0') {
						t.Errorf("above %d: the symbol of numbers %d and %d is %d", at.P, i, j, got)
					}
				}
			}
		}
		if got := o.realPlaces(); got != embeddings {
			t.Errorf("%d real places, want %d", got, embeddings)
		}
	})
}

func TestValuationsFromCoordinates(t *testing.T) {
	eachKnownField(t, func(t *testing.T, known knownField, o *order) {
		for _, at := range known.Places {
			if at.Ideal == nil {
				continue
			}
			w := o.checkIdeal(exact.FromInt(at.P), at.Ideal)
			for n := -3; n <= 3; n++ {
				coordinates := (&Order{o}).Coordinates(o.toPowers(w.shifted(whole(w.prime), n)))
				for range 2 { // the primes above p share the coordinates
					if got := (Prime{w.f, w}).Valuation(coordinates); got != at.E+n {
						t.Errorf("above %d: p·π^%d has the valuation %d, and e = %d", at.P, n, got, at.E)
					}
				}
			}
		}
	})
}

func TestSymbolsOverAFieldObeyTheProductFormula(t *testing.T) {
	eachKnownField(t, func(t *testing.T, known knownField, o *order) {
		numbers := o.readPoly(known.Numbers)
		odd := map[[2]int]uint64{}
		for _, at := range known.Places {
			l, _ := at.local(o)
			for i, u := range numbers {
				for j, v := range numbers {
					odd[[2]int{i, j}] ^= l.hilbert(l.classOf(u), l.classOf(v))
				}
			}
		}
		for pair, sum := range odd {
			if sum != 0 {
				t.Errorf("the symbols of the numbers %v add up to 1", pair)
			}
		}
	})
}

func TestSymbolsOverAFieldArePerfectAndObeySteinberg(t *testing.T) {
	eachKnownField(t, func(t *testing.T, known knownField, o *order) {
		r := rand.New(rand.NewPCG(1, 2))
		for _, at := range known.Places {
			l, w := at.local(o)
			rows := []uint64{0}
			for _, row := range l.symbols {
				rows = append(rows, uint64(row))
			}
			if at.P == 2 && len(l.symbols) != 2+w.e*w.f || len(exact.Span{}.With(rows)) != len(l.symbols) {
				t.Errorf("above %d: the symbols %b are degenerate", at.P, l.symbols)
			}
			for range 50 {
				u := o.times(someNumber(r, o), o.read(known.Numbers[r.IntN(len(known.Numbers))]))
				if !u.isZero() && !u.isOne() && l.hilbert(l.classOf(u), l.classOf(o.minus(numberOne, u))) != 0 {
					t.Errorf("above %d: (u, 1 − u) = 1 for u = %v", at.P, u)
				}
			}
		}
	})
}

// splitPoly returns a squarefree polynomial with all of its roots in the field.
func splitPoly(r *rand.Rand, o *order, degree int) (g poly, roots []number) {
	g = someFieldPoly(r, o, 0)
	for len(roots) < degree {
		if root := someNumber(r, o); !o.evaluate(g, root, numberOne).isZero() {
			g, roots = o.product(g, poly{o.negated(root), numberOne}), append(roots, root)
		}
	}
	return g, roots
}

func someUnit(r *rand.Rand, o *order, g poly) chain {
	for {
		if links := o.chain(g, someFieldPoly(r, o, r.IntN(g.degree()))); links != nil {
			return links
		}
	}
}

func TestNormsAndSymbolsOfSplitAlgebras(t *testing.T) {
	eachKnownField(t, func(t *testing.T, known knownField, o *order) {
		r := rand.New(rand.NewPCG(3, 4))
		for degree := 3; degree <= 6; degree++ {
			g, roots := splitPoly(r, o, degree)
			a, b := someUnit(r, o, g), someUnit(r, o, g)
			norm := numberOne
			for _, root := range roots {
				norm = o.times(norm, o.evaluate(o.polynomial(a), root, numberOne))
			}
			if got := o.norm(a); !o.equal(got, norm) {
				t.Errorf("degree %d: norm %v, want %v", degree, got, norm)
			}
			for _, at := range known.Places {
				l, _ := at.local(o)
				want := uint64(0)
				for _, root := range roots {
					want ^= l.hilbert(l.classOf(o.evaluate(o.polynomial(a), root, numberOne)), l.classOf(o.evaluate(o.polynomial(b), root, numberOne)))
				}
				l.pairings = []pairing{l.prepare(a)}
				if got := l.generatorValues(g, []chain{b})[0]; got != want {
					t.Errorf("degree %d, above %d: symbol %d, want %d", degree, at.P, got, want)
				}
			}
		}
	})
}

// Euclid's formula and the trace forms are two ways to pair ℓ with x − θ.
func TestPairingOverAFieldAgreesWithTraceForms(t *testing.T) {
	eachKnownField(t, func(t *testing.T, known knownField, o *order) {
		r := rand.New(rand.NewPCG(5, 6))
		for degree := 3; degree <= 6; degree++ {
			g, x := someFieldPoly(r, o, degree), someNumber(r, o)
			y := o.evaluate(g, x, numberOne)
			if y.isZero() || !o.isSquarefree(g) {
				continue
			}
			g = o.multiple(g, y)
			linear := poly{x, whole(exact.One.Neg())}
			element := someUnit(r, o, g)
			if degree == 5 { // an element that vanishes at x
				element = o.chain(g, o.product(linear, linear))
			}
			for _, at := range known.Places {
				l, _ := at.local(o)
				l.pairings = []pairing{l.prepare(element)}
				if got, want := l.valueAt(abscissa{o.plus(x, x), whole(exact.Two)}), l.generatorValues(g, []chain{o.chain(g, linear)})[0]; got != want {
					t.Errorf("degree %d, above %d: value %d, want %d", degree, at.P, got, want)
				}
			}
		}
	})
}
