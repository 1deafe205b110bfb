package quartic

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/prover/internal/model"
)

var (
	euclidean = []string{"", "a^2-2", "a^2+7", "a^4-a-1"}
	fields    = append([]string{"a^2+5", "a^2-10", "3a^2+a+2", "a^2-94", "a^2+10007", "a^3-a^2-2a-8"}, euclidean...)
)

func inField(t *testing.T, text string, work func(k field)) {
	t.Helper()
	modulus, err := arith.ParseField(text)
	if err == nil {
		err = pari.Do(t.Context(), func(s *pari.Session) error { work(newField(s, parinf.New(s, nf.New(modulus)))); return nil })
	}
	if err != nil {
		t.Fatalf("over %q: %v", text, err)
	}
}

// The class of a planted point is hidden by a square. Its quartic must take the
// point, and be about as small as the curve.
func TestQuarticOfADisguisedClass(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range fields {
		inField(t, name, func(k field) {
			for range 3 {
				xy, r := nftest.DensePoly(random, k.K, 2, 3), nftest.DensePoly(random, k.K, 4, 3)
				r[0] = nf.Add(r[0], nf.Sub(k.K.Pow(xy[1], 2), k.K.Eval(r, xy[0])))
				e := arith.Curve{Field: k.K.Modulus(), F: r}
				root := nftest.DensePoly(random, k.K, 3, 2)
				delta := k.K.PolyMod(k.K.PolyMul(nf.Poly{xy[0], nf.Int64(-1)}, k.K.PolyMul(root, root)), r)
				if e.Check() != nil || len(k.K.PolyNorm(r, delta)) == 0 {
					continue
				}
				q, err := New(k.s, k.base, e, delta)
				if err != nil {
					t.Fatalf("%s over %q: %v", e, name, err)
				}
				g := arith.Curve{Field: e.Field, F: q.G}
				p, ok := q.Covering().Lift(k.base, certificate.Point{X: xy[0]})
				if image := q.Image(p); !ok || !nftest.OnCurve(g, p) || !nftest.OnCurve(e, image) || !nf.Equal(image.X, xy[0]) {
					t.Errorf("%s over %q: the point does not lift to %s", e, name, g)
				}
				// An integral cubic has a quartic with at most 2¹² times its discriminant.
				excess := k.K.Norm(k.K.Div(model.Discriminant(k.K, g.F), k.K.Mul(nf.Int64(4096), model.Discriminant(k.K, r))))
				if slices.Contains(euclidean, name) && excess.Abs(excess).Cmp(big.NewRat(1, 1)) > 0 {
					t.Errorf("%s over %q: %s is not minimal", e, name, g)
				}
				if bits := k.Bits(k.Poly(g.F)); bits > 2*k.Bits(k.Poly(r))+12 {
					t.Errorf("%s over %q: %s has %d bits", e, name, g, bits)
				}
			}
		})
	}
}

// Short vectors solve most conics, so the norm equation is tried on its own.
func TestConicsByNorms(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, name := range fields {
		inField(t, name, func(k field) {
			s := k.s
			diagonal := func(a ...nf.Elem) conic {
				return conic{field: k, gram: s.Call("(v)->matdiagonal(v) * denominator(lift(v), 1)", s.Vec(pari.Map(a, k.Elem)...))}
			}
			v := nftest.DensePoly(random, k.K, 3, 2)
			c := diagonal(v[0], v[1], nf.Neg(nf.Add(v[0], k.K.Mul(v[1], k.K.Pow(v[2], 2)))))
			if p, ok := c.solveByNorms(s.Call("matid", s.Small(3))); !ok || !s.Call("(G, p)->p != 0 && p~ * G * p == 0", c.gram, p).Bool() {
				t.Errorf("over %q: no point on %s", name, s.Text(c.gram))
			}
			one := nf.Int64(1)
			if s.Call("_.r1", k.NF).Bool() {
				if _, ok := diagonal(one, one, one).solveByNorms(s.Call("matid", s.Small(3))); ok {
					t.Errorf("over %q: a definite conic has a point", name)
				}
			}
		})
	}
}
