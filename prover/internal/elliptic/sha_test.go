package elliptic

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/f2"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/nftest"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
	"github.com/twocover/twocover/internal/known"
	"github.com/twocover/twocover/verifier"
)

// The first curve is that of section 9 of the paper. PARI's ellrank gives the ranks of the
// others, which come from Q, as sums with that of a twist.
func TestThePairingLowersTheBound(t *testing.T) {
	for _, test := range []struct {
		field, curve string
		rank         int
	}{{"a^2-2", "x^3+(2-2a)x+2-9a", 0}, {"a^2-5", "x^3-289x", 1}, {"a^2+3", "x^3+17x", 1}, {"a^2-13", "x^3-113", 0}} {
		c := known.CurveOver(test.field, test.curve)
		nftest.WithPARI(t, func(s *pari.Session) {
			e := Descend(s, nf.New(c.Field), c.F, Options{})
			first := e.Bound
			e.Pair(s)
			if verified(t, s, e, c.F); e.Bound != test.rank || first == e.Bound {
				t.Errorf("%v: the bound falls from %d to %d", test, first, e.Bound)
			}
		})
	}
}

// An obstruction is written for the class of a point, against each other class. All of it is in
// order, but for the sum of its symbols.
func TestNoObstructionExcludesAPoint(t *testing.T) {
	random, tried := rand.New(rand.NewPCG(14, 5)), 0
	for _, field := range []string{"a^2+5", "2a^2-7", "a^2-17", "a^2+1", "a^3-a^2-2a-8", "a^3+a+1", "a^4+1"} {
		k := nf.New(known.CurveOver(field, "x^3+1").Field)
		r, xs := planted(random, k)
		nftest.WithPARI(t, func(s *pari.Session) {
			e := Descend(s, k, r, Options{})
			if e.Add(s, xs...); e.Prepare(s) != nil {
				return
			}
			class := e.explained.Basis()[0]
			for _, other := range e.open[:min(3, len(e.open))] {
				if f2.Sum(class, other).IsZero() {
					continue
				}
				claim := e.Claim()
				forged := &pairing{basis: []f2.Vec{class, other}, rows: []f2.Vec{f2.Unit(1), f2.Unit(0)}, excluded: []f2.Vec{f2.Unit(0)}}
				claim.Sha, claim.Model = e.claimSha(s, parinf.New(s, k), forged, claim.Generators), e.change(true)
				data, err := certificate.Encode(&certificate.Certificate{
					Curve: certificate.Curve{Field: k.Modulus(), F: r}, Rank: &certificate.Rank{Upper: e.Bound, Elliptic: claim},
				})
				if err == nil {
					_, err = verifier.Verify(data)
				}
				if refusal, _ := errors.AsType[*verifier.Error](err); refusal == nil || !strings.Contains(refusal.Detail, "add up to 0") {
					t.Errorf("%s over %s: %v", nf.FormatPoly(r, "x"), field, err)
				}
				tried++
			}
		})
	}
	if tried < 8 {
		t.Errorf("only %d obstructions were tried", tried)
	}
}
