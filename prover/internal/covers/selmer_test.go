package covers

import (
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/internal/lists"
	"github.com/twocover/twocover/prover/internal/strategy"
)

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
		set, err := strategy.New(strategy.Options{SearchHeight: 20}).Selmer(t.Context(), c)
		if err != nil {
			t.Fatal(err)
		}
		classes := lists.Map(set.Classes, func(class strategy.SelmerClass) nf.Poly { return class.Delta })
		lifted := 0
		for i, d := range describe(t, c, "b", "", classes...).Covers {
			for _, p := range set.Classes[i].Points {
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
