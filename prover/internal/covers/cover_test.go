package covers

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/descent"
	"github.com/twocover/twocover/prover/internal/local/rational"
	"github.com/twocover/twocover/prover/internal/model"
	small "github.com/twocover/twocover/prover/internal/search"
)

func describe(t *testing.T, c arith.Curve, over, factor string, classes ...nf.Poly) Description {
	t.Helper()
	choice, err := ParseChoice(t.Context(), nf.New(c.Field), over, factor)
	if err != nil {
		t.Fatal(err)
	}
	d, err := Describe(t.Context(), c, classes, choice)
	if err != nil {
		t.Fatalf("%s: %v", c, err)
	}
	return d
}

// checkLift checks that u is on the cover, over p or its conjugate.
func checkLift(t *testing.T, c arith.Curve, d *Cover, u []nf.Elem, p certificate.Point) {
	t.Helper()
	for _, q := range d.Equations() {
		if len(q.Eval(d.k, u)) > 0 {
			t.Errorf("%s: the lift is not on %s", c, q)
		}
	}
	if image := d.Map(u); image.Infinite != p.Infinite || !nf.Equal(image.X, p.X) || !nftest.OnCurve(c, image) {
		t.Errorf("%s: the lift of %v maps to %v", c, p, image)
	}
}

// For δ = c·μ(P)/W², with c = 1 in odd degree, U = W lies over P.
func TestPlantedPointsLift(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, field := range []string{"", "a^2-2", "3a^2+a+2", "a^3-a^2-2a-8"} {
		k, lifted := nf.New(known.CurveOver(field, "x^3+1").Field), 0
		for i := range 16 {
			n, infinite := 3+i%4, i/4%2 == 1
			xy := nftest.DensePoly(random, k, 3, 3)
			c := arith.Curve{Field: k.Modulus(), F: nftest.DensePoly(random, k, n+1, 3), H: nftest.DensePoly(random, k, i/8*(n/2+1), 2)}
			p, mu := certificate.Point{X: xy[0]}, nf.Poly{xy[0], nf.Int64(-1)}
			switch {
			case !infinite:
				c.F[0] = nf.Add(c.F[0], nf.Sub(k.Mul(xy[1], nf.Add(xy[1], k.Eval(c.H, p.X))), k.Eval(c.F, p.X)))
			case n%2 == 0:
				c.F[n] = k.Mul(xy[1], nf.Add(xy[1], nf.Coeff(c.H, n/2)))
			}
			c.F = nf.PolyTrim(c.F)
			r, w := k.CompleteSquare(c.F, c.H), nftest.DensePoly(random, k, n, 2)
			inverse, ok := k.PolyInvMod(w, r)
			if !ok || c.Check() != nil || len(r) != n+1 || !infinite && len(k.Eval(r, p.X)) == 0 {
				continue
			}
			u := append(slices.Clone(w), nf.Int64(1))
			if infinite {
				p, mu, u[n] = certificate.Point{Infinite: true}, nf.Poly{nf.Lead(r)}, nil
			}
			if n%2 == 0 {
				mu, u = k.PolyScale(mu, xy[2]), u[:n]
			}
			d := describe(t, c, "b", "", k.PolyMod(k.PolyMul(mu, k.PolyMul(inverse, inverse)), r)).Covers[0]
			if len(d.Equations()) != len(u)-2 || len(d.Coordinates()) != len(u) {
				t.Errorf("%s: %d equations in %d coordinates", c, len(d.Equations()), len(d.Coordinates()))
			}
			checkLift(t, c, d, u, p)
			lifted++
		}
		if lifted < 10 {
			t.Errorf("only %d curves over %q", lifted, field)
		}
	}
}

func TestFormulas(t *testing.T) {
	d := describe(t, known.Curve("[x^3-x,1]"), "", "", nf.Ints(0, -1)).Covers[0]
	x, y := d.Formulas()
	got := append(d.Quadrics(), x, y)
	want := []string{
		"-2*u0^2 - 4*u0*u2 - 2*u1^2 + u1*u2 - 2*u2^2 + 2*u3^2",
		"-8*u0*u1 - 8*u1*u2 + u2^2",
	}
	if !slices.Equal(got[:2], want) || !strings.HasPrefix(y, "(polresultant(t^3 - t + 1/4, u0 + u1*t + u2*t^2, t)/u3^3 - 1)/2") {
		t.Errorf("got %q", got)
	}
}

func TestWrongNormIsAnError(t *testing.T) {
	_, err := Describe(t.Context(), known.Curve("2x^6+x+2"), []nf.Poly{nf.Ints(1)}, Choice{})
	if err == nil || !strings.Contains(err.Error(), "defines no two-cover") {
		t.Errorf("got %v", err)
	}
}

// lift looks for a point of a cover over Q above p: a square root of c·μ(p)/δ,
// where μ(p) is x − θ, which may vanish at one root, or 1 at infinity. Only for
// odd degree and a finite p must the scalar c be 1; otherwise bad primes make it.
func lift(t *testing.T, d *Cover, p certificate.Point) (u []nf.Elem) {
	t.Helper()
	mu, last := nf.Poly{p.X, nf.Int64(-1)}, nf.Int64(1)
	if p.Infinite {
		mu, last = nf.Ints(1), nil
	}
	nftest.WithPARI(t, func(s *pari.Session) {
		poly := func(f nf.Poly) pari.Gen { return s.RatPoly(pari.Y, nf.Lower(f)) }
		bad := s.Small(1)
		if !d.odd() || p.Infinite {
			bad = s.Call("(r, m, d)->my(v = [2, poldisc(r), pollead(r), content(m), content(d)]); -vecprod(factor(abs(vecprod([numerator(c) * denominator(c) | c <- v])))[, 1])",
				poly(d.r), poly(mu), poly(d.Delta))
		}
		for _, root := range s.Call(`(r, m, d, bad)->my(F = factor(r)[, 1]);
			fordiv(bad, e, foreach(if(bad < 0, [e, -e], [e]), c,
				my(roots = apply(f->my(l = pollead(f), w = subst(lift(Mod(c * m, f) / d), 'y, 'y / l));
					[Mod(subst(lift(z), 'y, l * 'y), f) | z <- nfroots(subst(f, 'y, 'y / l) * l^(poldegree(f) - 1), 'x^2 - w)], F));
				if(vecmin(apply(length, roots)), return(Vecrev(lift(chinese([z[1] | z <- roots])), poldegree(r)))))); []`,
			poly(d.r), poly(mu), poly(d.Delta), bad).Items() {
			u = append(u, root.Rats(pari.Y))
		}
	})
	if u != nil && d.odd() {
		u = append(u, last)
	}
	return u
}

func TestKnownPointsLiftToTheirCovers(t *testing.T) {
	for _, text := range []string{
		paperCurve, "[x^5-x, x^3+1]", "x^6+8x^5+22x^4+22x^3+5x^2+6x+1", "x(x-1)(x-2)(x-5)(x-6)", "[2x^5-x^3+x, x+1]", "[x^3-7x+6, 1]", "4x^4-3x+1/4",
	} {
		c := known.Curve(text)
		var set *descent.Set
		curve := model.NewCurve(c)
		nftest.WithPARI(t, func(s *pari.Session) {
			points := func(bool) []model.X { return small.All(s, parinf.New(s, nf.Q), curve, 20) }
			set = descent.Run(s, rational.Q(s), curve.G, descent.Options{Search: points})
		})
		classes := lists.Map(set.Classes, func(class descent.Class) nf.Poly { return class.Delta })
		lifted := 0
		for i, d := range describe(t, c, "b", "", classes...).Covers {
			for _, x := range set.Classes[i].Points {
				p, _ := curve.PointAt(model.Rationals{}, x)
				u := lift(t, d, p)
				if u == nil {
					t.Fatalf("%s: %v does not lift to the cover %d", c, p, i)
				}
				checkLift(t, c, d, u, p)
				lifted++
			}
		}
		if lifted < 2 {
			t.Errorf("%s: only %d points were lifted", c, lifted)
		}
	}
}
